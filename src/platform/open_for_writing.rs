//! Which files other programs have open for writing. Linux tells of the user's own programs, Windows of all, and macOS
//! of none.

pub(crate) use system::OpenForWriting;

#[cfg(target_os = "linux")]
mod system {
    use crate::platform;
    use rustix::fs::{AtFlags, CWD, StatxFlags, makedev, statx};
    use std::collections::HashSet;
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    use std::path::Path;

    /// A file that has not changed for an hour is not arriving, whoever has it open. In nanoseconds.
    const ARRIVING: i64 = 3600 * 1_000_000_000;
    /// File times come from a clock that lags by up to one tick. In nanoseconds.
    const TICK: i64 = 10_000_000;

    pub(crate) struct OpenForWriting {
        looked_at: i64,
        identities: HashSet<(u64, u64)>,
    }

    impl OpenForWriting {
        /// False if the file is long at rest, or was closed at the `last` look and has not changed since.
        pub(crate) fn needs_a_look(last: Option<&Self>, path: &Path) -> bool {
            let Ok(metadata) = path.metadata() else { return false };
            let changed = platform::change_time(&metadata);
            is_recent(changed) && last.is_none_or(|last| changed >= last.looked_at - TICK || last.includes(path))
        }

        pub(crate) fn look() -> Self {
            let looked_at = now();
            let own_program = fs::read_link("/proc/self/exe").ok();
            let mut identities = HashSet::new();
            for process in fs::read_dir("/proc").into_iter().flatten().flatten() {
                let is_process = process.file_name().as_encoded_bytes().iter().all(u8::is_ascii_digit);
                if !is_process {
                    continue;
                }
                // Other Cutlines open a file to lock it, and the lock orders them.
                let Ok(program) = fs::read_link(process.path().join("exe")) else { continue };
                if program.ends_with("cutline") || Some(&program) == own_program.as_ref() {
                    continue;
                }
                let descriptors = fs::read_dir(process.path().join("fd")).into_iter().flatten().flatten();
                identities.extend(descriptors.filter_map(|descriptor| written_through(&descriptor)));
            }
            Self { looked_at, identities }
        }

        pub(crate) fn includes(&self, path: &Path) -> bool {
            let Ok(metadata) = path.metadata() else { return false };
            is_recent(platform::change_time(&metadata)) && self.identities.contains(&platform::identity(&metadata))
        }
    }

    /// Nanoseconds since 1970.
    fn now() -> i64 {
        chrono::Utc::now().timestamp_nanos_opt().unwrap_or(i64::MAX)
    }

    fn is_recent(changed: i64) -> bool {
        now().saturating_sub(changed) < ARRIVING
    }

    /// The identity of the file behind a descriptor that can write. Its link has the mode that it was opened with
    /// (proc_pid_fd(5)).
    fn written_through(descriptor: &fs::DirEntry) -> Option<(u64, u64)> {
        if descriptor.metadata().ok()?.permissions().mode() & 0o200 == 0 {
            return None;
        }
        // A server that has gone away must not be waited for.
        let file = statx(CWD, descriptor.path(), AtFlags::STATX_DONT_SYNC, StatxFlags::INO).ok()?;
        Some((makedev(file.stx_dev_major, file.stx_dev_minor), file.stx_ino))
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::path::Path;

    pub(crate) struct OpenForWriting;

    impl OpenForWriting {
        pub(crate) fn needs_a_look(_: Option<&Self>, _: &Path) -> bool {
            cfg!(windows)
        }

        pub(crate) fn look() -> Self {
            Self
        }

        /// A file that is open for writing cannot be opened on the condition that nobody writes it.
        #[cfg(windows)]
        pub(crate) fn includes(&self, path: &Path) -> bool {
            use std::os::windows::fs::OpenOptionsExt;
            const SHARE_READ_AND_DELETE: u32 = 0x1 | 0x4;
            const SHARING_VIOLATION: i32 = 32;
            let opened = std::fs::OpenOptions::new().read(true).share_mode(SHARE_READ_AND_DELETE).open(path);
            if !opened.is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION)) {
                return false;
            }
            // A file that is locked is another Cutline's, and the lock orders the two.
            std::fs::File::open(path).is_ok_and(|file| crate::platform::try_lock_shared(&file).is_ok())
        }

        #[cfg(not(windows))]
        pub(crate) fn includes(&self, _: &Path) -> bool {
            false
        }
    }
}
