//! When a large folder is sorted again, and where.

use crate::app::state::State;
use crate::app::state::action::{Action, FolderAction};
use crate::app::state::effect::{Effect, Task, Timer};
use crate::app::state::folder::Pixels;
use crate::app::state::settings::{Setting, Sort};
use crate::app::state::sorting::Sorted;
use crate::library::summary::Summary;
use crate::metadata::Field;
use crate::testing::fixtures::{edited, plain_jpeg, set};
use std::path::PathBuf;
use std::sync::Arc;

const FILES: usize = 2001;
const LAST: usize = FILES - 1;

/// Sorted by time, though only its last file has one, which has just been read.
fn large_folder() -> State {
    let mut state = State::default();
    state.folder.set_listing((0..FILES).map(|number| PathBuf::from(format!("shoot/{number}.jpg"))).collect());
    state.apply(Setting::Sort(Sort::CaptureTime).into());
    read_last(&mut state, "Harbour");
    state
}

fn read_last(state: &mut State, caption: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.jpg");
    let edits = [set(Field::Taken, "2001-02-03 04:05:06"), set(Field::Caption, caption)];
    std::fs::write(&path, edited(&plain_jpeg(), &edits)).unwrap();
    state.folder.set_reading(LAST, Ok(Arc::new(Summary::read(&path, None).unwrap())), Pixels::Same);
}

/// What a worker would answer, if one is asked.
fn arrange(state: &mut State) -> Option<Sorted> {
    state.apply(Action::TimerEnded(Timer::Arrange)).into_iter().find_map(|effect| match effect {
        Effect::Task(Task::Sort(photos)) => Some(photos.sort()),
        _ => None,
    })
}

#[test]
fn a_large_folder_keeps_its_order_until_a_worker_has_the_new_one() {
    let mut state = large_folder();
    let sorted = arrange(&mut state).unwrap();
    assert_eq!(state.arrangement.place(LAST), Some(LAST));

    state.apply(FolderAction::Sorted(sorted).into());
    assert_eq!(state.arrangement.place(LAST), Some(0));
}

#[test]
fn an_order_that_was_overtaken_is_dropped() {
    let mut state = large_folder();
    let by_time = arrange(&mut state).unwrap();
    state.apply(Setting::Sort(Sort::Name).into());

    state.apply(FolderAction::Sorted(by_time).into());
    assert_eq!(state.arrangement.place(LAST), Some(LAST));
}

#[test]
fn a_new_caption_needs_no_sorting() {
    let mut state = large_folder();
    let sorted = arrange(&mut state).unwrap();
    state.apply(FolderAction::Sorted(sorted).into());

    read_last(&mut state, "Market");
    assert!(arrange(&mut state).is_none());
}
