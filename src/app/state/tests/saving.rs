//! Saves that end late, fail, or raise questions while the user types on.

use crate::app::state::action::{EditAction, SaveAction};
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::save::SaveReport;
use crate::app::state::tests::session::Session;
use crate::edit::Edit;
use crate::metadata::Field;
use crate::testing::fixtures::{camera, exif_jpeg};
use std::fs;

/// "Word" has become "WordX", which is about to be written.
fn during_a_save() -> Session {
    let mut session = Session::with_captions(&["Word"]);
    session.type_in(Field::Caption, "X");
    session.send(Command::Save);
    session.run_up_to_writing();
    session
}

#[test]
fn typing_during_a_save_stays_unsaved() {
    let mut session = during_a_save();
    session.type_in(Field::Caption, "Y ");
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Caption), "WordX");
    assert_eq!(session.text(Field::Caption), "WordXY ");
}

#[test]
fn a_correction_that_restores_the_old_text_is_saved_next() {
    let mut session = during_a_save();
    session.backspace(Field::Caption);
    session.send(Command::Save);
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Caption), "Word");
}

#[test]
fn an_undo_during_a_save_stays_on_show_and_unsaved() {
    let mut session = during_a_save();
    session.send(Command::Undo);
    session.finish();
    assert_eq!(session.text(Field::Caption), "Word");
    assert_eq!(session.state.drafts.count(), 1);
}

#[test]
fn a_correction_of_a_save_that_fails_leaves_nothing_unsaved() {
    let mut session = during_a_save();
    session.backspace(Field::Caption);
    session.tasks.remove(0);
    session.send(SaveAction::Abandoned(Some("it broke".into())));
    assert!(session.state.drafts.is_empty());
}

#[test]
fn save_and_go_on_marks_a_question_and_saves_the_next() {
    let mut session = Session::with_captions(&["", "", ""]);
    session.protect("0.jpg");
    for caption in ["Locked", "Free"] {
        session.type_in(Field::Caption, caption);
        session.send(Command::SaveAndNext);
    }
    session.finish();
    assert!(session.state.dialogs.is_empty());
    assert_eq!(session.state.drafts.question_count(), 1);
    assert_eq!(session.stored("1.jpg", Field::Caption), "Free");
}

#[test]
fn save_and_go_on_opens_no_list_of_failures() {
    let mut session = Session::with_captions(&["", ""]);
    session.send(Command::SelectAll);
    session.type_in(Field::Caption, "Both");
    for name in ["0.jpg", "1.jpg"] {
        fs::remove_file(session.path(name)).unwrap();
    }
    session.send(Command::SaveAndNext);
    session.finish();
    assert!(session.state.dialogs.is_empty());
    assert!(session.state.notices.list.iter().any(|notice| notice.failures.is_some()));
}

#[test]
fn a_save_that_had_to_wait_takes_no_half_typed_position() {
    let mut session = during_a_save();
    session.type_in(Field::Caption, "Y");
    session.send(Command::Save);
    session.type_in(Field::Gps, "48.85, 2");
    session.finish();
    assert_eq!([Field::Caption, Field::Gps].map(|field| session.stored("0.jpg", field)), ["WordXY", ""]);
    assert_eq!(session.text(Field::Gps), "48.85, 2");
}

#[test]
fn save_asks_at_once() {
    let mut session = Session::with_captions(&[""]);
    session.protect("0.jpg");
    session.type_in(Field::Caption, "Locked");
    session.send(Command::Save);
    session.finish();
    assert!(matches!(session.state.dialogs[..], [Dialog::Save(_)]));
}

#[test]
fn half_a_save_leaves_no_time_shift_to_be_made_again() {
    let mut session = Session::on(&[exif_jpeg(camera())]);
    session.type_in(Field::Caption, "Typed");
    session.send(EditAction::Make(Edit::ShiftTaken { seconds: 3600 }));
    session.send(Command::Save);
    let Some(Task::PlanSave(request)) = session.tasks.pop() else { panic!("no save began") };
    let edits = request.jobs[0].edits.clone();
    assert_eq!(edits.len(), 2);

    let report = SaveReport { half_saved: request.jobs.clone(), ..SaveReport::default() };
    session.send(SaveAction::Written { request: Box::new(request), report: Box::new(report) });
    assert_eq!(session.state.drafts.edits(&session.path("0.jpg")), &edits[..1]);
}

#[test]
fn saving_and_going_on_from_the_last_photo_says_that_it_is_the_last() {
    let mut session = Session::with_captions(&[""]);
    session.type_in(Field::Caption, "Last");
    session.send(Command::SaveAndNext);
    session.finish();
    assert!(session.state.notices.list.iter().any(|notice| notice.text.contains("the last photo")));
}
