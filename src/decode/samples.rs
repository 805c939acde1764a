//! From a row of packed bytes to one number a sample: predictors, bit depths, signs and floating point.

use crate::container::ByteOrder;
use crate::decode::layout::{Layout, Number, photometric};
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
        let whole_bytes = bits.iter().all(|&each| each == bits[0] && each % 8 == 0);
        if layout.predictor > 3 || (layout.predictor == 3 && !whole_bytes) {
            return Err(Fault::unsupported(format!("predictor {} with these samples", layout.predictor)));
        }
        let (order, number, predictor) = (layout.tiff.order, layout.number, layout.predictor);
        let to_sixteen = depth(layout) == 16 && !layout.codec.is_jpeg();
        Ok(Self {
            bits,
            order,
            number,
            predictor,
            to_sixteen,
            range,
            keep_sign: layout.photometric == photometric::CIE_LAB,
        })
    }

    /// Undoes the predictor on a row of 8-bit samples.
    pub(super) fn restore_bytes(&self, row: &mut [u8]) {
        fn accumulate<const N: usize>(row: &mut [u8]) {
            let mut last = [0_u8; N];
            for pixel in row.as_chunks_mut::<N>().0 {
                last = std::array::from_fn(|channel| last[channel].wrapping_add(pixel[channel]));
                *pixel = last;
            }
        }
        match self.bits.len() {
            _ if self.predictor < 2 => {}
            1 => accumulate::<1>(row),
            3 => accumulate::<3>(row),
            4 => accumulate::<4>(row),
            stride => (stride..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - stride])),
        }
    }

    /// The samples of a row as stored, after the predictor.
    fn raw(&self, row: &mut [u8], count: usize, out: &mut Vec<u64>) {
        let (size, stride) = (usize::from(self.bits[0] / 8), self.bits.len());
        out.clear();
        if self.predictor == 3 {
            // Adobe's technical note 3: the row holds all high bytes first, and bytes are differenced.
            self.restore_bytes(row);
            let all = row.len() / size;
            return out.extend(
                (0..count).map(|at| (0..size).fold(0, |bits, byte| bits << 8 | u64::from(row[byte * all + at]))),
            );
        }
        match (self.bits.iter().all(|&bits| usize::from(bits) == 8 * size), size, self.order) {
            (true, 2, ByteOrder::Little) => {
                out.extend(row.as_chunks().0.iter().map(|word| u64::from(u16::from_le_bytes(*word))))
            }
            (true, ..) => out.extend(row.chunks_exact(size).map(|sample| self.order.uint(sample))),
            _ => {
                let (mut bytes, mut held, mut spare) = (row.iter(), 0_u128, 0);
                out.extend(self.bits.iter().cycle().take(count).map(|&bits| {
                    while spare < bits {
                        (held, spare) = (held << 8 | u128::from(bytes.next().copied().unwrap_or(0)), spare + 8);
                    }
                    spare -= bits;
                    (held >> spare) as u64 & mask(bits)
                }));
            }
        }
        out.truncate(count);
        if self.predictor == 2 {
            (stride..out.len())
                .for_each(|at| out[at] = out[at].wrapping_add(out[at - stride]) & mask(self.bits[at % stride]));
        }
    }

    fn real(&self, raw: u64, bits: u8) -> f64 {
        match (self.number, bits) {
            (Number::Float, 16) => half::f16::from_bits(raw as u16).into(),
            // One sign bit, seven of exponent and sixteen of fraction.
            (Number::Float, 24) if raw & 0x7F_0000 == 0 => 0.0,
            (Number::Float, 24) => {
                f32::from_bits((raw as u32 >> 23 << 31) | (((raw as u32 & 0x7F_FFFF) << 7) + (64 << 23))).into()
            }
            (Number::Float, 32) => f32::from_bits(raw as u32).into(),
            (Number::Float, _) => f64::from_bits(raw),
            (Number::Signed, _) => ((raw << (64 - bits)) as i64 >> (64 - bits)) as f64,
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
        let is_plain =
            self.number == Number::Unsigned && !(self.to_sixteen && self.bits.iter().any(|&bits| bits != 16));
        scratch
            .iter()
            .zip(self.bits.iter().cycle())
            .map(move |(&raw, &bits)| if is_plain { raw as u16 } else { self.level(raw, bits) })
    }

    fn level(&self, raw: u64, bits: u8) -> u16 {
        let top = if self.to_sixteen { 0xFFFF } else { mask(bits) };
        if let Some((black, white)) = self.range {
            return (((self.real(raw, bits) - black) / (white - black)).clamp(0.0, 1.0) * top as f64 + 0.5) as u16;
        }
        let raw = if self.number == Number::Signed && !self.keep_sign { raw ^ 1 << (bits - 1) } else { raw };
        if bits >= 16 { (raw >> (bits - 16)) as u16 } else { (raw * top / mask(bits)) as u16 }
    }
}

fn mask(bits: u8) -> u64 {
    u64::MAX >> (64 - bits)
}
