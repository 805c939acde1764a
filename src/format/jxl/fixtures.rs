//! JPEG XL files for tests.

use crate::container::ByteOrder;
use crate::container::boxes::framed;
use crate::decode::Bitmap;
use crate::format::jxl::file_start;
use crate::testing::fixtures::{camera, scene, tiff};
use zune_core::bit_depth::BitDepth;
use zune_core::colorspace::ColorSpace;
use zune_core::options::EncoderOptions;
use zune_jpegxl::JxlSimpleEncoder;

/// A lossless codestream of eight-bit samples.
pub(crate) fn encoded(samples: &[u8], size: [u32; 2], space: ColorSpace) -> Vec<u8> {
    let options = EncoderOptions::new(size[0] as usize, size[1] as usize, space, BitDepth::Eight);
    let mut codestream = Vec::new();
    JxlSimpleEncoder::new(samples, options).encode(&mut codestream).unwrap();
    codestream
}

pub(crate) fn bare(bitmap: &Bitmap) -> Vec<u8> {
    let size = [bitmap.width, bitmap.height];
    if bitmap.is_opaque() {
        encoded(&bitmap.to_rgb(), size, ColorSpace::RGB)
    } else {
        encoded(bitmap.pixels.as_flattened(), size, ColorSpace::RGBA)
    }
}

/// A bare codestream of 32 × 16 pixels.
pub(crate) fn plain() -> Vec<u8> {
    bare(&scene(32, 16, 40))
}

/// The plain picture, under a header that gives it this orientation and the primaries of Display P3.
pub(crate) fn turned_in_p3(orientation: u8) -> Vec<u8> {
    const PLAIN_HEADER_LEN: usize = 7;

    let signature_and_size = [(0x0AFF, 16), (1, 1), (1, 5), (0, 3), (3, 5)];
    let turn = [(0, 1), (1, 1), (u32::from(orientation) - 1, 3), (0, 3)];
    let eight_bits_of_rgb = [(0, 3), (1, 1), (0, 3)];
    // An enumeration's value from 2 on is the selector 2, then its distance from 2.
    let colours = [(0, 4), (1, 2), (2, 2), (11 - 2, 4), (0, 1), (2, 2), (13 - 2, 4), (1, 2)];
    let defaults = [(1, 1), (0, 2), (1, 1)];
    let header = bit_fields(&[&signature_and_size[..], &turn, &eight_bits_of_rgb, &colours, &defaults].concat());
    [&header, &plain()[PLAIN_HEADER_LEN..]].concat()
}

pub(crate) fn container(boxes: &[Vec<u8>]) -> Vec<u8> {
    [file_start(), boxes.concat()].concat()
}

/// These boxes, and then the plain picture.
pub(crate) fn boxed(boxes: &[Vec<u8>]) -> Vec<u8> {
    container(&[boxes.concat(), framed(b"jxlc", &plain())])
}

/// `exif` is a TIFF stream.
pub(crate) fn exif_box(exif: &[u8]) -> Vec<u8> {
    framed(b"Exif", &[&[0; 4], exif].concat())
}

pub(crate) fn from_camera() -> Vec<u8> {
    boxed(&[exif_box(&tiff(ByteOrder::Little, &[camera()]))])
}

/// A box as a `brob` box, in Brotli's uncompressed blocks (RFC 7932, 9.2).
pub(crate) fn packed(plain_box: &[u8]) -> Vec<u8> {
    const LAST_AND_EMPTY: u8 = 3;

    let mut body = plain_box[4..8].to_vec();
    for (index, block) in plain_box[8..].chunks(1 << 16).enumerate() {
        let mut fields = vec![(0, 3), (block.len() as u32 - 1, 16), (1, 1)];
        if index == 0 {
            // The size of the window.
            fields.insert(0, (0, 1));
        }
        body.extend(bit_fields(&fields));
        body.extend(block);
    }
    body.push(LAST_AND_EMPTY);
    framed(b"brob", &body)
}

/// Each value with its count of bits, the lowest bit first.
pub(crate) fn bit_fields(fields: &[(u32, usize)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut at = 0;
    for &(value, count) in fields {
        for bit in 0..count {
            bytes.resize(at / 8 + 1, 0);
            bytes[at / 8] |= ((value >> bit & 1) as u8) << (at % 8);
            at += 1;
        }
    }
    bytes
}
