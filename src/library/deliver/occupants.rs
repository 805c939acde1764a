//! The files that a delivery's folder holds already. Case does not count, since the client's disk may not heed it.

use crate::library::companions::has_photo_ending;
use crate::metadata::text::composed;
use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(super) struct Occupants {
    by_name: HashMap<String, PathBuf>,
    stems_of_photos: HashSet<String>,
}

impl Occupants {
    pub(super) fn of(folder: &Path) -> Self {
        let mut occupants = Self::default();
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if has_photo_ending(&path) {
                occupants.stems_of_photos.insert(key(path.file_stem().unwrap_or_default()));
            }
            occupants.by_name.insert(key(&entry.file_name()), path);
        }
        occupants
    }

    /// Why a copy cannot be written there.
    pub(super) fn obstacle_to(&self, copy: &Path) -> Option<String> {
        // A folder that can be written but not listed still answers for one name.
        if copy.symlink_metadata().is_ok() {
            return Some(format!("{} exists already", copy.display()));
        }
        let name = key(copy.file_name()?);
        if let Some(namesake) = self.by_name.get(&name) {
            return Some(format!("{} exists already", namesake.display()));
        }

        // A sidecar that is left over would give the copy another photo's caption and place.
        let stem = key(copy.file_stem()?);
        let mut sidecar = self.by_name.get(&format!("{name}.xmp"));
        if !self.stems_of_photos.contains(&stem) {
            sidecar = sidecar.or(self.by_name.get(&format!("{stem}.xmp")));
        }
        Some(format!("its copy would be taken to belong with {}, which is there", sidecar?.display()))
    }
}

pub(super) fn key(name: &OsStr) -> String {
    composed(&name.to_string_lossy()).to_lowercase()
}
