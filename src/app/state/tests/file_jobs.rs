//! Renaming, copying and moving from the window, and what follows the files.

use crate::app::state::action::{CloseAction, FolderAction};
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::files::{FileJob, FilesAction, FilesDialog, FilesForm};
use crate::app::state::save::Closing;
use crate::app::state::scope::Scope;
use crate::app::state::tests::session::Session;
use crate::app::state::wording::typed_path;
use crate::metadata::Field;
use std::path::Path;

fn dialog(session: &Session) -> &FilesDialog {
    let Some(Dialog::Files(dialog)) = session.state.dialogs.last() else { panic!("the dialog is not open") };
    dialog
}

/// Opens the dialog, types, and waits for the preview.
fn prepare(session: &mut Session, job: FileJob, scope: Scope, text: &str) {
    session.send(Command::Files(job));
    session.send(FilesAction::Change(FilesForm { scope, text: text.into(), first_number: "1".into() }));
    session.finish();
}

fn do_job(session: &mut Session, job: FileJob, scope: Scope, text: &str) {
    prepare(session, job, scope, text);
    session.send(FilesAction::Go);
    session.finish();
}

fn save_all(session: &mut Session) {
    session.send(Command::SaveAll);
    session.finish();
}

fn current_name(session: &Session) -> &str {
    &session.state.file(session.state.current().unwrap()).name
}

#[test]
fn one_photo_offers_its_own_name() {
    let mut session = Session::with_captions(&["", ""]);
    session.send(Command::Files(FileJob::Rename));
    assert_eq!(dialog(&session).form.text, "0");
}

#[test]
fn several_photos_offer_the_last_pattern() {
    let mut session = Session::with_captions(&["", ""]);
    do_job(&mut session, FileJob::Rename, Scope::Shown, "x{sequence}");
    session.send(Command::SelectAll);
    session.send(Command::Files(FileJob::Rename));
    assert_eq!(dialog(&session).form.text, "x{sequence}");
}

#[test]
fn drafts_the_selection_and_the_current_photo_follow_a_swap() {
    let mut session = Session::with_captions(&["1", "0"]);
    session.type_in(Field::Caption, " typed");
    session.send(Command::SelectAll);
    do_job(&mut session, FileJob::Rename, Scope::Selected, "{caption}");
    assert_eq!((current_name(&session), session.state.selection.count()), ("1.jpg", 2));
    save_all(&mut session);
    assert_eq!(["0.jpg", "1.jpg"].map(|name| session.stored(name, Field::Caption)), ["0", "1 typed"]);
}

#[test]
fn a_listing_from_before_a_swap_does_not_swap_the_drafts_back() {
    let mut session = Session::with_captions(&["1", "0"]);
    session.type_in(Field::Caption, " typed");
    prepare(&mut session, FileJob::Rename, Scope::Shown, "{caption}");
    session.state.loading.needs_listing = true;
    session.send(FolderAction::ChangedOnDisk);

    session.send(FilesAction::Go);
    let job = session.tasks.iter().position(|task| matches!(task, Task::Files(_))).unwrap();
    let listing = session.tasks[..job].iter().position(|task| matches!(task, Task::List(_))).unwrap();
    session.do_task(job);
    session.do_task(listing);
    assert!(session.state.drafts.has(&session.path("1.jpg")));
}

#[test]
fn a_save_that_is_asked_for_during_a_move_is_made_in_the_new_place() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Caption, "Kept");
    prepare(&mut session, FileJob::Move, Scope::Selected, "keepers");
    session.send(FilesAction::Go);
    save_all(&mut session);
    assert_eq!(session.stored("keepers/0.jpg", Field::Caption), "Kept");
}

#[test]
fn the_draft_of_a_photo_that_left_the_folder_can_still_be_saved() {
    let mut session = Session::with_captions(&["", ""]);
    session.type_in(Field::Caption, "Kept");
    do_job(&mut session, FileJob::Move, Scope::Selected, "../elsewhere");
    save_all(&mut session);
    assert_eq!(session.stored("../elsewhere/0.jpg", Field::Caption), "Kept");
}

#[test]
fn the_next_photo_takes_the_place_of_one_that_left() {
    let mut session = Session::with_captions(&["", "", ""]);
    do_job(&mut session, FileJob::Move, Scope::Selected, "../z");
    assert_eq!(current_name(&session), "1.jpg");
}

#[test]
fn a_copy_says_that_it_lacks_unsaved_edits() {
    let mut session = Session::with_captions(&[""]);
    session.type_in(Field::Caption, "Unsaved");
    do_job(&mut session, FileJob::Copy, Scope::Selected, "copies");
    assert!(session.state.notices.list[0].text.contains("lack the unsaved edits to 1 photo"));
}

#[test]
fn enter_waits_for_the_preview() {
    let mut session = Session::with_captions(&[""]);
    session.send(Command::Files(FileJob::Rename));
    session.send(FilesAction::Change(FilesForm { text: "new".into(), ..dialog(&session).form.clone() }));
    session.send(FilesAction::Enter);
    session.finish();
    assert_eq!(current_name(&session), "new.jpg");
}

#[test]
fn enter_leaves_no_photo_out() {
    let mut session = Session::with_captions(&["", ""]);
    prepare(&mut session, FileJob::Rename, Scope::Shown, "same");
    session.send(FilesAction::Enter);
    session.finish();
    assert!(!session.state.dialogs.is_empty() && session.path("0.jpg").exists());
}

#[test]
fn the_window_does_not_close_during_a_move() {
    let mut session = Session::with_captions(&[""]);
    prepare(&mut session, FileJob::Move, Scope::Selected, "keepers");
    session.send(FilesAction::Go);
    session.send(CloseAction::Requested);
    assert_eq!(session.state.closing, Closing::AfterSaving);
    session.finish();
    assert!(session.state.closing == Closing::Now && session.path("keepers/0.jpg").exists());
}

#[test]
fn a_typed_folder_starts_at_the_open_one_or_at_home() {
    for (text, wanted) in [("best ", "/a/b/best"), ("../c", "/a/c"), ("\"~/x\"", "/home/x"), ("/y/./z/", "/y/z")] {
        assert_eq!(typed_path(text, Path::new("/a/b"), Path::new("/home")).unwrap(), Path::new(wanted));
    }
}
