//! Carries a plan out. A shot that fails stays whole where it was, and never stops the others.

use crate::decode::Progress;
use crate::edit::save::{Disk, Journal};
use crate::error::{Fault, Result};
use crate::library::companions::{self, Reach};
use crate::library::transfer::mover::{Mover, ShotFailure};
use crate::library::transfer::order::{self, Unit};
use crate::library::transfer::plan::{FileMove, Kind, Plan, PlannedShot};
use crate::library::transfer::record::{FileNumber, RecordedMove, Records, TransferRecord};
use crate::library::transfer::undo;
use crate::platform::folder_of;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

pub(crate) struct Surroundings {
    pub disk: Disk,
    /// Where the journal and the records for undoing are. Without one, nothing can be undone.
    pub data_folder: Option<PathBuf>,
    pub reach: Reach,
}

#[derive(Default)]
pub(crate) struct Report {
    /// The shots that went.
    pub done: Vec<PlannedShot>,
    /// Every file that is no longer where it was, those of a shot that could not be put back included.
    pub moved: Vec<FileMove>,
    pub failures: Vec<ShotFailure>,
    pub warnings: Vec<String>,
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code, reason = "only the window stops a job"))]
    pub is_stopped: bool,
    pub can_be_undone: bool,
}

/// Takes along the shots of `plan` that go. `on_shot` is called after each. An error means that nothing was touched.
pub(crate) fn carry_out(
    plan: &Plan,
    surroundings: &Surroundings,
    progress: &Progress,
    on_shot: impl FnMut(),
) -> Result<Report> {
    let Surroundings { disk, data_folder, reach } = surroundings;
    let records = if plan.kind == Kind::Copy { None } else { data_folder.as_deref().map(Records::within) };
    // Where there can be no lock there can be no record either, which the report will say.
    let _lock = records.as_ref().map(|records| records.lock(progress));
    progress.check()?;

    let plan = plan_again(plan, *reach, records.as_ref())?;
    let units = order::units(&plan);
    make_folders(disk, &plan)?;
    let record = records.as_ref().map(|records| records.add(&intended(&plan, &units)));

    let journal = data_folder.as_deref().map(Journal::within);
    let mut mover = Mover::new(disk, &plan, journal.as_ref());
    let is_stopped = mover.take_all(&units, progress, on_shot).is_err();
    let mut report = Report { done: mover.done(), failures: mover.failures(), is_stopped, ..Report::default() };
    let moved = mover.moved();
    report.moved = moved.iter().map(|(_, file)| file.clone()).collect();

    if let Err(error) = sync_folders(disk, &report.moved) {
        report.warnings.push(format!("the disk did not confirm the new names, so do not unplug it yet: {error}"));
    }
    if let Some(journal) = &journal
        && let Err(fault) = journal.follow(disk, report.moved.iter().map(|file| (&*file.from, &*file.to)))
    {
        report.warnings.push(format!("the journal still lists some earlier saves under the old names: {fault}"));
    }

    let concluded = match (&records, record) {
        (Some(records), Some(record)) => conclude(records, record, &plan, &moved),
        _ => Err(Fault::refused("there is no home folder to keep a record in")),
    };
    match concluded {
        _ if report.moved.is_empty() => {}
        Ok(()) => report.can_be_undone = !matches!(plan.kind, Kind::Undo { .. }),
        Err(fault) => report.warnings.push(format!("it may not be possible to undo this: {fault}")),
    }
    Ok(report)
}

/// Since the preview, a save may have made a sidecar, and a stranger may have taken a name.
fn plan_again(plan: &Plan, reach: Reach, records: Option<&Records>) -> Result<Plan> {
    if let (Kind::Undo { record }, Some(records)) = (plan.kind, records) {
        return undo::plan_of(records, record);
    }
    let Some(first) = plan.going().next() else { return Ok(Plan::checked(plan.kind, Vec::new())) };
    let photos: Vec<PathBuf> = plan.going().map(|shot| shot.lead().from.clone()).collect();
    let shots = companions::gather(&photos, reach);
    if plan.kind != Kind::Rename {
        return Ok(Plan::into_folder(plan.kind, &shots, folder_of(&first.lead().to)));
    }

    let targets: HashMap<&PathBuf, &PathBuf> = plan.going().map(|shot| (&shot.lead().from, &shot.lead().to)).collect();
    let mut stems = Vec::new();
    for shot in &shots {
        let stem = shot.photos.iter().find_map(|photo| targets.get(photo)?.file_stem()?.to_str());
        stems.push(stem.map(str::to_owned).ok_or(Fault::Changed));
    }
    Ok(Plan::renaming(&shots, stems))
}

/// They are made once, so that a disk which is unplugged halfway is not replaced by a new folder under its mount point.
fn make_folders(disk: &Disk, plan: &Plan) -> Result<()> {
    let folders: BTreeSet<&Path> = plan.going().flat_map(|shot| &shot.files).map(|file| folder_of(&file.to)).collect();
    for folder in folders {
        let folder = std::path::absolute(folder)?;
        let missing: Vec<&Path> = folder.ancestors().take_while(|place| !place.is_dir()).collect();
        std::fs::create_dir_all(&folder)?;
        for made in missing {
            disk.sync_folder(folder_of(made))?;
        }
    }
    Ok(())
}

/// New places first, so that no file is without a durable name.
fn sync_folders(disk: &Disk, moved: &[FileMove]) -> Result<()> {
    let targets: BTreeSet<&Path> = moved.iter().map(|file| folder_of(&file.to)).collect();
    let sources: BTreeSet<&Path> = moved.iter().map(|file| folder_of(&file.from)).collect();
    for folder in targets.iter().chain(sources.difference(&targets)) {
        disk.sync_folder(folder)?;
    }
    Ok(())
}

/// Every step that is about to be taken.
fn intended(plan: &Plan, units: &[Unit]) -> TransferRecord {
    let mut moves = Vec::new();
    for unit in units {
        let is_ring = unit.len() > 1;
        let mut places: HashMap<usize, &[PathBuf]> = HashMap::new();
        for step in unit {
            let earlier = places.insert(step.shot, &step.targets);
            for (file, planned) in plan.shots[step.shot].files.iter().enumerate() {
                let from = earlier.map_or(&planned.from, |places| &places[file]).clone();
                let hop = FileMove { from, to: step.targets[file].clone(), is_sidecar: planned.is_sidecar };
                // A ring that has gone all the way round has the same names as one that has not begun.
                let head = if is_ring { undo::head_of(&planned.from) } else { None };
                moves.push(RecordedMove { head, ..RecordedMove::new(FileNumber { shot: step.shot, file }, &hop) });
            }
        }
    }
    TransferRecord { is_finished: false, moves }
}

/// Replaces the steps with what came of them. An undo leaves no record of its own, and of the one that it undid, only
/// what it could not take back.
fn conclude(records: &Records, own: Result<u64>, plan: &Plan, moved: &[(FileNumber, FileMove)]) -> Result<()> {
    let finished = |moves: Vec<RecordedMove>| TransferRecord { is_finished: true, moves };
    let Kind::Undo { record: undone } = plan.kind else {
        let made = finished(moved.iter().map(|(number, file)| RecordedMove::new(*number, file)).collect());
        return match own {
            Ok(own) => records.store(own, &made),
            // A move off a full disk may have made room for its record.
            Err(_) => records.add(&made).map(|_| ()),
        };
    };

    let places: BTreeMap<FileNumber, &PathBuf> = moved.iter().map(|(number, file)| (*number, &file.to)).collect();
    let mut left = Vec::new();
    for (shot, planned) in plan.shots.iter().enumerate() {
        for (file, back) in planned.files.iter().enumerate() {
            let number = FileNumber { shot, file };
            let place = places.get(&number).copied().unwrap_or(&back.from);
            if *place != back.to {
                let made = FileMove { from: back.to.clone(), to: place.clone(), is_sidecar: back.is_sidecar };
                left.push(RecordedMove::new(number, &made));
            }
        }
    }
    records.store(undone, &finished(left))?;
    own.map_or(Ok(()), |own| records.store(own, &finished(Vec::new())))
}
