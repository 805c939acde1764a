//! What the window says of photos that are several files: their kinds, their number, and where their files differ.

use crate::app::state::State;
use crate::app::state::file::{PhotoFile, Shot};
use crate::app::state::wording::counted;
use crate::metadata::{Field, Values};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::path::Path;

/// `NEF`.
pub(crate) fn ending(file: &PhotoFile) -> String {
    file.path.extension().unwrap_or_default().to_string_lossy().to_uppercase()
}

/// The files of `file`'s photo, the raw file first, whichever is on show.
pub(crate) fn files_by_kind(state: &State, file: usize) -> Vec<usize> {
    let mut files: Vec<usize> = state.arrangement.pairing.files(file).collect();
    files.sort_by_key(|&file| Reverse(state.folder.files[file].kinship.as_ref().map(|kinship| kinship.role)));
    files
}

/// `NEF+JPG`. None for a photo that is one file.
pub(crate) fn badge(state: &State, file: usize) -> Option<String> {
    if !state.arrangement.pairing.is_paired(file) {
        return None;
    }
    let endings: Vec<String> =
        files_by_kind(state, file).iter().map(|&file| ending(&state.folder.files[file])).collect();
    Some(endings.join("+"))
}

/// What the things on show are called where they are counted.
pub(crate) fn noun(state: &State) -> &'static str {
    if state.arrangement.pairing.is_empty() { "file" } else { "photo" }
}

/// How many photos these files are, none of which comes twice.
pub(crate) fn photo_count<'a>(state: &State, paths: impl Iterator<Item = &'a Path>) -> usize {
    let pairing = &state.arrangement.pairing;
    if pairing.is_empty() {
        return paths.count();
    }
    let mut photos = HashSet::new();
    let mut elsewhere = 0;
    for path in paths {
        match state.folder.find(path) {
            Some(file) => drop(photos.insert(pairing.shown(file))),
            None => elsewhere += 1,
        }
    }
    photos.len() + elsewhere
}

/// `3 files`, or `3 photos (5 files)`.
pub(crate) fn count_in_words<'a>(state: &State, paths: impl Iterator<Item = &'a Path>) -> String {
    let paths: Vec<&Path> = paths.collect();
    let files = counted(paths.len(), "file");
    let photos = photo_count(state, paths.iter().copied());
    if photos == paths.len() { files } else { format!("{} ({files})", counted(photos, "photo")) }
}

/// How many frames these are to the user: a companion counts only where the file on show is not among them.
pub(crate) fn frame_count(state: &State, shots: &[Shot]) -> usize {
    let pairing = &state.arrangement.pairing;
    let frames: HashSet<Shot> = shots.iter().map(|&shot| Shot { file: pairing.shown(shot.file), ..shot }).collect();
    frames.len()
}

/// What one file of a photo holds in a field.
pub(crate) struct FileValue {
    pub file: usize,
    pub values: Values,
}

/// What each file of `shot`'s photo has for a box of Describe, if they differ. Unsaved edits count.
pub(crate) fn differing_values(state: &State, shot: Shot, field: Field) -> Vec<FileValue> {
    let mut all = vec![FileValue { file: shot.file, values: state.value_in_box(shot, field) }];
    for file in comparable_companions(state, shot.file) {
        all.push(FileValue { file, values: state.value_in_box(Shot::first(file), field) });
    }
    if all.iter().all(|other| agree(field, &all[0].values, &other.values)) { Vec::new() } else { all }
}

/// The fields in which `file` and its companions differ. Unsaved edits count.
pub(crate) fn differing_fields(state: &State, file: usize) -> Vec<Field> {
    let mut fields = Vec::new();
    for companion in comparable_companions(state, file) {
        let shots = [file, companion].map(Shot::first);
        let [Some(one), Some(other)] = shots.map(|shot| state.folder.frame(shot)) else { continue };
        let is_edited = shots.iter().any(|&shot| state.drafts.has(&state.file(shot).path));
        for field in Field::all() {
            // Every thumbnail asks this on every frame, so nothing is copied unless it must be.
            let is_same = if is_edited {
                agree(field, &state.value(shots[0], field), &state.value(shots[1], field))
            } else {
                agree(field, one.fields.get(field), other.fields.get(field))
            };
            if !is_same && !fields.contains(&field) {
                fields.push(field);
            }
        }
    }
    fields
}

/// Of a file that is not read, nothing is known to differ.
fn comparable_companions(state: &State, file: usize) -> impl Iterator<Item = usize> {
    let is_read = |file: usize| state.folder.files[file].summary().is_some();
    state.arrangement.pairing.companions(file).filter(move |&companion| is_read(file) && is_read(companion))
}

fn agree(field: Field, one: &[String], other: &[String]) -> bool {
    let is_unrated = |values: &[String]| values.iter().all(|stars| stars == "0");
    match field {
        _ if one == other => true,
        // A JPEG's pixels may have been turned upright, and the raw file's never are.
        Field::Orientation => true,
        Field::Rating => is_unrated(one) && is_unrated(other),
        Field::Keywords | Field::KeywordPaths => BTreeSet::from_iter(one) == BTreeSet::from_iter(other),
        _ => false,
    }
}
