//! Asking the user for files, or for a place to write.

use crate::app::state::export::Export;
use crate::app::state::import::ImportFolder;
use crate::app::state::save::SaveRequest;
use crate::edit::save::WaitingSave;
use crate::library::folder::EXTENSIONS;
use std::path::PathBuf;

#[derive(Clone)]
pub(crate) enum Wanted {
    Photos,
    Folder {
        title: &'static str,
    },
    /// With no `endings`, any file will do.
    File {
        title: &'static str,
        endings: &'static [&'static str],
    },
    /// Several at once, where the dialog allows it.
    Files {
        title: &'static str,
        endings: &'static [&'static str],
    },
    /// An existing file comes back only if the user agreed to replace it.
    NewFile {
        title: &'static str,
        name: String,
    },
}

impl Wanted {
    pub(crate) fn title(&self) -> &'static str {
        match self {
            Self::Photos => "Open photos",
            Self::Folder { title }
            | Self::File { title, .. }
            | Self::Files { title, .. }
            | Self::NewFile { title, .. } => title,
        }
    }

    pub(crate) fn endings(&self) -> &'static [&'static str] {
        match self {
            Self::Photos => EXTENSIONS,
            Self::File { endings, .. } | Self::Files { endings, .. } => endings,
            Self::Folder { .. } | Self::NewFile { .. } => &[],
        }
    }

    pub(crate) fn takes_folder(&self) -> bool {
        matches!(self, Self::Photos | Self::Folder { .. })
    }

    pub(crate) fn is_new_file(&self) -> bool {
        matches!(self, Self::NewFile { .. })
    }
}

/// What is done with the chosen paths.
pub(crate) enum PathUse {
    Open,
    ImportSheet,
    Import(ImportFolder),
    Template,
    DisplayProfile,
    Roster,
    KeywordList,
    /// Of a copy or a move.
    Destination,
    Tracks,
    Program,
    SaveCopy(SaveRequest),
    Export(Export),
    VerifyRecord {
        photo: PathBuf,
    },
    DeliveryFolder,
    Restore(WaitingSave),
}

#[derive(Clone)]
pub(crate) struct FolderItem {
    pub path: PathBuf,
    pub is_folder: bool,
}

/// Cutline's own file dialog, for systems that have none that works.
pub(crate) struct Chooser {
    pub wanted: Wanted,
    pub path_use: PathUse,
    pub folder: PathBuf,
    /// Folders first.
    pub items: Vec<FolderItem>,
    pub typed: String,
    pub problem: Option<String>,
    /// The existing file that the user has been warned of.
    pub to_replace: Option<PathBuf>,
    /// Why the system's dialog did not appear, if it was tried.
    pub system_failure: Option<String>,
}

impl Chooser {
    pub(crate) fn new(wanted: Wanted, path_use: PathUse, folder: PathBuf) -> Self {
        let typed = match &wanted {
            Wanted::NewFile { name, .. } => name.clone(),
            _ => String::new(),
        };
        Self {
            wanted,
            path_use,
            folder,
            items: Vec::new(),
            typed,
            problem: None,
            to_replace: None,
            system_failure: None,
        }
    }

    pub(crate) fn typed_path(&self) -> PathBuf {
        self.folder.join(self.typed.trim())
    }

    pub(crate) fn would_replace(&self) -> bool {
        self.to_replace == Some(self.typed_path())
    }
}

/// Why a path is looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visit {
    /// A folder is entered.
    Browse,
    /// A folder is the answer, where one is wanted.
    Accept,
}

/// What a path turned out to be.
pub(crate) enum Found {
    Folder(Result<Vec<FolderItem>, String>),
    File,
    Nothing,
}
