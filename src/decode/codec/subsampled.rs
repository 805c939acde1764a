//! Brings subsampled chroma up to one sample a pixel (TIFF 6.0, section 21).

use crate::container::id;
use crate::decode::bitmap::buffer;
use crate::decode::codec::stream::{Rows, read_up_to, unpack};
use crate::decode::layout::{Layout, Place};
use crate::error::Result;
use std::io::Cursor;
use std::sync::atomic::AtomicBool;

/// The YCbCrPositioning that puts a chroma sample on its block's first pixel, and not at its centre.
const COSITED: u64 = 2;

pub(super) fn expand(layout: &Layout, place: Place, damaged: &AtomicBool) -> Result<Rows> {
    let is_luma_plane = layout.planar && place.plane == 0;
    if is_luma_plane {
        return unpack(layout, place, place.width * place.rows, damaged);
    }

    let units = Units::read(layout, place, damaged)?;
    let (across, down) = layout.subsampling;
    let is_cosited = layout.tiff.uint(layout.ifd, id::YCBCR_POSITIONING) == Some(COSITED);
    let columns = Axis { factor: across, count: units.columns, is_cosited };
    let rows = Axis { factor: down, count: units.rows(), is_cosited };
    let in_each_column: Vec<Between> = (0..place.width).map(|x| columns.between(x)).collect();

    let channels = if layout.planar { 1 } else { 3 };
    let height = place.rows.min(units.rows() * down);
    let mut out: Vec<u8> = buffer((height * place.width * channels) as u64)?;
    for (y, row) in out.chunks_exact_mut(place.width * channels).enumerate() {
        let vertical = rows.between(y);
        for (x, (pixel, &horizontal)) in row.chunks_exact_mut(channels).zip(&in_each_column).enumerate() {
            let chroma = |offset: usize| units.blended(horizontal, vertical, offset);
            if layout.planar {
                pixel[0] = chroma(0);
            } else {
                let luma = units.sample(x / across, y / down, y % down * across + x % across);
                pixel.copy_from_slice(&[luma, chroma(units.len - 2), chroma(units.len - 1)]);
            }
        }
    }
    Ok(Box::new(Cursor::new(out)))
}

/// What is stored for each block of pixels: its luma, then one Cb and one Cr. In a plane of chroma it is one sample.
struct Units {
    bytes: Vec<u8>,
    /// Bytes in a unit.
    len: usize,
    columns: usize,
}

impl Units {
    fn read(layout: &Layout, place: Place, damaged: &AtomicBool) -> Result<Self> {
        let (across, down) = layout.subsampling;
        let len = if layout.planar { 1 } else { across * down + 2 };
        let columns = place.width.div_ceil(across);
        let rows = place.rows.div_ceil(down);

        let total = columns * rows * len;
        let stream = unpack(layout, Place { width: columns, rows, ..place }, total, damaged)?;
        Ok(Self { bytes: read_up_to(stream, total as u64)?, len, columns })
    }

    /// Those that could be read in full.
    fn rows(&self) -> usize {
        self.bytes.len() / (self.columns * self.len)
    }

    fn sample(&self, column: usize, row: usize, offset: usize) -> u8 {
        self.bytes[(row * self.columns + column) * self.len + offset]
    }

    /// The sample at `offset`, from the four units around a pixel.
    #[inline]
    fn blended(&self, horizontal: Between, vertical: Between, offset: usize) -> u8 {
        let in_row = |row: usize| horizontal.blend(|column| self.sample(column, row, offset).into());
        (vertical.blend(in_row) + 0.5) as u8
    }
}

/// The chroma samples across a segment, or down it.
struct Axis {
    /// Pixels to a sample.
    factor: usize,
    count: usize,
    is_cosited: bool,
}

impl Axis {
    fn between(&self, pixel: usize) -> Between {
        let first_at = if self.is_cosited { 0.0 } else { (self.factor - 1) as f32 / 2.0 };
        let last = self.count - 1;
        let at = ((pixel as f32 - first_at) / self.factor as f32).clamp(0.0, last as f32);
        Between { before: at as usize, after: (at as usize + 1).min(last), share: at.fract() }
    }
}

/// The two samples that a pixel lies between.
#[derive(Clone, Copy)]
struct Between {
    before: usize,
    after: usize,
    /// How far it is towards the second.
    share: f32,
}

impl Between {
    fn blend(self, level_of: impl Fn(usize) -> f32) -> f32 {
        let before = level_of(self.before);
        before + (level_of(self.after) - before) * self.share
    }
}
