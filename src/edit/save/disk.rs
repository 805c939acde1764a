//! Every operation by which a save changes the disk, in one place, so that tests can fail or stop each in turn.

use crate::container::{Phase, Source, Splice};
use crate::error::{Fault, Result};
use crate::platform;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

#[cfg_attr(not(test), expect(dead_code, reason = "only the tests' hook reads an operation"))]
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation<'a> {
    Create,
    Write(&'a File, u64, &'a [u8]),
    Resize,
    Rename,
    Remove,
    SyncFile(&'a File),
    SyncFolder(&'a Path),
    SyncVolume,
}

type Hook = std::sync::Arc<dyn Fn(Operation) -> io::Result<()> + Send + Sync>;

#[derive(Clone, Default)]
pub(super) struct Disk {
    /// Runs before each operation, and can fail it.
    pub hook: Option<Hook>,
}

impl Disk {
    fn before(&self, operation: Operation) -> io::Result<()> {
        self.hook.as_ref().map_or(Ok(()), |hook| hook(operation))
    }

    pub(super) fn create(&self, path: &Path, private: bool) -> io::Result<File> {
        self.before(Operation::Create)?;
        platform::create_new(path, private)
    }

    pub(super) fn write(&self, file: &File, at: u64, bytes: &[u8]) -> io::Result<()> {
        self.before(Operation::Write(file, at, bytes))?;
        platform::write_all_at(file, bytes, at)
    }

    pub(super) fn resize(&self, file: &File, len: u64) -> io::Result<()> {
        self.before(Operation::Resize)?;
        file.set_len(len)
    }

    pub(super) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.before(Operation::Rename)?;
        fs::rename(from, to)
    }

    /// A file that is not there is removed already.
    pub(super) fn remove(&self, path: &Path) -> io::Result<()> {
        if path.symlink_metadata().is_err() {
            return Ok(());
        }
        self.before(Operation::Remove)?;
        fs::remove_file(path)
    }

    pub(super) fn sync(&self, file: &File) -> io::Result<()> {
        self.before(Operation::SyncFile(file))?;
        file.sync_all()
    }

    pub(super) fn sync_folder(&self, folder: &Path) -> io::Result<()> {
        self.before(Operation::SyncFolder(folder))?;
        platform::sync_folder(folder)
    }

    /// Whether everything on `file`'s volume is now durable. If not, each file must be synced by itself.
    pub(super) fn sync_volume(&self, file: &File) -> bool {
        self.before(Operation::SyncVolume).is_ok() && matches!(platform::sync_volume(file), Some(Ok(())))
    }

    /// Makes `file` hold exactly `source`, of which it already holds the first `from` bytes.
    pub(super) fn fill(&self, file: &File, source: &Source, from: u64) -> io::Result<()> {
        source.tail(from).stream(|at, piece| self.write(file, from + at, piece))?;
        if file.metadata()?.len() > source.len() { self.resize(file, source.len()) } else { Ok(()) }
    }

    /// Writes one phase's splices where they are not in place yet. Returns whether it wrote anything.
    pub(super) fn patch(&self, file: &File, splices: &[Splice], phase: Phase) -> io::Result<bool> {
        let mut wrote = false;
        for Splice { at, old, new, .. } in splices.iter().filter(|splice| splice.phase == phase) {
            let mut present = vec![0; new.len()];
            if platform::read_exact_at(file, &mut present, *at).is_err() || present != *new {
                self.write(file, *at, new)?;
                wrote = true;
            }
            let end = at + new.len() as u64;
            if new.len() < old.len() && file.metadata()?.len() > end {
                self.resize(file, end)?;
                wrote = true;
            }
        }
        Ok(wrote)
    }

    /// All three phases, from whatever state an interruption left.
    pub(super) fn patch_through(&self, file: &File, splices: &[Splice]) -> io::Result<()> {
        for phase in [Phase::Prepare, Phase::Switch, Phase::Scrub] {
            self.patch(file, splices, phase)?;
            self.sync(file)?;
        }
        Ok(())
    }
}

/// Opens a file for writing and locks it against other Cutlines, waiting up to `patience` for them.
pub(super) fn open_locked(path: &Path, patience: Duration) -> Result<File> {
    let open = || OpenOptions::new().read(true).write(true).open(path);
    let file = match (open(), fs::metadata(path).map(|metadata| metadata.permissions())) {
        // The user has consented by now. The file is writable only for the instant that it takes to open it.
        (Err(error), Ok(permissions)) if error.kind() == io::ErrorKind::PermissionDenied && permissions.readonly() => {
            fs::set_permissions(path, platform::owner_writable(&permissions)).map_err(|_| error)?;
            let file = open();
            fs::set_permissions(path, permissions)?;
            file?
        }
        (opened, _) => opened?,
    };
    let start = Instant::now();
    // Where the file system has no locks, the check that the file is unchanged is the only guard.
    while let Err(TryLockError::WouldBlock) = file.try_lock() {
        if start.elapsed() >= patience {
            return Err(Fault::Busy);
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(file)
}

/// The file as it is now.
pub(super) fn contents(file: &File) -> io::Result<Source> {
    Source::from_file(file.try_clone()?, file.metadata()?.len())
}
