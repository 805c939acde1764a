//! How far a decode has come, and whether it is still wanted.

use crate::error::{Fault, Result};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// Shared between a decode and whoever waits for it.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    cancelled: AtomicBool,
    pub(super) done: AtomicU32,
    pub(super) total: AtomicU32,
}

impl Progress {
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    #[cfg(feature = "gui")]
    pub(crate) fn fraction(&self) -> Option<f32> {
        let total = self.total.load(Relaxed);
        (total > 0).then(|| self.done.load(Relaxed) as f32 / total as f32)
    }

    pub(crate) fn begin(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.total.store(steps as u32, Relaxed);
    }

    /// Counts a step, and fails once the work is no longer wanted.
    pub(crate) fn step(&self) -> Result<()> {
        self.done.fetch_add(1, Relaxed);
        self.check()
    }

    /// Fails once the work is no longer wanted.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Fault::Cancelled) } else { Ok(()) }
    }
}
