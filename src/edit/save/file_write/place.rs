//! The steps that touch the file.

use crate::container::Phase;
use crate::edit::save::aside::Aside;
use crate::edit::save::file_write::{FileWrite, Route};
use crate::edit::save::{disk, lock, writers};
use crate::error::{Fault, Result};
use crate::photo::Stamp;
use std::fs::File;
use std::io;
use std::sync::Arc;
use std::time::Duration;

impl FileWrite<'_> {
    /// Puts the new contents in place. Of a patch, this is the first phase.
    pub(in crate::edit::save) fn place(&mut self) -> Result<()> {
        self.check_unchanged()?;
        match (&self.route, self.original.clone()) {
            (Route::Patch | Route::Undecided, _) => return self.patch(Phase::Prepare),
            (Route::Overwrite { recovery_copy }, Some(original)) => {
                return self.overwrite(original, &recovery_copy.clone());
            }
            (Route::Rename, Some(original)) => match self.replace(&original) {
                Err(Fault::Io(error)) if is_refusal(&error) && !self.is_touched => {
                    return self.overwrite_instead(&original);
                }
                replaced => replaced?,
            },
            (Route::Rename | Route::Overwrite { .. }, None) => self.create()?,
            (Route::Delete, _) => self.disk().remove(&self.target)?,
        }
        self.is_touched = true;
        self.unsynced.folders.push(self.folder());
        Ok(())
    }

    pub(in crate::edit::save) fn patch(&mut self, phase: Phase) -> Result<()> {
        if let (Route::Patch, Some(file)) = (&self.route, &self.original) {
            self.is_touched = true;
            if self.disk().patch(file, &self.transaction.splices, phase)? {
                self.unsynced.files.push(file.clone());
            }
        }
        Ok(())
    }

    /// Fails unless the target's name still leads to what was locked, or still to nothing.
    pub(super) fn check_unchanged(&self) -> Result<()> {
        let Some(original) = &self.original else {
            let is_taken = disk::if_found(self.target.symlink_metadata())?.is_some();
            return if is_taken { Err(Fault::Changed) } else { Ok(()) };
        };
        match disk::stamp_of(&self.target)? {
            // On Windows a stamp does not tell one file from another.
            Some(now) if now == self.stamp && lock::is_named(original, &self.target)? => Ok(()),
            Some(now) => Err(self.fault_for(now)),
            None => Err(Fault::Changed),
        }
    }

    /// No Cutline writes a locked file, so one that has grown is being written by another program.
    fn fault_for(&self, now: Stamp) -> Fault {
        if writers::has_grown(self.stamp, now) { Fault::StillWritten } else { Fault::Changed }
    }

    fn create(&self) -> Result<()> {
        match self.disk().rename_new(&lock::temporary_path(&self.target), &self.target) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(Fault::Changed),
            renamed => Ok(renamed?),
        }
    }

    /// Where the volume can, the two files swap names. The original can then have its name back if another program
    /// wrote to it in that very instant, and that program's later bytes still reach it.
    fn replace(&mut self, original: &File) -> Result<()> {
        if let Some(aside) = self.aside() {
            return self.replace_setting_aside(original, &aside);
        }
        let temporary = lock::temporary_path(&self.target);
        if !self.disk().exchange(&temporary, &self.target)? {
            return self.replace_by_rename(original);
        }

        self.is_touched = true;
        let outcome = self.check_not_written(original).and_then(|()| Ok(self.disk().remove(&temporary)?));
        if outcome.is_err() && self.disk().exchange(&temporary, &self.target)? {
            self.is_touched = false;
        }
        outcome
    }

    fn replace_by_rename(&mut self, original: &File) -> Result<()> {
        self.disk().rename(&lock::temporary_path(&self.target), &self.target)?;
        self.is_touched = true;
        match self.check_not_written(original) {
            Err(Fault::StillWritten) => Err(Fault::refused(
                "the file was still being written as it was replaced. The edits are taken back, but its end may be \
                 missing: copy it again",
            )),
            // A network volume may no longer tell of a file that has lost its name.
            Ok(()) | Err(Fault::Io(_)) => Ok(()),
            Err(fault) => Err(fault),
        }
    }

    fn replace_setting_aside(&mut self, original: &File, aside: &Aside) -> Result<()> {
        // Windows wants the new file to itself.
        self.temporary = None;
        let outcome = aside.replace(self.disk());
        self.is_touched = matches!(outcome, Ok(true)) || aside.is_taken();
        if !matches!(outcome, Ok(true)) {
            lock::remove_leftover(self.disk(), &self.target).ok();
            return Err(outcome.err().unwrap_or(io::ErrorKind::PermissionDenied.into()).into());
        }

        // The save stands even if another program has pounced on the new file.
        if let Ok(file) = lock::open_locked(&self.target, Duration::ZERO) {
            let file = Arc::new(file);
            // Taking over the streams counts as a change.
            self.set_modified(&file);
            self.unsynced.files.push(file.clone());
            self.temporary = Some(file);
        }
        match self.check_not_written(original) {
            Err(Fault::Io(_)) => Ok(()),
            checked => checked,
        }
    }

    fn check_not_written(&self, original: &File) -> Result<()> {
        let now = Stamp::of(&original.metadata()?);
        if now.same_contents(&self.stamp) { Ok(()) } else { Err(self.fault_for(now)) }
    }

    fn overwrite_instead(&mut self, original: &File) -> Result<()> {
        self.remove_temporary()?;
        self.temporary = None;
        self.route = self.write_recovery_copy(&disk::contents(original)?)?;

        let unsynced = self.take_unsynced();
        for file in &unsynced.files {
            self.disk().sync(file)?;
        }
        for folder in &unsynced.folders {
            self.disk().sync_folder(folder)?;
        }
        self.place()
    }

    fn overwrite(&mut self, original: Arc<File>, recovery_copy: &File) -> Result<()> {
        let splices = &self.transaction.splices;
        let after = disk::contents(recovery_copy)?.spliced(splices);
        self.is_touched = true;
        self.disk().fill(&original, &after, splices.first().map_or(0, |splice| splice.at))?;
        self.unsynced.files.push(original);
        Ok(())
    }
}

/// A sticky folder or a bind mount refuses a rename, though the file itself is writable.
fn is_refusal(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy)
}
