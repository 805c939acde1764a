//! From a row of packed bytes to one number a sample: predictors, bit depths, signs and floating point.

use crate::container::ByteOrder;
use crate::decode::layout::{Layout, Number, photometric, predictor};
use crate::error::{Fault, Result};

/// Unpacks the rows of one plane.
pub(super) struct Unpacker {
    bits: Vec<u8>,
    order: ByteOrder,
    number: Number,
    predictor: u64,
    /// Depths that differ, or pass 16 bits, are all brought to 16.
    to_sixteen: bool,
    /// The floating-point or signed values that stand for black and white.
    range: Option<(f64, f64)>,
    /// Lab's a and b are signed by nature, and are left as they are.
    keep_sign: bool,
}

/// Whether a picture's samples are plain bytes, which need no unpacking.
pub(super) fn are_bytes(layout: &Layout) -> bool {
    layout.bits.iter().all(|&bits| bits == 8) && layout.number == Number::Unsigned
}

/// The depth of unpacked samples.
pub(super) fn depth(layout: &Layout) -> u8 {
    let uniform = layout.bits.iter().all(|&bits| bits == layout.bits[0]) && layout.number != Number::Float;
    if uniform { layout.bits[0].min(16) } else { 16 }
}

impl Unpacker {
    pub(super) fn new(layout: &Layout, plane: usize, range: Option<(f64, f64)>) -> Result<Self> {
        let bits = layout.plane_bits(plane);
        let is_supported = match layout.predictor {
            predictor::FLOATING_POINT => are_whole_bytes(&bits),
            other => other <= predictor::HORIZONTAL,
        };
        if !is_supported {
            return Err(Fault::unsupported(format!("predictor {} with these samples", layout.predictor)));
        }

        Ok(Self {
            bits,
            order: layout.tiff.order,
            number: layout.number,
            predictor: layout.predictor,
            to_sixteen: depth(layout) == 16 && !layout.codec.is_jpeg(),
            range,
            keep_sign: layout.photometric == photometric::CIE_LAB,
        })
    }

    /// Undoes the predictor on a row of 8-bit samples.
    pub(super) fn restore_bytes(&self, row: &mut [u8]) {
        if self.predictor <= predictor::NONE {
            return;
        }
        match self.bits.len() {
            1 => accumulate::<1>(row),
            3 => accumulate::<3>(row),
            4 => accumulate::<4>(row),
            stride => {
                for at in stride..row.len() {
                    row[at] = row[at].wrapping_add(row[at - stride]);
                }
            }
        }
    }

    /// The first `count` samples of a row as stored, after the predictor.
    fn raw(&self, row: &mut [u8], count: usize, out: &mut Vec<u64>) {
        out.clear();
        if self.predictor == predictor::FLOATING_POINT {
            self.restore_bytes(row);
            self.gather_bytes(row, count, out);
        } else if are_whole_bytes(&self.bits) {
            self.split_bytes(row, out);
            out.truncate(count);
        } else {
            self.split_bits(row, count, out);
        }

        if self.predictor == predictor::HORIZONTAL {
            let stride = self.bits.len();
            for at in stride..out.len() {
                out[at] = out[at].wrapping_add(out[at - stride]) & mask(self.bits[at % stride]);
            }
        }
    }

    /// From a row that holds the highest byte of every sample, then the next of every sample, and so on.
    fn gather_bytes(&self, row: &[u8], count: usize, out: &mut Vec<u64>) {
        let size = usize::from(self.bits[0] / 8);
        let samples = row.len() / size;
        for at in 0..count {
            let mut sample = 0;
            for byte in 0..size {
                sample = sample << 8 | u64::from(row[byte * samples + at]);
            }
            out.push(sample);
        }
    }

    fn split_bytes(&self, row: &[u8], out: &mut Vec<u64>) {
        let size = usize::from(self.bits[0] / 8);
        // The commonest case has a loop of its own, which the compiler can vectorise.
        if size == 2 && self.order == ByteOrder::Little {
            let (words, _) = row.as_chunks();
            out.extend(words.iter().map(|&word| u64::from(u16::from_le_bytes(word))));
        } else {
            out.extend(row.chunks_exact(size).map(|sample| self.order.uint(sample)));
        }
    }

    fn split_bits(&self, row: &[u8], count: usize, out: &mut Vec<u64>) {
        let mut reader = BitReader { bytes: row.iter(), held: 0, unread: 0 };
        out.extend(self.bits.iter().cycle().take(count).map(|&bits| reader.take(bits)));
    }

    fn real(&self, raw: u64, bits: u8) -> f64 {
        match (self.number, bits) {
            (Number::Float, 16) => half::f16::from_bits(raw as u16).into(),
            (Number::Float, 24) => float_of_24_bits(raw as u32).into(),
            (Number::Float, 32) => f32::from_bits(raw as u32).into(),
            (Number::Float, _) => f64::from_bits(raw),
            (Number::Signed, _) => sign_extended(raw, bits) as f64,
            (Number::Unsigned, _) => raw as f64,
        }
    }

    /// The first `count` samples of a row as real numbers.
    pub(super) fn reals(&self, row: &mut [u8], count: usize) -> Vec<f64> {
        let mut raw = Vec::new();
        self.raw(row, count, &mut raw);
        raw.into_iter().zip(self.bits.iter().cycle()).map(|(raw, &bits)| self.real(raw, bits)).collect()
    }

    /// The first `count` samples of a row, from 0 to the most that [`depth`] holds.
    pub(super) fn words(&self, row: &mut [u8], count: usize, scratch: &mut Vec<u64>) -> impl Iterator<Item = u16> {
        self.raw(row, count, scratch);
        let is_stretched = self.to_sixteen && self.bits.iter().any(|&bits| bits != 16);
        let is_plain = self.number == Number::Unsigned && !is_stretched;

        let samples = scratch.iter().zip(self.bits.iter().cycle());
        samples.map(move |(&raw, &bits)| if is_plain { raw as u16 } else { self.level(raw, bits) })
    }

    fn level(&self, mut raw: u64, bits: u8) -> u16 {
        let top = if self.to_sixteen { mask(16) } else { mask(bits) };
        if let Some((black, white)) = self.range {
            let share = (self.real(raw, bits) - black) / (white - black);
            return (share.clamp(0.0, 1.0) * top as f64 + 0.5) as u16;
        }

        if self.number == Number::Signed && !self.keep_sign {
            // With its sign flipped, the most negative number is zero.
            raw ^= 1 << (bits - 1);
        }
        if bits >= 16 { (raw >> (bits - 16)) as u16 } else { (raw * top / mask(bits)) as u16 }
    }
}

/// Gives numbers of any width, high bit first, and zeros past the end.
struct BitReader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    held: u128,
    /// How many of the low bits that are held have not been given.
    unread: u8,
}

impl BitReader<'_> {
    fn take(&mut self, bits: u8) -> u64 {
        while self.unread < bits {
            self.held = self.held << 8 | u128::from(self.bytes.next().copied().unwrap_or(0));
            self.unread += 8;
        }
        self.unread -= bits;
        (self.held >> self.unread) as u64 & mask(bits)
    }
}

/// Whether all the samples have one size, in whole bytes.
fn are_whole_bytes(bits: &[u8]) -> bool {
    bits.iter().all(|&each| each == bits[0] && each.is_multiple_of(8))
}

/// Adds to each pixel of `N` bytes the one before it.
fn accumulate<const N: usize>(row: &mut [u8]) {
    let (pixels, _) = row.as_chunks_mut::<N>();
    let mut last = [0_u8; N];
    for pixel in pixels {
        last = std::array::from_fn(|channel| last[channel].wrapping_add(pixel[channel]));
        *pixel = last;
    }
}

/// One sign bit, seven of exponent and sixteen of fraction.
fn float_of_24_bits(raw: u32) -> f32 {
    const EXPONENT: u32 = 0x7F_0000;
    const FRACTION: u32 = 0xFFFF;
    /// From an exponent that counts from 63 to one that counts from 127.
    const MORE_BIAS: u32 = 64 << 23;

    if raw & EXPONENT == 0 {
        return 0.0;
    }
    let sign = (raw >> 23) << 31;
    let size = ((raw & (EXPONENT | FRACTION)) << 7) + MORE_BIAS;
    f32::from_bits(sign | size)
}

fn sign_extended(raw: u64, bits: u8) -> i64 {
    let unused = 64 - bits;
    (raw << unused) as i64 >> unused
}

fn mask(bits: u8) -> u64 {
    u64::MAX >> (64 - bits)
}
