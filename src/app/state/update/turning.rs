//! Turns and mirrors photos. Each file of a photo turns from its own orientation, since a JPEG's pixels may have been
//! turned upright where its raw file's have not.

use crate::app::state::State;
use crate::app::state::file::Shot;
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::edit::Edit;
use crate::metadata::Field;

/// The orientation after a quarter turn clockwise, by the orientation before. 9, unknown, counts as 1.
const TURNED_RIGHT: [u8; 10] = [6, 6, 7, 8, 5, 2, 3, 4, 1, 6];
/// Likewise, after left and right have changed places.
const MIRRORED: [u8; 10] = [2, 2, 1, 4, 3, 6, 5, 8, 7, 2];

#[derive(Clone, Copy)]
struct Turn {
    mirrors_first: bool,
    quarters_right: usize,
}

impl Turn {
    fn between(before: u8, after: u8) -> Option<Self> {
        let mut turns = (0..8).map(|number| Self { mirrors_first: number >= 4, quarters_right: number % 4 });
        turns.find(|turn| turn.apply(before) == after)
    }

    fn apply(self, mut code: u8) -> u8 {
        if self.mirrors_first {
            code = MIRRORED[usize::from(code)];
        }
        for _ in 0..self.quarters_right {
            code = TURNED_RIGHT[usize::from(code)];
        }
        code
    }
}

pub(crate) fn rotate(state: &mut State, quarters_right: usize) {
    let turn = Turn { mirrors_first: false, quarters_right };
    let mut edits = Vec::new();
    for shot in state.target_shots() {
        if let Some(code) = orientation(state, shot) {
            edits.push(orient(shot, turn.apply(code)));
        }
    }
    editing::make_each(state, edits);
}

/// Gives the files on show this orientation, and turns their companions as far.
pub(crate) fn set_orientation(state: &mut State, code: u8) {
    let mut edits = Vec::new();
    for shown in state.shown_targets() {
        edits.push(TargetedEdit { target: shown, edit: edit_for(code) });
        let before = orientation(state, Shot { file: shown.file, frame: shown.frame.unwrap_or(0) });
        let turn = before.and_then(|before| Turn::between(before, code));
        for shot in state.shots_of(&state.companion_targets(shown).collect::<Vec<_>>()) {
            let turned = turn.zip(orientation(state, shot)).map(|(turn, own)| turn.apply(own));
            edits.push(orient(shot, turned.unwrap_or(code)));
        }
    }
    editing::make_each(state, edits);
}

fn orientation(state: &State, shot: Shot) -> Option<u8> {
    let shot = state.or_shown_if_unread(shot);
    state.folder.frame(shot)?;
    Some(state.number(shot, Field::Orientation).unwrap_or(1).clamp(1, 9) as u8)
}

fn orient(shot: Shot, code: u8) -> TargetedEdit {
    TargetedEdit { target: shot.into(), edit: edit_for(code) }
}

fn edit_for(code: u8) -> Edit {
    Edit::Set { field: Field::Orientation, values: vec![code.to_string()] }
}
