//! Gets a stream's pixels onto a canvas, by the fastest way that the stream allows.

use crate::decode::bitmap::{Bitmap, Rect};
use crate::decode::canvas::Canvas;
use crate::decode::colour::{Converter, Row};
use crate::decode::jpeg::bands::Cutter;
use crate::decode::jpeg::reduced::Reducer;
use crate::decode::jpeg::scan::Scan;
use crate::decode::jpeg::stream::{Samples, Stream};
use crate::decode::target::Target;
use crate::error::{Fault, Result};
use rayon::prelude::*;
use std::ops::Range;

/// A smaller picture is quick enough when it is decoded in one piece.
const LARGE_PIXELS: u64 = 2 << 20;
/// The most pixels in one band, which bounds the memory that a huge picture needs.
const BAND_PIXELS: usize = 4 << 20;
const BANDS_FOR_A_THREAD: usize = 6;
const LEAST_BAND_HEIGHT: usize = 64;
const TALLEST_UNIT: usize = 32;

#[derive(Clone, Copy)]
enum Way<'a> {
    Reduced(&'a Scan<'a>),
    InBands(&'a Scan<'a>),
    Whole,
    WholeAtFullSize,
}

pub(super) struct Painted {
    pub bitmap: Bitmap,
    pub damaged: bool,
}

pub(super) struct Painter<'a> {
    pub stream: &'a Stream,
    pub converter: &'a Converter,
    pub target: Target<'a>,
}

impl Painter<'_> {
    /// `shrink` is what the transform is to shrink the picture by.
    pub(super) fn paint(&self, shrink: u32) -> Result<Painted> {
        let frame = &self.stream.frame;
        let is_large = u64::from(frame.width) * u64::from(frame.height) >= LARGE_PIXELS;
        let scan = if is_large { Scan::parse(&self.stream.bytes) } else { None };

        // Each way takes streams that the one before refuses.
        let mut ways = Vec::new();
        if let Some(scan) = &scan {
            if shrink > 1 && self.stream.is_grey_or_ycbcr() {
                ways.push(Way::Reduced(scan));
            }
            ways.push(Way::InBands(scan));
        }
        if shrink > 1 {
            ways.push(Way::Whole);
        }
        for way in ways {
            let painted = self.paint_by(way, shrink);
            if !matches!(painted, Err(Fault::Malformed(_))) {
                return painted;
            }
        }
        self.paint_by(Way::WholeAtFullSize, 1)
    }

    fn paint_by(&self, way: Way, shrink: u32) -> Result<Painted> {
        let Rect { x, y, width, height } = self.target.region;
        let region =
            Rect { x: x / shrink, y: y / shrink, width: width.div_ceil(shrink), height: height.div_ceil(shrink) };
        let canvas = Canvas::new(region, Target { region, ..self.target }.shrink(), false)?;

        let damaged = match way {
            Way::Reduced(scan) => {
                self.paint_reduced(&canvas, scan, shrink)?;
                false
            }
            Way::InBands(scan) => self.paint_bands(&canvas, scan, shrink)?,
            Way::Whole | Way::WholeAtFullSize => self.paint_whole(&canvas, shrink)?,
        };
        Ok(Painted { bitmap: canvas.finish(), damaged })
    }

    /// Damaged data fails here, and is left to the libraries.
    fn paint_reduced(&self, canvas: &Canvas, scan: &Scan, shrink: u32) -> Result<()> {
        let refused = || Fault::malformed("the JPEG cannot be reduced in one pass");
        let reducer = Reducer::new(scan, shrink as usize).ok_or_else(refused)?;
        let progress = self.target.progress;
        let all_rows = canvas.region().rows();
        progress.begin(reducer.steps(&all_rows));

        // Without restart markers, finding where a band starts costs most of what decoding it does.
        let painted = if scan.restart_interval().is_some() {
            self.bands(canvas, shrink).into_par_iter().try_for_each(|rows| reducer.paint(canvas, rows, progress))
        } else {
            reducer.paint(canvas, all_rows, progress)
        };
        progress.check()?;
        painted.ok_or_else(refused)
    }

    /// Returns whether the data is damaged.
    fn paint_whole(&self, canvas: &Canvas, shrink: u32) -> Result<bool> {
        self.target.progress.begin(1);
        self.target.progress.step()?;
        let mut samples = self.stream.pixels(shrink)?;
        self.paint_rows(canvas, &mut samples, 0, canvas.region().rows())?;
        Ok(samples.damaged)
    }

    /// Returns whether the data is damaged.
    fn paint_bands(&self, canvas: &Canvas, scan: &Scan, shrink: u32) -> Result<bool> {
        let cutter = Cutter::new(scan).ok_or_else(cannot_be_cut)?;
        let bands = self.bands(canvas, shrink);
        self.target.progress.begin(bands.len());

        // A bridge hands the bands out from the top down, the way that the cutter finds them.
        let damage: Result<Vec<bool>> =
            bands.into_iter().par_bridge().map(|rows| self.paint_band(canvas, &cutter, rows, shrink)).collect();
        Ok(damage?.contains(&true))
    }

    /// The canvas's rows, in runs that share the work evenly between threads.
    fn bands(&self, canvas: &Canvas, shrink: u32) -> Vec<Range<usize>> {
        let tallest = BAND_PIXELS / self.stream.frame.width as usize;
        let even_share = self.target.region.height as usize / rayon::current_num_threads() / BANDS_FOR_A_THREAD;
        let full_height = even_share.min(tallest).max(LEAST_BAND_HEIGHT).next_multiple_of(TALLEST_UNIT);
        let height = full_height / shrink as usize;

        let rows = canvas.region().rows();
        rows.clone().step_by(height).map(|first| first..rows.end.min(first + height)).collect()
    }

    fn paint_band(&self, canvas: &Canvas, cutter: &Cutter, rows: Range<usize>, shrink: u32) -> Result<bool> {
        self.target.progress.step()?;
        let factor = shrink as usize;
        let band = cutter.band(rows.start * factor..rows.end * factor).ok_or_else(cannot_be_cut)?;
        let mut samples = self.stream.pixels_of_band(&band.stream, shrink)?;
        self.paint_rows(canvas, &mut samples, band.top / factor, rows)?;
        Ok(samples.damaged)
    }

    /// `samples` start at row `top`.
    fn paint_rows(&self, canvas: &Canvas, samples: &mut Samples, top: usize, rows: Range<usize>) -> Result<()> {
        let columns = canvas.region().columns();
        if columns.end > samples.width || rows.end - top > samples.height {
            return Err(Fault::malformed("the JPEG is smaller than its header says"));
        }
        let pixel_len = samples.channels * samples.depth;
        let is_rgba = samples.channels > self.stream.frame.components.len();
        let sample_rows = samples.data.chunks_exact_mut(samples.width * pixel_len).skip(rows.start - top);

        let mut brush = canvas.brush();
        let mut pixels = vec![[0; 4]; columns.len()];
        for (y, row) in rows.zip(sample_rows) {
            let row = &mut row[columns.start * pixel_len..columns.end * pixel_len];
            if is_rgba {
                brush.paint(y, row.as_chunks_mut().0);
                continue;
            }
            if samples.depth == 1 {
                self.converter.convert(Row::Bytes(row), &mut pixels);
            } else {
                let words: Vec<u16> = row.as_chunks().0.iter().map(|word| u16::from_be_bytes(*word)).collect();
                self.converter.convert(Row::Words(&words), &mut pixels);
            }
            brush.paint(y, &mut pixels);
        }
        Ok(())
    }
}

fn cannot_be_cut() -> Fault {
    Fault::malformed("the JPEG cannot be cut here")
}
