//! A turn reaches all that is shown with the picture.

use crate::edit::Plan;
use crate::error::Fault;
use crate::format::heif::assemble::turn_of;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::format::heif::tests::{SIZE, captioned_exif, jpeg_item, parsed, phone_with, sequence};
use crate::metadata::Field::Orientation;
use crate::testing::fixtures::{bytes, contains, edited, open, set};

#[test]
fn every_turn_reaches_the_thumbnail_and_the_depth_map_but_no_tile() {
    let mut file = phone_with(&[captioned_exif()]).bytes();
    for code in [6, 2, 3, 4, 5, 7, 8, 1] {
        file = edited(&file, &[set(Orientation, &code.to_string())]);
        let turns = [1, 2, 3, 4, 5].map(|item| turn_of(parsed(&file).meta(), item).code());
        assert_eq!(turns, [code, 1, 1, code, code]);
    }
}

#[test]
fn a_turn_reaches_the_gain_map_and_the_size_of_the_tone_mapped_picture() {
    let tone_mapped = NewItem::picture(b"tmap", b"gains", SIZE).refers(b"dimg", &[1, 2]);
    let saved = edited(&NewHeif::of(vec![jpeg_item(), jpeg_item(), tone_mapped]).bytes(), &[set(Orientation, "6")]);
    let file = parsed(&saved);
    assert_eq!([1, 2, 3].map(|item| turn_of(file.meta(), item).code()), [6, 6, 1]);
    assert_eq!(bytes(file.meta().properties.find(3, b"ispe").unwrap())[4..], [0, 0, 0, 16, 0, 0, 0, 32]);
}

#[test]
fn a_turn_reaches_another_coding_of_the_picture_but_not_its_own_layer() {
    let derived = NewItem::picture(b"iden", b"-", SIZE).refers(b"dimg", &[2]);
    let file = NewHeif { alternatives: vec![1, 2, 3], ..NewHeif::of(vec![derived, jpeg_item(), jpeg_item()]) };
    let saved = parsed(&edited(&file.bytes(), &[set(Orientation, "6")]));
    assert_eq!([1, 2, 3].map(|item| turn_of(saved.meta(), item).code()), [6, 1, 6]);
}

#[test]
fn a_track_turns_with_its_still() {
    let saved = edited(&sequence(b"hvc1"), &[set(Orientation, "6")]);
    let clockwise = [0, 1 << 16, 0, -1 << 16, 0, 0, 16 << 16, 0, 1 << 30].map(i32::to_be_bytes);
    assert!(contains(&saved, clockwise.as_flattened()));
}

#[test]
fn turning_an_animated_avif_needs_a_sidecar() {
    let outcome = Plan::new(&open(&sequence(b"av01")), &[set(Orientation, "6")]);
    assert!(matches!(outcome, Err(Fault::NeedsSidecar(_))));
}
