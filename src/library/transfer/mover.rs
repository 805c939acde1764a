//! Takes a plan's steps, takes back those of a unit that fails, and knows at all times where each file is.

use crate::decode::Progress;
use crate::edit::save::{self, Disk, Journal};
use crate::error::{Fault, Result, name_of};
use crate::library::transfer::order::{Step, Unit};
use crate::library::transfer::plan::{FileMove, Kind, Plan, PlannedShot};
use crate::library::transfer::record::FileNumber;
use crate::library::transfer::relocate;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) struct ShotFailure {
    pub path: PathBuf,
    pub why: String,
    /// False if some of its files could not be put back.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code, reason = "the cause says so too"))]
    pub is_as_it_was: bool,
}

#[derive(Clone, PartialEq, Eq)]
enum Outcome {
    Untried,
    Done,
    Failed(String),
}

pub(super) struct Mover<'a> {
    disk: &'a Disk,
    plan: &'a Plan,
    journal: Option<&'a Journal>,
    /// The files that another program has open for writing.
    still_written: HashSet<&'a Path>,
    /// Where each file of each shot is.
    places: Vec<Vec<PathBuf>>,
    outcomes: Vec<Outcome>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(disk: &'a Disk, plan: &'a Plan, journal: Option<&'a Journal>) -> Self {
        let sources: Vec<&Path> = plan.going().flat_map(|shot| &shot.files).map(|file| file.from.as_path()).collect();
        Self {
            disk,
            plan,
            journal,
            still_written: save::still_written(&sources).into_iter().collect(),
            places: plan.shots.iter().map(|shot| shot.files.iter().map(|file| file.from.clone()).collect()).collect(),
            outcomes: plan
                .shots
                .iter()
                .map(|shot| shot.obstacle.clone().map_or(Outcome::Untried, Outcome::Failed))
                .collect(),
        }
    }

    /// Fails only if it is stopped.
    pub(super) fn take_all(&mut self, units: &[Unit], progress: &Progress, mut on_shot: impl FnMut()) -> Result<()> {
        progress.begin(units.len());
        for unit in units {
            progress.step()?;
            self.take_unit(unit, progress)?;
            on_shot();
        }
        Ok(())
    }

    fn take_unit(&mut self, unit: &Unit, progress: &Progress) -> Result<()> {
        let mut way_back = Vec::new();
        for step in unit {
            let before = Step { shot: step.shot, targets: self.places[step.shot].clone() };
            if let Err(fault) = self.take(step, progress) {
                self.take_back(&way_back);
                return self.fail(unit, step.shot, fault);
            }
            way_back.push(before);
        }
        for step in unit {
            self.outcomes[step.shot] = Outcome::Done;
        }
        Ok(())
    }

    fn take(&mut self, step: &Step, progress: &Progress) -> Result<()> {
        let shot = &self.plan.shots[step.shot];
        if let Some(&other) = shot.waits_for.iter().find(|&&other| self.outcomes[other].is_failed()) {
            return Err(Fault::refused(format!("{} is still in its way", self.name_of(other))));
        }
        if shot.files.iter().any(|file| self.still_written.contains(file.from.as_path())) {
            return Err(Fault::refused("another program is still writing it"));
        }

        let places = &mut self.places[step.shot];
        if let Some(journal) = self.journal
            && journal.has_unfinished_save_of(places)?
        {
            return Err(Fault::refused("a save of it is under way, or was interrupted and must be recovered first"));
        }
        if self.plan.kind == Kind::Copy {
            relocate::copy_shot(self.disk, places, &step.targets, progress)
        } else {
            relocate::move_shot(self.disk, places, &step.targets, progress)
        }
    }

    /// A shot that cannot go back keeps the place that those before it would need.
    fn take_back(&mut self, way_back: &[Step]) {
        for Step { shot, targets } in way_back.iter().rev() {
            if relocate::move_shot(self.disk, &mut self.places[*shot], targets, &Progress::default()).is_err() {
                return;
            }
        }
    }

    fn fail(&mut self, unit: &Unit, culprit: usize, fault: Fault) -> Result<()> {
        if matches!(fault, Fault::Cancelled) {
            return Err(fault);
        }
        let in_ring = format!("it trades names with {}, which failed: {fault}", self.name_of(culprit));
        for step in unit {
            self.outcomes[step.shot] = Outcome::Failed(in_ring.clone());
        }
        self.outcomes[culprit] = Outcome::Failed(fault.to_string());
        Ok(())
    }

    fn name_of(&self, shot: usize) -> String {
        name_of(&self.plan.shots[shot].lead().from).to_string()
    }

    pub(super) fn done(&self) -> Vec<PlannedShot> {
        let shots = self.plan.shots.iter().zip(&self.outcomes);
        shots.filter(|(_, outcome)| **outcome == Outcome::Done).map(|(shot, _)| shot.clone()).collect()
    }

    pub(super) fn failures(&self) -> Vec<ShotFailure> {
        let mut failures = Vec::new();
        for (index, shot) in self.plan.shots.iter().enumerate() {
            let Outcome::Failed(mut why) = self.outcomes[index].clone() else { continue };
            let strays = self.moved_of(index);
            for (_, FileMove { from, to, .. }) in &strays {
                let name = name_of(from);
                why += &format!("; {name} could not be put back, and is now {}", to.display());
            }
            failures.push(ShotFailure { path: shot.lead().from.clone(), why, is_as_it_was: strays.is_empty() });
        }
        failures
    }

    /// Each file that is not where it was.
    pub(super) fn moved(&self) -> Vec<(FileNumber, FileMove)> {
        (0..self.plan.shots.len()).flat_map(|shot| self.moved_of(shot)).collect()
    }

    fn moved_of(&self, shot: usize) -> Vec<(FileNumber, FileMove)> {
        let mut moved = Vec::new();
        for (file, (planned, place)) in self.plan.shots[shot].files.iter().zip(&self.places[shot]).enumerate() {
            if *place != planned.from {
                moved.push((FileNumber { shot, file }, FileMove { to: place.clone(), ..planned.clone() }));
            }
        }
        moved
    }
}

impl Outcome {
    fn is_failed(&self) -> bool {
        matches!(self, Self::Failed(_))
    }
}
