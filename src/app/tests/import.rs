//! Importing a card, through the window.

use crate::app::state::command::Command;
use crate::app::tests::window::{Window, home_with};
use crate::library::import::tests::jpeg;
use crate::metadata::Field;
use crate::testing::fixtures::field;
use eframe::egui::Key;
use std::fs;

/// A window on an empty folder, whose dialog has the card and the folder `job` typed in.
fn ready_to_import() -> Window {
    let home = home_with(&[]);
    fs::create_dir_all(home.path().join("card/DCIM")).unwrap();
    fs::write(home.path().join("card/DCIM/B.JPG"), jpeg(1)).unwrap();
    fs::write(home.path().join("card/DCIM/A.JPG"), jpeg(20)).unwrap();
    fs::create_dir_all(home.path().join("data/templates")).unwrap();
    let template = r#"{"version": 1, "name": "Desk", "fields": [{"field": "credit", "text": "Wire"}]}"#;
    fs::write(home.path().join("data/templates/desk.json"), template).unwrap();

    let mut window = Window::within(home, "");
    window.click("Import from a card…");
    window.fill("From", &window.home.path().join("card").to_string_lossy());
    window.see("The source holds 2 photos");
    window.fill("To", &window.path("job").to_string_lossy());
    window.see("New: 2 photos");
    window
}

#[test]
fn a_card_is_imported_with_a_name_and_a_template_and_its_folder_opens() {
    let mut window = ready_to_import();
    window.click("{date}");
    window.click("{sequence}");
    window.see("B.JPG becomes 2024-05-06_0001.JPG");
    window.click("Template");
    window.click("Desk");
    window.click("Import");

    window.see("Everything in card is safely imported");
    window.until("the photos", |state| state.folder.total == 2 && state.current().is_some());
    assert_eq!(field(&window.file("job/2024-05-06_0002.JPG"), 0, Field::Credit), "Wire");
}

#[test]
fn a_photo_that_is_gone_is_told_of_and_can_be_imported_again() {
    let mut window = ready_to_import();
    window.press(Key::Enter);
    window.see("safely imported");
    fs::remove_file(window.path("job/A.JPG")).unwrap();

    window.command(Command::Import);
    window.see("1 file imported before can no longer be found");
    window.click("Import again what is no longer there");
    window.see("New: 1 photo");
    window.click("Import");
    window.wait("the photo", |window| window.path("job/A.JPG").exists() && window.state().import.is_none());
}
