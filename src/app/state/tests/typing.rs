//! What becomes of text in a box.

use crate::app::state::action::{EditAction, StorageAction};
use crate::app::state::command::Command;
use crate::app::state::stored_drafts::StoredDrafts;
use crate::app::state::tests::session::{Session, captioned};
use crate::metadata::Field;
use crate::store;
use crate::testing::fixtures::{burst, field};

/// Its first words are a valid position.
const BAD_POSITION: &str = "48.85, 2.29 near Paris";

#[test]
fn invalid_text_is_never_saved_in_part() {
    let mut session = Session::with_captions(&[""]);
    session.type_in(Field::Caption, "Tower");
    session.type_in(Field::Gps, BAD_POSITION);
    session.send(Command::SaveAll);
    session.finish();
    assert_eq!([Field::Caption, Field::Gps].map(|field| session.stored("0.jpg", field)), ["Tower", ""]);
    assert_eq!(session.text(Field::Gps), BAD_POSITION);
}

#[test]
fn invalid_text_withdraws_what_was_typed_on_an_earlier_visit() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Gps, "48.85, 2.29");
    session.send(Command::Next);
    session.send(Command::Previous);
    session.type_in(Field::Gps, "x");
    assert!(session.state.drafts.edits(&session.path("0.jpg")).is_empty());
}

#[test]
fn invalid_text_stays_with_its_photo_and_its_error() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Gps, BAD_POSITION);
    session.send(Command::SaveAndNext);
    session.finish();
    assert_eq!(session.text(Field::Gps), "");

    session.send(Command::Previous);
    assert_eq!(session.text(Field::Gps), BAD_POSITION);
    assert!(session.state.form.get(Field::Gps).error.is_some());
}

#[test]
fn invalid_text_survives_a_crash() {
    let mut session = Session::with_captions(&[""]);
    session.type_in(Field::Gps, BAD_POSITION);
    let json = store::to_json(&StoredDrafts::of(&session.state.drafts)).unwrap();
    session.send(Command::Discard);

    let stored: StoredDrafts = store::from_json(&json).unwrap();
    session.send(StorageAction::AbandonedFound { drafts: stored.drafts, complaints: Vec::new() });
    session.send(StorageAction::RestoreAbandoned);
    assert_eq!(session.text(Field::Gps), BAD_POSITION);
}

#[test]
fn a_keyword_that_was_not_entered_goes_to_its_own_photo() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Keywords, "sea; black gull");
    session.send(Command::Next);
    session.send(Command::SaveAll);
    session.finish();
    assert_eq!(["0.jpg", "1.jpg"].map(|name| session.stored(name, Field::Keywords)), ["sea; black gull", ""]);
}

#[test]
fn emptying_a_mixed_box_brings_back_each_unsaved_caption() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Caption, "One");
    session.send(Command::Next);
    session.type_in(Field::Caption, "Two");
    session.send(Command::SelectAll);
    session.type_in(Field::Caption, "x");
    session.backspace(Field::Caption);
    session.send(Command::SaveAll);
    session.finish();
    assert_eq!(["0.jpg", "1.jpg"].map(|name| session.stored(name, Field::Caption)), ["One", "Two"]);
}

#[test]
fn the_whole_burst_takes_what_was_typed_and_what_follows() {
    let mut session = Session::on(&[burst(3)]);
    session.send(EditAction::Type(Field::Caption, "All ".into()));
    session.send(Command::Rate(4));
    session.send(Command::WholeBurst);
    session.type_in(Field::Caption, "three");
    session.send(Command::Save);
    session.finish();

    let file = std::fs::read(session.path("0.jpg")).unwrap();
    assert_eq!([0, 1, 2].map(|frame| field(&file, frame, Field::Caption)), ["All three"; 3]);
    assert_eq!([0, 1, 2].map(|frame| field(&file, frame, Field::Rating)), ["4"; 3]);
}

#[test]
fn text_typed_before_a_photo_is_read_follows_its_caption() {
    let mut session = Session::listed(&[captioned(""), captioned("Old")]);
    session.type_in(Field::Caption, "First");
    session.send(Command::SaveAndNext);
    session.type_in(Field::Caption, "and new");
    session.send(Command::SaveAndNext);
    session.finish();
    assert_eq!(["0.jpg", "1.jpg"].map(|name| session.stored(name, Field::Caption)), ["First", "Old and new"]);
}

#[test]
fn no_command_runs_while_a_dialog_is_open() {
    let mut session = Session::with_captions(&[""]);
    session.send(Command::Keys);
    session.send(Command::Rate(-1));
    assert!(session.state.drafts.is_empty());
}
