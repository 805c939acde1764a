//! Which photos of a folder are on show.

use super::drafts::Drafts;
use super::shelf::Item;
use crate::metadata::Field;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Stars {
    #[default]
    Any,
    AtLeast(i8),
    Unrated,
    Rejected,
    NotRejected,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Need {
    #[default]
    Nothing,
    Caption,
    Copyright,
    Settling,
    Repair,
    Saving,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::app) struct Filter {
    /// Every word must occur in the name or in some field.
    pub text: String,
    pub stars: Stars,
    pub need: Need,
}

impl Filter {
    pub(in crate::app) fn is_set(&self) -> bool {
        *self != Self::default()
    }

    /// A file passes if any one of its frames does. Unsaved edits count.
    pub(super) fn accepts(&self, item: &Item, drafts: &Drafts) -> bool {
        let passes = |frame: usize| {
            let value = |field: Field| drafts.value(item, frame, field);
            let rating = || value(Field::Rating).first().and_then(|stars| stars.parse::<i8>().ok()).unwrap_or(0);
            let has_stars = match self.stars {
                Stars::Any => true,
                Stars::AtLeast(least) => rating() >= least,
                Stars::Unrated => rating() == 0,
                Stars::Rejected => rating() < 0,
                Stars::NotRejected => rating() >= 0,
            };
            let has_need = match (self.need, item.read()) {
                (Need::Nothing, _) => true,
                (Need::Saving, _) => drafts.has(&item.path),
                (Need::Repair, None) => item.summary.is_some(),
                (_, None) => false,
                (Need::Caption, _) => value(Field::Caption).is_empty(),
                (Need::Copyright, _) => value(Field::Copyright).is_empty(),
                (Need::Settling, Some(summary)) => summary.frames[frame].fields.conflicts().next().is_some(),
                (Need::Repair, Some(summary)) => summary.check_errors > 0,
            };
            let has_words = || {
                let words = Field::all().filter(|field| field.is_text() || *field == Field::Taken).flat_map(value);
                let all = words.chain([item.name.clone()]).collect::<Vec<_>>().join("\n").to_lowercase();
                self.text.to_lowercase().split_whitespace().all(|word| all.contains(word))
            };
            has_stars && has_need && (self.text.is_empty() || has_words())
        };
        !self.is_set() || (0..item.editable_frames()).any(passes)
    }
}
