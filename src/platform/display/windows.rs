//! The colour profile that Windows has for the main display.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::MAX_PATH;
use windows_sys::Win32::Graphics::Gdi::{GetDC, ReleaseDC};
use windows_sys::Win32::UI::ColorSystem::GetICMProfileW;

#[expect(unsafe_code, reason = "no crate wraps this call")]
pub(super) fn profile_path() -> Option<PathBuf> {
    let mut name = [0; MAX_PATH as usize];
    let mut capacity = MAX_PATH;

    // SAFETY: a null window stands for the screen, whose context is used only until it is released. Windows writes at
    // most `capacity` characters, which `name` has room for.
    let is_found = unsafe {
        let screen = GetDC(null_mut());
        if screen.is_null() {
            return None;
        }
        let answer = GetICMProfileW(screen, &raw mut capacity, name.as_mut_ptr());
        ReleaseDC(null_mut(), screen);
        answer != 0
    };

    let name = name.split(|&unit| unit == 0).next()?;
    is_found.then(|| OsString::from_wide(name).into())
}
