//! Writes a decoded picture as a file for other programs.

use crate::decode::Bitmap;
use crate::error::{Fault, Result};
use crate::store;
use std::path::Path;

const JPEG_QUALITY: u8 = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Png,
    Jpeg,
}

impl Encoding {
    /// By the ending of the name that the user chose.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            _ => None,
        }
    }
}

pub(crate) fn write(bitmap: &Bitmap, encoding: Encoding, original: &Path, to: &Path, overwrite: bool) -> Result<()> {
    if store::same_file(original, to) {
        return Err(Fault::refused("that is the original, which an export never replaces"));
    }
    store::write_output(to, overwrite, |out| match encoding {
        Encoding::Png => bitmap.write_png(out),
        Encoding::Jpeg => Ok(out.write_all(&bitmap.to_jpeg(JPEG_QUALITY)?)?),
    })
}
