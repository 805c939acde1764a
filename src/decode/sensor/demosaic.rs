//! Fills in, for a colour filter array of any repeat pattern, the colours that each photosite did not see.

use crate::error::{Fault, Result};

/// Red, green, blue, cyan, magenta, yellow and white (ISO 12234-2, 5.2.13).
pub(super) const FILTERS: usize = 7;

/// The longest side of a pattern.
const MOST_CELLS: usize = 16;

/// A photosite, or a cell of a pattern.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: usize,
    pub y: usize,
}

/// What one photosite gives to a channel of another nearby.
struct Tap {
    across: isize,
    down: isize,
    channel: usize,
    weight: f32,
}

pub(super) struct Mosaic {
    columns: usize,
    rows: usize,
    /// The filter of each channel.
    pub filters: Vec<u8>,
    /// The channel of each cell of the pattern, as it lies at the picture's corner.
    cells: Vec<usize>,
    /// For each cell, the nearest photosites of every channel.
    taps: Vec<Vec<Tap>>,
}

impl Mosaic {
    /// `origin` is where in the picture the pattern starts.
    pub(super) fn new(columns: usize, rows: usize, pattern: &[u8], origin: Point) -> Result<Self> {
        let sides = 1..=MOST_CELLS;
        let has_its_size = sides.contains(&columns) && sides.contains(&rows) && pattern.len() == columns * rows;
        if !has_its_size || pattern.iter().any(|&filter| usize::from(filter) >= FILTERS) {
            return Err(Fault::malformed("the colour filter pattern is missing or wrong"));
        }

        let filters: Vec<u8> = (0..FILTERS as u8).filter(|filter| pattern.contains(filter)).collect();
        let mut cells = Vec::new();
        for y in 0..rows {
            for x in 0..columns {
                let row = (y + rows - origin.y % rows) % rows;
                let column = (x + columns - origin.x % columns) % columns;
                cells.push(filters.partition_point(|&filter| filter < pattern[row * columns + column]));
            }
        }

        let mut mosaic = Self { columns, rows, filters, cells, taps: Vec::new() };
        for y in 0..rows as isize {
            for x in 0..columns as isize {
                let taps = (0..mosaic.filters.len()).flat_map(|channel| mosaic.nearest(x, y, channel)).collect();
                mosaic.taps.push(taps);
            }
        }
        Ok(mosaic)
    }

    fn channel(&self, x: isize, y: isize) -> usize {
        let row = y.rem_euclid(self.rows as isize) as usize;
        let column = x.rem_euclid(self.columns as isize) as usize;
        self.cells[row * self.columns + column]
    }

    /// The channel's photosites in the smallest square that has any. Their weights add up to one.
    fn nearest(&self, x: isize, y: isize, channel: usize) -> Vec<Tap> {
        let mut squares = (0..=MOST_CELLS as isize).map(|reach| self.within(reach, x, y, channel));
        let mut taps = squares.find(|taps| !taps.is_empty()).unwrap_or_default();

        let total: f32 = taps.iter().map(|tap| tap.weight).sum();
        for tap in &mut taps {
            tap.weight /= total;
        }
        taps
    }

    /// Weights fall with the square of the distance.
    fn within(&self, reach: isize, x: isize, y: isize, channel: usize) -> Vec<Tap> {
        let mut taps = Vec::new();
        for down in -reach..=reach {
            for across in -reach..=reach {
                if self.channel(x + across, y + down) == channel {
                    let weight = 1.0 / (across * across + down * down).max(1) as f32;
                    taps.push(Tap { across, down, channel, weight });
                }
            }
        }
        taps
    }

    /// Every channel's level at one photosite of a picture `width` wide.
    pub(super) fn levels(&self, data: &[u16], width: usize, x: usize, y: usize) -> [f32; FILTERS] {
        let height = data.len() / width;
        let cell = y % self.rows * self.columns + x % self.columns;

        let mut levels = [0.0; FILTERS];
        for tap in &self.taps[cell] {
            let row = step_within(y, tap.down, height, self.rows);
            let column = step_within(x, tap.across, width, self.columns);
            levels[tap.channel] += tap.weight * f32::from(data[row * width + column]);
        }
        levels
    }
}

/// Past an edge of the `len` photosites, the same filter is one repeat back.
fn step_within(from: usize, by: isize, len: usize, repeat: usize) -> usize {
    match from.checked_add_signed(by) {
        Some(to) if to < len => to,
        _ => (from as isize + by - by.signum() * repeat as isize).clamp(0, len as isize - 1) as usize,
    }
}
