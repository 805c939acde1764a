//! Files on Linux and macOS.

use rustix::io::Errno;
use std::ffi::OsString;
use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use xattr::FileExt as _;

pub(crate) fn read_exact_at(file: &File, buffer: &mut [u8], at: u64) -> io::Result<()> {
    file.read_exact_at(buffer, at)
}

pub(crate) fn write_all_at(file: &File, bytes: &[u8], at: u64) -> io::Result<()> {
    file.write_all_at(bytes, at)
}

/// Device and inode: equal for two names of one file.
pub(crate) fn identity(metadata: &Metadata) -> (u64, u64) {
    (metadata.dev(), metadata.ino())
}

pub(crate) fn identity_of(file: &File) -> io::Result<(u64, u64)> {
    Ok(identity(&file.metadata()?))
}

pub(crate) fn identity_at(path: &Path) -> io::Result<(u64, u64)> {
    Ok(identity(&path.metadata()?))
}

/// Nanoseconds of the last change of any kind. Unlike the modification time, no program can set it back.
pub(crate) fn change_time(metadata: &Metadata) -> i64 {
    metadata.ctime().wrapping_mul(1_000_000_000).wrapping_add(metadata.ctime_nsec())
}

pub(crate) fn has_other_names(file: &File) -> io::Result<bool> {
    Ok(file.metadata()?.nlink() > 1)
}

pub(crate) fn create_new(path: &Path, private: bool) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).create_new(true).mode(if private { 0o600 } else { 0o666 }).open(path)
}

/// Opens a file for reading and writing, and creates it if need be.
pub(crate) fn open_private(path: &Path) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).create(true).truncate(false).mode(0o600).open(path)
}

/// Whether two paths lead to one file. Neither is opened, so neither need be readable.
pub(crate) fn same_file(one: &Path, other: &Path) -> io::Result<bool> {
    Ok(identity_at(one)? == identity_at(other)?)
}

pub(crate) fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}

pub(crate) fn try_lock_shared(file: &File) -> Result<(), TryLockError> {
    file.try_lock_shared()
}

/// Here no program keeps a file from others by having it open, so one attempt is enough.
pub(crate) fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    attempt()
}

pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// False only if it is known that no name can be added to `folder` or taken from it.
pub(crate) fn can_write_in(folder: &Path) -> bool {
    !matches!(rustix::fs::access(folder, rustix::fs::Access::WRITE_OK), Err(Errno::ACCESS | Errno::ROFS))
}

pub(crate) fn owner_writable(permissions: &fs::Permissions) -> fs::Permissions {
    use std::os::unix::fs::PermissionsExt;
    fs::Permissions::from_mode(permissions.mode() | 0o200)
}

/// Gives `to` the owner, extended attributes (access lists among them) and mode of `from`.
pub(crate) fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
    let (old, new) = (from.metadata()?, to.metadata()?);
    if (old.uid(), old.gid()) != (new.uid(), new.gid()) {
        std::os::unix::fs::fchown(to, Some(old.uid()), Some(old.gid()))?;
    }

    let names = attribute_names(from.list_xattr())?;
    // A new file inherits its folder's default access list, which the original may not have. Labels that the system
    // gives every file cannot be removed.
    for inherited in attribute_names(to.list_xattr())? {
        if !names.contains(&inherited) {
            to.remove_xattr(inherited).ok();
        }
    }
    for name in names {
        if let Some(value) = from.get_xattr(&name)?
            && to.get_xattr(&name)?.as_ref() != Some(&value)
        {
            to.set_xattr(&name, &value)?;
        }
    }
    // Last, because a change of owner clears the set-id bits.
    to.set_permissions(old.permissions())
}

/// A volume that has no extended attributes lists none. Any other failure is one.
fn attribute_names(listed: io::Result<impl Iterator<Item = OsString>>) -> io::Result<Vec<OsString>> {
    match listed {
        Ok(names) => Ok(names.collect()),
        Err(error) if is_unsupported(&error) => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}

fn is_unsupported(error: &io::Error) -> bool {
    let codes = [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS];
    error.kind() == io::ErrorKind::Unsupported || Errno::from_io_error(error).is_some_and(|code| codes.contains(&code))
}

/// Whether replacing the file could change an access list that [`copy_attributes`] cannot copy. On macOS they are not
/// extended attributes, and a new file may inherit one from its folder.
#[cfg(target_os = "macos")]
pub(crate) fn must_be_written_in_place(path: &Path) -> bool {
    let has_any = |path: &Path, counts: fn(&exacl::AclEntry) -> bool| match exacl::getfacl(path, None) {
        Ok(entries) => entries.iter().any(counts),
        Err(error) => !is_unsupported(&error),
    };
    has_any(path, |_| true)
        || has_any(crate::platform::folder_of(path), |entry| entry.flags.contains(exacl::Flag::FILE_INHERIT))
}

#[cfg(not(target_os = "macos"))]
pub(crate) fn must_be_written_in_place(_: &Path) -> bool {
    false
}

/// Renames in one step that fails if `to` exists. Returns false where the volume cannot.
pub(super) fn try_rename_new(from: &Path, to: &Path) -> io::Result<bool> {
    rename_with(from, to, Renaming::NoReplace)
}

/// Swaps two files' names in one step. Returns false where the volume cannot.
pub(crate) fn exchange(one: &Path, other: &Path) -> io::Result<bool> {
    rename_with(one, other, Renaming::Exchange)
}

pub(crate) fn replace_setting_aside(_new: &Path, _target: &Path, _aside: &Path) -> io::Result<bool> {
    Ok(false)
}

enum Renaming {
    NoReplace,
    Exchange,
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn rename_with(from: &Path, to: &Path, renaming: Renaming) -> io::Result<bool> {
    use rustix::fs::{CWD, RenameFlags};
    let flags = match renaming {
        Renaming::NoReplace => RenameFlags::NOREPLACE,
        Renaming::Exchange => RenameFlags::EXCHANGE,
    };
    match rustix::fs::renameat_with(CWD, from, CWD, to, flags).map_err(io::Error::from) {
        Ok(()) => Ok(true),
        Err(error) if is_unsupported(&error) || error.kind() == io::ErrorKind::InvalidInput => Ok(false),
        Err(error) => Err(error),
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn rename_with(_: &Path, _: &Path, _: Renaming) -> io::Result<bool> {
    Ok(false)
}

/// On macOS the standard library asks for a full sync (F_FULLFSYNC), which SMB and some other volumes refuse.
pub(crate) fn sync_file(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_full_sync_refused(&error) => Ok(rustix::fs::fsync(file)?),
        synced => synced,
    }
}

fn is_full_sync_refused(error: &io::Error) -> bool {
    is_unsupported(error) || matches!(Errno::from_io_error(error), Some(Errno::INVAL | Errno::NOTTY))
}

/// Makes a rename or a new name in `folder` durable (fsync(2): syncing a file does not sync its name).
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync_file(&folder)) {
        // Some network file systems cannot sync a folder, and a drop box cannot be opened.
        Err(error) if is_full_sync_refused(&error) || error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        other => other,
    }
}

/// Makes everything written to `file`'s volume durable, where one call can. Linux reports write errors through
/// syncfs(2) since 5.8.
pub(crate) fn sync_volume(file: &File) -> Option<io::Result<()>> {
    #[cfg(target_os = "linux")]
    {
        // FUSE and network file systems may treat the call as a hint. These are ext4, XFS, Btrfs, F2FS and tmpfs.
        const LOCAL: [u32; 5] = [0xEF53, 0x5846_5342, 0x9123_683E, 0xF2F5_2010, 0x0102_1994];
        if rustix::fs::fstatfs(file).is_ok_and(|volume| LOCAL.contains(&(volume.f_type as u32))) {
            return Some(rustix::fs::syncfs(file).map_err(io::Error::from));
        }
    }
    let _ = file;
    None
}

/// Starts writing a file to disk without waiting, so that a later sync has less to wait for.
pub(crate) fn start_writeback(file: &File) {
    #[cfg(target_os = "linux")]
    rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed).ok();
    #[cfg(not(target_os = "linux"))]
    let _ = file;
}

/// Makes the next read of a synced file come from the disk. Only Linux can be asked to.
pub(crate) fn forget_cached(file: &File) {
    #[cfg(target_os = "linux")]
    rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed).ok();
    #[cfg(not(target_os = "linux"))]
    let _ = file;
}

/// The one name of an existing file: whole, and through any links.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// A whole path has only one spelling here.
pub(crate) fn plain_path(path: PathBuf) -> PathBuf {
    path
}

/// The shell has expanded them already.
pub(crate) fn expand_wildcards(_: &Path) -> Vec<PathBuf> {
    Vec::new()
}

/// What the journal hashes to file a save under its path.
pub(crate) fn key_bytes(path: &Path) -> Vec<u8> {
    path_bytes(path)
}

pub(crate) fn path_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_bytes().to_vec()
}

pub(crate) fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failed_listing(code: Errno) -> io::Result<Vec<OsString>> {
        attribute_names(Err::<std::iter::Empty<OsString>, _>(code.into()))
    }

    #[test]
    fn a_volume_without_attributes_lists_none() {
        assert!(failed_listing(Errno::NOTSUP).unwrap().is_empty());
    }

    #[test]
    fn a_failure_to_list_attributes_is_not_an_empty_list() {
        assert!(failed_listing(Errno::IO).is_err());
    }

    #[test]
    fn only_a_refused_full_sync_falls_back_to_a_plain_one() {
        assert!(is_full_sync_refused(&Errno::NOTSUP.into()));
        assert!(!is_full_sync_refused(&Errno::IO.into()));
    }
}
