//! The two run-length codings: PackBits (TIFF 6.0, section 9) and ThunderScan.

use crate::decode::layout::Place;
use std::io::{self, Read};

pub(super) struct PackBits<R> {
    input: R,
    /// Bytes left in the current run, and the byte that it repeats unless it is literal.
    run: (usize, Option<u8>),
}

impl<R: Read> PackBits<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, run: (0, None) }
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.input.read_exact(&mut byte).map(|()| byte[0])
    }
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.run.0 == 0 {
            self.run = match self.byte()? {
                count @ ..128 => (usize::from(count) + 1, None),
                128 => (0, None),
                count => (257 - usize::from(count), Some(self.byte()?)),
            };
        }
        let mut count = self.run.0.min(buffer.len());
        match self.run.1 {
            Some(byte) => buffer[..count].fill(byte),
            None => count = self.input.read(&mut buffer[..count])?,
        }
        self.run.0 -= count;
        Ok(count)
    }
}

/// Four-bit pixels. Each byte's top two bits choose a run, three small steps, two larger steps or a raw pixel.
pub(super) fn thunderscan(data: &[u8], place: Place) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut codes = data.iter();
    for _ in 0..place.rows {
        let mut row: Vec<u8> = Vec::with_capacity(place.width + 64);
        while row.len() < place.width {
            let Some(&code) = codes.next() else { return packed };
            let mut step =
                |by: Option<i8>| row.extend(by.map(|by| row.last().unwrap_or(&0).wrapping_add_signed(by) & 15));
            let small = [Some(0), Some(1), None, Some(-1)];
            let large = [Some(0), Some(1), Some(2), Some(3), None, Some(-3), Some(-2), Some(-1)];
            match code >> 6 {
                0 => (0..code).for_each(|_| step(Some(0))),
                1 => [4, 2, 0].into_iter().for_each(|shift| step(small[usize::from(code >> shift & 3)])),
                2 => [3, 0].into_iter().for_each(|shift| step(large[usize::from(code >> shift & 7)])),
                _ => row.push(code & 15),
            }
        }
        packed.extend(row[..place.width].chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)));
    }
    packed
}
