//! Makes planned bytes the file, so that a crash at any point leaves the old file or the new. docs/saving.md gives
//! the whole protocol.

mod aside;
mod commit;
mod diagnosis;
pub(crate) mod disk;
mod entry;
mod file_write;
mod following;
mod history;
mod journal;
pub(crate) mod lock;
mod pending;
mod record;
mod recovery;
mod snapshot;
#[cfg(test)]
pub(crate) mod tests;
mod transaction;
mod waiting;
mod writers;

pub(crate) use disk::Disk;
pub(crate) use entry::JournalledSave;
pub(crate) use history::{History, Reversal};
pub(crate) use journal::Journal;
pub(crate) use record::head_fingerprint;
pub(crate) use recovery::Recovery;
pub(crate) use transaction::{Method, Target, Transaction};
pub(crate) use waiting::WaitingSave;

use crate::error::{Fault, Result};
use std::sync::OnceLock;
use writers::Writers;

/// How many files are committed, and so synced, together. Each holds three descriptors open, and two more while it is
/// worked on. macOS allows a program 256.
pub(crate) const GROUP: usize = 40;

/// A save that happened, with anything that the user should know about it.
pub(crate) type Saved = Result<Vec<String>>;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SaveOptions {
    pub keep_modified: bool,
    /// Leave nothing about the photo in the journal, of this save or of earlier ones.
    pub no_journal: bool,
}

/// One batch of saves.
pub(crate) struct Saver {
    journal: Option<Journal>,
    options: SaveOptions,
    /// The sequence number of the batch's first save.
    batch: OnceLock<u64>,
    writers: Writers,
    disk: Disk,
}

impl Saver {
    pub(crate) fn new(journal: Option<Journal>, options: SaveOptions) -> Self {
        Self { journal, options, batch: OnceLock::new(), writers: Writers::default(), disk: Disk::default() }
    }

    /// Commits each save, whatever becomes of the others. A save is a plan's transactions: the photo's, then its
    /// sidecar's.
    pub(crate) fn commit(&self, saves: &[&[Transaction]]) -> Vec<Saved> {
        let most_files = saves.iter().map(|save| save.len()).max().unwrap_or(1).clamp(1, GROUP);
        saves.chunks(GROUP / most_files).flat_map(|group| commit::commit(self, group)).collect()
    }

    pub(crate) fn commit_one(&self, save: &[Transaction]) -> Saved {
        self.commit(&[save]).pop().unwrap_or(Err(Fault::Cancelled))
    }

    /// For photos that need no write. Their earlier records still go, if the batch is to stay out of the journal.
    pub(crate) fn pass_over(&self, photos: &[&std::path::Path]) -> Result<()> {
        let Some(journal) = &self.journal else { return Ok(()) };
        if !self.options.no_journal || photos.is_empty() {
            return Ok(());
        }

        let history = History::read(journal)?;
        for photo in photos {
            journal.forget(&self.disk, &history.record_names(photo)?)?;
        }
        Ok(())
    }

    /// Keeps the journal within its cap. Call it once, when the batch is over.
    pub(crate) fn finish(self) {
        if let Some(journal) = &self.journal {
            journal.prune();
        }
    }
}

/// Which of `paths` another program has open for writing, for work that commits nothing.
pub(crate) fn still_written<'a>(paths: &[&'a std::path::Path]) -> Vec<&'a std::path::Path> {
    writers::Writers::default().among(paths)
}
