//! What each coefficient adds to a block that is averaged down to fewer samples (T.81, A.3.3).

use crate::decode::jpeg::scan::{BLOCK_SIDE, COEFFICIENTS};
use std::f32::consts::{FRAC_1_SQRT_2, PI};

pub(super) struct Patterns {
    /// Of the averaged block.
    pub width: usize,
    pub height: usize,
    /// For each coefficient in zigzag order, the rows of the block that a value of 1 gives.
    samples: Vec<f32>,
}

impl Patterns {
    /// `steps` is the quantisation table. None unless whole samples can be averaged to that size.
    pub(super) fn new(steps: &[u16; COEFFICIENTS], width: usize, height: usize) -> Option<Self> {
        if !BLOCK_SIDE.is_multiple_of(width) || !BLOCK_SIDE.is_multiple_of(height) {
            return None;
        }
        let mut samples = Vec::with_capacity(COEFFICIENTS * width * height);
        for (frequency, &step) in zigzag().iter().zip(steps) {
            let row = averaged_wave(frequency.across, width);
            for strength in averaged_wave(frequency.down, height) {
                samples.extend(row.iter().map(|sample| sample * strength * f32::from(step)));
            }
        }
        Some(Self { width, height, samples })
    }

    #[inline(always)]
    pub(super) fn sized<const WIDTH: usize, const HEIGHT: usize>(
        &self,
    ) -> Option<&[[[f32; WIDTH]; HEIGHT]; COEFFICIENTS]> {
        let rows = self.samples.as_chunks::<WIDTH>().0;
        rows.as_chunks::<HEIGHT>().0.first_chunk()
    }
}

struct Frequency {
    across: usize,
    down: usize,
}

/// The coefficients in the order of figure A.6: along each diagonal in turn, upwards on the even ones.
fn zigzag() -> Vec<Frequency> {
    let mut order = Vec::with_capacity(COEFFICIENTS);
    for diagonal in 0..2 * BLOCK_SIDE - 1 {
        for along in 0..=diagonal {
            let across = if diagonal.is_multiple_of(2) { along } else { diagonal - along };
            let down = diagonal - across;
            if across < BLOCK_SIDE && down < BLOCK_SIDE {
                order.push(Frequency { across, down });
            }
        }
    }
    order
}

/// The cosine of this frequency along one side of a block, averaged down to `len` samples.
fn averaged_wave(frequency: usize, len: usize) -> Vec<f32> {
    let amplitude = if frequency == 0 { FRAC_1_SQRT_2 / 2.0 } else { 0.5 };
    let merged = BLOCK_SIDE / len;
    let mut wave = vec![0.0; len];
    for at in 0..BLOCK_SIDE {
        let angle = ((2 * at + 1) * frequency) as f32 * PI / 16.0;
        wave[at / merged] += amplitude * angle.cos() / merged as f32;
    }
    wave
}
