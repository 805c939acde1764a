//! Files the journal's records under the new names of photos that Cutline itself has moved.
//!
//! `history` would find most of them by their bytes. It cannot tell identical files apart, though, nor find a batch
//! whose photos have left their folder. It is what remains if this is interrupted.

use crate::edit::save::disk::{Disk, if_found};
use crate::edit::save::entry::{self, JournalEntry, path_key};
use crate::edit::save::record::{MODIFIED_AT, Record};
use crate::edit::save::{GROUP, Journal};
use crate::error::{Fault, Result};
use crate::platform::{self, folder_of};
use crate::store::StoredPath;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Of a record that is being written anew.
const DRAFT_ENDING: &str = "moved";

/// New paths by old ones, as records spell them.
type Moves = HashMap<PathBuf, PathBuf>;

struct Rewritten {
    file: File,
    old: JournalEntry,
    new: JournalEntry,
}

impl Journal {
    /// Whether a save of any of these files is under way, or was interrupted and is not mended yet.
    pub(crate) fn has_unfinished_save_of(&self, paths: &[PathBuf]) -> Result<bool> {
        let pending = entry::list(&self.pending_folder())?;
        if pending.is_empty() {
            return Ok(false);
        }
        let keys: Vec<u64> = paths.iter().filter_map(|path| Some(path_key(&platform::real_path(path).ok()?))).collect();
        Ok(pending.iter().any(|save| keys.contains(&save.photo)))
    }

    /// `moved` has the old and the new path of each file. The moves count as made at once.
    pub(crate) fn follow<'a>(&self, disk: &Disk, moved: impl Iterator<Item = (&'a Path, &'a Path)>) -> Result<()> {
        let mut moves = Moves::new();
        for (from, to) in moved {
            if !to.is_symlink() {
                moves.insert(in_real_folder(from), in_real_folder(to));
            } else if let Ok(photo) = platform::real_path(to) {
                // The photo behind a link stays, but the sidecar beside the link does not.
                moves.entry(photo.clone()).or_insert(photo);
            }
        }
        if moves.is_empty() {
            return Ok(());
        }

        self.remove_unfinished_rewrites()?;
        let keys: HashSet<u64> = moves.keys().map(|path| path_key(path)).collect();
        let saves = self.saves()?.into_iter().filter(|save| keys.contains(&save.photo));
        let entries: Vec<JournalEntry> = saves.flat_map(|save| save.entries).collect();
        for group in entries.chunks(GROUP) {
            if let Err(fault) = self.refile(disk, group, &moves) {
                self.remove_unfinished_rewrites().ok();
                return Err(fault);
            }
        }
        Ok(())
    }

    /// They hold old values, as any record does.
    pub(super) fn remove_unfinished_rewrites(&self) -> io::Result<()> {
        for file in if_found(fs::read_dir(self.saves_folder()))?.into_iter().flatten() {
            let path = file?.path();
            if path.extension().is_some_and(|ending| ending == DRAFT_ENDING) {
                if_found(fs::remove_file(path))?;
            }
        }
        Ok(())
    }

    /// At every moment each record exists once, and whole.
    fn refile(&self, disk: &Disk, entries: &[JournalEntry], moves: &Moves) -> Result<()> {
        let mut rewritten = Vec::new();
        for &entry in entries {
            rewritten.extend(self.rewrite(disk, entry, moves)?);
        }

        let is_synced = rewritten.len() > 1 && disk.sync_volume(&rewritten[0].file);
        for Rewritten { file, old, new } in rewritten {
            if !is_synced {
                disk.sync(&file)?;
            }
            let path = self.saves_folder().join(old.name());
            disk.rename(&path.with_extension(DRAFT_ENDING), &path)?;
            disk.rename(&path, &self.saves_folder().join(new.name()))?;
        }
        Ok(())
    }

    /// None for a record that is damaged or of a later version, which is left as it is.
    fn rewrite(&self, disk: &Disk, old: JournalEntry, moves: &Moves) -> Result<Option<Rewritten>> {
        let Record { mut facts, splices, modified_after } = match self.read(old) {
            Err(Fault::Malformed(_) | Fault::Refused(_)) => return Ok(None),
            read => read?,
        };
        let old_photo = facts.photo.to_path();
        let Some(photo) = moves.get(&old_photo) else { return Ok(None) };
        let old_target = facts.target.to_path();
        let target = moves.get(&old_target).cloned().unwrap_or_else(|| beside(photo, &old_photo, old_target));
        facts.photo = StoredPath::new(photo);
        facts.target = StoredPath::new(&target);

        let bytes = Record::encode(&facts, &splices)?;
        let file = disk.create(&self.saves_folder().join(old.name()).with_extension(DRAFT_ENDING), true)?;
        disk.write(&file, 0, &bytes)?;
        disk.write(&file, MODIFIED_AT, &modified_after.to_be_bytes())?;
        Ok(Some(Rewritten {
            file,
            old,
            new: JournalEntry { photo: path_key(photo), bytes: bytes.len() as u64, ..old },
        }))
    }
}

fn in_real_folder(path: &Path) -> PathBuf {
    let folder = folder_of(path);
    platform::real_path(folder).unwrap_or_else(|_| folder.to_owned()).join(path.file_name().unwrap_or_default())
}

/// Where a sidecar that did not go along would be. Its old name may be another photo's sidecar's by now.
fn beside(photo: &Path, old_photo: &Path, old_sidecar: PathBuf) -> PathBuf {
    let ending = old_sidecar.extension().unwrap_or_default();
    if old_sidecar == old_photo.with_added_extension(ending) {
        photo.with_added_extension(ending)
    } else if old_sidecar == old_photo.with_extension(ending) {
        photo.with_extension(ending)
    } else {
        old_sidecar
    }
}
