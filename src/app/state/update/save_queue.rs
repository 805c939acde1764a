//! Lines saves up, and starts each when the one before it has ended.

use crate::app::state::State;
use crate::app::state::effect::Task;
use crate::app::state::files::FilesTask;
use crate::app::state::folder::Moves;
use crate::app::state::save::{Asking, Closing, QueuedDrafts, QueuedWrite, SaveRequest};
use crate::app::state::update::typing;
use crate::app::state::wording::file_name;
use crate::edit::{Destination, Edit};
use crate::metadata::Field;
use std::path::PathBuf;

pub(crate) fn save_drafts(state: &mut State, paths: Vec<PathBuf>, asking: Asking) {
    enqueue_drafts(state, paths, asking, None);
}

pub(crate) fn review_drafts(state: &mut State, paths: Vec<PathBuf>) {
    enqueue_drafts(state, paths, Asking::AtOnce, Some("Review changes"));
}

/// Ratings that are given while a save runs are written together after it.
pub(crate) fn save_ratings(state: &mut State, mut paths: Vec<PathBuf>) {
    if let Some(QueuedWrite::Ratings(waiting)) = state.saves.queue.back_mut() {
        waiting.append(&mut paths);
        waiting.sort();
        waiting.dedup();
    } else {
        state.saves.queue.push_back(QueuedWrite::Ratings(paths));
    }
}

/// A save that missed its file is made again where the file has gone, unless the user has typed on since.
pub(crate) fn retry_moved(state: &mut State, moves: &Moves) {
    let mut moved = Vec::new();
    for (from, to) in moves {
        let Some(edits) = state.saves.failed.remove(from) else { continue };
        if state.drafts.edits(to) == edits {
            state.notices.withdraw_failure_of(from);
            moved.push(to.clone());
        }
    }
    if !moved.is_empty() {
        let finished_values =
            moved.iter().flat_map(|path| state.drafts.edits(path)).map(|edit| edit.edit.clone()).collect();
        let queued = QueuedDrafts { paths: moved, asking: Asking::Later, review: None, finished_values };
        state.saves.queue.push_back(QueuedWrite::Drafts(queued));
    }
}

fn ratings_request(state: &State, paths: &[PathBuf]) -> SaveRequest {
    let mut jobs = Vec::new();
    for mut job in paths.iter().filter_map(|path| state.drafts.job(path)) {
        job.edits.retain(|edit| matches!(edit.edit, Edit::Set { field: Field::Rating | Field::Label, .. }));
        if !job.edits.is_empty() {
            jobs.push(job);
        }
    }
    SaveRequest { jobs, from_drafts: true, asking: Asking::Later, is_automatic: true, ..SaveRequest::default() }
}

fn enqueue_drafts(state: &mut State, paths: Vec<PathBuf>, asking: Asking, review: Option<&'static str>) {
    typing::enter_keywords(state, &paths);
    tell_of_invalid_text(state, &paths);

    let mut finished_values = Vec::new();
    for edit in paths.iter().flat_map(|path| state.drafts.edits(path)) {
        if can_be_half_typed(&edit.edit) && !finished_values.contains(&edit.edit) {
            finished_values.push(edit.edit.clone());
        }
    }
    state.saves.queue.push_back(QueuedWrite::Drafts(QueuedDrafts { paths, asking, review, finished_values }));
}

/// Whether the next keystroke may show it to be the beginning of something else.
fn can_be_half_typed(edit: &Edit) -> bool {
    matches!(edit, Edit::Set { field: Field::Gps | Field::Taken | Field::CountryCode, .. } | Edit::SetTag { .. })
}

fn request_for(state: &State, queued: &QueuedDrafts) -> SaveRequest {
    let mut jobs = Vec::new();
    for mut job in queued.paths.iter().filter_map(|path| state.drafts.job(path)) {
        job.edits.retain(|edit| !can_be_half_typed(&edit.edit) || queued.finished_values.contains(&edit.edit));
        if !job.edits.is_empty() {
            jobs.push(job);
        }
    }
    SaveRequest { jobs, from_drafts: true, asking: queued.asking, review: queued.review, ..SaveRequest::default() }
}

pub(crate) fn tell_of_invalid_text(state: &mut State, paths: &[PathBuf]) {
    for path in paths {
        let Some(draft) = state.drafts.get(path) else { continue };
        if let Some(error) = draft.pending.iter().find_map(|pending| pending.error.as_ref()) {
            state.notices.fail(format!("{} has text that is not saved: {error}", file_name(path)));
            return;
        }
    }
}

pub(crate) fn start_next(state: &mut State) {
    while !state.saves.is_running && !must_wait_for_reading(state) {
        match state.saves.queue.pop_front() {
            None => return,
            Some(QueuedWrite::Drafts(queued)) => begin(state, request_for(state, &queued)),
            Some(QueuedWrite::Ratings(paths)) => begin(state, ratings_request(state, &paths)),
            Some(QueuedWrite::Prepared(request)) => begin(state, request),
            Some(QueuedWrite::Files(plan)) => {
                state.saves.is_running = true;
                state.start(Task::Files(FilesTask::CarryOut { plan, reach: state.settings.reach() }));
            }
            Some(QueuedWrite::Revert(revert)) => {
                state.saves.is_running = true;
                state.start(Task::Revert(revert));
            }
        }
    }
}

/// Text that was typed into an unread photo must first meet what the photo holds.
fn must_wait_for_reading(state: &State) -> bool {
    let Some(QueuedWrite::Drafts(queued)) = state.saves.queue.front() else { return false };
    queued.paths.iter().any(|path| {
        state.drafts.get(path).is_some_and(|draft| !draft.typed_unseen.is_empty())
            && state.folder.get(path).is_some_and(|file| file.is_unread())
    })
}

fn follow_settings(state: &State, request: &mut SaveRequest) {
    for job in &mut request.jobs {
        job.adds_iptc = state.settings.add_iptc_to_jpegs;
        if state.settings.always_use_sidecars && job.destination == Destination::Photo {
            job.destination = Destination::Sidecar;
        }
    }
}

fn begin(state: &mut State, mut request: SaveRequest) {
    if request.jobs.is_empty() && request.from_drafts {
        return;
    }
    follow_settings(state, &mut request);
    if request.copy_to.is_none() {
        for job in &request.jobs {
            let shown = state.folder.get(&job.path).and_then(|file| file.reading.clone()?.ok());
            state.saves.in_flight.insert(job.path.clone(), shown);
        }
    }
    state.saves.is_running = true;
    state.start(Task::PlanSave(request));
}

/// The running save has ended, however it went.
pub(crate) fn finish(state: &mut State) {
    state.saves.is_running = false;
    for (path, _) in std::mem::take(&mut state.saves.in_flight) {
        let Some(summary) = state.folder.get(&path).and_then(|file| file.summary()) else { continue };
        // Against another program's changes, an edit that looks idle may not be.
        let seen = state.drafts.get(&path).and_then(|draft| draft.seen);
        if seen.is_some_and(|seen| seen.same_contents(&summary.edit_stamp)) {
            state.drafts.change(&path, |draft| draft.drop_idle_edits(summary));
        }
    }
}

/// The user has said no. Saves that would ask the same again are dropped, and those that ask nothing go on.
pub(crate) fn cancel(state: &mut State) {
    state.saves.queue.retain(|write| !matches!(write, QueuedWrite::Drafts(queued) if queued.asking == Asking::AtOnce));
    if state.closing == Closing::AfterSaving {
        state.closing = Closing::No;
    }
    finish(state);
}
