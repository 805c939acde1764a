//! Watches the open folder, and remembers where it has changed since it was last listed.

use crate::app::state::folder::Depth;
use crate::app::state::listing::Changes;
use crate::platform;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Linux may allow as few as 8,192 watches to all of a user's programs together.
const MOST_SUBFOLDERS: usize = 4096;
/// Beyond this it is as quick to look at everything.
const MOST_CHANGES: usize = 10_000;

#[derive(Default)]
struct Watched {
    /// Of the listing that it was made for.
    serial: u64,
    top: Option<PathBuf>,
    depth: Depth,
    watcher: Option<RecommendedWatcher>,
    subfolders: HashSet<PathBuf>,
}

#[derive(Default)]
struct Noticed {
    changes: Changes,
    /// Of the changes between two listings, only the first is reported.
    is_reported: bool,
}

impl Noticed {
    fn add(&mut self, event: notify::Event) {
        let Changes::At(paths) = &mut self.changes else { return };
        if event.need_rescan() || event.paths.is_empty() || paths.len() >= MOST_CHANGES {
            self.changes = Changes::Anywhere;
        } else {
            paths.extend(event.paths);
        }
    }
}

pub(crate) struct Watch {
    report: Arc<dyn Fn() + Send + Sync>,
    most_subfolders: usize,
    watched: Mutex<Watched>,
    noticed: Arc<Mutex<Noticed>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    pub(crate) fn new(report: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            report: Arc::new(report),
            most_subfolders: MOST_SUBFOLDERS,
            watched: Mutex::default(),
            noticed: Arc::default(),
        }
    }

    /// Starts a listing of `top`: reports its next change, and gives those since the last listing.
    pub(crate) fn begin(&self, serial: u64, top: Option<&Path>, depth: Depth, is_same_folder: bool) -> Changes {
        let mut watched = lock(&self.watched);
        if serial < watched.serial {
            return Changes::Anywhere;
        }
        watched.serial = serial;

        let fresh = Noticed { changes: Changes::At(HashSet::new()), is_reported: false };
        let changes = std::mem::replace(&mut *lock(&self.noticed), fresh).changes;
        let is_same_watch = is_same_folder && watched.top.as_deref() == top && watched.depth == depth;
        if is_same_watch && watched.has_outlived(&changes) {
            return changes;
        }

        // A folder that cannot be watched is still worth showing.
        let watcher = top.and_then(|top| self.new_watcher(top, depth).ok());
        *watched = Watched { serial, top: top.map(Path::to_owned), depth, watcher, subfolders: HashSet::new() };
        Changes::Anywhere
    }

    /// Whether changes in `folder`, which is the top or within it, will now be noticed.
    pub(crate) fn extend_to(&self, serial: u64, folder: &Path) -> bool {
        let Watched { serial: latest, top, watcher, subfolders, .. } = &mut *lock(&self.watched);
        let Some(watcher) = watcher.as_mut().filter(|_| serial == *latest) else { return false };
        if platform::WATCHES_WHOLE_TREES || top.as_deref() == Some(folder) || subfolders.contains(folder) {
            return true;
        }
        if subfolders.len() >= self.most_subfolders || watcher.watch(folder, RecursiveMode::NonRecursive).is_err() {
            return false;
        }
        subfolders.insert(folder.to_owned());
        true
    }

    fn new_watcher(&self, top: &Path, depth: Depth) -> notify::Result<RecommendedWatcher> {
        let report = self.report.clone();
        let noticed = self.noticed.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Reading a photo is an event too.
            let Some(event) = event.ok().filter(|event| !matches!(event.kind, EventKind::Access(_))) else { return };
            let mut noticed = lock(&noticed);
            noticed.add(event);
            if !std::mem::replace(&mut noticed.is_reported, true) {
                report();
            }
        })?;
        let is_whole = depth == Depth::Subfolders && platform::WATCHES_WHOLE_TREES;
        watcher.watch(top, if is_whole { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive })?;
        Ok(watcher)
    }
}

impl Watched {
    /// A watch follows its folder and not the name, so it is void once a subfolder may have moved or gone. Where the
    /// system spells paths otherwise than the listing does, its reports say nothing of which file is meant.
    fn has_outlived(&self, changes: &Changes) -> bool {
        let (Changes::At(paths), Some(top), Some(_)) = (changes, &self.top, &self.watcher) else { return false };
        paths.iter().all(|path| path.starts_with(top) && !self.subfolders.contains(path))
    }
}

#[cfg(target_os = "linux")]
#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::channel;

    #[test]
    fn folders_beyond_the_limit_are_said_to_be_unwatched() {
        let top = tempfile::tempdir().unwrap();
        let watch = Watch { most_subfolders: 1, ..Watch::new(|| ()) };
        watch.begin(1, Some(top.path()), Depth::Subfolders, false);
        let watched = ["a", "b", "a"].map(|name| {
            std::fs::create_dir_all(top.path().join(name)).unwrap();
            watch.extend_to(1, &top.path().join(name))
        });
        assert_eq!(watched, [true, false, true]);
    }

    #[test]
    fn the_next_listing_is_told_which_file_changed() {
        let top = tempfile::tempdir().unwrap();
        let (sender, reports) = channel();
        let watch = Watch::new(move || sender.send(()).unwrap_or_default());
        watch.begin(1, Some(top.path()), Depth::Folder, false);
        std::fs::write(top.path().join("a.jpg"), "").unwrap();
        reports.recv().unwrap();
        let changes = watch.begin(2, Some(top.path()), Depth::Folder, true);
        assert!(matches!(changes, Changes::At(paths) if paths == HashSet::from([top.path().join("a.jpg")])));
    }
}
