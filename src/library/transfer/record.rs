//! What is kept of each move or rename so that it can be undone. docs/stored-files.md gives the format.

use crate::decode::Progress;
use crate::edit::save::disk::if_found;
use crate::edit::save::lock;
use crate::error::Result;
use crate::library::transfer::plan::FileMove;
use crate::platform;
use crate::store::{self, Stored, StoredPath};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

const MOST_RECORDS: usize = 20;
const POLL: Duration = Duration::from_millis(20);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct TransferRecord {
    /// If so, `moves` are those that were made, each from a file's first place to its last. If not, they are the steps
    /// that were to be taken, in order.
    pub is_finished: bool,
    pub moves: Vec<RecordedMove>,
}

impl Stored for TransferRecord {
    const VERSION: u32 = 1;
}

/// Which file of which shot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct FileNumber {
    pub shot: usize,
    pub file: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct RecordedMove {
    #[serde(flatten)]
    pub number: FileNumber,
    pub from: StoredPath,
    pub to: StoredPath,
    pub is_sidecar: bool,
    /// A hash of the file's head, where names alone cannot tell whether a step was taken.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub head: Option<u64>,
}

impl RecordedMove {
    pub(super) fn new(number: FileNumber, file: &FileMove) -> Self {
        // The undo may be asked for from another working folder.
        let stored = |path: &Path| StoredPath::new(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        Self { number, from: stored(&file.from), to: stored(&file.to), is_sidecar: file.is_sidecar, head: None }
    }
}

/// The folder of records. A later one has a higher number.
pub(super) struct Records {
    folder: PathBuf,
}

impl Records {
    pub(super) fn within(data_folder: &Path) -> Self {
        Self { folder: data_folder.join("moves") }
    }

    pub(super) fn path(&self, number: u64) -> PathBuf {
        self.folder.join(format!("{number}.json"))
    }

    /// Oldest first.
    pub(super) fn numbers(&self) -> Result<Vec<u64>> {
        let mut numbers = Vec::new();
        for entry in if_found(fs::read_dir(&self.folder))?.into_iter().flatten() {
            let name = entry?.file_name();
            let number = name.to_str().and_then(|name| name.strip_suffix(".json")?.parse::<u64>().ok());
            numbers.extend(number);
        }
        numbers.sort_unstable();
        Ok(numbers)
    }

    /// Waits until no other Cutline is moving files, and keeps them waiting while the file is open.
    pub(super) fn lock(&self, progress: &Progress) -> Result<File> {
        platform::create_private_folder(&self.folder)?;
        let file = platform::open_private(&self.folder.join("lock"))?;
        while !lock::try_lock(&file) {
            progress.check()?;
            std::thread::sleep(POLL);
        }
        Ok(file)
    }

    /// Stores a new record, and lets the oldest go. Returns its number.
    pub(super) fn add(&self, record: &TransferRecord) -> Result<u64> {
        let numbers = self.numbers()?;
        let number = numbers.last().map_or(1, |last| last.saturating_add(1));
        self.store(number, record)?;
        for &old in numbers.iter().rev().skip(MOST_RECORDS) {
            fs::remove_file(self.path(old)).ok();
        }
        Ok(number)
    }

    /// A record of no moves is removed.
    pub(super) fn store(&self, number: u64, record: &TransferRecord) -> Result<()> {
        if record.moves.is_empty() {
            if_found(fs::remove_file(self.path(number)))?;
        } else {
            store::save(&self.path(number), record)?;
        }
        Ok(platform::sync_folder(&self.folder)?)
    }
}
