//! A raw file and its JPEG are one photo in the window.

use crate::app::state::command::{Command, Tab};
use crate::app::tests::window::Window;
use crate::metadata::Field;
use crate::testing::fixtures::{contains, field, plain_jpeg, raw_with};
use eframe::egui::Key;

fn pair(raw_properties: &str) -> Window {
    Window::on(&[("a.jpg", plain_jpeg()), ("a.nef", raw_with(raw_properties))])
}

fn save_caption(window: &mut Window, caption: &str) {
    window.fill("Caption", caption);
    window.ctrl(Key::S);
    window.saved();
}

fn revert(window: &mut Window) {
    window.command(Command::Tab(Tab::History));
    window.see("Revert the last save");
    window.click("Revert the last save");
    window.click("Revert");
}

#[test]
fn the_window_says_that_a_caption_also_goes_to_the_raw_files_sidecar() {
    let mut window = pair("");
    window.see("Edits also go to the sidecar of a.nef.");
    save_caption(&mut window, "New words");
    assert!(contains(&window.file("a.xmp"), "New words"));
}

#[test]
fn a_click_and_a_key_switch_the_file_on_show() {
    let mut window = pair("");
    window.click("Show a.nef");
    window.see("Edits also go to a.jpg.");
    window.press(Key::R);
    window.see("Edits also go to the sidecar of a.nef.");
}

#[test]
fn a_click_gives_both_files_what_one_of_them_has() {
    let mut window = pair("xmp:Rating='3'");
    window.click("NEF: ★★★");
    window.ctrl(Key::S);
    window.see("Saved a.jpg");
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Rating), "3");
}

#[test]
fn a_closed_section_says_that_the_files_differ_in_it() {
    pair("photoshop:City='Bern'").see("Place (files differ)");
}

#[test]
fn a_revert_takes_back_both_files() {
    let mut window = pair("");
    save_caption(&mut window, "New words");
    revert(&mut window);
    window.see("Reverted 2 files");
    assert_eq!(window.file("a.jpg"), plain_jpeg());
    assert!(!window.path("a.xmp").exists());
}

#[test]
fn a_revert_leaves_a_companion_that_was_saved_apart() {
    let mut window = pair("xmp:Rating='3'");
    save_caption(&mut window, "New words");
    window.click("NEF: ★★★");
    window.ctrl(Key::S);
    window.saved();
    revert(&mut window);
    window.see("Reverted 1 file");
    assert!(contains(&window.file("a.xmp"), "New words"));
}

#[test]
fn settings_part_the_files() {
    let mut window = pair("");
    window.command(Command::Settings);
    window.click("Treat as one photo");
    window.until("both files are on show", |state| state.arrangement.order.len() == 2);
}
