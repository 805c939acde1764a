//! Every operation by which a save, a copy or a move changes the disk, in one place, so that tests can fail or stop each in turn.

use crate::container::{Phase, Source, Splice};
use crate::photo::Stamp;
use crate::platform;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Arc;

#[cfg_attr(not(test), expect(dead_code, reason = "only the tests' hook reads an operation"))]
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation<'a> {
    Create,
    Write { file: &'a File, at: u64, bytes: &'a [u8] },
    Resize,
    Rename { from: &'a Path, to: &'a Path },
    Remove,
    SyncFile(&'a File),
    SyncFolder(&'a Path),
    SyncVolume,
}

type Hook = Arc<dyn Fn(Operation) -> io::Result<()> + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Disk {
    /// Runs before each operation, and can fail it.
    pub(super) hook: Option<Hook>,
}

impl Disk {
    fn before(&self, operation: Operation) -> io::Result<()> {
        match &self.hook {
            Some(hook) => hook(operation),
            None => Ok(()),
        }
    }

    pub(crate) fn create(&self, path: &Path, private: bool) -> io::Result<File> {
        self.before(Operation::Create)?;
        platform::create_new(path, private)
    }

    pub(crate) fn write(&self, file: &File, at: u64, bytes: &[u8]) -> io::Result<()> {
        self.before(Operation::Write { file, at, bytes })?;
        platform::write_all_at(file, bytes, at)
    }

    fn resize(&self, file: &File, len: u64) -> io::Result<()> {
        self.before(Operation::Resize)?;
        file.set_len(len)
    }

    pub(crate) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.before(Operation::Rename { from, to })?;
        platform::rename(from, to)
    }

    /// Fails if `to` exists.
    pub(crate) fn rename_new(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.before(Operation::Rename { from, to })?;
        platform::rename_new(from, to)
    }

    /// Swaps two files' names. Returns false where the volume cannot.
    pub(super) fn exchange(&self, one: &Path, other: &Path) -> io::Result<bool> {
        if !platform::CAN_EXCHANGE {
            return Ok(false);
        }
        self.before(Operation::Rename { from: one, to: other })?;
        platform::exchange(one, other)
    }

    /// See [`platform::replace_setting_aside`].
    pub(super) fn replace_setting_aside(&self, new: &Path, target: &Path, aside: &Path) -> io::Result<bool> {
        self.before(Operation::Rename { from: new, to: target })?;
        platform::replace_setting_aside(new, target, aside)
    }

    /// A file that is not there is removed already.
    pub(crate) fn remove(&self, path: &Path) -> io::Result<()> {
        if if_found(path.symlink_metadata())?.is_some() {
            self.before(Operation::Remove)?;
            if_found(platform::patiently(|| fs::remove_file(path)))?;
        }
        Ok(())
    }

    pub(crate) fn sync(&self, file: &File) -> io::Result<()> {
        self.before(Operation::SyncFile(file))?;
        platform::sync_file(file)
    }

    pub(crate) fn sync_folder(&self, folder: &Path) -> io::Result<()> {
        self.before(Operation::SyncFolder(folder))?;
        platform::sync_folder(folder)
    }

    /// Whether everything on `file`'s volume is now durable. If not, each file must be synced by itself.
    pub(super) fn sync_volume(&self, file: &File) -> bool {
        self.before(Operation::SyncVolume).is_ok() && matches!(platform::sync_volume(file), Some(Ok(())))
    }

    /// Makes `file` hold exactly `source`, of which it already holds the first `from` bytes.
    pub(super) fn fill(&self, file: &File, source: &Source, from: u64) -> io::Result<()> {
        source.tail(from).stream(|at, piece| self.write(file, from + at, piece))?;
        if file.metadata()?.len() > source.len() {
            self.resize(file, source.len())?;
        }
        Ok(())
    }

    /// Writes one phase's splices where they are not in place yet. Returns whether it wrote anything.
    pub(super) fn patch(&self, file: &File, splices: &[Splice], phase: Phase) -> io::Result<bool> {
        let mut wrote = false;
        for Splice { at, old, new, .. } in splices.iter().filter(|splice| splice.phase == phase) {
            // Writing bytes that are there already does no harm, so a read that fails need not stop a rollback.
            let mut present = vec![0; new.len()];
            if platform::read_exact_at(file, &mut present, *at).is_err() || present != *new {
                self.write(file, *at, new)?;
                wrote = true;
            }

            let end = at + new.len() as u64;
            if new.len() < old.len() && file.metadata()?.len() > end {
                self.resize(file, end)?;
                wrote = true;
            }
        }
        Ok(wrote)
    }

    /// All three phases, from whatever state an interruption left.
    pub(super) fn patch_through(&self, file: &File, splices: &[Splice]) -> io::Result<()> {
        for phase in [Phase::Prepare, Phase::Switch, Phase::Scrub] {
            self.patch(file, splices, phase)?;
            self.sync(file)?;
        }
        Ok(())
    }
}

/// The file as it is now.
pub(super) fn contents(file: &File) -> io::Result<Source> {
    Source::from_file(file.try_clone()?, file.metadata()?.len())
}

/// None only if the file is known not to be there. Any other failure stays one.
pub(crate) fn if_found<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Ok(found) => Ok(Some(found)),
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => Ok(None),
        Err(error) => Err(error),
    }
}

/// None if there is no such file.
pub(super) fn stamp_of(path: &Path) -> io::Result<Option<Stamp>> {
    Ok(if_found(path.metadata())?.as_ref().map(Stamp::of))
}

/// Only a file's owner may set its time, and a save stands without it.
pub(super) fn set_modified(file: &File, nanoseconds: i64) {
    file.set_modified(Stamp::time(nanoseconds)).ok();
}
