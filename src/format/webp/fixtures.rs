//! WebP files for tests.

use crate::container::ByteOrder;
use crate::decode::Bitmap;
use crate::format::webp::chunks;
use crate::format::webp::picture::{HAS_EXIF, HAS_XMP, extended_header};
use crate::testing::fixtures::{camera, scene, tiff};
use image_webp::{ColorType, WebPEncoder};

pub(crate) const SIZE: [u32; 2] = [32, 16];

pub(crate) fn chunk(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    chunks::framed(kind, body)
}

/// A lossless picture with no header for metadata.
pub(crate) fn simple(bitmap: &Bitmap) -> Vec<u8> {
    let mut file = Vec::new();
    let encoder = WebPEncoder::new(&mut file);
    if bitmap.is_opaque() {
        encoder.encode(&bitmap.to_rgb(), bitmap.width, bitmap.height, ColorType::Rgb8).unwrap();
    } else {
        encoder.encode(bitmap.pixels.as_flattened(), bitmap.width, bitmap.height, ColorType::Rgba8).unwrap();
    }
    file
}

pub(crate) fn plain() -> Vec<u8> {
    simple(&scene(SIZE[0], SIZE[1], 40))
}

/// The plain picture, followed by these chunks.
pub(crate) fn extended(flags: u8, more: &[Vec<u8>]) -> Vec<u8> {
    chunks::file_of(&[extended_header(flags, SIZE), plain()[12..].to_vec(), more.concat()])
}

/// `exif` is a TIFF stream.
pub(crate) fn with_metadata(exif: &[u8], xmp: &str) -> Vec<u8> {
    extended(HAS_EXIF | HAS_XMP, &[chunk(b"EXIF", exif), chunk(b"XMP ", xmp.as_bytes())])
}

pub(crate) fn from_camera() -> Vec<u8> {
    extended(HAS_EXIF, &[chunk(b"EXIF", &tiff(ByteOrder::Little, &[camera()]))])
}

/// Frames with the same corner, whose coordinates are even, on a canvas of [`SIZE`].
pub(crate) fn animation(corner: [u32; 2], frames: &[Bitmap]) -> Vec<u8> {
    const IS_ANIMATED: u8 = 0x02;

    let mut parts = vec![extended_header(IS_ANIMATED, SIZE), chunk(b"ANIM", &[0; 6])];
    for frame in frames {
        let mut body = Vec::new();
        for number in [corner[0] / 2, corner[1] / 2, frame.width - 1, frame.height - 1, 100] {
            body.extend(&number.to_le_bytes()[..3]);
        }
        body.push(0);
        body.extend(&simple(frame)[12..]);
        parts.push(chunk(b"ANMF", &body));
    }
    chunks::file_of(&parts)
}
