//! Shots with all that their names can be made of, read once so that many patterns can be tried on them.

use crate::decode::Progress;
use crate::error::Result;
use crate::library::companions::{self, Companions, Reach};
use crate::library::naming::{NameFacts, Pattern, sequence_numbers};
use crate::library::transfer::plan::Plan;
use rayon::prelude::*;
use std::path::PathBuf;

pub(crate) struct NamedShots {
    shots: Vec<Companions>,
    /// For each shot, those of each of its photos.
    facts: Vec<Vec<NameFacts>>,
    /// Each shot's place in capture order, from 1.
    numbers: Vec<usize>,
}

impl NamedShots {
    /// Fails only if it is cancelled.
    pub(crate) fn read(photos: &[PathBuf], reach: Reach, progress: &Progress) -> Result<Self> {
        let shots = companions::gather(photos, reach);
        progress.begin(shots.len());
        let read = |shot: &Companions| {
            progress.step()?;
            Ok(shot.photos.iter().map(|photo| NameFacts::read(photo)).collect())
        };
        let facts: Vec<Vec<NameFacts>> = shots.par_iter().map(read).collect::<Result<_>>()?;

        let dated = |all: &Vec<NameFacts>| all.iter().find(|one| one.taken().is_some()).unwrap_or(&all[0]).clone();
        let numbers = sequence_numbers(&facts.iter().map(dated).collect::<Vec<_>>());
        Ok(Self { shots, facts, numbers })
    }

    pub(crate) fn plan(&self, pattern: &Pattern, first_number: usize) -> Plan {
        let mut stems = Vec::new();
        for (facts, number) in self.facts.iter().zip(&self.numbers) {
            stems.push(stem(pattern, facts, first_number.saturating_add(number - 1)));
        }
        Plan::renaming(&self.shots, stems)
    }
}

/// A value that a JPEG lacks may be in its raw file.
fn stem(pattern: &Pattern, facts: &[NameFacts], number: usize) -> Result<String> {
    let from_others = || facts[1..].iter().find_map(|other| pattern.stem(other, number).ok());
    pattern.stem(&facts[0], number).or_else(|fault| from_others().ok_or(fault))
}
