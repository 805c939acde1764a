//! Moves or copies the files of one shot: all of them, or none.

use crate::decode::Progress;
use crate::edit::save::{Disk, lock};
use crate::error::{Fault, Result};
use crate::library::transfer::copy::{Attributes, copy_file, rename_new};
use crate::photo::Stamp;
use crate::platform::{self, folder_of};
use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

/// How far one file has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileStage {
    AtSource,
    Renamed,
    /// To another volume, from a source that was like this.
    Copied(Stamp),
    SourceRemoved,
}

struct Passage<'a> {
    from: &'a Path,
    to: &'a Path,
    stage: FileStage,
}

/// Moves each of `places` to its target. After a failure the files are put back, and `places` says where any is that
/// could not be.
pub(super) fn move_shot(disk: &Disk, places: &mut [PathBuf], targets: &[PathBuf], progress: &Progress) -> Result<()> {
    let _locks = keep_saves_out(places)?;
    let sources = places.to_vec();
    let mut passages: Vec<Passage> =
        sources.iter().zip(targets).map(|(from, to)| Passage { from, to, stage: FileStage::AtSource }).collect();

    let outcome = go(disk, &mut passages, progress);
    for (place, passage) in places.iter_mut().zip(&passages).rev() {
        if outcome.is_ok() || put_back(disk, passage).is_err() {
            passage.to.clone_into(place);
        }
    }
    outcome
}

pub(super) fn copy_shot(disk: &Disk, sources: &[PathBuf], targets: &[PathBuf], progress: &Progress) -> Result<()> {
    let _locks = keep_saves_out(sources)?;
    for (count, (from, to)) in sources.iter().zip(targets).enumerate() {
        if let Err(fault) = copy_file(disk, from, to, Attributes::OfSource, progress) {
            for copy in &targets[..count] {
                disk.remove(copy).ok();
            }
            return Err(fault);
        }
    }
    Ok(())
}

/// A save needs its file's lock to itself. A file that cannot be opened cannot be saved either, yet may be renamed.
fn keep_saves_out(paths: &[PathBuf]) -> Result<Vec<File>> {
    let mut locks = Vec::new();
    for path in paths {
        let Ok(file) = File::open(path) else { continue };
        if matches!(platform::try_lock_shared(&file), Err(TryLockError::WouldBlock)) || !lock::is_named(&file, path)? {
            return Err(Fault::Busy);
        }
        locks.push(file);
    }
    Ok(locks)
}

/// No source is removed until every copy is durable.
fn go(disk: &Disk, passages: &mut [Passage], progress: &Progress) -> Result<()> {
    for passage in passages.iter_mut().filter(|passage| passage.from != passage.to) {
        passage.stage = rename_or_copy(disk, passage.from, passage.to, progress)?;
    }

    for passage in passages {
        let FileStage::Copied(source) = passage.stage else { continue };
        if Stamp::read(passage.from).is_some_and(|now| now != source) {
            return Err(Fault::refused("another program changed it while it was being moved"));
        }
        if passage.to.metadata()?.len() != source.len {
            return Err(Fault::refused("another program changed its copy while it was being moved"));
        }
        disk.remove(passage.from)?;
        passage.stage = FileStage::SourceRemoved;
    }
    Ok(())
}

fn rename_or_copy(disk: &Disk, from: &Path, to: &Path, progress: &Progress) -> Result<FileStage> {
    match rename_new(disk, from, to) {
        Ok(()) => Ok(FileStage::Renamed),
        Err(Fault::Io(error)) if error.kind() == io::ErrorKind::CrossesDevices => {
            let source = Stamp::of(&from.metadata()?);
            copy_file(disk, from, to, Attributes::OfSource, progress)?;
            Ok(FileStage::Copied(source))
        }
        Err(fault) => Err(fault),
    }
}

/// Fails only if the file is left at its target alone.
fn put_back(disk: &Disk, Passage { from, to, stage }: &Passage) -> Result<()> {
    match stage {
        FileStage::AtSource => return Ok(()),
        FileStage::Renamed => return rename_new(disk, to, from),
        FileStage::Copied(_) if from.is_file() => {}
        FileStage::Copied(_) | FileStage::SourceRemoved => {
            copy_file(disk, to, from, Attributes::OfSource, &Progress::default())?;
        }
    }
    if disk.remove(to).is_ok() {
        disk.sync_folder(folder_of(to)).ok();
    }
    Ok(())
}
