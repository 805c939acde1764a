//! Short marks by which a file is known again without reading all of it. The record stores them, so how they are
//! worked out must not change.

use crate::container::Source;
use crate::container::claims::{Owner, claims};
use crate::container::jpeg::{self, Jpeg};
use crate::error::Result;
use crate::format::{Pixels, Writing};
use crate::photo::Photo;
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::path::Path;
use twox_hash::XxHash3_64;

/// Enough to hold a photo's capture time, or to tell two pictures apart.
const SAMPLE_BYTES: u64 = 64 << 10;

/// A hash of a length and of a sample of the bytes. Files with different marks differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Mark(u64);

impl Mark {
    /// Of the start of the file.
    pub(super) fn of_file(path: &Path) -> Result<Self> {
        Self::of_sample(&Source::open(path)?, 0)
    }

    /// Of the middle of its coded picture, which no edit of metadata changes. Any other file has its own mark.
    pub(super) fn of_picture(path: &Path) -> Result<Self> {
        match Photo::open(path).ok().as_ref().and_then(coded_picture) {
            Some(picture) if picture.len() > 0 => {
                Self::of_sample(&picture, picture.len().saturating_sub(SAMPLE_BYTES) / 2)
            }
            _ => Self::of_file(path),
        }
    }

    fn of_sample(bytes: &Source, at: u64) -> Result<Self> {
        let sample = bytes.read(at, bytes.len().min(SAMPLE_BYTES))?;
        Ok(Self(XxHash3_64::oneshot_with_seed(bytes.len(), &sample)))
    }
}

/// Whether two photos have the same coded picture from end to end, whatever their metadata.
pub(super) fn have_one_picture(one: &Path, other: &Path) -> bool {
    whole_picture_hash(one).is_some_and(|hash| whole_picture_hash(other) == Some(hash))
}

fn whole_picture_hash(path: &Path) -> Option<u64> {
    let photo = Photo::open(path).ok()?;
    let mut picture = coded_picture(&photo).filter(|picture| picture.len() > 0)?;
    if matches!(photo.frames.first()?.main()?.pixels, Pixels::Jpeg(_)) {
        // What follows a JPEG's end may hold offsets and metadata, which a save rewrites.
        let end = memchr::memmem::find(&picture.all().ok()?, &[0xFF, jpeg::EOI]);
        picture = picture.slice(0, end.map_or(picture.len(), |at| at as u64 + 2));
    }

    let mut hasher = XxHash3_64::new();
    let streamed = picture.stream(|_, piece| {
        hasher.write(piece);
        Ok(())
    });
    streamed.ok().map(|()| hasher.finish())
}

fn coded_picture(photo: &Photo) -> Option<Source> {
    if photo.policy().writing == Writing::Sidecar {
        return None;
    }
    let ifd = match &photo.frames.first()?.main()?.pixels {
        Pixels::Jpeg(stream) => return Some(stream.tail(Jpeg::parse(stream.clone()).ok()?.scan()?.at)),
        Pixels::Coded(coded) => return Some(coded.data()),
        Pixels::Sensor(_) => return None,
        Pixels::Raster(ifd) => *ifd,
        Pixels::Fields(fields) => fields.first()?.ifd,
    };
    let mut blocks = Vec::new();
    for claim in claims(photo.tiff()?) {
        if matches!(claim.owner, Owner::Picture(owner, _) if owner == ifd) {
            blocks.push(photo.source.slice(claim.range.start, claim.range.end - claim.range.start));
        }
    }
    Some(Source::join(blocks))
}

/// Many readers of JSON cannot hold 64 bits in a number.
impl From<Mark> for String {
    fn from(mark: Mark) -> Self {
        format!("{:016x}", mark.0)
    }
}

impl TryFrom<String> for Mark {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        u64::from_str_radix(&text, 16).map(Self)
    }
}
