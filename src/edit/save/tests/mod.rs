//! What the tests of saving share: a folder of photos with a journal.

#[cfg(unix)]
mod failures;
pub(crate) mod faults;
mod growing;
#[cfg(unix)]
mod identity;
mod journal;
mod moved;
mod no_journal;
#[cfg(unix)]
pub(crate) mod platter;
#[cfg(unix)]
mod power_cuts;
#[cfg(unix)]
mod recovery;
#[cfg(unix)]
mod scenarios;
mod two_files;
mod two_savers;
mod version_one;

use crate::container::{ByteOrder, Splice, id};
use crate::edit::save::disk::{Disk, Operation};
use crate::edit::save::tests::faults::{Hook, at_nth, disk_full, disk_with, is_rename};
use crate::edit::save::{History, Journal, Method, SaveOptions, Saved, Saver, Target, Transaction};
use crate::edit::{FrameEdit, Plan};
use crate::error::{Fault, Result};
use crate::library::revert::{self, RevertOptions};
use crate::metadata::Field;
use crate::photo::{Photo, Stamp};
use crate::platform;
use crate::testing::fixtures::{self, burst, camera, contains, exif_jpeg, sensor, set, tiff};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, io};

/// A folder of photos, and a journal beside it.
struct Place {
    _folder: tempfile::TempDir,
    root: PathBuf,
}

type Files = BTreeMap<PathBuf, Vec<u8>>;

impl Place {
    fn with(files: &[(&str, Vec<u8>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let place = Self { root: folder.path().canonicalize().unwrap(), _folder: folder };
        for folder in place.folders() {
            platform::create_private_folder(&folder).unwrap();
        }
        for (name, bytes) in files {
            fs::write(place.photo(name), bytes).unwrap();
        }
        place
    }

    /// A TIFF, a JPEG and a raw file, named as in [`KINDS`].
    fn with_each_kind() -> Self {
        Self::with(&[("a.tif", burst(2)), ("b.jpg", jpeg()), ("c.nef", raw())])
    }

    fn folders(&self) -> [PathBuf; 3] {
        [self.photos(), self.journal().pending_folder(), self.journal().saves_folder()]
    }

    fn photos(&self) -> PathBuf {
        self.root.join("photos")
    }

    fn photo(&self, name: &str) -> PathBuf {
        self.photos().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.photo(name)).unwrap()
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.photo(from), self.photo(to)).unwrap();
    }

    fn journal(&self) -> Journal {
        Journal::within(&self.root)
    }

    fn saver(&self) -> Saver {
        Saver::new(Some(self.journal()), SaveOptions::default())
    }

    fn contents(&self) -> Files {
        names_in(&self.photos()).into_iter().map(|path| (path.clone(), fs::read(path).unwrap())).collect()
    }

    fn plan(&self, name: &str, edits: &[FrameEdit]) -> Vec<Transaction> {
        Plan::new(&Photo::open(&self.photo(name)).unwrap(), edits).unwrap().transactions
    }

    fn plan_caption(&self, name: &str, text: &str) -> Vec<Transaction> {
        self.plan(name, &[set(Field::Caption, text)])
    }

    /// A save of the JPEG `name` and of the sidecar `sidecar`, which gets `text` added to whatever it holds.
    fn plan_with_sidecar(&self, name: &str, sidecar: &str, text: &str) -> Vec<Transaction> {
        let mut transactions = self.plan_caption(name, text);
        transactions.truncate(1);

        let path = self.photo(sidecar);
        let stamp = Stamp::read(&path);
        let method = if stamp.is_some() { Method::Replace } else { Method::Create };
        let splices = vec![Splice::new(0, b"", text.as_bytes())];
        transactions.push(Transaction::new(
            &self.photo(name),
            Target { path, stamp },
            method,
            splices,
            "set caption".into(),
        ));
        transactions
    }

    fn caption(&self, name: &str, text: &str) {
        assert_eq!(self.saver().commit_one(&self.plan_caption(name, text)).unwrap(), [""; 0]);
    }

    fn plan_revert(&self, name: &str) -> Vec<Transaction> {
        History::read(&self.journal()).unwrap().reversal(&self.photo(name)).unwrap().transactions
    }

    fn revert(&self, name: &str) -> Result<String> {
        revert::revert(&self.journal(), &[self.photo(name)], RevertOptions::default())?.remove(0).outcome
    }

    fn count_saves_of(&self, name: &str) -> usize {
        History::read(&self.journal()).unwrap().saves_of(&self.photo(name)).unwrap().len()
    }

    /// Commits with `hook` run before each operation on the disk.
    fn commit_with(&self, saves: &[Vec<Transaction>], hook: impl Hook) -> Vec<Saved> {
        commit_with(self.saver(), saves, hook)
    }
}

const KINDS: [&str; 3] = ["a.tif", "b.jpg", "c.nef"];

fn commit_with(saver: Saver, saves: &[Vec<Transaction>], hook: impl Hook) -> Vec<Saved> {
    commit_on(disk_with(hook), saver, saves)
}

fn commit_on(disk: Disk, saver: Saver, saves: &[Vec<Transaction>]) -> Vec<Saved> {
    let saver = Saver { disk, ..saver };
    let saves: Vec<&[Transaction]> = saves.iter().map(Vec::as_slice).collect();
    // One thread, so that the nth operation is the same one in every run.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| saver.commit(&saves))
}

/// Saves a caption to `photo` on a disk that writes a part of it and then fails for good. A JPEG gets a second name,
/// so that it is written in place.
#[cfg(unix)]
pub(crate) fn damage(saver: Saver, photo: &Path) -> Fault {
    if fs::read(photo).unwrap().starts_with(b"\xFF\xD8") {
        fs::hard_link(photo, photo.with_file_name(".second name")).unwrap();
    }
    let identity = Stamp::read(photo).unwrap().identity;
    let writes = AtomicUsize::new(0);
    let hook = move |operation: Operation| {
        if let Operation::Write { file, at, bytes } = operation
            && platform::identity(&file.metadata()?) == identity
        {
            if writes.fetch_add(1, Relaxed) == 0 {
                platform::write_all_at(file, &bytes[..bytes.len() / 2], at)?;
            }
            return disk_full();
        }
        if writes.load(Relaxed) > 0 { disk_full() } else { Ok(()) }
    };
    let plan = Plan::new(&Photo::open(photo).unwrap(), &[set(Field::Caption, "A new and rather longer caption")]);
    commit_with(saver, &[plan.unwrap().transactions], hook).remove(0).unwrap_err()
}

fn names_in(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn jpeg() -> Vec<u8> {
    exif_jpeg(camera().with_text(id::IMAGE_DESCRIPTION, "Original caption"))
}

fn raw() -> Vec<u8> {
    raw_described("From the camera")
}

fn raw_described(text: &str) -> Vec<u8> {
    tiff(ByteOrder::Big, &[sensor("NIKON").with_text(id::IMAGE_DESCRIPTION, text)])
}

fn caption_in(path: &Path) -> String {
    Photo::open(path).unwrap().frames[0].fields.get(Field::Caption).concat()
}
