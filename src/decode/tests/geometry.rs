//! Tiles, regions, shrinking, turning and interlace.

use crate::container::{ByteOrder, Source, Value, id};
use crate::decode::tests::{reds, run};
use crate::decode::{Bitmap, Rect, Request, pixel_aspect};
use crate::testing::fixtures::{assert_alike, open, picture, raster, rgb, scene, tiff};

fn tiled_scene() -> Bitmap {
    scene(40, 24, 70)
}

/// One channel of the 16 by 16 pixels from a corner.
fn tile(whole: &Bitmap, channel: usize, left: usize, top: usize) -> Source {
    let mut levels = Vec::new();
    for y in top..top + 16 {
        for x in left..left + 16 {
            levels.push(whole.pixels.get(y * whole.width as usize + x).map_or(0, |pixel| pixel[channel]));
        }
    }
    levels.into()
}

fn in_planar_tiles(whole: &Bitmap) -> Vec<u8> {
    let mut tiles = Vec::new();
    for channel in 0..3 {
        for top in (0..whole.height as usize).step_by(16) {
            for left in (0..whole.width as usize).step_by(16) {
                tiles.push(tile(whole, channel, left, top));
            }
        }
    }

    let ifd = raster((whole.width, whole.height), 2, &[8; 3], &[])
        .with_short(id::PLANAR_CONFIGURATION, 2)
        .with_short(id::TILE_WIDTH, 16)
        .with_short(id::TILE_LENGTH, 16)
        .with_data(id::TILE_OFFSETS, id::TILE_BYTE_COUNTS, tiles);
    tiff(ByteOrder::Little, &[ifd])
}

#[test]
fn planar_tiles_join_into_their_picture() {
    assert_eq!(picture(&in_planar_tiles(&tiled_scene()), 0), tiled_scene());
}

#[test]
fn planar_tiles_give_a_region_across_their_seams() {
    let region = Rect { x: 13, y: 7, width: 22, height: 15 };
    let part = run(&in_planar_tiles(&tiled_scene()), Request { region: Some(region), ..Request::default() }).unwrap();
    assert_eq!(part.bitmap, tiled_scene().cropped(region));
}

#[test]
fn planar_tiles_shrink() {
    let small = run(&in_planar_tiles(&tiled_scene()), Request { max_side: Some(10), ..Request::default() }).unwrap();
    assert_alike(&small.bitmap, &tiled_scene().resized(10, 6).unwrap(), 1.5);
}

#[test]
fn rows_shared_between_bands_shrink_to_their_mean() {
    let levels: Vec<u8> = (0..200).flat_map(|row| [row as u8; 5]).collect();
    let file = tiff(ByteOrder::Big, &[raster((5, 200), 1, &[8], &[&levels])]);

    let small = run(&file, Request { max_side: Some(40), ..Request::default() }).unwrap();
    assert_eq!(reds(&small.bitmap), Vec::from_iter((0..40).map(|row| 5 * row + 2)));
}

#[test]
fn every_orientation_turns_picture_and_thumbnail_upright() {
    let upright =
        ["abc def", "cba fed", "fed cba", "def abc", "ad be cf", "da eb fc", "fc eb da", "cf be ad", "abc def"];
    let stored = raster((3, 2), 1, &[8], &[b"abcdef"]);
    for (code, wanted) in (1..).zip(upright) {
        let thumbnail = stored.clone().with(id::NEW_SUBFILE_TYPE, Value::long(1)).with_short(id::ORIENTATION, code);
        let file = tiff(ByteOrder::Little, &[thumbnail.with_child(id::SUB_IFDS, stored.clone())]);

        for rendition in [0, 1] {
            let bitmap = run(&file, Request { rendition: Some(rendition), ..Request::default() }).unwrap().bitmap;
            let levels = reds(&bitmap);
            let rows: Vec<&[u8]> = levels.chunks(bitmap.width as usize).collect();
            assert_eq!(rows.join(&b' '), wanted.as_bytes(), "orientation {code}");
        }
    }
}

#[test]
fn interlace_fields_weave_into_one_frame() {
    let field =
        |number: u16, rows: &[u8]| raster((1, rows.len() as u32), 1, &[8], &[rows]).with_short(id::INTERLACE, number);
    let file = tiff(ByteOrder::Big, &[field(1, &[1, 3, 5]), field(2, &[2, 4]), field(1, &[9]), field(2, &[8])]);

    assert_eq!(open(&file).frames.len(), 2);
    assert_eq!(reds(&picture(&file, 0)), [1, 2, 3, 4, 5]);
    assert_eq!(reds(&picture(&file, 1)), [9, 8]);
}

#[test]
fn four_fields_weave_by_either_numbering() {
    for codes in [[1, 128, 2, 129], [1, 129, 2, 130]] {
        let field = |at: usize| raster((1, 1), 1, &[8], &[&[at as u8]]).with_short(id::INTERLACE, codes[at]);
        let woven = picture(&tiff(ByteOrder::Big, &[0, 2, 1, 3].map(field)), 0);
        assert_eq!(woven.width, 2);
        assert_eq!(reds(&woven), [0, 1, 2, 3]);
    }
}

#[test]
fn resolutions_give_the_pixels_shape() {
    let dots = |count: u32| Value::rationals(&[(count, 1)]);
    let photo =
        open(&tiff(ByteOrder::Big, &[rgb().with(id::X_RESOLUTION, dots(200)).with(id::Y_RESOLUTION, dots(100))]));
    assert_eq!(pixel_aspect(&photo, &photo.frames[0].renditions[0]), 0.5);
}
