//! What can go wrong, and with which file.

use std::io;
use std::path::{Path, PathBuf};

/// A cause without a file name. The layers below the fronts speak in these.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{}", plain_io(.0))]
    Io(#[from] io::Error),
    /// The file breaks its own format.
    #[error("{0}")]
    Malformed(String),
    /// The file may be sound, but Cutline lacks the feature named.
    #[error("{0} is not supported")]
    Unsupported(String),
    #[error("over Cutline's limit: {0}")]
    OverLimit(String),
    /// What was asked for cannot be done; the text says what can.
    #[error("{0}")]
    Refused(String),
    /// Writing the file itself would harm it, for the reason given. A sidecar can hold the edits instead.
    #[error("{0}")]
    NeedsSidecar(String),
    /// The file ends before its picture does. A sidecar or a copy can take the edits.
    #[error("the file ends before its picture does: it is still being copied, or was cut short")]
    Incomplete,
    #[error("another program changed the file since Cutline read it; nothing was written")]
    Changed,
    #[error("the file is still being written by another program; save it when that has finished")]
    StillWritten,
    /// A save failed, and so did putting the file back.
    #[error("{cause}; the write could not be taken back, so {} is damaged. {remedy}", name_of(file))]
    Damaged { file: PathBuf, cause: Box<Fault>, remedy: &'static str },
    /// It holds the path that the file had when its save was interrupted.
    #[error(
        "an interrupted save has left this file half written. Cutline must first recover it, as {}, unless you discard \
         that save from the journal",
        .0.display()
    )]
    Unrecovered(PathBuf),
    /// Of a photo and its sidecar, only the first was written.
    #[error("{} was written, but {} was not: {cause}", name_of(written), name_of(unwritten))]
    HalfWritten { written: PathBuf, unwritten: PathBuf, cause: Box<Fault> },
    #[error("another Cutline is saving this file; try again")]
    Busy,
    #[error("the file is read-only")]
    ReadOnly,
    #[error("a file of that name exists already")]
    Exists,
    #[error("cancelled")]
    Cancelled,
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    pub(crate) fn malformed(text: impl Into<String>) -> Self {
        Self::Malformed(text.into())
    }

    pub(crate) fn unsupported(feature: impl Into<String>) -> Self {
        Self::Unsupported(feature.into())
    }

    pub(crate) fn refused(text: impl Into<String>) -> Self {
        Self::Refused(text.into())
    }

    /// Whether a save or revert that failed with this may have left a file different from what it was.
    pub(crate) fn has_changed_a_file(&self) -> bool {
        matches!(self, Self::Damaged { .. } | Self::HalfWritten { .. } | Self::Unrecovered(_))
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { path: path.to_owned(), cause: self }
    }
}

pub(crate) fn name_of(path: &Path) -> std::ffi::os_str::Display<'_> {
    path.file_name().unwrap_or(path.as_os_str()).display()
}

fn plain_io(error: &io::Error) -> String {
    use io::ErrorKind as Kind;
    match error.kind() {
        Kind::NotFound => "no such file or folder".into(),
        Kind::PermissionDenied => "permission denied".into(),
        Kind::StorageFull | Kind::QuotaExceeded => "the disk is full; free some space and try again".into(),
        Kind::ReadOnlyFilesystem => "the disk is read-only; save a copy elsewhere".into(),
        Kind::FileTooLarge => "the file would be larger than this disk or account allows".into(),
        Kind::UnexpectedEof => "the file ends too soon".into(),
        Kind::InvalidFilename if cfg!(windows) => "no file matches this name, and none can have it".into(),
        Kind::IsADirectory => "this is a folder, not a file".into(),
        _ => error.to_string(),
    }
}

/// A failure that names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: Fault,
}

impl Error {
    /// The file that the failure concerns.
    pub fn path(&self) -> &Path {
        &self.path
    }
}
