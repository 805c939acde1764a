//! Pairs, sorts and filters the open folder anew. Sorting is the costly part, and is done only when it may differ.

use crate::app::state::State;
use crate::app::state::effect::{Request, Task, Timer};
use crate::app::state::file::{Presence, Shot};
use crate::app::state::filter::Filter;
use crate::app::state::pair_facts;
use crate::app::state::pairing::Pairing;
use crate::app::state::sorting::{Basis, Sorted, Unsorted};

/// So many photos are sorted within a millisecond or two.
const FEW_PHOTOS: usize = 2000;

pub(crate) fn arrange(state: &mut State) {
    rearrange(state, usize::MAX);
}

/// After files were read. Many photos keep their order until a worker has found the new one.
pub(crate) fn arrange_without_waiting(state: &mut State) {
    rearrange(state, FEW_PHOTOS);
}

/// An order that was overtaken by another change is dropped.
pub(crate) fn take_sorted(state: &mut State, new: Sorted) {
    state.loading.is_sorting = false;
    if let Some(old) = &mut state.arrangement.sorted
        && old.basis == new.basis
        && old.captures_revision < new.captures_revision
    {
        *old = new;
        let old_place = current_place(state);
        show_what_passes(state, old_place);
    }
    if state
        .arrangement
        .sorted
        .as_ref()
        .is_some_and(|sorted| sorted.captures_revision != state.folder.captures_revision)
    {
        state.start_timer(Timer::Arrange);
    }
}

fn rearrange(state: &mut State, most_to_wait_for: usize) {
    let old_place = current_place(state);
    let basis = pair(state);
    sort(state, basis, most_to_wait_for);
    show_what_passes(state, old_place);

    for shot in &mut state.compared {
        let shown = state.arrangement.pairing.shown(shot.file);
        if shown != shot.file {
            *shot = Shot::first(shown);
        }
    }
}

fn current_place(state: &State) -> usize {
    state.current().and_then(|shot| state.arrangement.place_of_photo(shot.file)).unwrap_or(0)
}

/// Finds the photos that the files make.
fn pair(state: &mut State) -> Basis {
    let files = &state.folder.files;
    let current = state.current().map(|shot| shot.file);
    let is_present = |&index: &usize| match files[index].presence {
        Presence::Listed => true,
        // A file with unsaved edits stays, so that typing in it is not cut short.
        Presence::Gone => state.drafts.has(&files[index].path),
        Presence::Replaced => false,
    };
    let present: Vec<usize> = (0..files.len()).filter(is_present).collect();
    let pairing = if state.settings.pair_files {
        Pairing::new(files, &present, current, &state.arrangement.pairing)
    } else {
        Pairing::default()
    };

    let leads = present.into_iter().filter(|&file| pairing.is_lead(file)).collect();
    state.arrangement.pairing = pairing;
    Basis {
        leads,
        names_revision: state.folder.names_revision,
        sort: state.settings.sort,
        burst_gap_seconds: state.settings.burst_gap_seconds,
    }
}

fn sort(state: &mut State, basis: Basis, most_to_wait_for: usize) {
    let captures_revision = state.folder.captures_revision;
    let of_same_photos = state.arrangement.sorted.as_ref().filter(|sorted| sorted.basis == basis);
    if of_same_photos.is_some_and(|sorted| sorted.captures_revision == captures_revision) {
        return;
    }

    if of_same_photos.is_none() || basis.leads.len() <= most_to_wait_for {
        state.arrangement.sorted = Some(Unsorted::new(&state.folder.files, basis, captures_revision).sort());
    } else if !state.loading.is_sorting {
        state.loading.is_sorting = true;
        state.start(Task::Sort(Unsorted::new(&state.folder.files, basis, captures_revision)));
    }
}

fn show_what_passes(state: &mut State, old_place: usize) {
    let files = &state.folder.files;
    let current = state.current().map(|shot| shot.file);
    let shows_all = !state.filter.is_set();
    // The photo being worked on does not vanish the moment that it no longer matches.
    let is_shown =
        |file: usize| shows_all || current == Some(file) || state.filter.accepts(&files[file], &state.drafts);

    state.arrangement.is_stacked = state.settings.stack_bursts;
    state.arrangement.filter(files.len(), is_shown);
    state.selection.keep_shown(&state.arrangement, old_place);
}

/// Puts `file` on show for its photo, which becomes the current one.
pub(crate) fn show_file(state: &mut State, file: usize) {
    state.selection.current = Some(Shot::first(file));
    state.rendition = None;
    arrange(state);
}

/// Goes round the files of the current photo.
pub(crate) fn show_other_file(state: &mut State) {
    let Some(current) = state.current() else { return };
    let files = pair_facts::files_by_kind(state, current.file);
    let place = files.iter().position(|&file| file == current.file).unwrap_or(0);
    show_file(state, files[(place + 1) % files.len()]);
}

/// The current photo must pass a new filter too.
pub(crate) fn set_filter(state: &mut State, filter: Filter) {
    state.filter = filter;
    let passes = |file: usize| state.filter.accepts(&state.folder.files[file], &state.drafts);
    if state.current().is_some_and(|shot| !state.arrangement.pairing.files(shot.file).any(passes)) {
        state.selection.current = None;
    }

    show_what_passes(state, 0);
    state.request(Request::ScrollToCurrent);
}
