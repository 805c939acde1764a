//! From samples to red, green, blue and alpha, for each photometric interpretation.

use crate::container::id;
use crate::decode::bitmap::Pixel;
use crate::decode::icc::{self, Output, Transform};
use crate::decode::layout::{Layout, photometric::*};
use crate::decode::samples;
use crate::error::{Fault, Result};
use crate::tags;
use std::sync::LazyLock;

/// Interleaved samples.
#[derive(Clone, Copy)]
pub(super) enum Row<'a> {
    Bytes(&'a [u8]),
    Words(&'a [u16]),
}

enum Model {
    /// The first sample picks a colour: palettes, and greys of every kind.
    Table(Vec<Pixel>),
    Rgb,
    /// Three or four inks, by the plain formula.
    Inks(usize),
    /// Four inks, through their profile to sRGB.
    ProfiledInks(Transform),
    YCbCr(YCbCr),
    /// With what to add to a and b to make them unsigned.
    Lab(u8),
}

pub(super) struct Converter {
    model: Model,
    samples: usize,
    /// Each level of a deep or shallow sample as a byte.
    to_byte: Vec<u8>,
    /// Which sample is alpha, and whether the colours are already multiplied by it.
    alpha: Option<(usize, bool)>,
}

/// A converter, and the profile that its output is still in.
type Prepared = (Converter, Option<Vec<u8>>);

fn ramp(depth: u8) -> Vec<u8> {
    let top = (1_u32 << depth) - 1;
    (0..=top).map(|level| ((level * 255 + top / 2) / top) as u8).collect()
}

fn greys(levels: impl Iterator<Item = u8>) -> Model {
    Model::Table(levels.map(|level| [level, level, level, 255]).collect())
}

fn inks(count: usize, profile: Option<Vec<u8>>, output: &Output) -> Model {
    let transform =
        profile.filter(|_| count == 4 && *output != Output::Plain).and_then(|profile| icc::inks_to_srgb(&profile));
    transform.map_or(Model::Inks(count), Model::ProfiledInks)
}

impl Converter {
    pub(super) fn for_jpeg(
        samples: usize,
        depth: u8,
        mut profile: Option<Vec<u8>>,
        output: &Output,
    ) -> Result<Prepared> {
        let to_byte = ramp(depth.clamp(1, 16));
        let model = match samples {
            4 => inks(4, profile.take(), output),
            1 => greys(to_byte.iter().copied()),
            3 => Model::Rgb,
            _ => return Err(Fault::unsupported(format!("a JPEG of {samples} channels"))),
        };
        Ok((Self { model, samples, to_byte, alpha: None }, profile))
    }

    pub(super) fn for_tiff(layout: &Layout, mut profile: Option<Vec<u8>>, output: &Output) -> Result<Prepared> {
        let (samples, to_byte) = (layout.bits.len(), ramp(samples::depth(layout)));
        let extras = layout.tiff.uints(layout.ifd, id::EXTRA_SAMPLES);
        let (model, colours) = match (layout.photometric, samples) {
            (PALETTE, _) => (palette(layout, to_byte.len())?, 1),
            (WHITE_IS_ZERO | BLACK_IS_ZERO | MASK, _) | (RGB | YCBCR | CIE_LAB | ICC_LAB, ..3) => {
                (grey(layout, &to_byte), 1)
            }
            (SEPARATED, ..3) => (greys(to_byte.iter().map(|ink| !ink)), 1),
            (RGB, _) => (Model::Rgb, 3),
            (SEPARATED, _) => {
                let count = samples.saturating_sub(extras.len()).clamp(3, 4);
                (inks(count, profile.take(), output), count)
            }
            (YCBCR, _) => (Model::YCbCr(YCbCr::of(layout)), 3),
            (CIE_LAB | ICC_LAB, _) => {
                profile = None;
                (Model::Lab(if layout.photometric == CIE_LAB { 128 } else { 0 }), 3)
            }
            (other, _) => {
                let name = tags::choice(tags::tiff::PHOTOMETRIC, other as i64)
                    .map_or_else(|| other.to_string(), str::to_owned);
                return Err(Fault::unsupported(format!("the colour model {name}")));
            }
        };
        let first_extra = samples.saturating_sub(extras.len()).max(colours);
        let declared = extras.iter().position(|&kind| kind != 0).map(|index| (first_extra + index, extras[index] == 1));
        // Many writers leave the tag out of a plain RGBA picture.
        let implied = (extras.is_empty() && layout.photometric == RGB && samples == 4).then_some((3, false));
        let alpha = declared.or(implied).filter(|&(index, _)| index < samples);
        Ok((Self { model, samples, to_byte, alpha }, profile))
    }

    pub(super) fn has_alpha(&self) -> bool {
        self.alpha.is_some()
    }

    /// Which sample is alpha, and whether the colours are already multiplied by it.
    pub(super) fn alpha(&self) -> Option<(usize, bool)> {
        self.alpha
    }

    pub(super) fn convert(&self, row: Row, out: &mut [Pixel]) {
        let narrowed: Vec<u8>;
        let bytes = match row {
            Row::Bytes(bytes) if self.to_byte.len() == 256 => bytes,
            Row::Words(_) if matches!(self.model, Model::Table(_)) && self.alpha.is_none() => &[],
            Row::Bytes(levels) => {
                narrowed = levels.iter().map(|&level| self.byte(level.into())).collect();
                &narrowed
            }
            // Rounding would carry a small negative a or b round to the far end.
            Row::Words(levels) if matches!(self.model, Model::Lab(_)) && self.to_byte.len() == 1 << 16 => {
                narrowed = levels.iter().map(|level| (level >> 8) as u8).collect();
                &narrowed
            }
            Row::Words(levels) => {
                narrowed = levels.iter().map(|&level| self.byte(level)).collect();
                &narrowed
            }
        };
        self.colours(row, bytes, out);
        let Some((index, associated)) = self.alpha else { return };
        for (pixel, samples) in out.iter_mut().zip(bytes.chunks_exact(self.samples)) {
            let alpha = samples[index];
            if associated && alpha > 0 {
                *pixel = pixel.map(|level| (u16::from(level) * 255 / u16::from(alpha)).min(255) as u8);
            }
            pixel[3] = alpha;
        }
    }

    fn byte(&self, level: u16) -> u8 {
        self.to_byte.get(usize::from(level)).copied().unwrap_or(255)
    }

    fn colours(&self, row: Row, bytes: &[u8], out: &mut [Pixel]) {
        fn each<T>(samples: &[T], stride: usize, out: &mut [Pixel], colour: impl Fn(&[T]) -> Pixel) {
            out.iter_mut().zip(samples.chunks_exact(stride)).for_each(|(pixel, samples)| *pixel = colour(samples));
        }
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, 255];
        let stride = self.samples;
        match (&self.model, row) {
            (Model::Table(table), Row::Bytes(indices)) => {
                each(indices, stride, out, |at| table[usize::from(at[0]).min(table.len() - 1)])
            }
            (Model::Table(table), Row::Words(indices)) => {
                each(indices, stride, out, |at| table[usize::from(at[0]).min(table.len() - 1)])
            }
            (Model::Rgb, _) if stride == 3 => {
                out.iter_mut().zip(bytes.as_chunks().0).for_each(|(pixel, rgb)| *pixel = opaque(*rgb))
            }
            (Model::Rgb, _) => each(bytes, stride, out, |rgb| [rgb[0], rgb[1], rgb[2], 255]),
            (Model::Inks(count), _) => each(bytes, stride, out, |inks| {
                let paper = if *count == 4 { u16::from(!inks[3]) } else { 255 };
                opaque([0, 1, 2].map(|ink| ((u16::from(!inks[ink]) * paper + 127) / 255) as u8))
            }),
            (Model::ProfiledInks(transform), _) => {
                let inks: Vec<u8> =
                    bytes.chunks_exact(stride).flat_map(|inks| [inks[0], inks[1], inks[2], inks[3]]).collect();
                let mut rgb = vec![[0; 3]; out.len()];
                transform.transform(&inks, rgb.as_flattened_mut()).ok();
                out.iter_mut().zip(rgb).for_each(|(pixel, rgb)| *pixel = opaque(rgb));
            }
            (Model::YCbCr(model), _) => each(bytes, stride, out, |ycc| opaque(model.to_rgb([ycc[0], ycc[1], ycc[2]]))),
            (Model::Lab(offset), _) => {
                each(bytes, stride, out, |lab| opaque(lab_to_srgb(lab[0], lab[1] ^ offset, lab[2] ^ offset)))
            }
        }
    }
}

fn palette(layout: &Layout, levels: usize) -> Result<Model> {
    let map = layout.tiff.uints(layout.ifd, id::COLOR_MAP);
    let count = map.len() / 3;
    if count == 0 {
        return Err(Fault::malformed("the palette is missing"));
    }
    // Some early writers filled the 16-bit map with 8-bit values.
    let scale = if map.iter().all(|&level| level < 256) { 1 } else { 257 };
    let level = |index: usize| ((map[index] + scale / 2) / scale).min(255) as u8;
    Ok(Model::Table(
        (0..count.min(levels)).map(|at| [level(at), level(count + at), level(2 * count + at), 255]).collect(),
    ))
}

/// TIFF 5.0 lets GrayResponseCurve overrule the polarity. It gives optical densities: minus the log of reflectance.
fn grey(layout: &Layout, ramp: &[u8]) -> Model {
    let densities = layout.tiff.reals(layout.ifd, id::GRAY_RESPONSE_CURVE);
    let (least, most) =
        densities.iter().fold((f64::MAX, 0.0_f64), |(least, most), &each| (least.min(each), most.max(each)));
    if densities.len() == ramp.len() && least < most {
        let unit = 0.1_f64.powi(layout.tiff.uint(layout.ifd, id::GRAY_RESPONSE_UNIT).unwrap_or(2).clamp(1, 5) as i32);
        let reflectance = |density: f64| 0.1_f64.powf((density - least) * unit);
        let darkest = reflectance(most);
        return greys(
            densities.iter().map(|&density| (255.0 * (reflectance(density) - darkest) / (1.0 - darkest) + 0.5) as u8),
        );
    }
    greys(ramp.iter().map(|&level| if layout.photometric == WHITE_IS_ZERO { !level } else { level }))
}

/// TIFF 6.0, sections 20 and 21.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct YCbCr {
    /// The shares of red, green and blue in luma.
    shares: [f32; 3],
    /// For each channel, the code of zero and the gain from codes to levels.
    levels: [(f32, f32); 3],
}

impl YCbCr {
    const JPEG: Self = Self { shares: [0.299, 0.587, 0.114], levels: [(0.0, 1.0), (128.0, 1.0), (128.0, 1.0)] };

    pub(super) fn of(layout: &Layout) -> Self {
        let mut model = Self::JPEG;
        if let [red, green, blue] = layout.tiff.reals(layout.ifd, id::YCBCR_COEFFICIENTS)[..]
            && green > 0.0
        {
            model.shares = [red, green, blue].map(|share| share as f32);
        }
        let codes = layout.tiff.reals(layout.ifd, id::REFERENCE_BLACK_WHITE);
        let scale = if codes.iter().any(|&code| code > 256.0) {
            255.0 / (2_f64.powi(layout.bits[0].into()) - 1.0)
        } else {
            1.0
        };
        // A chroma zero at code 0 is the tag's default for RGB, copied by mistake.
        if codes.len() == 6 && codes[2] > 0.0 && codes.chunks(2).all(|pair| pair[1] > pair[0] + 1.0) {
            let level = |at: usize, span: f64| {
                ((codes[at] * scale) as f32, (span / ((codes[at + 1] - codes[at]) * scale)) as f32)
            };
            model.levels = [level(0, 255.0), level(2, 127.0), level(4, 127.0)];
        }
        model
    }

    /// Whether this is the conversion that a JPEG decoder makes by itself.
    pub(super) fn is_jpegs(&self) -> bool {
        self.levels == Self::JPEG.levels
            && self.shares.iter().zip(Self::JPEG.shares).all(|(own, usual)| (own - usual).abs() < 0.002)
    }

    fn to_rgb(self, codes: [u8; 3]) -> [u8; 3] {
        let [luma, cb, cr] = [0, 1, 2].map(|at| (f32::from(codes[at]) - self.levels[at].0) * self.levels[at].1);
        let [red_share, green_share, blue_share] = self.shares;
        let (red, blue) = (luma + cr * (2.0 - 2.0 * red_share), luma + cb * (2.0 - 2.0 * blue_share));
        [red, (luma - red_share * red - blue_share * blue) / green_share, blue].map(|level| (level + 0.5) as u8)
    }
}

/// `a` and `b` are offset by 128. White is taken as the viewer's own.
fn lab_to_srgb(lightness: u8, a: u8, b: u8) -> [u8; 3] {
    let y = (f32::from(lightness) / 2.55 + 16.0) / 116.0;
    let [x, y, z] = [y + (f32::from(a) - 128.0) / 500.0, y, y - (f32::from(b) - 128.0) / 200.0]
        .map(|root| if root > 6.0 / 29.0 { root.powi(3) } else { (116.0 * root - 16.0) / 903.3 });
    // XYZ relative to D50, adapted to sRGB by the Bradford transform.
    let to_srgb =
        [[3.133_856, -1.616_867, -0.490_615], [-0.978_768, 1.916_142, 0.033_454], [0.071_945, -0.228_991, 1.405_243]];
    apply(&to_srgb, [0.96422 * x, y, 0.82521 * z]).map(srgb_byte)
}

pub(super) fn xyz_to_linear(xyz: [f32; 3]) -> [f32; 3] {
    apply(&[[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]], xyz)
}

fn apply(matrix: &[[f32; 3]; 3], [x, y, z]: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| row[0] * x + row[1] * y + row[2] * z)
}

/// Linear light, from 0 to 1, as an sRGB level.
pub(super) fn srgb_byte(light: f32) -> u8 {
    const STEPS: usize = 8191;
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..=STEPS).map(|step| (255.0 * srgb_signal(step as f32 / STEPS as f32) + 0.5) as u8).collect()
    });
    TABLE[((light * STEPS as f32 + 0.5) as usize).min(STEPS)]
}

/// Linear light, from 0 to 1, as an sRGB level of sixteen bits.
pub(super) fn srgb_word(light: f32) -> u16 {
    (f32::from(u16::MAX) * srgb_signal(light) + 0.5) as u16
}

pub(super) fn srgb_signal(light: f32) -> f32 {
    if light < 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
