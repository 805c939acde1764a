//! The display's colour profile, where the system offers one and leaves converting to each program.

#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

use std::io;

/// Profiles with the finest tables have a few megabytes.
pub(crate) const MOST_PROFILE_BYTES: u32 = 16_000_000;

/// Whether the window opens on Wayland, which it does wherever it can.
pub(crate) fn is_wayland() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(all(unix, not(target_os = "macos"))) && (is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"))
}

/// The bytes of the main display's ICC profile, unchecked. Reading stops soon after [`MOST_PROFILE_BYTES`].
#[cfg(all(unix, not(target_os = "macos")))]
pub(crate) fn profile() -> io::Result<Option<Vec<u8>>> {
    // A compositor that manages colour takes an untagged window for sRGB, so converting here would do it twice.
    if is_wayland() {
        return Ok(None);
    }
    x11::profile(MOST_PROFILE_BYTES).map_err(io::Error::other)
}

/// Cutline does not ask these systems.
#[cfg(any(windows, target_os = "macos"))]
pub(crate) fn profile() -> io::Result<Option<Vec<u8>>> {
    Ok(None)
}
