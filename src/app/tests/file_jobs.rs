//! Rename, Copy to, Move to and their undo, through the dialogs.

use crate::app::state::command::Command;
use crate::app::state::files::FileJob;
use crate::app::tests::window::{Window, captioned};
use eframe::egui::Key;
use std::fs;

fn two_photos() -> Window {
    Window::on(&[("a.jpg", captioned("Quay", "")), ("b.jpg", captioned("Pier", ""))])
}

#[test]
fn one_photo_is_renamed_by_keys_alone() {
    let mut window = two_photos();
    window.type_at_once(&["<F2>", "harbour", "<Enter>"]);
    window.see("Renamed 1 photo. To take it back");
    assert!(window.path("harbour.jpg").exists());
}

#[test]
fn the_preview_follows_the_pattern_and_the_first_number() {
    let mut window = two_photos();
    window.ctrl(Key::A);
    window.press(Key::F2);
    window.fill("New name", "{caption}-");
    window.click("{sequence}");
    window.fill("First number", "41");
    window.see("→ Pier-0042.jpg");
}

#[test]
fn a_move_shows_its_clashes_and_goes_on_without_them() {
    let mut window = two_photos();
    fs::create_dir(window.path("keepers")).unwrap();
    fs::write(window.path("keepers/a.jpg"), "another").unwrap();
    window.command(Command::Files(FileJob::Move));
    window.fill("Folder", "keepers");
    window.click("All 2 shown");
    window.see("a.jpg exists already");
    window.click("Move the other 1");
    window.see("Moved 1 photo to keepers");
    assert!(window.path("keepers/b.jpg").exists() && window.file("keepers/a.jpg") == b"another");
}

#[test]
fn a_rename_is_undone_after_a_restart() {
    let mut window = two_photos();
    window.press(Key::F2);
    window.fill("New name", "harbour");
    window.click("Rename 1 photo");
    window.see("Renamed 1 photo");

    let Window { ui, home } = window;
    drop(ui);
    let mut window = Window::within(home, "harbour.jpg");
    window.see("Caption");
    window.command(Command::Files(FileJob::Undo));
    window.click("Put back 1 photo");
    window.until("the old name", |state| state.title().starts_with("a.jpg"));
}
