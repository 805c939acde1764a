//! Depths, chroma, matrices, profiles, high dynamic range and alpha.

use crate::decode::heif::codes::{UNSPECIFIED, matrix, primaries, transfer};
use crate::decode::heif::tests::pcm::Pcm;
use crate::decode::heif::tests::{assert_near, decoded};
use crate::decode::{Output, Request};
use crate::format::heif::fixtures::NewItem;
use crate::format::heif::image::Nclx;
use moxcms::ColorProfile;

const USUAL: Nclx =
    Nclx { primaries: primaries::BT_709, transfer: transfer::SRGB, matrix: matrix::BT_601, is_full_range: true };
pub(super) const GBR: Nclx = Nclx { matrix: matrix::IDENTITY, ..USUAL };

pub(super) fn stating(item: NewItem, nclx: Nclx) -> NewItem {
    let codes = [nclx.primaries, nclx.transfer, nclx.matrix].map(u16::to_be_bytes);
    item.with(b"colr", &[b"nclx", codes.as_flattened(), &[u8::from(nclx.is_full_range) << 7]].concat())
}

fn flat(samples: [u32; 3], nclx: Nclx) -> NewItem {
    stating(Pcm::default().item(|_, _| samples), nclx)
}

fn first_pixel(items: Vec<NewItem>, output: Output) -> [u8; 4] {
    let picture = decoded(items, &Request { output, ..Request::default() }).unwrap();
    assert_eq!(picture.notices, [""; 0]);
    picture.bitmap.pixels[0]
}

fn shown(item: NewItem) -> [u8; 4] {
    first_pixel(vec![item], Output::Srgb)
}

fn hdr_grey(signal: f32, transfer: u16) -> NewItem {
    let item = Pcm { bits: 10, ..Pcm::default() }.item(|_, _| [(signal * 1023.0) as u32, 512, 512]);
    stating(item, Nclx { primaries: primaries::BT_2020, transfer, matrix: matrix::BT_2020, is_full_range: true })
}

#[test]
fn every_depth_and_chroma_layout_gives_the_same_colour() {
    for bits in [8, 10, 12] {
        for chroma_format in 1..=3 {
            let item =
                Pcm { bits, chroma_format, ..Pcm::default() }.item(|_, _| [81, 90, 240].map(|n| n << (bits - 8)));
            assert_near(shown(stating(item, Nclx { is_full_range: false, ..USUAL })), [255, 0, 0], 1);
        }
    }
}

#[test]
fn a_picture_without_chroma_is_grey_whatever_its_matrix() {
    let item = Pcm { chroma_format: 0, ..Pcm::default() }.item(|_, _| [77, 0, 0]);
    assert_eq!(shown(stating(item, GBR)), [77, 77, 77, 255]);
}

#[test]
fn each_matrix_gives_its_own_colour() {
    let orange_by_matrix = [
        (matrix::IDENTITY, [100, 40, 200]),
        (matrix::BT_601, [123, 81, 183]),
        (matrix::BT_709, [117, 87, 181]),
        (matrix::BT_2020, [123, 84, 180]),
        (matrix::YCGCO, [110, 118, 208]),
    ];
    for (matrix, samples) in orange_by_matrix {
        assert_near(shown(flat(samples, Nclx { matrix, ..USUAL })), [200, 100, 40], 1);
    }
}

#[test]
fn the_range_is_the_containers_or_else_the_bitstreams() {
    assert_near(shown(flat([16, 128, 128], USUAL)), [16; 3], 0);
    assert_near(shown(Pcm::default().item(|_, _| [16, 128, 128])), [0; 3], 0);
}

#[test]
fn halved_chroma_is_interpolated() {
    let item = Pcm { chroma_format: 1, ..Pcm::default() }.item(|x, y| [0, 4 * x, 4 * y]);
    let bitmap = decoded(vec![stating(item, GBR)], &Request::default()).unwrap().bitmap;
    let blues: Vec<u8> = bitmap.pixels[..5].iter().map(|pixel| pixel[2]).collect();
    let reds: Vec<u8> = bitmap.rows().take(5).map(|row| row[0][0]).collect();
    assert_eq!([blues, reds], [[0, 2, 6, 10, 14]; 2]);
}

#[test]
fn display_p3_is_converted_whether_a_code_or_a_profile_names_it() {
    let samples = [100, 40, 200];
    let profile = [&b"prof"[..], &ColorProfile::new_display_p3().encode().unwrap()].concat();
    let by_profile = flat(samples, Nclx { primaries: UNSPECIFIED, ..GBR }).with(b"colr", &profile);
    for item in [by_profile, flat(samples, Nclx { primaries: primaries::DISPLAY_P3, ..GBR })] {
        assert_near(shown(item), [215, 93, 7], 3);
    }
}

#[test]
fn paper_white_is_light_but_leaves_room_above_it() {
    // ITU-R BT.2408 puts it at these signals.
    for (signal, transfer) in [(0.58, transfer::PQ), (0.75, transfer::HLG)] {
        assert_near(shown(hdr_grey(signal, transfer)), [226; 3], 2);
        assert_near(shown(hdr_grey(1.0, transfer)), [255; 3], 1);
        assert_near(shown(hdr_grey(0.0, transfer)), [0; 3], 0);
    }
}

#[test]
fn plain_output_is_not_tone_mapped() {
    assert_near(first_pixel(vec![hdr_grey(0.58, transfer::PQ)], Output::Plain), [148; 3], 0);
}

fn alpha(level: u32) -> NewItem {
    Pcm { chroma_format: 0, ..Pcm::default() }.item(|_, _| [level, 0, 0]).alpha_of(1)
}

#[test]
fn an_alpha_plane_becomes_the_alpha() {
    assert_eq!(first_pixel(vec![flat([20, 30, 10], GBR), alpha(51)], Output::Srgb), [10, 20, 30, 51]);
}

#[test]
fn premultiplied_colours_are_restored() {
    let colours = flat([20, 30, 10], GBR).refers(b"prem", &[2]);
    assert_eq!(first_pixel(vec![colours, alpha(51)], Output::Srgb), [50, 100, 150, 51]);
}

#[test]
fn a_smaller_alpha_plane_is_stretched() {
    let coded = Pcm { chroma_format: 0, ..Pcm::default() };
    let small = coded.item_of(&coded.data(|x, _| [if x < 8 { 0 } else { 255 }, 0, 0]), [16, 16]).alpha_of(1);
    let bitmap = decoded(vec![flat([20, 30, 10], GBR), small], &Request::default()).unwrap().bitmap;
    assert_eq!([bitmap.pixels[12][3], bitmap.pixels[20][3]], [0, 255]);
}

fn deep_pixels(item: NewItem) -> Vec<[u16; 4]> {
    let photo = crate::testing::fixtures::open(&crate::format::heif::fixtures::NewHeif::of(vec![item]).bytes());
    let picture = crate::decode::deep::decode(&photo, &photo.frames[0], &Request::default(), &Default::default());
    picture.unwrap().bitmap.pixels
}

#[test]
fn neighbouring_levels_of_ten_bits_stay_apart_in_sixteen() {
    let item = Pcm { bits: 10, ..Pcm::default() }.item(|x, _| [500 + x, 512, 512]);
    let pixels = deep_pixels(stating(item, Nclx { is_full_range: true, ..USUAL }));
    assert_eq!([pixels[0][0], pixels[1][0]], [32_031, 32_095]);
}

#[test]
fn a_deep_picture_is_tone_mapped_as_it_is_shown() {
    let level = deep_pixels(hdr_grey(0.5, transfer::PQ))[0][0];
    assert_near(shown(hdr_grey(0.5, transfer::PQ)), [(level >> 8) as u8; 3], 2);
}
