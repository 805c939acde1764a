//! The name of a journal record. It says all that listing, pruning and finding a moved photo need, so that none of
//! them opens a file.

use crate::edit::save::disk::if_found;
use crate::platform;
use std::cmp::Reverse;
use std::fs;
use std::io;
use std::path::Path;
use twox_hash::XxHash3_64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct JournalEntry {
    /// Higher for a later save. Version 1 has the time here, in nanoseconds since 1970.
    pub sequence: u64,
    pub batch: u64,
    /// The [`path_key`] of the photo.
    pub photo: u64,
    /// The size of the record.
    pub bytes: u64,
    /// None in version 1.
    pub written: Option<WrittenFile>,
}

/// The file as the save left it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct WrittenFile {
    /// Its place among the files of one save, from 0.
    pub part: u64,
    pub fingerprint: u64,
    pub len: u64,
}

impl JournalEntry {
    pub(super) fn name(self) -> String {
        let Self { sequence, batch, photo, bytes, written } = self;
        let start = format!("{sequence:016x}-{batch:016x}-{photo:016x}-{bytes:x}");
        match written {
            Some(WrittenFile { part, fingerprint, len }) => format!("{start}-{part:x}-{fingerprint:016x}-{len:x}.save"),
            None => format!("{start}.save"),
        }
    }

    fn parse(name: &str) -> Option<Self> {
        let words = name.strip_suffix(".save")?.split('-');
        let numbers: Vec<u64> = words.map(|word| u64::from_str_radix(word, 16).ok()).collect::<Option<_>>()?;
        let (&[sequence, batch, photo, bytes], rest) = numbers.split_first_chunk()?;
        let written = match *rest {
            [] => None,
            [part, fingerprint, len] => Some(WrittenFile { part, fingerprint, len }),
            _ => return None,
        };
        Some(Self { sequence, batch, photo, bytes, written })
    }

    pub(super) fn part(self) -> u64 {
        self.written.map_or(0, |written| written.part)
    }

    pub(super) fn is_of_same_save(self, other: Self) -> bool {
        self.sequence == other.sequence && self.batch == other.batch && self.photo == other.photo
    }
}

/// One save: the record of the photo, of its sidecar, or of both in that order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct JournalledSave {
    pub(super) sequence: u64,
    pub batch: u64,
    pub(super) photo: u64,
    pub(super) entries: Vec<JournalEntry>,
}

impl JournalledSave {
    pub(crate) fn bytes(&self) -> u64 {
        self.entries.iter().fold(0, |total, entry| entry.bytes.saturating_add(total))
    }
}

pub(super) fn path_key(canonical: &Path) -> u64 {
    XxHash3_64::oneshot(&platform::key_bytes(canonical))
}

/// The saves whose records are in `folder`, newest first.
pub(super) fn list(folder: &Path) -> io::Result<Vec<JournalledSave>> {
    let Some(files) = if_found(fs::read_dir(folder))? else { return Ok(Vec::new()) };
    let mut entries = Vec::new();
    for file in files {
        entries.extend(file?.file_name().to_str().and_then(JournalEntry::parse));
    }
    entries.sort_unstable_by_key(|entry| (Reverse(entry.sequence), entry.batch, entry.photo, entry.part()));

    let mut saves = Vec::new();
    for parts in entries.chunk_by(|one, other| one.is_of_same_save(*other)) {
        let JournalEntry { sequence, batch, photo, .. } = parts[0];
        saves.push(JournalledSave { sequence, batch, photo, entries: parts.to_vec() });
    }
    Ok(saves)
}
