//! The undo journal: one small record for each file that a save writes, in the user's data folder. A record is written
//! to `pending` before its save touches anything, and moves to `saves` once the save is whole.

use crate::container::Source;
use crate::edit::save::disk::Disk;
use crate::edit::save::entry::{self, JournalEntry, JournalledSave};
use crate::edit::save::record::Record;
use crate::error::Result;
use crate::platform;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 256 << 20;
const MAX_SAVES: usize = 50_000;

#[derive(Clone, Debug)]
pub(crate) struct Journal {
    folder: PathBuf,
}

impl Journal {
    pub(crate) fn standard() -> Option<Self> {
        platform::data_folder().map(|data| Self::within(&data))
    }

    pub(crate) fn within(data_folder: &Path) -> Self {
        Self { folder: data_folder.join("journal") }
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn pending_folder(&self) -> PathBuf {
        self.folder.join("pending")
    }

    pub(super) fn saves_folder(&self) -> PathBuf {
        self.folder.join("saves")
    }

    /// Every save that can be reverted, newest first.
    pub(crate) fn saves(&self) -> Result<Vec<JournalledSave>> {
        Ok(entry::list(&self.saves_folder())?)
    }

    pub(super) fn read(&self, entry: JournalEntry) -> Result<Record> {
        Record::decode(&Source::open(&self.saves_folder().join(entry.name()))?.all()?)
    }

    /// Where the photo was when it was saved.
    pub(crate) fn photo_of(&self, save: &JournalledSave) -> Result<PathBuf> {
        Ok(self.read(save.entries[0])?.facts.photo.to_path())
    }

    /// A sequence number above that of every record, whichever version wrote it. Makes the journal's folders too.
    pub(super) fn first_free_number(&self) -> io::Result<u64> {
        let mut highest = 0;
        // A record moves from the first of these to the second, so in this order none is missed.
        for folder in [self.pending_folder(), self.saves_folder()] {
            platform::create_private_folder(&folder)?;
            if let Some(newest) = entry::list(&folder)?.first() {
                highest = highest.max(newest.sequence);
            }
        }
        Ok(highest.saturating_add(1))
    }

    /// Takes `count` sequence numbers that no other Cutline has, none below `least`, and returns the first. The counter
    /// is not synced, since [`Self::first_free_number`] makes up for its loss.
    pub(super) fn reserve_numbers(&self, least: u64, count: u64) -> io::Result<u64> {
        let mut counter = platform::open_private(&self.folder.join("sequence"))?;
        counter.lock().ok();

        let mut stored = Vec::new();
        counter.read_to_end(&mut stored)?;
        let next = u64::from_str_radix(&String::from_utf8_lossy(&stored), 16).unwrap_or(0);

        let first = next.max(least);
        let text = format!("{:016x}", first.saturating_add(count));
        platform::write_all_at(&counter, text.as_bytes(), 0)?;
        if stored.len() > text.len() {
            counter.set_len(text.len() as u64)?;
        }
        Ok(first)
    }

    /// Removes these records of finished saves.
    pub(super) fn forget(&self, disk: &Disk, record_names: &[String]) -> io::Result<()> {
        for name in record_names {
            // A name can come from a record, which must not lead out of the folder.
            if let Some(name) = Path::new(name).file_name() {
                disk.remove(&self.saves_folder().join(name))?;
            }
        }
        Ok(())
    }

    /// Forgets the oldest saves that are over the cap.
    pub(super) fn prune(&self) {
        let mut total = 0;
        for (count, save) in self.saves().unwrap_or_default().iter().enumerate() {
            total = save.bytes().saturating_add(total);
            if count > 0 && (total > MAX_BYTES || count >= MAX_SAVES) {
                self.remove(save).ok();
            }
        }
    }

    /// Forgets every save, apart from those that are under way or may be needed to mend a file.
    pub(crate) fn clear(&self) -> Result<()> {
        for save in self.saves()? {
            self.remove(&save)?;
        }
        self.remove_unfinished_rewrites()?;
        self.clear_harmless_pending()
    }

    fn remove(&self, save: &JournalledSave) -> io::Result<()> {
        for entry in &save.entries {
            fs::remove_file(self.saves_folder().join(entry.name()))?;
        }
        Ok(())
    }
}
