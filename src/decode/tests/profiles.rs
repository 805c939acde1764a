//! From a picture's profile to the output's.

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, id, jpeg};
use crate::decode::tests::run;
use crate::decode::{Output, Request, icc};
use crate::testing::fixtures::{exif_ifd, jpeg_with, opaque, open, picture, plain_jpeg, raster, tiff};

const STORED: [u8; 4] = [100, 150, 50, 255];

fn unmarked() -> NewIfd {
    raster((1, 1), 2, &[8; 3], &[&STORED[..3]])
}

fn adobe_profile() -> Vec<u8> {
    icc::adobe_rgb_profile().unwrap()
}

/// By a profile, and by DCF's marks.
fn in_adobe_rgb() -> [NewIfd; 2] {
    let index = NewIfd::default().with_text(1, "R03");
    let marks = exif_ifd().with_short(id::COLOR_SPACE, 0xFFFF).with_child(id::INTEROP_IFD, index);
    [unmarked().with(id::ICC_PROFILE, opaque(&adobe_profile())), unmarked().with_child(id::EXIF_IFD, marks)]
}

fn converted(ifd: NewIfd, output: Output) -> [u8; 4] {
    let request = Request { output, ..Request::default() };
    run(&tiff(ByteOrder::Big, &[ifd]), request).unwrap().bitmap.pixels[0]
}

#[test]
fn adobe_rgb_becomes_srgb() {
    for ifd in in_adobe_rgb() {
        let pixel = converted(ifd, Output::Srgb);
        assert!(pixel.iter().zip([66, 151, 34, 255]).all(|(got, wanted)| got.abs_diff(wanted) <= 1), "{pixel:?}");
    }
}

#[test]
fn plain_output_ignores_profiles() {
    for ifd in in_adobe_rgb() {
        assert_eq!(converted(ifd, Output::Plain), STORED);
    }
}

#[test]
fn srgb_is_converted_for_a_wide_display() {
    let [red, ..] = converted(unmarked(), Output::display(adobe_profile()).unwrap());
    assert!(red > 110);
}

#[test]
fn a_display_needs_a_real_profile() {
    assert!(Output::display(b"nonsense".to_vec()).is_err());
}

#[test]
fn a_profile_in_pieces_is_joined_by_their_numbers() {
    let profile = adobe_profile();
    let piece = |number: u8, bytes: &[u8]| jpeg::segment(jpeg::APP2, &[jpeg::ICC.1, &[number, 2], bytes]);
    let file = jpeg_with(&[piece(2, &profile[100..]), piece(1, &profile[..100])]);

    let photo = open(&file);
    assert_eq!(photo.icc_profile(&photo.frames[0]), Some(profile));
    assert_ne!(picture(&file, 0), picture(&plain_jpeg(), 0));
}
