//! The names in one folder, and which photo each sidecar belongs to.
//!
//! `name.ext.xmp` is the sidecar of `name.ext`. `name.xmp` is that of the likeliest photo of the stem. Where several are
//! as likely, it goes along only if they all do: none is left without it, and none trashes another's.

use crate::library::companions::{Companions, Kinship, Reach, Role, lower_case, shots};
use crate::library::folder::EXTENSIONS;
use crate::photo::sidecar::Sidecar;
use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Xmp,
    /// A raw developer's settings, or a thumbnail.
    ForRaw,
    /// The film of a Live Photo.
    Film,
    Other,
}

/// Of Adobe's programs, RawTherapee, ART, DxO, ON1, Canon, Apple, a camera's voice memo, and an archive's record.
const SIDECARS: &[(&str, Kind)] = &[
    ("xmp", Kind::Xmp),
    ("acr", Kind::ForRaw),
    ("out.pp3", Kind::ForRaw),
    ("pp3", Kind::ForRaw),
    ("arp", Kind::ForRaw),
    ("dop", Kind::ForRaw),
    ("on1", Kind::ForRaw),
    ("thm", Kind::ForRaw),
    ("aae", Kind::Other),
    ("mov", Kind::Film),
    ("wav", Kind::Other),
    ("mix.xml", Kind::Other),
];

/// Files are known by their index in `names`.
pub(super) struct FolderIndex {
    folder: PathBuf,
    /// Sorted.
    names: Vec<OsString>,
}

/// Files by a name or a stem in lower case.
type ByName = HashMap<Vec<u8>, Vec<usize>>;

impl FolderIndex {
    pub(super) fn read(folder: &Path) -> Self {
        let mut names = Vec::new();
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            if entry.file_type().is_ok_and(|kind| kind.is_file()) || entry.path().is_file() {
                names.push(entry.file_name());
            }
        }
        names.sort_unstable();
        Self { folder: folder.to_owned(), names }
    }

    /// One answer for each of `asked`, which is None if an earlier answer holds that photo.
    pub(super) fn gather(&self, asked: &[&Path], reach: Reach) -> Vec<Option<Companions>> {
        let listed: Vec<Option<usize>> = asked.iter().map(|path| self.find(path)).collect();
        let shot_of = if reach == Reach::WholeShot { self.shot_of_each() } else { HashMap::new() };
        let members_of = |file: usize| shot_of.get(&file).cloned().unwrap_or_else(|| vec![file]);
        let taken: HashSet<usize> = listed.iter().flatten().flat_map(|&file| members_of(file)).collect();
        let mut sidecars_of = self.sidecars_of(&taken);

        let mut answered: HashSet<&OsStr> = HashSet::new();
        let mut answers = Vec::new();
        for (&path, file) in asked.iter().zip(listed) {
            let name = file.map_or(path.file_name().unwrap_or_default(), |file| &self.names[file]);
            if !answered.insert(name) {
                answers.push(None);
                continue;
            }
            let mut companions = Companions::default();
            for member in file.map(members_of).unwrap_or_default() {
                answered.insert(&self.names[member]);
                companions.photos.push(path.with_file_name(&self.names[member]));
                for sidecar in sidecars_of.remove(&member).unwrap_or_default() {
                    companions.sidecars.push(path.with_file_name(&self.names[sidecar]));
                }
            }
            if file.is_none() {
                companions.photos.push(path.to_owned());
            }
            answers.push(Some(companions));
        }
        answers
    }

    fn name(&self, file: usize) -> &Path {
        Path::new(&self.names[file])
    }

    fn find(&self, path: &Path) -> Option<usize> {
        let name = path.file_name()?;
        if let Ok(file) = self.names.binary_search_by(|listed| listed.as_os_str().cmp(name)) {
            return Some(file);
        }
        if !path.is_file() {
            return None;
        }
        // The volume ignores case, and the user has spelled the name in another.
        let name = lower_case(name);
        self.names.iter().position(|listed| lower_case(listed) == name)
    }

    fn shot_of_each(&self) -> HashMap<usize, Vec<usize>> {
        let kinships: Vec<Option<Kinship>> = self.names.iter().map(|name| Kinship::of(Path::new(name))).collect();
        let mut shot_of = HashMap::new();
        for shot in shots(kinships.iter().enumerate().filter_map(|(file, kinship)| Some((file, kinship.as_ref()?)))) {
            for &file in &shot {
                shot_of.insert(file, shot.clone());
            }
        }
        shot_of
    }

    /// The sidecars that go along with the photos in `taken`, by photo.
    fn sidecars_of(&self, taken: &HashSet<usize>) -> HashMap<usize, Vec<usize>> {
        let mut by_name = ByName::new();
        let mut by_stem = ByName::new();
        for file in (0..self.names.len()).filter(|file| taken.contains(file) || has_photo_ending(self.name(*file))) {
            by_name.entry(lower_case(&self.names[file])).or_default().push(file);
            by_stem.entry(lower_case(self.name(file).file_stem().unwrap_or_default())).or_default().push(file);
        }

        let mut sidecars_of: HashMap<usize, Vec<usize>> = HashMap::new();
        for sidecar in (0..self.names.len()).filter(|file| !taken.contains(file)) {
            let Some((base, kind)) = split_sidecar(self.name(sidecar)) else { continue };
            let key = lower_case(base);
            let owners = match (by_name.get(&key), by_stem.get(&key)) {
                (Some(named), _) => prefer(named.clone(), |file| self.names[file] == base),
                (None, Some(of_stem)) if of_stem.iter().any(|file| taken.contains(file)) => {
                    self.owners_by_stem(sidecar, base, kind, of_stem.clone())
                }
                _ => continue,
            };
            if let Some(&first) = owners.first()
                && owners.iter().all(|owner| taken.contains(owner))
            {
                sidecars_of.entry(first).or_default().push(sidecar);
            }
        }
        sidecars_of
    }

    fn owners_by_stem(&self, sidecar: usize, stem: &OsStr, kind: Kind, mut photos: Vec<usize>) -> Vec<usize> {
        let role = |file: usize| Role::of(self.name(file));
        let is_developed = |file: usize| role(file).is_some_and(|role| !role.is_raw());

        if kind == Kind::Xmp
            && photos.len() > 1
            && let Some(stated) = Sidecar::stated_ending(&self.folder.join(&self.names[sidecar]))
        {
            let has_ending =
                |file: usize| self.name(file).extension().is_some_and(|own| own.eq_ignore_ascii_case(&stated));
            photos = prefer(photos, has_ending);
        }
        match kind {
            Kind::Xmp | Kind::ForRaw => {
                photos = prefer(photos, |file| role(file) == Some(Role::MakerRaw));
                photos = prefer(photos, |file| role(file) == Some(Role::Dng));
            }
            Kind::Film => photos.retain(|&file| is_developed(file)),
            Kind::Other => photos = prefer(photos, |file| role(file).is_some()),
        }
        prefer(photos, |file| self.name(file).file_stem() == Some(stem))
    }
}

/// Those of `files` that are likelier, or all of them if none is.
fn prefer(mut files: Vec<usize>, is_likelier: impl Fn(usize) -> bool) -> Vec<usize> {
    if files.iter().any(|&file| is_likelier(file)) {
        files.retain(|&file| is_likelier(file));
    }
    files
}

pub(crate) fn has_photo_ending(name: &Path) -> bool {
    let ending = name.extension().unwrap_or_default();
    Role::of(name).is_some() || EXTENSIONS.iter().any(|known| ending.eq_ignore_ascii_case(known))
}

/// The name or the stem of the photo that a file of this name would be a sidecar of.
pub(crate) fn sidecar_base(name: &Path) -> Option<&OsStr> {
    split_sidecar(name).map(|(base, _)| base)
}

/// The name without its sidecar's ending.
fn split_sidecar(name: &Path) -> Option<(&OsStr, Kind)> {
    SIDECARS.iter().find_map(|&(ending, kind)| Some((without_ending(name, ending)?, kind)))
}

fn without_ending<'a>(name: &'a Path, ending: &str) -> Option<&'a OsStr> {
    let mut rest = name;
    for part in ending.rsplit('.') {
        if !rest.extension()?.eq_ignore_ascii_case(part) {
            return None;
        }
        rest = Path::new(rest.file_stem()?);
    }
    Some(rest.as_os_str())
}
