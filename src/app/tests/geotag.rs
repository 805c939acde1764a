//! Geotag from a track, through its dialog.

use crate::app::state::command::Command;
use crate::app::tests::window::Window;
use crate::library::track::tests::{taken_at, walk};
use crate::metadata::Field;
use crate::testing::fixtures::field;
use eframe::egui::Key;
use std::fs;

fn geotagging() -> Window {
    let mut window = Window::on(&[("a.jpg", taken_at("12:05:00")), ("b.jpg", taken_at("12:25:00"))]);
    fs::write(window.path("walk.gpx"), walk()).unwrap();
    window.command(Command::Geotag);
    window.see("Add a GPX track");
    window
}

#[test]
fn a_typed_track_and_the_suggested_zone_place_the_photo_that_it_covers() {
    let mut window = geotagging();
    window.type_at_once(&["walk.gpx", "<Enter>"]);
    window.see("does not say which time zone");
    window.click("Use +02:00");
    window.see("taken 15 min after the track ends");
    window.click("Set positions");
    window.command(Command::SaveAll);
    window.saved();
    assert_eq!(["a.jpg", "b.jpg"].map(|name| field(&window.file(name), 0, Field::Gps)), ["47.5, 8", ""]);
}

#[test]
fn the_review_follows_the_clocks_error_with_a_chosen_track() {
    let mut window = geotagging();
    window.click("Choose…");
    window.click("walk.gpx");
    window.see("Track: 2024-05-06 10:00:00 to 10:10:00 UTC");
    window.fill("Camera's zone", "+2");
    window.fill("Clock's error", "+1m");
    window.see("if the clock was 1 min ahead");
    window.see("47.4, 8");
    window.press(Key::Escape);
    assert!(window.state().drafts.is_empty() && window.state().dialogs.is_empty());
}

#[test]
fn a_file_that_is_no_track_is_named_with_the_cause() {
    let mut window = geotagging();
    window.type_at_once(&["a.jpg", "<Enter>"]);
    window.see("a.jpg: this is not a GPX file");
}
