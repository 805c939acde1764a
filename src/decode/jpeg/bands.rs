//! Cuts a sequential JPEG into horizontal bands that are whole JPEG streams, so that they can be decoded in parallel,
//! one at a time, or not at all.
//!
//! With restart markers the cuts are free. Without them the Huffman codes are walked once, to find where each row of
//! blocks starts and what its DC predictions are (T.81, F.1.2). The walk goes only as far as a band needs, so one
//! thread walks while others decode.

use crate::container::jpeg::{self, FrameHeader, Jpeg};
use std::ops::Range;
use std::sync::Mutex;

/// Codes up to this long are found by one look-up.
const FAST_BITS: u32 = 11;

struct Huffman {
    /// Each symbol with its code and the code's length.
    codes: Vec<(u8, u32, u32)>,
    /// By the next bits: a symbol and its code's length, which is 0 for a longer code.
    fast: Box<[(u8, u8); 1 << FAST_BITS]>,
}

impl Huffman {
    /// T.81, annex C.
    fn new(counts: &[u8], symbols: &[u8]) -> Option<Self> {
        let mut table = Self { codes: Vec::new(), fast: Box::new([(0, 0); 1 << FAST_BITS]) };
        let (mut symbols, mut code) = (symbols.iter(), 0);
        for (len, &count) in (1..).zip(counts) {
            for &symbol in symbols.by_ref().take(count.into()) {
                table.codes.push((symbol, code, len));
                if let Some(spare) = FAST_BITS.checked_sub(len) {
                    table
                        .fast
                        .get_mut((code << spare) as usize..((code + 1) << spare) as usize)?
                        .fill((symbol, len as u8));
                }
                code += 1;
            }
            code <<= 1;
        }
        Some(table)
    }

    /// The symbol at the top of `window`, and its code's length.
    #[inline]
    fn read(&self, window: u64) -> Option<(u8, u32)> {
        match self.fast[(window >> (64 - FAST_BITS)) as usize] {
            (_, 0) => self
                .codes
                .iter()
                .find(|&&(_, code, len)| window >> (64 - len) == u64::from(code))
                .map(|&(symbol, _, len)| (symbol, len)),
            (symbol, len) => Some((symbol, len.into())),
        }
    }
}

/// Entropy-coded data without its stuffed zeros.
struct Bits(Vec<u8>);

impl Bits {
    fn unstuffed(mut data: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity(data.len() + 8);
        while let Some(at) = memchr::memchr(0xFF, data) {
            let is_stuffed = data.get(at + 1) == Some(&0);
            bytes.extend(&data[..at + usize::from(is_stuffed)]);
            data = if is_stuffed { &data[at + 2..] } else { &[] };
        }
        bytes.extend([0xFF; 8]);
        Self(bytes)
    }

    /// At least 57 bits from bit `at` on, in the high end.
    #[inline]
    fn window(&self, at: usize) -> Option<u64> {
        Some(u64::from_be_bytes(*self.0.get(at / 8..)?.first_chunk()?) << (at % 8))
    }
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    held: u64,
    count: u32,
}

impl Writer {
    /// Up to 32 bits.
    fn put(&mut self, bits: u64, len: u32) {
        (self.held, self.count) = (self.held << len | bits, self.count + len);
        while self.count >= 8 {
            self.count -= 8;
            let byte = (self.held >> self.count) as u8;
            self.bytes.push(byte);
            self.bytes.extend((byte == 0xFF).then_some(0));
        }
    }

    fn copy(&mut self, from: &Bits, range: Range<usize>) -> Option<()> {
        for at in range.clone().step_by(32) {
            let len = (range.end - at).min(32) as u32;
            self.put(from.window(at)? >> (64 - len), len);
        }
        Some(())
    }
}

/// One block of a coding unit: its component, and its DC and AC tables.
type Block = (usize, usize, usize);

/// Where a row of coding units starts, and each component's DC prediction there.
#[derive(Clone, Copy, Default)]
struct Mark {
    bit: usize,
    predictions: [i32; 4],
}

struct Walked {
    bits: Bits,
    tables: [Option<Huffman>; 8],
    blocks: Vec<Block>,
    units_across: usize,
    /// One for each row that the walk has reached.
    marks: Mutex<Vec<Mark>>,
}

impl Walked {
    fn mark(&self, row: usize) -> Option<Mark> {
        let mut marks = self.marks.lock().ok()?;
        while marks.len() <= row {
            let mut mark = *marks.last()?;
            for _ in 0..self.units_across {
                for &block in &self.blocks {
                    self.skip(&mut mark, block)?;
                }
            }
            marks.push(mark);
        }
        Some(marks[row])
    }

    /// Moves `mark` past one block, and returns where its AC codes began.
    #[inline(always)]
    fn skip(&self, mark: &mut Mark, (component, dc, ac): Block) -> Option<usize> {
        let window = self.bits.window(mark.bit)?;
        let (size, len) = self.tables[dc].as_ref()?.read(window).filter(|&(size, _)| size <= 15)?;
        if size > 0 {
            let raw = (window << len >> (64 - size)) as i32;
            mark.predictions[component] = mark.predictions[component].wrapping_add(if raw >> (size - 1) == 1 {
                raw
            } else {
                raw + 1 - (1 << size)
            });
        }
        let (start, table) = (mark.bit + len as usize + usize::from(size), self.tables[ac].as_ref()?);
        let (mut at, mut coefficient) = (start, 1);
        while coefficient < 64 {
            let (symbol, len) = table.read(self.bits.window(at)?)?;
            at += len as usize + usize::from(symbol & 15);
            coefficient += if symbol == 0 { 64 } else { symbol / 16 + 1 };
        }
        mark.bit = at;
        Some(start)
    }

    /// The data of these rows, with the first DC value of each component spelled out in full.
    fn data(&self, rows: Range<usize>) -> Option<Vec<u8>> {
        let (end, mut mark) = (self.mark(rows.end)?.bit, self.mark(rows.start)?);
        let mut writer = Writer { bytes: Vec::with_capacity((end - mark.bit) / 7), ..Writer::default() };
        for (index, &block @ (component, dc, _)) in self.blocks.iter().enumerate() {
            let (mut from, ac_start) = (mark.bit, self.skip(&mut mark, block)?);
            if index == 0 || self.blocks[index - 1].0 != component {
                let value = mark.predictions[component];
                let size = 32 - value.unsigned_abs().leading_zeros();
                let &(_, code, len) = self.tables[dc]
                    .as_ref()?
                    .codes
                    .iter()
                    .find(|(symbol, ..)| u32::from(*symbol) == size && size <= 15)?;
                writer.put(code.into(), len);
                writer.put((if value < 0 { value + (1 << size) - 1 } else { value }) as u64, size);
                from = ac_start;
            }
            writer.copy(&self.bits, from..mark.bit)?;
        }
        writer.copy(&self.bits, mark.bit..end)?;
        writer.put(0x7F, 7);
        Some(writer.bytes)
    }
}

enum Index {
    /// Coding units in a restart interval, and the bytes of each interval.
    Restarts(usize, Vec<Range<usize>>),
    Walked(Box<Walked>),
}

pub(super) struct Cutter<'a> {
    stream: &'a [u8],
    frame: FrameHeader,
    head_len: usize,
    /// Pixel rows in a row of coding units, and units in such a row.
    unit_height: usize,
    across: usize,
    index: Index,
}

impl<'a> Cutter<'a> {
    /// None unless the stream is one sequential scan of every component.
    pub(super) fn new(stream: &'a [u8]) -> Option<Self> {
        let parsed = Jpeg::parse(stream[..stream.len().min(1 << 16)].to_vec().into()).ok()?;
        let frame = parsed
            .frame
            .clone()
            .filter(|frame| frame.segment.marker <= 0xC1 && frame.precision == 8 && frame.components.len() <= 4)?;
        let payload = |segment: jpeg::Segment| &stream[segment.payload_at() as usize..segment.end() as usize];
        let (head_len, (&count, selectors)) = (parsed.scan()?.end() as usize, payload(parsed.scan()?).split_first()?);
        let mut sampling: Vec<(usize, usize)> =
            frame.components.iter().map(|each| (each.across.into(), each.down.into())).collect();
        if let [alone] = &mut sampling[..] {
            *alone = (1, 1);
        }
        let is_in_order = selectors.iter().step_by(2).zip(&frame.components).all(|(id, component)| *id == component.id);
        if usize::from(count) != sampling.len()
            || !is_in_order
            || sampling.iter().any(|&(across, down)| !(1..=4).contains(&across) || !(1..=4).contains(&down))
        {
            return None;
        }
        let (unit_width, unit_height) =
            (8 * sampling.iter().map(|each| each.0).max()?, 8 * sampling.iter().map(|each| each.1).max()?);
        let across = (frame.width as usize).div_ceil(unit_width);
        let interval = parsed
            .segments
            .iter()
            .rfind(|segment| segment.marker == jpeg::DRI)
            .and_then(|&segment| payload(segment).first_chunk().copied());
        let index = match interval.map_or(0, u16::from_be_bytes).into() {
            0 => {
                let mut walked = Walked {
                    bits: Bits::unstuffed(&stream[head_len..]),
                    tables: Default::default(),
                    blocks: Vec::new(),
                    units_across: across,
                    marks: vec![Mark::default()].into(),
                };
                for mut rest in parsed
                    .segments
                    .iter()
                    .filter(|segment| segment.marker == jpeg::DHT)
                    .map(|&segment| payload(segment))
                {
                    while let Some(head) = rest.split_off(..17) {
                        let symbols = rest.split_off(..head[1..].iter().map(|&count| usize::from(count)).sum())?;
                        *walked.tables.get_mut(usize::from(head[0] / 16 * 4 + head[0] % 4))? =
                            Huffman::new(&head[1..], symbols);
                    }
                }
                for (component, (&(across, down), tables)) in
                    sampling.iter().zip(selectors.iter().skip(1).step_by(2)).enumerate()
                {
                    walked.blocks.extend(vec![
                        (component, usize::from(tables / 16 % 4), 4 + usize::from(tables % 4));
                        across * down
                    ]);
                }
                Index::Walked(Box::new(walked))
            }
            interval => {
                let intervals = restart_intervals(stream, head_len);
                let is_whole =
                    intervals.len() == (across * (frame.height as usize).div_ceil(unit_height)).div_ceil(interval);
                is_whole.then_some(Index::Restarts(interval, intervals))?
            }
        };
        Some(Self { stream, frame, head_len, unit_height, across, index })
    }

    /// A stream that holds these pixel rows, and the row that it starts at. Where chroma is subsampled downwards it has
    /// a row of units to spare at each end, so that smoothing leaves no seam.
    pub(super) fn band(&self, rows: Range<usize>) -> Option<(usize, Vec<u8>)> {
        let (spare, height) = (usize::from(self.unit_height > 8), self.frame.height as usize);
        let first = (rows.start / self.unit_height).saturating_sub(spare);
        let end = (rows.end.div_ceil(self.unit_height) + spare).min(height.div_ceil(self.unit_height));
        let (first, data) = match &self.index {
            // A table made for this picture may lack the code for a large DC value; an earlier row may need no such code.
            Index::Walked(walked) => {
                (0..=first).rev().take(8).find_map(|first| Some((first, walked.data(first..end)?)))?
            }
            Index::Restarts(interval, intervals) => {
                let first = (0..=first).rev().take(32).find(|first| (first * self.across).is_multiple_of(*interval))?;
                let mut data = Vec::new();
                for (number, range) in intervals
                    .get(first * self.across / interval..(end * self.across).div_ceil(*interval))?
                    .iter()
                    .enumerate()
                {
                    data.extend(number.checked_sub(1).iter().flat_map(|before| [0xFF, 0xD0 + (before % 8) as u8]));
                    data.extend(&self.stream[range.clone()]);
                }
                (first, data)
            }
        };
        let (top, mut stream) =
            (first * self.unit_height, [&self.stream[..self.head_len], &data, &[0xFF, jpeg::EOI]].concat());
        let at = self.frame.segment.payload_at() as usize + 1;
        stream[at..at + 2].copy_from_slice(&(((end * self.unit_height).min(height) - top) as u16).to_be_bytes());
        Some((top, stream))
    }
}

/// The data between the scan's restart markers.
fn restart_intervals(stream: &[u8], mut start: usize) -> Vec<Range<usize>> {
    let (mut intervals, from) = (Vec::new(), start);
    for at in memchr::memchr_iter(0xFF, &stream[from..])
        .map(|at| from + at)
        .filter(|at| !matches!(stream.get(at + 1), Some(0 | 0xFF)))
    {
        intervals.push(start..at);
        start = at + 2;
        if !matches!(stream.get(at + 1), Some(0xD0..=0xD7)) {
            break;
        }
    }
    intervals
}
