//! The files of the open folder, and what has been read of them.

use crate::app::state::file::{FrameVersion, PhotoFile, Presence, Reading, Shot, Target};
use crate::app::state::notices::Failure;
use crate::app::state::wording::{counted, file_name, name_within};
use crate::library::folder::Unopenable;
use crate::library::summary::{FrameSummary, Summary};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Files' new paths, by their old ones. The moves count as made at once, so two files may swap names.
pub(crate) type Moves = HashMap<PathBuf, PathBuf>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pixels {
    Same,
    MayDiffer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Depth {
    #[default]
    Folder,
    Subfolders,
}

/// What a folder holds besides its photos.
#[derive(Default)]
pub(crate) struct Remainder {
    pub unopenable: Unopenable,
    /// Those directly within it.
    pub subfolders: Vec<PathBuf>,
    /// Included subfolders that cannot be read.
    pub unreadable: Vec<Failure>,
    pub has_unwatched_subfolders: bool,
}

#[derive(Default)]
pub(crate) struct OpenFolder {
    /// None while nothing is open, or a choice of files.
    pub path: Option<PathBuf>,
    pub depth: Depth,
    pub has_vanished: bool,
    /// Only ever added to, so that an index stays good.
    pub files: Vec<PhotoFile>,
    by_path: HashMap<Arc<Path>, usize>,
    /// How many files there are, whatever the filter.
    pub total: usize,
    pub unread_count: usize,
    pub remainder: Remainder,
    /// Those that its photos were taken with, as far as they have been read.
    pub cameras: BTreeSet<String>,
    /// Rises with every change, also from one folder to the next.
    pub revision: u64,
    /// Rises when a file is renamed, and is never the same for two folders.
    pub names_revision: u64,
    /// Rises when what orders a file by time, or puts it in a burst, is read or has changed.
    pub captures_revision: u64,
}

impl OpenFolder {
    pub(crate) fn close(&mut self) {
        let revision = self.next_revision();
        *self = Self { revision, names_revision: revision, ..Self::default() };
    }

    fn next_revision(&mut self) -> u64 {
        self.revision += 1;
        self.revision
    }

    pub(crate) fn has_subfolders_included(&self) -> bool {
        self.depth == Depth::Subfolders
    }

    /// A file's or a subfolder's name, with the way to it where subfolders are included.
    pub(crate) fn name_of(&self, path: &Path) -> String {
        match &self.path {
            Some(top) if self.has_subfolders_included() => name_within(top, path),
            _ => file_name(path),
        }
    }

    pub(crate) fn unopenable_text(&self) -> Option<String> {
        let unopenable = &self.remainder.unopenable;
        let count = unopenable.count();
        (count > 0).then(|| format!("Cutline cannot open {} here: {}.", counted(count, "file"), unopenable.kinds()))
    }

    pub(crate) fn unreadable_text(&self) -> Option<String> {
        const MOST_NAMED: usize = 5;

        let unreadable = &self.remainder.unreadable;
        let names: Vec<String> = unreadable.iter().take(MOST_NAMED).map(|folder| self.name_of(&folder.path)).collect();
        let names = names.join(", ");
        match &unreadable[..] {
            [] => None,
            [only] => Some(format!("The folder {names} cannot be read: {}.", only.why)),
            all if all.len() <= MOST_NAMED => Some(format!("These folders cannot be read: {names}.")),
            all => Some(format!("{} folders cannot be read, among them {names}.", all.len())),
        }
    }

    pub(crate) fn find(&self, path: &Path) -> Option<usize> {
        self.by_path.get(path).copied()
    }

    pub(crate) fn get(&self, path: &Path) -> Option<&PhotoFile> {
        Some(&self.files[self.find(path)?])
    }

    pub(crate) fn paths_of(&self, targets: &[Target]) -> Vec<PathBuf> {
        let mut files: Vec<usize> = targets.iter().map(|target| target.file).collect();
        files.dedup();
        files.into_iter().map(|file| self.files[file].path.to_path_buf()).collect()
    }

    /// Takes `paths` as all that there is.
    pub(crate) fn set_listing(&mut self, paths: Vec<PathBuf>) {
        for file in &mut self.files {
            if file.presence == Presence::Listed {
                file.presence = Presence::Gone;
            }
        }
        self.total = 0;
        self.add(paths.into_iter().map(|path| PhotoFile::new(path.into())).collect());
    }

    /// Lists these too. One that is known keeps what has been read of it.
    pub(crate) fn add(&mut self, files: Vec<PhotoFile>) {
        for file in files {
            match self.find(&file.path) {
                Some(index) => self.set_presence(index, Presence::Listed),
                None => self.add_new(file),
            }
        }
    }

    fn add_new(&mut self, mut file: PhotoFile) {
        let revision = self.next_revision();
        file.tags_revision = revision;
        file.pixels_revision = revision;
        file.ticket = Some(revision);
        self.by_path.insert(file.path.clone(), self.files.len());
        self.files.push(file);
        self.unread_count += 1;
        self.total += 1;
    }

    pub(crate) fn mark_gone(&mut self, path: &Path) {
        if let Some(index) = self.find(path) {
            self.set_presence(index, Presence::Gone);
        }
    }

    fn set_presence(&mut self, index: usize, presence: Presence) {
        let before = std::mem::replace(&mut self.files[index].presence, presence);
        self.total = self.total + usize::from(presence == Presence::Listed) - usize::from(before == Presence::Listed);
    }

    pub(crate) fn follow(&mut self, moves: &Moves) {
        let mut moved = Vec::new();
        for (from, to) in moves {
            if let Some(index) = self.by_path.remove(from.as_path()) {
                self.files[index].rename(to.as_path().into());
                moved.push(index);
            }
        }
        for index in moved {
            self.names_revision = self.next_revision();
            if let Some(displaced) = self.by_path.insert(self.files[index].path.clone(), index) {
                self.set_presence(displaced, Presence::Replaced);
                self.take_ticket(displaced);
            }
            self.mark_stale(index);
        }
    }

    pub(crate) fn mark_stale(&mut self, index: usize) {
        let ticket = self.next_revision();
        if self.files[index].ticket.replace(ticket).is_none() {
            self.unread_count += 1;
        }
    }

    fn take_ticket(&mut self, index: usize) {
        if self.files[index].ticket.take().is_some() {
            self.unread_count -= 1;
        }
    }

    pub(crate) fn set_reading(&mut self, index: usize, reading: Reading, pixels: Pixels) {
        self.take_ticket(index);
        let revision = self.next_revision();
        let file = &mut self.files[index];

        if !has_same_captures(file.summary(), reading.as_deref().ok()) {
            self.captures_revision = revision;
        }

        let is_same_failure = reading.as_ref().is_err_and(|why| file.failure() == Some(why));
        if !file.is_unread() && !is_same_failure {
            file.tags_revision = revision;
            if pixels == Pixels::MayDiffer {
                file.pixels_revision = revision;
            }
        }

        if let Ok(summary) = &reading {
            file.stamp = Some(summary.stamp);
            for camera in summary.frames.iter().map(|frame| &frame.capture.camera) {
                if !camera.is_empty() && !self.cameras.contains(camera) {
                    self.cameras.insert(camera.clone());
                }
            }
        }
        file.reading = Some(reading);
    }

    pub(crate) fn frame(&self, shot: Shot) -> Option<&FrameSummary> {
        self.files[shot.file].summary()?.frames.get(shot.frame)
    }

    pub(crate) fn has_thumbnail(&self, shot: Shot) -> bool {
        self.frame(shot).is_some_and(|frame| frame.has_thumbnail)
    }

    /// The frame that holds `shot`'s fields.
    pub(crate) fn editable(&self, shot: Shot) -> Shot {
        if self.frame(shot).is_some_and(|frame| frame.is_companion) { Shot::first(shot.file) } else { shot }
    }

    pub(crate) fn version(&self, shot: Shot) -> FrameVersion {
        let file = &self.files[shot.file];
        FrameVersion {
            path: file.path.clone(),
            frame: shot.frame,
            tags_revision: file.tags_revision,
            pixels_revision: file.pixels_revision,
            charset: file.charset,
        }
    }
}

fn has_same_captures(old: Option<&Summary>, new: Option<&Summary>) -> bool {
    let (Some(old), Some(new)) = (old, new) else { return old.is_none() && new.is_none() };
    let old_captures = old.frames.iter().map(|frame| &frame.capture);
    old.format == new.format && old_captures.eq(new.frames.iter().map(|frame| &frame.capture))
}
