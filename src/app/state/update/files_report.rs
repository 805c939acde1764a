//! The end of a rename, copy, move or undo: the window follows the files, and says what came of it.

use crate::app::state::State;
use crate::app::state::effect::Request;
use crate::app::state::folder::Moves;
use crate::app::state::notices::{Failure, FailureList};
use crate::app::state::save::{Closing, QueuedWrite};
use crate::app::state::update::{arranging, loading, save_queue};
use crate::app::state::wording::{counted, file_name, sentence};
use crate::library::transfer::{Kind, Plan, Report};
use crate::platform::folder_of;
use std::path::{Path, PathBuf};

pub(crate) fn take(state: &mut State, plan: &Plan, report: Result<Box<Report>, String>) {
    state.file_jobs.is_busy = false;
    state.loading.needs_listing = true;
    save_queue::finish(state);

    let has_failed = report.as_ref().map_or(true, |report| !report.failures.is_empty());
    if has_failed && state.closing == Closing::AfterSaving {
        state.closing = Closing::No;
    }
    match report {
        Ok(report) => {
            follow(state, report.moved.iter().map(|file| (file.from.clone(), file.to.clone())).collect());
            tell(state, plan, &report);
        }
        Err(why) => state.notices.fail(why),
    }
}

fn follow(state: &mut State, moves: Moves) {
    if moves.is_empty() {
        return;
    }
    // A listing that is under way knows the files by their old names, and would move them a second time.
    if state.loading.is_listing && !state.loading.is_opening {
        state.loading.serial += 1;
        state.loading.is_listing = false;
    }

    for write in &mut state.saves.queue {
        let paths: Vec<&mut PathBuf> = match write {
            QueuedWrite::Prepared(request) => request.jobs.iter_mut().map(|job| &mut job.path).collect(),
            QueuedWrite::Revert(revert) => revert.companions.iter_mut().chain([&mut revert.path]).collect(),
            _ => continue,
        };
        for path in paths {
            if let Some(to) = moves.get(path) {
                path.clone_from(to);
            }
        }
    }
    let departed: Vec<PathBuf> = moves.values().filter(|to| is_out_of_view(state, to)).cloned().collect();
    loading::follow(state, moves);

    // Sorted by its new path first, a photo that has left would hand over to the wrong neighbour.
    for path in departed {
        state.folder.mark_gone(&path);
    }
    arranging::arrange(state);
    state.request(Request::ScrollToCurrent);
    state.request(Request::ForgetJournal);
}

fn is_out_of_view(state: &State, path: &Path) -> bool {
    match &state.folder.path {
        Some(open) if state.folder.has_subfolders_included() => !path.starts_with(open),
        Some(open) => folder_of(path) != open,
        None => false,
    }
}

fn tell(state: &mut State, plan: &Plan, report: &Report) {
    let (done, verdict) = match plan.kind {
        Kind::Copy => ("Copied", "was not copied"),
        Kind::Move => ("Moved", "was not moved"),
        Kind::Rename => ("Renamed", "was not renamed"),
        Kind::Undo { .. } => ("Put back", "was not put back"),
    };
    let count = report.done.len();
    let wanted = plan.going().count().max(count + report.failures.len());
    let photos =
        if count == wanted { counted(count, "photo") } else { format!("{count} of {}", counted(wanted, "photo")) };
    let place = match (plan.kind, report.done.first()) {
        (Kind::Copy | Kind::Move, Some(shot)) => format!(" to {}", file_name(folder_of(&shot.lead().to))),
        _ => String::new(),
    };

    let mut text = format!("{done} {photos}{place}.");
    if report.is_stopped {
        text = format!("Stopped. {text}");
    }
    if report.can_be_undone {
        text += " To take it back, choose Undo in the Photos menu.";
    }
    let unsaved = unsaved_remark(state, plan.kind, report);

    // A later notice would sweep away one that fades.
    if !report.warnings.is_empty() {
        state.notices.warn(report.warnings.iter().map(|warning| sentence(warning)).collect::<Vec<_>>().join(" "));
    }
    if !report.failures.is_empty() {
        let mut failures = Vec::new();
        for failure in &report.failures {
            failures.push(Failure {
                path: failure.path.clone(),
                why: failure.why.clone(),
                is_as_it_was: failure.is_as_it_was,
                is_remark: false,
            });
        }
        state.notices.fail_all(FailureList { title: format!("{done} {photos}"), verdict, failures });
    }
    match unsaved {
        Some(remark) => state.notices.warn(format!("{text} {remark}")),
        None if count > 0 || report.is_stopped => state.notices.say(text),
        None => {}
    }
}

fn unsaved_remark(state: &State, kind: Kind, report: &Report) -> Option<String> {
    let mut count = 0;
    for shot in &report.done {
        let mut places = shot.files.iter().map(|file| if kind == Kind::Copy { &file.from } else { &file.to });
        count += usize::from(places.any(|place| state.drafts.has(place)));
    }
    let photos = counted(count, "photo");
    match kind {
        Kind::Copy if count > 0 => Some(format!("The copies lack the unsaved edits to {photos}.")),
        Kind::Move if count > 0 => {
            Some(format!("The edits to {photos} are still unsaved; Save all writes them there."))
        }
        _ => None,
    }
}
