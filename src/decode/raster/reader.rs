//! Joins the strips or tiles that lie side by side, and their planes, into rows of interleaved samples.

use crate::decode::codec::{self, Rows};
use crate::decode::colour::Row;
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Place};
use crate::decode::progress::Progress;
use crate::decode::samples::{self, Unpacker};
use crate::error::{Fault, Result};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Several threads may each read a band with it.
pub(super) struct Reader<'a> {
    layout: &'a Layout<'a>,
    /// The pixel columns that are wanted.
    columns: Range<usize>,
    /// By plane.
    unpackers: Vec<Unpacker>,
    progress: &'a Progress,
    is_damaged: AtomicBool,
    has_data: AtomicBool,
    first_fault: OnceLock<Fault>,
}

/// One plane of a strip or tile, open at its next row.
struct Segment {
    /// Its place among the segments that are wanted of its row.
    slot: usize,
    plane: usize,
    rows: Rows,
}

/// One row of all the wanted segments. Its samples are in `bytes` or in `words`, and the other is empty.
#[derive(Default)]
struct RowBuffer {
    bytes: Vec<u8>,
    words: Vec<u16>,
    /// By plane, a segment's row as it is stored.
    packed: Vec<Vec<u8>>,
    scratch: Vec<u64>,
}

impl<'a> Reader<'a> {
    /// `range` holds the values that stand for black and white, where the samples are measurements.
    pub(super) fn new(
        layout: &'a Layout<'a>,
        columns: Range<usize>,
        range: Option<(f64, f64)>,
        progress: &'a Progress,
    ) -> Result<Self> {
        Ok(Self {
            layout,
            columns,
            unpackers: (0..layout.planes()).map(|plane| Unpacker::new(layout, plane, range)).collect::<Result<_>>()?,
            progress,
            is_damaged: AtomicBool::new(false),
            has_data: AtomicBool::new(false),
            first_fault: OnceLock::new(),
        })
    }

    /// Gives `sink` each row's number, its samples, and the wanted columns that had no data, counted from the first.
    pub(super) fn read_band(
        &self,
        rows: Range<usize>,
        sink: &mut impl FnMut(usize, Row, &[Range<usize>]),
    ) -> Result<()> {
        let mut buffer = self.row_buffer();
        let mut segments = Vec::new();
        let mut lost = Vec::new();
        for y in rows.clone() {
            self.progress.step()?;
            if y == rows.start || y.is_multiple_of(self.layout.segment.1) {
                // The old ones go first, since each may hold all of its pixels.
                segments.clear();
                segments = self.open_segments(y, rows.end);
            }

            lost.clear();
            for segment in &mut segments {
                if !self.read_row(segment, &mut buffer) {
                    lost.push(self.columns_of(segment));
                }
            }
            self.is_damaged.fetch_or(!lost.is_empty(), Relaxed);
            self.has_data.fetch_or(lost.len() < segments.len(), Relaxed);
            sink(y, self.wanted_part(&buffer), &lost);
        }
        Ok(())
    }

    /// Whether anything was missing or damaged. It fails if all was.
    pub(super) fn finish(self) -> Result<bool> {
        if self.has_data.into_inner() {
            return Ok(self.is_damaged.into_inner());
        }
        Err(self.first_fault.into_inner().unwrap_or_else(|| Fault::malformed("the picture data is missing or damaged")))
    }

    /// The columns of segments that hold the wanted pixels.
    fn segment_columns(&self) -> Range<usize> {
        let width = self.layout.segment.0;
        self.columns.start / width..self.columns.end.div_ceil(width)
    }

    /// In one row of a segment, with its planes joined.
    fn samples_in_segment(&self) -> usize {
        self.layout.segment.0 * self.layout.bits.len()
    }

    fn row_buffer(&self) -> RowBuffer {
        let layout = self.layout;
        let len = self.segment_columns().len() * self.samples_in_segment();
        let packed = (0..layout.planes()).map(|plane| vec![0; layout.row_bytes(plane, layout.segment.0)]).collect();
        if samples::are_bytes(layout) {
            RowBuffer { bytes: vec![0; len], packed, ..RowBuffer::default() }
        } else {
            RowBuffer { words: vec![0; len], packed, ..RowBuffer::default() }
        }
    }

    /// For the rows from `y` to `end`. A segment that cannot be opened reads as empty, so that the others still show.
    fn open_segments(&self, y: usize, end: usize) -> Vec<Segment> {
        let layout = self.layout;
        let (width, height) = layout.segment;
        let segment_row = y / height;
        let mut rows = layout.rows_in(segment_row);
        if can_stop_early(layout) {
            rows = rows.min(end - segment_row * height);
        }

        let mut segments = Vec::new();
        for (slot, column) in self.segment_columns().enumerate() {
            for plane in 0..layout.planes() {
                let index = (plane * layout.down() + segment_row) * layout.across() + column;
                let place = Place { index, plane, width, rows };
                let rows = codec::open(layout, place, y % height, &self.is_damaged).unwrap_or_else(|fault| {
                    self.first_fault.get_or_init(|| fault);
                    Box::new(std::io::empty())
                });
                segments.push(Segment { slot, plane, rows });
            }
        }
        segments
    }

    /// Returns whether the segment had a whole row to give.
    fn read_row(&self, segment: &mut Segment, buffer: &mut RowBuffer) -> bool {
        let planes = self.unpackers.len();
        let unpacker = &self.unpackers[segment.plane];
        let len = self.samples_in_segment();
        let place = segment.slot * len..(segment.slot + 1) * len;
        let are_bytes = buffer.words.is_empty();

        // Bytes that are interleaved already go straight to their place.
        let is_direct = are_bytes && planes == 1;
        let stored = if is_direct { &mut buffer.bytes[place.clone()] } else { &mut buffer.packed[segment.plane][..] };
        if codec::fill(&mut segment.rows, stored) < stored.len() {
            return false;
        }

        if !are_bytes {
            let words = unpacker.words(stored, len / planes, &mut buffer.scratch);
            interleave(words, &mut buffer.words[place], segment.plane, planes);
            return true;
        }
        unpacker.restore_bytes(stored);
        if !is_direct {
            interleave(buffer.packed[segment.plane].iter().copied(), &mut buffer.bytes[place], segment.plane, planes);
        }
        true
    }

    /// Counted from the first wanted column.
    fn columns_of(&self, segment: &Segment) -> Range<usize> {
        let width = self.layout.segment.0;
        let left = (self.segment_columns().start + segment.slot) * width;
        left.saturating_sub(self.columns.start)..(left + width).min(self.columns.end) - self.columns.start
    }

    fn wanted_part<'b>(&self, buffer: &'b RowBuffer) -> Row<'b> {
        let samples = self.layout.bits.len();
        let skipped = self.columns.start % self.layout.segment.0;
        let part = skipped * samples..(skipped + self.columns.len()) * samples;
        if buffer.words.is_empty() { Row::Bytes(&buffer.bytes[part]) } else { Row::Words(&buffer.words[part]) }
    }
}

/// Whether a segment's first rows can be had without decoding the rest.
pub(super) fn can_stop_early(layout: &Layout) -> bool {
    let is_stream = matches!(layout.codec, Codec::None | Codec::Lzw | Codec::Deflate | Codec::PackBits);
    is_stream && layout.subsampling == (1, 1)
}

fn interleave<T>(samples: impl IntoIterator<Item = T>, row: &mut [T], plane: usize, planes: usize) {
    for (to, from) in row.iter_mut().skip(plane).step_by(planes).zip(samples) {
        *to = from;
    }
}
