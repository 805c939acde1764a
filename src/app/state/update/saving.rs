//! A save from the window: plan everything, ask once, and write in the background.

use crate::app::state::State;
use crate::app::state::action::SaveAction;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::draft::Hindrance;
use crate::app::state::effect::Task;
use crate::app::state::save::{Asking, PlannedSave, QueuedWrite, SaveAnswer, SaveRequest};
use crate::app::state::update::{asking, editing, reading, save_queue, save_report, typing};
use crate::edit::sheet::Sheet;
use crate::edit::{Consent, Destination};
use crate::library::job::{Job, Mending};
use std::path::{Path, PathBuf};

pub(crate) fn apply(state: &mut State, action: SaveAction) {
    match action {
        SaveAction::Repair => repair(state),
        SaveAction::SheetRead(sheet) => import(state, sheet),
        SaveAction::Planned(planned) => take_plan(state, planned),
        SaveAction::KeepOutOfJournal(is_on) => {
            if let Some(Dialog::Save(planned)) = state.dialogs.last_mut() {
                planned.request.no_journal = is_on;
            }
        }
        SaveAction::Answer(answer) => {
            if let Some(Dialog::Save(planned)) = state.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Save(_))) {
                take_answer(state, *planned, answer);
            }
        }
        SaveAction::Written { request, report } => save_report::conclude(state, &request, *report),
        SaveAction::Reverted { total, failures } => save_report::conclude_revert(state, total, failures),
        SaveAction::Abandoned(why) => {
            save_queue::cancel(state);
            if let Some(why) = why {
                state.notices.fail(why);
                state.loading.needs_listing = true;
                state.start(Task::Recover);
            }
        }
    }
}

fn repair(state: &mut State) {
    let mending = Some(Mending { profile: state.check_profile });
    let paths = state.folder.paths_of(&state.shown_targets());
    let jobs = paths.into_iter().map(|path| Job { path, mending, ..Job::default() }).collect();
    let request = SaveRequest { jobs, review: Some("Repair"), ..SaveRequest::default() };
    state.saves.queue.push_back(QueuedWrite::Prepared(request));
}

/// Each job fails if its file is no longer what the window read.
fn import(state: &mut State, sheet: Sheet) {
    let mut jobs = Vec::new();
    for (path, edits) in sheet.files {
        let begun_on = state.drafts.get(&path).and_then(|draft| draft.seen);
        let shown = state.folder.get(&path).and_then(|file| file.summary()).map(|summary| summary.edit_stamp);
        jobs.push(Job { path, edits, seen: begun_on.or(shown), ..Job::default() });
    }
    let remarks = [sheet.problems, sheet.notices].concat();
    let request = SaveRequest { jobs, review: Some("Import fields"), remarks, ..SaveRequest::default() };
    state.saves.queue.push_back(QueuedWrite::Prepared(request));
}

pub(crate) fn save_copy(state: &mut State) {
    let Some(shot) = state.current() else { return };
    let paths = [state.file(shot).path.to_path_buf()];
    typing::enter_keywords(state, &paths);
    save_queue::tell_of_invalid_text(state, &paths);

    let [path] = paths;
    let job = state.drafts.job(&path).unwrap_or(Job { path, ..Job::default() });
    ask_where_to_copy(state, SaveRequest { jobs: vec![job], ..SaveRequest::default() });
}

fn ask_where_to_copy(state: &mut State, mut request: SaveRequest) {
    let Some(job) = request.jobs.first_mut() else { return };
    job.destination = Destination::Copy;
    let stem = job.path.file_stem().unwrap_or_default().display();
    let name = format!("{stem} copy.{}", job.path.extension().unwrap_or_default().display());

    request.permissions = request.permissions.for_copy();
    request.review = None;
    asking::for_paths(state, Wanted::NewFile { title: "Save a copy", name }, PathUse::SaveCopy(request));
}

fn take_plan(state: &mut State, planned: Box<PlannedSave>) {
    let in_question = planned.files_in_question();
    if planned.request.from_drafts {
        for path in &in_question {
            state.drafts.change(path, |draft| draft.hindrance = Some(Hindrance::Question));
        }
    }

    if planned.request.asking == Asking::Later {
        let mut request = planned.request;
        request.jobs.retain(|job| !in_question.contains(&job.path));
        write(state, request);
    } else if planned.request.review.is_some() || !in_question.is_empty() {
        state.dialogs.push(Dialog::Save(planned));
    } else {
        write(state, planned.request);
    }
}

fn write(state: &mut State, request: SaveRequest) {
    if request.jobs.is_empty() {
        save_queue::finish(state);
    } else {
        state.start(Task::WriteSave { request, keep_modified: state.settings.keep_modified });
    }
}

fn take_answer(state: &mut State, planned: PlannedSave, answer: SaveAnswer) {
    let PlannedSave { mut request, forecast } = planned;
    let unwritable: Vec<&Path> = forecast.unwritable.iter().map(|file| file.path.as_path()).collect();
    match answer {
        SaveAnswer::Save(unknown_tags) => {
            request.grant(&forecast.questions, unknown_tags);
            write(state, request);
        }
        SaveAnswer::UseSidecar if unwritable.is_empty() => {
            let signed = forecast.questions.iter().filter(|question| question.consent == Consent::Signed);
            request.send_to_sidecars(&signed.map(|question| question.path.as_path()).collect::<Vec<_>>());
            request.review = None;
            state.start(Task::PlanSave(request));
        }
        SaveAnswer::UseSidecar => {
            request.send_to_sidecars(&unwritable);
            state.start(Task::PlanSave(request));
        }
        SaveAnswer::SaveCopy => {
            save_queue::cancel(state);
            ask_where_to_copy(state, request);
        }
        SaveAnswer::LeaveOut if forecast.changed_on_disk.is_empty() => {
            request.jobs.retain(|job| !unwritable.contains(&job.path.as_path()));
            state.start(Task::PlanSave(request));
        }
        SaveAnswer::LeaveOut => {
            request.jobs.retain(|job| !forecast.changed_on_disk.contains(&job.path));
            review_again(state, request);
        }
        SaveAnswer::Reload => reload(state, request, forecast.changed_on_disk),
        SaveAnswer::DiscardEdits => {
            editing::discard(state, forecast.changed_on_disk.clone());
            request.jobs.retain(|job| !forecast.changed_on_disk.contains(&job.path));
            if request.jobs.is_empty() {
                save_queue::finish(state);
            } else {
                state.start(Task::PlanSave(request));
            }
        }
    }
}

fn reload(state: &mut State, mut request: SaveRequest, changed: Vec<PathBuf>) {
    if request.from_drafts {
        save_queue::cancel(state);
        reading::reload_under_drafts(state, changed);
        return;
    }
    for job in request.jobs.iter_mut().filter(|job| changed.contains(&job.path)) {
        job.seen = None;
    }
    review_again(state, request);
}

fn review_again(state: &mut State, mut request: SaveRequest) {
    request.review.get_or_insert("Review changes");
    state.start(Task::PlanSave(request));
}
