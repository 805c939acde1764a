//! Decodes a sequential JPEG at a half, a quarter or an eighth of its size, in one pass over its codes.
//!
//! A block is the sum of 64 patterns, each in proportion to its coefficient (T.81, A.3.3). Averaged down, a pattern has
//! only a few samples, and most coefficients are zero. So each coefficient adds its small pattern as it is read, and no
//! transform follows. Subsampled chroma is averaged down less, which makes every component the size of the result.

use crate::decode::bitmap::Pixel;
use crate::decode::canvas::{Brush, Canvas};
use crate::decode::jpeg::bands::Restarts;
use crate::decode::jpeg::bits::{BitReader, Bits};
use crate::decode::jpeg::entropy::{Coding, Predictions, skip_units};
use crate::decode::jpeg::patterns::Patterns;
use crate::decode::jpeg::scan::Scan;
use crate::decode::progress::Progress;
use std::ops::Range;

/// Samples are coded less this (A.3.1).
const MID_LEVEL: f32 = 128.0;

/// For grey or YCbCr.
pub(super) struct Reducer<'a> {
    scan: &'a Scan<'a>,
    /// Without markers, all the data is one interval.
    restarts: Restarts,
    codings: Vec<Coding>,
    patterns: Vec<Patterns>,
    /// In pixels of the result.
    unit_width: usize,
    unit_height: usize,
}

/// One component's samples in one row of units.
struct Plane {
    width: usize,
    samples: Vec<f32>,
}

/// Where one thread's rows go.
struct Output<'a> {
    planes: Vec<Plane>,
    pixels: Vec<Pixel>,
    brush: Brush<'a>,
    rows: Range<usize>,
    columns: Range<usize>,
    progress: &'a Progress,
}

impl<'a> Reducer<'a> {
    /// None if a table or a restart marker is missing, or the sampling is unusual.
    pub(super) fn new(scan: &'a Scan<'a>, shrink: usize) -> Option<Self> {
        let unit_width = scan.unit_width / shrink;
        let unit_height = scan.unit_height / shrink;
        let mut patterns = Vec::new();
        for component in &scan.components {
            if !unit_width.is_multiple_of(component.across) || !unit_height.is_multiple_of(component.down) {
                return None;
            }
            let steps = scan.quantisation_table(component.quantisation_table)?;
            patterns.push(Patterns::new(&steps, unit_width / component.across, unit_height / component.down)?);
        }

        let restarts = if scan.restart_interval().is_some() { Restarts::find(scan)? } else { Restarts::none(scan) };
        Some(Self { scan, restarts, codings: Coding::all_of(scan)?, patterns, unit_width, unit_height })
    }

    /// The steps of progress that painting these rows takes.
    pub(super) fn steps(&self, rows: &Range<usize>) -> usize {
        self.unit_rows(rows).len()
    }

    fn unit_rows(&self, rows: &Range<usize>) -> Range<usize> {
        rows.start / self.unit_height..rows.end.div_ceil(self.unit_height)
    }

    /// Paints these rows of the reduced picture. None if the data is damaged, or the work was cancelled.
    pub(super) fn paint(&self, canvas: &Canvas, rows: Range<usize>, progress: &Progress) -> Option<()> {
        let unit_rows = self.unit_rows(&rows);
        let units = unit_rows.start * self.scan.units_across()..unit_rows.end * self.scan.units_across();
        if unit_rows.end > self.scan.units_down() {
            return None;
        }
        let columns = canvas.region().columns();
        let mut output = Output {
            planes: self.codings.iter().map(|_| self.blank_plane()).collect(),
            pixels: vec![[0; 4]; columns.len()],
            brush: canvas.brush(),
            rows,
            columns,
            progress,
        };

        let interval_len = self.restarts.units_in_interval;
        for number in units.start / interval_len..units.end.div_ceil(interval_len) {
            let first_unit = number * interval_len;
            let wanted = units.start.max(first_unit)..units.end.min(first_unit + interval_len);
            self.paint_interval(number, wanted, &mut output)?;
        }
        Some(())
    }

    fn blank_plane(&self) -> Plane {
        let width = self.scan.units_across() * self.unit_width;
        Plane { width, samples: vec![0.0; width * self.unit_height] }
    }

    fn paint_interval(&self, number: usize, units: Range<usize>, output: &mut Output) -> Option<()> {
        let bits = Bits::unstuffed(self.scan.data.get(self.restarts.intervals.get(number)?.clone())?);
        let mut reader = bits.reader_at(0);
        let mut predictions = Predictions::default();
        let unwanted = units.start - number * self.restarts.units_in_interval;
        skip_units(&self.codings, unwanted, &mut reader, &mut predictions)?;

        let units_across = self.scan.units_across();
        let mut row = units.start / units_across;
        let mut column = units.start % units_across;
        for _ in units {
            for (component, plane) in output.planes.iter_mut().enumerate() {
                self.read_component(component, column, &mut reader, &mut predictions[component], plane)?;
            }
            if reader.is_past_the_end() {
                return None;
            }
            column += 1;
            if column == units_across {
                output.paint(row * self.unit_height..(row + 1) * self.unit_height)?;
                row += 1;
                column = 0;
            }
        }
        Some(())
    }

    /// Reads a component's blocks in the unit at `column`. Each size of block has code of its own, without loops.
    #[inline(always)]
    fn read_component(
        &self,
        component: usize,
        column: usize,
        reader: &mut BitReader,
        prediction: &mut i32,
        plane: &mut Plane,
    ) -> Option<()> {
        let patterns = &self.patterns[component];
        let read_blocks = match (patterns.width, patterns.height) {
            (1, 1) => Self::read_blocks::<1, 1>,
            (1, 2) => Self::read_blocks::<1, 2>,
            (2, 1) => Self::read_blocks::<2, 1>,
            (2, 2) => Self::read_blocks::<2, 2>,
            (2, 4) => Self::read_blocks::<2, 4>,
            (4, 2) => Self::read_blocks::<4, 2>,
            (4, 4) => Self::read_blocks::<4, 4>,
            (4, 8) => Self::read_blocks::<4, 8>,
            (8, 4) => Self::read_blocks::<8, 4>,
            (8, 8) => Self::read_blocks::<8, 8>,
            _ => return None,
        };
        read_blocks(self, component, column, reader, prediction, plane)
    }

    fn read_blocks<const WIDTH: usize, const HEIGHT: usize>(
        &self,
        component: usize,
        column: usize,
        reader: &mut BitReader,
        prediction: &mut i32,
        plane: &mut Plane,
    ) -> Option<()> {
        let coding = &self.codings[component];
        let patterns = self.patterns[component].sized::<WIDTH, HEIGHT>()?;
        // A copy can live in registers.
        let mut local_reader = *reader;

        for down in 0..self.unit_height / HEIGHT {
            for across in 0..self.unit_width / WIDTH {
                let mut block = [[0.0; WIDTH]; HEIGHT];
                coding.read_dc(&mut local_reader, prediction)?;
                add_pattern(&mut block, &patterns[0], *prediction);
                coding.read_ac(&mut local_reader, |place, value| add_pattern(&mut block, &patterns[place], value))?;

                let corner = down * HEIGHT * plane.width + column * self.unit_width + across * WIDTH;
                for (y, row) in block.iter().enumerate() {
                    let start = corner + y * plane.width;
                    plane.samples[start..start + WIDTH].copy_from_slice(row);
                }
            }
        }
        *reader = local_reader;
        Some(())
    }
}

#[inline(always)]
fn add_pattern<const WIDTH: usize, const HEIGHT: usize>(
    block: &mut [[f32; WIDTH]; HEIGHT],
    pattern: &[[f32; WIDTH]; HEIGHT],
    coefficient: i32,
) {
    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            block[y][x] += coefficient as f32 * pattern[y][x];
        }
    }
}

impl Output<'_> {
    /// Paints what is wanted of the `held` rows, which the planes hold. None if the work was cancelled.
    fn paint(&mut self, held: Range<usize>) -> Option<()> {
        for y in held.start.max(self.rows.start)..held.end.min(self.rows.end) {
            let row = |component: usize| {
                let plane = &self.planes[component];
                plane.samples.get((y - held.start) * plane.width..)?.get(self.columns.clone())
            };
            if self.planes.len() == 1 {
                grey_to_pixels(row(0)?, &mut self.pixels);
            } else {
                colour_to_pixels(row(0)?, row(1)?, row(2)?, &mut self.pixels);
            }
            self.brush.paint(y, &mut self.pixels);
        }
        self.progress.step().ok()
    }
}

fn grey_to_pixels(luma: &[f32], pixels: &mut [Pixel]) {
    for (pixel, &luma) in pixels.iter_mut().zip(luma) {
        let level = luma + MID_LEVEL;
        *pixel = opaque_pixel(level, level, level);
    }
}

/// T.871, clause 7.
fn colour_to_pixels(luma: &[f32], blue: &[f32], red: &[f32], pixels: &mut [Pixel]) {
    for (((pixel, &luma), &blue), &red) in pixels.iter_mut().zip(luma).zip(blue).zip(red) {
        let luma = luma + MID_LEVEL;
        *pixel = opaque_pixel(luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue);
    }
}

/// Adding 2²³ leaves a number rounded in its lowest bits. Unlike a cast, that is done for several pixels at once.
#[inline(always)]
fn opaque_pixel(red: f32, green: f32, blue: f32) -> Pixel {
    let byte = |level: f32| (level.clamp(0.0, 255.0) + 8_388_608.0).to_bits() & 0xFF;
    (byte(red) | byte(green) << 8 | byte(blue) << 16 | 0xFF << 24).to_le_bytes()
}
