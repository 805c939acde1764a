//! Everything that differs between operating systems.

#[cfg(feature = "gui")]
mod cards;
#[cfg(feature = "gui")]
pub(crate) mod display;
#[cfg(feature = "gui")]
pub(crate) mod file_dialog;
#[cfg(feature = "gui")]
pub(crate) mod launch;
mod open_for_writing;
#[cfg(feature = "gui")]
pub(crate) mod trash;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::path::{Path, PathBuf};
use std::{fs, io};

#[cfg(feature = "gui")]
pub(crate) use cards::mounted_cards;
pub(crate) use open_for_writing::OpenForWriting;
#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;

/// Whether to try [`exchange`]. On macOS, how each file system takes a swap is untested.
pub(crate) const CAN_EXCHANGE: bool = cfg!(target_os = "linux");

/// Whether a save replaces a file by [`replace_setting_aside`], and not by one rename.
pub(crate) const REPLACES_BY_SETTING_ASIDE: bool = cfg!(windows);

/// The identity of a file whose system tells none, and of a stamp after a restart.
pub(crate) const NO_IDENTITY: (u64, u64) = (0, 0);

/// Whether one watch covers all the folders within a folder. On Linux each needs its own.
#[cfg(feature = "gui")]
pub(crate) const WATCHES_WHOLE_TREES: bool = cfg!(any(windows, target_os = "macos"));

/// Where the journal, drafts and templates live.
pub(crate) fn data_folder() -> Option<PathBuf> {
    #[cfg(windows)]
    if let Some(folder) = windows::folder_under("LOCALAPPDATA", "data") {
        return Some(folder);
    }
    project().map(|folders| folders.data_local_dir().to_owned())
}

/// Where settings and the archive profile live.
pub(crate) fn config_folder() -> Option<PathBuf> {
    #[cfg(windows)]
    if let Some(folder) = windows::folder_under("APPDATA", "config") {
        return Some(folder);
    }
    project().map(|folders| folders.config_dir().to_owned())
}

fn project() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "Cutline")
}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opens a file for reading.
pub(crate) fn open(path: &Path) -> io::Result<fs::File> {
    patiently(|| fs::File::open(path))
}

/// Renames `from` to `to`, in place of any file of that name.
pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| fs::rename(from, to))
}

/// Renames `from` to `to`, and fails if `to` exists.
pub(crate) fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    if try_rename_new(from, to)? {
        return Ok(());
    }
    match fs::hard_link(from, to) {
        Ok(()) => fs::remove_file(from),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(error),
        // A volume without links leaves only a look before the rename.
        Err(_) if to.try_exists()? => Err(io::ErrorKind::AlreadyExists.into()),
        Err(_) => fs::rename(from, to),
    }
}

/// Whether a window could open at all.
#[cfg(feature = "gui")]
pub(crate) fn has_display() -> bool {
    let set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || set("DISPLAY") || set("WAYLAND_DISPLAY") || set("WAYLAND_SOCKET")
}

/// Whether the system's file dialog is worth trying. On Linux it needs a desktop portal or zenity.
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
