//! Importing a card: the dialog, what it remembers, and the job that it starts.

use crate::decode::Progress;
use crate::edit::template::Template;
use crate::library::import::{Card, Forecast, Order, Report, Trouble};
use crate::library::naming::Pattern;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) enum ImportAction {
    /// What the dialog can offer.
    Offers {
        cards: Vec<PathBuf>,
        templates: Vec<Template>,
    },
    Change(ImportForm),
    Browse(ImportFolder),
    Surveyed(Box<Survey>),
    Start,
    /// The destination exists, and photos are about to arrive.
    Began,
    Ended(Result<Report, String>),
}

pub(crate) enum ImportTask {
    FindOffers,
    Survey(SurveyOrder),
    Run(Order),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImportFolder {
    Source,
    Destination,
    Backup,
}

/// The dialog's choices, as they are typed. The settings keep those of the last import.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ImportForm {
    pub source: String,
    pub destination: String,
    pub backup: String,
    pub name: String,
    /// A kept template's name.
    pub template: Option<String>,
    #[serde(skip)]
    pub brings_back_gone: bool,
}

impl ImportForm {
    pub(crate) fn folder(&mut self, which: ImportFolder) -> &mut String {
        match which {
            ImportFolder::Source => &mut self.source,
            ImportFolder::Destination => &mut self.destination,
            ImportFolder::Backup => &mut self.backup,
        }
    }

    /// None keeps the files' own names.
    pub(crate) fn pattern(&self) -> Result<Option<Pattern>, String> {
        if self.name.trim().is_empty() {
            return Ok(None);
        }
        Pattern::parse(self.name.trim()).map(Some).map_err(|fault| fault.to_string())
    }
}

#[derive(Default)]
pub(crate) struct ImportDialog {
    pub form: ImportForm,
    pub cards: Vec<PathBuf>,
    /// None until they are listed.
    pub templates: Option<Vec<Template>>,
    /// The last that came back. It is out of date while `surveying`.
    pub survey: Option<Survey>,
    pub surveying: Option<Surveying>,
}

impl ImportDialog {
    pub(crate) fn card(&self) -> Option<&Card> {
        self.survey.as_ref()?.card.as_deref().ok()
    }

    pub(crate) fn forecast(&self) -> Option<&Forecast> {
        self.survey.as_ref()?.forecast.as_ref()?.as_ref().ok()
    }

    /// Why the survey says that an import would fail.
    pub(crate) fn problem(&self) -> Option<&str> {
        let survey = self.survey.as_ref()?;
        match (&survey.card, &survey.forecast) {
            (Err(why), _) | (_, Some(Err(why))) => Some(why),
            _ => None,
        }
    }

    /// A slow card need not be waited for, since the import makes the same checks.
    pub(crate) fn can_start(&self) -> bool {
        let form = &self.form;
        let is_filled = !form.source.trim().is_empty() && !form.destination.trim().is_empty();
        let has_clashes = self.forecast().is_some_and(|forecast| Trouble::Clash.count_in(&forecast.notes) > 0);
        let is_hindered = self.surveying.is_none() && (has_clashes || self.problem().is_some());
        is_filled && form.pattern().is_ok() && self.templates.is_some() && !is_hindered
    }
}

/// Stops its survey when it is dropped. A half-typed source may be the whole disk.
#[derive(Default)]
pub(crate) struct Surveying(pub Arc<Progress>);

impl Drop for Surveying {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub(crate) struct SurveyOrder {
    pub source: PathBuf,
    /// The source as it was last read.
    pub card: Option<Arc<Card>>,
    /// None until there is a destination.
    pub order: Option<Order>,
    pub progress: Arc<Progress>,
}

pub(crate) struct Survey {
    pub source: PathBuf,
    pub card: Result<Arc<Card>, String>,
    pub forecast: Option<Result<Forecast, String>>,
    /// Says which order it answers.
    pub progress: Arc<Progress>,
}

pub(crate) struct RunningImport {
    pub order: Order,
    pub has_begun: bool,
}
