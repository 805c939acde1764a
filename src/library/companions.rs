//! The files of one shot: a raw file, its JPEG or HEIF of the same stem in the same folder, and their sidecars.
//!
//! Names alone decide, case aside, so that a shot is known before any of its files is read, and also when one is damaged.

mod folder_index;
#[cfg(test)]
mod tests;

pub(crate) use folder_index::{has_photo_ending, sidecar_base};

use crate::library::companions::folder_index::FolderIndex;
use crate::photo::sidecar::RAW_ENDINGS;
use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Companions {
    /// Never empty. The one to show comes first.
    pub photos: Vec<PathBuf>,
    pub sidecars: Vec<PathBuf>,
}

impl Companions {
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.photos.iter().chain(&self.sidecars).map(PathBuf::as_path)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    WholeShot,
    /// A photo takes only its own sidecars.
    OwnSidecars,
}

/// What a file is to its shot, in the order of preference for showing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Jpeg,
    Heif,
    Dng,
    MakerRaw,
}

impl Role {
    fn of(path: &Path) -> Option<Self> {
        let ending = path.extension()?.to_str()?.to_ascii_lowercase();
        match ending.as_str() {
            "jpg" | "jpeg" | "jpe" => Some(Self::Jpeg),
            "heic" | "heif" | "hif" => Some(Self::Heif),
            "dng" => Some(Self::Dng),
            other if RAW_ENDINGS.contains(&other) => Some(Self::MakerRaw),
            _ => None,
        }
    }

    fn is_raw(self) -> bool {
        matches!(self, Self::Dng | Self::MakerRaw)
    }
}

/// What a file's path says about the shot that it could be part of.
#[derive(Clone, Debug)]
pub(crate) struct Kinship {
    /// The folder as it is spelled, and the stem in lower case.
    key: Vec<u8>,
    pub role: Role,
}

impl Kinship {
    /// None for a kind of file that always stands alone.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let role = Role::of(path)?;
        let mut key = path.parent()?.as_os_str().as_encoded_bytes().to_vec();
        key.push(b'/');
        key.extend(lower_case(path.file_stem()?));
        Some(Self { key, role })
    }
}

/// The shots of several files among `files`, each as the numbers that its files were given, the one to show first.
///
/// A shot has a raw file. Where a stem has two files of one kind, nobody can tell which belong together, and none do.
pub(crate) fn shots<'a>(files: impl Iterator<Item = (usize, &'a Kinship)>) -> Vec<Vec<usize>> {
    let mut files: Vec<(usize, &Kinship)> = files.collect();
    if !files.iter().any(|(_, file)| file.role.is_raw()) {
        return Vec::new();
    }
    // A listing is nearly in this order already, which makes the sort cheaper than hashing each path.
    files.sort_by(|(_, one), (_, other)| one.key.cmp(&other.key));

    let mut shots = Vec::new();
    for of_stem in files.chunk_by_mut(|(_, one), (_, other)| one.key == other.key) {
        of_stem.sort_by_key(|(_, file)| file.role);
        let has_raw = of_stem.iter().any(|(_, file)| file.role.is_raw());
        let has_two_of_a_kind = of_stem.windows(2).any(|pair| pair[0].1.role == pair[1].1.role);
        if of_stem.len() > 1 && has_raw && !has_two_of_a_kind {
            shots.push(of_stem.iter().map(|&(number, _)| number).collect());
        }
    }
    shots
}

/// Lists each folder once, adds the companions that `photos` lacks, and keeps the order of first mention. No file comes
/// twice. A photo that is not there, or whose folder cannot be listed, comes alone, for the job to report or try.
pub(crate) fn gather(photos: &[PathBuf], reach: Reach) -> Vec<Companions> {
    let mut mentions_by_spelling: HashMap<&Path, Vec<usize>> = HashMap::new();
    for (mention, photo) in photos.iter().enumerate() {
        mentions_by_spelling.entry(folder_of(photo)).or_default().push(mention);
    }
    let mut mentions_by_folder: HashMap<PathBuf, Vec<usize>> = HashMap::new();
    for (spelling, mentions) in mentions_by_spelling {
        let folder = crate::platform::real_path(spelling).unwrap_or_else(|_| spelling.to_owned());
        mentions_by_folder.entry(folder).or_default().extend(mentions);
    }

    let mut found: Vec<Option<Companions>> = vec![None; photos.len()];
    for (folder, mut mentions) in mentions_by_folder {
        mentions.sort_unstable();
        let asked: Vec<&Path> = mentions.iter().map(|&mention| photos[mention].as_path()).collect();
        for (mention, companions) in mentions.into_iter().zip(FolderIndex::read(&folder).gather(&asked, reach)) {
            found[mention] = companions;
        }
    }
    found.into_iter().flatten().collect()
}

fn folder_of(photo: &Path) -> &Path {
    match photo.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The name that `file`, one of a shot whose stem is `old_stem`, has under `new_stem`: a.NEF.xmp becomes new.NEF.xmp.
pub(crate) fn renamed(file: &Path, old_stem: &OsStr, new_stem: &str) -> OsString {
    let old_stem = lower_case(old_stem);
    let mut rest = Path::new(file.file_name().unwrap_or_default());
    let mut endings = Vec::new();
    while lower_case(rest.as_os_str()) != old_stem
        && let (Some(stem), Some(ending)) = (rest.file_stem(), rest.extension())
    {
        endings.push(ending);
        rest = Path::new(stem);
    }

    let mut name = OsString::from(new_stem);
    for ending in endings.into_iter().rev() {
        name.push(".");
        name.push(ending);
    }
    name
}

/// Bytes that are no UTF-8 stay as they are, so that two such names are not taken for one.
fn lower_case(name: &OsStr) -> Vec<u8> {
    match name.to_str() {
        Some(text) => text.to_lowercase().into_bytes(),
        None => name.as_encoded_bytes().to_ascii_lowercase(),
    }
}
