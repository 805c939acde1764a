//! Simulates a power cut before each operation on a [`Disk`], for any test of work that writes through one.

use crate::edit::save::disk::{self, Disk, Operation};
use crate::edit::save::tests::faults::{Hook, disk_with};
use crate::platform;
use crate::testing::fixtures;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

pub(crate) struct Observed {
    /// Each state that a power cut could have left.
    pub cuts: Vec<Platter>,
    /// What had been synced by the end.
    pub durable: Platter,
}

/// Gives `work` a disk that watches the files directly in `folders`.
pub(crate) fn observe(folders: &[PathBuf], work: impl FnOnce(Disk)) -> Observed {
    observe_with(folders, |_: Operation| Ok(()), work)
}

/// `hook` can fail an operation, as for [`disk_with`].
pub(crate) fn observe_with(folders: &[PathBuf], hook: impl Hook, work: impl FnOnce(Disk)) -> Observed {
    let mut observer = Observer { folders: folders.to_vec(), ..Observer::default() };
    observer.durable = observer.look();
    let shared = Arc::new(Mutex::new(observer));
    let for_hook = shared.clone();
    work(disk_with(move |operation: Operation| {
        hook(operation)?;
        for_hook.lock().unwrap().before(operation);
        Ok(())
    }));

    let Observer { mut cuts, durable, .. } = std::mem::take(&mut *shared.lock().unwrap());
    let mut seen = HashSet::new();
    cuts.retain(|cut| seen.insert(cut.files()));
    Observed { cuts, durable }
}

/// A folder that is not made yet has none.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

/// What a disk holds: each file's contents by inode, and each folder's names.
#[derive(Clone, Default)]
pub(crate) struct Platter {
    contents: HashMap<u64, Vec<u8>>,
    names: BTreeMap<PathBuf, u64>,
}

impl Platter {
    /// Makes `folders` hold just this.
    pub(crate) fn write_out(&self, folders: &[PathBuf]) {
        for path in folders.iter().flat_map(|folder| files_in(folder)) {
            fs::remove_file(path).unwrap();
        }
        let mut written: HashMap<u64, &PathBuf> = HashMap::new();
        for (path, inode) in &self.names {
            match written.insert(*inode, path) {
                Some(first) => fs::hard_link(first, path).unwrap(),
                None => fs::write(path, self.contents.get(inode).cloned().unwrap_or_default()).unwrap(),
            }
        }
    }

    /// A file whose contents never reached the disk has none.
    pub(crate) fn files(&self) -> Vec<(PathBuf, Option<Vec<u8>>)> {
        self.names.iter().map(|(path, inode)| (path.clone(), self.contents.get(inode).cloned())).collect()
    }

    /// As if only `folder` had caught up with `now`. A rename is one step, so its other half comes along.
    fn with_names_in(&self, folder: &Path, now: &Self) -> Self {
        let is_within = |path: &Path| path.parent() == Some(folder);
        let mut uneven = self.clone();
        let before: Vec<(PathBuf, u64)> = uneven.names.extract_if(.., |path, _| is_within(path)).collect();
        let arrived: Vec<u64> = now.names.iter().filter(|(path, _)| is_within(path)).map(|(_, inode)| *inode).collect();
        uneven.names.retain(|path, inode| !arrived.contains(inode) || now.names.get(path) == Some(inode));
        for (path, inode) in &now.names {
            if is_within(path) || before.iter().any(|(_, earlier)| earlier == inode) {
                uneven.names.insert(path.clone(), *inode);
            }
        }
        uneven
    }
}

/// Follows the operations, and collects the states that a power cut could leave.
#[derive(Default)]
struct Observer {
    folders: Vec<PathBuf>,
    /// What has been synced.
    durable: Platter,
    cuts: Vec<Platter>,
    /// Held open, so that no inode number is used twice.
    held: HashMap<u64, fs::File>,
}

fn inode(file: &fs::File) -> u64 {
    platform::identity(&file.metadata().unwrap()).1
}

fn read_whole(file: &fs::File) -> Vec<u8> {
    fixtures::bytes(&disk::contents(file).unwrap())
}

impl Observer {
    fn look(&mut self) -> Platter {
        let mut now = Platter::default();
        for path in self.folders.iter().flat_map(|folder| files_in(folder)) {
            let file = fs::File::open(&path).unwrap();
            now.names.insert(path, inode(&file));
            now.contents.insert(inode(&file), read_whole(&file));
            self.held.insert(inode(&file), file);
        }
        now
    }

    /// Unsynced contents and unsynced names are each kept or dropped, and a write is torn in half.
    fn before(&mut self, operation: Operation) {
        let mut now = self.look();
        let latest = self.durable.contents.clone().into_iter().chain(now.contents.clone()).collect();
        self.cuts.push(self.durable.clone());
        self.cuts.push(now.clone());
        self.cuts.push(Platter { names: now.names.clone(), ..self.durable.clone() });
        self.cuts.push(Platter { contents: latest, ..self.durable.clone() });
        for folder in &self.folders {
            self.cuts.push(self.durable.with_names_in(folder, &now));
        }

        match operation {
            Operation::Write { file, at, bytes } if bytes.len() > 8 => {
                let contents = now.contents.get_mut(&inode(file)).unwrap();
                let half = &bytes[..bytes.len() / 2];
                let end = at as usize + half.len();
                contents.resize(contents.len().max(end), 0);
                contents[at as usize..end].copy_from_slice(half);
                self.cuts.push(now);
            }
            Operation::SyncFile(file) => {
                self.durable.contents.insert(inode(file), read_whole(file));
            }
            Operation::SyncFolder(folder) => {
                self.durable.names.retain(|path, _| path.parent() != Some(folder));
                self.durable.names.extend(now.names.into_iter().filter(|(path, _)| path.parent() == Some(folder)));
            }
            // Refused where the volume cannot do it, in which case each file is synced as well.
            Operation::SyncVolume => self.durable = now,
            _ => {}
        }
    }
}
