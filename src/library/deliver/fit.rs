//! Compresses a picture so that its file, metadata included, makes good use of a byte limit.

use crate::container::Source;
use crate::decode::Bitmap;
use crate::error::{Fault, Result};
use crate::library::deliver::{Options, ReadyCopy, Written};
use crate::library::export::bare_jpeg;
use crate::tags::display::byte_count;

const USUAL_QUALITY: u8 = 90;
/// Above this a file grows fast, and looks no better.
const BEST_QUALITY: u8 = 95;
/// Below this, fewer pixels look better than more blocks.
const LEAST_QUALITY: u8 = 60;
/// A picture that had to shrink below this is of no use to anyone.
const LEAST_SIDE: u32 = 160;
/// Bytes fall more slowly than pixels do, so each step shrinks a little more than their ratio asks.
const SHRINKING_MARGIN: f64 = 0.96;

/// Makes a whole file of a bare stream of this width and height.
pub(super) type Describe<'a> = &'a dyn Fn(&Source, u32, u32) -> Result<Source>;

struct Compressed {
    stream: Source,
    width: u32,
    height: u32,
    quality: u8,
}

impl Compressed {
    fn of(bitmap: &Bitmap, quality: u8) -> Result<Self> {
        Ok(Self { stream: bare_jpeg(bitmap, quality)?, width: bitmap.width, height: bitmap.height, quality })
    }

    fn described(&self, describe: Describe) -> Result<ReadyCopy> {
        let Self { width, height, quality, .. } = *self;
        let file = describe(&self.stream, width, height)?;
        let written = Written { bytes: file.len(), width, height, quality: Some(quality), remarks: Vec::new() };
        Ok(ReadyCopy { file, written })
    }
}

pub(super) fn compress(bitmap: Bitmap, options: &Options, describe: Describe) -> Result<ReadyCopy> {
    let Some(limit) = options.max_bytes.map(u64::from) else {
        return Compressed::of(&bitmap, options.quality.unwrap_or(USUAL_QUALITY))?.described(describe);
    };
    let best = Compressed::of(&bitmap, options.quality.unwrap_or(BEST_QUALITY))?;
    let best_copy = best.described(describe)?;
    if best_copy.file.len() <= limit {
        return Ok(best_copy);
    }

    // A smaller picture never has more metadata.
    let metadata = best_copy.file.len() - best.stream.len();
    let too_tight = || {
        let limit = byte_count(limit);
        let metadata = byte_count(metadata);
        Fault::refused(format!("no usable picture fits in {limit}, of which its metadata takes {metadata}"))
    };
    let fitting = within(&bitmap, limit.saturating_sub(metadata), best.quality)?.ok_or_else(too_tight)?;
    let mut copy = fitting.described(describe)?;
    if copy.file.len() > limit {
        return Err(too_tight());
    }
    if fitting.width != bitmap.width || fitting.height != bitmap.height {
        let size = format!("{} × {} pixels", fitting.width, fitting.height);
        copy.written.remarks.push(format!("it was made smaller, {size}, to fit in {}", byte_count(limit)));
    }
    Ok(copy)
}

/// The largest picture that fits in `room` at a decent quality, at the highest quality that then fits.
fn within(full: &Bitmap, room: u64, top_quality: u8) -> Result<Option<Compressed>> {
    let least_quality = LEAST_QUALITY.min(top_quality);
    let full_side = full.width.max(full.height);
    let mut smaller = None;
    loop {
        let bitmap = smaller.as_ref().unwrap_or(full);
        let roughest = Compressed::of(bitmap, least_quality)?;
        if roughest.stream.len() <= room {
            return finest(bitmap, room, roughest, top_quality).map(Some);
        }

        let side = bitmap.width.max(bitmap.height);
        if side <= LEAST_SIDE {
            return Ok(None);
        }
        let factor = (room as f64 / roughest.stream.len() as f64).sqrt() * SHRINKING_MARGIN;
        let new_side = ((f64::from(side) * factor) as u32).max(LEAST_SIDE);
        let scaled = |len: u32| ((f64::from(len) * f64::from(new_side) / f64::from(full_side)).round() as u32).max(1);
        smaller = Some(full.scaled(scaled(full.width), scaled(full.height))?);
    }
}

/// Bisects the qualities above that of `fitting`.
fn finest(bitmap: &Bitmap, room: u64, mut fitting: Compressed, mut top_quality: u8) -> Result<Compressed> {
    while fitting.quality < top_quality {
        let tried = Compressed::of(bitmap, (fitting.quality + top_quality).div_ceil(2))?;
        if tried.stream.len() <= room {
            fitting = tried;
        } else {
            top_quality = tried.quality - 1;
        }
    }
    Ok(fitting)
}
