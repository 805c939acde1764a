//! Saves keep a photo's sidecars true.

use crate::container::id;
use crate::edit::plan::Destination;
use crate::edit::plan::tests::sidecars::{Folder, foreign_sidecar, raw};
use crate::edit::{Edit, FrameEdit};
use crate::metadata::Field::{Caption, City};
use crate::testing::fixtures::{camera, contains, edited, exif_jpeg, field, packet, plain_jpeg, set};

#[test]
fn any_photo_can_keep_its_edits_in_a_sidecar() {
    let original = exif_jpeg(camera().with_text(id::IMAGE_DESCRIPTION, "Old"));
    let folder = Folder::with(&[("a.jpg", original.clone())]);
    folder.save(Destination::Sidecar, "a.jpg", set(Caption, "New"));

    assert_eq!(folder.names(), ["a.jpg", "a.jpg.xmp"]);
    assert_eq!(folder.read("a.jpg"), original);
    assert_eq!(folder.field("a.jpg", Caption), "New");
}

#[test]
fn a_save_keeps_the_photos_sidecar_in_step() {
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("a.jpg.xmp", foreign_sidecar("Old"))]);
    folder.caption("a.jpg", "New");
    assert_eq!(field(&folder.read("a.jpg"), 0, Caption), "New");
    assert!(contains(&folder.read("a.jpg.xmp"), "New") && !contains(&folder.read("a.jpg.xmp"), "Old"));
}

#[test]
fn a_sidecar_without_the_field_is_not_written() {
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("a.jpg.xmp", foreign_sidecar("Old"))]);
    assert_eq!(folder.save(Destination::Photo, "a.jpg", set(City, "Bern")).transactions.len(), 1);
}

#[test]
fn a_removal_reaches_what_a_blank_in_the_sidecar_hides() {
    let folder = Folder::with(&[("a.jpg", edited(&plain_jpeg(), &[set(City, "Greenwich")]))]);
    folder.save(Destination::Sidecar, "a.jpg", set(City, ""));
    folder.save(Destination::Photo, "a.jpg", FrameEdit::everywhere(Edit::RemoveLocation));
    assert!(!contains(&folder.read("a.jpg"), "Greenwich"));
}

#[test]
fn a_removal_reaches_the_sidecar() {
    let sidecar = packet("exif:GPSLatitude='51,28.67N' exif:GPSLongitude='0,0.09W'", "").into_bytes();
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("a.jpg.xmp", sidecar)]);
    folder.save(Destination::Photo, "a.jpg", FrameEdit::everywhere(Edit::RemoveLocation));
    assert!(!contains(&folder.read("a.jpg.xmp"), "51,28"));
}

#[test]
fn a_removal_names_a_shared_sidecar_that_keeps_the_position() {
    let sidecar = packet("exif:GPSLatitude='51,28.67N' exif:GPSLongitude='0,0.09W'", "").into_bytes();
    let folder = Folder::with(&[("a.nef", raw()), ("a.pef", raw()), ("a.xmp", sidecar)]);
    let plan = folder.save(Destination::Photo, "a.nef", FrameEdit::everywhere(Edit::RemoveLocation));
    assert!(plan.notices.iter().any(|notice| notice.contains("a.xmp")));
}

#[test]
fn an_edit_reaches_both_sidecars_of_a_raw_file() {
    let sidecars = [("a.xmp", foreign_sidecar("Old")), ("a.nef.xmp", foreign_sidecar("Older"))];
    let folder = Folder::with(&[&[("a.nef", raw())], &sidecars[..]].concat());
    assert_eq!(folder.open("a.nef").frames[0].fields.conflicts().count(), 1);

    folder.caption("a.nef", "New");
    for (name, _) in sidecars {
        assert!(contains(&folder.read(name), "New") && !contains(&folder.read(name), "Old"), "{name}");
    }
}
