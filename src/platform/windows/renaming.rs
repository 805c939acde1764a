//! Gives a file a name that is free, or the place of another.

use crate::platform::windows::paths::verbatim_text;
use crate::platform::windows::sharing::{is_one_of, patiently};
use std::io;
use std::path::Path;
use windows_sys::Win32::Foundation::{ERROR_INVALID_FUNCTION, ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED};
use winsafe::co;

/// Renames in one step that fails if `to` exists, on any kind of volume. Returns false for a path that is not Unicode.
pub(in crate::platform) fn try_rename_new(from: &Path, to: &Path) -> io::Result<bool> {
    // Windows would let a file take another of its own names, and so lose one.
    if to.symlink_metadata().is_ok() {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    let (Some(from), Some(to)) = (verbatim_text(from)?, verbatim_text(to)?) else { return Ok(false) };
    patiently(|| winsafe::MoveFileEx(&from, Some(&to), co::MOVEFILE::WRITE_THROUGH).map_err(to_io))?;
    Ok(true)
}

/// Gives `new` the access list, streams and creation time of `target`, then renames `target` to `aside` and `new` to
/// `target`. Nothing may have `new` open. After a failure, whatever its code, `target` may be at `aside`.
///
/// Returns false where the volume cannot, or the user may not.
pub(crate) fn replace_setting_aside(new: &Path, target: &Path, aside: &Path) -> io::Result<bool> {
    let (Some(new), Some(target), Some(aside)) = (verbatim_text(new)?, verbatim_text(target)?, verbatim_text(aside)?)
    else {
        return Ok(false);
    };
    // With no flags, an access list or a stream that cannot be carried over fails the call.
    match winsafe::ReplaceFile(&target, &new, Some(&aside), co::REPLACEFILE::default()).map_err(to_io) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied || is_unsupported(&error) => Ok(false),
        Err(error) => Err(error),
    }
}

pub(crate) fn exchange(_: &Path, _: &Path) -> io::Result<bool> {
    Ok(false)
}

fn is_unsupported(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::Unsupported
        || is_one_of(error, &[ERROR_INVALID_FUNCTION, ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED])
}

fn to_io(error: co::ERROR) -> io::Error {
    io::Error::from_raw_os_error(error.raw().cast_signed())
}
