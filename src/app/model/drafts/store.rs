//! Drafts on disk, so that a crash loses no typing. Each window has a file of its own, and a lock that says it is alive.

use super::{Draft, Drafts};
use crate::edit::FrameEdit;
use crate::error::Result;
use crate::photo::Stamp;
use crate::platform;
use crate::store::{self, Stored, StoredPath};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

#[derive(Serialize, Deserialize)]
struct StoredDraft {
    file: StoredPath,
    seen: Stamp,
    encoding: Option<String>,
    edits: Vec<FrameEdit>,
}

#[derive(Default, Serialize, Deserialize)]
pub(in crate::app) struct StoredDrafts {
    drafts: Vec<StoredDraft>,
}

impl Stored for StoredDrafts {
    const VERSION: u32 = 1;
}

/// The drafts of a window that ended without saving or discarding them.
pub(in crate::app) struct Abandoned {
    drafts: StoredDrafts,
    path: PathBuf,
    _lock: File,
}

impl Abandoned {
    pub(in crate::app) fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.drafts.drafts.iter().map(|draft| draft.file.to_path())
    }

    pub(in crate::app) fn delete(self) {
        remove(&self.path);
    }
}

fn remove(path: &Path) {
    fs::remove_file(path).ok();
    fs::remove_file(path.with_extension("lock")).ok();
}

fn lock(path: &Path) -> Option<File> {
    let file = File::options().write(true).create(true).truncate(false).open(path.with_extension("lock")).ok()?;
    (!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(file)
}

pub(in crate::app) struct DraftFile {
    path: PathBuf,
    /// The revision last written, and the lock while the file exists.
    state: Mutex<(u64, Option<File>)>,
}

impl DraftFile {
    /// This window's file, what dead windows left, and complaints about what could not be read.
    pub(in crate::app) fn open(data_folder: &Path) -> (Self, Vec<Abandoned>, Vec<String>) {
        let folder = data_folder.join("drafts");
        let (mut abandoned, mut complaints) = (Vec::new(), Vec::new());
        let paths = fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path());
        for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "drafts")) {
            let Some(lock) = lock(&path) else { continue };
            let (drafts, complaint): (StoredDrafts, _) = store::load_or_set_aside(&path);
            complaints.extend(complaint);
            abandoned.extend((!drafts.drafts.is_empty()).then_some(Abandoned { drafts, path, _lock: lock }));
        }
        let name = format!("{}-{}.drafts", chrono::Utc::now().timestamp_micros(), std::process::id());
        (Self { path: folder.join(name), state: Mutex::default() }, abandoned, complaints)
    }

    /// Writes come from several threads, and an older one must not win.
    pub(in crate::app) fn write(&self, revision: u64, drafts: &StoredDrafts) -> Result<()> {
        let (written, held) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if revision <= *written {
            return Ok(());
        }
        *written = revision;
        if drafts.drafts.is_empty() {
            remove(&self.path);
            *held = None;
            return Ok(());
        }
        platform::create_private_folder(platform::folder_of(&self.path))?;
        *held = held.take().or_else(|| lock(&self.path));
        store::save(&self.path, drafts)
    }
}

impl Drafts {
    pub(in crate::app) fn to_stored(&self) -> StoredDrafts {
        let stored = |(path, draft): (&PathBuf, &Draft)| StoredDraft {
            file: StoredPath::new(path),
            seen: draft.seen,
            encoding: draft.charset.map(|charset| charset.name().into()),
            edits: draft.edits.clone(),
        };
        StoredDrafts { drafts: self.files.iter().map(stored).collect() }
    }

    /// Anything typed since goes on top.
    pub(in crate::app) fn restore(&mut self, abandoned: &Abandoned) {
        self.remember(abandoned.files().collect(), None, None);
        for StoredDraft { file, seen, encoding, edits } in &abandoned.drafts.drafts {
            let charset = encoding.as_ref().and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes()));
            let edits = [&edits[..], self.edits(&file.to_path())].concat();
            self.files.insert(file.to_path(), Draft { seen: *seen, charset, edits });
        }
    }
}
