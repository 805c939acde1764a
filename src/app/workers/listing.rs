//! Lists folders, recognises files and folders under new names, and reads summaries.

use crate::app::state::action::{Action, FolderAction};
use crate::app::state::file::{Reading, SourceFile};
use crate::app::state::folder::Moves;
use crate::app::state::listing::{
    KnownFile, Listing, ListingFailure, ListingOrder, ListingSource, ReadFile, ReadOrder, ReadPurpose,
};
use crate::app::workers::environment::{Environment, Folders};
use crate::error::Fault;
use crate::library::folder;
use crate::library::summary::Summary;
use crate::photo::Stamp;
use crate::platform::folder_of;
use std::collections::{HashMap, HashSet};
use std::io;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What a stamp holds where the system does not number its files, or after a restart.
const NO_IDENTITY: (u64, u64) = (0, 0);

pub(crate) fn list(order: &ListingOrder, environment: &Environment) -> Action {
    FolderAction::Listed { serial: order.serial, listing: make_listing(order, environment) }.into()
}

fn make_listing(order: &ListingOrder, environment: &Environment) -> Result<Listing, ListingFailure> {
    let folder = find_folder(&order.source)?;
    let folder_stamp = folder.as_deref().and_then(Stamp::read);
    let is_same_folder = match (&order.source, folder_stamp) {
        (ListingSource::Folder { stamp: Some(old), .. }, Some(new)) => old.identity == new.identity,
        _ => false,
    };
    // The watch comes first, so that no change falls between the two.
    environment.watch(order.serial, folder.as_deref(), !is_same_folder);

    let folder::Listing { photos: mut files, unopenable, .. } = list_files(&order.source, folder.as_deref())?;
    let mut moves = find_moves(&order.known, &files);
    if let (ListingSource::Folder { path: old, .. }, Some(new)) = (&order.source, &folder)
        && old != new
    {
        move_unread_files(&order.known, old, new, &mut moves);
    }

    // A file that was asked for by name is shown whatever it is, if only to say what is wrong with it.
    if let ListingSource::Opened(paths) = &order.source
        && let [path] = &paths[..]
        && folder.as_ref() != Some(path)
        && !files.contains(path)
        && !moves.contains_key(path)
    {
        files.push(path.clone());
    }

    let stale = order.known.iter().filter(|file| is_stale(file)).map(|file| file.path.clone()).collect();
    Ok(Listing { folder, folder_stamp, files, unopenable, moves, stale })
}

fn failure(path: &Path, error: io::Error) -> ListingFailure {
    ListingFailure::Other(Fault::from(error).in_file(path).to_string())
}

fn find_folder(source: &ListingSource) -> Result<Option<PathBuf>, ListingFailure> {
    match source {
        ListingSource::Opened(paths) => match &paths[..] {
            [path] if path.is_dir() => Ok(Some(path.clone())),
            [path] if path.exists() || has_ending(path, folder::EXTENSIONS) => Ok(Some(folder_of(path).to_owned())),
            // This may have been a folder, which its parent must not stand in for.
            [path] => Err(failure(path, io::ErrorKind::NotFound.into())),
            _ => Ok(None),
        },
        ListingSource::Folder { path, stamp } => match stamp.and_then(|stamp| renamed_folder(path, stamp)) {
            Some(renamed) => Ok(Some(renamed)),
            None if path.is_dir() => Ok(Some(path.clone())),
            None => Err(ListingFailure::FolderVanished),
        },
        ListingSource::Files(_) => Ok(None),
    }
}

pub(crate) fn has_ending(path: &Path, endings: &[&str]) -> bool {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    endings.contains(&ending.as_str())
}

/// The folder's new name, if it has one beside its old.
fn renamed_folder(old: &Path, stamp: Stamp) -> Option<PathBuf> {
    let is_it = |path: &Path| path.is_dir() && Stamp::read(path).is_some_and(|now| now.identity == stamp.identity);
    if stamp.identity == NO_IDENTITY || is_it(old) {
        return None;
    }
    let mut siblings = std::fs::read_dir(old.parent()?).ok()?.flatten().map(|entry| entry.path());
    siblings.find(|path| is_it(path))
}

fn list_files(source: &ListingSource, folder: Option<&Path>) -> Result<folder::Listing, ListingFailure> {
    let survey = |folder: &Path| folder::survey(folder, false).map_err(|error| failure(folder, error));
    match (source, folder) {
        // A photo can be opened even where its neighbours cannot be listed.
        (ListingSource::Opened(paths), Some(folder)) if paths[0] != folder => Ok(survey(folder).unwrap_or_default()),
        (_, Some(folder)) => survey(folder),
        (ListingSource::Opened(paths) | ListingSource::Files(paths), None) => {
            let mut all = folder::Listing::default();
            for path in paths {
                if path.is_dir() {
                    let inner = survey(path)?;
                    all.photos.extend(inner.photos);
                    all.unopenable.absorb(inner.unopenable);
                } else {
                    all.photos.push(path.clone());
                }
            }
            Ok(all)
        }
        (ListingSource::Folder { .. }, None) => Ok(folder::Listing::default()),
    }
}

fn is_stale(file: &KnownFile) -> bool {
    file.has_failed || file.summary.as_ref().is_some_and(|summary| !summary.is_current(&file.path))
}

/// A file's number alone would not do: a deleted file's is soon given to another.
fn is_same_file(old: Stamp, new: Stamp) -> bool {
    old.same_contents(&new) && (old.identity == new.identity || old.identity == NO_IDENTITY)
}

/// A known file has moved if it is not under its name, and exactly one other listed file is the same file.
fn find_moves(known: &[KnownFile], listed: &[PathBuf]) -> Moves {
    let mut in_place = HashSet::new();
    let mut missing = HashMap::new();
    for file in known {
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

    let mut candidates_by_len: HashMap<u64, HashMap<&PathBuf, Stamp>> = HashMap::new();
    for path in listed.iter().filter(|path| !in_place.contains(path)) {
        if let Some(stamp) = Stamp::read(path) {
            candidates_by_len.entry(stamp.len).or_default().insert(path, stamp);
        }
    }

    let mut moves = Moves::new();
    for (from, old) in missing {
        let Some(candidates) = candidates_by_len.get_mut(&old.len) else { continue };
        let same = candidates.iter().filter(|(_, new)| is_same_file(old, **new));
        if let [to] = same.map(|(path, _)| *path).collect::<Vec<_>>()[..] {
            candidates.remove(to);
            moves.insert(from.clone(), to.clone());
        }
    }
    moves
}

/// Files that were never read have no stamp, and go with their folder by name.
fn move_unread_files(known: &[KnownFile], old_folder: &Path, new_folder: &Path, moves: &mut Moves) {
    let taken: HashSet<PathBuf> = moves.values().cloned().collect();
    for file in known.iter().filter(|file| file.stamp.is_none()) {
        let Ok(name) = file.path.strip_prefix(old_folder) else { continue };
        let to = new_folder.join(name);
        if !taken.contains(&to) {
            moves.insert(file.path.clone(), to);
        }
    }
}

pub(crate) fn read(purpose: ReadPurpose, orders: Vec<ReadOrder>) -> Action {
    let mut files = Vec::new();
    for ReadOrder { file, ticket } in orders {
        files.push(ReadFile { reading: read_summary(&file), path: file.path, ticket });
    }
    FolderAction::Read { purpose, files }.into()
}

/// A panic fails this one file.
pub(crate) fn read_summary(file: &SourceFile) -> Reading {
    match catch_unwind(|| Summary::read(&file.path, file.charset)) {
        Ok(Ok(summary)) => Ok(Arc::new(summary)),
        Ok(Err(fault)) => Err(fault.to_string()),
        Err(_) => Err("Cutline met an internal error in this file".into()),
    }
}

pub(crate) fn write_samples(folders: &Folders) -> Action {
    let folder = folders.data.clone().unwrap_or_else(std::env::temp_dir).join("samples");
    let written = match crate::samples::write(&folder) {
        Ok(()) => Ok(folder),
        Err(fault) => Err(fault.in_file(&folder).to_string()),
    };
    FolderAction::SamplesWritten(written).into()
}
