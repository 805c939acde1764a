//! Saves of streams in which two pointers lead to one IFD.

use crate::container::build::{Item, NewIfd};
use crate::container::{ByteOrder, Phase, Role, Source, Tiff, Value, id, jpeg};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::metadata::Field;
use crate::testing::fixtures::*;

const EXIF_START: usize = 12;

fn parse(stream: &[u8]) -> Tiff {
    Tiff::parse(stream.to_vec().into()).unwrap()
}

fn first_of(tiff: &Tiff, role: Role) -> usize {
    tiff.ifds.iter().position(|ifd| ifd.role == role).unwrap()
}

/// The stream of `chain`, with pointer `tag` of the first IFD in role `owner` led to the first in role `target`.
fn with_pointer(chain: &[NewIfd], owner: Role, tag: u16, target: Role) -> Vec<u8> {
    let mut stream = tiff(ByteOrder::Big, chain);
    let parsed = parse(&stream);
    let owner = first_of(&parsed, owner);
    let index = parsed.ifds[owner].entries.iter().position(|entry| entry.tag == tag).unwrap();
    let at = parsed.value_at(owner, index) as usize;
    let offset = parsed.ifds[first_of(&parsed, target)].table.start as u32;
    stream[at..at + 4].copy_from_slice(&offset.to_be_bytes());
    stream
}

fn in_jpeg(stream: &[u8]) -> Vec<u8> {
    jpeg_with(&[jpeg::segment(jpeg::APP1, &[b"Exif\0\0", stream])])
}

fn pointing_back_to_ifd0() -> Vec<u8> {
    let exif = exif_ifd().with(id::INTEROP_IFD, Value::long(0));
    let top = rgb().with_text(id::IMAGE_DESCRIPTION, "Old words").with_child(id::EXIF_IFD, exif);
    with_pointer(&[top], Role::Exif, id::INTEROP_IFD, Role::Chain(0))
}

/// IFD0 has `child` behind `tag`, and the thumbnail's IFD points to it too.
fn shared_with_thumbnail(tag: u16, child: NewIfd) -> Vec<u8> {
    let chain = [camera().with_child(tag, child), thumbnail_ifd(plain_jpeg()).with(tag, Value::long(0))];
    in_jpeg(&with_pointer(&chain, Role::Chain(1), tag, Role::behind(tag).unwrap()))
}

#[test]
fn a_second_pointer_follows_its_ifd_and_the_old_text_goes() {
    let stream = pointing_back_to_ifd0();
    for (file, start) in [(in_jpeg(&stream), EXIF_START), (stream, 0)] {
        let saved = edited(&file, &[set(Field::Caption, "Newer and longer words")]);
        let tiff = parse(&saved[start..]);
        assert_eq!(tiff.uint(first_of(&tiff, Role::Exif), id::INTEROP_IFD), Some(tiff.ifds[0].table.start));
        assert!(!contains(&saved, "Old words"));
    }
}

#[test]
fn both_pointers_change_with_the_one_switch() {
    let file = pointing_back_to_ifd0();
    let mut splices = Plan::new(&open(&file), &[set(Field::Caption, "New")]).unwrap().transactions.remove(0).splices;
    splices.retain(|splice| splice.phase == Phase::Prepare);
    assert!(bytes(&Source::from(file.clone()).spliced(&splices)).starts_with(&file));
}

#[test]
fn the_chain_follows_a_page_that_is_also_a_sub_ifd() {
    let mut top = rgb();
    top.0.insert(id::SUB_IFDS, Item::Children(vec![rgb().with_child(id::GPS_IFD, gps_ifd())]));
    let mut file = tiff(ByteOrder::Big, &[top]);
    let before = parse(&file);
    let next_at = before.ifds[0].table.end as usize - 4;
    file[next_at..next_at + 4].copy_from_slice(&(before.ifds[1].table.start as u32).to_be_bytes());

    let after = parse(&edited(&file, &[FrameEdit::everywhere(Edit::RemoveLocation)]));
    assert_ne!(after.ifds[1].table.start, before.ifds[1].table.start);
    assert_eq!(after.ifds[0].next, after.ifds[1].table.start);
}

#[test]
fn an_exif_ifd_that_the_thumbnail_shares_keeps_no_old_value() {
    let file = shared_with_thumbnail(id::EXIF_IFD, exif_ifd());
    let saved = edited(&file, &[set(Field::Taken, "2011-12-13 14:15:16")]);
    let tiff = parse(&saved[EXIF_START..]);
    for owner in &tiff.chain {
        let exif = tiff.child(*owner, Role::Exif).unwrap();
        assert_eq!(tiff.get(exif, id::DATE_TIME_ORIGINAL), Some(Value::ascii("2011:12:13 14:15:16")));
    }
    assert!(!contains(&saved, TAKEN));
}

#[test]
fn a_gps_ifd_that_the_thumbnail_shares_is_removed_from_both() {
    let file = shared_with_thumbnail(id::GPS_IFD, gps_ifd());
    let saved = edited(&file, &[set(Field::Gps, "")]);
    assert!(!contains(&saved, 403_917_u32.to_be_bytes()));
}

#[test]
fn frames_that_share_an_exif_ifd_are_edited_apart() {
    let chain = [rgb().with_child(id::EXIF_IFD, exif_ifd()), rgb().with(id::EXIF_IFD, Value::long(0))];
    let file = with_pointer(&chain, Role::Chain(1), id::EXIF_IFD, Role::Exif);
    let saved = edited(&file, &[FrameEdit { frame: Some(0), ..set(Field::Taken, "2011-12-13 14:15:16") }]);
    assert_eq!(field(&saved, 1, Field::Taken), field(&file, 1, Field::Taken));
}
