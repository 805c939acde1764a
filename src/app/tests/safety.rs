//! Saves on a bad day.

use crate::app::state::action::Action;
use crate::app::state::command::Command;
use crate::app::state::notices::{Failure, FailureList};
use crate::app::tests::window::Window;
use crate::error::Fault;
use crate::testing::fixtures::*;
use egui_kittest::kittest::Queryable;
use std::fs;

/// Opens b.jpg after a failed save has damaged a.jpg, which is away.
#[cfg(unix)]
fn with_a_waiting_save() -> Window {
    use crate::edit::save::{Journal, SaveOptions, Saver, tests::damage};
    let home = tempfile::tempdir().unwrap();
    let photos = home.path().join("photos");
    fs::create_dir(&photos).unwrap();
    for name in ["a.jpg", "b.jpg"] {
        fs::write(photos.join(name), plain_jpeg()).unwrap();
    }
    damage(Saver::new(Some(Journal::within(&home.path().join("data"))), SaveOptions::default()), &photos.join("a.jpg"));
    fs::rename(photos.join("a.jpg"), home.path().join("away.jpg")).unwrap();

    let mut window = Window::within(home, "b.jpg");
    window.see("1 interrupted save could not be recovered yet");
    window
}

#[cfg(unix)]
#[test]
fn a_waiting_copy_is_offered_at_start_and_restored() {
    let mut window = with_a_waiting_save();
    window.click("Show…");
    window.click("Restore to…");
    assert_eq!(window.write_as("restored.jpg"), plain_jpeg());
}

#[cfg(unix)]
#[test]
fn a_waiting_copy_is_discarded_in_settings() {
    let mut window = with_a_waiting_save();
    window.command(Command::Settings);
    window.click("Discard…");
    window.click("Discard");
    window.until("the copy to go", |state| state.waiting_saves.is_empty() && !state.notices.tells_of_waiting_saves);
}

#[test]
fn a_damaged_file_is_not_said_to_be_as_it_was() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    let failures = ["a.jpg", "b.jpg"].map(|name| {
        let fault = Fault::Damaged { file: name.into(), cause: Box::new(Fault::Cancelled), remedy: "Recover it" };
        Failure::new(name.as_ref(), &fault)
    });
    let list = FailureList { title: "Saved 0 of 2 files".into(), verdict: "was not saved", failures: failures.into() };
    window.send(Action::ReportFailures(list));
    window.click("Show the list…");
    window.see("These files need your attention");
    assert!(window.ui.query_by_label_contains("as they were").is_none());
}
