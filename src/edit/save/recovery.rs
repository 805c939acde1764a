//! Finishes or undoes the saves that a crash interrupted. Whatever could mend a file is kept until that file is seen
//! to be whole.

use crate::container::Splice;
use crate::edit::save::aside::Aside;
use crate::edit::save::diagnosis::{self, Diagnosis};
use crate::edit::save::disk::{self, Disk, if_found};
use crate::edit::save::entry::{self, JournalEntry};
use crate::edit::save::pending::PendingRecord;
use crate::edit::save::record::Record;
use crate::edit::save::waiting::Obstacle;
use crate::edit::save::{Journal, Method, WaitingSave, lock};
use crate::error::{Fault, Result};
use crate::platform;
use std::time::Duration;

/// An empty record may have been created a moment ago, and not yet locked.
const EMPTY_RECORD_GRACE: Duration = Duration::from_secs(60);

#[derive(Default)]
pub(crate) struct Recovery {
    /// A sentence for each file that was mended.
    pub news: Vec<String>,
    pub waiting: Vec<WaitingSave>,
}

enum Verdict {
    Happened,
    DidNotHappen,
    Waits(Obstacle),
}

impl Journal {
    /// With nothing pending it lists two small folders.
    pub(crate) fn recover(&self) -> Recovery {
        let mut recovery = Recovery::default();
        if let Err(fault) = self.recover_all(&mut recovery) {
            recovery.news.push(format!("{}: interrupted saves cannot be looked for: {fault}", self.folder().display()));
        }
        recovery
    }

    fn recover_all(&self, recovery: &mut Recovery) -> Result<()> {
        for save in entry::list(&self.pending_folder())?.iter().rev() {
            for &entry in &save.entries {
                if let Err(fault) = self.recover_one(entry, recovery) {
                    recovery.waiting.push(WaitingSave::pending(self, entry, None, Obstacle::Failed(fault.to_string())));
                }
            }
        }
        recovery.waiting.extend(WaitingSave::set_aside_in(self)?);
        Ok(())
    }

    /// Fails if the record cannot be read.
    fn recover_one(&self, entry: JournalEntry, recovery: &mut Recovery) -> Result<()> {
        let Some(pending) = PendingRecord::take_over(&self.pending_folder().join(entry.name()))? else { return Ok(()) };
        let record = match read(&pending) {
            Err(Fault::Malformed(_)) => return self.clear_torn(&pending),
            read => read?,
        };

        let obstacle = match self.conclude(entry, &pending, &record, &mut recovery.news) {
            Ok(Verdict::Happened | Verdict::DidNotHappen) => return Ok(()),
            Ok(Verdict::Waits(obstacle)) => obstacle,
            Err(fault) => Obstacle::Failed(fault.to_string()),
        };
        if could_mend(&pending, &record) {
            recovery.waiting.push(WaitingSave::pending(self, entry, Some(record), obstacle));
        }
        Ok(())
    }

    fn conclude(
        &self,
        entry: JournalEntry,
        pending: &PendingRecord,
        record: &Record,
        news: &mut Vec<String>,
    ) -> Result<Verdict> {
        let disk = Disk::default();
        let target = record.facts.target.to_path();
        let verdict = match Aside::of(pending, &target) {
            Some(aside) => mend_replacement(&disk, &aside, pending, record, news)?,
            None => mend(&disk, pending, record, news)?,
        };
        match verdict {
            Verdict::Waits(_) => {}
            Verdict::Happened => {
                lock::remove_leftover(&disk, &target)?;
                pending.settle(&disk, self, &record.facts)?;
            }
            Verdict::DidNotHappen => {
                lock::remove_leftover(&disk, &target)?;
                if entry.part() > 0 && self.saves()?.iter().any(|save| save.entries[0].is_of_same_save(entry)) {
                    let photo = record.facts.photo.to_path();
                    let (photo, sidecar) = (photo.display(), target.display());
                    news.push(format!("{photo}: an interrupted save wrote this file, but not its sidecar {sidecar}"));
                }
                pending.discard(&disk)?;
            }
        }
        Ok(verdict)
    }

    /// A record is synced before its file is touched, so a torn one means that nothing happened. In case it was
    /// damaged later instead, its recovery copy is set aside for a person to judge.
    fn clear_torn(&self, pending: &PendingRecord) -> Result<()> {
        let disk = Disk::default();
        let metadata = pending.file.metadata()?;
        if metadata.len() == 0 && metadata.modified()?.elapsed().unwrap_or_default() < EMPTY_RECORD_GRACE {
            return Ok(());
        }

        let copy = pending.copy_path();
        if if_found(copy.metadata())?.is_some_and(|copy| copy.len() > 0) {
            disk.rename(&copy, &self.folder().join(copy.file_name().unwrap_or_default()))?;
        }
        Ok(pending.discard(&disk)?)
    }

    /// Removes the pending records that wait only to learn whether their save can be reverted.
    pub(super) fn clear_harmless_pending(&self) -> Result<()> {
        for entry in entry::list(&self.pending_folder())?.iter().flat_map(|save| &save.entries) {
            if let Some(pending) = PendingRecord::take_over(&self.pending_folder().join(entry.name()))?
                && read(&pending).is_ok_and(|record| !could_mend(&pending, &record) && !may_be_aside(&record))
            {
                pending.discard(&Disk::default())?;
            }
        }
        Ok(())
    }
}

fn read(pending: &PendingRecord) -> Result<Record> {
    Record::decode(&disk::contents(&pending.file)?.all()?)
}

/// Whether the file may need the record. One that was replaced by one rename is whole either way.
fn could_mend(pending: &PendingRecord, record: &Record) -> bool {
    record.facts.method == Method::Patch
        || !matches!(if_found(pending.copy_path().metadata()), Ok(None))
        || Aside::of(pending, &record.facts.target.to_path()).is_some_and(|aside| aside.is_taken())
}

/// While its card is out, nothing tells whether a replacement stopped between its two renames.
fn may_be_aside(record: &Record) -> bool {
    platform::REPLACES_BY_SETTING_ASIDE && record.facts.method == Method::Replace
}

/// As [`mend`], where the original may have stepped aside. That goes only once the file is seen to be whole.
fn mend_replacement(
    disk: &Disk,
    aside: &Aside,
    pending: &PendingRecord,
    record: &Record,
    news: &mut Vec<String>,
) -> Result<Verdict> {
    if aside.fill_empty_name(disk)? {
        news.push(format!("{}: an interrupted save was undone", record.facts.target.to_path().display()));
    }
    let verdict = mend(disk, pending, record, news)?;
    match verdict {
        Verdict::Happened | Verdict::DidNotHappen => aside.remove(disk)?,
        Verdict::Waits(Obstacle::OtherFile) => aside.move_to_journal(disk, pending)?,
        Verdict::Waits(_) => {}
    }
    Ok(verdict)
}

/// Brings the file to its old or its new state, if it is there.
fn mend(disk: &Disk, pending: &PendingRecord, record: &Record, news: &mut Vec<String>) -> Result<Verdict> {
    let target = record.facts.target.to_path();
    match if_found(target.metadata())? {
        Some(metadata) if metadata.is_file() => {}
        Some(_) => return Ok(Verdict::Waits(Obstacle::OtherFile)),
        None => return judge_absence(record),
    }

    let file = lock::open_locked(&target, Duration::ZERO)?;
    let copy = diagnosis::whole_copy(record, &pending.copy_path())?;
    let diagnosis = diagnosis::diagnose(record, copy, &disk::contents(&file)?)?;
    match &diagnosis {
        Diagnosis::Unrelated if could_mend(pending, record) => return Ok(Verdict::Waits(Obstacle::OtherFile)),
        Diagnosis::Unrelated | Diagnosis::Untouched | Diagnosis::Saved => {}
        Diagnosis::PatchedPastSwitch => disk.patch_through(&file, &record.splices)?,
        Diagnosis::PatchedBeforeSwitch => disk.patch_through(&file, &Splice::invert(&record.splices))?,
        Diagnosis::Mixed(original) => disk.fill(&file, original, 0)?,
    }
    disk.sync(&file)?;

    match diagnosis {
        Diagnosis::Saved => Ok(Verdict::Happened),
        Diagnosis::Untouched | Diagnosis::Unrelated => Ok(Verdict::DidNotHappen),
        Diagnosis::PatchedPastSwitch => {
            news.push(format!("{}: an interrupted save was finished", target.display()));
            Ok(Verdict::Happened)
        }
        Diagnosis::PatchedBeforeSwitch | Diagnosis::Mixed(_) => {
            disk::set_modified(&file, record.facts.modified_before);
            news.push(format!("{}: an interrupted save was undone", target.display()));
            Ok(Verdict::DidNotHappen)
        }
    }
}

/// A missing sidecar tells what happened only while its photo is there. Otherwise the card may be out.
fn judge_absence(record: &Record) -> Result<Verdict> {
    let is_photo_there = disk::stamp_of(&record.facts.photo.to_path())?.is_some();
    Ok(match record.facts.method {
        Method::Create if is_photo_there => Verdict::DidNotHappen,
        Method::Delete if is_photo_there => Verdict::Happened,
        _ => Verdict::Waits(Obstacle::Away),
    })
}
