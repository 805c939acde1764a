//! A delivery and the saves that it waits for.

use crate::app::state::action::{CloseAction, DialogAction};
use crate::app::state::command::Command;
use crate::app::state::deliver::{DeliverAction, UnsavedEdits};
use crate::app::state::dialog::Dialog;
use crate::app::state::save::Closing;
use crate::app::state::tests::session::Session;
use crate::metadata::Field;

const COPY: &str = "Delivered/0.jpg";

fn asked_about_unsaved_caption() -> Session {
    let mut session = Session::with_captions(&["Old"]);
    session.type_in(Field::Caption, "er");
    session.send(Command::Deliver);
    session.finish();
    session.send(DeliverAction::Start);
    assert!(matches!(session.state.dialogs.last(), Some(Dialog::DeliverUnsaved(_))));
    session
}

fn has_said(session: &Session, words: &str) -> bool {
    session.state.notices.list.iter().any(|notice| notice.text.contains(words))
}

#[test]
fn saving_first_delivers_the_new_text() {
    let mut session = asked_about_unsaved_caption();
    session.send(DeliverAction::Answer(UnsavedEdits::SaveFirst));
    assert_eq!(session.state.deliveries.running, 0);
    session.finish();
    assert_eq!(["0.jpg", COPY].map(|name| session.stored(name, Field::Caption)), ["Older", "Older"]);
}

#[test]
fn delivering_without_the_edits_leaves_them_unsaved() {
    let mut session = asked_about_unsaved_caption();
    session.send(DeliverAction::Answer(UnsavedEdits::LeaveOut));
    session.finish();
    assert_eq!((session.stored(COPY, Field::Caption).as_str(), session.text(Field::Caption)), ("Old", "Older"));
}

#[test]
fn cancelling_the_question_goes_back_to_the_dialog() {
    let mut session = asked_about_unsaved_caption();
    session.send(DialogAction::Dismiss);
    session.finish();
    assert!(matches!(session.state.dialogs[..], [Dialog::Deliver(_)]) && !session.path("Delivered").exists());
}

#[test]
fn a_save_that_is_cancelled_calls_the_delivery_off() {
    let mut session = asked_about_unsaved_caption();
    session.protect("0.jpg");
    session.send(DeliverAction::Answer(UnsavedEdits::SaveFirst));
    session.finish();
    session.send(DialogAction::Dismiss);
    session.finish();
    assert!(has_said(&session, "Nothing was delivered") && !session.path("Delivered").exists());
}

#[test]
fn a_save_that_fails_calls_the_delivery_off() {
    let mut session = asked_about_unsaved_caption();
    session.send(DeliverAction::Answer(UnsavedEdits::SaveFirst));
    session.run_up_to_writing();
    std::fs::write(session.path("0.jpg"), "no photo any more").unwrap();
    session.finish();
    while !session.state.dialogs.is_empty() {
        session.send(DialogAction::Dismiss);
    }
    assert!(has_said(&session, "still has unsaved edits") && !session.path("Delivered").exists());
}

#[test]
fn closing_waits_for_a_delivery() {
    let mut session = Session::with_captions(&["Old"]);
    session.send(Command::Deliver);
    session.send(DeliverAction::Start);
    session.send(CloseAction::Requested);
    assert_ne!(session.state.closing, Closing::Now);
    session.finish();
    assert!(session.state.closing == Closing::Now && session.path(COPY).exists());
}

#[test]
fn a_second_delivery_to_the_same_folder_tells_of_the_clash() {
    let mut session = Session::with_captions(&["Old"]);
    for _ in 0..2 {
        session.send(Command::Deliver);
        session.send(DeliverAction::Start);
        session.finish();
    }
    assert!(has_said(&session, "exists already"));
}
