//! What all tasks share: Cutline's own folders, the way back to the window, and the watch on the open folder.

use crate::app::state::action::{Action, FolderAction};
use crate::app::workers::draft_file::DraftFile;
use crate::app::workers::watch::Watch;
use crate::edit::save::Journal;
use crate::platform::trash::Trash;
use notify::RecommendedWatcher;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, OnceLock};

/// Where Cutline keeps its own files. Without a home folder it keeps none.
#[derive(Clone, Default)]
pub(crate) struct Folders {
    pub config: Option<PathBuf>,
    pub data: Option<PathBuf>,
    /// Whether dictionaries are also looked for outside the data folder.
    pub uses_system_dictionaries: bool,
    pub trash: Option<Arc<dyn Trash>>,
}

impl Folders {
    pub(crate) fn journal(&self) -> Option<Journal> {
        self.data.as_deref().map(Journal::within)
    }
}

type Wake = Box<dyn Fn() + Send + Sync>;

/// Tells the window that there is news, once there is a window.
#[derive(Clone, Default)]
pub(crate) struct Waker(Arc<OnceLock<Wake>>);

impl Waker {
    pub(crate) fn attach(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.0.set(Box::new(wake)).ok();
    }

    pub(crate) fn wake(&self) {
        if let Some(wake) = self.0.get() {
            wake();
        }
    }
}

#[derive(Clone)]
pub(crate) struct Outbox {
    pub sender: Sender<Action>,
    pub waker: Waker,
}

impl Outbox {
    pub(crate) fn send(&self, action: Action) {
        // It fails only when the window has closed.
        self.sender.send(action).ok();
        self.waker.wake();
    }
}

pub(crate) struct Environment {
    pub folders: Folders,
    pub outbox: Outbox,
    pub draft_file: Option<DraftFile>,
    pub roster_watcher: Mutex<Option<RecommendedWatcher>>,
    pub watch: Watch,
}

impl Environment {
    pub(crate) fn new(folders: Folders, outbox: Outbox) -> Self {
        let draft_file = folders.data.as_deref().map(DraftFile::within);
        let reports = outbox.clone();
        let watch = Watch::new(move || reports.send(FolderAction::NoticedChange.into()));
        Self { folders, watch, outbox, draft_file, roster_watcher: Mutex::default() }
    }
}
