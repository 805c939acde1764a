//! Pixels in memory: red, green, blue and unassociated alpha.

mod encode;
mod resize;

use crate::container::limits;
use crate::error::{Fault, Result};
use crate::format::Turn;
use rayon::prelude::*;
use std::ops::Range;

pub(crate) type Pixel = [u8; 4];

const DEEP_TOP: u32 = u16::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rect {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub(crate) fn whole(width: u32, height: u32) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    /// The part inside a picture of this size, if any.
    pub(crate) fn within(self, width: u32, height: u32) -> Option<Self> {
        let width = self.width.min(width.saturating_sub(self.x));
        let height = self.height.min(height.saturating_sub(self.y));
        if width == 0 || height == 0 {
            return None;
        }
        Some(Self { width, height, ..self })
    }

    pub(crate) fn columns(self) -> Range<usize> {
        self.x as usize..(self.x + self.width) as usize
    }

    pub(crate) fn rows(self) -> Range<usize> {
        self.y as usize..(self.y + self.height) as usize
    }
}

/// A channel's level once its pixel is laid over white.
pub(crate) fn over_white(level: u8, alpha: u8) -> u8 {
    255 - ((255 - u16::from(level)) * u16::from(alpha) / 255) as u8
}

/// A zeroed buffer, or an error where the limits or the system refuse one so large.
pub(super) fn buffer<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>() as u64);
    let refused = || Fault::OverLimit(format!("{} MB of pixels at once; ask for a smaller size", bytes >> 20));
    if bytes > limits::DECODE_BYTES {
        return Err(refused());
    }
    let len = usize::try_from(len).map_err(|_| refused())?;
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| refused())
}

pub(crate) type Bitmap = PixelGrid<u8>;
pub(crate) type DeepBitmap = PixelGrid<u16>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PixelGrid<Level> {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[Level; 4]>,
}

impl<Level: bytemuck::Pod + Default + Send + Sync> PixelGrid<Level> {
    pub(crate) fn blank(width: u32, height: u32) -> Result<Self> {
        Ok(Self { width, height, pixels: buffer(u64::from(width) * u64::from(height))? })
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[[Level; 4]]> {
        self.pixels.chunks_exact(self.width as usize)
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [[Level; 4]]> {
        self.pixels.chunks_exact_mut(self.width as usize)
    }

    /// The caller keeps `rect` inside the picture.
    pub(crate) fn cropped(&self, rect: Rect) -> Self {
        let mut pixels = Vec::with_capacity(rect.columns().len() * rect.rows().len());
        for row in self.rows().skip(rect.y as usize).take(rect.height as usize) {
            pixels.extend(&row[rect.columns()]);
        }
        Self { width: rect.width, height: rect.height, pixels }
    }

    /// Upright, given its Exif orientation.
    pub(crate) fn turned(mut self, orientation: u8) -> Self {
        if Turn::of_code(orientation).is_sideways() {
            self = self.transposed();
        }
        if matches!(orientation, 3 | 4 | 7 | 8) {
            self.pixels.reverse();
        }
        if matches!(orientation, 2 | 4 | 6 | 8) {
            for row in self.rows_mut() {
                row.reverse();
            }
        }
        self
    }

    fn transposed(&self) -> Self {
        /// A cache line of source pixels.
        const COLUMNS_AT_ONCE: usize = 16;

        let mut pixels = vec![[Level::default(); 4]; self.pixels.len()];
        let bands = pixels.par_chunks_mut(COLUMNS_AT_ONCE * self.height as usize);
        bands.enumerate().for_each(|(index, band)| self.copy_columns(index * COLUMNS_AT_ONCE, band));
        Self { width: self.height, height: self.width, pixels }
    }

    /// Fills `rows` with the columns from `first` on.
    fn copy_columns(&self, first: usize, rows: &mut [[Level; 4]]) {
        let height = self.height as usize;
        let columns = first..first + rows.len() / height;
        for (y, row) in self.rows().enumerate() {
            for (x, pixel) in row[columns.clone()].iter().enumerate() {
                rows[x * height + y] = *pixel;
            }
        }
    }
}

impl Bitmap {
    pub(crate) fn is_opaque(&self) -> bool {
        // A run without an early exit is tested many pixels at a time.
        const RUN: usize = 4096;
        self.pixels.chunks(RUN).all(|run| run.iter().fold(255, |all, pixel| all & pixel[3]) == 255)
    }

    /// Red, green and blue, with anything transparent laid over white.
    pub(crate) fn to_rgb(&self) -> Vec<u8> {
        let flatten = |&[red, green, blue, alpha]: &Pixel| [red, green, blue].map(|level| over_white(level, alpha));
        let pixels: Vec<[u8; 3]> = self.pixels.iter().map(flatten).collect();
        pixels.into_flattened()
    }
}

impl DeepBitmap {
    pub(crate) fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u16::MAX)
    }

    fn multiply_by_alpha(&mut self) {
        for [colours @ .., alpha] in &mut self.pixels {
            *colours = colours.map(|level| (u32::from(level) * u32::from(*alpha) / DEEP_TOP) as u16);
        }
    }

    /// For colours that were stored multiplied by their alpha.
    pub(super) fn divide_by_alpha(&mut self) {
        for [colours @ .., alpha] in &mut self.pixels {
            if *alpha > 0 {
                *colours = colours.map(|level| (u32::from(level) * DEEP_TOP / u32::from(*alpha)).min(DEEP_TOP) as u16);
            }
        }
    }
}
