//! A photo and its sidecar as they are, or as they were some saves ago, to be matched against the journal's records.

use crate::container::{Source, Splice};
use crate::edit::save::disk::if_found;
use crate::edit::save::entry::{JournalEntry, JournalledSave, path_key};
use crate::edit::save::record::{self, Record};
use crate::edit::save::{Journal, Method};
use crate::error::Result;
use crate::photo::Stamp;
use crate::platform;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub(super) struct FileState {
    pub contents: Source,
    pub stamp: Stamp,
}

/// A record, and the file that is exactly as its save left it.
pub(super) struct Match {
    pub entry: JournalEntry,
    pub record: Record,
    pub path: PathBuf,
    pub state: FileState,
}

pub(super) struct Snapshot {
    /// As the user named it. A sidecar lies beside this name.
    named: PathBuf,
    pub photo: PathBuf,
    pub key: u64,
    /// Each file that has been looked for, with none if it is not there.
    files: HashMap<PathBuf, Option<FileState>>,
}

impl Snapshot {
    pub(super) fn of(named: &Path) -> Result<Self> {
        let photo = platform::real_path(named)?;
        Ok(Self { named: named.to_owned(), key: path_key(&photo), photo, files: HashMap::new() })
    }

    /// The photo's contents, and those of whatever could be its sidecar.
    pub(super) fn all_contents(&mut self) -> Result<Vec<Source>> {
        let mut contents = Vec::new();
        for path in [vec![self.photo.clone()], self.sidecar_paths()?].concat() {
            contents.extend(self.file(&path)?.map(|state| state.contents));
        }
        Ok(contents)
    }

    /// A match for each record of `save`, or none if any file is not as the save left it.
    pub(super) fn matches(&mut self, journal: &Journal, save: &JournalledSave) -> Result<Option<Vec<Match>>> {
        let mut matches = Vec::new();
        for &entry in &save.entries {
            let Some(found) = self.match_one(entry, journal.read(entry)?)? else { return Ok(None) };
            matches.push(found);
        }
        Ok(Some(matches))
    }

    /// Steps back to before the save.
    pub(super) fn undo(&mut self, matches: Vec<Match>) {
        for Match { record, path, mut state, .. } in matches {
            state.contents = state.contents.spliced(&Splice::invert(&record.splices));
            self.files.insert(path, (record.facts.method != Method::Create).then_some(state));
        }
    }

    fn match_one(&mut self, entry: JournalEntry, record: Record) -> Result<Option<Match>> {
        for path in self.places_for(entry, &record)? {
            if let Some(state) = self.file(&path)?
                && record.is_after(&state.contents)?
            {
                return Ok(Some(Match { entry, record, path, state }));
            }
        }
        Ok(None)
    }

    /// Where the file that `record` tells of would be, if it is this photo's.
    fn places_for(&mut self, entry: JournalEntry, record: &Record) -> Result<Vec<PathBuf>> {
        if record.facts.target == record.facts.photo {
            Ok(vec![self.photo.clone()])
        } else if entry.photo == self.key {
            Ok(vec![record.facts.target.to_path()])
        } else if entry.part() > 0 || self.is_photo_of(record)? {
            self.sidecar_paths()
        } else {
            Ok(Vec::new())
        }
    }

    /// For the record of a sidecar alone, which a raw file's JPEG of the same name must not claim.
    fn is_photo_of(&mut self, record: &Record) -> Result<bool> {
        let Some(head) = record.facts.photo_head else {
            let ending = |path: &Path| path.extension().map(|ending| ending.to_ascii_lowercase());
            return Ok(ending(&record.facts.photo.to_path()) == ending(&self.photo));
        };
        let Some(photo) = self.file(&self.photo.clone())? else { return Ok(false) };
        Ok(record::head_fingerprint(&photo.contents)? == head)
    }

    fn sidecar_paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for ending in ["xmp", "XMP"] {
            for path in [self.named.with_added_extension(ending), self.named.with_extension(ending)] {
                // The name may be too long for the volume once the ending is added.
                match if_found(platform::real_path(&path)) {
                    Err(error) if error.kind() == std::io::ErrorKind::InvalidFilename => {}
                    found => paths.extend(found?),
                }
            }
        }
        Ok(paths)
    }

    fn file(&mut self, path: &Path) -> Result<Option<FileState>> {
        if let Some(known) = self.files.get(path) {
            return Ok(known.clone());
        }
        let mut state = None;
        if if_found(path.metadata())?.is_some_and(|metadata| metadata.is_file()) {
            let file = platform::open(path)?;
            let stamp = Stamp::of(&file.metadata()?);
            state = Some(FileState { contents: Source::from_file(file, stamp.len)?, stamp });
        }
        self.files.insert(path.to_owned(), state.clone());
        Ok(state)
    }
}
