//! Ways to make a [`Disk`] fail, for any test of work that writes through one.

use crate::edit::save::disk::{Disk, Operation};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

pub(crate) trait Hook: Fn(Operation) -> io::Result<()> + Send + Sync + 'static {}
impl<F: Fn(Operation) -> io::Result<()> + Send + Sync + 'static> Hook for F {}

/// A disk that runs `hook` before each operation, which fails if the hook does.
pub(crate) fn disk_with(hook: impl Hook) -> Disk {
    Disk { hook: Some(Arc::new(hook)) }
}

/// Runs `act` before the operation that is the `nth`, counted from 1, of those that `counts` picks.
pub(crate) fn at_nth(
    nth: usize,
    counts: fn(Operation) -> bool,
    act: impl Fn() -> io::Result<()> + Send + Sync + 'static,
) -> impl Hook {
    let seen = AtomicUsize::new(0);
    move |operation: Operation| if counts(operation) && seen.fetch_add(1, Relaxed) + 1 == nth { act() } else { Ok(()) }
}

pub(crate) fn is_rename(operation: Operation) -> bool {
    matches!(operation, Operation::Rename { .. })
}

pub(crate) fn disk_full() -> io::Result<()> {
    Err(io::ErrorKind::StorageFull.into())
}

/// One operation that fails with a full disk. A test tries `nth` from 1 until the work no longer reaches it.
pub(crate) struct OneFailure {
    nth: usize,
    has_happened: Arc<AtomicBool>,
}

impl OneFailure {
    pub(crate) fn at(nth: usize) -> Self {
        Self { nth, has_happened: Arc::default() }
    }

    pub(crate) fn hook(&self) -> impl Hook + use<> {
        let has_happened = self.has_happened.clone();
        let fail = move || {
            has_happened.store(true, Relaxed);
            disk_full()
        };
        at_nth(self.nth, |_| true, fail)
    }

    pub(crate) fn has_happened(&self) -> bool {
        self.has_happened.load(Relaxed)
    }
}
