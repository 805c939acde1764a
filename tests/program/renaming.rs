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
