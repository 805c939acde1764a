//! The two ends of a write: settled in the journal, or rolled back.

use crate::container::Splice;
use crate::edit::save::file_write::{FileWrite, Route};
use crate::edit::save::{disk, lock};
use crate::error::{Fault, Result};
use crate::photo::Stamp;
use crate::platform;
use std::fs::File;
use std::io;
use std::time::Duration;

impl FileWrite<'_> {
    /// Ends a write that is whole. Returns what the user should know.
    pub(in crate::edit::save) fn settle(mut self) -> Vec<String> {
        if self.is_in_place()
            && let Some(file) = &self.original
        {
            self.set_modified(file);
        }

        if let Some(aside) = self.aside()
            && let Err(error) = aside.remove(self.disk())
        {
            let fault = Fault::from(error);
            self.notices.push(format!("the old file stays beside this one until Cutline next starts: {fault}"));
            return self.notices;
        }

        // A record that cannot be settled stays pending, and the next recovery settles it.
        if let Err(error) = self.settle_record()
            && self.saver.options.no_journal
        {
            let fault = Fault::from(error);
            self.notices.push(format!("the journal may still hold the old values, until it is cleared: {fault}"));
        }
        self.notices
    }

    fn settle_record(&self) -> io::Result<()> {
        let (Some(journal), Some(facts)) = (&self.saver.journal, &self.facts) else { return Ok(()) };
        match &self.record {
            Some(record) => record.settle(self.disk(), journal, facts),
            None => journal.forget(self.disk(), facts.takes_along().unwrap_or_default()),
        }
    }

    /// Makes the file what it was. If that fails, the record and the recovery copy stay for the next recovery.
    pub(in crate::edit::save) fn roll_back(&self) -> Result<()> {
        if self.is_touched {
            self.restore()?;
        }

        // The next recovery clears away whatever is left.
        if self.remove_temporary().is_ok()
            && let Some(record) = &self.record
        {
            record.discard(self.disk()).ok();
        }
        Ok(())
    }

    /// What to report when `cause` has failed the save, and the rollback has failed too.
    pub(in crate::edit::save) fn damaged_by(&self, cause: Fault) -> Fault {
        let remedy = match (&self.route, &self.record) {
            (Route::Overwrite { .. }, _) => {
                "An intact copy is in the journal. Cutline recovers the file from it when it next starts, and can \
                 restore it to another place"
            }
            (Route::Rename, _) if self.aside().is_some_and(|aside| aside.is_taken()) => {
                "The original is beside it as .cutline-….old, and Cutline sees to it when it next starts"
            }
            (Route::Patch, Some(_)) => "Cutline recovers it from the journal when it next starts",
            (Route::Patch, None) => "The journal could not be written, so recover it from a backup",
            _ => "Cutline cannot recover it: look it over, and copy it again if it is cut short",
        };
        Fault::Damaged { file: self.transaction.target.clone(), cause: Box::new(cause), remedy }
    }

    fn restore(&self) -> Result<()> {
        let disk = self.disk();
        let Some(original) = &self.original else {
            disk.remove(&self.target)?;
            return Ok(disk.sync_folder(&self.folder())?);
        };
        if let (Route::Rename, Some(aside)) = (&self.route, self.aside()) {
            return Ok(aside.take_back(disk, self.temporary.as_deref())?);
        }
        match &self.route {
            Route::Rename | Route::Delete => return self.bring_back(original),
            Route::Overwrite { recovery_copy } => {
                disk.fill(original, &disk::contents(recovery_copy)?, 0)?;
                disk.sync(original)?;
            }
            Route::Patch | Route::Undecided => {
                disk.patch_through(original, &Splice::invert(&self.transaction.splices))?;
            }
        }
        disk::set_modified(original, self.stamp.modified);
        Ok(())
    }

    /// Gives the name back to the contents of `original`, which has lost it but is still open.
    fn bring_back(&self, original: &File) -> Result<()> {
        let disk = self.disk();
        let file = lock::claim_temporary(disk, &self.target, true, Duration::ZERO)?;
        let path = lock::temporary_path(&self.target);
        let placed = self.copy_whole(original, &file).and_then(|()| disk.rename(&path, &self.target));
        if let Err(error) = placed {
            disk.remove(&path).ok();
            return Err(error.into());
        }
        disk.sync_folder(&self.folder()).ok();
        Ok(())
    }

    fn copy_whole(&self, from: &File, to: &File) -> io::Result<()> {
        self.disk().fill(to, &disk::contents(from)?, 0)?;
        platform::copy_attributes(from, to)?;
        disk::set_modified(to, Stamp::of(&from.metadata()?).modified);
        self.disk().sync(to)
    }

    /// Never another Cutline's, which can have the same name once this one's is renamed.
    pub(super) fn remove_temporary(&self) -> io::Result<()> {
        let path = lock::temporary_path(&self.target);
        match &self.temporary {
            Some(file) if lock::is_named(file, &path)? => self.disk().remove(&path),
            _ => Ok(()),
        }
    }
}
