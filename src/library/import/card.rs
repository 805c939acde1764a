//! Everything in an import's sources, as shots in capture order. People format the card afterwards, so unlike a
//! folder's listing this passes over nothing but the litter of operating systems.

use crate::decode::Progress;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Reach};
use crate::library::folder::{EXTENSIONS, natural_key};
use crate::library::import::marks::Mark;
use crate::library::import::report::{Note, Trouble};
use crate::library::naming::{self, NameFacts};
use crate::photo::Photo;
use crate::platform::folder_of;
use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

#[rustfmt::skip]
const VIDEO_AND_SOUND: &[&str] = &[
    "mov", "mp4", "m4v", "avi", "mts", "m2ts", "mpg", "mpeg", "3gp", "mkv", "webm", "mxf", "crm", "nev", "braw", "r3d",
    "insv", "360", "wav", "mp3", "m4a",
];

/// In lower case. Cutline's own temporary files and records start with `.cutline-`.
#[rustfmt::skip]
const LITTER: &[&str] = &[
    ".ds_store", ".trashes", ".spotlight-v100", ".fseventsd", ".temporaryitems", ".thumbnails", ".nomedia", "thumbs.db",
    "desktop.ini", "system volume information", "$recycle.bin", "lost+found",
];
const LITTER_STARTS: &[&str] = &["._", ".trash-", ".cutline-"];

#[derive(Debug, Default)]
pub(crate) struct Card {
    /// Photos in capture order, and then all else.
    pub(super) shots: Vec<CardShot>,
    /// What cannot be read, and so cannot be imported.
    pub(super) unreadable: Vec<Note>,
}

/// Files that share a stem, and keep sharing one.
#[derive(Debug)]
pub(super) struct CardShot {
    /// Never empty. Photos come first.
    pub files: Vec<CardFile>,
    pub facts: NameFacts,
}

#[derive(Debug)]
pub(super) struct CardFile {
    pub path: PathBuf,
    pub kind: Kind,
    pub len: u64,
    pub mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Photo,
    Sidecar,
    VideoOrSound,
    Other,
}

impl CardFile {
    pub(super) fn name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }
}

impl CardShot {
    pub(super) fn is_photo(&self) -> bool {
        self.files[0].kind == Kind::Photo
    }

    /// Whether it goes to the folder for other files.
    pub(super) fn is_set_apart(&self) -> bool {
        self.files.iter().all(|file| matches!(file.kind, Kind::Other | Kind::Sidecar))
    }

    pub(super) fn stem(&self) -> &OsStr {
        self.files[0].path.file_stem().unwrap_or_default()
    }

    /// The name of one of its files, if the shot had this stem.
    pub(super) fn name_under(&self, file: &CardFile, stem: &OsStr) -> OsString {
        if stem == self.stem() {
            file.name().to_owned()
        } else {
            companions::renamed(&file.path, self.stem(), &stem.to_string_lossy())
        }
    }

    /// Its own stem, unless that would hide it.
    pub(super) fn visible_stem(&self) -> OsString {
        match self.stem().to_string_lossy().strip_prefix('.') {
            Some(rest) => format!("_{rest}").into(),
            None => self.stem().to_owned(),
        }
    }
}

impl Card {
    /// Reads only the start of each file.
    pub(crate) fn read(sources: &[PathBuf], progress: &Progress) -> Result<Self> {
        let mut card = Self::default();
        let mut found = Found::default();
        for source in sources {
            match source.metadata() {
                Ok(metadata) if metadata.is_dir() => card.walk(source, &mut found, progress)?,
                Ok(_) => card.take_file(source.clone(), &mut found),
                Err(error) => return Err(Fault::refused(Fault::from(error).in_file(source).to_string())),
            }
        }
        for group in found.into_groups() {
            progress.check()?;
            card.add_shot(group);
        }
        if card.shots.is_empty() && card.unreadable.is_empty() {
            return Err(Fault::refused("the source holds no files; is the card in?"));
        }
        card.sort();
        Ok(card)
    }

    fn walk(&mut self, folder: &Path, found: &mut Found, progress: &Progress) -> Result<()> {
        let listed = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = listed.unwrap_or_else(|error| {
            self.leave_out(folder, &error.into());
            Vec::new()
        });
        paths.retain(|path| !is_litter(path));
        paths.sort_by_cached_key(|path| (natural_key(path), path.clone()));

        for path in paths {
            progress.check()?;
            if path.is_dir() && !path.is_symlink() {
                self.walk(&path, found, progress)?;
            } else {
                self.take_file(path, found);
            }
        }
        Ok(())
    }

    fn take_file(&mut self, path: PathBuf, found: &mut Found) {
        match path.metadata() {
            Ok(metadata) if metadata.is_file() && is_photo(&path) => found.photos.push(path),
            Ok(metadata) if metadata.is_file() => found.others.push(path),
            Ok(metadata) if metadata.is_dir() => self.leave_out(&path, &Fault::refused("it is a link to a folder")),
            Ok(_) => self.leave_out(&path, &Fault::refused("this is not an ordinary file")),
            Err(error) => self.leave_out(&path, &error.into()),
        }
    }

    fn leave_out(&mut self, path: &Path, fault: &Fault) {
        self.unreadable.push(Note::new(path, Trouble::NotCopied, fault));
    }

    fn add_shot(&mut self, group: Vec<(PathBuf, Kind)>) {
        let mut files = Vec::new();
        for (path, kind) in group {
            match Mark::of_file(&path).and_then(|mark| Ok((mark, path.metadata()?.len()))) {
                Ok((mark, len)) => files.push(CardFile { path, kind, len, mark }),
                Err(fault) => self.leave_out(&path, &fault),
            }
        }
        if !files.is_empty() {
            self.shots.push(CardShot { facts: facts_of(&files), files });
        }
    }

    fn sort(&mut self) {
        let facts: Vec<NameFacts> = self.shots.iter().map(|shot| shot.facts.clone()).collect();
        let mut numbered: Vec<(usize, CardShot)> =
            naming::sequence_numbers(&facts).into_iter().zip(self.shots.drain(..)).collect();
        numbered.sort_by_key(|(number, shot)| (!shot.is_photo(), *number));
        self.shots.extend(numbered.into_iter().map(|(_, shot)| shot));
    }
}

/// Where one photo of a shot is damaged, another may know when it was taken.
fn facts_of(files: &[CardFile]) -> NameFacts {
    let mut read = files.iter().filter(|file| file.kind == Kind::Photo).map(|file| NameFacts::read(&file.path));
    match read.next() {
        Some(first) if first.taken().is_some() => first,
        Some(first) => read.find(|other| other.taken().is_some()).unwrap_or(first),
        None => NameFacts::default(),
    }
}

#[derive(Default)]
struct Found {
    photos: Vec<PathBuf>,
    others: Vec<PathBuf>,
}

impl Found {
    /// A voice memo or a live photo's video goes with the photo whose stem it has.
    fn into_groups(self) -> Vec<Vec<(PathBuf, Kind)>> {
        let mut groups: Vec<Vec<(PathBuf, Kind)>> = Vec::new();
        let mut group_of_stem = HashMap::new();
        let mut placed = HashSet::new();
        for shot in companions::gather(&self.photos, Reach::WholeShot) {
            group_of_stem.entry(stem_key(&shot.photos[0])).or_insert(groups.len());
            placed.extend(shot.files().map(Path::to_owned));
            let photos = shot.photos.into_iter().map(|path| (path, Kind::Photo));
            groups.push(photos.chain(shot.sidecars.into_iter().map(|path| (path, Kind::Sidecar))).collect());
        }

        for path in self.others {
            if !placed.insert(path.clone()) {
                continue;
            }
            let index = *group_of_stem.entry(stem_key(&path)).or_insert(groups.len());
            if index == groups.len() {
                groups.push(Vec::new());
            }
            let kind =
                if VIDEO_AND_SOUND.contains(&ending_of(&path).as_str()) { Kind::VideoOrSound } else { Kind::Other };
            groups[index].push((path, kind));
        }
        groups
    }
}

fn stem_key(path: &Path) -> (PathBuf, String) {
    (folder_of(path).to_owned(), path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase())
}

pub(super) fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A video's thumbnail, `.thm`, is a JPEG too.
fn is_photo(path: &Path) -> bool {
    let ending = ending_of(path);
    let is_known_otherwise = VIDEO_AND_SOUND.contains(&ending.as_str()) || matches!(ending.as_str(), "thm" | "xmp");
    EXTENSIONS.contains(&ending.as_str()) || (!is_known_otherwise && Photo::open(path).is_ok())
}

fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    LITTER.contains(&name.as_str()) || LITTER_STARTS.iter().any(|start| name.starts_with(start))
}
