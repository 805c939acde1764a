//! What only the operating system can tell or do. All of it needs Linux.

use std::io;
use std::path::Path;
use std::time::Duration;

/// The peak resident size, in bytes.
pub(super) fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}

/// User and system time of all threads, which the kernel counts in ticks of 10 ms (proc(5)).
pub(super) fn processor_time() -> Option<Duration> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(11);
    let user: u64 = fields.next()?.parse().ok()?;
    let system: u64 = fields.next()?.parse().ok()?;
    Some(Duration::from_millis(10 * (user + system)))
}

/// Has the next read of each file in `folder` go to the disk.
#[cfg(target_os = "linux")]
pub(super) fn drop_from_cache(folder: &Path) -> io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let file = std::fs::File::open(entry?.path())?;
        // Pages that are not written yet would stay.
        file.sync_all()?;
        rustix::fs::fadvise(&file, 0, None, rustix::fs::Advice::DontNeed)?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub(super) fn drop_from_cache(_: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
