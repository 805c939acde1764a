//! Expands `*` and `?` in a path, which no Windows shell does. No name can hold either, so nothing is ambiguous.

use glob::{MatchOptions, Pattern};
use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// As in a Unix shell, `*` passes over names that begin with a dot, such as the `._` files that a Mac leaves on a card.
const MATCHING: MatchOptions =
    MatchOptions { case_sensitive: false, require_literal_separator: true, require_literal_leading_dot: true };

/// The paths that `pattern` stands for, in order. There are none if it has no wildcard.
pub(crate) fn expand_wildcards(pattern: &Path) -> Vec<PathBuf> {
    if !pattern.components().any(|part| pattern_of(part).is_some()) {
        return Vec::new();
    }

    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        if let Some(names) = pattern_of(part) {
            found = found.iter().flat_map(|folder| matches_in(folder, &names)).collect();
        } else {
            for path in &mut found {
                path.push(part);
            }
        }
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    found
}

/// Brackets are ordinary in names, as in `IMG[1].jpg`, and so stand for themselves.
fn pattern_of(part: Component) -> Option<Pattern> {
    let Component::Normal(name) = part else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;

    let mut pattern = String::new();
    for character in name.chars() {
        match character {
            '*' if pattern.ends_with('*') => {}
            '[' | ']' => pattern.extend(['[', character, ']']),
            _ => pattern.push(character),
        }
    }
    Pattern::new(&pattern).ok()
}

fn matches_in(folder: &Path, names: &Pattern) -> Vec<PathBuf> {
    let listed = if folder == OsStr::new("") { Path::new(".") } else { folder };
    let mut found = Vec::new();
    for entry in fs::read_dir(listed).into_iter().flatten().flatten() {
        let name = entry.file_name();
        if names.matches_with(&name.to_string_lossy(), MATCHING) {
            found.push(folder.join(name));
        }
    }
    found.sort();
    found
}
