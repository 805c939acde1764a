//! Sorts, filters and groups the open folder anew.

use crate::app::state::State;
use crate::app::state::arrangement::Arrangement;
use crate::app::state::effect::Request;
use crate::app::state::file::{Presence, Shot};
use crate::app::state::filter::Filter;
use crate::app::state::pair_facts;
use crate::app::state::pairing::Pairing;

pub(crate) fn arrange(state: &mut State) {
    let files = &state.folder.files;
    let current = state.current().map(|shot| shot.file);
    let old_place = current.and_then(|file| state.arrangement.place_of_photo(file)).unwrap_or(0);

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
    // The photo being worked on does not vanish the moment that it no longer matches.
    let is_shown = |index: usize| current == Some(index) || state.filter.accepts(&files[index], &state.drafts);

    state.arrangement = Arrangement::new(files, present, pairing, &state.settings, is_shown);
    state.selection.keep_shown(&state.arrangement, old_place);
    for shot in &mut state.compared {
        let shown = state.arrangement.pairing.shown(shot.file);
        if shown != shot.file {
            *shot = Shot::first(shown);
        }
    }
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

    let current = state.current().map(|shot| shot.file);
    let files = &state.folder.files;
    state.arrangement.filter(|index| current == Some(index) || state.filter.accepts(&files[index], &state.drafts));
    state.selection.keep_shown(&state.arrangement, 0);
    state.request(Request::ScrollToCurrent);
}
