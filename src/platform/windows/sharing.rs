//! Getting along with the other programs that have a file open.

use std::fs::{File, TryLockError};
use std::io;
use std::os::windows::io::AsRawHandle;
use std::time::{Duration, Instant};
use windows_sys::Win32::Foundation::{
    ERROR_LOCK_VIOLATION, ERROR_SHARING_VIOLATION, ERROR_UNABLE_TO_MOVE_REPLACEMENT,
    ERROR_UNABLE_TO_MOVE_REPLACEMENT_2, ERROR_UNABLE_TO_REMOVE_REPLACED, ERROR_USER_MAPPED_FILE, WIN32_ERROR,
};
use windows_sys::Win32::Storage::FileSystem::{
    LOCK_FILE_FLAGS, LOCKFILE_EXCLUSIVE_LOCK, LOCKFILE_FAIL_IMMEDIATELY, LockFileEx,
};
use windows_sys::Win32::System::IO::OVERLAPPED;

/// Long enough for a virus scanner, an indexer or Explorer's preview to be done with a photo.
const PATIENCE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(25);

/// The last three are how ReplaceFileW tells of a rename that was refused.
const IN_USE: [WIN32_ERROR; 6] = [
    ERROR_SHARING_VIOLATION,
    ERROR_LOCK_VIOLATION,
    ERROR_USER_MAPPED_FILE,
    ERROR_UNABLE_TO_REMOVE_REPLACED,
    ERROR_UNABLE_TO_MOVE_REPLACEMENT,
    ERROR_UNABLE_TO_MOVE_REPLACEMENT_2,
];

/// The upper half of the offset of the one byte that is locked. A lock here keeps everyone else from the bytes that it
/// covers, the window's own readers included, so it lies beyond the end of any file.
const LOCKED_BYTE_HIGH: u32 = 1 << 30;

/// Repeats `attempt` for a moment, while it fails because another program has the file open.
pub(crate) fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            Err(error) if is_one_of(&error, &IN_USE) => {}
            outcome => return outcome,
        }
        if start.elapsed() >= PATIENCE {
            return Err(io::Error::other("another program has the file open; close it there and try again"));
        }
        std::thread::sleep(POLL);
    }
}

pub(super) fn is_one_of(error: &io::Error, codes: &[WIN32_ERROR]) -> bool {
    error.raw_os_error().is_some_and(|code| codes.contains(&code.cast_unsigned()))
}

pub(crate) fn try_lock(file: &File) -> Result<(), TryLockError> {
    try_lock_with(file, LOCKFILE_EXCLUSIVE_LOCK)
}

pub(crate) fn try_lock_shared(file: &File) -> Result<(), TryLockError> {
    try_lock_with(file, 0)
}

#[expect(unsafe_code, reason = "the standard library can only lock all of a file")]
fn try_lock_with(file: &File, flags: LOCK_FILE_FLAGS) -> Result<(), TryLockError> {
    let mut place = OVERLAPPED::default();
    place.Anonymous.Anonymous.OffsetHigh = LOCKED_BYTE_HIGH;

    // SAFETY: the handle is open while `file` is borrowed. Cutline opens no file for overlapped work, and the call is
    // told not to wait, so Windows is done with `place` when it returns.
    let locked =
        unsafe { LockFileEx(file.as_raw_handle(), flags | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &raw mut place) };
    if locked != 0 {
        return Ok(());
    }
    match io::Error::last_os_error() {
        error if is_one_of(&error, &[ERROR_LOCK_VIOLATION]) => Err(TryLockError::WouldBlock),
        error => Err(TryLockError::Error(error)),
    }
}
