//! Finds the IIM blocks, XMP packets and Photoshop resources of a frame, and remembers where each lives.

use super::Photo;
use crate::container::jpeg::{self, Jpeg, Segment};
use crate::container::photoshop::{self, Resources};
use crate::container::{ByteOrder, IfdId, Source, id};
use crate::metadata::iim::Iim;
use crate::metadata::xmp::Xmp;
use md5::{Digest, Md5};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// A tag of this IFD.
    Tag(IfdId),
    /// JPEG segments; none for a block that is still to be added.
    Segments(Vec<Segment>),
    /// The nth resource of its kind in this one of [`Blocks::resources`].
    Resource(usize, usize),
    Sidecar,
}

#[derive(Clone, Debug)]
pub(crate) struct Block<T> {
    pub home: Home,
    pub content: T,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Blocks {
    pub resources: Vec<Block<Resources>>,
    pub iim: Vec<Block<Iim>>,
    pub xmp: Vec<Block<Xmp>>,
    /// Homes of packets that cannot be read. A save leaves them alone.
    pub damaged_xmp: Vec<Home>,
    /// A program that knows no XMP has changed the IIM since the two were last in step.
    pub iim_is_newer: bool,
}

pub(crate) fn iim_digest(block: &[u8]) -> Vec<u8> {
    Md5::digest(block).to_vec()
}

impl Blocks {
    pub(super) fn find(photo: &Photo, ifds: &[IfdId], warnings: &mut Vec<String>) -> Self {
        let mut blocks = Self::default();
        let [mut iim, mut xmp]: [Vec<(Home, Vec<u8>)>; 2] = Default::default();
        if let Some(sidecar) = &photo.sidecar {
            match &sidecar.bytes {
                Ok(bytes) => xmp.push((Home::Sidecar, bytes.clone())),
                Err(why) => {
                    warnings.push(format!("the sidecar cannot be read: {why}"));
                    blocks.damaged_xmp.push(Home::Sidecar);
                }
            }
        }
        if let Some(jpeg) = &photo.jpeg {
            let bytes = |body: &Source| body.peek(0, u64::MAX).into_owned();
            xmp.extend(jpeg.find(jpeg::XMP).map(|(segment, body)| (Home::Segments(vec![segment]), bytes(&body))));
            blocks.resources = photoshop_runs(jpeg);
        }
        if let Some(tiff) = photo.tiff() {
            let describing = ifds
                .iter()
                .filter(|&&ifd| tiff.ifds[ifd].role.is_image() || tiff.ifds[ifd].role == crate::container::Role::Exif);
            for &ifd in describing {
                let held = |tag: u16| tiff.get(ifd, tag).map(|value| (Home::Tag(ifd), value.bytes));
                xmp.extend(held(id::XMP));
                iim.extend(held(id::IPTC));
                blocks
                    .resources
                    .extend(held(id::PHOTOSHOP).map(|(home, bytes)| Block { home, content: Resources(bytes) }));
            }
        }
        let tagged = iim.len();
        for (index, Block { content, .. }) in blocks.resources.iter().enumerate() {
            let held =
                |id: u16| content.all(id).enumerate().map(|(nth, data)| (Home::Resource(index, nth), data.to_vec()));
            iim.extend(held(photoshop::IIM));
            xmp.extend(held(photoshop::XMP));
        }
        // A JPEG's proper place for IIM is its resources, and a TIFF's is its tag.
        if photo.jpeg.is_some() {
            iim.rotate_left(tagged);
        }
        let digest = blocks.resources.iter().find_map(|block| block.content.all(photoshop::IIM_DIGEST).next());
        blocks.iim_is_newer = digest.is_some_and(|digest| !iim.iter().any(|(_, bytes)| matches_digest(bytes, digest)));
        for (home, bytes) in iim {
            let content = Iim::parse(&bytes, photo.charset);
            if !content.unparsed.is_empty() {
                warnings.push("part of the IPTC data cannot be read".into());
            }
            if content.unparsed.is_empty() || !content.datasets.is_empty() {
                blocks.iim.push(Block { home, content });
            }
        }
        for (home, bytes) in xmp {
            match Xmp::parse(&bytes) {
                Ok(content) => blocks.xmp.push(Block { home, content }),
                Err(fault) => {
                    warnings.push(format!("an XMP packet cannot be read: {fault}"));
                    blocks.damaged_xmp.push(home);
                }
            }
        }
        blocks
    }
}

/// Writers differ on whether the digest covers the block's padding.
fn matches_digest(block: &[u8], digest: &[u8]) -> bool {
    let padding = block.iter().rev().take(3).take_while(|&&byte| byte == 0).count();
    (0..=padding).any(|cut| iim_digest(&block[..block.len() - cut]) == digest)
}

/// Resources too long for one segment run on into the next.
fn photoshop_runs(jpeg: &Jpeg) -> Vec<Block<Resources>> {
    let mut runs: Vec<Block<Resources>> = Vec::new();
    for (segment, body) in jpeg.find(jpeg::PHOTOSHOP) {
        let bytes = body.peek(0, u64::MAX);
        match runs.last_mut() {
            Some(Block { home: Home::Segments(segments), content })
                if segments.last().is_some_and(|last| last.end() == segment.at) =>
            {
                segments.push(segment);
                content.0.extend(&*bytes);
            }
            _ => runs.push(Block { home: Home::Segments(vec![segment]), content: Resources(bytes.into_owned()) }),
        }
    }
    runs
}

/// The packets that carry what does not fit in a JPEG's one XMP segment. Each piece has a GUID, the whole length and
/// its own offset (XMP specification part 3, 1.1.3.1).
pub(crate) fn extended_xmp(jpeg: &Jpeg) -> Vec<Xmp> {
    let mut packets: BTreeMap<Vec<u8>, BTreeMap<u64, Source>> = BTreeMap::new();
    for (_, body) in jpeg.find(jpeg::EXTENDED_XMP) {
        let head = body.peek(0, 40);
        if let Some(offset) = ByteOrder::Big.uint_at(&head, 36, 4) {
            packets.entry(head[..32].to_vec()).or_default().insert(offset, body.tail(40));
        }
    }
    let parse = |pieces: BTreeMap<u64, Source>| Xmp::parse(&Source::join(pieces.into_values()).all().ok()?).ok();
    packets.into_values().filter_map(parse).collect()
}
