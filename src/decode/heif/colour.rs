//! From luma and chroma to red, green and blue, and the profile that those are in, by the codes of ITU-T H.273.

use crate::decode::bitmap::Pixel;
use crate::decode::heif::codes::{UNSPECIFIED, matrix, primaries, transfer};
use crate::decode::heif::tone::{self, ToneMap, rounded};
use crate::error::{Fault, Result};
use crate::format::heif::image::Nclx;
use moxcms::{CicpColorPrimaries, CicpProfile, ColorProfile, MatrixCoefficients, TransferCharacteristics};

/// What the container states, with its gaps filled from the coded data.
pub(super) fn settled(stated: Option<Nclx>, coded: Nclx) -> Nclx {
    let Some(stated) = stated else { return coded };
    let either = |first: u16, second: u16| if first == UNSPECIFIED { second } else { first };
    Nclx {
        primaries: either(stated.primaries, coded.primaries),
        transfer: either(stated.transfer, coded.transfer),
        matrix: either(stated.matrix, coded.matrix),
        is_full_range: stated.is_full_range,
    }
}

pub(super) struct Converter {
    /// For each of red, green and blue: the weights of the three samples, and a constant.
    weights: [[f32; 4]; 3],
    tone_map: Option<&'static ToneMap>,
}

impl Converter {
    pub(super) fn new(nclx: Nclx, bits: u8, tone_map: Option<&'static ToneMap>) -> Result<Self> {
        // H.273, 8.3.
        let unit = f32::from(1_u16 << (bits - 8));
        let full = 256.0 * unit - 1.0;
        let (black, luma_span, chroma_span) =
            if nclx.is_full_range { (0.0, full, full) } else { (16.0 * unit, 219.0 * unit, 224.0 * unit) };
        let (zeros, spans) = match nclx.matrix {
            matrix::IDENTITY => ([black; 3], [luma_span; 3]),
            matrix::YCGCO => ([black, 128.0 * unit, 128.0 * unit], [luma_span; 3]),
            _ => ([black, 128.0 * unit, 128.0 * unit], [luma_span, chroma_span, chroma_span]),
        };

        let top = if tone_map.is_some() { tone::TOP_LEVEL } else { 255.0 };
        let mut weights = [[0.0; 4]; 3];
        for (weights, row) in weights.iter_mut().zip(to_rgb(nclx)?) {
            for sample in 0..3 {
                weights[sample] = row[sample] * top / spans[sample];
                weights[3] -= weights[sample] * zeros[sample];
            }
        }
        Ok(Self { weights, tone_map })
    }

    /// The rows are luma, Cb and Cr, each as long as `out`.
    pub(super) fn convert(&self, rows: [&[u16]; 3], out: &mut [Pixel]) {
        match self.tone_map {
            Some(tone_map) => self.each_pixel(rows, out, tone::TOP_LEVEL, |levels| tone_map.pixel(levels)),
            None => self.each_pixel(rows, out, 255.0, |[red, green, blue]| {
                (red | green << 8 | blue << 16 | 255 << 24).to_le_bytes()
            }),
        }
    }

    /// One pixel's luma, Cb and Cr, in sixteen bits.
    pub(super) fn deep_pixel(&self, samples: [u16; 3]) -> [u16; 4] {
        const WORDS_IN_A_BYTE: f32 = 257.0;

        let [luma, cb, cr] = samples.map(f32::from);
        let levels = self.weights.map(|by| by[0] * luma + by[1] * cb + by[2] * cr + by[3]);
        if let Some(tone_map) = self.tone_map {
            return tone_map.deep_pixel(levels.map(|level| rounded(level, tone::TOP_LEVEL)));
        }
        let [red, green, blue] = levels.map(|level| (level * WORDS_IN_A_BYTE + 0.5) as u16);
        [red, green, blue, u16::MAX]
    }

    /// It has no branch and no cast from a float, so that the compiler can do several pixels at once.
    fn each_pixel(&self, rows: [&[u16]; 3], out: &mut [Pixel], top: f32, finish: impl Fn([u32; 3]) -> Pixel) {
        let [red, green, blue] = self.weights;
        let samples = rows[0].iter().zip(rows[1]).zip(rows[2]);
        for (pixel, ((&luma, &cb), &cr)) in out.iter_mut().zip(samples) {
            let (luma, cb, cr) = (f32::from(luma), f32::from(cb), f32::from(cr));
            let level = |by: &[f32; 4]| rounded(by[0] * luma + by[1] * cb + by[2] * cr + by[3], top);
            *pixel = finish([level(&red), level(&green), level(&blue)]);
        }
    }
}

/// H.273, table 4. Constant luminance is treated as its ordinary twin, which is close.
fn to_rgb(nclx: Nclx) -> Result<[[f32; 3]; 3]> {
    let is_derived = matches!(nclx.matrix, matrix::FROM_PRIMARIES | matrix::FROM_PRIMARIES_CONSTANT);
    let (red, blue) = match nclx.matrix {
        matrix::IDENTITY => return Ok([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]),
        matrix::YCGCO => return Ok([[1.0, -1.0, 1.0], [1.0, 1.0, 0.0], [1.0, -1.0, -1.0]]),
        matrix::BT_709 => (0.2126, 0.0722),
        matrix::FCC => (0.30, 0.11),
        matrix::SMPTE_240 => (0.212, 0.087),
        matrix::BT_2020 | matrix::BT_2020_CONSTANT => (0.2627, 0.0593),
        _ if is_derived && nclx.primaries == primaries::BT_2020 => (0.2627, 0.0593),
        _ if is_derived && nclx.primaries == primaries::DISPLAY_P3 => (0.2290, 0.0793),
        _ if is_derived => (0.2126, 0.0722),
        matrix::SMPTE_2085 | matrix::ICTCP..=matrix::YCGCO_REVERSIBLE_ODD => {
            return Err(Fault::unsupported(format!("colour matrix {}", nclx.matrix)));
        }
        _ => (0.299, 0.114),
    };
    let green = 1.0 - red - blue;
    let (from_cr, from_cb) = (2.0 * (1.0 - red), 2.0 * (1.0 - blue));
    Ok([[1.0, 0.0, from_cr], [1.0, -from_cb * blue / green, -from_cr * red / green], [1.0, from_cb, 0.0]])
}

/// An ICC profile of these primaries and this curve, or None for sRGB and for what is unknown.
pub(in crate::decode) fn profile(nclx: Nclx) -> Option<Vec<u8>> {
    // The curves of video cameras count as sRGB's, as they do on the displays that such pictures are made for.
    let curve = match nclx.transfer {
        transfer::GAMMA_22 => TransferCharacteristics::Bt470M,
        transfer::GAMMA_28 => TransferCharacteristics::Bt470Bg,
        transfer::LINEAR => TransferCharacteristics::Linear,
        _ => TransferCharacteristics::Srgb,
    };
    let known = u8::try_from(nclx.primaries).ok().and_then(|code| CicpColorPrimaries::try_from(code).ok());
    let known = known.filter(|known| moxcms::ColorPrimaries::try_from(*known).is_ok());
    let color_primaries = known.unwrap_or(CicpColorPrimaries::Bt709);
    if color_primaries == CicpColorPrimaries::Bt709 && curve == TransferCharacteristics::Srgb {
        return None;
    }

    let mut profile = ColorProfile::new_from_cicp(CicpProfile {
        color_primaries,
        transfer_characteristics: curve,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    });
    profile.cicp = None;
    profile.encode().ok()
}
