//! Asks for what will be wanted next: the neighbouring pictures, and the burst's sharpness scores.

use crate::app::state::State;
use crate::app::state::arrangement::Direction;
use crate::app::state::command::Mode;
use crate::app::state::file::Shot;
use crate::app::ui::cache::Slot;
use crate::app::ui::close_up::CloseUp;
use crate::app::ui::panels::pane;
use crate::app::ui::pictures::Pictures;
use crate::app::ui::view::Sight;
use crate::app::ui::wanted::Urgency;

const MOST_SCORED: usize = 120;
const AHEAD_WHILE_PLAYING: usize = 12;
const AHEAD: usize = 3;
const BEHIND: usize = 1;

pub(crate) fn neighbours(state: &State, pictures: &mut Pictures) {
    let zoomed = pictures.zoomed.take();
    if state.mode == Mode::Grid {
        return;
    }
    for shot in likely_next(state) {
        picture(state, pictures, shot, zoomed);
    }
    if !state.is_playing {
        for shot in scored_burst(state) {
            pictures.want_score(&state.folder.version(shot));
        }
    }
}

/// In a zoomed pane, the same place of the neighbour matters more than all of it.
fn picture(state: &State, pictures: &mut Pictures, shot: Shot, zoomed: Option<Sight>) {
    let version = state.folder.version(shot);
    let base = match pictures.cached(&version, Slot::Screen) {
        Some(screen) => Some(screen),
        None => pictures.stand_in(&version, state.folder.has_thumbnail(shot), Urgency::Beside),
    };
    if let (Some(base), Some(sight)) = (base, zoomed)
        && let Some(close_up) = CloseUp::over(&base, pane::shape_of(state, shot, &base), sight)
    {
        close_up.prefetch(&mut pictures.cache, &version);
    }
    pictures.screen_with(&version, None, Urgency::Soon);
}

fn likely_next(state: &State) -> Vec<Shot> {
    let Some(current) = state.current() else { return Vec::new() };
    if state.is_playing
        && let Some(place) = state.place_in_burst()
    {
        let count = (place.count - 1).min(AHEAD_WHILE_PLAYING);
        return state.burst().into_iter().cycle().skip(place.index + 1).take(count).collect();
    }

    let onward = if state.selection.went_back { Direction::Back } else { Direction::Forward };
    let mut shots = state.arrangement.walk(&state.folder, current, onward, AHEAD);
    shots.extend(state.arrangement.walk(&state.folder, current, onward.opposite(), BEHIND));
    shots
}

fn scored_burst(state: &State) -> Vec<Shot> {
    match state.place_in_burst() {
        Some(place) if place.count <= MOST_SCORED => state.burst(),
        _ => Vec::new(),
    }
}

/// The burst's likely best frame, once all are scored.
pub(crate) fn sharpest(state: &State, pictures: &Pictures) -> Option<Shot> {
    let mut best_shot = None;
    let mut best_score = f32::NEG_INFINITY;
    for shot in scored_burst(state) {
        let score = pictures.score(&state.folder.version(shot))?;
        if score > best_score {
            best_score = score;
            best_shot = Some(shot);
        }
    }
    best_shot
}
