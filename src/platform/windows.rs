//! Files on Windows.

mod paths;
mod renaming;
mod sharing;
mod wildcards;

use crate::platform::NO_IDENTITY;
use std::fs::{self, File, FileTimes, Metadata, OpenOptions};
use std::io;
use std::os::windows::fs::{FileExt, FileTimesExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use windows_sys::Win32::Storage::FileSystem::FILE_FLAG_BACKUP_SEMANTICS;

pub(crate) use paths::{key_bytes, path_bytes, path_from_bytes, plain_path, real_path};
pub(super) use renaming::try_rename_new;
pub(crate) use renaming::{exchange, replace_setting_aside};
pub(crate) use sharing::{patiently, try_lock, try_lock_shared};
pub(crate) use wildcards::expand_wildcards;

/// As the standard folders are, but under `%LOCALAPPDATA%` or `%APPDATA%` even if the user has set that elsewhere.
pub(super) fn folder_under(variable: &str, name: &str) -> Option<PathBuf> {
    let base = PathBuf::from(std::env::var_os(variable)?);
    base.is_absolute().then(|| base.join("Cutline").join(name))
}

pub(crate) fn read_exact_at(file: &File, mut buffer: &mut [u8], mut at: u64) -> io::Result<()> {
    while !buffer.is_empty() {
        match file.seek_read(buffer, at)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => (buffer, at) = (&mut buffer[count..], at + count as u64),
        }
    }
    Ok(())
}

pub(crate) fn write_all_at(file: &File, mut bytes: &[u8], mut at: u64) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.seek_write(bytes, at)? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            count => (bytes, at) = (&bytes[count..], at + count as u64),
        }
    }
    Ok(())
}

/// Only an open file tells its number here: see [`identity_of`] and [`identity_at`].
pub(crate) fn identity(_: &Metadata) -> (u64, u64) {
    NO_IDENTITY
}

/// Volume and file number: equal for two names of one file. Some network volumes number no files.
pub(crate) fn identity_of(file: &File) -> io::Result<(u64, u64)> {
    let facts = winapi_util::file::information(file)?;
    match facts.file_index() {
        0 | u64::MAX => Ok(NO_IDENTITY),
        number => Ok((facts.volume_serial_number(), number)),
    }
}

/// It asks for no access, so no other program can be in its way. The flag lets it open a folder.
pub(crate) fn identity_at(path: &Path) -> io::Result<(u64, u64)> {
    identity_of(&OpenOptions::new().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)?)
}

pub(crate) fn change_time(_: &Metadata) -> i64 {
    0
}

pub(crate) fn has_other_names(file: &File) -> io::Result<bool> {
    Ok(winapi_util::file::information(file)?.number_of_links() > 1)
}

pub(crate) fn create_new(path: &Path, _private: bool) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).create_new(true).open(path)
}

/// The user's local application data is private already.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

#[expect(clippy::permissions_set_readonly_false, reason = "Windows has one read-only flag, for everyone")]
pub(crate) fn owner_writable(permissions: &fs::Permissions) -> fs::Permissions {
    let mut writable = permissions.clone();
    writable.set_readonly(false);
    writable
}

/// A folder's read-only flag means something else here, so only trying tells.
pub(crate) fn can_write_in(_: &Path) -> bool {
    true
}

/// Gives `to` the creation time of `from`, and its attributes, such as hidden and read-only.
pub(crate) fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
    let old = from.metadata()?;
    to.set_times(FileTimes::new().set_created(old.created()?))?;
    to.set_permissions(old.permissions())
}

/// Windows does not replace a read-only file.
pub(crate) fn must_be_written_in_place(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.permissions().readonly())
}

pub(crate) fn open_private(path: &Path) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path)
}

pub(crate) fn same_file(one: &Path, other: &Path) -> io::Result<bool> {
    match (identity_at(one)?, identity_at(other)?) {
        (NO_IDENTITY, NO_IDENTITY) => Ok(real_path(one)? == real_path(other)?),
        (one, other) => Ok(one == other),
    }
}

pub(crate) fn sync_file(file: &File) -> io::Result<()> {
    file.sync_all()
}

pub(crate) fn sync_folder(_: &Path) -> io::Result<()> {
    Ok(())
}

pub(crate) fn sync_volume(_: &File) -> Option<io::Result<()>> {
    None
}

pub(crate) fn start_writeback(_: &File) {}

pub(crate) fn forget_cached(_: &File) {}
