//! Compression and predictors.

use crate::container::build::NewIfd;
use crate::container::{Value, id};
use crate::decode::tests::{greys, packed, pixels};
use crate::testing::fixtures::raster;
use std::io::Write;

/// The twelve levels of the test below, as an xz stream.
const XZ_OF_LEVELS: &[u8] = b"\xFD\x37\x7A\x58\x5A\x00\x00\x00\xFF\x12\xD9\x41\x02\x00\x21\x01\x0C\x00\x00\x00\x8F\x98\x41\x9C\xE0\x00\x0B\x00\x09\x5D\x00\x00\x80\x9D\x7A\x82\x1F\x71\xE8\x00\x00\x00\x00\x00\x00\x01\x1D\x0C\x1C\x95\x5C\xD6\x06\x72\x9E\x7A\x01\x00\x00\x00\x00\x00\x59\x5A";

fn lzw(bytes: &[u8]) -> Vec<u8> {
    weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(bytes).unwrap()
}

/// Two pixels, as differences.
fn predicted(bits: &[u16], predictor: u16, bytes: &[u8]) -> NewIfd {
    let photometric = if bits.len() == 3 { 2 } else { 1 };
    raster((2, 1), photometric, bits, &[&lzw(bytes)])
        .with_short(id::COMPRESSION, 5)
        .with_short(id::PREDICTOR, predictor)
}

#[test]
fn each_byte_codec_gives_the_same_pixels() {
    const LEVELS: [u8; 12] = [1, 2, 3, 250, 1, 2, 3, 250, 1, 2, 3, 250];
    let mut deflate = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    deflate.write_all(&LEVELS).unwrap();
    let coded = [
        (1, LEVELS.to_vec()),
        (5, lzw(&LEVELS)),
        (5, weezl::encode::Encoder::new(weezl::BitOrder::Lsb, 8).encode(&LEVELS).unwrap()),
        (8, deflate.finish().unwrap()),
        (32773, [&[128, 11][..], &LEVELS].concat()),
        (34925, XZ_OF_LEVELS.to_vec()),
        (50000, ruzstd::encoding::compress_to_vec(&LEVELS[..], ruzstd::encoding::CompressionLevel::Fastest)),
    ];

    for (codec, data) in coded {
        let ifd = raster((4, 3), 1, &[8], &[&data]).with_short(id::COMPRESSION, codec);
        assert_eq!(greys(ifd), LEVELS, "compression {codec}");
    }
}

#[test]
fn packbits_repeats_a_run() {
    let ifd = raster((4, 1), 1, &[8], &[&[254, 9, 0, 5]]).with_short(id::COMPRESSION, 32773);
    assert_eq!(greys(ifd), [9, 9, 9, 5]);
}

#[test]
fn thunderscan_repeats_and_steps_from_a_raw_pixel() {
    let ifd = raster((6, 1), 1, &[4], &[&[0xC5, 0x02, 0b0101_1100]]).with_short(id::COMPRESSION, 32809);
    assert_eq!(greys(ifd), [85, 85, 85, 102, 85, 85]);
}

#[test]
fn log_luminance_spans_white_to_black() {
    let ifd = raster((2, 1), 32844, &[16], &[&[2, 0x40, 0, 128, 0]]).with_short(id::COMPRESSION, 34676);
    assert_eq!(greys(ifd), [255, 0]);
}

#[test]
fn the_predictor_is_undone_in_each_channel() {
    assert_eq!(pixels(predicted(&[8; 3], 2, &[10, 20, 30, 1, 2, 255])), [[10, 20, 30, 255], [11, 22, 29, 255]]);
}

#[test]
fn the_predictor_is_undone_in_sixteen_bits() {
    assert_eq!(greys(predicted(&[16], 2, &[0x10, 0x10, 0x70, 0x70])), [0x10, 0x80]);
}

#[test]
fn the_floating_point_predictor_is_undone() {
    // 0.5 and 1.0, high bytes first, then differenced.
    let ifd = predicted(&[32], 3, &[0x3F, 0, 0xC1, 0x80, 0x80, 0, 0, 0]).with_short(id::SAMPLE_FORMAT, 3);
    assert_eq!(greys(ifd), [128, 255]);
}

#[test]
fn each_fax_coding_gives_the_same_page() {
    // Two rows of two white pixels, three black and three white.
    let (runs, end) = ("0111 10 1000", "000000000001");
    let coded = [
        (2, 0, [packed(runs), packed(runs)].concat()),
        (3, 0, packed(&format!("{end} {runs} {end} {runs}"))),
        (3, 4, packed(&format!("0000 {end} {runs} 00 {end} {runs}"))),
        (3, 1, packed(&format!("{end} 1 {runs} {end} 0 111"))),
        (4, 0, packed("001 0111 10 1  111")),
    ];
    for (codec, options, data) in coded {
        let reversed: Vec<u8> = data.iter().map(|byte| byte.reverse_bits()).collect();
        for (order, data) in [(1, &data), (2, &reversed)] {
            let ifd = raster((8, 2), 0, &[1], &[data])
                .with_short(id::COMPRESSION, codec)
                .with_short(id::FILL_ORDER, order)
                .with(id::T4_OPTIONS, Value::long(options));
            assert_eq!(
                greys(ifd),
                [255, 255, 0, 0, 0, 255, 255, 255].repeat(2),
                "compression {codec}, options {options}"
            );
        }
    }
}
