//! Runs all of a picture's stored data through its codec, only to learn whether it is whole.

use crate::container::{IfdId, id};
use crate::decode::codec;
use crate::decode::layout_tags::layout_of;
use crate::decode::progress::Progress;
use crate::decode::render::{contained, render};
use crate::decode::request::Request;
use crate::error::{Fault, Result};
use crate::photo::{Format, Frame, Photo, Pixels};
use rayon::prelude::*;

/// A stream is read to its end however small it is drawn.
const DRAWN_SIDE: u32 = 64;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Soundness {
    Sound,
    Damaged(String),
    /// Cutline cannot decode it, for this reason.
    Unchecked(String),
}

/// Decodes the frame's rendition of this index. It fails only if it is cancelled or the file cannot be read.
pub(crate) fn verify(photo: &Photo, frame: &Frame, index: usize, progress: &Progress) -> Result<Soundness> {
    let is_makers_own = photo.format == Format::Raw && frame.renditions[index].ifd().is_some();
    match contained(|| read_rendition(photo, frame, index, progress)) {
        Ok(()) => Ok(Soundness::Sound),
        // Such data may be packed in any way, so a failure proves nothing.
        Err(Fault::Malformed(_)) if is_makers_own => {
            Ok(Soundness::Unchecked("it is not stored as its tags say".into()))
        }
        Err(Fault::Malformed(why)) => Ok(Soundness::Damaged(why)),
        Err(fault @ (Fault::Unsupported(_) | Fault::OverLimit(_))) => Ok(Soundness::Unchecked(fault.to_string())),
        Err(fault) => Err(fault),
    }
}

fn read_rendition(photo: &Photo, frame: &Frame, index: usize, progress: &Progress) -> Result<()> {
    match &frame.renditions[index].pixels {
        Pixels::Raster(ifd) => read_segments(photo, *ifd, progress),
        Pixels::Fields(fields) => fields.iter().try_for_each(|field| read_segments(photo, field.ifd, progress)),
        _ => {
            let request = Request { max_side: Some(DRAWN_SIDE), unturned: true, ..Request::default() };
            if render(photo, frame, index, &request, progress)?.is_damaged {
                return Err(Fault::malformed("part of its data is missing or unreadable"));
            }
            Ok(())
        }
    }
}

fn read_segments(photo: &Photo, ifd: IfdId, progress: &Progress) -> Result<()> {
    let layout = layout_of(photo, ifd)?;
    let count = layout.segment_count().min(layout.across() * layout.down() * layout.planes());
    let byte_counts = layout.tiff.uints(ifd, if layout.tiled { id::TILE_BYTE_COUNTS } else { id::STRIP_BYTE_COUNTS });

    progress.begin(count);
    let read_one = |index: usize| {
        progress.step()?;
        // Maps and slides leave out their blank tiles.
        if count > 1 && byte_counts.get(index) == Some(&0) && layout.data(index).len() == 0 {
            return Ok(true);
        }
        match codec::is_whole(&layout, layout.place(index)) {
            Err(Fault::Malformed(_)) => Ok(false),
            outcome => outcome,
        }
    };
    let are_whole: Vec<bool> = (0..count).into_par_iter().map(read_one).collect::<Result<_>>()?;

    let Some(first) = are_whole.iter().position(|is_whole| !is_whole) else { return Ok(()) };
    let noun = if layout.tiled { "tile" } else { "strip" };
    let which = match are_whole.iter().filter(|is_whole| !**is_whole).count() {
        1 => format!("{noun} {} of {count}", first + 1),
        damaged => format!("{damaged} of its {count} {noun}s, from {noun} {} on,", first + 1),
    };
    Err(Fault::malformed(format!("{which} cannot be decoded in full")))
}
