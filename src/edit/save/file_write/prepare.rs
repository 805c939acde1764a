//! Locks the file, records the intent, and writes whatever can be written without touching the file.

use crate::container::Source;
use crate::edit::save::entry::{JournalEntry, WrittenFile, path_key};
use crate::edit::save::file_write::{FileWrite, Filing, Route};
use crate::edit::save::pending::PendingRecord;
use crate::edit::save::record::{self, Facts, Record};
use crate::edit::save::{Method, Transaction, WaitingSave, disk, lock, writers};
use crate::error::{Fault, Result};
use crate::photo::Stamp;
use crate::platform;
use crate::store::StoredPath;
use std::io;
use std::sync::Arc;
use std::time::Duration;

/// A smaller file is read once, for both its fingerprint and its copy.
const READ_ONCE: u64 = 16 << 20;

impl FileWrite<'_> {
    pub(in crate::edit::save) fn prepare(
        &mut self,
        filing: Filing,
        unrecovered: &[WaitingSave],
        patience: Duration,
    ) -> Result<()> {
        let Transaction { splices, method, stamp, .. } = self.transaction;
        let before = match stamp {
            Some(planned) => self.lock_existing(*planned, patience)?,
            None => self.lock_new(patience)?,
        };
        for waiting in unrecovered {
            waiting.check_unrelated(&self.target, &before)?;
        }
        if !record::holds(&before, splices)? {
            return Err(Fault::Changed);
        }

        let mut after = before.spliced(splices);
        if after.len() <= READ_ONCE && *method != Method::Patch {
            after = after.loaded()?;
        }

        let facts = self.gather_facts(&filing, &after)?;
        if let Err(fault) = self.write_record(&filing, &facts, after.len())
            && facts.forgets.is_none()
        {
            self.notices
                .push(format!("this save cannot be reverted, because the journal could not be written: {fault}"));
        }
        self.facts = Some(facts);

        self.route = match method {
            Method::Patch => Route::Patch,
            Method::Delete => Route::Delete,
            Method::Replace | Method::Create if self.write_temporary(&after, patience)? => Route::Rename,
            Method::Replace | Method::Create => self.write_recovery_copy(&before)?,
        };
        Ok(())
    }

    fn lock_existing(&mut self, planned: Stamp, patience: Duration) -> Result<Source> {
        self.target = platform::real_path(&self.transaction.target)?;
        let file = lock::open_locked(&self.target, patience)?;
        self.stamp = Stamp::of(&file.metadata()?);

        // Opening a read-only file changes its mode for an instant, and with it the exact stamp.
        let is_alike = self.stamp.same_contents(&planned) && self.stamp.identity == planned.identity;
        if self.stamp != planned && !(planned.read_only && is_alike) {
            return Err(writers::explain_change(&file, planned, self.stamp)?);
        }

        let contents = disk::contents(&file)?;
        self.original = Some(Arc::new(file));
        self.check_unchanged()?;
        Ok(contents)
    }

    fn lock_new(&mut self, patience: Duration) -> Result<Source> {
        let path = &self.transaction.target;
        self.target = platform::real_path(platform::folder_of(path))?.join(path.file_name().unwrap_or_default());
        self.temporary = Some(Arc::new(lock::claim_temporary(self.disk(), &self.target, false, patience)?));
        self.check_unchanged()?;
        Ok(Vec::new().into())
    }

    fn gather_facts(&self, filing: &Filing, after: &Source) -> Result<Facts> {
        let Transaction { photo, method, action, undoes, .. } = self.transaction;
        let is_for_sidecar = self.transaction.is_for_sidecar();
        let photo = if is_for_sidecar { platform::real_path(photo)? } else { self.target.clone() };
        let mut photo_head = None;
        if is_for_sidecar && filing.part_count == 1 && undoes.is_none() {
            photo_head = Some(record::head_fingerprint(&Source::open(&photo)?)?);
        }

        Ok(Facts {
            photo: StoredPath::new(&photo),
            target: StoredPath::new(&self.target),
            method: *method,
            action: action.clone(),
            modified_before: self.stamp.modified,
            fingerprint_after: record::fingerprint(after)?,
            undoes: undoes.as_ref().map(|undone| undone.record_name.clone()),
            forgets: filing.forgets.clone(),
            photo_head,
        })
    }

    fn write_record(&mut self, filing: &Filing, facts: &Facts, len_after: u64) -> Result<()> {
        let sequence = filing.sequence.clone().map_err(Fault::Refused)?;
        let (Some(journal), Some(&batch)) = (&self.saver.journal, self.saver.batch.get()) else {
            return Err(Fault::refused("there is no home folder"));
        };

        let bytes = Record::encode(facts, &self.transaction.splices)?;
        let written = WrittenFile { part: filing.part as u64, fingerprint: facts.fingerprint_after, len: len_after };
        let photo = path_key(&facts.photo.to_path());
        let entry = JournalEntry { sequence, batch, photo, bytes: bytes.len() as u64, written: Some(written) };
        let record = PendingRecord::create(self.disk(), journal.pending_folder().join(entry.name()), &bytes)?;

        self.unsynced.files.push(record.file.clone());
        self.unsynced.folders.push(journal.pending_folder());
        self.record = Some(record);
        Ok(())
    }

    /// False where a rename would not leave the same file: it has other names, the folder is closed to new files, or
    /// its owner or attributes cannot be copied.
    fn write_temporary(&mut self, after: &Source, patience: Duration) -> Result<bool> {
        if let Some(original) = &self.original {
            if platform::has_other_names(original)? || platform::must_be_written_in_place(&self.target) {
                return Ok(false);
            }
            if platform::REPLACES_BY_SETTING_ASIDE && self.record.is_none() {
                return Err(Fault::refused("the journal cannot be written, and this file is not replaced without it"));
            }
            self.temporary = match lock::claim_temporary(self.disk(), &self.target, true, patience) {
                Err(Fault::Io(error)) if error.kind() == io::ErrorKind::PermissionDenied => return Ok(false),
                claimed => Some(Arc::new(claimed?)),
            };
        }
        let Some(file) = self.temporary.clone() else { return Ok(false) };

        self.disk().fill(&file, after, 0)?;
        if let Some(original) = &self.original
            && platform::copy_attributes(original, &file).is_err()
        {
            self.remove_temporary()?;
            self.temporary = None;
            return Ok(false);
        }

        self.set_modified(&file);
        platform::start_writeback(&file);
        self.unsynced.files.push(file);
        Ok(true)
    }

    pub(super) fn write_recovery_copy(&mut self, before: &Source) -> Result<Route> {
        let Some(record) = &self.record else {
            return Err(Fault::refused(
                "this file must be written in place, and the journal cannot keep a recovery copy",
            ));
        };
        let recovery_copy = Arc::new(self.disk().create(&record.copy_path(), true)?);
        self.disk().fill(&recovery_copy, before, 0)?;

        self.unsynced.files.push(recovery_copy.clone());
        self.unsynced.folders.push(platform::folder_of(&record.path).to_owned());
        Ok(Route::Overwrite { recovery_copy })
    }
}
