//! Moves between photos and views, and selects.

use crate::app::state::State;
use crate::app::state::action::{Selecting, ViewAction};
use crate::app::state::arrangement::Direction;
use crate::app::state::command::{Mode, Tab, Zoom};
use crate::app::state::effect::{FocusTarget, Request};
use crate::app::state::file::Shot;
use crate::app::state::selection::Unit;
use crate::app::state::update::arranging;

pub(crate) fn apply(state: &mut State, action: ViewAction) {
    if !state.dialogs.is_empty() {
        return;
    }
    match action {
        ViewAction::Select(shot, selecting) if exists(state, shot) => {
            state.is_playing = false;
            select(state, shot, selecting);
        }
        ViewAction::Play(shot) if state.is_playing && exists(state, shot) => go_to(state, shot),
        ViewAction::StepCells(by, selecting) if state.mode == Mode::Grid => step_cells(state, by, selecting),
        ViewAction::OpenCurrent if state.mode != Mode::Photo => set_mode(state, Mode::Photo),
        ViewAction::Select(..) | ViewAction::Play(_) | ViewAction::StepCells(..) | ViewAction::OpenCurrent => {}
        ViewAction::PointAt(shot) => point_at(state, shot),
        ViewAction::Escape => {
            state.is_playing = false;
            state.notices.list.retain(|notice| notice.is_verdict);
            state.selection.select_current(&state.arrangement, Unit::File);
        }
        ViewAction::CompareCount(count) => {
            state.settings.compare_count = count;
            if let Some(&first) = state.compared.first() {
                state.compared = state.arrangement.row_from(&state.folder, first, count);
            }
        }
        ViewAction::Rendition(index) => {
            state.rendition = (index > 0).then_some(index);
            state.request(Request::Zoom(Zoom::Fit));
        }
        ViewAction::CheckAgainst(profile) => state.check_profile = profile,
        ViewAction::CheckDeeply(is_deep) => state.is_check_deep = is_deep,
    }
}

fn point_at(state: &mut State, shot: Shot) {
    state.is_playing = false;
    let is_among_several = state.selection.has_several() && state.selection.contains(shot.file);
    if exists(state, shot) && !is_among_several {
        go_to(state, shot);
    }
}

fn exists(state: &State, shot: Shot) -> bool {
    state.arrangement.place_of_photo(shot.file).is_some() && shot.frame < state.file(shot).frames()
}

pub(crate) fn unit(state: &State) -> Unit {
    if state.mode == Mode::Grid { Unit::Stack } else { Unit::File }
}

fn select(state: &mut State, shot: Shot, selecting: Selecting) {
    let shown = state.arrangement.pairing.shown(shot.file);
    if shown != shot.file {
        move_to(state, Shot::first(shown));
        arranging::show_file(state, shot.file);
    }
    let anchor = state.selection.anchor(&state.arrangement);
    let unit = unit(state);
    move_to(state, shot);
    match selecting {
        Selecting::Only => state.selection.select_current(&state.arrangement, unit),
        Selecting::Range => state.selection.select_range(&state.arrangement, anchor, unit),
        Selecting::Toggle => state.selection.toggle(&state.arrangement, shot.file, unit),
    }
}

/// Makes `shot` the current one and the only one selected.
pub(crate) fn go_to(state: &mut State, shot: Shot) {
    select(state, shot, Selecting::Only);
}

/// Makes `shot` the current one and leaves the selection alone.
fn move_to(state: &mut State, shot: Shot) {
    let Some(old) = state.selection.current.replace(shot) else { return };
    if !state.arrangement.burst_of(old.file).contains(&shot.file) {
        state.whole_burst = false;
        state.is_playing = false;
    }
    if old.file != shot.file {
        state.rendition = None;
    }
    state.selection.went_back = state.arrangement.is_before(shot, old);
}

pub(crate) fn step(state: &mut State, direction: Direction) {
    state.is_playing = false;
    if state.mode == Mode::Grid {
        step_cells(state, direction.sign(), Selecting::Only);
    } else if let Some(current) = state.current()
        && let Some(next) = state.arrangement.neighbour(&state.folder, current, direction)
    {
        go_to(state, next);
    }
}

fn step_cells(state: &mut State, by: isize, selecting: Selecting) {
    let Some(cell) = state.current().and_then(|shot| state.arrangement.cell_of(shot.file)) else { return };
    let cells = &state.arrangement.cells;
    let file = cells[cell.saturating_add_signed(by).min(cells.len() - 1)];
    select(state, Shot::first(file), selecting);
}

pub(crate) fn step_burst(state: &mut State, direction: Direction) {
    if let Some(current) = state.current()
        && let Some(next) = state.arrangement.neighbouring_burst(current.file, direction)
    {
        go_to(state, next);
    }
}

/// To the first photo after all that an edit reaches.
pub(crate) fn step_past_targets(state: &mut State) {
    if !state.whole_burst && !state.selection.has_several() {
        step(state, Direction::Forward);
    } else if let Some(last) = state.shown_targets().last()
        && let Some(next) = state.arrangement.neighbouring_burst(last.file, Direction::Forward)
    {
        go_to(state, next);
    }
}

pub(crate) fn go_to_end(state: &mut State, direction: Direction) {
    let files = if state.mode == Mode::Grid { &state.arrangement.cells } else { &state.arrangement.order };
    let end = match direction {
        Direction::Back => files.first(),
        Direction::Forward => files.last(),
    };
    if let Some(&file) = end {
        go_to(state, Shot::first(file));
    }
}

pub(crate) fn set_mode(state: &mut State, mode: Mode) {
    if mode == Mode::Compare {
        state.compared = shots_to_compare(state);
    }

    // Opening a stack shows one frame of it, and an edit there is for that frame.
    let burst = state.burst();
    let is_one_stack =
        state.selection.count() == burst.len() && burst.iter().all(|shot| state.selection.contains(shot.file));
    let opens_stack = state.mode == Mode::Grid && is_one_stack;

    state.mode = mode;
    if mode == Mode::Compare || opens_stack || !state.selection.has_several() {
        let unit = unit(state);
        state.selection.select_current(&state.arrangement, unit);
    }
    state.is_playing = false;
    state.request(Request::ScrollToCurrent);
}

/// Two to four selected files, or else the current shot and its neighbours.
fn shots_to_compare(state: &State) -> Vec<Shot> {
    if (2..=4).contains(&state.selection.count()) {
        return state.selection.in_order(&state.arrangement).map(Shot::first).collect();
    }
    match state.current() {
        Some(current) => state.arrangement.row_from(&state.folder, current, state.settings.compare_count),
        None => Vec::new(),
    }
}

pub(crate) fn toggle_playback(state: &mut State) {
    let was_playing = state.is_playing;
    set_mode(state, Mode::Photo);
    state.is_playing = !was_playing;
}

pub(crate) fn show_tab(state: &mut State, tab: Tab) {
    if state.tab != tab {
        state.request(Request::LeaveBox);
    }
    state.tab = tab;
    state.hides_side_panel = false;
}

/// Searches the tags if they are on show, and otherwise the folder.
pub(crate) fn find(state: &mut State) {
    if state.tab == Tab::Tags && state.mode != Mode::Grid && !state.hides_side_panel {
        state.request(Request::Focus(FocusTarget::TagSearch));
    } else {
        set_mode(state, Mode::Grid);
        state.request(Request::Focus(FocusTarget::PhotoSearch));
    }
}

pub(crate) fn settle(state: &mut State) {
    if state.is_playing && (!state.dialogs.is_empty() || state.place_in_burst().is_none()) {
        state.is_playing = false;
    }
    if state.mode == Mode::Compare {
        keep_current_compared(state);
    }
}

/// Stepping past the last pane slides all of them along.
fn keep_current_compared(state: &mut State) {
    let Some(current) = state.current() else { return };
    if state.compared.contains(&current) && state.compared.iter().all(|&shot| exists(state, shot)) {
        return;
    }
    let count = state.compared.len().max(2);
    let panes_before = if state.selection.went_back { 0 } else { count - 1 };
    let earlier = state.arrangement.walk(&state.folder, current, Direction::Back, panes_before);
    let first = earlier.last().copied().unwrap_or(current);
    state.compared = state.arrangement.row_from(&state.folder, first, count);
}
