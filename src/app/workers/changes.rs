//! Works out what has become of the files that the window knows: which have changed, and which have new names.

use crate::app::state::folder::Moves;
use crate::app::state::listing::{Changes, KnownFile};
use crate::photo::Stamp;
use crate::platform::NO_IDENTITY;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Whether the same photos are there as before, as after a save. Then the folders need not be read.
pub(super) fn keep_the_same_names(changes: &Changes, known: &[KnownFile]) -> bool {
    let Changes::At(paths) = changes else { return false };
    let mut photos: HashSet<&Path> = HashSet::new();
    for path in paths.iter().filter(|path| !is_never_listed(path)) {
        if !path.is_file() {
            return false;
        }
        photos.insert(path);
    }
    for file in known.iter().filter(|file| file.is_listed) {
        photos.remove(&*file.path);
    }
    photos.is_empty()
}

/// A sidecar, or a hidden file such as a save's temporary one.
fn is_never_listed(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xmp"))
        || path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// The files that are worth a look at the disk: those that are not `listed`, and those that `changes` may concern.
pub(super) fn suspects<'a>(changes: &Changes, known: &'a [KnownFile], listed: &HashSet<&Path>) -> Vec<&'a KnownFile> {
    let Changes::At(paths) = changes else { return known.iter().collect() };
    let stems: HashSet<String> = paths.iter().map(|path| first_stem(path)).collect();
    let folders: Vec<&PathBuf> = paths.iter().filter(|path| path.is_dir()).collect();
    let is_suspect = |file: &&KnownFile| {
        !listed.contains(&*file.path)
            || stems.contains(&first_stem(&file.path))
            || folders.iter().any(|folder| file.path.starts_with(folder))
    };
    known.iter().filter(is_suspect).collect()
}

/// What a photo's name shares with those of its sidecars.
fn first_stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().to_lowercase()
}

pub(super) fn is_stale(file: &KnownFile) -> bool {
    file.has_failed || file.summary.as_ref().is_some_and(|summary| !summary.is_current(&file.path))
}

/// A file's number alone would not do: a deleted file's is soon given to another.
fn is_same_file(old: Stamp, new: Stamp) -> bool {
    old.same_contents(&new) && (old.identity == new.identity || old.identity == NO_IDENTITY)
}

/// A suspect has moved if it is not under its name, and exactly one other of the `candidates` is the same file.
pub(super) fn find_moves<'a>(suspects: &[&KnownFile], candidates: impl Iterator<Item = &'a Path>) -> Moves {
    let mut in_place: HashSet<&Path> = HashSet::new();
    let mut missing = HashMap::new();
    for file in suspects {
        let Some(stamp) = file.stamp else { continue };
        if Stamp::read(&file.path).is_some_and(|now| is_same_file(stamp, now)) {
            in_place.insert(&file.path);
        } else {
            missing.insert(&file.path, stamp);
        }
    }
    if missing.is_empty() {
        return Moves::new();
    }

    let mut candidates_by_len: HashMap<u64, HashMap<&Path, Stamp>> = HashMap::new();
    for path in candidates.filter(|path| !in_place.contains(path)) {
        if let Some(stamp) = Stamp::read(path) {
            candidates_by_len.entry(stamp.len).or_default().insert(path, stamp);
        }
    }

    let mut moves = Moves::new();
    for (from, old) in missing {
        let Some(candidates) = candidates_by_len.get_mut(&old.len) else { continue };
        let same = candidates.iter().filter(|(_, new)| is_same_file(old, **new));
        if let [to] = same.map(|(path, _)| *path).take(2).collect::<Vec<_>>()[..] {
            candidates.remove(to);
            moves.insert(from.to_path_buf(), to.to_owned());
        }
    }
    moves
}

/// Files that were never read have no stamp, and go with their folder by name.
pub(super) fn move_unread_files(known: &[KnownFile], old_folder: &Path, new_folder: &Path, moves: &mut Moves) {
    let taken: HashSet<PathBuf> = moves.values().cloned().collect();
    for file in known.iter().filter(|file| file.stamp.is_none()) {
        let Ok(name) = file.path.strip_prefix(old_folder) else { continue };
        let to = new_folder.join(name);
        if !taken.contains(&to) {
            moves.insert(file.path.to_path_buf(), to);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A folder with these files, which are all known and listed.
    fn folder_with(names: &[&str]) -> (tempfile::TempDir, Vec<KnownFile>) {
        let folder = tempfile::tempdir().unwrap();
        let mut known = Vec::new();
        for path in names.iter().map(|name| folder.path().join(name)) {
            std::fs::write(&path, "").unwrap();
            known.push(KnownFile { path: path.into(), stamp: None, summary: None, has_failed: false, is_listed: true });
        }
        (folder, known)
    }

    fn at(folder: &tempfile::TempDir, names: &[&str]) -> Changes {
        Changes::At(names.iter().map(|name| folder.path().join(name)).collect())
    }

    #[test]
    fn a_save_needs_no_new_reading_of_the_folder() {
        let (folder, known) = folder_with(&["a.jpg"]);
        assert!(keep_the_same_names(&at(&folder, &["a.jpg", ".a.tmp", "a.jpg.xmp"]), &known));
    }

    #[test]
    fn a_file_that_comes_or_goes_needs_one() {
        let (folder, known) = folder_with(&["a.jpg"]);
        std::fs::rename(folder.path().join("a.jpg"), folder.path().join("b.jpg")).unwrap();
        assert!(!keep_the_same_names(&at(&folder, &["a.jpg"]), &known));
        assert!(!keep_the_same_names(&at(&folder, &["b.jpg"]), &known));
    }

    #[test]
    fn a_changed_sidecar_casts_suspicion_on_its_photo_alone() {
        let (folder, known) = folder_with(&["A.NEF", "b.NEF"]);
        let listed = known.iter().map(|file| &*file.path).collect();
        let suspects = suspects(&at(&folder, &["a.xmp"]), &known, &listed);
        assert!(matches!(suspects[..], [only] if only.path.ends_with("A.NEF")));
    }
}
