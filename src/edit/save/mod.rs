//! Makes planned bytes the file, so that a crash at any point leaves the old file or the new. docs/saving.md gives
//! the whole protocol.

mod commit;
mod disk;
pub(crate) mod journal;
mod record;
mod recovery;
#[cfg(test)]
mod tests;

use super::Plan;
use crate::container::Splice;
use crate::error::{Fault, Result};
use crate::photo::sidecar::Sidecar;
use crate::photo::{Photo, Stamp};
use crate::store;
use disk::Disk;
use journal::Journal;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// Files committed together, and so synced together. Each holds up to three descriptors open.
pub(crate) const GROUP: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// Write the splices into the file, phase by phase.
    Patch,
    /// Write the whole file anew.
    Replace,
    Create,
    Delete,
}

#[derive(Clone, Debug)]
pub(crate) struct Transaction {
    /// The photo that the journal files this under.
    pub photo: PathBuf,
    /// The file that is written: the photo or its sidecar.
    pub target: PathBuf,
    /// The target as the plan saw it; none if it does not exist.
    pub stamp: Option<Stamp>,
    pub method: Method,
    pub splices: Vec<Splice>,
    /// What it does, in the history's words.
    pub action: String,
    /// For a revert: the journal record that it undoes, and the modification time to go back to.
    pub undoes: Option<(String, i64)>,
}

/// A save that happened, with anything that the user should know about it.
pub(crate) type Saved = Result<Option<String>>;

/// One batch of saves.
pub(crate) struct Saver {
    journal: Option<Journal>,
    batch: u64,
    keep_modified: bool,
    disk: Disk,
}

impl Saver {
    pub(crate) fn new(journal: Option<Journal>, keep_modified: bool) -> Self {
        let batch = Stamp::nanoseconds(std::time::SystemTime::now()) as u64;
        Self { journal, batch, keep_modified, disk: Disk::default() }
    }

    /// Commits each transaction, whatever becomes of the others.
    pub(crate) fn commit(&self, transactions: &[&Transaction]) -> Vec<Saved> {
        transactions.chunks(GROUP).flat_map(|group| commit::commit(self, group)).collect()
    }

    pub(crate) fn commit_one(&self, transaction: &Transaction) -> Saved {
        self.commit(&[transaction]).pop().unwrap_or(Err(Fault::Cancelled))
    }

    /// Keeps the journal within its cap. Call it once, when the batch is over.
    pub(crate) fn finish(self) {
        self.journal.inspect(Journal::prune);
    }
}

/// Writes the photo as `plan` would leave it to a new file, with its sidecar if it has one.
pub(crate) fn save_copy(photo: &Photo, plan: &Plan, to: &Path, overwrite: bool) -> Result<()> {
    if store::same_file(&photo.path, to) {
        return Err(Fault::refused("the copy would be the original itself"));
    }
    let (picture, sidecar) = plan.result(photo);
    let sidecar_path = Sidecar::default_path(to);
    if sidecar.is_some() && !overwrite && sidecar_path.exists() {
        return Err(Fault::refused(format!("{} exists already", sidecar_path.display())));
    }
    let write = |path: &Path, source: &crate::container::Source| {
        store::write_output(path, overwrite, |out| {
            source.stream(|_, piece| out.write_all(piece))?;
            if Stamp::read(&photo.path).is_some_and(|now| !now.same_contents(&photo.stamp)) {
                Err(Fault::Changed)
            } else {
                Ok(())
            }
        })?;
        Ok(std::fs::OpenOptions::new().write(true).open(path)?.sync_all()?)
    };
    write(to, &picture)?;
    sidecar.map_or(Ok(()), |sidecar| write(&sidecar_path, &sidecar))
}
