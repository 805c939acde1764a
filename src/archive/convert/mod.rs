//! Makes new files from old: a TIFF/EP burst, an NSK TIFF, or one file for each frame. Sources are only read.
//!
//! Each kind of file is a [`pipeline::Target`]. The checker decides what it may hold, and what is lost is found by
//! reading the result back, so neither has a list of its own here.

mod baseline;
mod damage;
mod dialect;
mod fields;
mod frames;
mod handover;
mod losses;
mod metadata;
mod nsk;
mod nsk_datasets;
mod original;
pub(crate) mod picture;
mod pipeline;
mod raster;
#[cfg(test)]
mod tests;
mod tiff_ep;
mod verify;

pub(crate) use baseline::bare_colour_jpeg;
pub(crate) use frames::extract;
pub(crate) use handover::{Handover, NewPicture};
pub(crate) use nsk::{DEFAULT_SERVICE_ID, NskData, to_nsk};
pub(crate) use tiff_ep::Packer;

use crate::container::Source;
use crate::error::{Fault, Result};
use crate::photo::Photo;
use std::collections::BTreeSet;
use std::path::Path;

/// A new file, verified and not yet written.
#[derive(Clone)]
pub(crate) struct Conversion {
    pub bytes: Source,
    pub extension: &'static str,
    /// What the new file will lack, or hold differently.
    pub losses: BTreeSet<String>,
}

impl Conversion {
    /// `burst-03.jpg`, for an extracted frame.
    pub(crate) fn frame_name(&self, photo: &Photo, index: usize) -> std::ffi::OsString {
        let digits = photo.frames.len().to_string().len();
        let mut name = photo.path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{:0digits$}.{}", index + 1, self.extension));
        name
    }

    pub(crate) fn write(&self, to: &Path, sources: &[&Path], overwrite: bool) -> Result<()> {
        if sources.iter().any(|source| crate::store::same_file(source, to)) {
            return Err(Fault::refused("that is one of the sources, which a conversion never replaces"));
        }
        crate::store::write_output(to, overwrite, |out| Ok(self.bytes.stream(|_, piece| out.write_all(piece))?))
    }
}
