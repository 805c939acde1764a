//! The picture that a copy has, and how it meets its limits.

use crate::archive::convert::bare_colour_jpeg;
use crate::container::{ByteOrder, Value, id, jpeg};
use crate::decode::{Bitmap, icc};
use crate::library::deliver::Options;
use crate::library::deliver::tests::{Shoot, delivered, grainy_tiff};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use std::num::{NonZeroU32, NonZeroU64};

fn within_bytes(limit: u64) -> Options {
    Options { max_bytes: NonZeroU64::new(limit), ..Options::default() }
}

/// A maker's raw file whose only picture that can be decoded is this preview.
fn raw_with_preview(preview: &Bitmap) -> Vec<u8> {
    let stream = preview.to_jpeg(90).unwrap();
    let top = raster((preview.width, preview.height), 6, &[8; 3], &[&stream]).with_short(id::COMPRESSION, 7);
    let data = sensor("NIKON").with_short(id::COMPRESSION, 34713);
    let top =
        top.with(id::NEW_SUBFILE_TYPE, Value::long(1)).with_text(id::MAKE, "NIKON").with_child(id::SUB_IFDS, data);
    tiff(ByteOrder::Big, &[top])
}

#[test]
fn a_jpeg_that_needs_no_change_keeps_its_data_and_gains_a_profile() {
    let copy = delivered(exif_jpeg(camera()), &within_bytes(1_000_000));
    let data = |file: Vec<u8>| bytes(&bare_colour_jpeg(&file.into()).unwrap());
    let photo = open(&copy);
    assert!(icc::is_like_srgb(&photo.icc_profile(&photo.frames[0]).unwrap()));
    assert_eq!(data(copy), data(plain_jpeg()));
}

#[test]
fn a_quality_compresses_it_again() {
    let options = Options { quality: Some(50), ..Options::default() };
    assert_eq!(Shoot::of(&[("a.jpg", plain_jpeg())]).only_copy(&options).1.quality, Some(50));
}

#[test]
fn a_turned_picture_is_made_upright() {
    let source = exif_jpeg(camera().with_short(id::ORIENTATION, 6));
    let copy = delivered(source.clone(), &Options::default());
    assert_eq!(field(&copy, 0, Field::Orientation), "1");
    assert_alike(&picture(&copy, 0), &picture(&source, 0), 4.0);
}

#[test]
fn other_colours_become_srgb() {
    let source = jpeg_with(&[jpeg::segment(jpeg::APP2, &[jpeg::ICC.1, &[1, 1], &icc::adobe_rgb_profile().unwrap()])]);
    let (copy, written) = Shoot::of(&[("a.jpg", source.clone())]).only_copy(&Options::default());
    assert!(written.quality.is_some());
    assert_alike(&picture(&copy, 0), &picture(&source, 0), 4.0);
}

#[test]
fn transparency_goes_on_white() {
    let mut png = Vec::new();
    Bitmap::blank(16, 16).unwrap().write_png(&mut png).unwrap();
    assert_eq!(picture(&delivered(png, &Options::default()), 0).pixels[0], [255; 4]);
}

#[test]
fn the_longer_side_is_bounded() {
    let copy = delivered(grainy_tiff(), &Options { max_size: NonZeroU32::new(100), ..Options::default() });
    assert_eq!(open(&copy).frames[0].upright_size(), (100, 75));
}

#[test]
fn a_byte_limit_is_used_well_at_full_size() {
    let (copy, written) = Shoot::of(&[("a.tif", grainy_tiff())]).only_copy(&within_bytes(40_000));
    assert!((36_000..=40_000).contains(&copy.len()), "{}", copy.len());
    assert_eq!(written.width, 400);
}

#[test]
fn a_tight_limit_costs_pixels_before_it_ruins_the_quality() {
    let (copy, written) = Shoot::of(&[("a.tif", grainy_tiff())]).only_copy(&within_bytes(8_000));
    assert!((7_000..=8_000).contains(&copy.len()), "{}", copy.len());
    assert!(written.width < 400 && written.quality >= Some(60) && written.remarks[0].contains("made smaller"));
}

#[test]
fn an_impossible_limit_fails_and_leaves_no_file() {
    let shoot = Shoot::of(&[("a.tif", grainy_tiff())]);
    let fault = shoot.deliver(&within_bytes(900)).remove(0).result.err().unwrap();
    assert!(fault.to_string().contains("no usable picture fits"));
    assert_eq!(shoot.names(), [""; 0]);
}

#[test]
fn a_damaged_picture_fails_and_the_rest_go_on() {
    let mut cut_short = scene(200, 200, 9).to_jpeg(90).unwrap();
    cut_short.truncate(cut_short.len() / 2);
    let shoot = Shoot::of(&[("a.jpg", cut_short), ("b.jpg", b"words".to_vec()), ("c.jpg", plain_jpeg())]);
    assert_eq!(shoot.plan(&Options::default()).refusals.len(), 1);
    assert!(shoot.deliver(&Options::default()).remove(0).result.err().unwrap().to_string().contains("damaged"));
    assert_eq!(shoot.names(), ["c.jpg"]);
}

#[test]
fn a_raw_file_and_its_jpeg_give_one_copy_with_the_words_of_both() {
    let sidecar = packet("", &alt("dc:description", "From the sidecar")).into_bytes();
    let jpeg = edited(&plain_jpeg(), &[set(Field::Credit, "Desk")]);
    let shoot = Shoot::of(&[("a.nef", raw_with_preview(&scene(16, 16, 0))), ("a.xmp", sidecar), ("a.jpg", jpeg)]);
    let (copy, _) = shoot.only_copy(&Options::default());
    assert_eq!(picture(&copy, 0), picture(&plain_jpeg(), 0));
    assert_eq!([Field::Caption, Field::Credit].map(|each| field(&copy, 0, each)), ["From the sidecar", "Desk"]);
}

#[test]
fn a_raw_files_preview_wins_over_a_small_jpeg_and_is_called_small() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("a.nef", raw_with_preview(&scene(640, 480, 0)))]);
    let (_, written) = shoot.only_copy(&Options::default());
    assert_eq!(written.remarks, ["it gives only a small preview, of 640 × 480 pixels"]);
}
