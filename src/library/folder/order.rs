//! The order that people count in.

use std::path::{Path, PathBuf};

/// A key under which `2.jpg` sorts before `10.jpg`, and case does not count.
pub(crate) fn natural_key(path: &Path) -> Vec<u8> {
    let name = path.to_string_lossy().to_lowercase();
    let mut key = Vec::with_capacity(name.len() + 8);
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if !run[0].is_ascii_digit() {
            key.extend(run);
            continue;
        }
        // A number sorts where a digit would, then by its length, and then by its digits.
        let leading_zeros = run.iter().take_while(|&&digit| digit == b'0').count();
        let digits = &run[leading_zeros..];
        key.push(b'0');
        key.push(u8::try_from(digits.len()).unwrap_or(u8::MAX));
        key.extend(digits);
    }
    key
}

/// As [`natural_key`], but each folder's files stay together, and come before the folders within it.
#[cfg(feature = "gui")]
pub(crate) fn tree_key(path: &Path) -> Vec<u8> {
    // No name holds the first, and both sort before any letter.
    const END_OF_FOLDERS: u8 = 0;
    const SEPARATOR: u8 = 1;

    let folder = path.parent().unwrap_or(path);
    let mut key = Vec::new();
    for name in folder {
        key.extend(natural_key(Path::new(name)));
        key.push(SEPARATOR);
    }
    key.push(END_OF_FOLDERS);
    // This parts folders whose names differ only in case or in leading zeros.
    key.extend(crc32fast::hash(folder.as_os_str().as_encoded_bytes()).to_be_bytes());
    key.extend(natural_key(Path::new(path.file_name().unwrap_or_default())));
    key.shrink_to_fit();
    key
}

pub(crate) fn sort_by_name(paths: &mut [PathBuf]) {
    paths.sort_by_cached_key(|path| (natural_key(Path::new(path.file_name().unwrap_or_default())), path.clone()));
}
