//! Decoding PNG files of each kind.

use crate::decode::bitmap::Pixel;
use crate::decode::canvas::MISSING;
use crate::decode::png::ADAM7;
use crate::decode::{self, Bitmap, Picture, Progress, Rect, Request, icc};
use crate::error::Result;
use crate::format::png::fixtures::*;
use crate::testing::fixtures::{assert_alike, open, picture, scene};

fn decoded(file: &[u8], request: &Request) -> Result<Picture> {
    let photo = open(file);
    decode::decode(&photo, &photo.frames[0], request, &Progress::default())
}

fn first_pixel(bits: u8, colour_type: u8, chunks: &[Vec<u8>], samples: &[u8]) -> Pixel {
    let file = file_of(&[header([1, 1], bits, colour_type, 0), chunks.concat(), picture_data([samples])]);
    picture(&file, 0).pixels[0]
}

fn interlaced(bitmap: &Bitmap) -> Vec<u8> {
    let mut rows: Vec<Vec<u8>> = Vec::new();
    for pass in ADAM7 {
        for row in bitmap.rows().skip(pass.top).step_by(pass.down) {
            rows.push(row.iter().skip(pass.left).step_by(pass.across).flatten().copied().collect());
        }
    }
    rows.retain(|row| !row.is_empty());
    file_of(&[header([bitmap.width, bitmap.height], 8, 6, 1), picture_data(rows.iter().map(Vec::as_slice))])
}

#[test]
fn every_colour_type_and_depth_shows() {
    let palette = [chunk(b"PLTE", &[0, 0, 0, 9, 8, 7])];
    for bits in [1, 2, 4, 8] {
        assert_eq!(first_pixel(bits, 0, &[], &[255]), [255; 4]);
        assert_eq!(first_pixel(bits, 3, &palette, &[1 << (8 - bits)]), [9, 8, 7, 255]);
    }
    for (colour_type, samples, wanted) in [
        (0, &[9][..], [9, 9, 9, 255]),
        (2, &[9, 8, 7], [9, 8, 7, 255]),
        (4, &[9, 6], [9, 9, 9, 6]),
        (6, &[9, 8, 7, 6], [9, 8, 7, 6]),
    ] {
        let doubled = Vec::from_iter(samples.iter().flat_map(|&sample| [sample, sample]));
        assert_eq!(first_pixel(8, colour_type, &[], samples), wanted);
        assert_eq!(first_pixel(16, colour_type, &[], &doubled), wanted);
    }
}

#[test]
fn a_transparent_colour_or_palette_entry_is_transparent() {
    assert_eq!(first_pixel(8, RGB, &[chunk(b"tRNS", &[0, 9, 0, 8, 0, 7])], &[9, 8, 7]), [9, 8, 7, 0]);
    assert_eq!(first_pixel(8, 3, &[chunk(b"PLTE", &[9, 8, 7]), chunk(b"tRNS", &[6])], &[0]), [9, 8, 7, 6]);
}

#[test]
fn interlaced_pictures_of_any_size_show_exactly() {
    for (width, height) in [(1, 1), (1, 9), (9, 1), (2, 3), (4, 4), (5, 5), (13, 18)] {
        let bitmap = scene(width, height, 50);
        let shown = decoded(&interlaced(&bitmap), &Request::default()).unwrap();
        assert_eq!((shown.bitmap, shown.is_damaged), (bitmap, false));
    }
}

#[test]
fn a_region_is_that_part_of_the_picture() {
    let bitmap = scene(20, 20, 0);
    let region = Rect { x: 3, y: 5, width: 9, height: 6 };
    let shown = decoded(&interlaced(&bitmap), &Request { region: Some(region), ..Request::default() }).unwrap();
    assert_eq!(shown.bitmap, bitmap.cropped(region));
}

#[test]
fn a_cut_short_picture_shows_its_first_rows() {
    let file = png_with(&[]);
    let shown = decoded(&file[..file.len() * 2 / 3], &Request::default()).unwrap();
    assert_eq!(shown.bitmap.rows().next(), picture(&file, 0).rows().next());
    assert_eq!((shown.bitmap.pixels.last(), shown.is_damaged), (Some(&MISSING), true));
}

#[test]
fn a_cut_short_interlaced_picture_shows_coarsely() {
    let bitmap = scene(64, 64, 0);
    let file = interlaced(&bitmap);
    let shown = decoded(&file[..file.len() / 2], &Request::default()).unwrap();
    assert!(shown.is_damaged);
    assert_alike(&shown.bitmap, &bitmap, 4.0);
}

#[test]
fn a_picture_with_a_wrong_checksum_shows_and_counts_as_damaged() {
    let mut file = png_with(&[]);
    let last_of_checksum = file.len() - 13;
    file[last_of_checksum] ^= 1;
    let shown = decoded(&file, &Request::default()).unwrap();
    assert_eq!((shown.bitmap, shown.is_damaged), (picture(&png_with(&[]), 0), true));
}

#[test]
fn a_small_file_cannot_claim_a_huge_picture() {
    let file = file_of(&[header([60_000, 60_000], 8, RGB, 0), picture_data([&[0; 9][..]])]);
    assert!(decoded(&file, &Request::default()).err().unwrap().to_string().contains("cannot hold"));
}

#[test]
fn an_animation_shows_its_first_frame() {
    assert_eq!(picture(&animation(), 0), scene(SIZE[0], SIZE[1], 0));
}

#[test]
fn linear_gamma_is_brightened_unless_the_picture_is_srgb() {
    let linear = chunk(b"gAMA", &100_000_u32.to_be_bytes());
    assert!(first_pixel(8, 0, std::slice::from_ref(&linear), &[128])[0].abs_diff(188) <= 1);
    assert_eq!(first_pixel(8, 0, &[linear, chunk(b"sRGB", &[0])], &[128])[0], 128);
}

#[test]
fn a_wide_gamut_is_converted_however_it_is_declared() {
    let adobe = [31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000].map(u32::to_be_bytes);
    for declaration in [
        chunk(b"cICP", &[12, 13, 0, 1]),
        chunk(b"cHRM", adobe.as_flattened()),
        raw_profile("icc", &icc::adobe_rgb_profile().unwrap()),
        profile(&icc::adobe_rgb_profile().unwrap()),
    ] {
        let [red, ..] = first_pixel(8, RGB, &[declaration], &[200, 100, 100]);
        assert!((210..235).contains(&red), "red is {red}");
    }
}

#[test]
fn paper_white_in_pq_shows_as_nearly_white() {
    const PAPER_WHITE: u8 = 148;
    let [red, ..] = first_pixel(8, RGB, &[chunk(b"cICP", &[9, 16, 0, 1])], &[PAPER_WHITE; 3]);
    assert!((215..245).contains(&red), "red is {red}");
}
