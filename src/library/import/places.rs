//! Makes sure that an import writes nowhere in its source, and that its backup is a second place.

use crate::edit::save::Disk;
use crate::error::{Fault, Result};
use crate::library::import::Order;
use crate::{platform, store};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

pub(super) fn check(order: &Order) -> Result<()> {
    check_target(&order.destination, "destination", &order.sources)?;
    let Some(backup) = &order.backup else { return Ok(()) };
    check_target(backup, "backup", &order.sources)?;
    if is_same(&resolved(backup), &resolved(&order.destination)) {
        return Err(Fault::refused("the backup and the destination are one folder; choose another for the backup"));
    }
    Ok(())
}

fn check_target(target: &Path, role: &str, sources: &[PathBuf]) -> Result<()> {
    let folder = resolved(target);
    if folder.exists() && !folder.is_dir() {
        return Err(Fault::refused(format!("the {role}, {}, is a file and not a folder", target.display())));
    }
    for source in sources {
        let is_in_source = if source.is_dir() {
            folder.ancestors().any(|ancestor| is_same(ancestor, source))
        } else {
            is_same(&folder, platform::folder_of(source))
        };
        if is_in_source {
            let target = target.display();
            return Err(Fault::refused(format!(
                "the {role}, {target}, is in the source, where an import never writes"
            )));
        }
    }
    Ok(())
}

fn is_same(one: &Path, other: &Path) -> bool {
    one == other || store::same_file(one, other)
}

/// Where `path` leads through any links, even if its last folders are yet to be made.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if part == Component::ParentDir {
            real.pop();
            continue;
        }
        real.push(part);
        if let Ok(followed) = crate::platform::real_path(&real) {
            real = followed;
        }
    }
    real
}

/// Makes `folder` and any above it, so that a power cut cannot take them away with what they hold.
pub(super) fn create_folder(disk: &Disk, folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    let parent = platform::folder_of(folder);
    if parent != folder {
        create_folder(disk, parent)?;
    }
    fs::create_dir_all(folder)?;
    disk.sync_folder(parent)
}
