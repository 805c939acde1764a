//! Open with, which remembers the programs that have started, and Show in folder.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::open_with::{FileToGive, LaunchTask, OpenWithAction, OpenWithDialog};
use crate::app::state::pair_facts;
use crate::app::state::scope::Scope;
use crate::app::state::update::asking;
use crate::app::state::wording::{file_name, typed_path};
use crate::store::StoredPath;
use std::path::{Path, PathBuf};

const MOST_PROGRAMS: usize = 6;

pub(crate) fn show_in_folder(state: &mut State) {
    let Some(shot) = state.current() else { return };
    state.start(Task::Launch(LaunchTask::ShowInFolder(state.file(shot).path.to_path_buf())));
}

pub(crate) fn open(state: &mut State) {
    let typed = state.settings.programs.first().map(|last| last.to_path().display().to_string()).unwrap_or_default();
    let dialog = OpenWithDialog { typed, file_to_give: FileToGive::Raw, is_starting: false, problem: None };
    state.dialogs.push(Dialog::OpenWith(dialog));
}

fn dialog_of(state: &mut State) -> Option<&mut OpenWithDialog> {
    match state.dialogs.last_mut() {
        Some(Dialog::OpenWith(dialog)) => Some(dialog),
        _ => None,
    }
}

pub(crate) fn apply(state: &mut State, action: OpenWithAction) {
    if let OpenWithAction::Started { program, outcome } = action {
        take_outcome(state, &program, outcome);
        return;
    }

    let Some(dialog) = dialog_of(state) else { return };
    match action {
        OpenWithAction::Type(text) => {
            dialog.typed = text;
            dialog.problem = None;
        }
        OpenWithAction::Give(file) => dialog.file_to_give = file,
        OpenWithAction::ChooseProgram => {
            asking::for_paths(state, Wanted::File { title: "Choose a program", endings: &[] }, PathUse::Program);
        }
        OpenWithAction::StartTyped => {
            let typed = dialog.typed.clone();
            // A bare name stays bare, for the system to look up.
            if let Some(program) = typed_path(&typed, Path::new(""), &state.home_folder) {
                start(state, program);
            }
        }
        OpenWithAction::Start(program) => start(state, program),
        OpenWithAction::Forget(program) => forget(state, &program),
        OpenWithAction::Started { .. } => {}
    }
}

/// One file for each selected photo, by its index in the open folder.
pub(crate) fn files_to_give(state: &State, which: FileToGive) -> Vec<usize> {
    let mut files = Vec::new();
    for shown in state.paths_in(Scope::Selected).iter().filter_map(|path| state.folder.find(path)) {
        match which {
            FileToGive::Raw => files.extend(pair_facts::files_by_kind(state, shown).first()),
            FileToGive::OnShow => files.push(shown),
        }
    }
    files
}

pub(crate) fn start(state: &mut State, program: PathBuf) {
    let Some(dialog) = dialog_of(state).filter(|dialog| !dialog.is_starting) else { return };
    dialog.is_starting = true;
    dialog.problem = None;
    let which = dialog.file_to_give;
    let files = files_to_give(state, which).into_iter().map(|file| state.folder.files[file].path.to_path_buf());
    state.start(Task::Launch(LaunchTask::OpenWith { program, files: files.collect() }));
}

fn take_outcome(state: &mut State, program: &Path, outcome: Result<(), String>) {
    match (outcome, dialog_of(state)) {
        (Ok(()), _) => {
            state.dialogs.retain(|dialog| !matches!(dialog, Dialog::OpenWith(dialog) if dialog.is_starting));
            forget(state, program);
            state.settings.programs.insert(0, StoredPath::new(program));
            state.settings.programs.truncate(MOST_PROGRAMS);
            state.notices.say(format!("Started {}.", file_name(program)));
        }
        (Err(why), Some(dialog)) => {
            dialog.is_starting = false;
            dialog.problem = Some(why);
        }
        (Err(why), None) => {
            state.dialogs.retain(|dialog| !matches!(dialog, Dialog::OpenWith(_)));
            state.notices.fail(why);
        }
    }
}

fn forget(state: &mut State, program: &Path) {
    state.settings.programs.retain(|kept| kept.to_path() != program);
}
