//! A typist who is ahead of the screen: keys reach the right box, and are never taken for commands.

use crate::app::state::action::TagAction;
use crate::app::state::tags::TagName;
use crate::app::tests::window::{Window, captioned, home_with};
use crate::container::{ByteOrder, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;
use std::fs;

fn three_photos() -> [(&'static str, Vec<u8>); 3] {
    ["a.jpg", "b.jpg", "c.jpg"].map(|name| (name, plain_jpeg()))
}

fn of_each(window: &Window, wanted: Field) -> [String; 3] {
    ["a.jpg", "b.jpg", "c.jpg"].map(|name| field(&window.file(name), 0, wanted))
}

fn protect(window: &Window, name: &str) {
    let mut permissions = fs::metadata(window.path(name)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(window.path(name), permissions).unwrap();
}

#[test]
fn captions_typed_before_the_folder_is_read_reach_their_photos() {
    let files = [("a.jpg", plain_jpeg()), ("b.jpg", captioned("Old", "")), ("c.jpg", captioned("Kept", ""))];
    let mut window = Window::within(home_with(&files), "a.jpg");
    window.type_at_once(&[
        "<ctrl+E>",
        "Fox 1",
        "<ctrl+Enter>",
        "<ctrl+A>",
        "Box 2",
        "<ctrl+Enter>",
        " 3",
        "<ctrl+Enter>",
    ]);
    window.saved();
    assert_eq!(of_each(&window, Field::Caption), ["Fox 1", "Box 2", "Kept 3"]);
}

#[test]
fn a_question_waits_behind_its_button() {
    let mut window = Window::on(&three_photos());
    protect(&window, "a.jpg");
    window.type_at_once(&["<ctrl+E>", "Locked", "<ctrl+Enter>", "A fox", "<ctrl+Enter>"]);
    window.click("1 needs an answer");
    window.click("Save anyway");
    window.saved();
    assert_eq!(of_each(&window, Field::Caption), ["Locked", "A fox", ""]);
}

#[test]
fn words_typed_into_a_dialog_neither_answer_it_nor_run() {
    let mut window = Window::on(&three_photos());
    protect(&window, "a.jpg");
    window.type_at_once(&["<ctrl+E>", "Locked", "<ctrl+S>"]);
    window.see("This file is read-only");
    window.type_at_once(&["a fox 5", "<ctrl+Enter>", " x"]);
    assert_eq!(window.state().dialogs.len(), 1);
    assert_eq!(window.state().drafts.edits(&window.path("a.jpg")).len(), 1);
}

#[test]
fn the_focus_returns_after_a_dialog() {
    for answer in ["<Escape>", "<Enter>"] {
        let mut window = Window::on(&three_photos());
        protect(&window, "a.jpg");
        window.type_at_once(&["<ctrl+E>", "Locked", "<ctrl+S>"]);
        window.see("This file is read-only");
        window.type_at_once(&[answer, " box 5"]);
        assert_eq!(window.state().form.get(Field::Caption).text, "Locked box 5");
    }
}

#[test]
fn tab_leaves_a_mixed_field_for_the_next() {
    let mut window = Window::on(&["a.jpg", "b.jpg", "c.jpg"].map(|name| (name, captioned(name, ""))));
    window.type_at_once(&["<ctrl+A>", "<ctrl+E>", "<Tab>", "Vote 2", "<ctrl+S>"]);
    window.saved();
    assert_eq!(of_each(&window, Field::Headline), ["Vote 2"; 3]);
}

#[test]
fn enter_keeps_the_focus_in_its_box() {
    let mut window = Window::on(&three_photos());
    window.type_at_once(&["<ctrl+E>", "<Tab>", "Vote", "<Enter>", " 2"]);
    assert_eq!(window.state().form.get(Field::Headline).text, "Vote 2");
}

#[test]
fn escape_makes_keys_commands_again() {
    let mut window = Window::on(&three_photos());
    window.type_at_once(&["<ctrl+E>", "Fox", "<Escape>", "4", "<Right>", "2", "<Left>"]);
    assert_eq!(window.state().form.get(Field::Rating).shared, ["4"]);
    assert_eq!(window.state().drafts.count(), 2);
}

#[test]
fn a_photo_that_cannot_be_read_does_not_take_the_focus() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg()), ("b.jpg", b"no photo".to_vec()), ("c.jpg", plain_jpeg())]);
    window.type_at_once(&["<ctrl+E>", "<ctrl+Enter>", "Stray 1", "<ctrl+Enter>", "Box 2", "<ctrl+Enter>"]);
    window.until("the saves", |state| !state.saves.is_busy());
    assert_eq!(field(&window.file("c.jpg"), 0, Field::Caption), "Box 2");
    window.ctrl(Key::U);
    window.see("Stray 1");
}

#[test]
fn backspace_in_a_keyword_spares_the_chips() {
    let mut window = Window::on(&[("a.jpg", captioned("", "sea"))]);
    window.fill("Keywords", "gull;");
    window.type_at_once(&["t", "<Backspace>", "fog", "<Enter>", "pier", "<ctrl+S>"]);
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Keywords), "sea; gull; fog; pier");
}

#[test]
fn a_tag_value_is_saved_without_enter_from_photo_to_photo() {
    let file = tiff(ByteOrder::Big, &[rgb().with_short(id::ISO, 100)]);
    let mut window = Window::on(&[("a.tif", file.clone()), ("b.tif", file)]);
    window.ctrl(Key::Num2);
    window.send(TagAction::Reveal(TagName::by_id("IFD0", id::ISO)));
    window.fill("Tag value", "800");
    window.type_at_once(&["<ctrl+Enter>", "<ctrl+A>", "250", "<ctrl+S>"]);
    window.saved();
    assert_eq!(["a.tif", "b.tif"].map(|name| shown(&window.file(name), "ISOSpeedRatings")), [["800"], ["250"]]);
}

#[test]
fn an_edit_whose_file_is_gone_is_discarded_in_the_list() {
    let mut window = Window::on(&three_photos());
    window.fill("Caption", "Orphan");
    fs::remove_file(window.path("a.jpg")).unwrap();
    window.click("1 unsaved");
    window.see("no longer there");
    window.click("Discard Caption");
    assert!(window.state().drafts.is_empty());
}
