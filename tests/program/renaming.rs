//! `cutline rename`.

use crate::{BURST, Desk, PHOTO};

#[test]
fn a_dry_run_lists_the_names_and_changes_nothing() {
    let desk = Desk::new();
    let listed = desk.ok(&["cutline", "rename", PHOTO, "--name", "x-{sequence}", "--start", "7", "--dry-run"]);
    assert_eq!(listed, format!("{PHOTO} → x-0007.jpg\n"));
    assert!(desk.path(PHOTO).exists());
}

#[test]
fn a_clash_stops_all_unless_it_is_to_be_skipped() {
    let desk = Desk::new();
    std::fs::write(desk.path("x.jpg"), "another").unwrap();
    let command = ["cutline", "rename", BURST, PHOTO, "--name", "x", "--skip-clashes"];
    assert!(desk.fails(1, &command[..6]).contains("x.jpg exists already"));
    assert!(desk.path(BURST).exists());
    desk.fails(1, &command);
    assert!(desk.path("x.tif").exists() && desk.file("x.jpg") == b"another");
}

#[test]
fn a_rename_is_undone_once() {
    let desk = Desk::new();
    desk.ok(&["cutline", "rename", ".", "--name", "{sequence}"]);
    assert!(!desk.path(PHOTO).exists());
    desk.ok(&["cutline", "rename", "--undo"]);
    assert!(desk.path(PHOTO).exists());
    assert!(desk.fails(1, &["cutline", "rename", "--undo"]).contains("no move or rename to undo"));
}

#[test]
fn a_pattern_that_would_make_a_folder_is_wrong_usage() {
    assert!(Desk::new().fails(2, &["cutline", "rename", PHOTO, "--name", "../x"]).contains("makes no folders"));
}

#[test]
fn a_sidecar_that_is_named_too_stays_with_its_photo() {
    let desk = Desk::new();
    let sidecar = format!("{PHOTO}.xmp");
    desk.ok(&["cutline", "set", PHOTO, "--sidecar", "--caption", "Dusk"]);
    desk.ok(&["cutline", "rename", PHOTO, &sidecar, "--name", "{sequence}"]);
    assert_eq!(desk.info("0001.jpg", 1)["fields"]["caption"], "Dusk");
}

#[test]
fn what_is_no_photo_keeps_its_name() {
    let desk = Desk::new();
    for name in [&format!("{PHOTO}.xmp"), "notes.txt"] {
        std::fs::write(desk.path(name), "text").unwrap();
        assert!(desk.fails(1, &["cutline", "rename", name, "--name", "x"]).contains("neither a photo nor"));
        assert!(desk.path(name).exists());
    }
}
