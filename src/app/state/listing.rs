//! What the state asks of the workers that list folders and read files, and what they answer.

use crate::app::state::file::{PhotoFile, Reading, SourceFile};
use crate::app::state::folder::{Depth, Moves, Remainder};
use crate::library::folder::Walk;
use crate::library::summary::Summary;
use crate::photo::Stamp;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Loading {
    /// Counts listings, so that only the answer to the latest is taken.
    pub serial: u64,
    /// Until there is something to show of what the user opened.
    pub is_opening: bool,
    pub is_listing: bool,
    /// While the parts of a long listing come.
    pub is_arriving: bool,
    pub is_sorting: bool,
    /// Anything may have changed.
    pub needs_listing: bool,
    /// The watch knows what has changed.
    pub has_noticed_change: bool,
    /// The folder as last listed, by which it is known under another name.
    pub folder_stamp: Option<Stamp>,
    /// The file to show once it is listed.
    pub asked_for: Option<PathBuf>,
    pub is_reading_current: bool,
    pub is_reading_others: bool,
    /// The place in the order that is in the middle of the view. Files are read outward from it.
    pub looking_at: usize,
}

#[derive(Clone)]
pub(crate) enum ListingSource {
    /// What the user opened: a folder's photos, a file's neighbours, or, of several paths, just those.
    Opened(Vec<PathBuf>),
    /// The open folder again, wherever it is now.
    Folder { path: PathBuf, stamp: Option<Stamp> },
    /// The open choice of files again.
    Files(Vec<PathBuf>),
}

/// A file that the window shows, or has a draft for.
pub(crate) struct KnownFile {
    pub path: Arc<Path>,
    pub stamp: Option<Stamp>,
    pub summary: Option<Arc<Summary>>,
    /// It could not be read, so it is worth another try.
    pub has_failed: bool,
    pub is_listed: bool,
}

/// Which files a listing compares with the disk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scrutiny {
    Everything,
    WhatWasNoticed,
}

/// Where the disk may differ from the last listing.
#[derive(Default)]
pub(crate) enum Changes {
    #[default]
    Anywhere,
    At(HashSet<PathBuf>),
}

pub(crate) struct ListingOrder {
    pub serial: u64,
    pub source: ListingSource,
    pub depth: Depth,
    pub scrutiny: Scrutiny,
    pub known: Vec<KnownFile>,
}

/// A listing under way. The state hands it back for each next part, so parts never pile up, and dropping it stops it.
pub(crate) struct Survey {
    pub order: ListingOrder,
    pub folder: Option<PathBuf>,
    pub folder_stamp: Option<Stamp>,
    pub changes: Changes,
    pub walk: Option<Walk>,
    pub found: Vec<Arc<Path>>,
    /// How many of those found have been handed over.
    pub delivered: usize,
    pub remainder: Option<Remainder>,
}

impl Survey {
    pub(crate) fn has_folders_to_read(&self) -> bool {
        self.walk.as_ref().is_some_and(|walk| walk.upcoming().is_some())
    }

    /// The one photo that the user opened, whose neighbours these are.
    pub(crate) fn opened_photo(&self) -> Option<&Path> {
        let ListingSource::Opened(paths) = &self.order.source else { return None };
        let [path] = &paths[..] else { return None };
        (self.folder.as_ref() != Some(path)).then_some(path)
    }
}

pub(crate) struct ListingPart {
    pub files: Vec<PhotoFile>,
    pub rest: Box<Survey>,
}

/// How the disk differs from the known files and the parts so far.
#[derive(Default)]
pub(crate) struct Listing {
    pub folder: Option<PathBuf>,
    pub folder_stamp: Option<Stamp>,
    pub added: Vec<PhotoFile>,
    pub gone: Vec<Arc<Path>>,
    pub moves: Moves,
    /// Known files that must be read again.
    pub stale: Vec<Arc<Path>>,
    /// None if the folders did not need reading.
    pub remainder: Option<Remainder>,
}

pub(crate) enum ListingFailure {
    FolderVanished,
    Other(String),
}

/// Why files are being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReadPurpose {
    Current,
    Others,
    /// To put drafts on top of another program's changes.
    Reload,
}

pub(crate) struct ReadOrder {
    pub file: SourceFile,
    pub ticket: Option<u64>,
}

pub(crate) struct ReadFile {
    pub path: PathBuf,
    pub ticket: Option<u64>,
    pub reading: Reading,
}
