//! Opens files and folders, and follows them as they change on disk.

use crate::app::state::State;
use crate::app::state::action::FolderAction;
use crate::app::state::arrangement::Arrangement;
use crate::app::state::command::{Mode, Zoom};
use crate::app::state::effect::{Request, Task, Timer};
use crate::app::state::file::{Presence, Shot};
use crate::app::state::filter::Filter;
use crate::app::state::folder::{Depth, Moves, Remainder};
use crate::app::state::listing::{
    KnownFile, Listing, ListingFailure, ListingOrder, ListingPart, ListingSource, Scrutiny,
};
use crate::app::state::notices::Tone;
use crate::app::state::save::QueuedWrite;
use crate::app::state::selection::{Selection, Unit};
use crate::app::state::update::save_queue;
use crate::app::state::update::{arranging, folder_tree, reading};
use crate::app::state::wording::file_name;
use std::path::{Path, PathBuf};

/// Until the grid has so many, each part of a listing is shown at once.
const SCREENFUL: usize = 500;

pub(crate) fn apply(state: &mut State, action: FolderAction) {
    match action {
        FolderAction::Open(paths) => open(state, paths),
        FolderAction::Browse(folder) => browse(state, folder),
        FolderAction::OpenSamples => {
            state.loading.is_opening = true;
            state.start(Task::WriteSamples);
        }
        FolderAction::SamplesWritten(Ok(folder)) => open(state, vec![folder]),
        FolderAction::SamplesWritten(Err(why)) => {
            state.loading.is_opening = false;
            state.notices.fail(why);
        }
        FolderAction::ChangedOnDisk => state.loading.needs_listing = true,
        FolderAction::NoticedChange => state.start_timer(Timer::Relist),
        FolderAction::ListedPart(part) if part.rest.order.serial == state.loading.serial => take_part(state, part),
        FolderAction::Listed { serial, listing } if serial == state.loading.serial => take_listing(state, listing),
        FolderAction::ListedPart(_) | FolderAction::Listed { .. } => {}
        FolderAction::Read { purpose, files } => reading::take(state, purpose, files),
        FolderAction::LookAt { place } => state.loading.looking_at = place,
        FolderAction::Filter(filter) => arranging::set_filter(state, filter),
        FolderAction::ReadTextAs(charset) => reading::read_text_as(state, charset),
    }
}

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
fn browse(state: &mut State, folder: PathBuf) {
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

fn take_part(state: &mut State, ListingPart { files, rest }: ListingPart) {
    state.loading.is_opening = false;
    state.loading.is_arriving = true;
    state.folder.path.clone_from(&rest.folder);
    if let Some(folder) = &rest.folder {
        // A folder with a dot in its name was taken for a photo.
        state.folder.mark_gone(folder);
    }
    state.folder.add(files);

    // A single photo's true neighbours may be in any part, so it waits for the last.
    let is_awaited = state.arrangement.order.len() < SCREENFUL && rest.opened_photo().is_none();
    if is_awaited || state.current().is_none() {
        arrange_around_asked_for(state);
    } else {
        state.start_timer(Timer::Arrange);
    }
    state.start(Task::ListMore(rest));
}

fn take_listing(state: &mut State, listing: Result<Box<Listing>, ListingFailure>) {
    state.loading.is_listing = false;
    state.loading.is_opening = false;
    state.loading.is_arriving = false;
    let is_first = state.loading.asked_for.is_some();
    let mut changes_the_order = true;
    match listing {
        Ok(listing) => {
            changes_the_order = !(listing.added.is_empty() && listing.gone.is_empty() && listing.moves.is_empty());
            take_files(state, *listing);
        }
        Err(ListingFailure::FolderVanished) => report_vanished(state),
        Err(ListingFailure::Other(why)) => state.notices.fail(why),
    }

    if is_first {
        tell_of_unopenable(state);
        if let Some(folder) = &state.folder.path {
            state.settings.remember_folder(folder);
        }
    }
    if is_first || changes_the_order {
        arrange_around_asked_for(state);
    }
    state.loading.asked_for = None;
}

fn arrange_around_asked_for(state: &mut State) {
    let asked_for = state.loading.asked_for.as_ref().and_then(|path| state.folder.find(path));
    if let Some(file) = asked_for
        && state.current().is_none()
    {
        state.selection.current = Some(Shot::first(file));
        arranging::arrange(state);
        state.selection.select_current(&state.arrangement, Unit::File);
    } else {
        arranging::arrange(state);
    }
}

/// Whoever opened a single photo did not ask about its neighbours, and an empty folder's page says it already.
fn tell_of_unopenable(state: &mut State) {
    if state.loading.asked_for == state.folder.path
        && state.folder.total > 0
        && let Some(text) = state.folder.unopenable_text()
    {
        state.notices.add(Tone::Note, text);
    }
}

fn take_files(state: &mut State, mut listing: Listing) {
    // A running save knows its files by the names that it began with.
    if state.saves.is_running && !listing.moves.is_empty() {
        state.loading.needs_listing = true;
        if state.folder.path.is_some() {
            return;
        }
        listing.moves.clear();
    }

    if let (Some(old), Some(new)) = (&state.folder.path, &listing.folder)
        && old != new
    {
        state.notices.say(format!("The folder {} is now named {}.", file_name(old), file_name(new)));
        state.settings.remember(new);
    }
    state.folder.path = listing.folder;
    state.folder.has_vanished = false;
    state.loading.folder_stamp = listing.folder_stamp;

    follow(state, listing.moves);
    for path in listing.gone {
        state.folder.mark_gone(&path);
    }
    state.folder.add(listing.added);
    if let Some(remainder) = listing.remainder {
        take_remainder(state, remainder);
    }
    for path in listing.stale {
        if let Some(index) = state.folder.find(&path) {
            state.folder.mark_stale(index);
        }
    }
}

/// Each trouble is told once, when it is new.
fn take_remainder(state: &mut State, remainder: Remainder) {
    let told = state.folder.unreadable_text();
    let before = std::mem::replace(&mut state.folder.remainder, remainder);
    if let Some(text) = state.folder.unreadable_text()
        && told.as_ref() != Some(&text)
    {
        state.notices.warn(text);
    }

    if state.folder.remainder.has_unwatched_subfolders {
        if !before.has_unwatched_subfolders {
            let text = "Not all of these folders can be watched, so a change in some shows after half a minute";
            state.notices.add(Tone::Note, text.into());
        }
        state.start_timer(Timer::Poll);
    }
    folder_tree::refresh(state);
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

fn report_vanished(state: &mut State) {
    if !state.folder.has_vanished
        && let Some(folder) = &state.folder.path
    {
        let kept = if state.drafts.is_empty() { "" } else { " Your unsaved edits are kept." };
        state.notices.fail(format!("The folder {} has been moved or removed.{kept}", file_name(folder)));
    }
    state.folder.has_vanished = true;
    state.folder.remainder = Remainder::default();
    state.folder.set_listing(Vec::new());
}
