//! The desktop's own trash. Where a disk has none, nothing is removed.

#[cfg(all(unix, not(target_os = "macos")))]
mod freedesktop;

use crate::error::{Fault, Result};
use std::path::Path;

const NO_TRASH: &str = "this disk has no trash, and Cutline deletes nothing for good";

/// Where files go to be got back from.
pub(crate) trait Trash: Send + Sync {
    /// A file that it fails to take is left where it is.
    fn take(&self, file: &Path) -> Result<()>;
}

pub(crate) struct DesktopTrash;

impl Trash for DesktopTrash {
    fn take(&self, file: &Path) -> Result<()> {
        file.symlink_metadata()?;
        take(file)
    }
}

pub(crate) fn no_trash() -> Fault {
    Fault::refused(NO_TRASH)
}

#[cfg(all(unix, not(target_os = "macos")))]
fn take(file: &Path) -> Result<()> {
    freedesktop::prepare_for(file)?;
    trash::delete(file).map_err(|error| match error {
        trash::Error::FileSystem { source, .. } => source.into(),
        other => plain(other),
    })
}

/// The Finder, which is the default way, offers to delete for good on a disk without a trash. This way fails there.
#[cfg(target_os = "macos")]
fn take(file: &Path) -> Result<()> {
    use trash::macos::{DeleteMethod, TrashContextExtMacos};

    let mut context = trash::TrashContext::default();
    context.set_delete_method(DeleteMethod::NsFileManager);
    context.delete(file).map_err(plain)
}

/// Shares and most cards have no Recycle Bin, and Windows would offer to delete from them for good.
#[cfg(windows)]
fn take(file: &Path) -> Result<()> {
    use std::path::{Component, Prefix};

    let folder = crate::platform::folder_of(file).canonicalize()?;
    let Some(Component::Prefix(prefix)) = folder.components().next() else { return Err(no_trash()) };
    let (Prefix::Disk(letter) | Prefix::VerbatimDisk(letter)) = prefix.kind() else { return Err(no_trash()) };
    if !Path::new(&format!(r"{}:\$Recycle.Bin", char::from(letter))).is_dir() {
        return Err(no_trash());
    }
    trash::delete(file).map_err(plain)
}

fn plain(error: trash::Error) -> Fault {
    match error {
        trash::Error::Unknown { description } | trash::Error::Os { description, .. } => Fault::Refused(description),
        other => Fault::Refused(other.to_string()),
    }
}

/// A folder that stands in for the trash, and refuses files whose names begin with `stuck`.
#[cfg(test)]
pub(crate) struct FolderTrash(pub std::path::PathBuf);

#[cfg(test)]
impl Trash for FolderTrash {
    fn take(&self, file: &Path) -> Result<()> {
        let name = file.file_name().unwrap();
        if name.to_string_lossy().starts_with("stuck") {
            return Err(no_trash());
        }
        std::fs::create_dir_all(&self.0)?;
        Ok(crate::platform::rename_new(file, &self.0.join(name))?)
    }
}
