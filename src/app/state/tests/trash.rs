//! Moving photos to a folder that stands in for the trash.

use crate::app::state::action::{CloseAction, DialogAction, FolderAction, Selecting, ViewAction};
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::file::Shot;
use crate::app::state::filter::{Filter, Stars};
use crate::app::state::save::Closing;
use crate::app::state::scope::Scope;
use crate::app::state::settings::Setting;
use crate::app::state::tests::session::Session;
use crate::app::state::trash::{TrashAction, TrashTask};
use crate::app::workers;
use crate::decode::Progress;
use crate::edit::FrameEdit;
use crate::metadata::Field;
use crate::platform::trash::FolderTrash;
use crate::testing::fixtures::{burst, edited, packet, plain_jpeg, set};
use std::fs;

fn rated(stars: &str) -> Vec<u8> {
    edited(&plain_jpeg(), &[set(Field::Rating, stars)])
}

fn plain(names: &[&str]) -> Session {
    Session::named(&names.iter().map(|&name| (name, plain_jpeg())).collect::<Vec<_>>())
}

fn trashed(session: &Session) -> Vec<String> {
    let entries = fs::read_dir(session.home.path().join("trash")).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn ask(session: &mut Session, command: Command) {
    session.send(command);
    session.finish();
}

fn confirm(session: &mut Session) {
    session.finish();
    session.send(TrashAction::Confirm);
    session.finish();
}

fn trash(session: &mut Session, command: Command) {
    session.send(command);
    confirm(session);
}

fn spared(session: &Session) -> Vec<String> {
    let Some(Dialog::Trash(dialog)) = session.state.dialogs.last() else { panic!("nothing is asked") };
    let spared = dialog.survey().unwrap().spared.iter();
    spared.map(|shot| format!("{} {}", shot.path.file_name().unwrap().display(), shot.why)).collect()
}

fn current(session: &Session) -> &str {
    &session.state.file(session.state.current().unwrap()).name
}

fn notices(session: &Session) -> Vec<&str> {
    session.state.notices.list.iter().map(|notice| notice.text.as_str()).collect()
}

fn pair_with_sidecar() -> Session {
    let sidecar = packet("", "").into_bytes();
    Session::named(&[("a.jpg", plain_jpeg()), ("a.dng", burst(1)), ("a.dng.xmp", sidecar), ("b.jpg", plain_jpeg())])
}

#[test]
fn a_whole_shot_goes_with_its_sidecar() {
    let mut session = pair_with_sidecar();
    trash(&mut session, Command::Trash);
    assert_eq!(trashed(&session), ["a.dng", "a.dng.xmp", "a.jpg"]);
    assert_eq!(notices(&session), ["Moved 1 photo (3 files) to the trash."]);
}

#[test]
fn a_parted_file_goes_without_its_companion() {
    let mut session = pair_with_sidecar();
    session.send(Setting::PairFiles(false));
    session.send(Command::First);
    trash(&mut session, Command::Trash);
    assert_eq!(trashed(&session), ["a.dng", "a.dng.xmp"]);
}

#[test]
fn nothing_goes_without_an_answer() {
    let mut session = plain(&["a.jpg"]);
    ask(&mut session, Command::Trash);
    session.send(DialogAction::Dismiss);
    confirm(&mut session);
    assert!(session.path("a.jpg").exists());
}

#[test]
fn a_late_count_of_all_shown_is_not_taken_for_the_selection() {
    let mut session = plain(&["a.jpg", "b.jpg"]);
    ask(&mut session, Command::Trash);
    session.send(TrashAction::Choose(Scope::Shown));
    session.send(TrashAction::Choose(Scope::Selected));
    confirm(&mut session);
    assert_eq!(trashed(&session), ["a.jpg"]);
}

#[test]
fn the_photo_after_those_that_went_is_current() {
    let mut session = plain(&["a.jpg", "b.jpg", "c.jpg", "d.jpg", "e.jpg"]);
    let file = session.state.folder.find(&session.path("b.jpg")).unwrap();
    session.send(ViewAction::Select(Shot::first(file), Selecting::Range));
    trash(&mut session, Command::Trash);
    assert_eq!(current(&session), "c.jpg");
    session.send(Command::Last);
    trash(&mut session, Command::Trash);
    assert_eq!(current(&session), "d.jpg");
}

#[test]
fn drafts_go_with_their_photo_and_cannot_be_undone_back() {
    let mut session = plain(&["a.jpg"]);
    session.type_in(Field::Caption, "Blurred");
    session.type_in(Field::Keywords, "half");
    trash(&mut session, Command::Trash);
    session.send(Command::Undo);
    assert!(session.state.drafts.is_empty() && session.state.current().is_none());
}

#[test]
fn it_goes_on_past_a_file_that_cannot_go_which_keeps_its_sidecar_and_draft() {
    let sidecar = packet("", "").into_bytes();
    let mut session =
        Session::named(&[("stuck.jpg", plain_jpeg()), ("stuck.jpg.xmp", sidecar), ("z.jpg", plain_jpeg())]);
    session.type_in(Field::Caption, "Kept");
    session.send(Command::Trash);
    session.send(TrashAction::Choose(Scope::Shown));
    confirm(&mut session);
    assert_eq!(trashed(&session), ["z.jpg"]);
    assert_eq!(session.text(Field::Caption), "Kept");
    assert!(notices(&session)[0].starts_with("stuck.jpg was not moved to the trash: this disk has no trash"));
    assert_eq!(notices(&session)[1], "Moved 1 of 2 photos to the trash.");
}

#[test]
fn stopping_leaves_no_shot_in_two_places() {
    let mut session = pair_with_sidecar();
    session.send(Command::SelectAll);
    ask(&mut session, Command::Trash);
    session.send(TrashAction::Confirm);
    let Some(Task::Trash(task @ TrashTask::Move(_))) = session.tasks.pop() else { panic!("no job began") };
    let progress = Progress::default();
    progress.cancel();
    let answer = workers::trash::run(task, Some(&FolderTrash(session.home.path().join("trash"))), &progress);
    session.send(answer);
    assert_eq!(trashed(&session), ["a.dng", "a.dng.xmp", "a.jpg"]);
    assert_eq!(notices(&session), ["Moved 1 of 2 photos to the trash."]);
}

#[test]
fn it_waits_for_a_save_and_takes_the_sidecar_that_this_makes() {
    let mut session = plain(&["a.jpg"]);
    session.send(Setting::AlwaysUseSidecars(true));
    session.type_in(Field::Caption, "Saved");
    session.send(Command::Save);
    session.send(Command::Trash);
    session.send(TrashAction::Confirm);
    assert!(!session.tasks.iter().any(|task| matches!(task, Task::Trash(_))));
    confirm(&mut session);
    assert_eq!(trashed(&session), ["a.jpg", "a.jpg.xmp"]);
}

#[test]
fn a_file_that_another_cutline_is_saving_stays_with_its_shot() {
    let mut session = pair_with_sidecar();
    let raw = fs::File::open(session.path("a.dng")).unwrap();
    raw.lock().unwrap();
    trash(&mut session, Command::Trash);
    assert!(trashed(&session).is_empty() && notices(&session)[0].contains("another Cutline is saving"));
}

#[test]
fn a_file_that_changed_after_the_question_stays() {
    let mut session = Session::named(&[("a.jpg", rated("-1"))]);
    ask(&mut session, Command::TrashRejects);
    fs::write(session.path("a.jpg"), rated("5")).unwrap();
    confirm(&mut session);
    assert!(trashed(&session).is_empty() && notices(&session)[0].contains("changed it after you were asked"));
}

#[test]
fn the_window_closes_only_once_the_job_has_ended() {
    let mut session = plain(&["a.jpg"]);
    ask(&mut session, Command::Trash);
    session.send(TrashAction::Confirm);
    session.send(CloseAction::Requested);
    assert_eq!(session.state.closing, Closing::AfterSaving);
    session.finish();
    assert_eq!(session.state.closing, Closing::Now);
}

#[test]
fn rejects_go_by_their_unsaved_ratings_whatever_the_filter() {
    let mut session = Session::named(&[("a.jpg", rated("-1")), ("b.jpg", rated("-1")), ("c.jpg", rated("4"))]);
    session.send(Command::Rate(2));
    session.send(Command::Last);
    session.send(Command::Rate(-1));
    session.send(FolderAction::Filter(Filter { stars: Stars::NotRejected, ..Filter::default() }));
    trash(&mut session, Command::TrashRejects);
    assert_eq!(trashed(&session), ["b.jpg", "c.jpg"]);
}

#[test]
fn rejects_are_not_counted_before_every_file_is_read() {
    let mut session = Session::listed(&[plain_jpeg(), rated("-1")]);
    trash(&mut session, Command::TrashRejects);
    assert_eq!(trashed(&session), ["1.jpg"]);
}

#[test]
fn a_reject_takes_its_unrated_raw_file_but_is_spared_by_one_with_stars() {
    let starred = edited(&burst(1), &[set(Field::Rating, "3")]);
    let mut session =
        Session::named(&[("a.jpg", rated("-1")), ("a.dng", burst(1)), ("b.jpg", rated("-1")), ("b.dng", starred)]);
    ask(&mut session, Command::TrashRejects);
    assert_eq!(spared(&session), ["b.dng has 3 stars"]);
    confirm(&mut session);
    assert_eq!(trashed(&session), ["a.dng", "a.jpg"]);
}

#[test]
fn one_rejected_frame_does_not_take_its_burst() {
    let first = FrameEdit { frame: Some(0), ..set(Field::Rating, "-1") };
    let mut session = Session::named(&[("a.tif", edited(&burst(2), &[first]))]);
    ask(&mut session, Command::TrashRejects);
    assert_eq!(spared(&session), ["a.tif has frames that are not rejected"]);
}
