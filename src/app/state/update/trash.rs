//! Moving photos to the trash: counting what would go, asking, and tidying up after.

use crate::app::state::State;
use crate::app::state::dialog::Dialog;
use crate::app::state::draft::Draft;
use crate::app::state::effect::{Request, Task};
use crate::app::state::file::{PhotoFile, Presence, Shot};
use crate::app::state::notices::{FailureList, Tone};
use crate::app::state::trash::{Count, SurveyOrder, TrashAction, TrashDialog, TrashReport, TrashTask, Unwanted};
use crate::app::state::update::{arranging, navigation, save_queue};
use crate::app::state::wording::counted;
use crate::library::trashing::{Survey, UnsavedEdits};
use crate::metadata::Field;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) fn open(state: &mut State, unwanted: Unwanted) {
    let chosen = match unwanted {
        Unwanted::Chosen(scope) => state.paths_in(scope),
        Unwanted::Rejects => Vec::new(),
    };
    state.dialogs.push(Dialog::Trash(Box::new(TrashDialog { unwanted, chosen, count: Count::Waiting })));
}

pub(crate) fn apply(state: &mut State, action: TrashAction) {
    match action {
        TrashAction::Choose(scope) => {
            if state.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Trash(_))).is_some() {
                open(state, Unwanted::Chosen(scope));
            }
        }
        TrashAction::Surveyed { order, survey } => take_survey(state, &order, survey),
        TrashAction::Confirm => confirm(state),
        TrashAction::Ended(report) => {
            forget(state, &report.gone_files);
            tell(state, report);
            end(state);
        }
        TrashAction::Abandoned(why) => {
            state.notices.fail(why);
            end(state);
        }
    }
}

fn dialog_of(state: &mut State) -> Option<&mut TrashDialog> {
    state.dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Trash(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

/// Whether a job runs that needs its files where they are, or may give one a sidecar.
pub(crate) fn are_files_in_use(state: &State) -> bool {
    state.saves.is_busy() || state.file_jobs.is_busy || state.deliveries.is_busy()
}

/// Nothing is counted, and so nothing can be confirmed, while files are in use.
pub(crate) fn refresh(state: &mut State) {
    let must_wait = are_files_in_use(state);
    let is_reading = state.loading.is_listing || state.folder.unread_count > 0;
    let Some(dialog) = dialog_of(state) else { return };
    if must_wait {
        dialog.count = Count::Waiting;
        return;
    }
    if !matches!(dialog.count, Count::Waiting) || (dialog.unwanted == Unwanted::Rejects && is_reading) {
        return;
    }

    dialog.count = Count::Counting;
    let unwanted = dialog.unwanted;
    let chosen = dialog.chosen.clone();
    let photos = if unwanted == Unwanted::Rejects { rejected(state) } else { chosen };
    let order = SurveyOrder { unwanted, photos, reach: state.settings.reach(), unsaved: unsaved_edits(state) };
    state.start(Task::Trash(TrashTask::Survey(Box::new(order))));
}

fn listed_files(state: &State) -> impl Iterator<Item = &PhotoFile> {
    state.folder.files.iter().filter(|file| file.presence == Presence::Listed)
}

/// The files with a rejected frame, by their unsaved ratings too.
fn rejected(state: &State) -> Vec<PathBuf> {
    let is_rejected = |file, frame| state.drafts.value(file, frame, Field::Rating).concat().starts_with('-');
    let files = listed_files(state).filter(|&file| (0..file.editable_frames()).any(|frame| is_rejected(file, frame)));
    files.map(|file| file.path.to_path_buf()).collect()
}

fn unsaved_edits(state: &State) -> UnsavedEdits {
    state.drafts.iter().map(|(path, draft)| (path.clone(), draft.edits.clone())).collect()
}

fn take_survey(state: &mut State, order: &SurveyOrder, survey: Survey) {
    let has_same_edits = order.unsaved == unsaved_edits(state);
    let Some(dialog) = dialog_of(state) else { return };
    let has_same_photos = order.unwanted == Unwanted::Rejects || order.photos == dialog.chosen;
    if matches!(dialog.count, Count::Counting) && dialog.unwanted == order.unwanted && has_same_photos {
        dialog.count = if has_same_edits { Count::Made(survey) } else { Count::Waiting };
    }
}

pub(crate) fn can_confirm(dialog: &TrashDialog) -> bool {
    dialog.survey().is_some_and(|survey| !survey.shots.is_empty())
}

fn confirm(state: &mut State) {
    let is_ready = |dialog: &mut Dialog| matches!(dialog, Dialog::Trash(dialog) if can_confirm(dialog));
    if let Some(Dialog::Trash(dialog)) = state.dialogs.pop_if(is_ready)
        && let Count::Made(survey) = dialog.count
    {
        // It takes a save's turn, so that later saves, listings and closing the window wait for it.
        state.saves.is_running = true;
        state.start(Task::Trash(TrashTask::Move(survey)));
    }
}

fn end(state: &mut State) {
    save_queue::finish(state);
    state.loading.needs_listing = true;
}

/// Takes files out of the window, with their drafts.
fn forget(state: &mut State, gone_files: &[PathBuf]) {
    let gone: HashSet<&Path> = gone_files.iter().map(PathBuf::as_path).collect();
    if let Some(next) = successor(state, &gone) {
        navigation::go_to(state, Shot::first(next));
        state.request(Request::ScrollToCurrent);
    }

    for path in gone_files {
        state.drafts.change(path, |draft| *draft = Draft::default());
        state.saves.failed.remove(path);
        state.folder.mark_gone(path);
    }
    state.drafts.forget_steps(&gone);
    arranging::arrange(state);
}

/// If the current photo has gone: the next that stays, or else the last.
fn successor(state: &State, gone: &HashSet<&Path>) -> Option<usize> {
    let stays = |file: &usize| !gone.contains(&*state.folder.files[*file].path);
    let current = state.current().map(|shot| shot.file).filter(|file| !stays(file))?;
    let (before, after) = state.arrangement.order.split_at(state.arrangement.place(current)?);
    after.iter().chain(before.iter().rev()).copied().find(stays)
}

fn tell(state: &mut State, report: TrashReport) {
    let TrashReport { shot_count, gone_count, gone_files, failures } = report;
    let photos = counted(shot_count, "photo");
    if gone_count == shot_count {
        let files = counted(gone_files.len(), "file");
        let with_files = if gone_files.len() > shot_count { format!(" ({files})") } else { String::new() };
        state.notices.say(format!("Moved {photos}{with_files} to the trash."));
        return;
    }

    let mut title = format!("Moved {gone_count} of {photos} to the trash");
    let shared_cause = failures.first().filter(|first| failures.iter().all(|other| other.why == first.why));
    if let Some(failure) = shared_cause.filter(|_| failures.len() > 1) {
        title += &format!(": {}", failure.why);
    }
    let failure_count = failures.len();
    if failure_count > 0 {
        state.notices.fail_all(FailureList { title: title.clone(), verdict: "was not moved to the trash", failures });
    }
    // A list of several failures has the title, and a single one is told without it.
    if failure_count <= 1 && shot_count > 1 {
        state.notices.add(Tone::Note, format!("{title}."));
    }
}
