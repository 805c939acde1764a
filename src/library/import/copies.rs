//! Finds the copy of a file that was imported before, though it may since have been edited, renamed, or moved into a
//! folder within the destination. The record alone never vouches for a photo.

use crate::decode::Progress;
use crate::error::Result;
use crate::library::import::card::ending_of;
use crate::library::import::marks::{Mark, have_one_picture};
use crate::library::import::recognition::Depth;
use crate::library::import::record::{ImportRecord, ImportedFile};
use crate::library::import::{Order, places, staging};
use crate::library::transfer::copy::{Digest, digest};
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

pub(super) enum Found {
    Sound(PathBuf),
    /// The file is there, but no longer has the picture that was imported.
    Altered(PathBuf),
    Nothing,
}

pub(super) struct Copies<'a> {
    order: &'a Order,
    record: &'a ImportRecord,
    depth: Depth,
    progress: &'a Progress,
    /// The files that are not under the name that an import gave them. They are listed only once a copy is missed.
    strays: Option<HashMap<(String, Mark), Vec<PathBuf>>>,
}

impl<'a> Copies<'a> {
    pub(super) fn new(order: &'a Order, record: &'a ImportRecord, depth: Depth, progress: &'a Progress) -> Self {
        Self { order, record, depth, progress, strays: None }
    }

    /// `original` is the entry's file on the card. No file is given for two entries.
    pub(super) fn find(&mut self, entry: &ImportedFile, original: &Path) -> Result<Found> {
        let path = self.order.destination.join(entry.copy.to_path());
        let mark = if path.is_file() { Mark::of_picture(&path).ok() } else { None };
        if mark == Some(entry.picture) {
            return self.examine(path, entry, original);
        }
        if staging::is_waiting(&self.order.destination, self.record, &path) {
            return Ok(Found::Sound(path));
        }

        if self.strays.is_none() {
            self.strays = Some(self.list_strays()?);
        }
        let key = (ending_of(&path), entry.picture);
        if let Some(stray) = self.strays.as_mut().and_then(|strays| strays.get_mut(&key)?.pop()) {
            return self.examine(stray, entry, original);
        }

        // Renumbering gives a culled photo's name to another that was imported.
        let is_unknown = mark.is_some_and(|mark| self.record.entries.iter().all(|other| other.picture != mark));
        if !is_unknown {
            return Ok(Found::Nothing);
        }
        // An edit of an MPO's later pictures changes the mark of its first.
        Ok(if have_one_picture(&path, original) { Found::Sound(path) } else { Found::Altered(path) })
    }

    /// A mark is only a sample, and the card may be formatted on this answer.
    fn examine(&self, copy: PathBuf, entry: &ImportedFile, original: &Path) -> Result<Found> {
        // Where a file's strips overlap its tags, the template changed them, and only the mark is left to go by.
        let cannot_be_compared = || Mark::of_picture(original).is_ok_and(|mark| mark != entry.picture);
        let is_sound = self.depth == Depth::Glance
            || self.is_untouched(&copy, entry)
            || have_one_picture(&copy, original)
            || cannot_be_compared();
        self.progress.check()?;
        Ok(if is_sound { Found::Sound(copy) } else { Found::Altered(copy) })
    }

    fn is_untouched(&self, copy: &Path, entry: &ImportedFile) -> bool {
        Mark::of_file(copy).is_ok_and(|mark| mark == entry.mark)
            && digest(copy, self.progress).is_ok_and(|found| Digest::from_hex(&entry.digest) == Some(found))
    }

    fn list_strays(&self) -> Result<HashMap<(String, Mark), Vec<PathBuf>>> {
        let mut in_place = HashSet::new();
        let mut endings = HashSet::new();
        for entry in &self.record.entries {
            let path = self.order.destination.join(entry.copy.to_path());
            endings.insert(ending_of(&path));
            in_place.insert((path, entry.picture));
        }

        let mut strays: HashMap<(String, Mark), Vec<PathBuf>> = HashMap::new();
        for path in self.files()?.into_iter().filter(|path| endings.contains(&ending_of(path))) {
            self.progress.check()?;
            if let Ok(mark) = Mark::of_picture(&path)
                && !in_place.contains(&(path.clone(), mark))
            {
                strays.entry((ending_of(&path), mark)).or_default().push(path);
            }
        }
        Ok(strays)
    }

    /// The source or the backup may lie within the destination, and neither counts. Nor does a trash folder or a link.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let others: HashSet<PathBuf> =
            self.order.sources.iter().chain(&self.order.backup).map(|path| places::resolved(path)).collect();
        let mut files = Vec::new();
        let mut folders = vec![(self.order.destination.clone(), places::resolved(&self.order.destination))];
        while let Some((folder, real_folder)) = folders.pop() {
            self.progress.check()?;
            for item in fs::read_dir(folder).into_iter().flatten().flatten() {
                let real = real_folder.join(item.file_name());
                if is_hidden_or_trash(&real) || others.contains(&real) {
                    continue;
                }
                match item.file_type() {
                    Ok(kind) if kind.is_dir() => folders.push((item.path(), real)),
                    Ok(kind) if kind.is_file() => files.push(item.path()),
                    _ => {}
                }
            }
        }
        Ok(files)
    }
}

fn is_hidden_or_trash(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with('.') || matches!(name.as_str(), "$recycle.bin" | "#recycle" | "@recycle")
}
