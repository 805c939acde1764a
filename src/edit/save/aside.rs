//! How Windows replaces a file. Only ReplaceFileW carries over access lists and streams, and it takes two renames: the
//! original steps aside, and the new file takes its name. The save's record is on disk by then and names the place
//! aside, so that whoever finds the name empty can put the original back.

use crate::container::Source;
use crate::edit::save::disk::{Disk, if_found};
use crate::edit::save::lock;
use crate::edit::save::pending::PendingRecord;
use crate::platform;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// Where the original of one save's file waits until that save is settled.
pub(super) struct Aside {
    target: PathBuf,
    path: PathBuf,
}

impl Aside {
    /// None on a system that replaces a file in one step. Each save has a name of its own, since on some volumes a
    /// removed file keeps its name while the window still reads it.
    pub(super) fn of(record: &PendingRecord, target: &Path) -> Option<Self> {
        if !platform::REPLACES_BY_SETTING_ASIDE {
            return None;
        }
        let name = format!(".cutline-{}.old", record.path.file_stem()?.display());
        Some(Self { target: target.to_owned(), path: target.with_file_name(name) })
    }

    /// Whether the original may be aside. A disk that fails to answer counts as yes.
    pub(super) fn is_taken(&self) -> bool {
        !matches!(if_found(self.path.symlink_metadata()), Ok(None))
    }

    /// Puts the temporary file in the target's place. Returns false where that cannot be done this way.
    pub(super) fn replace(&self, disk: &Disk) -> io::Result<bool> {
        let temporary = lock::temporary_path(&self.target);
        platform::patiently(|| {
            let outcome = disk.replace_setting_aside(&temporary, &self.target, &self.path);
            if !matches!(outcome, Ok(true)) {
                self.fill_empty_name(disk)?;
            }
            outcome
        })
    }

    /// Mends a replacement that stopped between its two renames. Returns whether there was one.
    pub(super) fn fill_empty_name(&self, disk: &Disk) -> io::Result<bool> {
        let is_aside = if_found(self.path.symlink_metadata())?.is_some();
        if !is_aside || if_found(self.target.symlink_metadata())?.is_some() {
            return Ok(false);
        }
        disk.rename_new(&self.path, &self.target)?;
        Ok(true)
    }

    /// Undoes a replacement, however far it got. Of the files that could have the name, only `new` loses it.
    pub(super) fn take_back(&self, disk: &Disk, new: Option<&File>) -> io::Result<()> {
        let temporary = lock::temporary_path(&self.target);
        if let Some(new) = new
            && lock::is_named(new, &self.target)?
            && self.path.try_exists()?
        {
            disk.rename_new(&self.target, &temporary)?;
        }
        disk.rename_new(&self.path, &self.target)
    }

    /// Makes the original the record's recovery copy, for the user to judge, as another file has its name.
    pub(super) fn move_to_journal(&self, disk: &Disk, record: &PendingRecord) -> io::Result<()> {
        let Some(original) = if_found(Source::open(&self.path))? else { return Ok(()) };
        disk.remove(&record.copy_path())?;
        let copy = disk.create(&record.copy_path(), true)?;
        disk.fill(&copy, &original, 0)?;
        disk.sync(&copy)?;
        self.remove(disk)
    }

    pub(super) fn remove(&self, disk: &Disk) -> io::Result<()> {
        disk.remove(&self.path)
    }
}
