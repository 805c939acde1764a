//! The editor and the checker agree.

use crate::archive::check::{check, edits};
use crate::container::{ByteOrder, Role, Value, id};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::metadata::Field;
use crate::tags::{Access, Space, iim};
use crate::testing::fixtures::*;
use proptest::prelude::*;
use proptest::sample::select;

fn set_tag(group: &str, tag: &str, text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::SetTag { group: group.into(), tag: tag.into(), text: text.into() })
}

fn remove_tag(group: &str, tag: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::RemoveTag { group: group.into(), tag: tag.into() })
}

fn warnings(file: &[u8], edit: FrameEdit) -> String {
    let photo = open(file);
    edits::breaches(&photo, &Plan::new(&photo, &[edit]).unwrap()).join("\n")
}

fn errors(file: &[u8]) -> usize {
    check(&open(file), None).errors()
}

/// Its Exif block is Cutline's own, with the mandatory tags.
fn exif_file() -> Vec<u8> {
    edited(&plain_jpeg(), &[set(Field::Taken, "2020-01-02 03:04:05")])
}

#[test]
fn an_edit_that_breaks_a_standard_names_the_clause() {
    let cases = [
        (burst(1), set(Field::Orientation, "2"), "TIFF/EP, 5.2.12"),
        (burst(1), set_tag("IFD0", "TimeZoneOffset", "13"), "TIFF/EP, 5.2.48"),
        (burst(1), set_tag("IFD0", "ExposureTime", "1/30 1/60"), "TIFF/EP, 5.2.49"),
        (burst(1), set_tag("IFD0", "WhitePoint", "1/3 1/3"), "TIFF/EP, 4.5"),
        (burst(1), remove_tag("IFD0", "XResolution"), "TIFF/EP, 5.2.6"),
        (exif_file(), remove_tag("Exif", "ColorSpace"), "Exif, "),
        (burst(1), set_tag("IFD0", "XResolution", "0"), "TIFF 6.0, 8: XResolution is zero"),
        (burst(1), set_tag("GPS", "GPSLatitude", "45 70 0"), "over 60 minutes"),
        (burst(1), set_tag("GPS", "GPSLatitude", "45 7 0"), "which side"),
        (exif_file(), set_tag("Exif", "FNumber", "0"), "FNumber is zero"),
        (nsk(), remove_tag("IPTC", "1:30"), "NSK TIFF, "),
    ];
    for (file, edit, clause) in cases {
        let said = warnings(&file, edit);
        assert!(said.contains(clause), "{clause}: {said}");
    }
}

#[test]
fn a_caption_in_any_script_gets_no_warning() {
    for file in [burst(2), exif_file(), nsk(), plain_jpeg()] {
        assert_eq!(warnings(&file, set(Field::Caption, "東京")), "");
    }
}

#[test]
fn a_fault_that_the_file_had_is_not_blamed_on_the_edit() {
    let file = tiff(ByteOrder::Big, &[ep_frame(0).with_short(id::ORIENTATION, 2)]);
    assert!(errors(&file) > 0);
    assert_eq!(warnings(&file, set(Field::Caption, "New")), "");
}

#[test]
fn a_forbidden_tag_can_be_removed_though_it_is_locked() {
    let curve = Value::shorts(&Vec::from_iter(0..256));
    let file = tiff(ByteOrder::Big, &[ep_frame(0).with(id::TRANSFER_FUNCTION, curve)]);
    assert!(errors(&file) > 0);
    assert_eq!(errors(&edited(&file, &[remove_tag("IFD0", "TransferFunction")])), 0);
}

#[rustfmt::skip]
const TEXTS: [&str; 24] = [
    "", "0", "1", "2", "7", "13", "40000", "1/60", "1/30 1/60", "3 2 1", "90 0 0", "1 2 3 4", "1 1 1 1 1 1", "-1", "S", "N",
    "unknown", "2001-02-03 24:05:06", "2001-02-03", "12:00:00+09:00", "+13:00", "5500 K", "One\nTwo", "東京",
];

fn tag_names() -> Vec<(&'static str, &'static str)> {
    let groups = [("IFD0", Role::Chain(0)), ("SubIFD", Role::Sub), ("Exif", Role::Exif), ("GPS", Role::Gps)];
    let mut names = Vec::from_iter(iim::DATASETS.iter().map(|def| ("IPTC", def.name)));
    for (group, role) in groups {
        let defs = (0..=u16::MAX).filter_map(|tag| Space::of(role, true).find(tag));
        names.extend(defs.filter(|def| def.access == Access::Free && def.id < 0xC000).map(|def| (group, def.name)));
    }
    names
}

fn any_edit() -> impl Strategy<Value = FrameEdit> {
    let fields = select(Vec::from_iter(Field::all()));
    let of_field = |(field, text): (Field, &str)| {
        Some(FrameEdit::everywhere(Edit::Set { field, values: field.parse(text).ok()? }))
    };
    prop_oneof![
        6 => (select(tag_names()), select(&TEXTS[..])).prop_map(|((group, tag), text)| set_tag(group, tag, text)),
        1 => select(tag_names()).prop_map(|(group, tag)| remove_tag(group, tag)),
        1 => (fields, select(&TEXTS[..])).prop_filter_map("not a value of the field", of_field),
    ]
}

#[test]
fn no_sequence_of_unwarned_edits_makes_a_conforming_file_fail() {
    let dots = Value::rationals(&[(300, 1)]);
    let baseline = tiff(ByteOrder::Little, &[rgb().with(id::X_RESOLUTION, dots.clone()).with(id::Y_RESOLUTION, dots)]);
    let files = vec![burst(2), exif_file(), nsk(), baseline];
    assert!(files.iter().all(|file| errors(file) == 0));

    let saves = std::cell::Cell::new(0);
    check_property(32, (select(files), prop::collection::vec(any_edit(), 24)), |(mut file, edits)| {
        for edit in edits {
            let photo = open(&file);
            let Ok(plan) = Plan::new(&photo, std::slice::from_ref(&edit)) else { continue };
            if !plan.transactions.is_empty() && edits::breaches(&photo, &plan).is_empty() {
                file = bytes(&plan.photo_bytes(&photo));
                saves.set(saves.get() + 1);
                assert_eq!(errors(&file), 0, "{edit:?}");
            }
        }
    });
    assert!(saves.get() > 50, "only {} edits were saved", saves.get());
}
