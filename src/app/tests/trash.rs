//! The Delete key, and the question before the trash.

use crate::app::state::command::Command;
use crate::app::tests::window::{Window, captioned};
use crate::metadata::Field;
use eframe::egui::Key;
use egui_kittest::kittest::Queryable;

fn two_photos() -> Window {
    Window::on(&[("a.jpg", captioned("First", "")), ("b.jpg", captioned("Second", ""))])
}

#[test]
fn delete_in_a_box_only_deletes_text() {
    let mut window = two_photos();
    window.ctrl(Key::E);
    window.type_at_once(&["<Delete>", "<Home>", "<Delete>"]);
    assert!(window.state().dialogs.is_empty());
    assert_eq!(window.state().form.get(Field::Caption).text, "irst");
}

#[test]
fn enter_alone_trashes_nothing() {
    let mut window = two_photos();
    window.press(Key::Delete);
    window.see("1 photo, 1 file in all");
    window.press(Key::Enter);
    assert!(window.state().dialogs.is_empty() && !window.state().saves.is_busy() && window.path("a.jpg").exists());
}

#[test]
fn an_unsaved_reject_is_counted_and_trashed() {
    let mut window = two_photos();
    window.press(Key::X);
    window.command(Command::TrashRejects);
    window.see("the unsaved rating of 1 photo");
    window.click("Move to trash");
    window.see("Moved 1 photo to the trash");
    assert!(window.home.path().join("trash/a.jpg").exists() && window.state().drafts.is_empty());
    assert_eq!(window.state().form.get(Field::Caption).text, "Second");
}

#[test]
fn a_reject_is_warned_of_only_if_more_than_its_rating_is_unsaved() {
    let mut window = Window::on(&[("a.jpg", crate::testing::fixtures::plain_jpeg())]);
    window.press(Key::X);
    window.command(Command::TrashRejects);
    window.see("1 rejected photo");
    assert!(window.ui.query_by_label_contains("will be lost").is_none());

    window.click("Cancel");
    window.fill("Caption", "Words");
    window.command(Command::TrashRejects);
    window.see("will be lost");
}
