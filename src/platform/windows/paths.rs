//! The two spellings of a whole path: `C:\…`, which people know, and the verbatim `\\?\C:\…`, which Windows gives back
//! and which has no limit of 260 characters. The standard library takes either at any length.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::path::{self, Component, Path, PathBuf, Prefix};

const VERBATIM: &str = r"\\?\";
const VERBATIM_SHARE: &str = r"\\?\UNC\";
const SHARE: &str = r"\\";

/// The one name of an existing file: whole, through any links, and in the case and length that its folder has it.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    Ok(plain_path(path.canonicalize()?))
}

/// Without `\\?\`, unless the path would then mean something else, as one with a name that ends in a dot does.
pub(crate) fn plain_path(path: PathBuf) -> PathBuf {
    let plain = match prefix_of(&path) {
        Some(Prefix::VerbatimDisk(_)) => with_start(&path, VERBATIM, ""),
        Some(Prefix::VerbatimUNC(..)) => with_start(&path, VERBATIM_SHARE, SHARE),
        _ => return path,
    };
    let means_the_same = path::absolute(&plain).is_ok_and(|read| read.as_os_str() == plain.as_os_str());
    if means_the_same { plain } else { path }
}

/// What the journal hashes to file a save under its path. Both spellings give the bytes of the verbatim one, which is
/// what records have always been filed under.
pub(crate) fn key_bytes(path: &Path) -> Vec<u8> {
    path_bytes(&verbatim(path))
}

/// For a call that does not go through the standard library. None if the path is not Unicode.
pub(super) fn verbatim_text(path: &Path) -> io::Result<Option<String>> {
    Ok(verbatim(&path::absolute(path)?).into_os_string().into_string().ok())
}

fn verbatim(path: &Path) -> PathBuf {
    match prefix_of(path) {
        Some(Prefix::Disk(_)) if path.is_absolute() => with_start(path, "", VERBATIM),
        Some(Prefix::UNC(..)) => with_start(path, SHARE, VERBATIM_SHARE),
        _ => path.to_owned(),
    }
}

fn prefix_of(path: &Path) -> Option<Prefix<'_>> {
    match path.components().next() {
        Some(Component::Prefix(prefix)) => Some(prefix.kind()),
        _ => None,
    }
}

/// `path` begins with `old`, which is ASCII.
fn with_start(path: &Path, old: &str, new: &str) -> PathBuf {
    let rest = path.as_os_str().encode_wide().skip(old.len());
    let wide: Vec<u16> = OsStr::new(new).encode_wide().chain(rest).collect();
    OsString::from_wide(&wide).into()
}

pub(crate) fn path_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().encode_wide().flat_map(u16::to_le_bytes).collect()
}

pub(crate) fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    let wide: Vec<u16> = bytes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair)).collect();
    OsString::from_wide(&wide).into()
}
