//! Makes sure that a file can reach its trash by being renamed.
//!
//! Where it cannot, the `trash` crate copies it to the home folder's trash and removes the original, without flushing
//! or comparing the copy. So this finds the folder that the crate will choose, by the freedesktop.org Trash
//! specification, and refuses unless that is writable and on the file's own disk.

use crate::error::Result;
use crate::platform::trash::no_trash;
use crate::platform::{create_private_folder, folder_of, path_from_bytes};
use rustix::fs::{Access, access};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const STICKY: u32 = 0o1000;

pub(super) fn prepare_for(file: &Path) -> Result<()> {
    let folder = folder_of(file).canonicalize()?;
    check_writable(&folder)?;

    let home_trash = home_trash().ok_or_else(no_trash)?;
    let mounts = Mounts::parse(&fs::read("/proc/mounts").map_err(|_| no_trash())?);
    if can_rename_into_trash(&folder, &home_trash, &mounts).unwrap_or(false) { Ok(()) } else { Err(no_trash()) }
}

fn home_trash() -> Option<PathBuf> {
    let variable = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let data = variable("XDG_DATA_HOME").or_else(|| Some(variable("HOME")?.join(".local/share")))?;
    Some(data.join("Trash"))
}

fn can_rename_into_trash(folder: &Path, home_trash: &Path, mounts: &Mounts) -> io::Result<bool> {
    let top = mounts.top_of(folder);
    let existing = home_trash.ancestors().find_map(|ancestor| ancestor.canonicalize().ok());
    let is_at_home = existing.is_some_and(|existing| mounts.top_of(&existing) == top);
    let trash = if is_at_home { home_trash.to_owned() } else { trash_of_volume(top) };

    // The crate would make these readable to all, and file managers pass over a trash that is not private.
    let files = trash.join("files");
    for part in [&files, &trash.join("info")] {
        create_private_folder(part)?;
        check_writable(part)?;
    }
    let files = files.canonicalize()?;
    // A Btrfs subvolume is a device of its own without being a mount.
    Ok(mounts.top_of(&files) == top && files.metadata()?.dev() == folder.metadata()?.dev())
}

fn trash_of_volume(top: &Path) -> PathBuf {
    let user = rustix::process::getuid().as_raw().to_string();
    let shared = top.join(".Trash");
    let is_valid = shared.symlink_metadata().is_ok_and(|metadata| metadata.is_dir() && metadata.mode() & STICKY != 0);
    if is_valid && shared.join(&user).is_dir() { shared.join(user) } else { top.join(format!(".Trash-{user}")) }
}

fn check_writable(folder: &Path) -> io::Result<()> {
    Ok(access(folder, Access::WRITE_OK | Access::EXEC_OK)?)
}

struct Mounts(Vec<PathBuf>);

impl Mounts {
    fn parse(table: &[u8]) -> Self {
        let points = table.split(|&byte| byte == b'\n').filter_map(|line| line.split(|&byte| byte == b' ').nth(1));
        Self(points.map(unescape).collect())
    }

    fn top_of(&self, path: &Path) -> &Path {
        let holders = self.0.iter().filter(|point| path.starts_with(point));
        holders.max_by_key(|point| point.as_os_str().len()).map_or(Path::new("/"), PathBuf::as_path)
    }
}

/// The table spells a space as `\040`, and a backslash as `\134`.
fn unescape(mut rest: &[u8]) -> PathBuf {
    let mut bytes = Vec::new();
    loop {
        match rest {
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', after @ ..] => {
                bytes.push((high - b'0') * 64 + (middle - b'0') * 8 + (low - b'0'));
                rest = after;
            }
            [byte, after @ ..] => {
                bytes.push(*byte);
                rest = after;
            }
            [] => return path_from_bytes(bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::trash::{DesktopTrash, Trash};
    use std::process::Command;

    /// A temporary folder in which `card` counts as a disk of its own.
    struct Disks {
        home: tempfile::TempDir,
        card: PathBuf,
    }

    impl Disks {
        fn new() -> Self {
            let home = tempfile::tempdir().unwrap();
            let card = home.path().canonicalize().unwrap().join("card");
            fs::create_dir(&card).unwrap();
            Self { home, card }
        }

        fn card_has_trash(&self) -> bool {
            let mounts = Mounts(vec![self.card.clone()]);
            can_rename_into_trash(&self.card, &self.home.path().join("Trash"), &mounts).unwrap_or(false)
        }
    }

    #[test]
    fn a_mount_point_may_hold_a_space() {
        let mounts = Mounts::parse(b"/dev/a / ext4 rw 0 0\n/dev/b /media/NO\\040NAME vfat rw 0 0\n");
        assert_eq!(mounts.top_of(Path::new("/media/NO NAME/DCIM")), Path::new("/media/NO NAME"));
        assert_eq!(mounts.top_of(Path::new("/media/NO NAME 2")), Path::new("/"));
    }

    #[test]
    fn another_disk_gets_a_private_trash_of_its_own() {
        let disks = Disks::new();
        assert!(disks.card_has_trash());
        assert_eq!(trash_of_volume(&disks.card).metadata().unwrap().mode() & 0o777, 0o700);
    }

    #[test]
    fn a_disk_on_which_no_trash_can_be_made_has_none() {
        let disks = Disks::new();
        fs::write(trash_of_volume(&disks.card), "in the way").unwrap();
        assert!(!disks.card_has_trash());
    }

    #[test]
    fn a_trash_that_leads_to_another_disk_does_not_count() {
        let disks = Disks::new();
        std::os::unix::fs::symlink(disks.home.path(), trash_of_volume(&disks.card)).unwrap();
        assert!(!disks.card_has_trash());
    }

    /// It runs itself again, in a process whose trash is in a temporary folder.
    #[test]
    fn a_file_is_renamed_into_the_desktops_trash_with_its_old_place() {
        const FILE_TO_TRASH: &str = "CUTLINE_TEST_FILE_TO_TRASH";
        if let Some(file) = env::var_os(FILE_TO_TRASH) {
            DesktopTrash.take(Path::new(&file)).unwrap();
            return;
        }

        let home = tempfile::tempdir().unwrap();
        let file = home.path().join("a b.jpg");
        fs::write(&file, "picture").unwrap();
        let inode = file.metadata().unwrap().ino();

        let mut child = Command::new(env::current_exe().unwrap());
        child.arg("a_file_is_renamed_into_the_desktops_trash_with_its_old_place");
        let output = child.env(FILE_TO_TRASH, &file).env("XDG_DATA_HOME", home.path()).output().unwrap();
        assert!(output.status.success() && !file.exists(), "{output:?}");
        assert_eq!(home.path().join("Trash/files/a b.jpg").metadata().unwrap().ino(), inode);
        assert!(fs::read_to_string(home.path().join("Trash/info/a b.jpg.trashinfo")).unwrap().contains("/a%20b.jpg"));
    }
}
