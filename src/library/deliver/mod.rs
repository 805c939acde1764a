//! Makes JPEGs for a client: upright, in sRGB, within their limits, and with their fields. Originals are only read.

mod copy;
mod fit;
mod occupants;
pub(crate) mod options;
mod plan;
pub(crate) mod presets;
#[cfg(test)]
mod tests;

pub(crate) use options::Options;
pub(crate) use plan::{Delivery, Original};
#[cfg(feature = "gui")]
pub(crate) use plan::{Refusal, stem};

use crate::container::Source;
use crate::decode::Progress;
use crate::error::{Fault, Result};
use crate::store;
use plan::Item;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// The most pixels in the pictures that are worked on at one time, however many processors there are.
const PIXELS_AT_ONCE: u64 = 150_000_000;

/// What became of one picture.
pub(crate) struct Outcome {
    pub source: PathBuf,
    pub to: PathBuf,
    pub result: Result<Written>,
}

pub(crate) struct Written {
    pub bytes: u64,
    pub width: u32,
    pub height: u32,
    /// None if the picture was not compressed again.
    pub quality: Option<u8>,
    /// What the user should know, each as a clause.
    pub remarks: Vec<String>,
}

/// A copy that is ready to be written, and what to tell of it then.
struct ReadyCopy {
    file: Source,
    written: Written,
}

impl Delivery {
    /// Gives the outcomes in order. Pictures that were not reached before the user cancelled have none.
    pub(crate) fn write(&self, progress: &Progress, on_each: &(dyn Fn() + Sync)) -> Result<Vec<Outcome>> {
        if !self.clashes.is_empty() {
            return Err(Fault::refused("some names are taken, so nothing was written"));
        }
        if !self.items.is_empty() {
            std::fs::create_dir_all(&self.folder)?;
        }

        let next = AtomicUsize::new(0);
        let done = Mutex::new(Vec::new());
        let work = || {
            while progress.check().is_ok() {
                let index = next.fetch_add(1, Relaxed);
                let Some(item) = self.items.get(index) else { return };
                let outcome =
                    Outcome { source: item.source().to_owned(), to: item.to.clone(), result: self.write_one(item) };
                done.lock().unwrap_or_else(PoisonError::into_inner).push((index, outcome));
                on_each();
                progress.step().ok();
            }
        };

        // Threads of their own, since one of rayon's would begin another picture whenever it waits within a decoder.
        progress.begin(self.items.len());
        std::thread::scope(|scope| {
            for _ in 0..self.thread_count() {
                scope.spawn(work);
            }
        });

        let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        done.sort_by_key(|(index, _)| *index);
        Ok(done.into_iter().map(|(_, outcome)| outcome).collect())
    }

    fn thread_count(&self) -> usize {
        let largest = self.items.iter().map(|item| item.pixels).max().unwrap_or(0).max(1);
        rayon::current_num_threads().min((PIXELS_AT_ONCE / largest) as usize).min(self.items.len()).max(1)
    }

    fn write_one(&self, item: &Item) -> Result<Written> {
        let attempt = catch_unwind(AssertUnwindSafe(|| copy::make(item, &self.options)));
        let ReadyCopy { file, written } =
            attempt.unwrap_or_else(|_| Err(Fault::refused("Cutline met an internal error")))?;
        match store::write_output(&item.to, false, |out| Ok(file.stream(|_, piece| out.write_all(piece))?)) {
            Ok(()) => Ok(written),
            // Alone, "permission denied" would be read as the original's.
            Err(fault @ Fault::Io(_)) => {
                Err(Fault::refused(format!("{} cannot be written: {fault}", item.to.display())))
            }
            Err(fault) => Err(fault),
        }
    }
}
