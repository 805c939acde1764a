//! Grids, overlays, crops, turns, regions and shrinking.

use crate::decode::heif::tests::colours::{GBR, stating};
use crate::decode::heif::tests::pcm::{Pcm, SIDE};
use crate::decode::heif::tests::{assert_near, decoded};
use crate::decode::{Bitmap, Rect, Request};
use crate::format::Turn;
use crate::format::heif::fixtures::NewItem;
use crate::testing::fixtures::{assert_alike, scene};

/// What three tiles by two hold. The grid of them is smaller.
fn whole() -> Bitmap {
    scene(3 * SIDE, 2 * SIDE, 70)
}

const GRID: Rect = Rect { x: 0, y: 0, width: 90, height: 60 };

fn tile(index: u32) -> NewItem {
    let whole = whole();
    let item = Pcm::default().item(|x, y| {
        let at = (index / 3 * SIDE + y) * whole.width + index % 3 * SIDE + x;
        let [red, green, blue, _] = whole.pixels[at as usize].map(u32::from);
        [green, blue, red]
    });
    stating(item, GBR).hidden()
}

/// The grid comes first, and its tiles are numbered from `first_tile`.
fn grid_from(first_tile: u16) -> Vec<NewItem> {
    let ids: Vec<u16> = (first_tile..first_tile + 6).collect();
    let mut items = vec![NewItem::grid(3, &ids, [GRID.width, GRID.height])];
    items.extend((0..6).map(tile));
    items
}

pub(super) fn grid() -> Vec<NewItem> {
    grid_from(2)
}

fn overlay(fill: [u16; 4], size: [u16; 2], corners: &[[i16; 2]], layers: &[u16]) -> NewItem {
    let mut words = [&[0], &fill[..], &size].concat();
    words.extend(corners.as_flattened().iter().map(|&offset| offset as u16));
    let body: Vec<u8> = words.into_iter().flat_map(u16::to_be_bytes).collect();
    NewItem::picture(b"iovl", &body, size.map(u32::from)).refers(b"dimg", layers)
}

fn bitmap(items: Vec<NewItem>, request: Request) -> Bitmap {
    let picture = decoded(items, &request).unwrap();
    assert!(!picture.is_damaged);
    picture.bitmap
}

#[test]
fn tiles_are_joined_and_their_overhang_is_cut_off() {
    assert_eq!(bitmap(grid(), Request::default()), whole().cropped(GRID));
}

#[test]
fn a_region_across_seams_is_that_part_of_the_whole() {
    let region = Rect { x: 31, y: 17, width: 35, height: 20 };
    assert_eq!(bitmap(grid(), Request { region: Some(region), ..Request::default() }), whole().cropped(region));
}

#[test]
fn a_region_of_halved_chroma_is_that_part_of_the_whole() {
    let item = Pcm { chroma_format: 1, ..Pcm::default() }.item(|x, y| [100, 90 + x * y % 70, 90 + 2 * x]);
    let region = Rect { x: 5, y: 7, width: 12, height: 9 };
    let part = bitmap(vec![item.clone()], Request { region: Some(region), ..Request::default() });
    assert_eq!(part, bitmap(vec![item], Request::default()).cropped(region));
}

#[test]
fn shrinking_leaves_no_seams() {
    // Cells of five pixels lie across the seams.
    let small = bitmap(grid(), Request { max_side: Some(18), ..Request::default() });
    let whole = whole();
    for (at, &pixel) in (0..).zip(&small.pixels) {
        let [red, green, blue, _] = whole.pixels[((at / 18 * 5 + 2) * whole.width + at % 18 * 5 + 2) as usize];
        assert_near(pixel, [red, green, blue], 2);
        assert_eq!(pixel[3], 255);
    }
}

#[test]
fn a_region_of_a_cropped_and_turned_part_is_found_for_every_turn() {
    let crop = Rect { x: 25, y: 10, width: 50, height: 30 };
    let aperture = [50, 1, 30, 1, 5, 1, -5, 1].map(i32::to_be_bytes);
    for quarters in 0..4 {
        for is_mirrored in [false, true] {
            let mut turn = Turn::anticlockwise(quarters);
            let mut items = grid_from(3);
            items[0] = items[0].clone().with(b"clap", aperture.as_flattened()).with(b"irot", &[quarters]);
            if is_mirrored {
                turn = turn.then(Turn::LEFT_FOR_RIGHT);
                items[0] = items[0].clone().with(b"imir", &[1]);
            }
            // Below an identity, the turn is the decoder's work and not the frame's.
            items.insert(0, NewItem::picture(b"iden", &[], turn.sides([50, 30])).refers(b"dimg", &[2]));

            let region = Rect { x: 3, y: 6, width: 22, height: 19 };
            let wanted = whole().cropped(crop).turned(turn.code()).cropped(region);
            assert_eq!(bitmap(items, Request { region: Some(region), ..Request::default() }), wanted);
        }
    }
}

#[test]
fn the_conformance_window_is_honoured() {
    let coded = Pcm { chroma_format: 1, margin: 2, ..Pcm::default() };
    let item = stating(coded.item_of(&coded.data(|x, y| [x + 10 * (y % 8), 0, 0]), [28, 28]), GBR);
    assert_eq!(bitmap(vec![item], Request::default()).pixels[0], [0, 44, 0, 255]);
}

#[test]
fn layers_lie_over_the_fill_and_may_overhang() {
    let items = vec![overlay([0xFFFF, 0, 0, 0xFFFF], [40, 40], &[[-4, -2], [20, 20]], &[2, 3]), tile(0), tile(1)];
    let drawn = bitmap(items, Request::default());
    let square = |x, y| Rect { x, y, width: 18, height: 18 };
    assert_alike(&drawn.cropped(square(0, 0)), &whole().cropped(square(4, 2)), 0.0);
    assert_alike(&drawn.cropped(square(20, 20)), &whole().cropped(square(SIDE, 0)), 0.0);
    assert_eq!(drawn.pixels[39], [255, 0, 0, 255]);
}

#[test]
fn a_translucent_layer_is_mixed_with_what_lies_below() {
    let white = stating(Pcm::default().item(|_, _| [255; 3]), GBR);
    let alpha = Pcm::default().item(|_, _| [51; 3]).alpha_of(2);
    let items = vec![overlay([0xFFFF, 0, 0, 0xFFFF], [8, 8], &[[0, 0]], &[2]), white, alpha];
    assert_eq!(bitmap(items, Request::default()).pixels[0], [255, 51, 51, 255]);
}
