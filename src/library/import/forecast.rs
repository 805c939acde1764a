//! What an import would do, for a dry run and for the dialog.

use crate::decode::Progress;
use crate::error::Result;
use crate::library::import::card::Card;
use crate::library::import::plan::Plan;
use crate::library::import::recognition::{Depth, Recogniser};
use crate::library::import::record::ImportRecord;
use crate::library::import::report::{Note, Tally};
use crate::library::import::{Order, places};
#[cfg(feature = "gui")]
use crate::library::naming::Pattern;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub(crate) struct Forecast {
    pub new: Tally,
    pub present: Tally,
    /// Each new file, and the path that it would have.
    pub copies: Vec<(PathBuf, PathBuf)>,
    pub notes: Vec<Note>,
}

/// Writes nothing.
pub(crate) fn forecast(card: &Card, order: &Order, depth: Depth, progress: &Progress) -> Result<Forecast> {
    places::check(order)?;
    let record = ImportRecord::read(&order.destination)?;
    let plan = Plan::new(card, &Recogniser { order, record: &record, depth, progress })?;

    let mut forecast = Forecast { notes: plan.notes, ..Forecast::default() };
    for shot in &plan.shots {
        forecast.new.add_shot(shot.new_files().map(|file| file.source));
        forecast.present.add_present(&shot.known);
        for file in shot.new_files() {
            forecast.copies.push((file.source.path.clone(), shot.folder.join(shot.name_of(file))));
        }
    }
    Ok(forecast)
}

/// What can be said before there is a destination.
#[cfg(feature = "gui")]
impl Card {
    pub(crate) fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        for shot in &self.shots {
            tally.add_shot(shot.files.iter());
        }
        tally
    }

    /// The first photo, and the name that it would have in an empty folder.
    pub(crate) fn example(&self, pattern: &Pattern) -> Option<(PathBuf, PathBuf)> {
        let shot = self.shots.first().filter(|shot| shot.is_photo())?;
        let stem = pattern.stem(&shot.facts, 1).ok()?;
        Some((shot.files[0].path.clone(), shot.name_under(&shot.files[0], stem.as_ref()).into()))
    }
}
