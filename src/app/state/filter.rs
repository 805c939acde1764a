//! Which photos of a folder are on show.

use crate::app::state::drafts::Drafts;
use crate::app::state::file::PhotoFile;
use crate::app::state::translations;
use crate::library::query::{Period, SearchText, Words};
use crate::metadata::Field;
use crate::metadata::choices::ColourLabel;
use crate::metadata::time::CaptureTime;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stars {
    #[default]
    Any,
    AtLeast(i8),
    Unrated,
    Rejected,
    NotRejected,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Labelled {
    #[default]
    Any,
    With(ColourLabel),
    /// With a text that names no colour.
    Otherwise,
    Not,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Need {
    #[default]
    Nothing,
    Caption,
    Copyright,
    Settling,
    Repair,
    Saving,
}

/// One end of a period. While its text is no date, it bounds nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TypedDate {
    pub typed: String,
    time: Option<CaptureTime>,
}

impl From<&str> for TypedDate {
    fn from(typed: &str) -> Self {
        // On the way from a year to its month, the year holds.
        let time = CaptureTime::parse(typed.trim().trim_end_matches('-'));
        Self { typed: typed.to_owned(), time }
    }
}

impl TypedDate {
    pub(crate) fn is_invalid(&self) -> bool {
        self.time.is_none() && !self.typed.trim().is_empty()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Filter {
    /// Every word must occur in the name or in some field.
    pub text: Words,
    pub stars: Stars,
    pub labelled: Labelled,
    pub need: Need,
    pub from: TypedDate,
    pub to: TypedDate,
    pub camera: Option<String>,
}

impl Filter {
    pub(crate) fn is_set(&self) -> bool {
        *self != Self::default()
    }

    pub(crate) fn has_date_or_camera(&self) -> bool {
        !self.from.typed.is_empty() || !self.to.typed.is_empty() || self.camera.is_some()
    }

    pub(crate) fn period(&self) -> Period {
        Period { from: self.from.time, to: self.to.time }
    }

    /// A file passes if any one of its frames does. Unsaved edits count.
    pub(crate) fn accepts(&self, file: &PhotoFile, drafts: &Drafts) -> bool {
        (0..file.editable_frames()).any(|frame| {
            self.has_camera(file, frame)
                && self.has_stars(file, frame, drafts)
                && self.has_date(file, frame, drafts)
                && self.has_label(file, frame, drafts)
                && self.has_need(file, frame, drafts)
                && self.has_words(file, frame, drafts)
        })
    }

    fn has_stars(&self, file: &PhotoFile, frame: usize, drafts: &Drafts) -> bool {
        let rating = || drafts.value(file, frame, Field::Rating).concat().parse::<i8>().unwrap_or(0);
        match self.stars {
            Stars::Any => true,
            Stars::AtLeast(least) => rating() >= least,
            Stars::Unrated => rating() == 0,
            Stars::Rejected => rating() < 0,
            Stars::NotRejected => rating() >= 0,
        }
    }

    fn has_label(&self, file: &PhotoFile, frame: usize, drafts: &Drafts) -> bool {
        let text = || drafts.value(file, frame, Field::Label).concat();
        match self.labelled {
            Labelled::Any => true,
            Labelled::With(label) => ColourLabel::named(&text()) == Some(label),
            Labelled::Otherwise => !text().is_empty() && ColourLabel::named(&text()).is_none(),
            Labelled::Not => text().is_empty(),
        }
    }

    fn has_need(&self, file: &PhotoFile, frame: usize, drafts: &Drafts) -> bool {
        let summary = file.summary();
        let lacks = |field: Field| summary.is_some() && drafts.value(file, frame, field).is_empty();
        match self.need {
            Need::Nothing => true,
            Need::Caption => lacks(Field::Caption),
            Need::Copyright => lacks(Field::Copyright),
            Need::Settling => summary
                .and_then(|summary| summary.frames.get(frame))
                .is_some_and(|frame| frame.fields.conflicts().next().is_some()),
            Need::Repair => {
                file.failure().is_some()
                    || summary.is_some_and(|summary| summary.check_errors > 0 || summary.damage.is_some())
            }
            Need::Saving => drafts.has(&file.path),
        }
    }

    fn has_date(&self, file: &PhotoFile, frame: usize, drafts: &Drafts) -> bool {
        let period = self.period();
        period.is_unbounded() || period.holds(drafts.value(file, frame, Field::Taken).first().map(String::as_str))
    }

    fn has_camera(&self, file: &PhotoFile, frame: usize) -> bool {
        let Some(camera) = &self.camera else { return true };
        let stored = file.summary().and_then(|summary| summary.frames.get(frame));
        stored.is_some_and(|stored| stored.capture.camera == *camera)
    }

    fn has_words(&self, file: &PhotoFile, frame: usize, drafts: &Drafts) -> bool {
        if self.text.is_empty() {
            return true;
        }
        let stored = file.summary().and_then(|summary| summary.frames.get(frame));
        let edits = drafts.edits(&file.path);
        if edits.is_empty() {
            return match stored {
                Some(stored) => self.text.are_in(&[&file.searched_name, &stored.text]),
                None => self.text.are_in(&[&file.searched_name]),
            };
        }

        let translations = translations::after(edits, file.summary(), frame);
        let regions = stored.map(|stored| stored.regions.as_slice()).unwrap_or_default();
        let edited = SearchText::of_frame(|field| drafts.value(file, frame, field), &translations, regions);
        self.text.are_in(&[&file.searched_name, &edited])
    }
}
