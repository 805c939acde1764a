//! The end of a save or a revert: uses up the drafts that were written, and says what happened.

use crate::app::state::State;
use crate::app::state::dialog::Dialog;
use crate::app::state::draft::Hindrance;
use crate::app::state::effect::{Request, Task};
use crate::app::state::folder::Pixels;
use crate::app::state::notices::{Failure, FailureList};
use crate::app::state::pair_facts;
use crate::app::state::save::{Asking, Closing, Forecast, PlannedSave, SaveReport, SaveRequest, SavedFile};
use crate::app::state::update::{reading, save_queue};
use crate::app::state::wording::{counted, file_name};
use crate::edit::Destination;
use crate::library::job::Job;
use std::collections::HashSet;

pub(crate) fn conclude(state: &mut State, request: &SaveRequest, report: SaveReport) {
    state.drafts.forget_steps(&report.saved.iter().map(|saved| saved.job.path.as_path()).collect());
    for saved in &report.saved {
        update_draft(state, request, saved);
        state.saves.failed.remove(&saved.job.path);
        state.notices.withdraw_failure_of(&saved.job.path);
        reading::set_reading(state, &saved.job.path, saved.reading.clone(), Pixels::Same);
    }
    if request.from_drafts && request.copy_to.is_none() {
        mark_unsaved(state, request, &report);
    }
    reading::arrange_soon(state);

    state.notices.warn_all(&report.notices);
    if request.no_journal {
        state.request(Request::ForgetJournal);
    }
    tell(state, request, &report);

    if report.changed_on_disk.is_empty() || request.asking == Asking::Later {
        save_queue::finish(state);
    } else {
        ask_about_changed(state, request, report.changed_on_disk);
    }
}

/// What was typed, undone or discarded while the file was being written stays as it is on show.
fn update_draft(state: &mut State, request: &SaveRequest, saved: &SavedFile) {
    let job = &saved.job;
    let before = state.saves.in_flight.get(&job.path).cloned().flatten();
    state.drafts.change(&job.path, |draft| {
        if request.from_drafts {
            let corrections = before.map(|before| draft.corrections(&job.edits, &before)).unwrap_or_default();
            draft.use_up(&job.edits);
            for correction in corrections {
                draft.add(correction, None);
            }
            draft.hindrance = None;
            draft.charset = job.charset;
        }

        // A draft that was begun on older contents than this save must still ask about the change.
        let is_older =
            draft.seen.zip(job.seen).is_some_and(|(begun_on, planned_on)| !begun_on.same_contents(&planned_on));
        if let Ok(summary) = &saved.reading
            && !is_older
        {
            draft.base_on(summary);
        }
    });
}

fn mark_unsaved(state: &mut State, request: &SaveRequest, report: &SaveReport) {
    for job in &report.half_saved {
        use_up_shifts(state, job);
    }
    for failure in &report.failures {
        state.drafts.change(&failure.path, |draft| draft.hindrance = Some(Hindrance::Failure(failure.why.clone())));
        if failure.is_as_it_was
            && let Some(job) = request.jobs.iter().find(|job| job.path == failure.path)
        {
            state.saves.failed.insert(job.path.clone(), job.edits.clone());
        }
    }
    for job in &report.changed_on_disk {
        state.drafts.change(&job.path, |draft| draft.hindrance = Some(Hindrance::Question));
    }
}

/// After half a save. Its other edits stay unsaved, since making them again does no harm.
fn use_up_shifts(state: &mut State, job: &Job) {
    let mut shifts = job.edits.clone();
    shifts.retain(|edit| edit.edit.shift().is_some());
    state.drafts.change(&job.path, |draft| draft.use_up(&shifts));
    state.drafts.forget_steps(&HashSet::from([job.path.as_path()]));
}

fn tell(state: &mut State, request: &SaveRequest, report: &SaveReport) {
    let saved = report.saved.len();
    let total = request.jobs.len();
    if !report.failures.is_empty() {
        let title = format!("Saved {saved} of {}", counted(total, "file"));
        let list = FailureList { title, verdict: "was not saved", failures: report.failures.clone() };
        // On closing, the list of unsaved edits follows, and says the same.
        let asking = if state.closing == Closing::No { request.asking } else { Asking::Later };
        report_failures(state, list, asking);
    } else if let Some(copy) = &request.copy_to {
        state.notices.say(format!("Saved a copy as {}. The original is unchanged.", file_name(copy)));
    } else if saved + report.changed_on_disk.len() < total {
        state.notices.warn(format!("Stopped after saving {saved} of {total} files"));
    } else if saved > 0 && !request.is_automatic {
        state.notices.say(success_text(state, request));
    }
}

fn success_text(state: &State, request: &SaveRequest) -> String {
    let for_good = if request.no_journal { " This cannot be reverted." } else { "" };
    let paths = || request.jobs.iter().map(|job| job.path.as_path());
    match &request.jobs[..] {
        [job] if job.destination == Destination::Sidecar => {
            format!("Saved the edits in a sidecar. {} is unchanged.", file_name(&job.path))
        }
        [job] => format!("Saved {}.{for_good}", file_name(&job.path)),
        [one, other] if pair_facts::photo_count(state, paths()) == 1 => {
            format!("Saved {} and {}.{for_good}", file_name(&one.path), file_name(&other.path))
        }
        _ => format!("Saved {}.{for_good}", pair_facts::count_in_words(state, paths())),
    }
}

pub(crate) fn report_failures(state: &mut State, list: FailureList, asking: Asking) {
    if list.failures.iter().any(|failure| !failure.is_as_it_was) {
        state.start(Task::Recover);
    }
    if asking == Asking::AtOnce && list.failures.len() > 1 {
        state.dialogs.push(Dialog::Failures(list));
    } else {
        state.notices.fail_all(list);
    }
}

fn ask_about_changed(state: &mut State, request: &SaveRequest, jobs: Vec<Job>) {
    let changed_on_disk = jobs.iter().map(|job| job.path.clone()).collect();
    let planned = PlannedSave {
        request: SaveRequest { jobs, ..request.clone() },
        forecast: Forecast { changed_on_disk, ..Forecast::default() },
    };
    state.dialogs.push(Dialog::Save(Box::new(planned)));
}

pub(crate) fn conclude_revert(state: &mut State, total: usize, failures: Vec<Failure>) {
    if failures.is_empty() {
        state.notices.say(format!("Reverted {}.", counted(total, "file")));
    } else {
        let title = format!("Reverted {} of {total} files", total - failures.len());
        report_failures(state, FailureList { title, verdict: "was not reverted", failures }, Asking::AtOnce);
    }
    // The folder may be one that cannot be watched.
    state.loading.needs_listing = true;
    save_queue::finish(state);
}
