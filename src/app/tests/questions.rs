//! The questions before a save.

use crate::app::state::command::Command;
use crate::app::tests::window::{Window, captioned};
use crate::container::{ByteOrder, Kind, Value, id};
use crate::edit::save::Journal;
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;
use std::fs;

#[test]
fn a_newer_version_lists_its_unknown_tags_before_any_is_dropped() {
    let top = ep_frame(0)
        .with(id::TIFF_EP_STANDARD_ID, Value::of_bytes(Kind::BYTE, [2, 0, 0, 0]))
        .with_text(0xFDE8, "vendor words");
    for (answer, is_kept) in [("Save and keep them", true), ("Save and drop them", false)] {
        let mut window = Window::on(&[("newer.tif", tiff(ByteOrder::Big, std::slice::from_ref(&top)))]);
        window.fill("Caption", "Changed");
        window.is_cancelled_by_default("0xFDE8", "newer.tif");
        window.click(answer);
        window.saved();
        assert_eq!(open(&window.file("newer.tif")).tiff().unwrap().has(0, 0xFDE8), is_kept);
    }
}

#[test]
fn a_read_only_file_asks_and_offers_a_copy() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    let mut permissions = fs::metadata(window.path("a.jpg")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(window.path("a.jpg"), permissions).unwrap();
    window.fill("Caption", "Changed");
    window.is_cancelled_by_default("This file is read-only", "a.jpg");
    window.click("Save a copy…");
    assert_eq!(field(&window.write_as("copy.jpg"), 0, Field::Caption), "Changed");
    assert_eq!(window.file("a.jpg"), plain_jpeg());
}

#[test]
fn another_programs_change_is_never_overwritten() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.fill("Creator", "Ours");
    fs::write(window.path("a.jpg"), captioned("Theirs", "")).unwrap();
    window.is_cancelled_by_default("Changed by another program", "a.jpg");
    window.click("Reload and keep my edits");
    window.see("Reloaded");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!([Field::Caption, Field::Creator].map(|name| field(&window.file("a.jpg"), 0, name)), ["Theirs", "Ours"]);
}

#[test]
fn a_shifted_capture_time_is_guarded() {
    let mut window = Window::on(&[("a.jpg", exif_jpeg(camera()))]);
    window.command(Command::ShiftTime);
    window.fill("Shift by", "+1:30");
    window.click("Shift");
    window.is_cancelled_by_default("Change the capture time?", "a.jpg");
    window.click("Save");
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Taken), "2000-03-12 16:31:05");
}

#[test]
fn a_shift_is_measured_from_a_photos_real_time() {
    let mut window = Window::on(&[("a.jpg", exif_jpeg(camera()))]);
    window.command(Command::ShiftTime);
    window.click("To a known time");
    window.fill("Really taken at", "2000-03-14 16:01:05");
    window.see("+2d 1:00:00");
}

#[test]
fn a_zone_is_set_and_shown() {
    let mut window = Window::on(&[("a.jpg", exif_jpeg(camera()))]);
    window.command(Command::SetZone);
    window.fill("Time zone", "+5:30");
    window.click("Set the zone");
    window.click("Capture");
    window.see("Zone +05:30");
}

#[test]
fn a_removal_can_stay_out_of_the_journal() {
    let mut window = Window::on(&[("a.jpg", edited(&plain_jpeg(), &[set(Field::City, "Leith")]))]);
    window.command(Command::RemoveLocation);
    window.ctrl(Key::S);
    window.click("Keep nothing in the journal");
    window.click("Save");
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::City), "");
    assert!(Journal::within(&window.home.path().join("data")).saves().unwrap().is_empty());
}
