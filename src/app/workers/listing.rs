//! Lists the open folder, a part at a time, and reads summaries.

use crate::app::state::action::{Action, FolderAction};
use crate::app::state::file::{PhotoFile, Reading, SourceFile};
use crate::app::state::folder::{Depth, Remainder};
use crate::app::state::listing::{
    Changes, Listing, ListingFailure, ListingOrder, ListingPart, ListingSource, ReadFile, ReadOrder, ReadPurpose,
    Scrutiny, Survey,
};
use crate::app::state::notices::Failure;
use crate::app::workers::changes;
use crate::app::workers::environment::{Environment, Folders};
use crate::error::Fault;
use crate::library::folder::{self, Walk};
use crate::library::summary::Summary;
use crate::photo::Stamp;
use crate::platform::{NO_IDENTITY, folder_of};
use std::collections::HashSet;
use std::io;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// More than the largest screen of thumbnails.
const FIRST_PART: usize = 512;
/// What the interface takes in without dropping a frame.
const LATER_PART: usize = 4096;
/// On a slow disk, what has been found by then is shown.
const PART_TIME: Duration = Duration::from_millis(150);
/// So few files are all looked at whenever one changes, which also finds what a network drive does not report.
const FEW_FILES: usize = 2000;

pub(crate) fn list(order: ListingOrder, environment: &Environment) -> Action {
    let serial = order.serial;
    match begin(order, environment) {
        Ok(survey) => list_more(survey, environment),
        Err(failure) => FolderAction::Listed { serial, listing: Err(failure) }.into(),
    }
}

/// Answers with the next part of what the user opened, or with the end of the listing.
pub(crate) fn list_more(mut survey: Survey, environment: &Environment) -> Action {
    let serial = survey.order.serial;
    let comes_in_parts = matches!(survey.order.source, ListingSource::Opened(_));
    let part_end = survey.delivered + if survey.delivered == 0 { FIRST_PART } else { LATER_PART };
    let began = Instant::now();
    while survey.has_folders_to_read() {
        if let Err(failure) = read_next_folder(&mut survey, environment) {
            return FolderAction::Listed { serial, listing: Err(failure) }.into();
        }
        if comes_in_parts && (survey.found.len() >= part_end || began.elapsed() > PART_TIME) {
            break;
        }
    }

    if !comes_in_parts || (!survey.has_folders_to_read() && survey.found.len() <= part_end) {
        return FolderAction::Listed { serial, listing: Ok(Box::new(conclude(survey))) }.into();
    }
    let part = survey.delivered..part_end.min(survey.found.len());
    survey.delivered = part.end;
    let files = survey.found[part].iter().map(|path| PhotoFile::new(path.clone())).collect();
    FolderAction::ListedPart(ListingPart { files, rest: Box::new(survey) }).into()
}

fn begin(order: ListingOrder, environment: &Environment) -> Result<Survey, ListingFailure> {
    let folder = find_folder(&order.source)?;
    let folder_stamp = folder.as_deref().and_then(Stamp::read);
    let is_same_folder = match (&order.source, folder_stamp) {
        (ListingSource::Folder { stamp: Some(old), .. }, Some(new)) => old.identity == new.identity,
        _ => false,
    };
    // The watch comes first, so that no change falls between the two.
    let mut changes = environment.watch.begin(order.serial, folder.as_deref(), order.depth, is_same_folder);
    if order.scrutiny == Scrutiny::Everything || order.known.len() <= FEW_FILES {
        changes = Changes::Anywhere;
    }

    let mut found = Vec::new();
    let mut walk = None;
    let mut remainder = None;
    if changes::keep_the_same_names(&changes, &order.known) {
        found.extend(order.known.iter().filter(|file| file.is_listed).map(|file| file.path.clone()));
    } else if let Some(folder) = &folder {
        walk = Some(Walk::new(folder, order.depth == Depth::Subfolders));
        remainder = Some(Remainder::default());
    } else if let ListingSource::Opened(paths) | ListingSource::Files(paths) = &order.source {
        let chosen = list_choice(paths)?;
        found.extend(chosen.photos.into_iter().map(Arc::from));
        remainder = Some(Remainder { unopenable: chosen.unopenable, ..Remainder::default() });
    }
    Ok(Survey { order, folder, folder_stamp, changes, walk, found, delivered: 0, remainder })
}

fn list_choice(paths: &[PathBuf]) -> Result<folder::Listing, ListingFailure> {
    let mut all = folder::Listing::default();
    for path in paths {
        if path.is_dir() {
            all.absorb(folder::survey(path, false).map_err(|error| failure(path, error))?);
        } else {
            all.photos.push(path.clone());
        }
    }
    Ok(all)
}

fn read_next_folder(survey: &mut Survey, environment: &Environment) -> Result<(), ListingFailure> {
    let photo = survey.opened_photo().map(Path::to_owned);
    let (Some(walk), Some(remainder)) = (&mut survey.walk, &mut survey.remainder) else { return Ok(()) };
    let is_watched = walk.upcoming().is_some_and(|next| environment.watch.extend_to(survey.order.serial, next));
    let Some((folder, listing)) = walk.next() else { return Ok(()) };
    let is_top = survey.folder.as_ref() == Some(&folder);

    match listing {
        Ok(mut listing) => {
            // The photo that was asked for comes in the first part.
            if let Some(place) = listing.photos.iter().position(|path| photo.as_ref() == Some(path)) {
                listing.photos[..=place].rotate_right(1);
            }
            survey.found.extend(listing.photos.into_iter().map(Arc::from));
            remainder.unopenable.absorb(listing.unopenable);
            remainder.has_unwatched_subfolders |= !is_watched && !is_top;
            if is_top {
                remainder.subfolders = listing.folders;
            }
        }
        // A photo can be opened even where its neighbours cannot be listed.
        Err(_) if photo.is_some() => {}
        Err(error) if is_top => return Err(failure(&folder, error)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => remainder.unreadable.push(Failure::new(&folder, &error.into())),
    }
    Ok(())
}

/// How what was found differs from what the window knows.
fn conclude(survey: Survey) -> Listing {
    let known = &survey.order.known;
    let mut listed: HashSet<&Path> = survey.found.iter().map(|path| &**path).collect();
    let suspects = changes::suspects(&survey.changes, known, &listed);

    let mut unchanged: HashSet<&Path> = known.iter().filter(|file| file.is_listed).map(|file| &*file.path).collect();
    let suspect_paths: HashSet<&Path> = suspects.iter().map(|file| &*file.path).collect();
    let candidates = listed.iter().copied().filter(|path| !unchanged.contains(path) || suspect_paths.contains(path));
    let mut moves = changes::find_moves(&suspects, candidates);
    if let (ListingSource::Folder { path: old, .. }, Some(new)) = (&survey.order.source, &survey.folder)
        && old != new
    {
        changes::move_unread_files(known, old, new, &mut moves);
    }
    for (from, to) in &moves {
        unchanged.remove(from.as_path());
        unchanged.remove(to.as_path());
    }

    let undelivered = survey.found[survey.delivered..].iter().filter(|path| !unchanged.contains(&***path));
    let mut added: Vec<PhotoFile> = undelivered.map(|path| PhotoFile::new(path.clone())).collect();
    // A file that was asked for by name is shown whatever it is, if only to say what is wrong with it.
    if let Some(photo) = survey.opened_photo()
        && !moves.contains_key(photo)
        && listed.insert(photo)
    {
        added.push(PhotoFile::new(photo.into()));
    }

    let gone = suspects.iter().filter(|file| file.is_listed && !listed.contains(&*file.path));
    let gone = gone.map(|file| file.path.clone()).collect();
    let stale = suspects.iter().filter(|file| changes::is_stale(file)).map(|file| file.path.clone()).collect();
    let Survey { folder, folder_stamp, remainder, .. } = survey;
    Listing { folder, folder_stamp, added, gone, moves, stale, remainder }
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
