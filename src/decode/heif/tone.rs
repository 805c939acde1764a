//! Fits the high dynamic range of PQ and HLG (ITU-R BT.2100) into that of an ordinary display.

use crate::decode::bitmap::Pixel;
use crate::decode::heif::codes::{primaries, transfer};
use crate::decode::srgb::{srgb_signal, srgb_word};
use crate::format::heif::image::Nclx;
use std::sync::OnceLock;

const LEVELS: usize = 4096;
/// The level that stands for the strongest signal.
pub(in crate::decode) const TOP_LEVEL: f32 = (LEVELS - 1) as f32;
/// White paper, in cd/m² (ITU-R BT.2408).
const PAPER_WHITE: f32 = 203.0;
/// What becomes the display's white, in cd/m².
const PEAK: f32 = 1000.0;
/// Up to this share of paper white, light is left as it is.
const KNEE: f32 = 0.5;

const SAME_PRIMARIES: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const BT_2020_TO_P3: [[f32; 3]; 3] =
    [[1.3436, -0.2822, -0.0614], [-0.0653, 1.0758, -0.0105], [0.0028, -0.0196, 1.0168]];

pub(in crate::decode) struct ToneMap {
    /// The linear light of each level.
    light: [f32; LEVELS],
    /// By the level of a pixel's strongest channel. One gain for all three keeps the hue.
    gain: [f32; LEVELS],
    gamut: [[f32; 3]; 3],
    /// From linear light to sRGB's curve.
    encoded: [u8; LEVELS],
}

impl ToneMap {
    /// None for an ordinary range.
    pub(in crate::decode) fn of(nclx: Nclx) -> Option<&'static Self> {
        static MAPS: [[OnceLock<ToneMap>; 2]; 2] = [const { [const { OnceLock::new() }; 2] }; 2];
        let by_gamut = match nclx.transfer {
            transfer::PQ => &MAPS[0],
            transfer::HLG => &MAPS[1],
            _ => return None,
        };
        Some(by_gamut[usize::from(is_wide(nclx))].get_or_init(|| Self::new(nclx)))
    }

    /// The colours that mapping gives. Eight bits are too few for BT.2020, so that becomes Display P3.
    pub(in crate::decode) fn result(nclx: Nclx) -> Nclx {
        let primaries = if is_wide(nclx) { primaries::DISPLAY_P3 } else { nclx.primaries };
        Nclx { primaries, transfer: transfer::SRGB, ..nclx }
    }

    fn new(nclx: Nclx) -> Self {
        let is_pq = nclx.transfer == transfer::PQ;
        let share = |level: usize| level as f32 / TOP_LEVEL;
        let to_light = if is_pq { pq_light } else { hlg_light };
        let light: [f32; LEVELS] = std::array::from_fn(|level| to_light(share(level)));
        let gain = light.map(|light| {
            // HLG holds the scene's light, to which a display of 1000 cd/m² applies a gamma of 1.2.
            let shown = if is_pq { light } else { PEAK * light.powf(1.2) };
            compressed(shown / PAPER_WHITE) / light.max(f32::MIN_POSITIVE)
        });
        let encoded = std::array::from_fn(|level| (srgb_signal(share(level)) * 255.0).round() as u8);
        Self { light, gain, gamut: if is_wide(nclx) { BT_2020_TO_P3 } else { SAME_PRIMARIES }, encoded }
    }

    /// Red, green and blue are at most `TOP_LEVEL`.
    pub(in crate::decode) fn pixel(&self, [red, green, blue]: [u32; 3]) -> Pixel {
        let gain = self.gain[red.max(green).max(blue) as usize] * TOP_LEVEL;
        let (red, green, blue) = (self.light[red as usize], self.light[green as usize], self.light[blue as usize]);
        let level = |by: &[f32; 3]| {
            self.encoded[rounded((by[0] * red + by[1] * green + by[2] * blue) * gain, TOP_LEVEL) as usize]
        };
        [level(&self.gamut[0]), level(&self.gamut[1]), level(&self.gamut[2]), 255]
    }

    /// As [`Self::pixel`], in sixteen bits.
    pub(in crate::decode) fn deep_pixel(&self, levels: [u32; 3]) -> [u16; 4] {
        let gain = self.gain[levels[0].max(levels[1]).max(levels[2]) as usize];
        let [red, green, blue] = levels.map(|level| self.light[level as usize] * gain);
        let [red, green, blue] = self.gamut.map(|by| srgb_word(by[0] * red + by[1] * green + by[2] * blue));
        [red, green, blue, u16::MAX]
    }
}

fn is_wide(nclx: Nclx) -> bool {
    nclx.primaries == primaries::BT_2020
}

/// In cd/m² (BT.2100, table 4).
fn pq_light(signal: f32) -> f32 {
    let (m1, m2) = (2610.0 / 16384.0, 2523.0 / 32.0);
    let (c1, c2, c3) = (3424.0 / 4096.0, 2413.0 / 128.0, 2392.0 / 128.0);
    let root = signal.powf(1.0 / m2);
    10_000.0 * ((root - c1).max(0.0) / (c2 - c3 * root)).powf(1.0 / m1)
}

/// From 0 to 1 (BT.2100, table 5).
fn hlg_light(signal: f32) -> f32 {
    let (a, b, c) = (0.178_832_77, 0.284_668_92, 0.559_910_7);
    if signal <= 0.5 { signal * signal / 3.0 } else { (((signal - c) / a).exp() + b) / 12.0 }
}

/// Bends light above the knee so that the peak arrives at 1. Paper white is 1 going in.
fn compressed(light: f32) -> f32 {
    if light <= KNEE {
        return light;
    }
    let room = 1.0 - KNEE;
    let over = (light - KNEE) / room;
    let most = (PEAK / PAPER_WHITE - KNEE) / room;
    (KNEE + room * over * (1.0 + over / (most * most)) / (1.0 + over)).min(1.0)
}

/// The nearest whole number from 0 to `top`.
#[inline(always)]
pub(super) fn rounded(value: f32, top: f32) -> u32 {
    // Floats from here on are one apart, so adding it leaves the number in the low bits.
    const WHOLE: f32 = 8_388_608.0;
    let value = if value > 0.0 { value } else { 0.0 };
    let value = if value < top { value } else { top };
    (value + WHOLE).to_bits() & 0xFFFF
}
