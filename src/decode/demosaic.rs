//! Fills in, for a colour filter array of any repeat pattern, the colours that each photosite did not see.

use crate::error::{Fault, Result};

/// Red, green, blue, cyan, magenta, yellow and white (ISO 12234-2, 5.2.13).
pub(super) const FILTERS: usize = 7;

struct Tap {
    across: isize,
    down: isize,
    channel: usize,
    weight: f32,
}

pub(super) struct Mosaic {
    size: (usize, usize),
    /// The filter of each channel.
    pub filters: Vec<u8>,
    /// The channel of each cell of the pattern.
    cells: Vec<usize>,
    /// For each cell, the nearest photosites of every channel.
    taps: Vec<Vec<Tap>>,
}

impl Mosaic {
    /// `origin` is where in the picture the pattern starts.
    pub(super) fn new(columns: usize, rows: usize, pattern: &[u8], origin: (usize, usize)) -> Result<Self> {
        let valid = (1..=16).contains(&columns) && (1..=16).contains(&rows) && pattern.len() == columns * rows;
        if !valid || pattern.iter().any(|&filter| usize::from(filter) >= FILTERS) {
            return Err(Fault::malformed("the colour filter pattern is missing or wrong"));
        }
        let filters: Vec<u8> = (0..FILTERS as u8).filter(|filter| pattern.contains(filter)).collect();
        let shifted = |cell: usize| {
            (cell / columns + rows - origin.1 % rows) % rows * columns + (cell + columns - origin.0 % columns) % columns
        };
        let cells =
            (0..pattern.len()).map(|cell| filters.partition_point(|&filter| filter < pattern[shifted(cell)])).collect();
        let mut mosaic = Self { size: (columns, rows), filters, cells, taps: Vec::new() };
        mosaic.taps = (0..pattern.len())
            .map(|cell| mosaic.nearest((cell % columns) as isize, (cell / columns) as isize))
            .collect();
        Ok(mosaic)
    }

    pub(super) fn channel(&self, x: isize, y: isize) -> usize {
        self.cells
            [y.rem_euclid(self.size.1 as isize) as usize * self.size.0 + x.rem_euclid(self.size.0 as isize) as usize]
    }

    fn nearest(&self, x: isize, y: isize) -> Vec<Tap> {
        let of_channel = |channel: usize| {
            let within = |reach: isize| -> Vec<(isize, isize)> {
                let square = (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| (across, down)));
                square.filter(|&(across, down)| self.channel(x + across, y + down) == channel).collect()
            };
            let places = (0..=16).map(within).find(|places| !places.is_empty()).unwrap_or_default();
            let closeness = |&(across, down): &(isize, isize)| 1.0 / (across * across + down * down).max(1) as f32;
            let total: f32 = places.iter().map(closeness).sum();
            places.into_iter().map(move |place| Tap {
                across: place.0,
                down: place.1,
                channel,
                weight: closeness(&place) / total,
            })
        };
        (0..self.filters.len()).flat_map(of_channel).collect()
    }

    /// Every channel's level at one photosite of a picture `width` wide.
    pub(super) fn levels(&self, data: &[u16], width: usize, x: usize, y: usize) -> [f32; FILTERS] {
        // Past an edge, the same filter is one repeat back.
        let inside = |at: usize, by: isize, len: usize, repeat: usize| match at.checked_add_signed(by) {
            Some(at) if at < len => at,
            _ => (at as isize + by - by.signum() * repeat as isize).clamp(0, len as isize - 1) as usize,
        };
        let height = data.len() / width;
        let mut levels = [0.0; FILTERS];
        for tap in &self.taps[y % self.size.1 * self.size.0 + x % self.size.0] {
            let at = inside(y, tap.down, height, self.size.1) * width + inside(x, tap.across, width, self.size.0);
            levels[tap.channel] += tap.weight * f32::from(data[at]);
        }
        levels
    }
}
