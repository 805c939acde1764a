//! Single XMP properties and IIM datasets, through a whole plan.

use crate::edit::plan::tests::{plan, refusal, tag};
use crate::edit::{Destination, Edit, FrameEdit, Plan};
use crate::testing::fixtures::{contains, edited, iim, jpeg_with, open, photoshop_segment, plain_jpeg, shown};

fn removal(group: &str, tag: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::RemoveTag { group: group.into(), tag: tag.into() })
}

fn licensor(number: usize) -> String {
    format!("plus:Licensor[{number}]/plus:LicensorName")
}

fn with_two_licensors() -> Vec<u8> {
    edited(&plain_jpeg(), &[tag("XMP", &licensor(1), "First"), tag("XMP", &licensor(2), "Second")])
}

fn with_datasets(datasets: &[(u8, u8, &[u8])]) -> Vec<u8> {
    jpeg_with(&[photoshop_segment(&[(0x0404, &iim(datasets))])])
}

#[test]
fn items_keep_their_numbers_until_all_members_are_edited() {
    let file = edited(&with_two_licensors(), &[removal("XMP", &licensor(1)), tag("XMP", &licensor(2), "Last")]);
    assert_eq!(shown(&file, &licensor(1)), ["Last"]);
    assert!(shown(&file, &licensor(2)).is_empty());
}

#[test]
fn new_items_may_come_in_any_order() {
    let file = edited(&plain_jpeg(), &[tag("XMP", &licensor(2), "Second"), tag("XMP", &licensor(1), "First")]);
    assert_eq!(shown(&file, &licensor(2)), ["Second"]);
}

#[test]
fn a_gap_in_a_list_is_refused() {
    assert!(refusal(&with_two_licensors(), tag("XMP", &licensor(4), "Far")).contains("plus:Licensor[3]"));
}

#[test]
fn the_value_that_a_property_has_is_no_change() {
    assert!(plan(&with_two_licensors(), &[tag("XMP", &licensor(1), "First")]).changes.is_empty());
}

#[test]
fn a_choice_is_stored_as_its_address() {
    let file = edited(&plain_jpeg(), &[tag("XMP", "plus:ModelReleaseStatus", "unlimited")]);
    assert!(contains(&file, "http://ns.useplus.org/ldf/vocab/MR-UMR"));
}

#[test]
fn a_value_outside_the_standard_gets_a_notice() {
    let notices = plan(&plain_jpeg(), &[tag("XMP", "Iptc4xmpExt:MaxAvailWidth", "wide")]).notices;
    assert!(notices.concat().contains("a whole number"));
}

#[test]
fn an_item_of_a_field_keeps_its_other_copies_in_step() {
    let file = edited(&with_datasets(&[]), &[tag("XMP", "dc:subject", "boat; sea")]);
    let file = edited(&file, &[tag("IPTC", "Keywords", "boat; sea"), tag("XMP", "dc:subject[2]", "lake")]);
    assert!(!contains(&file, "sea"));
}

#[test]
fn a_sidecar_starts_from_the_files_own_structure() {
    let mut photo = open(&with_two_licensors());
    photo.path = "photo.jpg".into();
    let plan = Plan::to(Destination::Sidecar, &photo, &[tag("XMP", &licensor(2), "Last")]).unwrap();
    let sidecar = plan.sidecar.unwrap();
    assert!(contains(sidecar.bytes().unwrap(), "First") && contains(sidecar.bytes().unwrap(), "Last"));
}

#[test]
fn a_repeatable_dataset_takes_a_list() {
    let file = edited(&with_datasets(&[(2, 118, b"Old")]), &[tag("IPTC", "Contact", "Desk; Night desk")]);
    assert_eq!(shown(&file, "Contact"), ["Desk", "Night desk"]);
}

#[test]
fn a_numeric_dataset_is_stored_as_a_number() {
    let file = edited(&with_datasets(&[(2, 118, b"Old")]), &[tag("IPTC", "FileFormat", "11")]);
    assert!(contains(&file, [0x1C, 1, 20, 0, 2, 0, 11]));
}

#[test]
fn an_unknown_dataset_is_removed_by_its_number() {
    let file = edited(&with_datasets(&[(2, 118, b"Desk"), (2, 221, b"private")]), &[removal("IPTC", "2:221")]);
    assert!(!contains(&file, "private"));
}
