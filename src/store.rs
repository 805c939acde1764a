//! Cutline's own small files: versioned JSON, replaced atomically, readable by their owner only.

mod watched;

use crate::error::{Fault, Result};
use crate::platform;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A kind of stored file. A change that an older file would not survive raises `VERSION` and brings a migration.
pub(crate) trait Stored: Serialize + DeserializeOwned {
    const VERSION: u32;
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

pub(crate) fn to_json<T: Stored>(content: &T) -> Result<Vec<u8>> {
    Ok(serde_json::to_vec_pretty(&Versioned { version: T::VERSION, content }).map_err(io::Error::from)?)
}

pub(crate) fn from_json<T: Stored>(bytes: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Head {
        version: u32,
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let damaged = |error: serde_json::Error| Fault::malformed(format!("the file cannot be read: {error}"));
    let Head { version } = serde_json::from_slice(bytes).map_err(damaged)?;
    if version > T::VERSION {
        return Err(Fault::refused(format!("a newer Cutline wrote this file (format {version}); upgrade to read it")));
    }
    serde_json::from_slice(bytes).map_err(damaged)
}

pub(crate) fn load<T: Stored>(path: &Path) -> Result<T> {
    from_json(&std::fs::read(path)?)
}

/// Loads `path`, or gives the default. A file that cannot be read is renamed rather than overwritten later, and
/// the second value says so.
#[cfg(feature = "gui")]
pub(crate) fn load_or_set_aside<T: Stored + Default>(path: &Path) -> (T, Option<String>) {
    match load(path) {
        Ok(content) => (content, None),
        Err(Fault::Io(error)) if error.kind() == io::ErrorKind::NotFound => (T::default(), None),
        Err(fault) => {
            let kept = path.with_extension(format!("unreadable-{}.json", chrono::Utc::now().timestamp()));
            let kept = std::fs::rename(path, &kept).map_or(path.to_owned(), |()| kept);
            (T::default(), Some(format!("{}. It is kept as {}.", fault.in_file(path), kept.display())))
        }
    }
}

pub(crate) fn save<T: Stored>(path: &Path, content: &T) -> Result<()> {
    let folder = platform::folder_of(path);
    platform::create_private_folder(folder)?;
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| platform::create_new(name, true))?;
    temporary.write_all(&to_json(content)?)?;
    platform::sync_file(temporary.as_file())?;
    platform::rename(temporary.path(), path)?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Writes a file that the user asked for. It appears whole or not at all, and replaces another only if `overwrite`.
pub(crate) fn write_output(
    path: &Path,
    overwrite: bool,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    if !overwrite && path.symlink_metadata().is_ok() {
        return Err(Fault::Exists);
    }
    let mut temporary = tempfile::Builder::new()
        .prefix(".cutline-")
        .make_in(platform::folder_of(path), |name| platform::create_new(name, false))?;
    let mut writer = io::BufWriter::new(temporary.as_file_mut());
    watched::write(&mut writer, fill)?;
    writer.flush()?;
    drop(writer);
    if overwrite {
        // Only a replacement can lose something in a crash.
        platform::sync_file(temporary.as_file())?;
    }
    let place = if overwrite { platform::rename } else { platform::rename_new };
    match place(temporary.path(), path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Err(Fault::Exists),
        placed => placed?,
    }
    temporary.disable_cleanup(true);
    Ok(())
}

pub(crate) fn write_text(path: &Path, overwrite: bool, text: &str) -> Result<()> {
    write_output(path, overwrite, |out| Ok(out.write_all(text.as_bytes())?))
}

/// Whether two paths lead to one existing file, through whatever links, mounts or letter case. Callers ask before they
/// overwrite, so a disk that fails to answer counts as yes.
pub(crate) fn same_file(one: &Path, other: &Path) -> bool {
    use io::ErrorKind::{InvalidFilename, NotADirectory, NotFound, PermissionDenied};
    match platform::same_file(one, other) {
        Ok(is_same) => is_same,
        Err(error) => !matches!(error.kind(), NotFound | NotADirectory | InvalidFilename | PermissionDenied),
    }
}

/// The files that an output is made from, none of which it may replace.
pub(crate) struct Sources {
    /// By size, so that an output is compared with few of them.
    by_len: HashMap<u64, Vec<PathBuf>>,
}

impl Sources {
    pub(crate) fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut by_len: HashMap<u64, Vec<PathBuf>> = HashMap::new();
        for path in paths {
            if let Ok(metadata) = path.metadata() {
                by_len.entry(metadata.len()).or_default().push(path);
            }
        }
        Self { by_len }
    }

    pub(crate) fn check_spared_by(&self, output: &Path) -> Result<()> {
        let len = match output.metadata() {
            Ok(metadata) => metadata.len(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            Err(error) => return Err(error.into()),
        };
        match self.by_len.get(&len).into_iter().flatten().find(|source| same_file(source, output)) {
            Some(source) => Err(Fault::refused(format!("that is {}, which it is made from", source.display()))),
            None => Ok(()),
        }
    }
}

/// A path in JSON: a string, or its bytes where it is not Unicode.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum StoredPath {
    Text(String),
    Bytes(Vec<u8>),
}

impl StoredPath {
    pub(crate) fn new(path: &Path) -> Self {
        path.to_str().map_or_else(|| Self::Bytes(platform::path_bytes(path)), |text| Self::Text(text.to_owned()))
    }

    pub(crate) fn to_path(&self) -> PathBuf {
        let stored = match self {
            Self::Text(text) => text.into(),
            Self::Bytes(bytes) => platform::path_from_bytes(bytes.clone()),
        };
        platform::plain_path(stored)
    }
}
