//! Delivering, and exporting a picture.

use crate::app::state::command::Command;
use crate::app::state::deliver::{DeliverAction, DeliveryReport};
use crate::app::state::notices::{Failure, Tone};
use crate::app::tests::window::{Window, captioned};
use crate::container::{ByteOrder, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;
use egui_kittest::kittest::Queryable;

fn two_photos() -> Window {
    Window::on(&[("a.jpg", captioned("First", "")), ("b.jpg", captioned("Second", ""))])
}

#[test]
fn all_shown_are_delivered_under_a_pattern_to_a_typed_folder() {
    let mut window = two_photos();
    window.ctrl(Key::D);
    window.click("All 2 shown");
    window.fill("Longer side", "8");
    window.fill("Names", "wire-{sequence}");
    window.fill("Folder", "client");
    window.see("wire-0001.jpg");
    window.press(Key::Enter);
    window.see("Delivered 2 photos to client");
    let copy = window.file("client/wire-0002.jpg");
    assert_eq!((field(&copy, 0, Field::Caption).as_str(), picture(&copy, 0).width), ("Second", 8));
}

#[test]
fn a_wrong_limit_is_explained_and_starts_nothing() {
    let mut window = two_photos();
    window.command(Command::Deliver);
    window.fill("File size", "large");
    window.see("as in 500 kB");
    window.press(Key::Enter);
    assert!(!window.state().dialogs.is_empty() && !window.state().deliveries.is_busy());
}

#[test]
fn a_preset_is_kept_and_deleted() {
    let is_kept = |state: &crate::app::state::State| matches!(&state.dialogs[..], [crate::app::state::dialog::Dialog::Deliver(dialog)] if dialog.presets.is_kept("Proofs"));
    let mut window = two_photos();
    window.command(Command::Deliver);
    window.fill("Quality", "40");
    window.fill("Preset name", "Proofs");
    window.click("Keep");
    window.until("the kept preset", is_kept);
    window.click("Delete");
    window.until("its deletion", |state| !is_kept(state));
}

#[test]
fn unsaved_edits_are_asked_about() {
    let mut window = two_photos();
    window.fill("Caption", "Newer");
    window.command(Command::Deliver);
    window.click("Deliver");
    window.click("Save first");
    window.wait("the copy", |window| window.path("Delivered/a.jpg").exists());
    assert_eq!(field(&window.file("Delivered/a.jpg"), 0, Field::Caption), "Newer");
}

#[test]
fn an_exported_picture_carries_the_fields_with_their_unsaved_edits() {
    let mut window = two_photos();
    window.fill("Caption", "Newer");
    window.command(Command::ExportPicture);
    window.see("Your unsaved edits go into the export");
    window.click("Choose where…");
    assert_eq!(field(&window.write_as("out.jpg"), 0, Field::Caption), "Newer");
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Caption), "First");
}

#[test]
fn an_exported_picture_can_be_bare() {
    let mut window = two_photos();
    window.command(Command::ExportPicture);
    window.click("and all other fields");
    window.click("Choose where…");
    assert!(!contains(&window.write_as("out.png"), "First"));
}

#[test]
fn a_deep_picture_is_exported_in_sixteen_bits() {
    let mut window = Window::on(&[("a.tif", tiff(ByteOrder::Big, &[raster((1, 1), 1, &[16], &[&[1, 2]])]))]);
    window.command(Command::ExportPicture);
    window.click("TIFF");
    window.see("From 16 bits");
    window.click("Choose where…");
    let copy = open(&window.write_as("out.tif"));
    assert_eq!(copy.value(&copy.frames[0], id::BITS_PER_SAMPLE).unwrap().uint(0), Some(16));
}

#[test]
fn remarks_on_delivered_copies_are_not_listed_as_failures() {
    let mut window = two_photos();
    let remarks = ["a.jpg", "b.jpg"].map(|name| Failure::remark(name.as_ref(), "it was made smaller".into()));
    let report = DeliveryReport { planned: 2, delivered: 2, remarks: remarks.into(), ..DeliveryReport::default() };
    window.send(DeliverAction::Ended(Ok(Box::new(report))));
    assert_eq!(window.state().notices.list[0].tone, Tone::Assurance);
    window.click("Show the list…");
    window.see("These are done, with a remark");
    assert!(window.ui.query_by_label_contains("as they were").is_none());
}

#[test]
fn typing_replaces_the_suggested_folder() {
    let mut window = two_photos();
    window.command(Command::Deliver);
    window.see("For example");
    window.type_at_once(&["client"]);
    window.settle();
    window.press(Key::Enter);
    window.see("Delivered 1 photo to client");
}

#[test]
fn a_click_adds_a_variable_to_the_names() {
    let mut window = two_photos();
    window.command(Command::Deliver);
    window.click("{sequence}");
    window.see("0001.jpg");
}

#[test]
fn failures_and_remarks_share_one_message() {
    let mut window = two_photos();
    let failures = vec![Failure::new("a.jpg".as_ref(), &crate::error::Fault::refused("it is damaged"))];
    let remarks = vec![Failure::remark("b.jpg".as_ref(), "it was made smaller".into())];
    let report = DeliveryReport { planned: 2, delivered: 1, failures, remarks, ..DeliveryReport::default() };
    window.send(DeliverAction::Ended(Ok(Box::new(report))));
    window.see("Delivered 1 of 2 photos");
    assert_eq!(window.state().notices.list.len(), 1);
}

#[test]
fn a_name_that_tells_a_removed_location_is_warned_of() {
    let mut window = two_photos();
    window.command(Command::Deliver);
    window.fill("Names", "{city}-{sequence}");
    window.click("Location");
    window.see("names still tell it");
}
