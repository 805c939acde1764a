//! Opens files and folders, has them listed, and follows files to their new names.

use crate::app::state::State;
use crate::app::state::arrangement::Arrangement;
use crate::app::state::command::{Mode, Zoom};
use crate::app::state::effect::{Request, Task};
use crate::app::state::file::Presence;
use crate::app::state::filter::Filter;
use crate::app::state::folder::{Depth, Moves};
use crate::app::state::listing::{KnownFile, ListingOrder, ListingSource, Scrutiny};
use crate::app::state::save::QueuedWrite;
use crate::app::state::selection::Selection;
use crate::app::state::update::arranging;
use crate::app::state::update::save_queue;
use std::path::{Path, PathBuf};

/// Subfolders are left out until the user asks for them.
pub(crate) fn open(state: &mut State, paths: Vec<PathBuf>) {
    let Some(first) = paths.first().cloned() else { return };
    close_folder(state);
    state.settings.remember(&first);

    // The picture does not wait for its folder. A path with no ending is most likely a folder itself.
    if first.extension().is_some() {
        state.folder.set_listing(vec![first]);
        arranging::arrange(state);
    }
    start_opening(state, paths);
}

/// Goes to another folder, and keeps the grid and the subfolders if they are on show.
pub(crate) fn browse(state: &mut State, folder: PathBuf) {
    let depth = state.folder.depth;
    let was_in_grid = state.mode == Mode::Grid;
    close_folder(state);
    state.settings.remember(&folder);
    state.folder.depth = depth;
    if was_in_grid {
        state.mode = Mode::Grid;
    }
    start_opening(state, vec![folder]);
}

pub(crate) fn toggle_subfolders(state: &mut State) {
    let Some(folder) = state.folder.path.clone() else { return };
    if state.folder.has_subfolders_included() {
        leave_out_subfolders(state, folder);
        return;
    }

    state.folder.depth = Depth::Subfolders;
    if state.folder.total == 0 {
        state.mode = Mode::Grid;
    }
    state.loading.is_arriving = true;
    state.loading.asked_for = Some(folder.clone());
    list(state, ListingSource::Opened(vec![folder]), Scrutiny::Everything);
}

/// Opens the folder anew, which frees what was read of the others, and keeps the user's place if it is in it.
fn leave_out_subfolders(state: &mut State, folder: PathBuf) {
    let current = state.current().map(|shot| state.file(shot).path.to_path_buf());
    let place = current.filter(|photo| photo.parent() == Some(&folder)).unwrap_or(folder);
    let filter = state.filter.clone();
    let was_in_grid = state.mode == Mode::Grid;
    close_folder(state);
    state.filter = filter;
    if was_in_grid {
        state.mode = Mode::Grid;
    }
    start_opening(state, vec![place]);
}

fn start_opening(state: &mut State, paths: Vec<PathBuf>) {
    state.loading.is_opening = true;
    state.loading.asked_for = paths.first().cloned();
    list(state, ListingSource::Opened(paths), Scrutiny::Everything);
}

fn close_folder(state: &mut State) {
    state.folder.close();
    state.filter = Filter::default();
    state.arrangement = Arrangement::default();
    state.selection = Selection::default();
    state.form.source = None;
    state.form.targets.clear();
    state.compared.clear();
    state.mode = Mode::Photo;
    state.rendition = None;
    state.is_playing = false;
    state.whole_burst = false;
    state.loading.needs_listing = false;
    state.loading.has_noticed_change = false;
    state.loading.is_arriving = false;
    state.loading.folder_stamp = None;
    state.request(Request::Zoom(Zoom::Fit));
    state.request(Request::ScrollToCurrent);
    state.request(Request::LeaveBox);
}

/// A running save brings its own news of the files that it writes, so a listing waits for it.
pub(crate) fn relist_if_due(state: &mut State) {
    let loading = &mut state.loading;
    if !(loading.needs_listing || loading.has_noticed_change) || loading.is_listing || state.saves.is_running {
        return;
    }
    let scrutiny = if loading.needs_listing { Scrutiny::Everything } else { Scrutiny::WhatWasNoticed };
    loading.needs_listing = false;
    loading.has_noticed_change = false;
    let source = match &state.folder.path {
        Some(path) => ListingSource::Folder { path: path.clone(), stamp: state.loading.folder_stamp },
        None => ListingSource::Files(state.folder.files.iter().map(|file| file.path.to_path_buf()).collect()),
    };
    list(state, source, scrutiny);
}

fn list(state: &mut State, source: ListingSource, scrutiny: Scrutiny) {
    state.loading.serial += 1;
    state.loading.is_listing = true;
    let order = ListingOrder {
        serial: state.loading.serial,
        source,
        depth: state.folder.depth,
        scrutiny,
        known: known_files(state),
    };
    state.start(Task::List(order));
}

fn known_files(state: &State) -> Vec<KnownFile> {
    let draft_stamp = |path: &Path| state.drafts.get(path).and_then(|draft| draft.photo_stamp.or(draft.seen));
    let mut known = Vec::with_capacity(state.folder.files.len());
    for file in state.folder.files.iter().filter(|file| file.presence != Presence::Replaced) {
        known.push(KnownFile {
            path: file.path.clone(),
            stamp: file.stamp.or_else(|| draft_stamp(&file.path)),
            summary: file.reading.clone().and_then(Result::ok),
            has_failed: file.failure().is_some(),
            is_listed: file.presence == Presence::Listed,
        });
    }
    for (path, _) in state.drafts.iter().filter(|(path, _)| state.folder.find(path).is_none()) {
        known.push(KnownFile {
            path: path.as_path().into(),
            stamp: draft_stamp(path),
            summary: None,
            has_failed: false,
            is_listed: false,
        });
    }
    known
}

pub(crate) fn follow(state: &mut State, mut moves: Moves) {
    state.drafts.follow(&mut moves);
    state.folder.follow(&moves);
    for write in &mut state.saves.queue {
        let paths = match write {
            QueuedWrite::Drafts(queued) => &mut queued.paths,
            QueuedWrite::Ratings(paths) => paths,
            QueuedWrite::Prepared(_) | QueuedWrite::Revert(_) | QueuedWrite::Files(_) => continue,
        };
        for path in paths {
            if let Some(to) = moves.get(path) {
                path.clone_from(to);
            }
        }
    }
    save_queue::retry_moved(state, &moves);
}
