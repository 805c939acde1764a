//! Samples of each depth and kind.

use crate::container::{ByteOrder, id};
use crate::decode::tests::{greys, packed, reds};
use crate::testing::fixtures::{picture, raster, tiff};

const SIGNED: u16 = 2;

const FLOAT: u16 = 3;

fn three_greys(format: u16, bits: u16, row: &[u8]) -> Vec<u8> {
    greys(raster((3, 1), 1, &[bits], &[row]).with_short(id::SAMPLE_FORMAT, format))
}

#[test]
fn samples_of_any_depth_span_black_to_white() {
    for bits in 1..=32_usize {
        let row = match bits % 8 {
            0 => [vec![0; bits / 8], vec![255; bits / 8]].concat(),
            _ => packed(&("0".repeat(bits) + &"1".repeat(bits))),
        };
        assert_eq!(greys(raster((2, 1), 1, &[bits as u16], &[&row])), [0, 255], "{bits} bits");
    }
}

#[test]
fn signed_bytes_are_black_at_their_most_negative() {
    assert_eq!(three_greys(SIGNED, 8, &[0x80, 0, 0x7F]), [0, 128, 255]);
}

#[test]
fn measurements_span_their_own_range() {
    assert_eq!(three_greys(SIGNED, 16, &[-100_i16, 0, 300].map(i16::to_be_bytes).concat()), [0, 64, 255]);
    assert_eq!(three_greys(FLOAT, 64, &[100.0, 150.0, 300.0].map(f64::to_be_bytes).concat()), [0, 64, 255]);
}

#[test]
fn short_floats_span_zero_to_one() {
    assert_eq!(three_greys(FLOAT, 16, &[0, 0, 0x38, 0, 0x3C, 0]), [0, 128, 255]);
    assert_eq!(three_greys(FLOAT, 24, &[0, 0, 0, 0x3E, 0, 0, 0x3F, 0, 0]), [0, 128, 255]);
}

#[test]
fn deep_samples_follow_the_files_byte_order() {
    let file = tiff(ByteOrder::Little, &[raster((1, 1), 1, &[16], &[&[0, 0x80]])]);
    assert_eq!(reds(&picture(&file, 0)), [128]);
}
