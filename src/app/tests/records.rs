//! The Z39.87 record dialog, and what it keeps from one photo to the next.

use crate::app::state::action::ArchiveAction;
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::tests::window::Window;
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;

#[track_caller]
fn wait_for_source_id(window: &mut Window, id: &str) {
    let element = format!("<mix:sourceIDValue>{id}<");
    window.until(&element, |state| {
        let [Dialog::Record(dialog)] = &state.dialogs[..] else { return false };
        dialog.made.as_ref().is_some_and(|made| made.record.as_ref().unwrap().to_xml().contains(&element))
    });
}

#[test]
fn one_photos_id_does_not_go_into_the_next_record() {
    let second = edited(&plain_jpeg(), &[set(Field::Identifier, "N-2")]);
    let mut window = Window::on(&[("a.jpg", plain_jpeg()), ("b.jpg", second)]);
    window.command(Command::Record);
    window.fill("This item's id", "N-1");
    wait_for_source_id(&mut window, "N-1");
    window.click("Close");

    window.press(Key::End);
    window.command(Command::Record);
    wait_for_source_id(&mut window, "N-2");
}

#[test]
fn a_fixed_source_id_is_used_only_when_asked() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::Record);
    window.fill("Source id", "N-1");
    window.see("“N-1” is left out");
    window.click("Use it as this item's id");
    wait_for_source_id(&mut window, "N-1");
}

#[test]
fn exporting_a_record_over_unsaved_edits_warns() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::Rate(3));
    window.command(Command::Record);
    window.send(ArchiveAction::ExportRecords);
    assert!(window.state().notices.list.iter().any(|notice| notice.text.contains("changes the file's digest")));
}
