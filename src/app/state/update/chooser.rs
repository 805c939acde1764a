//! Works Cutline's own file dialog, and puts chosen paths to their use.

use crate::app::state::State;
use crate::app::state::action::ChooserAction;
use crate::app::state::aids::AidTask;
use crate::app::state::chooser::{Chooser, Found, PathUse, Visit, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::save::{QueuedWrite, SaveRequest};
use crate::app::state::update::{aids, asking, deliver, files, geotag, import, loading, open_with};
use crate::app::state::wording::file_name;
use std::path::{Path, PathBuf};

pub(crate) fn apply(state: &mut State, action: ChooserAction) {
    match action {
        ChooserAction::Chosen { path_use, paths } => use_paths(state, *path_use, paths),
        ChooserAction::StandIn(chooser) => asking::open_own_dialog(state, chooser),
        other => work_own_dialog(state, other),
    }
}

fn work_own_dialog(state: &mut State, action: ChooserAction) {
    let Some(Dialog::Chooser(chooser)) = state.dialogs.last_mut() else { return };
    let wanted = chooser.wanted.clone();
    match action {
        ChooserAction::Type(text) => chooser.typed = text,
        ChooserAction::Click(item) if wanted.is_new_file() && !item.is_folder => chooser.typed = file_name(&item.path),
        ChooserAction::Click(item) => state.start(Task::Visit { path: item.path, wanted, visit: Visit::Browse }),
        ChooserAction::Accept => {
            let path = chooser.typed_path();
            state.start(Task::Visit { path, wanted, visit: Visit::Accept });
        }
        ChooserAction::Visited { path, visit, found } => {
            if take_visit(chooser, &path, visit, found)
                && let Some(Dialog::Chooser(chooser)) = state.dialogs.pop()
            {
                use_paths(state, chooser.path_use, vec![path.components().collect()]);
            }
        }
        ChooserAction::Chosen { .. } | ChooserAction::StandIn(_) => {}
    }
}

/// Returns whether `path` is the answer.
fn take_visit(chooser: &mut Chooser, path: &Path, visit: Visit, found: Found) -> bool {
    let is_new_file = chooser.wanted.is_new_file();
    chooser.problem = match found {
        Found::Folder(_) if visit == Visit::Accept && chooser.wanted.takes_folder() => return true,
        Found::Folder(Ok(items)) => {
            chooser.items = items;
            chooser.folder = path.to_owned();
            None
        }
        Found::Folder(Err(why)) => Some(why),
        _ if matches!(chooser.wanted, Wanted::Folder { .. }) => Some("there is no such folder".into()),
        Found::File if is_new_file && chooser.to_replace.as_deref() != Some(path) => {
            chooser.to_replace = Some(path.to_owned());
            Some(format!("{} exists already. Choose Replace to write over it", file_name(path)))
        }
        Found::File => return true,
        Found::Nothing if is_new_file && visit == Visit::Accept => return true,
        Found::Nothing => Some(format!("there is no {}", path.display())),
    };
    false
}

fn use_paths(state: &mut State, path_use: PathUse, paths: Vec<PathBuf>) {
    let Some(path) = paths.first().cloned() else { return };
    match path_use {
        PathUse::Open => loading::open(state, paths),
        PathUse::ImportSheet => state.start(Task::ReadSheet(path)),
        PathUse::Import(which) => import::take_folder(state, which, &path),
        PathUse::Template => state.start(Task::LoadTemplate(path)),
        PathUse::Roster => aids::read_roster(state, path),
        PathUse::KeywordList => state.start(Task::Aid(AidTask::ImportKeywordList(path))),
        PathUse::Tracks => geotag::add_tracks(state, paths),
        PathUse::Program => open_with::start(state, path),
        PathUse::DisplayProfile => state.start(Task::LoadDisplayProfile(path)),
        PathUse::Destination => files::take_folder(state, &path),
        PathUse::SaveCopy(request) => {
            state.saves.queue.push_back(QueuedWrite::Prepared(SaveRequest { copy_to: Some(path), ..request }));
        }
        PathUse::Export(export) => state.start(Task::Export { export, to: path }),
        PathUse::DeliveryFolder => deliver::take_folder(state, &path),
        PathUse::VerifyRecord { photo } => state.start(Task::VerifyRecord { photo, record: path }),
        PathUse::Restore(save) => state.start(Task::RestoreWaitingSave { save, to: path }),
    }
}
