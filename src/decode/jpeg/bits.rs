//! Coded data as bits. In a stream every byte 0xFF of it is followed by a stuffed zero, which tells it from a marker
//! (T.81, F.1.2.3).

use std::ops::{Range, RangeInclusive};

pub(super) const FIRST_RESTART: u8 = 0xD0;
const RESTARTS: RangeInclusive<u8> = FIRST_RESTART..=0xD7;
/// Ones follow the data, so that a reader can load whole words up to its end.
const PADDING: [u8; 16] = [0xFF; 16];

/// Where a scan's data lies between its restart markers. Any other marker ends it.
pub(super) fn restart_intervals(data: &[u8]) -> Vec<Range<usize>> {
    let mut intervals = Vec::new();
    let mut start = 0;
    for at in memchr::memchr_iter(0xFF, data) {
        let next = data.get(at + 1);
        if matches!(next, Some(0 | 0xFF)) {
            continue;
        }
        intervals.push(start..at);
        start = at + 2;
        if !next.is_some_and(|marker| RESTARTS.contains(marker)) {
            break;
        }
    }
    intervals
}

/// Data without its stuffed zeros.
pub(super) struct Bits {
    bytes: Vec<u8>,
}

impl Bits {
    /// Up to the first marker.
    pub(super) fn unstuffed(mut data: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity(data.len() + PADDING.len());
        while let Some(at) = memchr::memchr(0xFF, data) {
            if data.get(at + 1) != Some(&0) {
                data = &data[..at];
                break;
            }
            bytes.extend_from_slice(&data[..=at]);
            data = &data[at + 2..];
        }
        bytes.extend_from_slice(data);
        bytes.extend(PADDING);
        Self { bytes }
    }

    pub(super) fn reader_at(&self, bit: usize) -> BitReader<'_> {
        let mut reader = BitReader { bytes: &self.bytes, next_byte: bit / 8, held: 0, held_len: 0 };
        reader.peek();
        reader.skip(bit as u32 % 8);
        reader
    }
}

#[derive(Clone, Copy)]
pub(super) struct BitReader<'a> {
    bytes: &'a [u8],
    next_byte: usize,
    /// The next bits, from the high end.
    held: u64,
    held_len: u32,
}

impl BitReader<'_> {
    /// The next 56 bits at least, from the high end. It has no branch that depends on the data, being called for
    /// every code.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> u64 {
        let word = match self.bytes.get(self.next_byte..self.next_byte + 8) {
            Some(&[a, b, c, d, e, f, g, h]) => u64::from_be_bytes([a, b, c, d, e, f, g, h]),
            _ => u64::MAX,
        };
        self.held |= word >> self.held_len;
        self.next_byte += (63 - self.held_len as usize) / 8;
        self.held_len |= 56;
        self.held
    }

    /// No more bits than were peeked at.
    #[inline(always)]
    pub(super) fn skip(&mut self, len: u32) {
        self.held <<= len;
        self.held_len -= len;
    }

    pub(super) fn position(&self) -> usize {
        self.next_byte * 8 - self.held_len as usize
    }

    pub(super) fn is_past_the_end(&self) -> bool {
        self.position() > self.bytes.len().saturating_sub(PADDING.len()) * 8
    }
}

/// Writes bits as a stream holds them.
pub(super) struct BitWriter {
    bytes: Vec<u8>,
    /// The bits that do not fill a byte yet, at the low end.
    held: u64,
    held_len: u32,
}

impl BitWriter {
    /// Writes after what `bytes` holds.
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, held: 0, held_len: 0 }
    }

    /// Up to 32 bits.
    pub(super) fn put(&mut self, bits: u32, len: u32) {
        self.held = self.held << len | u64::from(bits);
        self.held_len += len;
        while self.held_len >= 8 {
            self.held_len -= 8;
            let byte = (self.held >> self.held_len) as u8;
            self.bytes.push(byte);
            if byte == 0xFF {
                self.bytes.push(0);
            }
        }
    }

    pub(super) fn copy(&mut self, from: &Bits, range: Range<usize>) {
        self.bytes.reserve(range.len() / 7);
        let mut reader = from.reader_at(range.start);
        for at in range.clone().step_by(32) {
            let len = (range.end - at).min(32) as u32;
            self.put((reader.peek() >> (64 - len)) as u32, len);
            reader.skip(len);
        }
    }

    /// Fills the last byte with ones.
    pub(super) fn finish(mut self) -> Vec<u8> {
        self.put(0x7F, 7);
        self.bytes
    }
}
