//! A JPEG is replaced whole, and a replacement that was interrupted is mended.

use crate::windows::SET_CITY;
use crate::{Desk, PHOTO};
use std::fs::{self, File, OpenOptions};
use std::io::{Read, Write};
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};
use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;

#[test]
fn a_reader_keeps_the_old_jpeg_whole_through_two_saves() {
    let desk = Desk::new();
    let (original, names) = (desk.file(PHOTO), desk.names());
    let mut reader = File::open(desk.path(PHOTO)).unwrap();
    desk.ok(&SET_CITY);
    desk.ok(&["cutline", "set", PHOTO, "--city", "Perth"]);

    let mut read = Vec::new();
    reader.read_to_end(&mut read).unwrap();
    drop(reader);
    assert!(read == original);
    assert_eq!(desk.city(PHOTO), "Perth");
    assert_eq!(desk.names(), names);
}

#[test]
fn a_hard_link_sees_the_save() {
    let desk = Desk::new();
    fs::hard_link(desk.path(PHOTO), desk.path("link.jpg")).unwrap();
    desk.ok(&SET_CITY);
    assert_eq!(desk.city("link.jpg"), "Leith");
}

#[test]
fn a_hidden_file_stays_hidden() {
    let desk = Desk::new();
    let hidden =
        OpenOptions::new().write(true).create_new(true).attributes(FILE_ATTRIBUTE_HIDDEN).open(desk.path("a.jpg"));
    hidden.unwrap().write_all(&desk.file(PHOTO)).unwrap();
    desk.ok(&["cutline", "set", "a.jpg", "--city", "Leith"]);
    assert_ne!(desk.path("a.jpg").metadata().unwrap().file_attributes() & FILE_ATTRIBUTE_HIDDEN, 0);
}

#[test]
fn a_saved_file_is_not_hidden_as_its_temporary_file_was() {
    let desk = Desk::new();
    desk.ok(&SET_CITY);
    assert_eq!(desk.path(PHOTO).metadata().unwrap().file_attributes() & FILE_ATTRIBUTE_HIDDEN, 0);
}

#[test]
fn a_revert_brings_back_the_modification_time() {
    let desk = Desk::new();
    let modified = || desk.path(PHOTO).metadata().unwrap().modified().unwrap();
    let before = modified();
    desk.ok(&SET_CITY);
    desk.ok(&["cutline", "revert", PHOTO]);
    assert_eq!(modified(), before);
}

#[test]
#[ignore = "needs NTFS: Wine has no streams, and cannot set a creation time"]
fn streams_and_the_creation_time_survive() {
    let desk = Desk::new();
    let stream = format!("{PHOTO}:Zone.Identifier");
    fs::write(desk.path(&stream), "[ZoneTransfer]").unwrap();
    let created = || desk.path(PHOTO).metadata().unwrap().creation_time();
    let before = created();
    desk.ok(&SET_CITY);
    assert_eq!(desk.file(&stream), b"[ZoneTransfer]");
    assert_eq!(created(), before);
}

#[test]
#[ignore = "needs NTFS: Wine has no access lists"]
fn an_access_list_survives() {
    const GUESTS_MAY_READ: &str = "*S-1-5-32-546:R";
    let desk = Desk::new();
    desk.ok(&["icacls", PHOTO, "/grant", GUESTS_MAY_READ]);
    let before = desk.ok(&["icacls", PHOTO]);
    desk.ok(&SET_CITY);
    assert_eq!(desk.ok(&["icacls", PHOTO]), before);
}

#[test]
fn without_a_journal_no_file_steps_aside() {
    let desk = Desk::new();
    let (original, names) = (desk.file(PHOTO), desk.names());
    fs::write(desk.0.path().join("LOCALAPPDATA"), "no folder").unwrap();
    assert!(desk.fails(1, &SET_CITY).contains("the journal cannot be written"));
    assert!(desk.file(PHOTO) == original && desk.names() == names);
}

/// A save that was cut off just after its second rename.
struct Interrupted {
    desk: Desk,
    original: Vec<u8>,
    names: Vec<String>,
}

impl Interrupted {
    fn new() -> Self {
        let desk = Desk::new();
        let (original, names) = (desk.file(PHOTO), desk.names());
        desk.ok(&SET_CITY);

        let record = desk.only_record();
        fs::rename(&record, desk.journal().join("pending").join(record.file_name().unwrap())).unwrap();
        fs::write(desk.path(&format!(".cutline-{}.old", record.file_stem().unwrap().display())), &original).unwrap();
        Self { desk, original, names }
    }
}

#[test]
fn a_save_cut_off_between_its_renames_is_undone() {
    let Interrupted { desk, original, names } = Interrupted::new();
    fs::remove_file(desk.path(PHOTO)).unwrap();
    assert!(desk.fails(0, &["cutline", "info", PHOTO]).contains("an interrupted save was undone"));
    assert!(desk.file(PHOTO) == original && desk.names() == names);
}

#[test]
fn a_save_cut_off_after_its_renames_stands_and_can_be_reverted() {
    let Interrupted { desk, original, names } = Interrupted::new();
    assert_eq!(desk.city(PHOTO), "Leith");
    assert_eq!(desk.names(), names);
    desk.ok(&["cutline", "revert", PHOTO]);
    assert!(desk.file(PHOTO) == original);
}

#[test]
fn an_original_whose_name_another_file_took_can_be_restored() {
    let Interrupted { desk, original, .. } = Interrupted::new();
    fs::write(desk.path(PHOTO), "another").unwrap();
    let listing = desk.ok(&["cutline", "journal"]);
    let id = listing.lines().nth(2).unwrap().split_whitespace().next().unwrap();
    desk.ok(&["cutline", "journal", "--restore", id, "-o", "restored.jpg"]);
    assert!(desk.file("restored.jpg") == original && desk.file(PHOTO) == b"another");
}

#[test]
fn clearing_the_journal_while_the_card_is_out_does_not_lose_the_photo() {
    let Interrupted { desk, original, .. } = Interrupted::new();
    fs::remove_file(desk.path(PHOTO)).unwrap();
    let (card, away) = (desk.0.path().join("photos"), desk.0.path().join("away"));
    fs::rename(&card, &away).unwrap();
    fs::create_dir(&card).unwrap();
    desk.ok(&["cutline", "journal", "--clear"]);

    fs::remove_dir(&card).unwrap();
    fs::rename(&away, &card).unwrap();
    desk.ok(&["cutline", "info", PHOTO]);
    assert!(desk.file(PHOTO) == original);
}
