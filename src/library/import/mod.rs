//! Copies a card into a folder and a backup, once, and says whether all of it is safe.
//!
//! `card` lists the source, `plan` decides what is new and what it is called, and `run` does it a shot at a time: into
//! a hidden folder, from there to the backup, through the template, into the `record`, and only then under its name.

mod backup;
mod card;
mod copies;
mod forecast;
mod marks;
mod names;
mod places;
mod plan;
mod recognition;
mod record;
mod report;
mod run;
mod staging;
mod templating;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use card::Card;
#[cfg(feature = "gui")]
pub(crate) use forecast::Forecast;
pub(crate) use forecast::forecast;
pub(crate) use recognition::Depth;
#[cfg(any(feature = "gui", test))]
pub(crate) use report::Report;
pub(crate) use report::{Note, Trouble};
pub(crate) use run::{Event, import};

use crate::edit::Destination;
use crate::edit::template::Template;
use crate::library::naming::Pattern;
use std::path::PathBuf;

/// The folder within the destination for what is neither photo, video nor sound, such as a camera's own indexes.
const OTHER_FILES: &str = "Other files";

/// What the user asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Order {
    pub sources: Vec<PathBuf>,
    pub destination: PathBuf,
    pub backup: Option<PathBuf>,
    /// Without one, files keep their names.
    pub pattern: Option<Pattern>,
    pub template: Option<Template>,
    /// Whether the template goes into the photos or into sidecars.
    pub edits_go_to: Destination,
    pub adds_iptc: bool,
    /// Also copy what was imported before and is no longer in the destination.
    pub brings_back_gone: bool,
}
