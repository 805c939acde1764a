//! The two run-length codings: PackBits (TIFF 6.0, section 9) and ThunderScan.

use crate::decode::layout::Place;
use std::io::{self, Read};

/// ThunderScan's steps from the pixel before, by their two or three bits. None makes no pixel.
const SMALL_STEPS: [Option<i8>; 4] = [Some(0), Some(1), None, Some(-1)];
const LARGE_STEPS: [Option<i8>; 8] = [Some(0), Some(1), Some(2), Some(3), None, Some(-3), Some(-2), Some(-1)];
/// The most pixels that one of its codes makes.
const LONGEST_RUN: usize = 63;

pub(super) struct PackBits<R> {
    input: R,
    /// Bytes left in the current run.
    left: usize,
    /// The byte that the run repeats, unless it is literal.
    repeated: Option<u8>,
}

impl<R: Read> PackBits<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, left: 0, repeated: None }
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.input.read_exact(&mut byte)?;
        Ok(byte[0])
    }

    fn start_run(&mut self) -> io::Result<()> {
        match self.byte()? {
            count @ ..128 => {
                self.repeated = None;
                self.left = usize::from(count) + 1;
            }
            // This code does nothing.
            128 => {}
            count => {
                self.repeated = Some(self.byte()?);
                self.left = 257 - usize::from(count);
            }
        }
        Ok(())
    }
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            self.start_run()?;
        }

        let mut count = self.left.min(buffer.len());
        match self.repeated {
            Some(byte) => buffer[..count].fill(byte),
            None => count = self.input.read(&mut buffer[..count])?,
        }
        self.left -= count;
        Ok(count)
    }
}

/// Rows of four-bit pixels, two to a byte.
pub(super) fn thunderscan(data: &[u8], place: Place) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut codes = data.iter();
    for _ in 0..place.rows {
        let mut row = Vec::with_capacity(place.width + LONGEST_RUN);
        while row.len() < place.width {
            let Some(&code) = codes.next() else { return packed };
            add_pixels(&mut row, code);
        }

        for pair in row[..place.width].chunks(2) {
            packed.push(pair[0] << 4 | pair.get(1).unwrap_or(&0));
        }
    }
    packed
}

/// A code's top two bits choose a run, three small steps, two large steps or a raw pixel.
fn add_pixels(row: &mut Vec<u8>, code: u8) {
    match code >> 6 {
        0 => {
            for _ in 0..code {
                add_step(row, Some(0));
            }
        }
        1 => {
            for shift in [4, 2, 0] {
                add_step(row, SMALL_STEPS[usize::from(code >> shift & 0b11)]);
            }
        }
        2 => {
            for shift in [3, 0] {
                add_step(row, LARGE_STEPS[usize::from(code >> shift & 0b111)]);
            }
        }
        _ => row.push(code & 0xF),
    }
}

fn add_step(row: &mut Vec<u8>, step: Option<i8>) {
    if let Some(step) = step {
        let last = row.last().copied().unwrap_or(0);
        row.push(last.wrapping_add_signed(step) & 0xF);
    }
}
