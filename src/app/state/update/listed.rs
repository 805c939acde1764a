//! Takes in what the workers find of the open folder, and passes on what the user asks of it.

use crate::app::state::State;
use crate::app::state::action::FolderAction;
use crate::app::state::effect::{Task, Timer};
use crate::app::state::file::Shot;
use crate::app::state::folder::Remainder;
use crate::app::state::listing::{Listing, ListingFailure, ListingPart};
use crate::app::state::notices::Tone;
use crate::app::state::selection::Unit;
use crate::app::state::update::{arranging, folder_tree, loading, reading};
use crate::app::state::wording::file_name;

/// Until the grid has so many, each part of a listing is shown at once.
const SCREENFUL: usize = 500;

pub(crate) fn apply(state: &mut State, action: FolderAction) {
    match action {
        FolderAction::Open(paths) => loading::open(state, paths),
        FolderAction::Browse(folder) => loading::browse(state, folder),
        FolderAction::OpenSamples => {
            state.loading.is_opening = true;
            state.start(Task::WriteSamples);
        }
        FolderAction::SamplesWritten(Ok(folder)) => loading::open(state, vec![folder]),
        FolderAction::SamplesWritten(Err(why)) => {
            state.loading.is_opening = false;
            state.notices.fail(why);
        }
        #[cfg(test)]
        FolderAction::ChangedOnDisk => state.loading.needs_listing = true,
        FolderAction::NoticedChange => state.start_timer(Timer::Relist),
        FolderAction::ListedPart(part) if part.rest.order.serial == state.loading.serial => take_part(state, part),
        FolderAction::Listed { serial, listing } if serial == state.loading.serial => take_listing(state, listing),
        FolderAction::ListedPart(_) | FolderAction::Listed { .. } => {}
        FolderAction::Read { purpose, files } => reading::take(state, purpose, files),
        FolderAction::Sorted(sorted) => arranging::take_sorted(state, sorted),
        FolderAction::LookAt { place } => state.loading.looking_at = place,
        FolderAction::Filter(filter) => arranging::set_filter(state, filter),
        FolderAction::ReadTextAs(charset) => reading::read_text_as(state, charset),
    }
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

    loading::follow(state, listing.moves);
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
