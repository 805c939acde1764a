//! One file of the open folder, and the ways to point at its frames.

use crate::app::state::wording::file_name;
use crate::library::companions::Kinship;
use crate::library::folder::tree_key;
use crate::library::query::SearchText;
use crate::library::summary::Summary;
use crate::metadata::text::Charset;
use crate::photo::Stamp;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One frame of one file, which is named by its index in the open folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shot {
    pub file: usize,
    pub frame: usize,
}

impl Shot {
    pub(crate) fn first(file: usize) -> Self {
        Self { file, frame: 0 }
    }
}

/// What an edit is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub file: usize,
    /// None is every frame.
    pub frame: Option<usize>,
}

impl Target {
    pub(crate) fn whole_file(file: usize) -> Self {
        Self { file, frame: None }
    }
}

impl From<Shot> for Target {
    fn from(shot: Shot) -> Self {
        Self { file: shot.file, frame: Some(shot.frame) }
    }
}

/// What a worker needs to open a file as the window reads it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    pub charset: Option<Charset>,
}

/// A frame of a file at one time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FrameVersion {
    pub path: Arc<Path>,
    pub frame: usize,
    pub tags_revision: u64,
    pub pixels_revision: u64,
    pub charset: Option<Charset>,
}

/// A file's summary, or why it has none.
pub(crate) type Reading = Result<Arc<Summary>, String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    Listed,
    Gone,
    /// Another file of the folder has taken its name.
    Replaced,
}

pub(crate) struct PhotoFile {
    pub path: Arc<Path>,
    pub name: String,
    pub searched_name: SearchText,
    pub sort_key: Arc<[u8]>,
    pub kinship: Option<Kinship>,
    pub presence: Presence,
    /// None until it is read.
    pub reading: Option<Reading>,
    /// As it was when last read well, by which it is known under another name.
    pub stamp: Option<Stamp>,
    pub charset: Option<Charset>,
    /// These change when its tags or its pixels may have, and are never used twice.
    pub tags_revision: u64,
    pub pixels_revision: u64,
    /// Set while it needs reading. Only a reading that was ordered with this ticket is taken.
    pub ticket: Option<u64>,
}

impl PhotoFile {
    /// The folder that takes it in gives it its revisions and its ticket.
    pub(crate) fn new(path: Arc<Path>) -> Self {
        let name = file_name(&path);
        Self {
            searched_name: SearchText::new(&name),
            name,
            sort_key: tree_key(&path).into(),
            kinship: Kinship::of(&path),
            path,
            presence: Presence::Listed,
            reading: None,
            stamp: None,
            charset: None,
            tags_revision: 0,
            pixels_revision: 0,
            ticket: None,
        }
    }

    pub(crate) fn rename(&mut self, path: Arc<Path>) {
        self.name = file_name(&path);
        self.searched_name = SearchText::new(&self.name);
        self.sort_key = tree_key(&path).into();
        self.kinship = Kinship::of(&path);
        self.path = path;
    }

    pub(crate) fn is_unread(&self) -> bool {
        self.reading.is_none()
    }

    pub(crate) fn summary(&self) -> Option<&Summary> {
        self.reading.as_ref()?.as_deref().ok()
    }

    /// Why it cannot be read.
    pub(crate) fn failure(&self) -> Option<&str> {
        self.reading.as_ref()?.as_ref().err().map(String::as_str)
    }

    pub(crate) fn frames(&self) -> usize {
        self.summary().map_or(1, |summary| summary.frames.len().max(1))
    }

    /// Frames with fields of their own.
    pub(crate) fn editable_frames(&self) -> usize {
        self.summary().map_or(1, editable_frames)
    }

    pub(crate) fn source(&self) -> SourceFile {
        SourceFile { path: self.path.to_path_buf(), charset: self.charset }
    }
}

pub(crate) fn editable_frames(summary: &Summary) -> usize {
    summary.frames.iter().filter(|frame| !frame.is_companion).count().max(1)
}
