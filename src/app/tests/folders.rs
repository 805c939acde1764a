//! The folder pane, an empty folder's page, and the filters, in the whole window.

use crate::app::state::State;
use crate::app::state::command::{Command, Mode};
use crate::app::tests::window::{Window, captioned, home_with};
use crate::container::{ByteOrder, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;
use egui_kittest::kittest::Queryable;
use std::fs;

fn is_read(state: &State) -> bool {
    !state.loading.is_listing && state.folder.unread_count == 0
}

/// Opens `photos/archive`, which holds these files.
fn on_archive(files: &[(&str, Vec<u8>)]) -> Window {
    let home = home_with(&[]);
    for (name, bytes) in files {
        let path = home.path().join("photos/archive").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut window = Window::within(home, "archive");
    window.until("the listing", is_read);
    window
}

fn on_whole_archive(files: &[(&str, Vec<u8>)]) -> Window {
    let mut window = on_archive(files);
    window.click("Include subfolders");
    window.until("every photo", |state| is_read(state) && state.arrangement.order.len() == files.len());
    window
}

fn shows_only(state: &State, name: &str) -> bool {
    matches!(state.arrangement.order[..], [only] if state.folder.files[only].path.ends_with(name))
}

#[test]
fn one_photo_opens_without_the_pane() {
    let window = Window::on(&[("a.jpg", plain_jpeg())]);
    assert!(window.ui.query_all_by_label_contains("folder").next().is_none());
}

#[test]
fn an_empty_folder_offers_each_folder_within_it() {
    let mut window = on_archive(&[("1950s/a.jpg", plain_jpeg()), ("1960s/b.jpg", plain_jpeg())]);
    window.see("the 2 folders within it");
    window.click("1960s");
    window.until("that folder", |state| shows_only(state, "1960s/b.jpg"));
}

#[test]
fn namesakes_are_told_apart_by_their_folders() {
    let mut window = on_whole_archive(&[("1950s/a.jpg", plain_jpeg()), ("1960s/a.jpg", plain_jpeg())]);
    assert_eq!(window.state().mode, Mode::Grid);
    window.see(&format!("1960s{}a.jpg", std::path::MAIN_SEPARATOR));
}

#[test]
fn files_are_noticed_in_subfolders_old_and_new() {
    let mut window = on_whole_archive(&[("1950s/summer/a.jpg", plain_jpeg())]);
    fs::write(window.path("archive/1950s/summer/b.jpg"), plain_jpeg()).unwrap();
    window.until("the new file", |state| state.folder.total == 2);

    fs::rename(window.path("archive/1950s"), window.path("archive/1960s")).unwrap();
    window.until("the new name", |state| state.folder.remainder.subfolders[0].ends_with("1960s"));
    fs::write(window.path("archive/1960s/summer/c.jpg"), plain_jpeg()).unwrap();
    window.until("the file in the renamed folder", |state| state.folder.total == 3);
}

#[test]
fn a_large_folder_follows_each_kind_of_change() {
    let names: Vec<String> = (0..2100).map(|number| format!("{number}.jpg")).collect();
    let mut files: Vec<(&str, Vec<u8>)> = names.iter().map(|name| (name.as_str(), Vec::new())).collect();
    files[0].1 = captioned("Old", "");
    let mut window = on_archive(&files);
    let caption = |state: &State| state.value(state.current().unwrap(), Field::Caption).concat();

    fs::write(window.path("archive/0.jpg"), captioned("Changed", "")).unwrap();
    window.until("the new caption", |state| caption(state) == "Changed");
    fs::rename(window.path("archive/0.jpg"), window.path("archive/z.jpg")).unwrap();
    fs::remove_file(window.path("archive/1.jpg")).unwrap();
    window.until("the new name", |state| state.title().starts_with("z.jpg") && state.folder.total == 2099);
}

#[test]
fn the_pane_opens_a_neighbouring_folder() {
    let mut window = on_archive(&[("1950s/summer/a.jpg", plain_jpeg())]);
    window.press(Key::F9);
    window.click("Unfold 1950s");
    window.click("Open summer");
    window.until("that folder", |state| shows_only(state, "summer/a.jpg"));
}

#[test]
fn the_pane_and_its_pins_are_remembered() {
    let mut window = on_archive(&[("a.jpg", plain_jpeg())]);
    window.press(Key::F9);
    window.click("Pin this folder");
    window.ui.state().store_now();

    let Window { ui, home } = window;
    drop(ui);
    let mut window = Window::within(home, "archive");
    window.see("PINNED");
    assert!(window.state().settings.is_pinned(&window.path("archive")));
}

#[test]
fn dates_filter_across_subfolders() {
    let dated = |taken: &str| edited(&plain_jpeg(), &[set(Field::Taken, taken)]);
    let mut window =
        on_whole_archive(&[("a/1.jpg", dated("1951")), ("b/2.jpg", dated("1952-06-14")), ("c/3.jpg", dated("1960"))]);
    window.click("Filter by date and camera");
    window.fill("Taken from", "1952");
    window.fill("Taken up to", "1952-06");
    window.until("the one photo", |state| shows_only(state, "2.jpg"));
}

#[test]
fn a_camera_is_chosen_from_those_of_the_photos() {
    let from = |model: &str| tiff(ByteOrder::Little, &[rgb().with_text(id::MODEL, model)]);
    let mut window = on_archive(&[("1.tif", from("EOS R5")), ("2.tif", from("EOS R"))]);
    window.command(Command::Mode(Mode::Grid));
    window.click("Filter by date and camera");
    window.click("Filter by camera");
    window.click("EOS R");
    window.until("the one photo", |state| shows_only(state, "2.tif"));
}

#[test]
fn including_subfolders_keeps_the_current_photo_in_view() {
    let mut names: Vec<String> = (0..60).map(|number| format!("{number}.jpg")).collect();
    names.extend((0..60).map(|number| format!("1950s/{number}.jpg")));
    let files: Vec<(&str, Vec<u8>)> = names.iter().map(|name| (name.as_str(), plain_jpeg())).collect();
    let mut window = on_archive(&files);
    window.command(Command::Mode(Mode::Grid));
    window.press(Key::End);
    window.see("59.jpg");

    window.command(Command::IncludeSubfolders);
    window.until("every photo", |state| is_read(state) && state.arrangement.order.len() == files.len());
    window.settle();
    let cell = window.ui.query_all_by_label_contains("59.jpg").next().expect("its cell is not drawn").rect();
    assert!(window.ui.ctx.content_rect().contains_rect(cell), "{cell:?}");
}
