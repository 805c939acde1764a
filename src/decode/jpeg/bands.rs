//! Cuts a sequential JPEG into horizontal bands that are whole JPEG streams, so that they can be decoded in parallel,
//! one at a time, or not at all.
//!
//! With restart markers the cuts are free. Without them the Huffman codes are walked once, to find where each row of
//! units starts and what its DC predictions are (T.81, F.1.2). The walk goes only as far as a band needs, so one
//! thread walks while others decode.

use crate::container::jpeg;
use crate::decode::jpeg::bits::{BitWriter, Bits, FIRST_RESTART, restart_intervals};
use crate::decode::jpeg::entropy::{Coding, Predictions, skip_units};
use crate::decode::jpeg::scan::{BLOCK_SIDE, Scan, set_height};
use std::ops::Range;
use std::sync::Mutex;

/// How many rows of units are tried, upwards, for one that starts at a restart marker.
const ROWS_TRIED_FOR_A_RESTART: usize = 32;
/// The same, for one whose first DC values can be spelled out.
const ROWS_TRIED_FOR_A_CODE: usize = 8;

pub(super) struct Band {
    /// The picture's row of pixels that it starts at.
    pub top: usize,
    pub stream: Vec<u8>,
}

pub(super) struct Cutter<'a> {
    scan: &'a Scan<'a>,
    index: Index,
}

enum Index {
    Restarts(Restarts),
    Walk(Walk),
}

impl<'a> Cutter<'a> {
    /// None if a table or a restart marker is missing.
    pub(super) fn new(scan: &'a Scan<'a>) -> Option<Self> {
        let index = match scan.restart_interval() {
            Some(_) => Index::Restarts(Restarts::find(scan)?),
            None => Index::Walk(Walk::new(scan)?),
        };
        Some(Self { scan, index })
    }

    /// A band that holds these rows of pixels. Where chroma is subsampled downwards it has a row of units to spare at
    /// each end, so that smoothing leaves no seam.
    pub(super) fn band(&self, rows: Range<usize>) -> Option<Band> {
        let unit_height = self.scan.unit_height;
        let spare = usize::from(unit_height > BLOCK_SIDE);
        let first = (rows.start / unit_height).saturating_sub(spare);
        let end = (rows.end.div_ceil(unit_height) + spare).min(self.scan.units_down());

        let rows_tried = match self.index {
            Index::Restarts(_) => ROWS_TRIED_FOR_A_RESTART,
            Index::Walk(_) => ROWS_TRIED_FOR_A_CODE,
        };
        (0..=first).rev().take(rows_tried).find_map(|first| self.cut(first..end))
    }

    /// None if a band cannot start at this row of units.
    fn cut(&self, unit_rows: Range<usize>) -> Option<Band> {
        let scan = self.scan;
        let top = unit_rows.start * scan.unit_height;
        let bottom = (unit_rows.end * scan.unit_height).min(scan.frame.height as usize);
        let mut head = scan.head.to_vec();
        set_height(head.get_mut(scan.frame.segment.at as usize..)?, bottom.checked_sub(top)?);

        let mut stream = match &self.index {
            Index::Restarts(restarts) => restarts.append_rows(head, scan, unit_rows)?,
            Index::Walk(walk) => walk.append_rows(head, unit_rows)?,
        };
        stream.extend([0xFF, jpeg::EOI]);
        Some(Band { top, stream })
    }
}

pub(super) struct Restarts {
    pub units_in_interval: usize,
    /// Where each interval lies in the scan's data.
    pub intervals: Vec<Range<usize>>,
}

impl Restarts {
    /// None unless the scan has restart markers, and as many as it should.
    pub(super) fn find(scan: &Scan) -> Option<Self> {
        let units_in_interval = scan.restart_interval()?;
        let intervals = restart_intervals(scan.data);
        let units = scan.units_across() * scan.units_down();
        if intervals.len() != units.div_ceil(units_in_interval) {
            return None;
        }
        Some(Self { units_in_interval, intervals })
    }

    /// A scan without markers, as one interval.
    pub(super) fn none(scan: &Scan) -> Self {
        let all = 0..scan.data.len();
        Self { units_in_interval: scan.units_across() * scan.units_down(), intervals: vec![all] }
    }

    fn append_rows(&self, mut stream: Vec<u8>, scan: &Scan, unit_rows: Range<usize>) -> Option<Vec<u8>> {
        let first_unit = unit_rows.start * scan.units_across();
        if !first_unit.is_multiple_of(self.units_in_interval) {
            return None;
        }
        let first = first_unit / self.units_in_interval;
        let end = (unit_rows.end * scan.units_across()).div_ceil(self.units_in_interval);

        for (number, interval) in self.intervals.get(first..end)?.iter().enumerate() {
            if number > 0 {
                stream.extend([0xFF, FIRST_RESTART + ((number - 1) % 8) as u8]);
            }
            stream.extend(scan.data.get(interval.clone())?);
        }
        Some(stream)
    }
}

#[derive(Clone, Copy, Default)]
struct RowStart {
    bit: usize,
    predictions: Predictions,
}

struct Walk {
    bits: Bits,
    codings: Vec<Coding>,
    units_across: usize,
    /// One for each row of units that the walk has reached.
    row_starts: Mutex<Vec<RowStart>>,
}

impl Walk {
    fn new(scan: &Scan) -> Option<Self> {
        Some(Self {
            codings: Coding::all_of(scan)?,
            bits: Bits::unstuffed(scan.data),
            units_across: scan.units_across(),
            row_starts: Mutex::new(vec![RowStart::default()]),
        })
    }

    fn row_start(&self, row: usize) -> Option<RowStart> {
        let mut row_starts = self.row_starts.lock().ok()?;
        while row_starts.len() <= row {
            let RowStart { bit, mut predictions } = *row_starts.last()?;
            let mut reader = self.bits.reader_at(bit);
            skip_units(&self.codings, self.units_across, &mut reader, &mut predictions)?;
            row_starts.push(RowStart { bit: reader.position(), predictions });
        }
        Some(row_starts[row])
    }

    /// A band has no earlier block to predict from, so each component's first DC value is spelled out in full. A table
    /// that was made for this picture may lack the code for so large a value.
    fn append_rows(&self, stream: Vec<u8>, unit_rows: Range<usize>) -> Option<Vec<u8>> {
        let end = self.row_start(unit_rows.end)?.bit;
        let RowStart { bit, mut predictions } = self.row_start(unit_rows.start)?;
        let mut reader = self.bits.reader_at(bit);
        let mut writer = BitWriter::new(stream);

        for (coding, prediction) in self.codings.iter().zip(&mut predictions) {
            coding.read_dc(&mut reader, prediction)?;
            coding.dc.write_dc(*prediction, &mut writer)?;

            let unchanged_from = reader.position();
            coding.skip_ac(&mut reader)?;
            for _ in 1..coding.blocks_in_unit {
                coding.read_dc(&mut reader, prediction)?;
                coding.skip_ac(&mut reader)?;
            }
            writer.copy(&self.bits, unchanged_from..reader.position());
        }
        writer.copy(&self.bits, reader.position()..end);
        Some(writer.finish())
    }
}
