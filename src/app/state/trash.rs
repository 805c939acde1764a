//! The question before photos go to the trash, and the job that takes them there.

use crate::app::state::notices::Failure;
use crate::app::state::scope::Scope;
use crate::library::companions::Reach;
use crate::library::trashing::{Survey, UnsavedEdits};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unwanted {
    Chosen(Scope),
    /// Of the whole open folder, since a filter often hides just these.
    Rejects,
}

pub(crate) enum Count {
    /// For a save to end or for ratings to be read, either of which may change what goes.
    Waiting,
    Counting,
    Made(Survey),
}

pub(crate) struct TrashDialog {
    pub unwanted: Unwanted,
    /// Taken when the user chooses, so that a photo which arrives or becomes current later never joins them.
    pub chosen: Vec<PathBuf>,
    pub count: Count,
}

impl TrashDialog {
    pub(crate) fn survey(&self) -> Option<&Survey> {
        match &self.count {
            Count::Made(survey) => Some(survey),
            Count::Waiting | Count::Counting => None,
        }
    }
}

/// What a survey is of. Its answer is taken only while the dialog still asks the same.
#[derive(Clone)]
pub(crate) struct SurveyOrder {
    pub unwanted: Unwanted,
    pub photos: Vec<PathBuf>,
    pub reach: Reach,
    pub unsaved: UnsavedEdits,
}

#[derive(Default)]
pub(crate) struct TrashReport {
    pub shot_count: usize,
    /// Shots that have gone whole.
    pub gone_count: usize,
    pub gone_files: Vec<PathBuf>,
    pub failures: Vec<Failure>,
}

pub(crate) enum TrashAction {
    Choose(Scope),
    Surveyed {
        order: Box<SurveyOrder>,
        survey: Survey,
    },
    Confirm,
    Ended(TrashReport),
    /// The job ended with no report, for the reason given.
    Abandoned(String),
}

pub(crate) enum TrashTask {
    Survey(Box<SurveyOrder>),
    Move(Survey),
}
