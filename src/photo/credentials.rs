//! Content Credentials (C2PA). Cutline sees that a file has them, and does not verify them.
//!
//! They sign a hash of the file's bytes, so after any save they fail to validate.

use crate::format::BlockKind;
use crate::metadata::xmp::{Namespace, Property};
use crate::photo::Photo;
use crate::photo::blocks::Home;

/// Where a TIFF keeps its manifests.
const MANIFEST_TAG: u16 = 52545;
const DC_TERMS: Namespace = Namespace { prefix: "dcterms", uri: "http://purl.org/dc/terms/" };
/// Points to a manifest that is kept elsewhere.
const PROVENANCE: Property = Property::simple(DC_TERMS, "provenance");

pub(crate) fn are_present(photo: &Photo) -> bool {
    let in_container = photo.container.blocks().iter().any(|block| block.kind == BlockKind::Credentials);
    let in_tag = photo.tiff().is_some_and(|tiff| (0..tiff.ifds.len()).any(|ifd| tiff.has(ifd, MANIFEST_TAG)));
    in_container || in_tag || has_remote_manifest(photo)
}

/// Archives use the same property for an item's history in words, so only an address counts.
fn has_remote_manifest(photo: &Photo) -> bool {
    let Some(frame) = photo.frames.first() else { return false };
    let own_packets = frame.blocks.xmp.iter().filter(|block| block.home != Home::Sidecar);
    let mut addresses = own_packets.filter_map(|block| block.content.get(PROVENANCE)).flatten();
    addresses.any(|address| address.starts_with("http") && (address.contains("manifest") || address.contains("c2pa")))
}
