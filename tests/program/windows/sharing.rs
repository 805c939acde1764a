//! Another program has the file open.

use crate::windows::SET_CITY;
use crate::{BURST, Desk, PHOTO};
use std::fs::{File, OpenOptions};
use std::os::windows::fs::OpenOptionsExt;
use std::time::Duration;
use windows_sys::Win32::Storage::FileSystem::{FILE_SHARE_READ, FILE_SHARE_WRITE};

const SHARE_NOTHING: u32 = 0;
/// Which lets a save get as far as replacing the file.
const SHARE_ALL_BUT_THE_NAME: u32 = FILE_SHARE_READ | FILE_SHARE_WRITE;

fn hold(desk: &Desk, name: &str, sharing: u32) -> File {
    OpenOptions::new().read(true).share_mode(sharing).open(desk.path(name)).unwrap()
}

#[test]
fn a_file_that_is_held_for_long_is_left_as_it_was() {
    for sharing in [SHARE_NOTHING, FILE_SHARE_READ, SHARE_ALL_BUT_THE_NAME] {
        let desk = Desk::new();
        let (original, names) = (desk.file(PHOTO), desk.names());
        let editor = hold(&desk, PHOTO, sharing);
        let said = desk.fails(1, &SET_CITY);
        drop(editor);
        assert!(said.contains("another program has the file open"), "{said}");
        assert!(desk.file(PHOTO) == original && desk.names() == names);
    }
}

#[test]
fn a_file_that_is_held_for_a_moment_is_saved() {
    let desk = Desk::new();
    let scanner = hold(&desk, PHOTO, SHARE_ALL_BUT_THE_NAME);
    let mut save = desk.command("cutline").args(&SET_CITY[1..]).spawn().unwrap();
    while !desk.names().iter().any(|name| name.ends_with(".tmp")) {
        assert!(save.try_wait().unwrap().is_none(), "it did not wait");
        std::thread::sleep(Duration::from_millis(10));
    }
    // Time for the first attempt to fail.
    std::thread::sleep(Duration::from_millis(300));
    drop(scanner);

    assert!(save.wait().unwrap().success());
    assert_eq!(desk.city(PHOTO), "Leith");
}

#[test]
fn a_held_file_does_not_stop_the_rest_of_a_batch() {
    let desk = Desk::new();
    let _editor = hold(&desk, PHOTO, FILE_SHARE_READ);
    desk.fails(1, &[&SET_CITY[..], &[BURST]].concat());
    assert_eq!(desk.city(BURST), "Leith");
}

#[test]
fn a_held_file_keeps_its_name_and_so_does_its_sidecar() {
    let desk = Desk::new();
    desk.ok(&[&SET_CITY[..], &["--sidecar"]].concat());
    let names = desk.names();
    let _editor = hold(&desk, &format!("{PHOTO}.xmp"), FILE_SHARE_READ);
    assert!(desk.fails(1, &["cutline", "rename", PHOTO, "--name", "x"]).contains("another program has the file open"));
    assert_eq!(desk.names(), names);
}

#[test]
fn a_revert_whose_sidecar_is_held_changes_neither_file() {
    let desk = Desk::new();
    let sidecar = format!("{PHOTO}.xmp");
    desk.ok(&[&SET_CITY[..], &["--sidecar"]].concat());
    let untouched = desk.file(PHOTO);
    desk.ok(&["cutline", "set", PHOTO, "--city", "Perth"]);
    let (saved, names) = ([desk.file(PHOTO), desk.file(&sidecar)], desk.names());
    assert!(saved[0] != untouched);

    let _editor = hold(&desk, &sidecar, SHARE_ALL_BUT_THE_NAME);
    assert!(desk.fails(1, &["cutline", "revert", PHOTO]).contains("another program has the file open"));
    assert!([desk.file(PHOTO), desk.file(&sidecar)] == saved);
    assert_eq!(desk.names(), names);
}

#[test]
fn a_file_that_is_open_for_writing_is_not_saved() {
    let desk = Desk::new();
    let _copier = OpenOptions::new().append(true).open(desk.path(PHOTO)).unwrap();
    assert!(desk.fails(1, &SET_CITY).contains("still being written"));
}
