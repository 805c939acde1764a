//! Works the dialog that renames, copies, moves or undoes, and lines the job up with the saves.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::files::{FileJob, FilesAction, FilesDialog, FilesForm, FilesTask, Preview, PreviewOrder};
use crate::app::state::save::QueuedWrite;
use crate::app::state::scope::Scope;
use crate::app::state::update::{asking, files_report};
use crate::platform::folder_of;
use std::path::{Path, PathBuf};

pub(crate) fn can_open(state: &State, job: FileJob) -> bool {
    !state.file_jobs.is_busy && (job == FileJob::Undo || state.current().is_some())
}

pub(crate) fn open(state: &mut State, job: FileJob) {
    let photos = state.paths_in(Scope::Selected);
    let text = match job {
        FileJob::Rename => first_name(state, &photos),
        FileJob::Copy | FileJob::Move | FileJob::Undo => String::new(),
    };
    let beside_photo = photos.first().map(|photo| folder_of(photo).to_owned());
    state.dialogs.push(Dialog::Files(Box::new(FilesDialog {
        job,
        form: FilesForm { scope: Scope::Selected, text, first_number: "1".into() },
        photos: photos.into(),
        base_folder: state.folder.path.clone().or(beside_photo).unwrap_or_default(),
        preview: None,
        is_planning: false,
        is_entered: false,
    })));
}

/// One photo has its own name to edit, and several have the last pattern.
fn first_name(state: &State, photos: &[PathBuf]) -> String {
    match photos {
        [only] => only.file_stem().unwrap_or_default().to_string_lossy().replace('{', "{{").replace('}', "}}"),
        _ => state.settings.rename_pattern.clone(),
    }
}

fn find_dialog(dialogs: &mut [Dialog]) -> Option<&mut FilesDialog> {
    dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Files(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

pub(crate) fn apply(state: &mut State, action: FilesAction) {
    match action {
        FilesAction::Change(form) => change(state, form),
        FilesAction::ChooseFolder => {
            asking::for_paths(state, Wanted::Folder { title: "Choose a folder" }, PathUse::Destination);
        }
        FilesAction::Previewed { serial, preview } => take_preview(state, serial, *preview),
        FilesAction::Enter => {
            if let Some(dialog) = find_dialog(&mut state.dialogs) {
                dialog.is_entered = true;
            }
            go_if_entered(state);
        }
        FilesAction::Go => go(state),
        FilesAction::Ended { plan, report } => files_report::take(state, &plan, report),
    }
}

pub(crate) fn take_folder(state: &mut State, folder: &Path) {
    let Some(dialog) = find_dialog(&mut state.dialogs) else { return };
    match folder.to_str() {
        Some(text) => text.clone_into(&mut dialog.form.text),
        None => {
            // No text can name it, so it becomes the place that a relative path starts from.
            dialog.base_folder = folder.to_owned();
            dialog.form.text = ".".into();
            dialog.preview = None;
            dialog.is_planning = false;
        }
    }
}

fn change(state: &mut State, mut form: FilesForm) {
    let Some(dialog) = find_dialog(&mut state.dialogs) else { return };
    dialog.is_entered = false;
    if form.scope == dialog.form.scope {
        dialog.form = form;
        return;
    }

    let (job, old_photos) = (dialog.job, dialog.photos.clone());
    let photos = state.paths_in(form.scope);
    if job == FileJob::Rename && form.text == first_name(state, &old_photos) {
        form.text = first_name(state, &photos);
    }
    if let Some(dialog) = find_dialog(&mut state.dialogs) {
        dialog.form = form;
        dialog.photos = photos.into();
        dialog.preview = None;
        dialog.is_planning = false;
    }
}

/// Asks for a preview of the form on show, one at a time.
pub(crate) fn refresh(state: &mut State) {
    let Some(dialog) = find_dialog(&mut state.dialogs) else { return };
    let is_current = dialog.preview.as_ref().is_some_and(|preview| preview.form == dialog.form);
    let lacks_folder = matches!(dialog.job, FileJob::Copy | FileJob::Move) && dialog.form.text.trim().is_empty();
    if lacks_folder {
        dialog.preview = None;
        dialog.is_entered = false;
    }
    if is_current || lacks_folder || dialog.is_planning {
        return;
    }

    dialog.is_planning = true;
    state.file_jobs.serial += 1;
    let order = PreviewOrder {
        serial: state.file_jobs.serial,
        job: dialog.job,
        form: dialog.form.clone(),
        photos: dialog.photos.clone(),
        folder: dialog.folder(&state.home_folder).unwrap_or_else(|| dialog.base_folder.clone()),
        reach: state.settings.reach(),
        shots: dialog.preview.as_ref().and_then(|preview| preview.shots.clone()),
    };
    state.start(Task::Files(FilesTask::Preview(Box::new(order))));
}

fn take_preview(state: &mut State, serial: u64, preview: Preview) {
    let Some(dialog) = find_dialog(&mut state.dialogs) else { return };
    if serial == state.file_jobs.serial && dialog.is_planning {
        dialog.is_planning = false;
        dialog.preview = Some(preview);
        go_if_entered(state);
    }
}

fn go_if_entered(state: &mut State) {
    let Some(dialog) = find_dialog(&mut state.dialogs) else { return };
    if dialog.is_entered && dialog.plan().is_some_and(|plan| plan.count_blocked() == 0) {
        dialog.is_entered = false;
        go(state);
    }
}

fn go(state: &mut State) {
    let is_ready = |dialog: &mut Dialog| matches!(dialog, Dialog::Files(dialog) if dialog.can_go());
    let Some(Dialog::Files(dialog)) = state.dialogs.pop_if(is_ready) else { return };
    let Some(plan) = dialog.plan() else { return };

    match dialog.job {
        FileJob::Rename if dialog.photos.len() > 1 => state.settings.rename_pattern.clone_from(&dialog.form.text),
        FileJob::Copy | FileJob::Move => {
            if let Some(folder) = dialog.folder(&state.home_folder) {
                state.settings.remember_destination(&folder);
            }
        }
        FileJob::Rename | FileJob::Undo => {}
    }
    // In the saves' queue, no save meets a file on its way, and the window does not close on one.
    state.file_jobs.is_busy = true;
    state.saves.queue.push_back(QueuedWrite::Files(plan.clone()));
}
