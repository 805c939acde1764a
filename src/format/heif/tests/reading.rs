//! What a HEIF file is found to hold, and which are refused.

use crate::container::boxes::framed;
use crate::container::{ByteOrder, id, limits};
use crate::error::Fault;
use crate::format::heif::C2PA_UUID;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::format::heif::tests::{SIZE, captioned_exif, jpeg_item, phone_with};
use crate::metadata::Field::Caption;
use crate::photo::{Photo, Purpose, credentials};
use crate::testing::fixtures::{camera, field, open, tiff};

fn fault(file: Vec<u8>) -> Fault {
    Photo::from_source(file.into()).err().unwrap()
}

#[test]
fn tiles_thumbnails_and_depth_maps_are_no_frames() {
    let photo = open(&phone_with(&[]).bytes());
    let sizes = Vec::from_iter(photo.frames[0].renditions.iter().map(|each| (each.purpose, each.width)));
    assert_eq!((photo.frames.len(), sizes), (1, vec![(Purpose::Main, 60), (Purpose::Thumbnail, 15)]));
}

#[test]
fn a_second_picture_is_a_frame_with_the_firsts_fields() {
    let file = phone_with(&[captioned_exif(), jpeg_item()]).bytes();
    assert_eq!(field(&file, 1, Caption), "Old words");
}

#[test]
fn the_properties_turn_the_picture_whatever_exif_says() {
    let exif = NewItem::exif(&tiff(ByteOrder::Big, &[camera().with_short(id::ORIENTATION, 3)]), 1);
    let photo = open(&NewHeif::of(vec![jpeg_item().with(b"irot", &[1]).with(b"imir", &[0]), exif]).bytes());
    let frame = &photo.frames[0];
    assert_eq!((frame.orientation(), frame.upright_size(), frame.fields.conflicts().count()), (5, (16, 32), 0));
}

#[test]
fn a_clean_aperture_gives_the_size() {
    let aperture = [20, 1, 10, 1, 0, 1, 0, 1].map(u32::to_be_bytes);
    let photo = open(&NewHeif::of(vec![jpeg_item().with(b"clap", aperture.as_flattened())]).bytes());
    assert_eq!(photo.frames[0].upright_size(), (20, 10));
}

#[test]
fn content_credentials_are_seen() {
    let file = [phone_with(&[]).bytes(), framed(b"uuid", &[&C2PA_UUID[..], b"manifest"].concat())].concat();
    assert!(credentials::are_present(&open(&file)));
}

#[test]
fn a_grid_that_holds_itself_is_refused() {
    assert!(fault(NewHeif::of(vec![NewItem::grid(1, &[1], SIZE)]).bytes()).to_string().contains("nested"));
}

#[test]
fn too_many_tiles_are_refused() {
    let grid_of = |item: u16| NewItem::grid(20, &[item; 400], SIZE);
    let file = NewHeif::of(vec![grid_of(2), grid_of(3), jpeg_item()]).bytes();
    assert!(fault(file).to_string().contains(&format!("{} tiles", limits::TILES)));
}

#[test]
fn too_many_items_of_metadata_are_refused_and_not_taken_for_absent() {
    let items = [vec![jpeg_item()], vec![NewItem::xmp("x", 1); 1025]].concat();
    assert!(fault(NewHeif::of(items).bytes()).to_string().contains("1024 items of metadata"));
}
