//! All of a sensor's samples, made linear and held in memory, with the filters that they were seen through.

use crate::container::id;
use crate::decode::bitmap::buffer;
use crate::decode::colour::Row;
use crate::decode::layout::{Layout, photometric};
use crate::decode::progress::Progress;
use crate::decode::raster;
use crate::decode::sensor::curves::Curves;
use crate::decode::sensor::demosaic::{FILTERS, Mosaic, Point};
use crate::error::{Fault, Result};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

const PLANE_COLOURS: u16 = 0xC616;
const ACTIVE_AREA: u16 = 0xC68D;

const MOST_SAMPLES: usize = 4;
const WHITE_FILTER: u8 = 6;

pub(super) struct Photosites {
    data: Vec<u16>,
    pub width: usize,
    pub height: usize,
    /// In each pixel.
    samples: usize,
    mosaic: Option<Mosaic>,
    pub is_damaged: bool,
}

impl Photosites {
    pub(super) fn read(layout: &Layout, progress: &Progress) -> Result<Self> {
        let Layout { width, height, .. } = *layout;
        let samples = layout.bits.len();
        let is_mosaic = layout.photometric == photometric::CFA;
        if samples > MOST_SAMPLES || (is_mosaic && samples != 1) {
            return Err(Fault::unsupported(format!("sensor data of {samples} samples a pixel")));
        }
        let origin = active_corner(layout);
        let mosaic = if is_mosaic { Some(mosaic_of(layout, origin)?) } else { None };
        let curves = Curves::new(layout, origin);

        let data: Mutex<Vec<u16>> = Mutex::new(buffer((width * height * samples) as u64)?);
        let lost_pixels = AtomicUsize::new(0);
        let store_row = |y: usize, row: Row, lost: &[Range<usize>]| {
            let mut linear = curves.linear_row(y, row);
            for columns in lost {
                lost_pixels.fetch_add(columns.len(), Relaxed);
                linear[columns.start * samples..columns.end * samples].fill(0);
            }
            let mut data = data.lock().unwrap_or_else(PoisonError::into_inner);
            data[y * linear.len()..][..linear.len()].copy_from_slice(&linear);
        };
        let is_damaged = raster::read_rows(layout, layout.bounds(), progress, || &store_row)?;

        if lost_pixels.into_inner() > width * height / 2 {
            return Err(Fault::malformed("most of the sensor data is missing"));
        }
        let data = data.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { data, width, height, samples, mosaic, is_damaged })
    }

    /// The filter of each channel.
    pub(super) fn filters(&self) -> Vec<u8> {
        match &self.mosaic {
            Some(mosaic) => mosaic.filters.clone(),
            None if self.samples == 1 => vec![WHITE_FILTER],
            None => (0..self.samples as u8).collect(),
        }
    }

    /// Every channel's level at one pixel.
    #[inline]
    pub(super) fn levels(&self, x: usize, y: usize) -> [f32; FILTERS] {
        if let Some(mosaic) = &self.mosaic {
            return mosaic.levels(&self.data, self.width, x, y);
        }
        let first = (y * self.width + x) * self.samples;
        std::array::from_fn(|channel| self.data[first + channel.min(self.samples - 1)].into())
    }
}

/// Where the patterns of filters and of black levels start.
fn active_corner(layout: &Layout) -> Point {
    let top_then_left = layout.tiff.uints(layout.ifd, ACTIVE_AREA);
    let edge = |index: usize| top_then_left.get(index).map_or(0, |&edge| edge as usize);
    Point { x: edge(1), y: edge(0) }
}

fn mosaic_of(layout: &Layout, origin: Point) -> Result<Mosaic> {
    let bytes = |tag: u16| -> Vec<u8> {
        layout.tiff.uints(layout.ifd, tag).into_iter().map(|number| number.min(255) as u8).collect()
    };
    let rows_then_columns = bytes(id::CFA_REPEAT);
    let side = |index: usize| rows_then_columns.get(index).map_or(2, |&side| usize::from(side));

    // DNG's pattern names planes, and another tag gives their colours.
    let colours = bytes(PLANE_COLOURS);
    let mut pattern = bytes(id::CFA_PATTERN);
    for cell in &mut pattern {
        if let Some(&colour) = colours.get(usize::from(*cell)) {
            *cell = colour;
        }
    }
    Mosaic::new(side(1), side(0), &pattern, origin)
}
