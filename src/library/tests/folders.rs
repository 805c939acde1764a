//! Which files of a folder are listed.

use crate::library::folder;
use crate::testing::fixtures::*;

fn folder_with(names: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for path in names.iter().map(|name| folder.path().join(name)) {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, plain_jpeg()).unwrap();
    }
    folder
}

#[test]
fn a_folder_lists_photos_by_content_in_natural_order() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["img10.jpg", "IMG2.JPG", "img1", ".hidden.jpg", "img3.jpg_original"] {
        std::fs::write(folder.path().join(name), plain_jpeg()).unwrap();
    }
    std::fs::write(folder.path().join("notes.txt"), "II is a numeral").unwrap();
    assert_eq!(
        folder::list(folder.path(), false).unwrap(),
        ["img1", "IMG2.JPG", "img10.jpg"].map(|name| folder.path().join(name))
    );
}

#[test]
fn a_folder_does_not_list_backups() {
    let folder = folder_with(&["a.jpg.bak", "a.BAK", "a.jpg~", "a.jpg.orig", "a.jpg.old.2", "a.jpg.~1~", "a.jpg.part"]);
    assert!(folder::list(folder.path(), true).unwrap().is_empty());
}

#[test]
fn a_folder_does_not_list_trash_or_caches() {
    let folder = folder_with(&[
        "@eaDir/a.jpg",
        "#recycle/a.jpg",
        "$RECYCLE.BIN/a.jpg",
        ".@__thumb/a.jpg",
        "Catalog Previews.lrdata/a.jpg",
        "CaptureOne/Cache/a.jpg",
    ]);
    assert!(folder::list(folder.path(), true).unwrap().is_empty());
}

#[test]
fn a_trash_folder_is_listed_when_it_is_named() {
    let folder = folder_with(&["#recycle/a.jpg"]);
    assert_eq!(folder::list(&folder.path().join("#recycle"), true).unwrap().len(), 1);
}

#[test]
fn photos_and_folders_that_only_sound_like_backups_are_listed() {
    let names = ["old.jpg", "a.orig.jpg", "scan.001", "Old/a.jpg", "Trash/a.jpg", "Cache/a.jpg"];
    assert_eq!(folder::list(folder_with(&names).path(), true).unwrap().len(), names.len());
}
