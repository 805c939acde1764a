//! How names and causes are put to the user.

pub(crate) use crate::metadata::text::counted;

use crate::metadata::text::printable;
use std::path::{Component, Path, PathBuf};

pub(crate) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    printable(&name.to_string_lossy()).into_owned()
}

/// The way from `folder` to `path`, or just the name of what is not within it.
pub(crate) fn name_within(folder: &Path, path: &Path) -> String {
    match path.strip_prefix(folder) {
        Ok(way) if !way.as_os_str().is_empty() => printable(&way.to_string_lossy()).into_owned(),
        _ => file_name(path),
    }
}

/// The innermost folder that holds all these files, within which no two have the same name.
pub(crate) fn common_folder<'a>(mut files: impl Iterator<Item = &'a Path>) -> &'a Path {
    let mut folder = files.next().and_then(Path::parent).unwrap_or(Path::new(""));
    for file in files {
        folder = folder.ancestors().find(|above| file.starts_with(above)).unwrap_or(folder);
    }
    folder
}

/// A path as people type or paste it: perhaps in quotes, and starting at the top, at `~` or at `base`.
/// None for blank text.
pub(crate) fn typed_path(text: &str, base: &Path, home: &Path) -> Option<PathBuf> {
    let text = text.trim();
    let text = text.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(text);
    if text.is_empty() {
        return None;
    }
    let whole = match Path::new(text).strip_prefix("~") {
        Ok(within_home) => home.join(within_home),
        Err(_) => base.join(text),
    };

    // Drafts know their files by path, so a folder should have one spelling.
    let mut path = PathBuf::new();
    for part in whole.components() {
        if part == Component::ParentDir && whole.has_root() {
            path.pop();
        } else {
            path.push(part);
        }
    }
    Some(path)
}

/// A cause, which the lower layers word as a clause, as a sentence of its own.
pub(crate) fn sentence(clause: &str) -> String {
    let first_word = clause.split(' ').next().unwrap_or_default();
    let starts_with_file_name = first_word.contains(['.', '/', '_']);

    let mut sentence = String::new();
    let mut letters = clause.chars();
    if !starts_with_file_name && let Some(first) = letters.next() {
        sentence.extend(first.to_uppercase());
    }
    sentence.extend(letters);

    if !clause.ends_with(['.', '?', '…']) {
        sentence.push('.');
    }
    sentence
}
