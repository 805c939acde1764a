//! Collects rows from several threads and shrinks them as they come, so that a huge picture is never whole in memory.

use crate::decode::bitmap::{Bitmap, Pixel, Rect};
use crate::error::Result;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What shows where data is missing.
pub(super) const MISSING: Pixel = [128, 128, 128, 255];

pub(super) struct Canvas {
    region: Rect,
    /// Each output pixel is the mean of a square with this side.
    factor: usize,
    has_alpha: bool,
    shared: Mutex<Shared>,
}

struct Shared {
    bitmap: Bitmap,
    /// By output row: those whose source rows are split between threads.
    unfinished: HashMap<usize, RowSums>,
}

/// The sums of the squares of one output row, so far.
struct RowSums {
    squares: Vec<[u64; 4]>,
    source_rows: usize,
}

impl RowSums {
    fn add(&mut self, other: &Self) {
        for (sum, more) in self.squares.as_flattened_mut().iter_mut().zip(other.squares.as_flattened()) {
            *sum += more;
        }
        self.source_rows += other.source_rows;
    }
}

impl Canvas {
    pub(super) fn new(region: Rect, factor: u32, has_alpha: bool) -> Result<Self> {
        let bitmap = Bitmap::blank(region.width.div_ceil(factor), region.height.div_ceil(factor))?;
        let shared = Mutex::new(Shared { bitmap, unfinished: HashMap::new() });
        Ok(Self { region, factor: factor as usize, has_alpha, shared })
    }

    /// The part of the picture that it takes.
    pub(super) fn region(&self) -> Rect {
        self.region
    }

    /// For one thread's run of rows, which it gives in order.
    pub(super) fn brush(&self) -> Brush<'_> {
        let columns = if self.factor > 1 { self.region.width as usize } else { 0 };
        Brush { canvas: self, column_sums: vec![[0; 4]; columns], out_row: 0, source_rows: 0 }
    }

    pub(super) fn finish(self) -> Bitmap {
        self.shared.into_inner().unwrap_or_else(PoisonError::into_inner).bitmap
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn put(&self, out_row: usize, pixels: &[Pixel]) {
        let start = out_row * pixels.len();
        self.lock().bitmap.pixels[start..start + pixels.len()].copy_from_slice(pixels);
    }

    /// Puts the output row once all its source rows have come.
    fn merge(&self, out_row: usize, mut sums: RowSums) {
        let wanted_rows = self.factor.min(self.region.height as usize - out_row * self.factor);
        if sums.source_rows < wanted_rows {
            let mut shared = self.lock();
            if let Some(earlier) = shared.unfinished.remove(&out_row) {
                sums.add(&earlier);
            }
            if sums.source_rows < wanted_rows {
                shared.unfinished.insert(out_row, sums);
                return;
            }
        }

        let mut pixels = Vec::with_capacity(sums.squares.len());
        for (x, square) in sums.squares.iter().enumerate() {
            let columns = self.factor.min(self.region.width as usize - x * self.factor);
            pixels.push(self.mean(square, columns * sums.source_rows));
        }
        self.put(out_row, &pixels);
    }

    /// Where there is alpha, the colours were summed in proportion to it.
    fn mean(&self, sums: &[u64; 4], pixel_count: usize) -> Pixel {
        let [red, green, blue, alpha] = sums.map(|sum| sum as f32);
        let pixel_count = pixel_count as f32;
        let weight = if self.has_alpha { 255.0 / alpha.max(1.0) } else { 1.0 / pixel_count };
        [red * weight, green * weight, blue * weight, alpha / pixel_count].map(|level| (level + 0.5) as u8)
    }
}

pub(super) struct Brush<'a> {
    canvas: &'a Canvas,
    /// Each column, summed down the source rows of one output row.
    column_sums: Vec<[u32; 4]>,
    out_row: usize,
    source_rows: usize,
}

impl Brush<'_> {
    /// `pixels` is the region's part of row `y` of the picture.
    pub(super) fn paint(&mut self, y: usize, pixels: &mut [Pixel]) {
        let canvas = self.canvas;
        let out_row = (y - canvas.region.y as usize) / canvas.factor;
        if canvas.factor == 1 {
            canvas.put(out_row, pixels);
            return;
        }
        if out_row != self.out_row {
            self.flush();
            self.out_row = out_row;
        }

        if canvas.has_alpha {
            multiply_by_alpha(pixels);
        }
        for (sum, &level) in self.column_sums.as_flattened_mut().iter_mut().zip(pixels.as_flattened()) {
            *sum += u32::from(level);
        }
        self.source_rows += 1;
    }

    fn flush(&mut self) {
        if self.source_rows == 0 {
            return;
        }
        let squares = self.column_sums.chunks(self.canvas.factor).map(sum_of_columns).collect();
        self.canvas.merge(self.out_row, RowSums { squares, source_rows: self.source_rows });
        self.column_sums.as_flattened_mut().fill(0);
        self.source_rows = 0;
    }
}

impl Drop for Brush<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.flush();
        }
    }
}

fn multiply_by_alpha(pixels: &mut [Pixel]) {
    for [colours @ .., alpha] in pixels {
        *colours = colours.map(|level| ((u16::from(level) * u16::from(*alpha) + 127) / 255) as u8);
    }
}

fn sum_of_columns(columns: &[[u32; 4]]) -> [u64; 4] {
    let mut sums = [0; 4];
    for column in columns {
        for (sum, &level) in sums.iter_mut().zip(column) {
            *sum += u64::from(level);
        }
    }
    sums
}
