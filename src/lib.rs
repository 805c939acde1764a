//! Cutline views photos and edits their captions without harming them. This library is the program's engine; its
//! public part is kept small, because all of it is promised to keep working.
//!
//! ```no_run
//! use cutline::{Field, Photo};
//!
//! let mut photo = Photo::open("harbour.jpg")?;
//! println!("{:?}", photo.field(0, Field::Caption));
//! photo.save(&[(Field::Caption, "The harbour at dawn"), (Field::Keywords, "harbour; dawn")])?;
//! # Ok::<(), cutline::Error>(())
//! ```
#![warn(missing_docs)]
#![cfg_attr(not(feature = "gui"), allow(dead_code, reason = "the window uses more of the core than the commands do"))]

// Each module uses only those before it in docs/architecture.md.
#[cfg(feature = "gui")]
mod app;
mod archive;
mod captioning;
mod cli;
mod container;
mod decode;
mod edit;
mod error;
mod format;
mod library;
mod metadata;
mod photo;
mod platform;
mod privacy;
mod samples;
mod store;
mod tags;
#[cfg(any(test, fuzzing))]
mod testing;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use app::bench::run as run_window_benchmark;
pub use error::Error;
pub use metadata::Field;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub use testing::exercise;

use edit::save::{Journal, SaveOptions, Saver};
use edit::{Edit, FrameEdit, Plan};
use error::Fault;
use std::path::Path;

/// Runs the `cutline` program with this process's arguments. Call it first thing in `main`: to decode an AVIF, it starts
/// the same executable again.
pub fn run() -> std::process::ExitCode {
    decode::serve_as_decoder_if_asked();
    cli::run()
}

/// An opened JPEG, TIFF, TIFF/EP or raw file.
pub struct Photo(photo::Photo);

impl Photo {
    /// Reads the file's headers, and none of its pixels.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        photo::Photo::open(path.as_ref()).map(Self).map_err(|fault| fault.in_file(path.as_ref()))
    }

    /// How many frames it has: one, unless it is a burst or has several pages.
    pub fn frame_count(&self) -> usize {
        self.0.frames.len()
    }

    /// A field of a frame, counted from 0. It has no items if it is unset, and one unless it is a list.
    pub fn field(&self, frame: usize, field: Field) -> &[String] {
        self.0.frames.get(frame).map_or(&[], |frame| frame.fields.get(field))
    }

    /// Sets fields in every frame and saves the file, as `cutline set` does: `cutline revert` can undo it. Empty text
    /// clears a field, and semicolons part the items of a list.
    ///
    /// # Errors
    ///
    /// Nothing is written if a value is not valid, if the file has changed since it was opened, or if the save would
    /// need the user's consent. If the disk fails in the middle of a save, the error says what state the file is in.
    pub fn save(&mut self, fields: &[(Field, &str)]) -> Result<(), Error> {
        let path = self.0.path.clone();
        self.try_save(fields).map_err(|fault| fault.in_file(&path))
    }

    fn try_save(&mut self, fields: &[(Field, &str)]) -> Result<(), Fault> {
        let set =
            |&(field, text): &(Field, &str)| Ok(FrameEdit::everywhere(Edit::Set { field, values: field.parse(text)? }));
        let plan = Plan::new(&self.0, &fields.iter().map(set).collect::<Result<Vec<_>, Fault>>()?)?;
        if let Some(consent) = plan.consents.first() {
            return Err(Fault::refused(format!("not saved: {consent}")));
        }
        if plan.transactions.is_empty() {
            return Ok(());
        }

        let saver = Saver::new(Journal::standard(), SaveOptions::default());
        saver.commit_one(&plan.transactions)?;
        saver.finish();
        self.0 = photo::Photo::open(&self.0.path)?;
        Ok(())
    }
}

impl std::fmt::Debug for Photo {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Photo").field(&self.0.path).finish()
    }
}
