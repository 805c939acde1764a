//! Exports, read back.

use crate::archive::check::check;
use crate::container::{ByteOrder, Value, id};
use crate::decode::{Progress, Request, deep, icc};
use crate::error::Result;
use crate::format::png::fixtures as png;
use crate::library::export::{Encoding, Options, render};
use crate::metadata::Field;
use crate::privacy::Secret;
use crate::testing::fixtures::*;
use zune_core::bit_depth::BitDepth;
use zune_core::colorspace::ColorSpace;
use zune_core::options::EncoderOptions;
use zune_jpegxl::JxlSimpleEncoder;

const LOSSLESS: [Encoding; 2] = [Encoding::Png, Encoding::Tiff];
/// Neighbours that eight bits cannot tell apart.
const LEVELS: [u16; 6] = [1000, 1001, 1002, 40_000, 40_001, 65_535];

fn exported(file: &[u8], options: &Options) -> Result<Vec<u8>> {
    let photo = open(file);
    let mut written = Vec::new();
    render(&photo, &photo.frames[0], options, &Progress::default())?.write_to(&mut written)?;
    Ok(written)
}

fn deeply(encoding: Encoding) -> Options {
    Options { encoding, is_deep: true, ..Options::default() }
}

fn deep_pixels(file: &[u8]) -> Vec<[u16; 4]> {
    let photo = open(file);
    deep::decode(&photo, &photo.frames[0], &Request::default(), &Progress::default()).unwrap().bitmap.pixels
}

fn stored_levels() -> Vec<u8> {
    LEVELS.iter().flat_map(|level| level.to_be_bytes()).collect()
}

fn deep_ifd() -> crate::container::build::NewIfd {
    raster((2, 1), 2, &[16; 3], &[&stored_levels()])
}

#[test]
fn each_format_carries_the_fields_and_conforms() {
    let source = edited(&exif_jpeg(camera()), &[set(Field::Caption, "Hafen ü"), set(Field::Gps, "51.5, -0.1")]);
    for encoding in [Encoding::Jpeg, Encoding::Png, Encoding::Tiff] {
        let copy = exported(&source, &Options { encoding, carries_fields: true, ..Options::default() }).unwrap();
        for each in [Field::Caption, Field::Gps, Field::Taken] {
            assert_eq!(field(&copy, 0, each), field(&source, 0, each), "{encoding:?}");
        }
        assert_eq!(check(&open(&copy), None).errors(), 0, "{encoding:?}");
        assert_alike(&picture(&copy, 0), &picture(&source, 0), 4.0);
    }
}

#[test]
fn a_plain_export_is_bare() {
    for encoding in [Encoding::Jpeg, Encoding::Png, Encoding::Tiff] {
        let copy = exported(&exif_jpeg(camera()), &Options { encoding, ..Options::default() }).unwrap();
        assert!(!contains(&copy, "Example"));
    }
}

#[test]
fn the_location_can_be_left_out() {
    let source = exif_jpeg(camera().with_child(id::GPS_IFD, gps_ifd()));
    for encoding in LOSSLESS {
        let options =
            Options { encoding, carries_fields: true, left_out: vec![Secret::Location], ..Options::default() };
        assert_eq!(field(&exported(&source, &options).unwrap(), 0, Field::Gps), "");
    }
}

#[test]
fn sixteen_bits_of_a_tiff_or_png_come_through_exactly() {
    let data = png::picture_data([&stored_levels()[..]]);
    let deep_png = png::file_of(&[png::header([2, 1], 16, png::RGB, 0), data]);
    for source in [tiff(ByteOrder::Big, &[deep_ifd()]), deep_png] {
        for encoding in LOSSLESS {
            let copy = exported(&source, &Options { carries_fields: true, ..deeply(encoding) }).unwrap();
            assert_eq!(deep_pixels(&copy), [[1000, 1001, 1002, 65_535], [40_000, 40_001, 65_535, 65_535]]);
        }
    }
}

#[test]
fn sixteen_bits_of_a_jpeg_xl_come_through_exactly() {
    let samples: Vec<u8> = LEVELS.repeat(2).iter().flat_map(|level| level.to_ne_bytes()).collect();
    let mut source = Vec::new();
    let options = EncoderOptions::new(2, 2, ColorSpace::RGB, BitDepth::Sixteen);
    JxlSimpleEncoder::new(&samples, options).encode(&mut source).unwrap();
    let copy = exported(&source, &deeply(Encoding::Png)).unwrap();
    assert_eq!(deep_pixels(&copy)[..2], [[1000, 1001, 1002, 65_535], [40_000, 40_001, 65_535, 65_535]]);
}

#[test]
fn a_deep_picture_is_made_upright() {
    let source = tiff(ByteOrder::Big, &[deep_ifd().with_short(id::ORIENTATION, 8)]);
    let copy = exported(&source, &deeply(Encoding::Png)).unwrap();
    assert_eq!((open(&copy).frames[0].upright_size(), deep_pixels(&copy)[0][0]), ((1, 2), 40_000));
}

#[test]
fn a_deep_picture_is_shrunk_in_sixteen_bits() {
    let options = Options { request: Request { max_side: Some(1), ..Request::default() }, ..deeply(Encoding::Tiff) };
    let copy = exported(&tiff(ByteOrder::Big, &[deep_ifd()]), &options).unwrap();
    assert!(deep_pixels(&copy)[0][0].abs_diff(20_500) <= 1);
}

#[test]
fn a_deep_picture_keeps_its_profile() {
    let profile = icc::adobe_rgb_profile().unwrap();
    let source = tiff(ByteOrder::Big, &[deep_ifd().with(id::ICC_PROFILE, opaque(&profile))]);
    for encoding in LOSSLESS {
        let copy = exported(&source, &deeply(encoding)).unwrap();
        assert_eq!(picture(&copy, 0), picture(&source, 0));
    }
}

#[test]
fn deep_sensor_data_is_developed_as_it_is_shown() {
    let data: Vec<u8> = (0..16_u16).flat_map(|index| (9000 + 701 * index).to_be_bytes()).collect();
    let mosaic = sensor("Example").with(id::BITS_PER_SAMPLE, Value::shorts(&[16]));
    let source = tiff(ByteOrder::Big, &[mosaic.with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![data.into()])]);
    let copy = exported(&source, &deeply(Encoding::Tiff)).unwrap();
    assert_alike(&picture(&copy, 0), &picture(&source, 0), 1.0);
    assert!(deep_pixels(&copy).iter().any(|pixel| pixel[0] % 257 != 0));
}

#[test]
fn eight_bits_are_never_padded() {
    for source in [plain_jpeg(), tiff(ByteOrder::Big, &[rgb()]), png::png_with(&[])] {
        assert!(exported(&source, &deeply(Encoding::Png)).unwrap_err().to_string().contains("8 bits"));
    }
}
