//! Finds the mounted volumes that a camera has written to.

use std::path::PathBuf;

/// A camera keeps its photos in `DCIM` at the top of the volume.
pub(crate) fn mounted_cards() -> Vec<PathBuf> {
    let mut cards = volumes();
    cards.retain(|volume| volume.join("DCIM").is_dir() || volume.join("dcim").is_dir());
    cards.sort();
    cards.dedup();
    cards
}

#[cfg(windows)]
fn volumes() -> Vec<PathBuf> {
    ('D'..='Z').map(|letter| PathBuf::from(format!("{letter}:\\"))).collect()
}

#[cfg(target_os = "macos")]
fn volumes() -> Vec<PathBuf> {
    std::fs::read_dir("/Volumes").into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

#[cfg(not(any(windows, target_os = "macos")))]
fn volumes() -> Vec<PathBuf> {
    on_devices(&String::from_utf8_lossy(&std::fs::read("/proc/self/mounts").unwrap_or_default()))
}

/// Only volumes on devices, since a look at a network share can hang. The table is as in fstab(5).
#[cfg(not(any(windows, target_os = "macos")))]
fn on_devices(mounts: &str) -> Vec<PathBuf> {
    let mut volumes = Vec::new();
    for line in mounts.lines().filter(|line| line.starts_with("/dev/")) {
        if let Some(place) = line.split(' ').nth(1) {
            volumes.push(place.replace("\\040", " ").replace("\\011", "\t").replace("\\134", "\\").into());
        }
    }
    volumes
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_volume_on_a_device_is_found_under_its_real_name() {
        let mounts = "nas:/photos /mnt/nas nfs rw 0 0\n/dev/sdb1 /media/me/NIKON\\040Z\\0406 exfat rw 0 0\n";
        assert_eq!(on_devices(mounts), [PathBuf::from("/media/me/NIKON Z 6")]);
    }
}
