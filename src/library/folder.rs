//! Finds the photos in a folder, in the order that people count in.

mod order;

#[cfg(feature = "gui")]
pub(crate) use order::tree_key;
pub(crate) use order::{natural_key, sort_by_name};

use crate::container::Tiff;
use crate::container::jpeg::Jpeg;
use crate::format;
use crate::library::skipped;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Files with these endings are listed unread, even if damaged. Any other is listed if its first bytes say so.
#[rustfmt::skip]
pub(crate) const EXTENSIONS: &[&str] = &[
    "jpg", "jpeg", "jpe", "mpo", "tif", "tiff", "heic", "heif", "hif", "avif", "png", "apng", "webp", "jxl",
    "dng", "nef", "nrw", "cr2", "cr3", "arw", "sr2", "pef", "kdc", "iiq", "raf", "rw2", "orf",
];

pub(crate) fn is_photo(path: &Path) -> bool {
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).unwrap_or_default();
    EXTENSIONS.contains(&ending.as_str()) || (ending != "xmp" && starts_like_photo(path).unwrap_or(false))
}

fn starts_like_photo(path: &Path) -> io::Result<bool> {
    let mut head = Vec::new();
    std::fs::File::open(path)?.take(format::HEAD_BYTES).read_to_end(&mut head)?;
    let [_, _, third, fourth, ..] = head[..] else { return Ok(false) };

    Ok(if Jpeg::starts(&head) {
        // Another marker follows the first.
        third == 0xFF
    } else if Tiff::starts(&head) {
        // Any text that starts with II or MM passes for a TIFF of a later version.
        third == 0 || fourth == 0
    } else {
        format::is_recognised(&head)
    })
}

/// What a folder holds.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub photos: Vec<PathBuf>,
    pub unopenable: Unopenable,
    /// The folders within it, without trash, caches and links.
    pub folders: Vec<PathBuf>,
}

impl Listing {
    /// Adds the files of a folder that comes later.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.photos.extend(other.photos);
        self.unopenable.absorb(other.unopenable);
    }
}

/// The files that are no photos which Cutline can open, counted by their endings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unopenable(BTreeMap<String, usize>);

impl Unopenable {
    pub(crate) fn count(&self) -> usize {
        self.0.values().sum()
    }

    /// `2 MOV, 1 GIF`, the commonest first.
    pub(crate) fn kinds(&self) -> String {
        const MOST_NAMED: usize = 5;

        let mut kinds: Vec<(&String, &usize)> = self.0.iter().collect();
        kinds.sort_by_key(|(_, count)| Reverse(**count));
        let mut words = Vec::new();
        for (ending, count) in kinds.iter().take(MOST_NAMED) {
            words.push(format!("{count} {}", if ending.is_empty() { "without an ending" } else { ending }));
        }
        if kinds.len() > MOST_NAMED {
            words.push("and others".into());
        }
        words.join(", ")
    }

    pub(crate) fn absorb(&mut self, other: Self) {
        for (ending, count) in other.0 {
            *self.0.entry(ending).or_default() += count;
        }
    }

    fn add(&mut self, path: &Path) {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_uppercase();
        *self.0.entry(ending).or_default() += 1;
    }
}

pub(crate) fn list(folder: &Path, recursive: bool) -> io::Result<Vec<PathBuf>> {
    Ok(survey(folder, recursive)?.photos)
}

/// All of a [`Walk`]. It fails if any folder cannot be read.
pub(crate) fn survey(top: &Path, recursive: bool) -> io::Result<Listing> {
    let mut all = Listing::default();
    for (folder, listing) in Walk::new(top, recursive) {
        match listing {
            Ok(listing) => all.absorb(listing),
            Err(error) if folder == top => return Err(error),
            Err(error) => return Err(io::Error::new(error.kind(), format!("{}: {error}", folder.display()))),
        }
    }
    Ok(all)
}

/// Lists one folder at a time, each before those within it. Hidden files, backups, trash and caches are passed over.
/// Links to folders are not followed, so they can make no loop.
pub(crate) struct Walk {
    /// The next is last.
    pending: Vec<PathBuf>,
    recursive: bool,
}

impl Walk {
    pub(crate) fn new(top: &Path, recursive: bool) -> Self {
        Self { pending: vec![top.to_owned()], recursive }
    }

    /// The folder that will be read next.
    #[cfg(feature = "gui")]
    pub(crate) fn upcoming(&self) -> Option<&Path> {
        self.pending.last().map(PathBuf::as_path)
    }
}

impl Iterator for Walk {
    type Item = (PathBuf, io::Result<Listing>);

    fn next(&mut self) -> Option<Self::Item> {
        let folder = self.pending.pop()?;
        let listing = read_folder(&folder);
        if self.recursive
            && let Ok(listing) = &listing
        {
            self.pending.extend(listing.folders.iter().rev().cloned());
        }
        Some((folder, listing))
    }
}

fn read_folder(folder: &Path) -> io::Result<Listing> {
    let mut listing = Listing::default();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if name.starts_with('.') {
            continue;
        }

        let path = entry.path();
        let kind = entry.file_type()?;
        if kind.is_dir() {
            if !skipped::is_trash_or_cache(&name, folder) {
                listing.folders.push(path);
            }
        } else if (kind.is_file() || path.is_file()) && !skipped::is_backup(&name, EXTENSIONS) {
            if is_photo(&path) {
                listing.photos.push(path);
            } else if !skipped::is_companion(&name) {
                listing.unopenable.add(&path);
            }
        }
    }
    sort_by_name(&mut listing.photos);
    sort_by_name(&mut listing.folders);
    Ok(listing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::fixtures::variety;

    #[test]
    fn a_photo_of_any_kind_is_listed_without_its_ending() {
        let folder = tempfile::tempdir().unwrap();
        for (index, file) in variety().iter().enumerate() {
            std::fs::write(folder.path().join(index.to_string()), file).unwrap();
        }
        std::fs::write(folder.path().join("film"), b"\0\0\0\x14ftypqt  \0\0\0\0qt  ").unwrap();
        assert_eq!(list(folder.path(), false).unwrap().len(), variety().len());
    }

    #[test]
    fn the_windows_installer_registers_every_ending() {
        let script = include_str!("../../packaging/windows/cutline.nsi");
        let registered: Vec<&str> =
            script.lines().filter_map(|line| line.strip_prefix("  !insertmacro ${STEP} ")).collect();
        assert_eq!(registered, EXTENSIONS);
    }
}
