//! A save reads back and leaves all else in place, or is refused.

use crate::container::boxes::{Run, framed};
use crate::container::{ByteOrder, Source, Splice};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::error::Fault;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::format::heif::tests::{captioned_exif, jpeg_item, layouts, parsed, phone_with, sequence};
use crate::metadata::Field::{Caption, Gps, Orientation};
use crate::testing::fixtures::{bytes, contains, edited, field, iim, open, plain_jpeg, set, shown};

fn item_data(file: &[u8], item: u32) -> Vec<u8> {
    bytes(&parsed(file).meta().data(item))
}

#[test]
fn a_caption_is_saved_in_every_layout_and_other_items_stay() {
    for file in layouts() {
        let saved = edited(&file, &[set(Caption, &"New words. ".repeat(500))]);
        assert!(field(&saved, 0, Caption).starts_with("New words") && !contains(&saved, "Old words"));
        assert!(shown(&saved, "dc:description").concat().starts_with("New words"));
        for item in 1..=6 {
            assert_eq!(item_data(&saved, item), item_data(&file, item));
        }
    }
}

#[test]
fn a_save_can_be_undone_byte_for_byte() {
    for file in layouts() {
        let plan = Plan::new(&open(&file), &[set(Caption, "New"), set(Orientation, "7")]).unwrap();
        let splices = &plan.transactions[0].splices;
        assert_eq!(bytes(&Source::from(file.clone()).spliced(splices).spliced(&Splice::invert(splices))), file);
    }
}

#[test]
fn a_tracks_chunks_are_found_after_a_save() {
    let saved = edited(&sequence(b"hvc1"), &[set(Caption, "New")]);
    let table = parsed(&saved).tracks[0].table.find(b"stco").unwrap();
    let offset = ByteOrder::Big.uint_at(&saved, table.end() as usize - 4, 4).unwrap() as usize;
    assert_eq!(&saved[offset..], b"first sample");
}

#[test]
fn a_motion_photos_video_is_found_after_a_save() {
    let still = NewHeif { has_data_first: true, ..phone_with(&[captioned_exif()]) }.bytes();
    let pointer = [&b"MotionPhoto_Datampv2"[..], &(still.len() as u32 + 8).to_be_bytes(), b"SEFT"].concat();
    let file = [still, framed(b"mpvd", &[&b"the video"[..], &pointer].concat())].concat();

    let saved = edited(&file, &[set(Caption, "New")]);
    let offset = ByteOrder::Big.uint_at(&saved, saved.len() - 8, 4).unwrap() as usize;
    assert!(saved[offset..].starts_with(b"the video") && saved.ends_with(b"SEFT"));
}

#[test]
fn bytes_behind_the_last_box_are_carried_over() {
    let file = [phone_with(&[]).bytes(), vec![0xFF; 40]].concat();
    assert!(edited(&file, &[set(Caption, "New")]).ends_with(&[0xFF; 40]));
}

#[test]
fn a_file_that_is_cut_short_is_not_saved() {
    let file = phone_with(&[]).bytes();
    assert!(matches!(Plan::new(&open(&file[..file.len() - 5]), &[set(Caption, "New")]), Err(Fault::Incomplete)));
}

#[test]
fn exif_that_cannot_be_read_is_never_replaced() {
    let file = phone_with(&[NewItem::exif(b"no stream at all", 1)]).bytes();
    assert!(matches!(Plan::new(&open(&file), &[set(Caption, "New")]), Err(Fault::NeedsSidecar(_))));
}

#[test]
fn metadata_that_shares_bytes_with_a_picture_is_not_rewritten() {
    let mut file = NewHeif::of(vec![jpeg_item(), captioned_exif()]).bytes();
    let meta = Run::of_file(&file.clone().into()).unwrap().find(b"meta").unwrap();
    let iloc = meta.children(&file.clone().into(), 4).unwrap().find(b"iloc").unwrap();
    let first_length_at = iloc.body_at() as usize + 20;
    file[first_length_at..][..4].copy_from_slice(&(plain_jpeg().len() as u32 + 40).to_be_bytes());
    assert!(matches!(Plan::new(&open(&file), &[set(Caption, "New")]), Err(Fault::NeedsSidecar(_))));
}

#[test]
fn an_iptc_item_is_filled_though_there_is_no_place_for_its_digest() {
    let datasets = NewItem::new(b"iptc", &iim(&[(2, 0, &[0, 4]), (2, 5, b"Title")])).refers(b"cdsc", &[1]);
    let saved = edited(&phone_with(&[captioned_exif(), datasets]).bytes(), &[FrameEdit::everywhere(Edit::AddIptc)]);
    assert_eq!(shown(&saved, "Caption-Abstract"), ["Old words"]);
}

#[test]
fn an_edit_of_a_second_picture_says_that_it_is_for_all() {
    let edit = FrameEdit { frame: Some(1), ..set(Caption, "New") };
    let plan = Plan::new(&open(&phone_with(&[jpeg_item()]).bytes()), &[edit]).unwrap();
    assert!(plan.notices.concat().contains("for all of them"));
}

#[test]
fn clearing_a_position_says_that_exif_cannot_be_read() {
    let file = phone_with(&[NewItem::exif(b"no stream at all", 1)]).bytes();
    assert!(Plan::new(&open(&file), &[set(Gps, "")]).unwrap().notices.concat().contains("may still hold"));
}
