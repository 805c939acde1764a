//! Collects rows from several threads and shrinks them as they come, so that a huge picture is never whole in memory.

use crate::decode::bitmap::{Bitmap, Pixel, Rect};
use crate::error::Result;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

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
    /// Output rows whose source rows are split between threads: the sums so far, and how many rows they hold.
    unfinished: HashMap<usize, (Vec<[u64; 4]>, usize)>,
}

impl Canvas {
    pub(super) fn new(region: Rect, factor: u32, has_alpha: bool) -> Result<Self> {
        let bitmap = Bitmap::blank(region.width.div_ceil(factor), region.height.div_ceil(factor))?;
        Ok(Self {
            region,
            factor: factor as usize,
            has_alpha,
            shared: Mutex::new(Shared { bitmap, unfinished: HashMap::new() }),
        })
    }

    /// For one thread's run of rows, which it gives in order.
    pub(super) fn brush(&self) -> Brush<'_> {
        let sums = vec![0; if self.factor > 1 { 4 * self.region.width as usize } else { 0 }];
        Brush { canvas: self, sums, out_row: 0, rows: 0 }
    }

    pub(super) fn finish(self) -> Bitmap {
        self.shared.into_inner().unwrap_or_else(PoisonError::into_inner).bitmap
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn put(&self, out_row: usize, pixels: &[Pixel]) {
        self.lock().bitmap.pixels[out_row * pixels.len()..][..pixels.len()].copy_from_slice(pixels);
    }

    fn merge(&self, out_row: usize, mut sums: Vec<[u64; 4]>, mut rows: usize) {
        let wanted = self.factor.min(self.region.height as usize - out_row * self.factor);
        if rows < wanted {
            let mut shared = self.lock();
            if let Some((earlier, count)) = shared.unfinished.remove(&out_row) {
                sums.as_flattened_mut().iter_mut().zip(earlier.as_flattened()).for_each(|(sum, more)| *sum += more);
                rows += count;
            }
            if rows < wanted {
                shared.unfinished.insert(out_row, (sums, rows));
                return;
            }
        }
        let mean = |(x, sum): (usize, &[u64; 4])| {
            let area = (rows * self.factor.min(self.region.width as usize - x * self.factor)) as f32;
            let weight = if self.has_alpha { 255.0 / sum[3].max(1) as f32 } else { 1.0 / area };
            let [red, green, blue] = [0, 1, 2].map(|channel| (sum[channel] as f32 * weight + 0.5) as u8);
            [red, green, blue, (sum[3] as f32 / area + 0.5) as u8]
        };
        self.put(out_row, &sums.iter().enumerate().map(mean).collect::<Vec<_>>());
    }
}

pub(super) struct Brush<'a> {
    canvas: &'a Canvas,
    /// Each channel of each column, summed down the rows of one output row.
    sums: Vec<u32>,
    out_row: usize,
    rows: usize,
}

impl Brush<'_> {
    /// `pixels` is the region's part of row `y` of the picture.
    pub(super) fn paint(&mut self, y: usize, pixels: &mut [Pixel]) {
        let canvas = self.canvas;
        let out_row = (y - canvas.region.y as usize) / canvas.factor;
        if canvas.factor == 1 {
            return canvas.put(out_row, pixels);
        }
        if out_row != self.out_row {
            self.flush();
            self.out_row = out_row;
        }
        if canvas.has_alpha {
            for [colours @ .., alpha] in pixels.iter_mut() {
                *colours = colours.map(|level| ((u16::from(level) * u16::from(*alpha) + 127) / 255) as u8);
            }
        }
        self.sums.iter_mut().zip(pixels.as_flattened()).for_each(|(sum, &level)| *sum += u32::from(level));
        self.rows += 1;
    }

    fn flush(&mut self) {
        if self.rows == 0 {
            return;
        }
        let add =
            |sum: [u64; 4], column: &[u32; 4]| std::array::from_fn(|channel| sum[channel] + u64::from(column[channel]));
        let sums =
            self.sums.as_chunks().0.chunks(self.canvas.factor).map(|square| square.iter().fold([0; 4], add)).collect();
        self.canvas.merge(self.out_row, sums, std::mem::take(&mut self.rows));
        self.sums.fill(0);
    }
}

impl Drop for Brush<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.flush();
        }
    }
}
