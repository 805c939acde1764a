//! The locks that order two Cutlines: one on a file that exists, and one on the temporary file beside it, which also
//! stands for a file that does not exist yet.

use crate::edit::save::disk::{Disk, if_found};
use crate::edit::save::entry::path_key;
use crate::error::{Fault, Result};
use crate::platform;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(5);

/// Takes the lock unless another holds it. Where the file system has no locks, the check that a file is unchanged is
/// the only guard.
pub(crate) fn try_lock(file: &File) -> bool {
    !matches!(platform::try_lock(file), Err(TryLockError::WouldBlock))
}

/// Opens a file for writing and locks it, waiting up to `patience` for other Cutlines.
pub(super) fn open_locked(path: &Path, patience: Duration) -> Result<File> {
    let file = open_for_writing(path)?;
    let start = Instant::now();
    while !try_lock(&file) {
        if start.elapsed() >= patience {
            return Err(Fault::Busy);
        }
        std::thread::sleep(POLL);
    }
    Ok(file)
}

fn open_for_writing(path: &Path) -> io::Result<File> {
    let open = || platform::patiently(|| OpenOptions::new().read(true).write(true).open(path));
    let refusal = match open() {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => error,
        opened => return opened,
    };

    // The user has consented by now. The file is writable only for the instant that it takes to open it.
    let permissions = fs::metadata(path)?.permissions();
    if !permissions.readonly() || fs::set_permissions(path, platform::owner_writable(&permissions)).is_err() {
        return Err(refusal);
    }
    let file = open();
    fs::set_permissions(path, permissions)?;
    file
}

/// Where a file's replacement is written. The name is fixed, so that a later run can find a leftover.
pub(crate) fn temporary_path(target: &Path) -> PathBuf {
    let name = Path::new(target.file_name().unwrap_or_default());
    target.with_file_name(format!(".cutline-{:016x}.tmp", path_key(name)))
}

/// Creates and locks the temporary file for `target`, waiting up to `patience` for a Cutline that has it.
pub(crate) fn claim_temporary(disk: &Disk, target: &Path, private: bool, patience: Duration) -> Result<File> {
    let path = temporary_path(target);
    let start = Instant::now();
    loop {
        match disk.create(&path, private) {
            // Before it is locked, another Cutline may take it for a leftover.
            Ok(file) if try_lock(&file) && is_named(&file, &path)? => return Ok(file),
            Ok(_) => {}
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error.into()),
            Err(_) if remove_leftover(disk, target)? => continue,
            Err(_) => {}
        }
        if start.elapsed() >= patience {
            return Err(Fault::Busy);
        }
        std::thread::sleep(POLL);
    }
}

/// Removes `target`'s temporary file, unless a save under way holds it. Returns whether it is gone.
pub(crate) fn remove_leftover(disk: &Disk, target: &Path) -> io::Result<bool> {
    let path = temporary_path(target);
    let Some(metadata) = if_found(path.symlink_metadata())? else { return Ok(true) };
    if !metadata.is_file() {
        return disk.remove(&path).map(|()| true);
    }

    let file = match if_found(File::open(&path)) {
        Ok(Some(file)) => file,
        Ok(None) => return Ok(true),
        // Another user's leftover, which the folder may still let this one remove.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => return disk.remove(&path).map(|()| true),
        Err(error) => return Err(error),
    };
    if !try_lock(&file) || !is_named(&file, &path)? {
        return Ok(false);
    }
    disk.remove(&path)?;
    Ok(true)
}

/// Whether `path` still leads to the open `file`.
pub(crate) fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    let Some(named) = if_found(platform::identity_at(path))? else { return Ok(false) };
    Ok(named == platform::identity_of(file)?)
}
