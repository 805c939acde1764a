//! The seam between a file's layout and everything above it. A new kind of file is one module here and one row in
//! [`READERS`].

mod block_homes;
mod blocks;
mod coded;
pub(crate) mod heif;
pub(crate) mod jpeg;
pub(crate) mod jxl;
mod kind;
mod other_parts;
mod pictures;
pub(crate) mod png;
mod policy;
pub(crate) mod raw;
pub(crate) mod stream;
#[cfg(test)]
mod tests;
mod tiff;
mod turn;
pub(crate) mod webp;

pub(crate) use blocks::{BlockChange, BlockKind, Changes, MandatoryTags, Placement, Slot, StoredBlock};
pub(crate) use coded::{Coded, CodedStream, ColourModel, Samples};
pub(crate) use kind::Format;
pub(crate) use other_parts::{Part, PartKind};
pub(crate) use pictures::{FrameLayout, InterlaceField, Pixels, Purpose, Rendition};
pub(crate) use policy::{CaptureHome, Policy, TextCoding, Writing};
pub(crate) use raw::SensorData;
pub(crate) use stream::EditedStream;
pub(crate) use turn::Turn;

use crate::container::jpeg::Jpeg;
use crate::container::{IfdId, Source, Tiff};
use crate::error::{Fault, Result};
use std::any::Any;
use std::sync::Arc;

/// A parsed file. It says where the metadata and the pictures are, and how new metadata goes in.
pub(crate) trait Container: Any + Send + Sync {
    fn format(&self) -> Format;

    /// Its TIFF streams: the file itself, or its Exif blocks. The first is the one that is read.
    fn streams(&self) -> &[Tiff];

    /// The one of those that is a preview's, if the camera keeps tags there that the first lacks.
    fn preview_stream(&self) -> Option<&Tiff> {
        None
    }

    /// Whether it has an Exif block that is not among its streams, because that cannot be read.
    fn has_unreadable_exif(&self) -> bool {
        false
    }

    /// The metadata that lies outside those streams. Of each kind, the most trusted comes first.
    fn blocks(&self) -> &[StoredBlock];

    /// What else it holds, for a removal of location or serial numbers to look through.
    fn other_parts(&self) -> Vec<Part> {
        Vec::new()
    }

    fn frames(&self) -> Result<Vec<FrameLayout>>;

    /// What is wrong with its structure, in plain words.
    fn warnings(&self) -> Vec<String>;

    /// Whether all of the file is there. This may read all of it.
    fn ending(&self) -> Ending;

    /// What an Exif block must say of this container's picture.
    fn mandatory_tags(&self) -> MandatoryTags;

    /// The most that a main XMP packet can hold, if the rest must go to an extension.
    fn xmp_room(&self) -> Option<usize> {
        None
    }

    /// The splices that put `changes` in, and correct every offset that spans them.
    fn place(&self, changes: &Changes) -> Result<Placement>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Whole,
    CutShort,
    /// A picture's data has no proper end, which may be its writer's slip. Only decoding it can tell. It is the
    /// picture of this IFD, or with none a JPEG stream.
    Doubtful(Option<IfdId>),
}

/// How many of a file's first bytes tell its kind.
pub(crate) const HEAD_BYTES: u64 = 64;

struct Reader {
    recognises: fn(head: &[u8]) -> bool,
    read: fn(Source) -> Result<Arc<dyn Container>>,
}

const READERS: &[Reader] = &[
    Reader { recognises: Jpeg::starts, read: jpeg::read },
    Reader { recognises: raw::cr3::recognises, read: raw::cr3::read },
    Reader { recognises: raw::raf::recognises, read: raw::raf::read },
    // These two start as any TIFF does, so they are asked first.
    Reader { recognises: raw::rw2::recognises, read: raw::rw2::read },
    Reader { recognises: raw::orf::recognises, read: raw::orf::read },
    Reader { recognises: Tiff::starts, read: tiff::read },
    Reader { recognises: heif::recognises, read: heif::read },
    Reader { recognises: webp::recognises, read: webp::read },
    Reader { recognises: jxl::recognises, read: jxl::read },
    Reader { recognises: png::recognises, read: png::read },
];

/// Parses a file, which is known by its content alone.
pub(crate) fn read(source: &Source) -> Result<Arc<dyn Container>> {
    let head = source.peek(0, HEAD_BYTES);
    match READERS.iter().find(|reader| (reader.recognises)(&head)) {
        Some(reader) => (reader.read)(source.clone()),
        None => Err(unrecognised(&head)),
    }
}

/// Whether a file that starts so is of a kind that Cutline reads.
pub(crate) fn is_recognised(head: &[u8]) -> bool {
    READERS.iter().any(|reader| (reader.recognises)(head))
}

/// Says what a file is, where it is something that people often find among their photos.
fn unrecognised(head: &[u8]) -> Fault {
    let kind = match head {
        [] => return Fault::malformed("the file is empty"),
        [b'G', b'I', b'F', ..] => "a GIF",
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => "a video or sound file",
        [b'8', b'B', b'P', b'S', ..] => "a Photoshop document",
        [b'%', b'P', b'D', b'F', ..] => "a PDF",
        _ => return Fault::malformed("this is not a JPEG, a TIFF or any other photo that Cutline opens"),
    };
    Fault::malformed(format!("this is {kind}, which Cutline does not open"))
}
