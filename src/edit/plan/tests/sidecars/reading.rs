//! Sidecars that are odd, damaged or two to a photo.

use crate::container::failing_reads::with_failing_read;
use crate::edit::plan::Destination;
use crate::edit::plan::tests::sidecars::{Folder, foreign_sidecar, raw};
use crate::edit::{Plan, sheet};
use crate::metadata::Field::{Caption, Taken, Title};
use crate::testing::fixtures::{alt, packet, plain_jpeg, set};

#[test]
fn an_empty_date_in_another_programs_sidecar_is_no_date() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.nef.xmp", packet("exif:DateTimeOriginal=''", "").into_bytes())]);
    assert_eq!(folder.field("a.nef", Taken), "2000-03-12 15:01:05");
}

#[test]
fn a_field_that_only_the_second_sidecar_holds_is_read() {
    let rated = packet("", &alt("dc:title", "Dawn")).into_bytes();
    let folder = Folder::with(&[("a.nef", raw()), ("a.xmp", foreign_sidecar("Old")), ("a.nef.xmp", rated)]);
    assert_eq!(folder.field("a.nef", Title), "Dawn");
}

#[test]
fn a_sidecar_that_fails_to_read_fails_the_plan() {
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("a.jpg.xmp", foreign_sidecar("Old"))]);
    let photo = with_failing_read(1, || folder.open("a.jpg")).outcome;
    assert!(Plan::new(&photo, &[set(Caption, "New")]).unwrap_err().to_string().contains("a.jpg.xmp cannot be read"));
}

#[test]
fn a_sheet_leaves_out_a_photo_whose_sidecar_is_damaged() {
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("a.jpg.xmp", b"<x:xmpmeta><rdf".to_vec())]);
    assert!(sheet::rows(&folder.open("a.jpg")).unwrap_err().to_string().contains("a.jpg.xmp is damaged"));
}

#[test]
fn a_damaged_second_sidecar_is_named_and_left() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.xmp", foreign_sidecar("Old")), ("a.nef.xmp", b"<x".to_vec())]);
    let plan = folder.save(Destination::Photo, "a.nef", set(Caption, "New"));
    assert!(plan.notices.concat().contains("a.nef.xmp"));
    assert_eq!(folder.read("a.nef.xmp"), b"<x");
}
