//! What a record says of the stored picture.

use crate::archive::mix::Record;
use crate::archive::mix::tests::{record_of, said};
use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value, id, jpeg};
use crate::testing::fixtures::*;

fn of_tiff(ifd: NewIfd) -> Record {
    record_of(&tiff(ByteOrder::Little, &[ifd]))
}

fn ycbcr() -> NewIfd {
    raster((2, 2), 6, &[8, 8, 8], &[&[128; 6]])
}

/// A preview, then `raw` as Canon stores it. The maker's codec is what marks this one as a raw file.
fn canon_raw(raw: NewIfd) -> Vec<u8> {
    let exif = exif_ifd().with_short(id::COLOR_SPACE, 1);
    let preview = rgb().with_short(id::COMPRESSION, 32769).with_child(id::EXIF_IFD, exif);
    tiff(ByteOrder::Little, &[preview, raw.with_short(id::COMPRESSION, 6)])
}

/// The header of a 14-bit lossless stream of 100 × 60 pixels, with two components.
fn lossless_strip(first_sampling: u8) -> NewIfd {
    let header = jpeg::segment(0xC3, &[&[14, 0, 60, 0, 100, 2, 1, first_sampling, 0, 2, 0x11, 0]]);
    let scan = jpeg::segment(jpeg::SOS, &[&[2, 1, 0, 2, 0, 1, 0, 0]]);
    let stream = [&[0xFF, jpeg::SOI][..], &header, &scan, &[0; 8]].concat();
    NewIfd::default().with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![stream.into()])
}

#[test]
fn the_main_image_is_described_and_not_its_thumbnail() {
    let record = record_of(&annex_a(true));
    assert_eq!(said(&record, "imageWidth"), "752");
    assert_eq!(said(&record, "colorSpace"), "YCbCr");
    assert_eq!(said(&record, "byteOrder"), "little endian");
}

#[test]
fn a_jpeg_has_its_standards_coefficients_levels_and_positioning() {
    let record = record_of(&plain_jpeg());
    assert_eq!(said(&record, "lumaRed"), "299/1000");
    assert_eq!(said(&record, "footroom"), "0/1,128/1,128/1");
    assert_eq!(said(&record, "headroom"), "255/1,255/1,255/1");
    assert_eq!(said(&record, "yCbCrPositioning"), "1");
}

#[test]
fn stated_coefficients_win_over_the_default() {
    let shares = Value::rationals(&[(2126, 10_000), (7152, 10_000), (722, 10_000)]);
    assert_eq!(said(&of_tiff(ycbcr().with(id::YCBCR_COEFFICIENTS, shares)), "lumaBlue"), "722/10000");
}

#[test]
fn broken_coefficients_are_named_and_not_replaced() {
    let record = of_tiff(ycbcr().with(id::YCBCR_COEFFICIENTS, Value::rationals(&[(1, 0); 3])));
    assert!(record.missing().contains(&"YCbCrCoefficients"));
}

#[test]
fn uncompressed_ycbcr_has_no_default_levels() {
    assert!(of_tiff(ycbcr()).missing().contains(&"ReferenceBlackWhite"));
}

#[test]
fn rgb_needs_nothing_of_ycbcr() {
    let record = of_tiff(rgb());
    assert!(!record.to_xml().contains("YCbCr") && !record.missing().contains(&"ReferenceBlackWhite"));
}

#[test]
fn subsampled_chroma_counts_with_its_bits_for_each_pixel() {
    assert_eq!(said(&of_tiff(ycbcr()), "bitsPerSampleValue"), "8,2,2");
    let halved = ycbcr().with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 1]));
    assert_eq!(said(&of_tiff(halved), "bitsPerSampleValue"), "8,4,4");
}

#[test]
fn an_unexplained_fourth_sample_is_named() {
    assert!(of_tiff(raster((1, 1), 2, &[8; 4], &[&[0; 4]])).missing().contains(&"extraSamples"));
}

#[test]
fn a_palette_without_its_map_is_named() {
    assert!(of_tiff(raster((1, 1), 3, &[8], &[&[0]])).missing().contains(&"Colormap"));
}

#[test]
fn an_unknown_colour_profile_goes_into_the_record() {
    let record = of_tiff(rgb().with(id::ICC_PROFILE, opaque(b"no such")));
    assert_eq!(said(&record, "embeddedProfile"), "bm8gc3VjaA==");
    assert!(record.missing().contains(&"iccProfileName"));
}

#[test]
fn sensor_data_is_described_though_its_preview_is_larger() {
    let record = of_tiff(rgb().with_text(id::MAKE, "NIKON").with_child(id::SUB_IFDS, sensor("NIKON")));
    assert_eq!([said(&record, "imageWidth"), said(&record, "colorSpace")], ["4", "CFA"]);
}

#[test]
fn canons_sensor_data_is_unfolded_by_its_slices() {
    let record = record_of(&canon_raw(lossless_strip(0x11).with(0xC640, Value::shorts(&[1, 40, 60]))));
    let names = ["imageWidth", "imageHeight", "samplesPerPixel", "bitsPerSampleValue", "compressionScheme"];
    assert_eq!(names.map(|name| said(&record, name)), ["100", "120", "1", "14", "Lossless JPEG"]);
}

#[test]
fn a_previews_colour_space_is_not_the_sensors() {
    assert_eq!(said(&record_of(&canon_raw(lossless_strip(0x11))), "iccProfileName"), "");
}

#[test]
fn sensor_data_of_unknown_layout_is_left_out_and_named() {
    let record = record_of(&canon_raw(lossless_strip(0x21)));
    for name in ["compressionScheme", "imageWidth", "colorSpace", "bitsPerSampleValue", "samplesPerPixel"] {
        assert!(said(&record, name).is_empty() && record.missing().contains(&name), "{name}");
    }
}
