//! Everything that differs between operating systems.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

pub(crate) use os::*;

/// Where the journal, drafts and templates live.
pub(crate) fn data_folder() -> Option<PathBuf> {
    project().map(|folders| folders.data_local_dir().to_owned())
}

/// Where settings and the archive profile live.
pub(crate) fn config_folder() -> Option<PathBuf> {
    project().map(|folders| folders.config_dir().to_owned())
}

fn project() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "Cutline")
}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a window could open at all.
#[cfg(feature = "gui")]
pub(crate) fn has_display() -> bool {
    let set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || set("DISPLAY") || set("WAYLAND_DISPLAY") || set("WAYLAND_SOCKET")
}

/// Whether the system's file dialog can appear. On Linux rfd needs a desktop portal or zenity, and without them it
/// returns as if the user had cancelled.
#[cfg(feature = "gui")]
pub(crate) fn has_file_dialog() -> bool {
    if cfg!(any(windows, target_os = "macos")) {
        return true;
    }
    let folders = |name: &str, default: &str| -> Vec<PathBuf> {
        std::env::split_paths(&std::env::var_os(name).unwrap_or_else(|| default.into())).collect()
    };
    let service = "dbus-1/services/org.freedesktop.portal.Desktop.service";
    let portal = folders("XDG_DATA_DIRS", "/usr/local/share:/usr/share").iter().any(|at| at.join(service).exists());
    let bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some();
    (portal && bus) || folders("PATH", "/usr/bin").iter().any(|at| at.join("zenity").exists())
}

#[cfg(unix)]
mod os {
    use super::*;
    use std::os::unix::ffi::{OsStrExt, OsStringExt};
    use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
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

    pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
        fs::DirBuilder::new().recursive(true).mode(0o700).create(path)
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
        let names: Vec<OsString> = from.list_xattr().map(Iterator::collect).unwrap_or_default();
        // A new file inherits its folder's default access list, which the original may not have.
        for inherited in to.list_xattr().into_iter().flatten().filter(|name| !names.contains(name)) {
            to.remove_xattr(inherited).ok();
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

    /// Makes a rename or a new name in `folder` durable (fsync(2): syncing a file does not sync its name).
    pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
        match File::open(folder).and_then(|folder| folder.sync_all()) {
            // Some network file systems cannot sync a folder, and a drop box cannot be opened.
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported | io::ErrorKind::PermissionDenied
                ) =>
            {
                Ok(())
            }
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

    pub(crate) fn path_bytes(path: &Path) -> Vec<u8> {
        path.as_os_str().as_bytes().to_vec()
    }

    pub(crate) fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
        OsString::from_vec(bytes).into()
    }
}

#[cfg(windows)]
mod os {
    use super::*;
    use std::os::windows::ffi::{OsStrExt, OsStringExt};
    use std::os::windows::fs::FileExt;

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

    pub(crate) fn identity(_: &Metadata) -> (u64, u64) {
        (0, 0)
    }

    pub(crate) fn change_time(_: &Metadata) -> i64 {
        0
    }

    /// Stable Rust cannot count links here. Answering yes selects the in-place write, which also keeps access lists
    /// and alternate streams.
    pub(crate) fn has_other_names(_: &File) -> io::Result<bool> {
        Ok(true)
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

    pub(crate) fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
        to.set_permissions(from.metadata()?.permissions())
    }

    pub(crate) fn sync_folder(_: &Path) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn sync_volume(_: &File) -> Option<io::Result<()>> {
        None
    }

    pub(crate) fn start_writeback(_: &File) {}

    pub(crate) fn path_bytes(path: &Path) -> Vec<u8> {
        path.as_os_str().encode_wide().flat_map(u16::to_le_bytes).collect()
    }

    pub(crate) fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
        let wide: Vec<u16> = bytes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair)).collect();
        OsString::from_wide(&wide).into()
    }
}
