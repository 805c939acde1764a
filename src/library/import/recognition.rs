//! Which of a card's files were imported before, by their content, and whether their copies are still there.

use crate::decode::Progress;
use crate::error::Result;
use crate::library::import::Order;
use crate::library::import::card::{Card, CardFile, CardShot, Kind};
use crate::library::import::copies::{Copies, Found};
use crate::library::import::marks::Mark;
use crate::library::import::record::{ImportRecord, ImportedFile};
use crate::library::import::staging;
use crate::library::transfer::copy::{Digest, digest};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Files with one mark are taken to be the same. That will do for a preview.
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "only the window previews as the user types"))]
    Glance,
    /// They are read through and compared.
    Thorough,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    New,
    /// With the path of its copy.
    Present(PathBuf),
    /// With the path that its copy had.
    Gone(PathBuf),
}

pub(super) struct KnownFile<'a> {
    pub source: &'a CardFile,
    pub standing: Standing,
    /// An earlier copy that no longer has its picture, which makes the file new again.
    pub altered_copy: Option<PathBuf>,
    /// An index into the record's entries.
    entry: Option<usize>,
    digest: OnceCell<Option<Digest>>,
}

impl KnownFile<'_> {
    /// The card is read for it once at most. None if that fails.
    pub(super) fn digest(&self, progress: &Progress) -> Option<Digest> {
        *self.digest.get_or_init(|| digest(&self.source.path, progress).ok())
    }

    pub(super) fn has_bytes_of(&self, other: &Path, depth: Depth, progress: &Progress) -> bool {
        if !other.is_file() || Mark::of_file(other).ok() != Some(self.source.mark) {
            return false;
        }
        depth == Depth::Glance || digest(other, progress).is_ok_and(|other| self.digest(progress) == Some(other))
    }
}

pub(super) struct KnownShot<'a> {
    pub source: &'a CardShot,
    pub files: Vec<KnownFile<'a>>,
    pub was_imported: bool,
    pub number: Option<u32>,
}

impl KnownShot<'_> {
    /// Those that say which shot it is. Two shots may well have the same sidecar.
    fn leading_files(&self) -> impl Iterator<Item = &KnownFile<'_>> {
        self.files.iter().filter(|file| file.source.kind == Kind::Photo || !self.source.is_photo())
    }

    pub(super) fn present_copies(&self) -> impl Iterator<Item = &Path> {
        self.leading_files().filter_map(|file| match &file.standing {
            Standing::Present(path) => Some(path.as_path()),
            _ => None,
        })
    }
}

pub(super) struct Recogniser<'a> {
    pub order: &'a Order,
    pub record: &'a ImportRecord,
    pub depth: Depth,
    pub progress: &'a Progress,
}

impl Recogniser<'_> {
    pub(super) fn recognise<'c>(&self, card: &'c Card) -> Result<Vec<KnownShot<'c>>> {
        let mut shots = self.without_twins(card.shots.iter().map(unknown).collect());
        self.match_entries(&mut shots)?;

        let mut copies = Copies::new(self.order, self.record, self.depth, self.progress);
        for shot in &mut shots {
            self.progress.check()?;
            if shot.leading_files().any(|file| file.entry.is_some()) {
                shot.was_imported = true;
                self.find_copies(shot, &mut copies)?;
            }
        }
        Ok(shots)
    }

    /// A camera with two slots writes each shot to both cards, under one name.
    fn without_twins<'c>(&self, shots: Vec<KnownShot<'c>>) -> Vec<KnownShot<'c>> {
        let mut fullest_first: Vec<usize> = (0..shots.len()).collect();
        fullest_first.sort_by_key(|&index| std::cmp::Reverse(shots[index].files.len()));

        let mut seen: HashMap<(Mark, &OsStr), &KnownFile> = HashMap::new();
        let mut twins = HashSet::new();
        for index in fullest_first {
            let files = &shots[index].files;
            let has_twin = |file: &KnownFile| {
                let twin = seen.get(&(file.source.mark, file.source.name()));
                twin.is_some_and(|twin| self.is_same(file, || twin.digest(self.progress)))
            };
            if files.iter().all(has_twin) {
                twins.insert(index);
            } else {
                seen.extend(files.iter().map(|file| ((file.source.mark, file.source.name()), file)));
            }
        }
        shots.into_iter().enumerate().filter(|(index, _)| !twins.contains(index)).map(|(_, shot)| shot).collect()
    }

    /// For two files of one mark.
    fn is_same(&self, file: &KnownFile, other: impl FnOnce() -> Option<Digest>) -> bool {
        self.depth == Depth::Glance || file.digest(self.progress).is_some_and(|own| other() == Some(own))
    }

    /// Files that have kept their names choose first, so that a second file with the same bytes is new.
    fn match_entries(&self, shots: &mut [KnownShot]) -> Result<()> {
        let mut by_mark: HashMap<Mark, Vec<(usize, &ImportedFile)>> = HashMap::new();
        // The latest come first, since a file that was imported again has an entry for each time.
        for (index, entry) in self.record.entries.iter().enumerate().rev() {
            by_mark.entry(entry.mark).or_default().push((index, entry));
        }
        let find = |file: &KnownFile, suits: &dyn Fn(usize, &ImportedFile) -> bool| {
            let mut entries = by_mark.get(&file.source.mark)?.iter().filter(|(index, entry)| suits(*index, entry));
            entries.find(|(_, entry)| self.is_same(file, || Digest::from_hex(&entry.digest))).map(|(index, _)| *index)
        };

        let mut used = HashSet::new();
        self.progress.begin(shots.len());
        for shot in shots.iter_mut() {
            for file in &mut shot.files {
                file.entry = find(file, &|_, entry| entry.source.to_path() == file.source.name());
                used.extend(file.entry);
            }
            self.progress.step()?;
        }
        for shot in shots {
            let is_unused = |index: usize, _: &ImportedFile| !used.contains(&index);
            if shot.leading_files().all(|file| file.entry.is_none() && find(file, &is_unused).is_some()) {
                for file in &mut shot.files {
                    file.entry = find(file, &is_unused);
                }
                used.extend(shot.files.iter().filter_map(|file| file.entry));
            }
        }
        Ok(())
    }

    /// Photos come before their sidecars, which any edit rewrites, and which are looked for beside them.
    fn find_copies(&self, shot: &mut KnownShot, copies: &mut Copies) -> Result<()> {
        for index in 0..shot.files.len() {
            let file = &shot.files[index];
            let Some(entry) = file.entry.map(|entry| &self.record.entries[entry]) else { continue };
            let copy = if file.source.kind == Kind::Sidecar && shot.source.is_photo() {
                self.sidecar_beside(shot, file.source).map_or(Found::Nothing, Found::Sound)
            } else {
                copies.find(entry, &file.source.path)?
            };
            shot.number = shot.number.or(entry.number);
            let has_altered_copy = shot.files.iter().any(|file| file.altered_copy.is_some());
            let comes_again = self.order.brings_back_gone || (has_altered_copy && file.source.kind == Kind::Sidecar);
            let file = &mut shot.files[index];
            match copy {
                Found::Sound(path) => file.standing = Standing::Present(path),
                Found::Altered(path) => file.altered_copy = Some(path),
                Found::Nothing if comes_again => {}
                Found::Nothing => file.standing = Standing::Gone(entry.copy.to_path()),
            }
        }
        Ok(())
    }

    fn sidecar_beside(&self, shot: &KnownShot, sidecar: &CardFile) -> Option<PathBuf> {
        for photo in shot.present_copies() {
            let path = photo.with_file_name(shot.source.name_under(sidecar, photo.file_stem().unwrap_or_default()));
            if path.is_file() || staging::is_waiting(&self.order.destination, self.record, &path) {
                return Some(path);
            }
        }
        None
    }
}

fn unknown(shot: &CardShot) -> KnownShot<'_> {
    let mut files = Vec::new();
    for source in &shot.files {
        let digest = OnceCell::new();
        files.push(KnownFile { source, standing: Standing::New, altered_copy: None, entry: None, digest });
    }
    KnownShot { source: shot, files, was_imported: false, number: None }
}
