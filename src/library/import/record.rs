//! The hidden file in a destination that says what was imported there. It only grows, by a line of JSON at a time, so
//! a crash can cost no more than the line that was being written.

use crate::edit::save::Disk;
use crate::edit::save::disk::if_found;
use crate::error::{Fault, Result};
use crate::library::import::marks::Mark;
use crate::store::{self, Stored, StoredPath};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const NAME: &str = ".cutline-imports";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Line {
    version: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reserved: Vec<Reservation>,
    /// The hidden folder in which the `copied` files are whole, and wait for their names.
    #[serde(skip_serializing_if = "Option::is_none")]
    stage: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    copied: Vec<ImportedFile>,
}

impl Stored for Line {
    const VERSION: u32 = 1;
}

/// A shot's number, given out before any copying, so that it stays the same however the import is interrupted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Reservation {
    /// The name and the mark of its first file.
    pub source: StoredPath,
    pub mark: Mark,
    pub number: u32,
}

/// One imported file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ImportedFile {
    /// Its name, mark and digest on the card.
    pub source: StoredPath,
    pub mark: Mark,
    pub digest: String,
    /// The path that its copy was given, within the destination.
    pub copy: StoredPath,
    /// What knows the copy after it is edited or renamed.
    pub picture: Mark,
    pub number: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct ImportRecord {
    /// Of a file that was imported again, only the last.
    pub entries: Vec<ImportedFile>,
    pub reservations: Vec<Reservation>,
    /// Each with the path that its first file is to have.
    pub stages: HashMap<u32, PathBuf>,
}

impl ImportRecord {
    /// For a look that writes nothing.
    pub(super) fn read(destination: &Path) -> Result<Self> {
        Self::parse(&if_found(fs::read(destination.join(NAME)))?.unwrap_or_default())
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let mut record = Self::default();
        let mut place_of: HashMap<(PathBuf, String), usize> = HashMap::new();
        for text in bytes.split(|&byte| byte == b'\n') {
            let line: Line = match store::from_json(text) {
                Ok(line) => line,
                // What a crash tore was not acted on.
                Err(Fault::Malformed(_)) => continue,
                Err(fault) => return Err(Fault::refused(format!("{NAME} in the destination: {fault}"))),
            };
            record.reservations.extend(line.reserved);
            record.stages.extend(line.stage.zip(line.copied.first().map(|entry| entry.copy.to_path())));
            for entry in line.copied {
                let key = (entry.source.to_path(), entry.digest.clone());
                let place = *place_of.entry(key).or_insert(record.entries.len());
                match record.entries.get_mut(place) {
                    Some(earlier) => *earlier = entry,
                    None => record.entries.push(entry),
                }
            }
        }
        Ok(record)
    }

    pub(super) fn last_stage(&self) -> u32 {
        self.stages.keys().copied().max().unwrap_or(0)
    }

    pub(super) fn last_number(&self) -> u32 {
        self.reservations.iter().map(|reservation| reservation.number).max().unwrap_or(0)
    }
}

/// The record, open for writing, and locked against other imports for as long as this lives.
pub(super) struct RecordFile(File);

impl RecordFile {
    /// None if nothing was ever imported there.
    pub(super) fn open(destination: &Path) -> Result<Option<Self>> {
        let file = if_found(OpenOptions::new().read(true).write(true).open(destination.join(NAME)))?;
        file.map(Self::locked).transpose()
    }

    pub(super) fn create(disk: &Disk, destination: &Path) -> Result<Self> {
        let file = match disk.create(&destination.join(NAME), false) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Err(busy()),
            created => Self::locked(created?)?,
        };
        disk.sync_folder(destination)?;
        Ok(file)
    }

    fn locked(file: File) -> Result<Self> {
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) { Err(busy()) } else { Ok(Self(file)) }
    }

    pub(super) fn read(&mut self) -> Result<ImportRecord> {
        let mut bytes = Vec::new();
        self.0.read_to_end(&mut bytes)?;
        ImportRecord::parse(&bytes)
    }

    pub(super) fn reserve(&self, disk: &Disk, reserved: Vec<Reservation>) -> Result<()> {
        if reserved.is_empty() {
            return Ok(());
        }
        self.append(disk, Line { reserved, ..Line::default() })
    }

    pub(super) fn add(&self, disk: &Disk, stage: u32, copied: Vec<ImportedFile>) -> Result<()> {
        self.append(disk, Line { stage: Some(stage), copied, ..Line::default() })
    }

    /// The line break comes first, to part the line from one that was torn.
    fn append(&self, disk: &Disk, line: Line) -> Result<()> {
        let mut bytes = vec![b'\n'];
        serde_json::to_writer(&mut bytes, &Line { version: Line::VERSION, ..line }).map_err(io::Error::from)?;
        disk.write(&self.0, self.0.metadata()?.len(), &bytes)?;
        Ok(disk.sync(&self.0)?)
    }
}

fn busy() -> Fault {
    Fault::refused("another import into this folder is under way; try again when it has ended")
}
