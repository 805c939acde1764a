//! One file's unsaved work: its edits, and the text in its boxes that is no edit yet.

use crate::app::state::file::editable_frames;
use crate::app::state::translations;
use crate::edit::{Edit, FrameEdit, PLACE};
use crate::library::summary::Summary;
use crate::metadata::language::Language;
use crate::metadata::text::Charset;
use crate::metadata::{Field, Values};
use crate::photo::Stamp;
use serde::{Deserialize, Serialize};

/// A box that edits a photo.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Input {
    Field(Field),
    Translation { field: Field, language: Language },
    Tag { group: String, tag: String },
}

impl Input {
    /// The box whose whole value `edit` gives.
    pub(crate) fn set_by(edit: &Edit) -> Option<Self> {
        match edit {
            Edit::Translate { field, language, .. } => {
                Some(Self::Translation { field: *field, language: language.clone() })
            }
            Edit::Set { field, .. } | Edit::Offer { field, .. } => Some(Self::Field(*field)),
            Edit::SetTag { group, tag, .. } | Edit::RemoveTag { group, tag } => {
                Some(Self::Tag { group: group.clone(), tag: tag.clone() })
            }
            _ => None,
        }
    }
}

/// Text that is not valid, or a keyword that has not been entered. It is kept and shown, and never written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PendingText {
    /// None is every frame.
    pub frame: Option<usize>,
    pub input: Input,
    pub text: String,
    pub error: Option<String>,
}

/// Why the last try to save a draft left it unsaved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Hindrance {
    Question,
    Failure(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    /// What a save would write to, as it was when editing began. None while the file is unread.
    pub seen: Option<Stamp>,
    /// The photo alone, by which it is known under another name.
    pub photo_stamp: Option<Stamp>,
    pub charset: Option<Charset>,
    pub edits: Vec<FrameEdit>,
    pub pending: Vec<PendingText>,
    /// Fields that were typed into before their stored text was on show.
    pub typed_unseen: Vec<Field>,
    pub hindrance: Option<Hindrance>,
}

impl Draft {
    pub(crate) fn is_empty(&self) -> bool {
        self.edits.is_empty() && self.pending.is_empty()
    }

    /// Takes the file as `summary` describes it to be what the edits are made on.
    pub(crate) fn base_on(&mut self, summary: &Summary) {
        self.seen = Some(summary.edit_stamp);
        self.photo_stamp = Some(summary.stamp);
    }

    pub(crate) fn touches(&self, frame: usize, field: Field) -> bool {
        self.edits.iter().any(|edit| edit.applies_to(frame) && speaks_of(&edit.edit, field))
    }

    pub(crate) fn is_only_a_rating(&self) -> bool {
        self.pending.is_empty() && self.edits.iter().all(|each| field_of(&each.edit) == Some(Field::Rating))
    }

    pub(crate) fn is_edited(&self, frame: usize) -> bool {
        self.edits.iter().any(|edit| edit.applies_to(frame))
            || self.pending.iter().any(|pending| overlap(pending.frame, Some(frame)))
    }

    pub(crate) fn pending_in(&self, frame: usize, input: &Input) -> Option<&PendingText> {
        self.pending.iter().find(|pending| pending.input == *input && overlap(pending.frame, Some(frame)))
    }

    pub(crate) fn clear_pending(&mut self, frame: Option<usize>, input: &Input) {
        self.pending.retain(|pending| pending.input != *input || !overlap(pending.frame, frame));
    }

    pub(crate) fn set_pending(&mut self, pending: PendingText) {
        self.clear_pending(pending.frame, &pending.input);
        self.pending.push(pending);
    }

    /// Adds `new` in place of what it overrules. Given the file as `stored`, an edit that changes nothing is left out.
    pub(crate) fn add(&mut self, new: FrameEdit, stored: Option<&Summary>) {
        self.edits.retain(|old| !supersedes(&new, old));
        if let Some(input) = Input::set_by(&new.edit) {
            self.pending.retain(|text| text.error.is_none() || text.input != input || !overlap(text.frame, new.frame));
        }
        if !stored.is_some_and(|summary| changes_nothing(&self.edits, &new, summary)) {
            self.edits.push(new);
        }
    }

    /// Takes back the value that `input` was given in `frame`, or in any frame.
    pub(crate) fn withdraw(&mut self, frame: Option<usize>, input: &Input) {
        self.edits.retain(|old| !covers(frame, old.frame) || Input::set_by(&old.edit).as_ref() != Some(input));
    }

    pub(crate) fn drop_idle_edits(&mut self, summary: &Summary) {
        for edit in std::mem::take(&mut self.edits) {
            if !changes_nothing(&self.edits, &edit, summary) {
                self.edits.push(edit);
            }
        }
    }

    /// Drops one edit for each that a save has made.
    pub(crate) fn use_up(&mut self, made: &[FrameEdit]) {
        for done in made {
            if let Some(index) = self.edits.iter().position(|edit| edit == done) {
                self.edits.remove(index);
            }
        }
    }

    /// The edits that keep the fields as they are on show, once `made` has been written over the file as it was `before`.
    pub(crate) fn corrections(&self, made: &[FrameEdit], before: &Summary) -> Vec<FrameEdit> {
        let mut corrections = Vec::new();
        if self.edits == made {
            return corrections;
        }
        for field in Field::all().filter(|&field| made.iter().any(|edit| speaks_of(&edit.edit, field))) {
            for frame in 0..editable_frames(before) {
                let shown = value_after(&self.edits, Some(before), frame, field);
                let is_invalid = self.pending_in(frame, &Input::Field(field)).is_some_and(|text| text.error.is_some());
                if !is_invalid && shown != value_after(made, Some(before), frame, field) {
                    corrections.push(FrameEdit { frame: Some(frame), edit: Edit::Set { field, values: shown } });
                }
            }
        }
        corrections.extend(translation_corrections(self, made, before));
        corrections
    }

    pub(crate) fn has_keyword_to_enter(&self) -> bool {
        self.pending.iter().any(|pending| pending.error.is_none())
    }

    /// Makes edits of the keywords that were typed and not entered.
    pub(crate) fn enter_keywords(&mut self, stored: Option<&Summary>) {
        let entered: Vec<PendingText> = self.pending.extract_if(.., |pending| pending.error.is_none()).collect();
        for PendingText { frame, text, .. } in entered {
            let values = parse_keywords(&text).unwrap_or_default();
            if !values.is_empty() {
                self.add(FrameEdit { frame, edit: Edit::AddItems { field: Field::Keywords, values } }, stored);
            }
        }
    }
}

pub(crate) const KEYWORD_SEPARATORS: [char; 2] = [';', '\n'];

pub(crate) fn parse_keywords(text: &str) -> crate::error::Result<Values> {
    Field::Keywords.values(text.split(KEYWORD_SEPARATORS))
}

/// A field of a frame once `edits` are made.
pub(crate) fn value_after(edits: &[FrameEdit], stored: Option<&Summary>, frame: usize, field: Field) -> Values {
    let stored_frame = stored.and_then(|summary| summary.frames.get(frame));
    let mut values = stored_frame.map(|frame| frame.fields.get(field).to_vec()).unwrap_or_default();
    for edit in edits.iter().filter(|edit| edit.applies_to(frame)) {
        if let Some(outcome) = edit.edit.outcome(field, &values) {
            values = outcome;
        }
    }
    values
}

/// As [`Draft::corrections`], for translations.
fn translation_corrections(draft: &Draft, made: &[FrameEdit], before: &Summary) -> Vec<FrameEdit> {
    let mut corrections = Vec::new();
    for edit in made {
        let Edit::Translate { field, language, .. } = &edit.edit else { continue };
        let input = Input::Translation { field: *field, language: language.clone() };
        for frame in (0..editable_frames(before)).filter(|&frame| edit.applies_to(frame)) {
            let shown = translations::text_after(&draft.edits, Some(before), frame, language, *field);
            let is_invalid = draft.pending_in(frame, &input).is_some();
            if !is_invalid && shown != translations::text_after(made, Some(before), frame, language, *field) {
                corrections.push(FrameEdit { frame: Some(frame), edit: Edit::set_in(Some(language), *field, shown) });
            }
        }
    }
    corrections
}

fn covers(outer: Option<usize>, inner: Option<usize>) -> bool {
    outer.is_none() || outer == inner
}

fn overlap(one: Option<usize>, other: Option<usize>) -> bool {
    covers(one, other) || covers(other, one)
}

/// The one field that `edit` changes, if it is that kind of edit.
fn field_of(edit: &Edit) -> Option<Field> {
    match edit {
        Edit::Set { field, .. }
        | Edit::Offer { field, .. }
        | Edit::AddItems { field, .. }
        | Edit::RemoveItems { field, .. } => Some(*field),
        Edit::ShiftTaken { .. } | Edit::ShiftYears { .. } => Some(Field::Taken),
        _ => None,
    }
}

fn speaks_of(edit: &Edit, field: Field) -> bool {
    field_of(edit) == Some(field) || (*edit == Edit::RemoveLocation && PLACE.contains(&field))
}

/// Whether `new` leaves nothing of what `old` did.
fn supersedes(new: &FrameEdit, old: &FrameEdit) -> bool {
    if !covers(new.frame, old.frame) {
        return false;
    }
    match &new.edit {
        Edit::Set { field, .. } | Edit::Offer { field, .. } => field_of(&old.edit) == Some(*field),
        Edit::SetTag { .. } | Edit::RemoveTag { .. } | Edit::Translate { .. } => {
            Input::set_by(&new.edit) == Input::set_by(&old.edit)
        }
        Edit::SetZone { .. } => matches!(old.edit, Edit::SetZone { .. }),
        Edit::RemoveLocation | Edit::RemoveSerials => new.edit == old.edit,
        _ => false,
    }
}

fn changes_nothing(earlier: &[FrameEdit], new: &FrameEdit, summary: &Summary) -> bool {
    if let Edit::Translate { field, language, values } = &new.edit {
        let mut frames = (0..editable_frames(summary)).filter(|&frame| new.applies_to(frame));
        return frames
            .all(|frame| translations::text_after(earlier, Some(summary), frame, language, *field) == *values);
    }
    let Some(field) = field_of(&new.edit) else { return false };
    for (index, frame) in summary.frames.iter().enumerate().take(editable_frames(summary)) {
        if !new.applies_to(index) {
            continue;
        }
        let before = value_after(earlier, Some(summary), index, field);
        let after = new.edit.outcome(field, &before).unwrap_or_default();
        // Giving a disputed field the value that it shows still settles the dispute.
        let is_disputed = frame.fields.conflicts().any(|(disputed, _)| disputed == field);
        let stays_upright = field == Field::Orientation && before.is_empty() && after == ["1"];
        if (after != before || (is_disputed && new.edit.settles_conflicts())) && !stays_upright {
            return false;
        }
    }
    true
}
