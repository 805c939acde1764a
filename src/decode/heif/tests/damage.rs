//! Damaged and excessive pictures, progress and cancelling.

use crate::decode::canvas::MISSING;
use crate::decode::heif::tests::layout::grid;
use crate::decode::heif::tests::pcm::{Pcm, SIDE};
use crate::decode::heif::tests::{decoded, failure};
use crate::decode::{Progress, Rect, Request, decode};
use crate::error::Fault;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::testing::fixtures::{check_property, open};
use std::sync::atomic::Ordering::Relaxed;

fn cut_short() -> NewItem {
    let coded = Pcm::default();
    coded.item_of(&coded.data(|_, _| [9; 3])[..100], [SIDE, SIDE]).hidden()
}

#[test]
fn a_tile_that_is_cut_short_is_grey_and_the_others_show() {
    let mut items = grid();
    items[1] = cut_short();
    let picture = decoded(items, &Request::default()).unwrap();
    assert!(picture.is_damaged);
    assert_eq!([picture.bitmap.pixels[31], picture.bitmap.pixels[32]], [MISSING, [85, 0, 70, 255]]);
}

#[test]
fn a_tile_that_is_not_in_the_file_is_grey() {
    let mut items = grid();
    items.pop();
    let picture = decoded(items, &Request::default()).unwrap();
    assert!(picture.is_damaged);
    assert_eq!(picture.bitmap.pixels.last(), Some(&MISSING));
}

#[test]
fn a_damaged_alpha_plane_leaves_the_picture_opaque() {
    let items = vec![Pcm::default().item(|_, _| [128; 3]), cut_short().alpha_of(1)];
    let picture = decoded(items, &Request::default()).unwrap();
    assert!(picture.is_damaged && picture.bitmap.is_opaque());
}

#[test]
fn a_region_decodes_and_counts_only_the_tiles_that_it_meets() {
    let mut items = grid();
    items[1] = cut_short();
    let photo = open(&NewHeif::of(items).bytes());
    let request = Request { region: Some(Rect { x: 32, y: 0, width: 40, height: 32 }), ..Request::default() };
    let progress = Progress::default();
    assert!(!decode(&photo, &photo.frames[0], &request, &progress).unwrap().is_damaged);
    assert_eq!([progress.done.load(Relaxed), progress.total.load(Relaxed)], [2, 2]);
}

#[test]
fn a_cancelled_decode_stops() {
    let photo = open(&NewHeif::of(grid()).bytes());
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(decode(&photo, &photo.frames[0], &Request::default(), &progress), Err(Fault::Cancelled)));
}

#[test]
fn a_bitstream_far_larger_than_its_item_is_refused() {
    let item = Pcm { side: 16_000, ..Pcm::default() }.item(|_, _| [0; 3]);
    assert_eq!(failure(vec![item]), "the HEVC picture is far larger than the file says");
}

#[test]
fn a_bitstream_smaller_than_its_item_is_refused() {
    let coded = Pcm::default();
    let item = coded.item_of(&coded.data(|_, _| [0; 3]), [SIDE + 1, SIDE]);
    assert_eq!(failure(vec![item]), "the picture is smaller than the file says");
}

#[test]
fn a_huge_item_is_refused_before_it_is_decoded() {
    assert!(failure(vec![Pcm::default().item_of(&[0; 8], [60_000, 60_000])]).ends_with("pixels in one piece"));
}

#[test]
fn a_small_picture_of_huge_parts_is_refused() {
    let items = vec![NewItem::grid(4, &[2; 16], [64, 64]), Pcm::default().item_of(&[0; 8], [8000, 8000])];
    assert!(failure(items).ends_with("parts are far larger than itself"));
}

#[test]
fn tiles_that_do_not_cover_their_grid_are_refused() {
    let items = vec![NewItem::grid(1, &[2], [64, 64]), Pcm::default().item(|_, _| [0; 3])];
    assert_eq!(failure(items), "the picture's tiles do not cover it");
}

#[test]
fn a_garbled_header_costs_at_most_its_own_tile() {
    let coded = Pcm::default();
    let data = coded.data(|x, y| [x, y, 0]);
    check_property(64, (21..coded.config().len(), 1..=255_u8), |(at, flipped)| {
        let mut config = coded.config();
        config[at] ^= flipped;
        let garbled = NewItem::picture(b"hvc1", &data, [SIDE, SIDE]).with(b"hvcC", &config);
        let items = vec![NewItem::grid(2, &[2, 3], [64, 32]), garbled, coded.item(|_, _| [235, 128, 128])];
        match decoded(items, &Request::default()) {
            Ok(picture) => assert_eq!(picture.bitmap.pixels[63], [255; 4]),
            Err(fault) => assert!(matches!(fault, Fault::Unsupported(_)), "{fault}"),
        }
    });
}
