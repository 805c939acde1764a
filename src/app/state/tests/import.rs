//! The Import dialog and its job.

use crate::app::state::action::{CloseAction, DialogAction, ViewAction};
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::import::{ImportAction, ImportDialog, ImportForm};
use crate::app::state::notices::Tone;
use crate::app::state::save::Closing;
use crate::app::state::tests::session::Session;
use crate::library::import::tests::jpeg;
use crate::metadata::Field;
use std::fs;

/// The dialog is open, and the card has two photos of one name.
fn with_card() -> Session {
    let mut session = Session::with_captions(&["Old"]);
    session.state.home_folder = session.home.path().to_owned();
    for (folder, second) in [("card/100", 1), ("card/101", 2)] {
        fs::create_dir_all(session.home.path().join(folder)).unwrap();
        fs::write(session.home.path().join(folder).join("A.JPG"), jpeg(second)).unwrap();
    }
    session.send(Command::Import);
    session.finish();
    session
}

fn form(destination: &str, name: &str) -> ImportAction {
    let source = "~/card".into();
    ImportAction::Change(ImportForm {
        source,
        destination: destination.into(),
        name: name.into(),
        ..ImportForm::default()
    })
}

fn dialog(session: &Session) -> &ImportDialog {
    let Some(Dialog::Import(dialog)) = session.state.dialogs.last() else { panic!("the dialog is closed") };
    dialog
}

#[test]
fn a_clash_a_bad_pattern_or_a_destination_on_the_card_keeps_the_import_from_starting() {
    let mut session = with_card();
    for (destination, name) in [("job", ""), ("job", "{nothing}"), ("~/card/out", "{sequence}"), ("", "{sequence}")] {
        session.send(form(destination, name));
        session.finish();
        session.send(ImportAction::Start);
        assert!(!dialog(&session).can_start() && session.state.import.is_none(), "{destination} {name}");
    }
}

#[test]
fn only_the_last_survey_counts() {
    let mut session = with_card();
    session.send(form("job", ""));
    let stale = session.work_on(0).unwrap();
    session.send(form("job", "{sequence}"));
    session.finish();
    session.send(stale);
    assert!(dialog(&session).can_start());
    assert_eq!(dialog(&session).forecast().unwrap().new.photos, 2);
}

#[test]
fn the_choices_are_there_the_next_time() {
    let mut session = with_card();
    session.send(form("job", "{sequence}"));
    session.send(ImportAction::Start);
    session.finish();
    session.send(Command::Import);
    assert_eq!(dialog(&session).form.name, "{sequence}");
}

#[test]
fn a_card_that_is_in_is_suggested() {
    let mut session = with_card();
    session.send(ImportAction::Offers { cards: vec!["/media/CARD".into()], templates: Vec::new() });
    assert_eq!(dialog(&session).form.source, "/media/CARD");
}

#[test]
fn typing_goes_on_while_photos_arrive_in_the_open_folder() {
    let mut session = with_card();
    session.send(form("~/shoot", "{sequence}"));
    session.send(ImportAction::Start);
    session.send(ImportAction::Began);
    session.type_in(Field::Caption, " and new");
    session.finish();
    assert_eq!((session.state.folder.total, session.text(Field::Caption)), (3, "Old and new"));
    assert_eq!(session.state.notices.list.last().unwrap().tone, Tone::Assurance);
}

#[test]
fn closing_during_an_import_asks_first() {
    let mut session = with_card();
    session.send(form("job", "{sequence}"));
    session.send(ImportAction::Start);
    session.send(CloseAction::Requested);
    assert!(session.state.closing == Closing::No);
    session.send(DialogAction::Confirm);
    assert!(session.state.closing == Closing::Now);
}

fn after_import() -> Session {
    let mut session = with_card();
    session.send(form("job", "{sequence}"));
    session.send(ImportAction::Start);
    session.finish();
    session
}

fn is_said_to_be_safe(session: &Session) -> bool {
    session.state.notices.list.iter().any(|notice| notice.text.contains("safely imported"))
}

#[test]
fn escape_leaves_the_verdict() {
    let mut session = after_import();
    session.send(ViewAction::Escape);
    assert!(is_said_to_be_safe(&session));
}

#[test]
fn later_warnings_do_not_push_the_verdict_out() {
    let mut session = after_import();
    for number in 0..9 {
        session.state.notices.warn(format!("Warning {number}"));
    }
    assert!(is_said_to_be_safe(&session));
}

#[test]
fn the_next_import_withdraws_a_safe_verdict_that_came_with_a_warning() {
    let mut session = with_card();
    session.state.notices.give_verdict(Tone::Warning, "Everything in card is safely imported".into(), None);
    session.send(form("job", "{sequence}"));
    session.send(ImportAction::Start);
    assert!(!is_said_to_be_safe(&session));
}

#[test]
fn a_plain_name_is_within_the_open_folder_and_is_remembered_whole() {
    let session = after_import();
    assert!(session.path("job/0001.JPG").exists());
    assert_eq!(session.state.settings.import.destination, session.path("job").to_string_lossy());
}
