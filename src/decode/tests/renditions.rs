//! Which picture is shown, and what is said when it is damaged, unsupported or no longer wanted.

use crate::container::{ByteOrder, Value, id};
use crate::decode::tests::{reds, run};
use crate::decode::{Progress, Rect, Request, decode};
use crate::error::Fault;
use crate::testing::fixtures::{
    assert_alike, burst, camera, exif_segment, jpeg_with, open, plain_jpeg, raster, rgb, scene, thumbnail_ifd, tiff,
};

#[test]
fn exif_thumbnails_open_in_each_form() {
    let ycbcr = raster((2, 1), 6, &[8; 3], &[&[90, 90, 128, 128]]).with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 1]));
    for (thumbnail, width) in [(thumbnail_ifd(plain_jpeg()), 32), (rgb(), 8), (ycbcr, 2)] {
        let file = jpeg_with(&[exif_segment(&[camera(), thumbnail])]);
        let request = Request { rendition: open(&file).frames[0].thumbnail(), ..Request::default() };
        assert_eq!(run(&file, request).unwrap().bitmap.width, width);
    }
}

#[test]
fn a_truncated_strip_shows_what_there_is() {
    let file = tiff(ByteOrder::Big, &[raster((2, 3), 1, &[8], &[&[1, 2, 3, 4, 5, 6]])]);
    let cut = run(&file[..file.len() - 2], Request::default()).unwrap();
    assert_eq!(reds(&cut.bitmap), [1, 2, 3, 4, 128, 128]);
    assert!(cut.notices[0].contains("missing"));
}

#[test]
fn a_truncated_jpeg_shows_what_there_is() {
    let file = scene(64, 64, 9).to_jpeg(90).unwrap();
    let cut = run(&file[..file.len() - 60], Request::default()).unwrap();
    let top = Rect::whole(64, 16);
    assert_alike(&cut.bitmap.cropped(top), &scene(64, 64, 9).cropped(top), 3.0);
    assert!(cut.notices[0].contains("missing"));
}

#[test]
fn an_unsupported_picture_names_the_feature_and_falls_back() {
    let main = rgb().with_short(id::COMPRESSION, 34712);
    let file = tiff(ByteOrder::Big, &[rgb().with(id::NEW_SUBFILE_TYPE, Value::long(1)).with_child(id::SUB_IFDS, main)]);

    let shown = run(&file, Request::default()).unwrap();
    assert_eq!(shown.rendition, 1);
    assert_eq!(shown.notices[0], "Showing the thumbnail, not the main image: JPEG 2000 compression is not supported");
}

#[test]
fn a_decode_can_be_left() {
    let photo = open(&burst(1));
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(decode(&photo, &photo.frames[0], &Request::default(), &progress), Err(Fault::Cancelled)));
}

#[test]
fn a_small_file_cannot_claim_a_huge_picture() {
    for (side, codec) in [(1 << 31, 1), (30_000, 1), (30_000, 5), (100_000, 4)] {
        let file =
            tiff(ByteOrder::Big, &[raster((side, side), 2, &[8; 3], &[&[0; 500]]).with_short(id::COMPRESSION, codec)]);
        assert!(matches!(run(&file, Request::default()), Err(Fault::OverLimit(_) | Fault::Malformed(_))));
    }
}
