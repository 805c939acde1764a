//! What a save guarantees holds in every container.

use crate::container::{Source, Splice, id};
use crate::edit::{Consent, Edit, FrameEdit, Plan};
use crate::metadata::Field::{Caption, Gps};
use crate::photo::{Photo, history};
use crate::testing::fixtures::in_each_container;
use crate::testing::fixtures::*;

fn captioned() -> Vec<Vec<u8>> {
    let top = camera().with_text(id::IMAGE_DESCRIPTION, "Old words").with_text(0xFDE8, "vendor words");
    in_each_container(top.with_child(id::GPS_IFD, gps_ifd()), &packet("", &alt("dc:description", "Old words")), 0)
}

#[test]
fn a_caption_replaces_every_copy_and_nothing_else() {
    for file in captioned() {
        let saved = edited(&file, &[set(Caption, "New")]);
        assert_eq!(field(&saved, 0, Caption), "New");
        assert!(!contains(&saved, "Old words") && contains(&saved, "vendor words"));
        assert_eq!(picture(&saved, 0), picture(&file, 0));
    }
}

#[test]
fn a_save_is_added_to_the_history() {
    for file in captioned() {
        let saved = open(&edited(&file, &[set(Caption, "New")]));
        assert!(history::text(&saved, &saved.frames[0]).contains("set caption"));
    }
}

#[test]
fn a_save_that_changes_nothing_writes_nothing() {
    for file in captioned() {
        assert!(Plan::new(&open(&file), &[set(Caption, "Old words")]).unwrap().transactions.is_empty());
    }
}

#[test]
fn a_removal_of_the_location_can_be_undone_byte_for_byte() {
    for file in captioned() {
        let plan = Plan::new(&open(&file), &[FrameEdit::everywhere(Edit::RemoveLocation)]).unwrap();
        let splices = &plan.transactions[0].splices;
        let saved = Source::from(file.clone()).spliced(splices);
        assert_eq!(field(&bytes(&saved), 0, Gps), "");
        assert_eq!(bytes(&saved.spliced(&Splice::invert(splices))), file);
    }
}

#[test]
fn a_newer_exif_version_is_asked_about() {
    let top = camera().with_child(id::EXIF_IFD, exif_ifd().with(id::EXIF_VERSION, opaque(b"0900")));
    for file in in_each_container(top, &packet("", ""), 0) {
        let plan = Plan::new(&open(&file), &[set(Caption, "New")]).unwrap();
        assert!(matches!(plan.consents[..], [Consent::Newer { .. }]));
    }
}

#[test]
fn a_file_that_lacks_its_last_bytes_is_not_saved() {
    for file in captioned() {
        let cut = Photo::from_source(file[..file.len() - 3].to_vec().into());
        assert!(cut.and_then(|photo| Plan::new(&photo, &[set(Caption, "New")])).is_err());
    }
}
