//! What a thumbnail says of the files that it stands for: their rating, and what is wrong with them.

use crate::app::state::State;
use crate::app::state::file::{PhotoFile, Shot};
use crate::app::state::pair_facts;
use crate::library::summary::Damage;
use crate::metadata::Field;

/// The graver kind is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TroubleKind {
    Disagreement,
    Damage,
}

pub(crate) struct Trouble {
    pub file: usize,
    pub kind: TroubleKind,
    pub text: String,
}

/// These files, each followed by its companions.
pub(crate) fn with_companions(state: &State, files: &[usize]) -> impl Iterator<Item = usize> {
    files.iter().flat_map(|&file| state.arrangement.pairing.files(file))
}

/// The label of the first frame that has one.
pub(crate) fn first_label(state: &State, files: &[usize]) -> Option<String> {
    for file in with_companions(state, files) {
        for frame in 0..state.folder.files[file].editable_frames() {
            if let Some(label) = state.value(Shot { file, frame }, Field::Label).pop() {
                return Some(label);
            }
        }
    }
    None
}

/// The best rating of any frame. Unrated, which is 0, beats rejected, so a stack or a pair is rejected only when all of
/// it is.
pub(crate) fn best_rating(state: &State, files: &[usize]) -> Option<i8> {
    let mut best = None;
    for file in with_companions(state, files) {
        // A companion that nothing is known of has no say.
        if state.folder.files[file].summary().is_none() && state.arrangement.pairing.shown(file) != file {
            continue;
        }
        for frame in 0..state.folder.files[file].editable_frames() {
            let rating = state.number(Shot { file, frame }, Field::Rating).unwrap_or(0);
            best = best.max(Some(rating));
        }
    }
    best
}

/// The gravest comes first. Conformance is left to the Check tab: many sound camera files breach some clause.
pub(crate) fn troubles(state: &State, files: &[usize]) -> Vec<Trouble> {
    let mut troubles = Vec::new();
    for &file in files {
        let labels: Vec<&str> =
            pair_facts::differing_fields(state, file).iter().map(|field| field.homes().label).collect();
        if !labels.is_empty() {
            let text = format!("The photo's files differ: {}", labels.join(", "));
            troubles.push(Trouble { file, kind: TroubleKind::Disagreement, text });
        }
    }
    for file in with_companions(state, files) {
        if let Some(text) = damage(&state.folder.files[file]) {
            troubles.push(Trouble { file, kind: TroubleKind::Damage, text });
        }
        if let Some(text) = disagreement(&state.folder.files[file]) {
            troubles.push(Trouble { file, kind: TroubleKind::Disagreement, text });
        }
    }
    troubles.sort_by_key(|trouble| std::cmp::Reverse(trouble.kind));
    troubles
}

fn damage(file: &PhotoFile) -> Option<String> {
    if let Some(why) = file.failure() {
        return Some(format!("Cannot be read: {why}"));
    }
    match file.summary()?.damage.as_ref()? {
        Damage::CutShort => Some("Cut short: the end of the file is missing".into()),
        Damage::Metadata(why) => Some(format!("Damaged metadata: {why}")),
    }
}

fn disagreement(file: &PhotoFile) -> Option<String> {
    let mut labels = Vec::new();
    for frame in &file.summary()?.frames {
        for (field, _) in frame.fields.conflicts() {
            if !labels.contains(&field.homes().label) {
                labels.push(field.homes().label);
            }
        }
    }
    (!labels.is_empty()).then(|| format!("Copies disagree: {}", labels.join(", ")))
}
