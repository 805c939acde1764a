//! The order in which shots can take their new names, when some want the names of others.
//!
//! In a chain the last goes first. In a ring, as in a swap or a change of case, one shot steps aside under a passing
//! name. That name is visible and has the same endings, so that a power cut hides no photo.

use crate::library::transfer::plan::{Plan, PlannedShot};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// One shot's files go to `targets`, which are in the order of its files.
pub(super) struct Step {
    pub shot: usize,
    pub targets: Vec<PathBuf>,
}

/// Steps that are all taken, or all taken back: those of one shot, or of a whole ring.
pub(super) type Unit = Vec<Step>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ShotStage {
    Untouched,
    /// For the shots in its way to leave.
    Waiting,
    SteppedAside,
    Gone,
}

pub(super) fn units(plan: &Plan) -> Vec<Unit> {
    let shots = &plan.shots;
    let mut stages: Vec<ShotStage> =
        shots.iter().map(|shot| if shot.goes() { ShotStage::Untouched } else { ShotStage::Gone }).collect();
    let mut units = Vec::new();
    let mut unit = Unit::new();
    let mut count_aside = 0;

    // A chain can be as long as the folder, which is too deep for recursion.
    let mut stack: Vec<usize> = (0..shots.len()).rev().collect();
    while let Some(&shot) = stack.last() {
        match stages[shot] {
            ShotStage::Gone => {
                stack.pop();
                continue;
            }
            ShotStage::Untouched => stages[shot] = ShotStage::Waiting,
            ShotStage::Waiting | ShotStage::SteppedAside => {}
        }

        let is_in_the_way = |other: &usize| matches!(stages[*other], ShotStage::Untouched | ShotStage::Waiting);
        match shots[shot].waits_for.iter().copied().find(is_in_the_way) {
            Some(other) if stages[other] == ShotStage::Untouched => stack.push(other),
            Some(other) => {
                unit.push(Step { shot: other, targets: passing_names(&shots[other], other) });
                stages[other] = ShotStage::SteppedAside;
                count_aside += 1;
            }
            None => {
                unit.push(Step { shot, targets: shots[shot].files.iter().map(|file| file.to.clone()).collect() });
                if stages[shot] == ShotStage::SteppedAside {
                    count_aside -= 1;
                }
                stages[shot] = ShotStage::Gone;
                if count_aside == 0 {
                    units.push(std::mem::take(&mut unit));
                }
            }
        }
    }
    units
}

/// `new7-NAME`, where NAME is the one that each file is on its way to.
fn passing_names(shot: &PlannedShot, index: usize) -> Vec<PathBuf> {
    let mut number = index + 1;
    loop {
        let names: Vec<PathBuf> = shot.files.iter().map(|file| passing_name(&file.from, &file.to, number)).collect();
        if names.iter().all(|name| name.symlink_metadata().is_err()) {
            return names;
        }
        number += 1;
    }
}

fn passing_name(from: &Path, to: &Path, number: usize) -> PathBuf {
    let mut name = OsString::from(format!("new{number}-"));
    name.push(to.file_name().unwrap_or_default());
    from.with_file_name(name)
}
