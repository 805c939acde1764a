//! The writing of one file: prepared without touching it, then placed, and at last settled or rolled back.

mod conclude;
mod place;
mod prepare;

use crate::edit::save::aside::Aside;
use crate::edit::save::disk::{self, Disk};
use crate::edit::save::pending::PendingRecord;
use crate::edit::save::record::Facts;
use crate::edit::save::{Saver, Transaction};
use crate::error::{Fault, Result};
use crate::photo::Stamp;
use crate::platform;
use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

/// How the new bytes become the file.
enum Route {
    /// Nothing is prepared yet.
    Undecided,
    Patch,
    /// The temporary file takes its name.
    Rename,
    /// It is written over, with its earlier contents safe in the journal.
    Overwrite {
        recovery_copy: Arc<File>,
    },
    Delete,
}

/// Where a write's record goes in the journal.
pub(super) struct Filing {
    /// The save's number, or why the journal cannot be written.
    pub sequence: Result<u64, String>,
    pub part: usize,
    pub part_count: usize,
    /// Where the save stays out of the journal, the photo's earlier records.
    pub forgets: Option<Vec<String>>,
}

/// What must be made durable before the next step.
#[derive(Default)]
pub(super) struct Unsynced {
    pub files: Vec<Arc<File>>,
    pub folders: Vec<PathBuf>,
}

pub(super) struct FileWrite<'a> {
    saver: &'a Saver,
    pub transaction: &'a Transaction,
    /// With symbolic links resolved, so that they survive.
    target: PathBuf,
    /// Open and locked. None if the file does not exist.
    original: Option<Arc<File>>,
    /// The original's, once it was locked.
    stamp: Stamp,
    /// Stays locked after it is renamed, for a Cutline that opens the new file before the record is settled.
    temporary: Option<Arc<File>>,
    route: Route,
    facts: Option<Facts>,
    record: Option<PendingRecord>,
    /// Whether the target may differ from the original by now.
    is_touched: bool,
    unsynced: Unsynced,
    notices: Vec<String>,
}

impl<'a> FileWrite<'a> {
    pub(super) fn new(saver: &'a Saver, transaction: &'a Transaction) -> Self {
        Self {
            saver,
            transaction,
            target: transaction.target.clone(),
            original: None,
            stamp: Stamp::default(),
            temporary: None,
            route: Route::Undecided,
            facts: None,
            record: None,
            is_touched: false,
            unsynced: Unsynced::default(),
            notices: Vec::new(),
        }
    }

    pub(super) fn has_unsynced(&self) -> bool {
        !self.unsynced.files.is_empty() || !self.unsynced.folders.is_empty()
    }

    pub(super) fn take_unsynced(&mut self) -> Unsynced {
        std::mem::take(&mut self.unsynced)
    }

    /// Fails the save, unless the rename has happened and only the sync after it failed.
    pub(super) fn take_failed_sync(&mut self, fault: Fault) -> Result<()> {
        if !self.is_touched || self.is_in_place() {
            return Err(fault);
        }
        self.notices.push(format!("the disk did not confirm the save: {fault}"));
        Ok(())
    }

    pub(super) fn is_in_place(&self) -> bool {
        matches!(self.route, Route::Patch | Route::Overwrite { .. })
    }

    fn disk(&self) -> &'a Disk {
        &self.saver.disk
    }

    fn aside(&self) -> Option<Aside> {
        Aside::of(self.record.as_ref()?, &self.target)
    }

    fn folder(&self) -> PathBuf {
        platform::folder_of(&self.target).to_owned()
    }

    /// Gives the new contents the time that a revert goes back to, or that the user wants kept.
    fn set_modified(&self, file: &File) {
        if let Some(undone) = &self.transaction.undoes {
            disk::set_modified(file, undone.modified);
        } else if self.saver.options.keep_modified && self.original.is_some() {
            disk::set_modified(file, self.stamp.modified);
        }
    }
}
