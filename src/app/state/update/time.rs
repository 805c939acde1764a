//! The dialog that corrects capture times: by an amount, from one photo's real time, or in their zone.

use crate::app::state::State;
use crate::app::state::dialog::{Correction, Dialog, TimeDialog};
use crate::app::state::file::Shot;
use crate::app::state::pair_facts::frame_count;
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::app::state::wording::counted;
use crate::edit::Edit;
use crate::edit::shift::Shift;
use crate::error::{Fault, Result};
use crate::metadata::Field;
use crate::metadata::time::{CaptureTime, Zone};

/// What the dialog would do to the selection.
pub(crate) struct Proposal {
    edits: Vec<Edit>,
    /// The frames that can take the edits.
    pub shots: Vec<Shot>,
    /// How many cannot, because too little is known of their time.
    pub left_out: usize,
    /// What becomes of one of the frames, in words.
    pub example: String,
}

pub(crate) fn open(state: &mut State, correction: Correction) {
    let dialog = TimeDialog::new(state, correction);
    state.dialogs.push(Dialog::Time(dialog));
}

impl TimeDialog {
    /// Its box starts with the current photo's value, where that is what gets corrected.
    pub(crate) fn new(state: &State, correction: Correction) -> Self {
        let typed = match (correction, state.current()) {
            (Correction::RealTime, Some(shot)) => state.value(shot, Field::Taken).concat(),
            (Correction::Zone, Some(shot)) => zone(state, shot).map(|zone| zone.to_string()).unwrap_or_default(),
            _ => String::new(),
        };
        Self { correction, typed }
    }
}

/// With any unsaved change. A date without a clock has none.
pub(crate) fn zone(state: &State, shot: Shot) -> Option<Zone> {
    let mut zone = state.folder.frame(shot)?.capture.zone;
    for edit in state.drafts.edits(&state.file(shot).path).iter().filter(|edit| edit.applies_to(shot.frame)) {
        if let Edit::SetZone { zone: new } = edit.edit {
            zone = new;
        }
    }
    if has_clock(state, shot) { zone } else { None }
}

pub(crate) fn has_clock(state: &State, shot: Shot) -> bool {
    CaptureTime::parse(&state.value(shot, Field::Taken).concat()).is_some_and(CaptureTime::has_clock)
}

pub(crate) fn propose(state: &State, dialog: &TimeDialog) -> Result<Proposal> {
    match dialog.correction {
        Correction::Amount => propose_shift(state, Shift::parse(&dialog.typed)?),
        Correction::RealTime => {
            let recorded = state.current().map(|shot| state.value(shot, Field::Taken).concat());
            propose_shift(state, Shift::to_real_time(recorded.as_deref(), &dialog.typed)?)
        }
        Correction::Zone => propose_zone(state, &dialog.typed),
    }
}

fn propose_shift(state: &State, shift: Shift) -> Result<Proposal> {
    let targets = state.target_shots();
    let mut shots = targets.clone();
    shots.retain(|&shot| shift.apply(&state.value(state.or_shown_if_unread(shot), Field::Taken)).is_ok());

    let current = state.current().filter(|current| shots.contains(current));
    let shown = current.or(shots.first().or(targets.first()).copied());
    let before = shown.map(|shot| state.value(shot, Field::Taken)).unwrap_or_default();
    let example = format!("{} becomes {} ({shift}).", before.concat(), shift.apply(&before)?);
    Ok(Proposal {
        edits: shift.edits(),
        left_out: frame_count(state, &targets) - frame_count(state, &shots),
        shots,
        example,
    })
}

fn propose_zone(state: &State, typed: &str) -> Result<Proposal> {
    let edit = Edit::of_zone(typed)?;
    let targets = state.target_shots();
    let mut shots = targets.clone();
    shots.retain(|&shot| has_clock(state, state.or_shown_if_unread(shot)));
    if shots.is_empty() {
        return Err(Fault::refused("a time zone needs a capture time with its time of day"));
    }

    let frames = counted(frame_count(state, &shots), "frame");
    let example = match Zone::parse(typed) {
        Some(zone) => format!("The zone of {frames} becomes {zone}."),
        None => format!("Left empty, it removes the zone of {frames}."),
    };
    Ok(Proposal {
        edits: vec![edit],
        left_out: frame_count(state, &targets) - frame_count(state, &shots),
        shots,
        example,
    })
}

pub(crate) fn correct(state: &mut State) {
    let Some(Dialog::Time(dialog)) = state.dialogs.last() else { return };
    let Ok(proposal) = propose(state, dialog) else { return };

    let mut edits = Vec::new();
    for &shot in &proposal.shots {
        for edit in &proposal.edits {
            let is_idle = *edit == Edit::SetZone { zone: zone(state, state.or_shown_if_unread(shot)) }
                || edit.shift() == Some(Shift::default());
            if !is_idle {
                edits.push(TargetedEdit { target: shot.into(), edit: edit.clone() });
            }
        }
    }
    state.dialogs.pop();
    editing::make_each(state, edits);
}
