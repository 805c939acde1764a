//! The file as a digital object: Z39.87 clause 6.

use crate::archive::mix::node::{Node, Ratio, group, leaf, maybe, nothing, rational};
use crate::archive::mix::picture::PictureFacts;
use crate::archive::mix::{Item, sha256};
use crate::container::{ByteOrder, Tiff, id, jpeg};
use crate::error::Result;
use crate::format::jpeg::JpegFile;
use crate::photo::{Format, Photo};
use crate::tags::display;

const IMAGE_UNIQUE_ID: u16 = 0xA420;

pub(super) fn information(item: &Item) -> Result<Node> {
    let compression = [
        maybe("compressionScheme", item.picture.compression.as_ref()).mandatory(),
        rational("compressionRatio", compression_ratio(&item.picture)),
    ];
    let fixity = [
        leaf("messageDigestAlgorithm", "SHA-256"),
        leaf("messageDigest", sha256(&item.photo.source)?),
        leaf("messageDigestOriginator", concat!("Cutline ", env!("CARGO_PKG_VERSION"))),
    ];
    let format = [leaf("formatName", format_name(item.photo)), maybe("formatVersion", format_version(item))];
    let parts = [
        identifier("file name", item.file_name()),
        identifier("Exif ImageUniqueID", item.text(IMAGE_UNIQUE_ID)),
        leaf("fileSize", item.photo.source.len()),
        group("FormatDesignation", format),
        leaf("byteOrder", byte_order(item.photo)),
        group("Compression", compression),
        group("Fixity", fixity),
    ];
    Ok(group("BasicDigitalObjectInformation", parts))
}

fn identifier(kind: &str, value: Option<String>) -> Node {
    let Some(value) = value else { return nothing() };
    group("ObjectIdentifier", [leaf("objectIdentifierType", kind), leaf("objectIdentifierValue", value)])
}

fn is_tiff(photo: &Photo) -> bool {
    Tiff::starts(&photo.source.peek(0, 16))
}

/// Its media type, where it has one.
fn format_name(photo: &Photo) -> String {
    match photo.format {
        Format::Dng => "image/x-adobe-dng".into(),
        _ if is_tiff(photo) => "image/tiff".into(),
        Format::Raw => photo.format.label().into(),
        other => format!("image/{}", other.name()),
    }
}

fn format_version(item: &Item) -> Option<String> {
    let stated = |standard: &str, tag: u16| Some(format!("{standard} {}", display::version(&item.value(tag)?)?));
    match item.photo.format {
        Format::Jpeg => stated("Exif", id::EXIF_VERSION).or_else(|| jfif_version(item.photo)),
        Format::TiffEp => stated("TIFF/EP", id::TIFF_EP_STANDARD_ID),
        Format::Dng => stated("DNG", id::DNG_VERSION),
        Format::Tiff => None,
        other if is_tiff(item.photo) => Some(other.label().into()),
        _ => None,
    }
}

fn jfif_version(photo: &Photo) -> Option<String> {
    let (_, body) = JpegFile::of(&*photo.container)?.jpeg.find(jpeg::JFIF).next()?;
    let [major, minor] = body.peek(0, 2)[..] else { return None };
    Some(format!("JFIF {major}.{minor:02}"))
}

/// The file's own, which its Exif block need not share.
fn byte_order(photo: &Photo) -> &'static str {
    let is_little = match photo.tiff() {
        Some(tiff) if is_tiff(photo) => tiff.order == ByteOrder::Little,
        _ => photo.source.peek(0, 4).starts_with(b"RIFF"),
    };
    if is_little { "little endian" } else { "big endian" }
}

fn compression_ratio(picture: &PictureFacts) -> Option<Ratio> {
    let bits_per_pixel = picture.bits.iter().copied().fold(0, u64::saturating_add);
    let plain_bytes = picture.width.checked_mul(picture.height)?.checked_mul(bits_per_pixel)? / 8;
    if plain_bytes == 0 {
        return None;
    }
    Some((plain_bytes.try_into().ok()?, picture.compressed_bytes.try_into().ok()?))
}
