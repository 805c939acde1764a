//! The names that are taken in a folder, on disk or by this import. Case does not count, as on many disks.

use crate::edit::save::disk::if_found;
use crate::error::Result;
use crate::library::companions::{self, Kinship};
use crate::library::folder::EXTENSIONS;
use crate::library::import::card::{CardFile, CardShot, Kind, ending_of};
use crate::library::naming::NameFacts;
use chrono::NaiveDateTime;
use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

pub(super) struct Names {
    pub folder: PathBuf,
    holders: HashMap<String, Holder>,
    /// The names of photos, by their stems.
    photos: HashMap<String, Vec<String>>,
}

#[derive(Clone)]
pub(super) struct Holder {
    /// In the folder, or on the card if it is yet to be copied.
    pub path: PathBuf,
    pub is_on_card: bool,
}

impl Names {
    pub(super) fn read(folder: PathBuf) -> Result<Self> {
        let mut names = Self { folder, holders: HashMap::new(), photos: HashMap::new() };
        for item in if_found(fs::read_dir(&names.folder))?.into_iter().flatten() {
            let item = item?;
            names.insert(&item.file_name(), Holder { path: item.path(), is_on_card: false });
        }
        Ok(names)
    }

    pub(super) fn take(&mut self, name: &OsStr, file: &CardFile) {
        self.insert(name, Holder { path: file.path.clone(), is_on_card: true });
    }

    fn insert(&mut self, name: &OsStr, holder: Holder) {
        if EXTENSIONS.contains(&ending_of(Path::new(name)).as_str()) {
            self.photos.entry(stem_key(name)).or_default().push(key(name));
        }
        self.holders.insert(key(name), holder);
    }

    pub(super) fn holder(&self, name: &OsStr) -> Option<&Holder> {
        self.holders.get(&key(name))
    }

    pub(super) fn has_photo(&self, stem: &OsStr) -> bool {
        self.photos.contains_key(&key(stem))
    }

    /// A file of another shot that a photo of this name would be taken to belong with: a sidecar that is left over, or
    /// the raw file or JPEG of another moment. One of the same moment comes from the camera's second card, and is welcome.
    pub(super) fn false_companion(&self, name: &OsStr, file: &CardFile, shot: &CardShot) -> Option<&Holder> {
        if file.kind != Kind::Photo {
            return None;
        }
        let Some(namesakes) = self.photos.get(&stem_key(name)) else {
            let sidecars = [format!("{}.xmp", stem_key(name)), format!("{}.xmp", key(name))];
            return sidecars.iter().find_map(|sidecar| self.holders.get(sidecar));
        };

        for namesake in namesakes.iter().filter(|namesake| would_pair(namesake, &key(name))) {
            let holder = self.holders.get(namesake)?;
            let were_neighbours = holder.path.parent() == file.path.parent();
            if !were_neighbours && are_apart(NameFacts::read(&holder.path).taken(), shot.facts.taken()) {
                return Some(holder);
            }
        }
        None
    }
}

fn would_pair(one: &str, other: &str) -> bool {
    let kin: Vec<Kinship> = [one, other].iter().filter_map(|name| Kinship::of(Path::new(name))).collect();
    !companions::shots(kin.iter().enumerate()).is_empty()
}

/// One file of a shot may have subseconds where the other has none.
fn are_apart(one: Option<NaiveDateTime>, other: Option<NaiveDateTime>) -> bool {
    one.zip(other).is_some_and(|(one, other)| (one - other).num_seconds() != 0)
}

fn key(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}

fn stem_key(name: &OsStr) -> String {
    key(Path::new(name).file_stem().unwrap_or_default())
}

/// `stem`, and then `stem-2`, `stem-3` and so on without end.
pub(super) fn variants(stem: &OsStr) -> impl Iterator<Item = OsString> {
    (1_u64..).map(move |count| {
        let mut variant = stem.to_owned();
        if count > 1 {
            variant.push(format!("-{count}"));
        }
        variant
    })
}
