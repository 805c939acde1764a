//! Plans the way back from the last move or rename, whether it finished or was interrupted.

use crate::container::Source;
use crate::edit::save::disk::if_found;
use crate::edit::save::head_fingerprint;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Reach};
use crate::library::transfer::plan::{FileMove, Kind, Plan, PlannedShot};
use crate::library::transfer::record::{FileNumber, RecordedMove, Records, TransferRecord};
use crate::platform::folder_of;
use crate::store;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each file's way back.
type Returns = BTreeMap<FileNumber, FileMove>;

/// A plan that has no shots left is still carried out, to make way for the record before it.
pub(crate) fn plan(data_folder: Option<&Path>) -> Result<Plan> {
    let nothing = || Fault::refused("there is no move or rename to undo");
    let records = Records::within(data_folder.ok_or_else(nothing)?);
    let last = records.numbers()?.pop().ok_or_else(nothing)?;
    plan_of(&records, last)
}

pub(super) fn plan_of(records: &Records, number: u64) -> Result<Plan> {
    let path = records.path(number);
    let record: TransferRecord =
        store::load(&path).map_err(|fault| Fault::refused(fault.in_file(&path).to_string()))?;
    let returns = if record.is_finished { after_finishing(&record) } else { after_interruption(&record) };
    let is_gone = |made: &&RecordedMove| record.is_finished && !made.is_sidecar && !returns.contains_key(&made.number);
    let gone = record.moves.iter().filter(is_gone).map(|made| made.to.to_path()).collect();

    let mut by_shot: BTreeMap<usize, Vec<FileMove>> = BTreeMap::new();
    for (FileNumber { shot, .. }, file) in returns {
        by_shot.entry(shot).or_default().push(file);
    }
    let mut shots: Vec<PlannedShot> = by_shot.into_values().map(PlannedShot::new).collect();
    add_later_sidecars(&mut shots, &record);
    for shot in &mut shots {
        shot.obstacle = absent_folder(shot).map(|folder| format!("the folder {} is not there", folder.display()));
    }
    Ok(Plan { gone, ..Plan::checked(Kind::Undo { record: number }, shots) })
}

/// The old folder is made again if it alone is missing. If more is, its card or disk may be out.
fn absent_folder(shot: &PlannedShot) -> Option<&Path> {
    let FileMove { from, to, .. } = shot.lead();
    if !folder_of(from).is_dir() {
        Some(folder_of(from))
    } else if !folder_of(folder_of(to)).is_dir() {
        Some(folder_of(to))
    } else {
        None
    }
}

fn after_finishing(record: &TransferRecord) -> Returns {
    let mut returns = Returns::new();
    for made in &record.moves {
        let place = made.to.to_path();
        // Its folder may only be away for now.
        let is_gone = matches!(if_found(place.symlink_metadata()), Ok(None)) && folder_of(&place).is_dir();
        if !is_gone {
            returns.insert(made.number, FileMove { from: place, to: made.from.to_path(), is_sidecar: made.is_sidecar });
        }
    }
    returns
}

/// Takes the steps back in thought, from the last. One was taken if its old name is free and its new name is not.
fn after_interruption(record: &TransferRecord) -> Returns {
    // Where each file really is, by the name that it has in thought.
    let mut real_places = list_folders(&record.moves);
    let mut returns = Returns::new();
    for step in record.moves.iter().rev() {
        let from = step.from.to_path();
        let to = step.to.to_path();
        // However far it came, a file goes back to its first name.
        if let Some(known) = returns.get_mut(&step.number) {
            known.to.clone_from(&from);
        }

        let Some(real) = real_places.get(&to).cloned() else { continue };
        if real_places.contains_key(&from) || step.head.is_some_and(|head| head_of(&real) != Some(head)) {
            continue;
        }
        returns.insert(step.number, FileMove { from: real.clone(), to: from.clone(), is_sidecar: step.is_sidecar });
        real_places.remove(&to);
        real_places.insert(from, real);
    }
    returns
}

/// A listing tells the case of a name, which asking for the file does not on every volume.
fn list_folders(moves: &[RecordedMove]) -> HashMap<PathBuf, PathBuf> {
    let paths = moves.iter().flat_map(|step| [step.from.to_path(), step.to.to_path()]);
    let folders: HashSet<PathBuf> = paths.map(|path| folder_of(&path).to_owned()).collect();
    let entries = folders.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
    entries.map(|entry| (entry.path(), entry.path())).collect()
}

pub(super) fn head_of(path: &Path) -> Option<u64> {
    head_fingerprint(&Source::open(path).ok()?).ok()
}

/// A raw file that was rated after its move has a sidecar that the record does not know.
fn add_later_sidecars(shots: &mut [PlannedShot], record: &TransferRecord) {
    // One that an interruption left in both folders is not new, and is back already.
    let mut known: HashSet<PathBuf> = record.moves.iter().map(|made| made.to.to_path()).collect();
    let mut photos: HashMap<PathBuf, (usize, PathBuf)> = HashMap::new();
    for (index, shot) in shots.iter().enumerate() {
        for file in &shot.files {
            known.insert(file.from.clone());
            if !file.is_sidecar {
                photos.insert(file.from.clone(), (index, file.to.clone()));
            }
        }
    }

    let paths: Vec<PathBuf> = photos.keys().cloned().collect();
    for found in companions::gather(&paths, Reach::OwnSidecars) {
        let photo = &found.photos[0];
        let Some((index, old_path)) = photos.get(photo) else { continue };
        for sidecar in found.sidecars.iter().filter(|sidecar| !known.contains(*sidecar)) {
            let mut name = old_path.file_stem().unwrap_or_default().to_owned();
            name.push(companions::renamed(sidecar, photo.file_stem().unwrap_or_default(), ""));
            let to = old_path.with_file_name(name);
            shots[*index].files.push(FileMove { from: sidecar.clone(), to, is_sidecar: true });
        }
    }
}
