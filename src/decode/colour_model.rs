//! What a picture's samples mean: the model of each photometric interpretation, and which sample is alpha.

use crate::container::id;
use crate::decode::bitmap::Pixel;
use crate::decode::icc::{self, Output, Transform};
use crate::decode::layout::{Layout, photometric::*};
use crate::decode::ycbcr::YCbCr;
use crate::error::{Fault, Result};
use crate::tags;

/// Values of ExtraSamples (TIFF 6.0, section 18).
const UNSPECIFIED_SAMPLE: u64 = 0;
const ASSOCIATED_ALPHA: u64 = 1;

pub(super) enum Model {
    /// The first sample picks a colour: palettes, and greys of every kind.
    Table(Vec<Pixel>),
    Rgb,
    /// Three or four inks, by the plain formula.
    Inks(usize),
    /// Four inks, through their profile to sRGB.
    ProfiledInks(Transform),
    YCbCr(YCbCr),
    Lab {
        /// The bit to flip in a and b to make them unsigned, or zero if they are.
        sign_bit: u8,
    },
}

impl Model {
    /// `ramp` gives each level as a byte. A model that leaves no use for the profile takes it away.
    pub(super) fn of(layout: &Layout, ramp: &[u8], profile: &mut Option<Vec<u8>>, output: &Output) -> Result<Self> {
        let samples = layout.bits.len();
        Ok(match layout.photometric {
            PALETTE => palette(layout, ramp.len())?,
            WHITE_IS_ZERO | BLACK_IS_ZERO | MASK => grey(layout, ramp),
            RGB | YCBCR | CIE_LAB | ICC_LAB if samples < 3 => grey(layout, ramp),
            SEPARATED if samples < 3 => Self::greys(ramp.iter().map(|ink| !ink)),
            RGB => Self::Rgb,
            SEPARATED => {
                let extras = layout.tiff.uints(layout.ifd, id::EXTRA_SAMPLES).len();
                Self::inks(samples.saturating_sub(extras).clamp(3, 4), profile.take(), output)
            }
            YCBCR => Self::YCbCr(YCbCr::of(layout)),
            CIE_LAB | ICC_LAB => {
                *profile = None;
                Self::Lab { sign_bit: if layout.photometric == CIE_LAB { 0x80 } else { 0 } }
            }
            other => return Err(unsupported(other)),
        })
    }

    pub(super) fn greys(levels: impl Iterator<Item = u8>) -> Self {
        Self::Table(levels.map(|level| [level, level, level, 255]).collect())
    }

    pub(super) fn inks(count: usize, profile: Option<Vec<u8>>, output: &Output) -> Self {
        if count == 4
            && *output != Output::Plain
            && let Some(profile) = profile
            && let Some(transform) = icc::inks_to_srgb(&profile)
        {
            return Self::ProfiledInks(transform);
        }
        Self::Inks(count)
    }

    /// How many of a pixel's samples make its colour.
    fn samples(&self) -> usize {
        match self {
            Self::Table(_) => 1,
            Self::Rgb | Self::YCbCr(_) | Self::Lab { .. } => 3,
            Self::Inks(count) => *count,
            Self::ProfiledInks(_) => 4,
        }
    }
}

fn unsupported(photometric: u64) -> Fault {
    match tags::choice(tags::tiff::PHOTOMETRIC, photometric as i64) {
        Some(name) => Fault::unsupported(format!("the colour model {name}")),
        None => Fault::unsupported(format!("the colour model {photometric}")),
    }
}

/// ColorMap lists all the reds, then all the greens, then all the blues.
fn palette(layout: &Layout, levels: usize) -> Result<Model> {
    let map = layout.tiff.uints(layout.ifd, id::COLOR_MAP);
    let count = map.len() / 3;
    if count == 0 {
        return Err(Fault::malformed("the palette is missing"));
    }

    // Some early writers filled the 16-bit map with 8-bit values.
    let scale = if map.iter().all(|&level| level < 256) { 1 } else { 257 };
    let level = |index: usize| ((map[index] + scale / 2) / scale).min(255) as u8;
    let colour = |index: usize| [level(index), level(count + index), level(2 * count + index), 255];
    Ok(Model::Table((0..count.min(levels)).map(colour).collect()))
}

fn grey(layout: &Layout, ramp: &[u8]) -> Model {
    // TIFF 5.0 lets GrayResponseCurve overrule the polarity.
    if let Some(model) = response_curve(layout, ramp.len()) {
        return model;
    }
    Model::greys(ramp.iter().map(|&level| if layout.photometric == WHITE_IS_ZERO { !level } else { level }))
}

/// The curve gives each level's optical density: minus the log of its reflectance.
fn response_curve(layout: &Layout, levels: usize) -> Option<Model> {
    let densities = layout.tiff.reals(layout.ifd, id::GRAY_RESPONSE_CURVE);
    let least = densities.iter().copied().fold(f64::MAX, f64::min);
    let most = densities.iter().copied().fold(0.0, f64::max);
    if densities.len() != levels || least >= most {
        return None;
    }

    let decimals = layout.tiff.uint(layout.ifd, id::GRAY_RESPONSE_UNIT).unwrap_or(2).clamp(1, 5);
    let unit = 0.1_f64.powi(decimals as i32);
    let reflectance = |density: f64| 0.1_f64.powf((density - least) * unit);
    let darkest = reflectance(most);
    let level = |density: f64| (255.0 * (reflectance(density) - darkest) / (1.0 - darkest) + 0.5) as u8;
    Some(Model::greys(densities.into_iter().map(level)))
}

#[derive(Clone, Copy)]
pub(super) struct Alpha {
    /// Which of a pixel's samples it is.
    pub index: usize,
    /// Whether the colours are already multiplied by it.
    pub is_associated: bool,
}

impl Alpha {
    pub(super) fn of(layout: &Layout, model: &Model) -> Option<Self> {
        let samples = layout.bits.len();
        let extras = layout.tiff.uints(layout.ifd, id::EXTRA_SAMPLES);
        // Many writers leave the tag out of a plain RGBA picture.
        if extras.is_empty() && layout.photometric == RGB && samples == 4 {
            return Some(Self { index: 3, is_associated: false });
        }

        let among_extras = extras.iter().position(|&kind| kind != UNSPECIFIED_SAMPLE)?;
        let first_extra = samples.saturating_sub(extras.len()).max(model.samples());
        let index = first_extra + among_extras;
        if index >= samples {
            return None;
        }
        Some(Self { index, is_associated: extras[among_extras] == ASSOCIATED_ALPHA })
    }
}
