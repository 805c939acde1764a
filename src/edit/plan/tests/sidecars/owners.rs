//! Whose a sidecar is.

use crate::edit::plan::Destination;
use crate::edit::plan::tests::sidecars::{Folder, foreign_sidecar, raw};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::metadata::Field::{Caption, Taken};
use crate::testing::fixtures::{burst, contains, plain_jpeg, set};
use std::fs;

#[test]
fn a_lone_raw_file_gets_a_sidecar_by_its_stem() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.jpg", plain_jpeg())]);
    folder.caption("a.nef", "Raw");
    assert_eq!(folder.names(), ["a.jpg", "a.nef", "a.xmp"]);
    assert_eq!(folder.field("a.jpg", Caption), "");
}

#[test]
fn two_raw_files_of_one_stem_are_each_shifted_once() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.PEF", raw())]);
    for name in ["a.nef", "a.PEF"] {
        folder.save(Destination::Photo, name, FrameEdit::everywhere(Edit::ShiftTaken { seconds: 3600 }));
    }
    assert_eq!(["a.nef", "a.PEF"].map(|name| folder.field(name, Taken)), ["2000-03-12 16:01:05"; 2]);
}

#[test]
fn a_raw_file_that_arrives_later_does_not_take_over_a_sidecar() {
    let folder = Folder::with(&[("a.nef", raw())]);
    folder.caption("a.nef", "First camera");
    fs::write(folder.path("a.pef"), raw()).unwrap();
    assert_eq!(folder.field("a.pef", Caption), "");

    folder.caption("a.pef", "Second camera");
    assert_eq!(["a.nef", "a.pef"].map(|name| folder.field(name, Caption)), ["First camera", "Second camera"]);
}

#[test]
fn a_sidecar_that_two_raw_files_share_is_left_to_the_other() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.pef", raw()), ("a.xmp", foreign_sidecar("Shared"))]);
    folder.caption("a.nef", "Mine");

    assert_eq!(["a.nef", "a.pef"].map(|name| folder.field(name, Caption)), ["Mine", "Shared"]);
    assert_eq!(folder.read("a.xmp"), foreign_sidecar("Shared"));
    assert!(contains(&folder.read("a.nef.xmp"), "own:Exposure"));
}

#[test]
fn a_sidecar_describes_the_first_frame_only() {
    let folder = Folder::with(&[("a.tif", burst(2))]);
    let plan = folder.save(Destination::Sidecar, "a.tif", set(Caption, "New"));
    assert!(plan.notices[0].contains("first frame"));

    let photo = folder.open("a.tif");
    assert_eq!(photo.frames[1].fields.get(Caption), ["Original caption 2"]);
    assert!(Plan::to(Destination::Sidecar, &photo, &[FrameEdit { frame: Some(1), ..set(Caption, "Other") }]).is_err());
}
