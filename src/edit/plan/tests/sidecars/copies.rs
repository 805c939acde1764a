//! A copy never takes or harms another photo's sidecar.

use crate::edit::plan::tests::sidecars::{Folder, foreign_sidecar, raw};
use crate::metadata::Field::Caption;
use crate::testing::fixtures::{plain_jpeg, set};
use std::fs;

#[test]
fn a_copy_of_the_same_stem_leaves_the_originals_sidecar_alone() {
    let folder = Folder::with(&[("a.nef", raw()), ("a.xmp", foreign_sidecar("Original"))]);
    folder.copy("a.nef", "a.nrw", &[set(Caption, "Copy")]).unwrap();
    assert_eq!(["a.nef", "a.nrw"].map(|name| folder.field(name, Caption)), ["Original", "Copy"]);
}

#[test]
fn a_copy_leaves_another_photos_sidecar_alone_and_is_not_read_with_it() {
    let folder = Folder::with(&[("a.nef", raw()), ("b.pef", raw()), ("b.xmp", foreign_sidecar("Theirs"))]);
    folder.copy("a.nef", "b.nef", &[]).unwrap();
    assert_eq!(["b.pef", "b.nef"].map(|name| folder.field(name, Caption)), ["Theirs", ""]);
}

#[test]
fn a_sidecar_without_its_photo_stops_a_copy_before_anything_is_written() {
    let folder = Folder::with(&[("a.nef", raw()), ("b.xmp", foreign_sidecar("Stray"))]);
    let fault = folder.copy("a.nef", "b.nef", &[set(Caption, "Copy")]).unwrap_err();
    assert!(fault.to_string().contains("b.xmp is in the way"));
    assert_eq!(folder.names(), ["a.nef", "b.xmp"]);
}

#[test]
fn the_sidecar_of_an_overwritten_file_is_replaced_through_the_journal() {
    let folder = Folder::with(&[("a.nef", raw()), ("b.nef", raw()), ("b.xmp", foreign_sidecar("Earlier"))]);
    folder.copy("a.nef", "b.nef", &[set(Caption, "Copy")]).unwrap();
    assert_eq!(folder.field("b.nef", Caption), "Copy");
    assert_eq!(fs::read_dir(folder.0.path().join("journal/saves")).unwrap().count(), 1);
}

#[test]
fn a_copy_overwrites_neither_a_sidecar_nor_a_raw_file() {
    let folder = Folder::with(&[("a.jpg", plain_jpeg()), ("b.nef", raw()), ("b.xmp", foreign_sidecar("Theirs"))]);
    for name in ["b.xmp", "b.nef"] {
        let before = folder.read(name);
        assert!(folder.copy("a.jpg", name, &[]).is_err());
        assert_eq!(folder.read(name), before);
    }
}
