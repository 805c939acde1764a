//! Settings and drafts, as this release and earlier ones store them.

use crate::app::state::command::Command;
use crate::app::tests::window::{Window, captioned, home_with};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui;
use eframe::egui::Key;
use std::fs;

#[test]
fn closing_asks_and_a_crash_keeps_the_drafts() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.fill("Caption", "Typed");
    window.ui.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);
    window.see("Save before closing?");
    window.ui.state().store_now();
    drop(window.ui);
    let mut window = Window::within(window.home, "a.jpg");
    window.click("Restore");
    window.until("the file", |state| state.current_summary().is_some());
    window.ctrl(Key::S);
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Caption), "Typed");
}

#[test]
fn settings_and_drafts_in_format_one_open() {
    let home = home_with(&[("a.jpg", captioned("Old", "old"))]);
    let settings = home.path().join("config/settings.json");
    let photo = home.path().join("photos/a.jpg").canonicalize().unwrap();
    let stamp = crate::photo::Stamp::read(&photo).unwrap();
    let seen = serde_json::json!({"len": stamp.len, "modified": stamp.modified});
    let drafts = serde_json::json!({"version": 1, "drafts": [{"file": photo, "seen": seen, "encoding": null, "edits": [
        {"frame": 0, "do": "set", "field": "caption", "values": ["New"]},
        {"frame": null, "do": "add-items", "field": "keywords", "values": ["new"]},
        {"frame": null, "do": "remove-items", "field": "keywords", "values": ["old"]}]}]});
    for folder in ["config", "data/drafts"] {
        fs::create_dir_all(home.path().join(folder)).unwrap();
    }
    fs::write(home.path().join("data/drafts/1-1.drafts"), drafts.to_string()).unwrap();
    fs::write(
        &settings,
        r#"{"version": 1, "theme": "light", "sort": "capture-time", "burst-gap-seconds": 2.5, "keep-modified": true}"#,
    )
    .unwrap();
    let mut window = Window::within(home, "a.jpg");
    assert!(window.state().settings.keep_modified && window.state().settings.burst_gap_seconds == 2.5);
    window.click("Restore");
    window.until("the file", |state| state.current_summary().is_some());
    window.ctrl(Key::S);
    window.saved();
    assert_eq!([Field::Caption, Field::Keywords].map(|name| field(&window.file("a.jpg"), 0, name)), ["New", "new"]);
}

#[test]
fn damaged_settings_are_set_aside_and_a_broken_photo_says_why() {
    let home = home_with(&[("a.jpg", b"not a photo".to_vec())]);
    fs::create_dir_all(home.path().join("config")).unwrap();
    fs::write(home.path().join("config/settings.json"), "{\"version\": 1, \"the").unwrap();
    let mut window = Window::within(home, "a.jpg");
    window.see("It is kept as");
    window.see("JPEG");
    for (command, title) in [(Command::Settings, "Settings"), (Command::Keys, "Keyboard shortcuts")] {
        window.command(command);
        window.see(title);
        window.press(Key::Escape);
        assert!(window.state().dialogs.is_empty());
    }
}

/// Opens a window whose own folders hold this file of version 1, at `place`.
fn with_stored(name: &str, place: &str) -> Window {
    let home = tempfile::tempdir().unwrap();
    let to = home.path().join(place);
    fs::create_dir_all(to.parent().unwrap()).unwrap();
    fs::copy(format!("{}/tests/fixtures/version-1/{name}", env!("CARGO_MANIFEST_DIR")), to).unwrap();
    fs::create_dir(home.path().join("photos")).unwrap();
    fs::write(home.path().join("photos/a.jpg"), plain_jpeg()).unwrap();
    Window::within(home, "a.jpg")
}

#[test]
fn settings_of_version_one_are_read() {
    let window = with_stored("settings.json", "config/settings.json");
    assert!(window.state().settings.keep_modified);
}

#[test]
fn drafts_of_version_one_are_restored() {
    let mut window = with_stored("unsaved.drafts", "data/drafts/1-1.drafts");
    window.click("Restore");
    let drafts = &window.state().drafts;
    let edits = drafts.job(&drafts.paths()[0]).unwrap().edits;
    assert_eq!(edits[0].edit, set(Field::Caption, "Unsaved words").edit);
}
