//! What a video decoder gives, luma and chroma in planes, and how a view of it becomes pixels.

use crate::decode::bitmap::{Bitmap, DeepBitmap, Pixel};
use crate::decode::heif::colour::Converter;
use crate::decode::heif::tone::rounded;
use crate::decode::heif::view::{Axis, View};
use crate::error::Result;
use crate::format::heif::image::Nclx;
use rayon::prelude::*;
use std::ops::Range;

/// Rows of the result that one thread makes at a time.
const BAND: usize = 32;

pub(super) struct Planes {
    pub luma: Plane,
    /// Cb and Cr, unless the picture is grey.
    pub chroma: Option<[Plane; 2]>,
    /// From 8 to 12.
    pub bits: u8,
    /// What the coded data says.
    pub nclx: Nclx,
}

pub(super) struct Plane {
    pub samples: Vec<u16>,
    /// Where the top left sample is.
    pub start: usize,
    pub stride: usize,
    pub width: usize,
    pub height: usize,
    /// Pixels to a sample, across and down: 1 or 2.
    pub step: [usize; 2],
}

impl Planes {
    /// The caller keeps `view` inside the picture.
    pub(super) fn to_bitmap(&self, view: &View, converter: &Converter, threads: usize) -> Result<Bitmap> {
        let (width, height) = view.size();
        let mut bitmap = Bitmap::blank(width, height)?;
        if threads > 1 {
            let bands = bitmap.pixels.par_chunks_mut(BAND * width as usize).enumerate();
            bands.for_each(|(band, pixels)| self.fill(pixels, band * BAND, view, converter));
        } else {
            self.fill(&mut bitmap.pixels, 0, view, converter);
        }
        Ok(bitmap)
    }

    /// The caller keeps `view` inside the picture.
    pub(super) fn to_deep_bitmap(&self, view: &View, converter: &Converter) -> Result<DeepBitmap> {
        let (width, height) = view.size();
        let mut bitmap = DeepBitmap::blank(width, height)?;
        let mut luma = RowReader::new(&self.luma, view);
        let mut chroma = self.chroma.as_ref().map(|planes| planes.each_ref().map(|plane| RowReader::new(plane, view)));
        let neutral = vec![1 << (self.bits - 1); width as usize];

        for (row, out) in bitmap.rows_mut().enumerate() {
            let samples = match &mut chroma {
                Some([blue, red]) => [luma.read(row), blue.read(row), red.read(row)],
                None => [luma.read(row), &neutral, &neutral],
            };
            for (x, pixel) in out.iter_mut().enumerate() {
                *pixel = converter.deep_pixel(samples.map(|plane| plane[x]));
            }
        }
        Ok(bitmap)
    }

    fn fill(&self, pixels: &mut [Pixel], first_row: usize, view: &View, converter: &Converter) {
        let width = view.columns.len();
        let mut luma = RowReader::new(&self.luma, view);
        let mut chroma = self.chroma.as_ref().map(|planes| planes.each_ref().map(|plane| RowReader::new(plane, view)));
        let neutral = vec![1 << (self.bits - 1); width];

        for (row, out) in (first_row..).zip(pixels.chunks_exact_mut(width)) {
            match &mut chroma {
                Some([blue, red]) => converter.convert([luma.read(row), blue.read(row), red.read(row)], out),
                None => converter.convert([luma.read(row), &neutral, &neutral], out),
            }
        }
    }
}

impl Plane {
    fn row(&self, y: usize) -> &[u16] {
        &self.samples[self.start + y * self.stride..][..self.width]
    }
}

/// Gives one sample of a plane for each cell in a row of a view.
struct RowReader<'a> {
    plane: &'a Plane,
    view: &'a View,
    /// There are none unless the view shrinks.
    cells: Vec<Cell>,
    sums: Vec<u32>,
    totals: Vec<i64>,
    blended: Vec<u16>,
    out: Vec<u16>,
}

impl<'a> RowReader<'a> {
    fn new(plane: &'a Plane, view: &'a View) -> Self {
        let cells = if view.shrinks() { cells_in_samples(&view.columns, plane.step[0]) } else { Vec::new() };
        Self { plane, view, cells, sums: Vec::new(), totals: Vec::new(), blended: Vec::new(), out: Vec::new() }
    }

    fn read(&mut self, row: usize) -> &[u16] {
        let rows = self.view.rows.cell(row);
        if !self.cells.is_empty() {
            self.means(rows)
        } else if self.plane.step[0] == 1 {
            &self.plane.row(rows.start)[self.view.columns.span()]
        } else {
            self.interpolated(rows.start)
        }
    }

    fn means(&mut self, rows: Range<usize>) -> &[u16] {
        let columns = in_samples(self.view.columns.span(), self.plane.step[0]);
        let rows = in_samples(rows, self.plane.step[1]);
        self.sums.clear();
        self.sums.resize(columns.len(), 0);
        for y in rows.clone() {
            for (sum, &sample) in self.sums.iter_mut().zip(&self.plane.row(y)[columns.clone()]) {
                *sum += u32::from(sample);
            }
        }

        // With running totals, a cell of any width takes one subtraction.
        self.totals.resize(columns.len() + 1, 0);
        let mut so_far = 0;
        for (total, &sum) in self.totals[1..].iter_mut().zip(&self.sums) {
            so_far += i64::from(sum);
            *total = so_far;
        }

        let row_share = 1.0 / rows.len() as f32;
        let totals = &self.totals[..];
        self.out.resize(self.cells.len(), 0);
        for (mean, cell) in self.out.iter_mut().zip(&self.cells) {
            let total = totals[cell.end] - totals[cell.start];
            *mean = rounded(total as f32 * cell.column_share * row_share, u16::MAX.into()) as u16;
        }
        &self.out
    }

    /// Halved chroma is taken to lie midway between its pixels: each takes 3/4 of the nearest and 1/4 of the next.
    fn interpolated(&mut self, y: usize) -> &[u16] {
        let plane = self.plane;
        let near = y / plane.step[1];
        let far = match plane.step[1] {
            1 => near,
            _ if y.is_multiple_of(2) => near.saturating_sub(1),
            _ => (near + 1).min(plane.height - 1),
        };
        let (near, far) = (plane.row(near), plane.row(far));

        let span = self.view.columns.span();
        let columns = in_samples(span.clone(), 2);
        let blend = |(near, far): (&u16, &u16)| 3 * near + far;
        let blend_at = |x: usize| blend((&near[x], &far[x]));
        self.blended.clear();
        self.blended.push(blend_at(columns.start.saturating_sub(1)));
        self.blended.extend(near[columns.clone()].iter().zip(&far[columns.clone()]).map(blend));
        self.blended.push(blend_at(columns.end.min(plane.width - 1)));

        self.out.resize(2 * columns.len(), 0);
        let neighbours = self.blended.iter().zip(&self.blended[1..]).zip(&self.blended[2..]);
        for (pair, ((left, middle), right)) in self.out.as_chunks_mut().0.iter_mut().zip(neighbours) {
            *pair = [(3 * middle + left + 8) >> 4, (3 * middle + right + 8) >> 4];
        }
        &self.out[span.start % 2..][..span.len()]
    }
}

/// The columns of a plane under one pixel of the result, counted from the first in view.
struct Cell {
    start: usize,
    end: usize,
    column_share: f32,
}

fn cells_in_samples(axis: &Axis, step: usize) -> Vec<Cell> {
    let first = axis.span().start / step;
    let cell = |index: usize| {
        let columns = in_samples(axis.cell(index), step);
        Cell { start: columns.start - first, end: columns.end - first, column_share: 1.0 / columns.len() as f32 }
    };
    (0..axis.len()).map(cell).collect()
}

fn in_samples(pixels: Range<usize>, step: usize) -> Range<usize> {
    pixels.start / step..pixels.end.div_ceil(step)
}
