//! The display's colour profile, where the system offers one and leaves converting to each program.

#[cfg(windows)]
mod windows;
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

#[cfg(windows)]
pub(crate) fn profile() -> io::Result<Option<Vec<u8>>> {
    use std::io::Read;
    /// What Windows names for a display that has none of its own. It would change nothing.
    const STANDARD: &str = "sRGB Color Space Profile.icm";

    let Some(path) = windows::profile_path().filter(|path| !path.ends_with(STANDARD)) else { return Ok(None) };
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(u64::from(MOST_PROFILE_BYTES) + 1).read_to_end(&mut bytes)?;
    Ok(Some(bytes))
}

/// Cutline does not ask this system.
#[cfg(target_os = "macos")]
pub(crate) fn profile() -> io::Result<Option<Vec<u8>>> {
    Ok(None)
}
