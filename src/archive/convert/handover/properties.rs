//! The XMP properties that are handed over beside the fields: rights, releases, contacts and the camera's facts.

use crate::error::Result;
use crate::metadata::Field;
use crate::metadata::xml::Name;
use crate::metadata::xmp::{Xmp, namespaces};
use crate::photo::Frame;
use crate::photo::blocks::Home;

/// Namespaces, by their usual prefixes, that describe the subject and the rights in it.
const DESCRIBING: [&str; 7] = ["dc", "dcterms", "Iptc4xmpCore", "Iptc4xmpExt", "plus", "xmpRights", "cc"];

/// Their properties that speak of the old file. Content Credentials that are kept online are found by `provenance`.
const OF_OLD_FILE: [&str; 2] = ["dc:format", "dcterms:provenance"];

/// Those that are right only while every pixel keeps its place.
const OF_PLACES_IN_PICTURE: [&str; 3] = ["mwg-rs:Regions", "MP:RegionInfo", "Iptc4xmpExt:ImageRegion"];

/// What is wanted of other namespaces. A file without Exif may have the camera's facts only here.
#[rustfmt::skip]
const SINGLE: &[&str] = &[
    "photoshop:SupplementalCategories", "xmp:Identifier", "xmp:CreateDate", "tiff:Make", "tiff:Model",
    "exif:ExposureTime", "exif:FNumber", "exif:ISOSpeedRatings", "exif:FocalLength", "exif:FocalLengthIn35mmFilm",
    "exif:ExposureProgram", "exif:ExposureBiasValue", "exif:MeteringMode", "exif:Flash", "exifEX:PhotographicSensitivity",
    "exifEX:LensMake", "exifEX:LensModel", "exifEX:LensSpecification", "exifEX:BodySerialNumber",
    "exifEX:LensSerialNumber", "aux:Lens", "aux:LensInfo", "aux:SerialNumber", "aux:LensSerialNumber",
];

/// A sidecar's value stands in place of the file's.
pub(super) fn carried(frame: &Frame, pixels_keep_their_places: bool) -> Result<Xmp> {
    let mut blocks: Vec<_> = frame.blocks.xmp.iter().collect();
    blocks.sort_by_key(|block| block.home != Home::Sidecar);

    let mut packet = Xmp::empty()?;
    for block in blocks {
        packet.adopt_all(&block.content, |name| is_wanted(name, pixels_keep_their_places))?;
    }
    Ok(packet)
}

fn is_wanted(name: &Name, pixels_keep_their_places: bool) -> bool {
    let Some(namespace) = namespaces::with_uri(&name.namespace) else { return false };
    let spelled = format!("{}:{}", namespace.prefix, name.local());
    if OF_PLACES_IN_PICTURE.contains(&spelled.as_str()) || namespace.prefix == "GPano" {
        return pixels_keep_their_places;
    }

    let is_field = Field::all().any(|field| name.is(field.homes().property.namespace.uri, field.homes().property.name));
    let describes = DESCRIBING.contains(&namespace.prefix) && !OF_OLD_FILE.contains(&spelled.as_str());
    !is_field && (describes || SINGLE.contains(&spelled.as_str()))
}
