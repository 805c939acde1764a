//! From rows of samples to red, green, blue and alpha.

use crate::decode::bitmap::Pixel;
use crate::decode::colour_model::{Alpha, Model};
use crate::decode::icc::{Output, Transform};
use crate::decode::layout::Layout;
use crate::decode::samples;
use crate::decode::srgb::lab_to_srgb;
use crate::error::{Fault, Result};
use std::borrow::Cow;

/// Interleaved samples.
#[derive(Clone, Copy)]
pub(super) enum Row<'a> {
    Bytes(&'a [u8]),
    Words(&'a [u16]),
}

pub(super) struct Converter {
    model: Model,
    samples: usize,
    /// Each level of a deep or shallow sample as a byte.
    to_byte: Vec<u8>,
    alpha: Option<Alpha>,
}

/// A converter, and the profile that its output is still in.
type Prepared = (Converter, Option<Vec<u8>>);

impl Converter {
    pub(super) fn for_jpeg(
        samples: usize,
        depth: u8,
        mut profile: Option<Vec<u8>>,
        output: &Output,
    ) -> Result<Prepared> {
        let to_byte = ramp(depth.clamp(1, 16));
        let model = match samples {
            1 => Model::greys(to_byte.iter().copied()),
            3 => Model::Rgb,
            4 => Model::inks(4, profile.take(), output),
            _ => return Err(Fault::unsupported(format!("a JPEG of {samples} channels"))),
        };
        Ok((Self { model, samples, to_byte, alpha: None }, profile))
    }

    pub(super) fn for_tiff(layout: &Layout, mut profile: Option<Vec<u8>>, output: &Output) -> Result<Prepared> {
        let to_byte = ramp(samples::depth(layout));
        let model = Model::of(layout, &to_byte, &mut profile, output)?;
        let alpha = Alpha::of(layout, &model);
        Ok((Self { model, samples: layout.bits.len(), to_byte, alpha }, profile))
    }

    pub(super) fn has_alpha(&self) -> bool {
        self.alpha.is_some()
    }

    pub(super) fn alpha(&self) -> Option<Alpha> {
        self.alpha
    }

    pub(super) fn convert(&self, row: Row, out: &mut [Pixel]) {
        let bytes = self.narrowed(row);
        self.set_colours(row, &bytes, out);
        if let Some(alpha) = self.alpha {
            self.set_alpha(alpha, &bytes, out);
        }
    }

    /// The row with a byte for each sample, if there is a use for that.
    fn narrowed<'a>(&self, row: Row<'a>) -> Cow<'a, [u8]> {
        match row {
            Row::Bytes(bytes) if self.to_byte.len() == 1 << 8 => Cow::Borrowed(bytes),
            Row::Bytes(levels) => levels.iter().map(|&level| self.byte(level.into())).collect(),
            // A table is looked up by the samples as they are.
            Row::Words(_) if matches!(self.model, Model::Table(_)) && self.alpha.is_none() => Cow::Borrowed(&[]),
            // Rounding would carry a small negative a or b round to the far end.
            Row::Words(levels) if matches!(self.model, Model::Lab { .. }) && self.to_byte.len() == 1 << 16 => {
                levels.iter().map(|level| (level >> 8) as u8).collect()
            }
            Row::Words(levels) => levels.iter().map(|&level| self.byte(level)).collect(),
        }
    }

    fn byte(&self, level: u16) -> u8 {
        self.to_byte.get(usize::from(level)).copied().unwrap_or(255)
    }

    fn set_colours(&self, row: Row, bytes: &[u8], out: &mut [Pixel]) {
        let stride = self.samples;
        match &self.model {
            Model::Table(table) => match row {
                Row::Bytes(indices) => look_up(table, indices, stride, out),
                Row::Words(indices) => look_up(table, indices, stride, out),
            },
            Model::Rgb if stride == 3 => set_rgb(bytes.as_chunks().0, out),
            Model::Rgb => set_each(bytes, stride, out, |rgb| [rgb[0], rgb[1], rgb[2], 255]),
            Model::Inks(count) => set_each(bytes, stride, out, |inks| plain_inks(inks, *count)),
            Model::ProfiledInks(transform) => set_profiled_inks(transform, bytes, stride, out),
            Model::YCbCr(model) => set_each(bytes, stride, out, |ycc| opaque(model.to_rgb([ycc[0], ycc[1], ycc[2]]))),
            Model::Lab { sign_bit } => {
                set_each(bytes, stride, out, |lab| opaque(lab_to_srgb(lab[0], lab[1] ^ sign_bit, lab[2] ^ sign_bit)));
            }
        }
    }

    fn set_alpha(&self, alpha: Alpha, bytes: &[u8], out: &mut [Pixel]) {
        for (pixel, samples) in out.iter_mut().zip(bytes.chunks_exact(self.samples)) {
            let opacity = samples[alpha.index];
            if alpha.is_associated && opacity > 0 {
                *pixel = pixel.map(|level| (u16::from(level) * 255 / u16::from(opacity)).min(255) as u8);
            }
            pixel[3] = opacity;
        }
    }
}

/// Each level of this depth as a byte.
fn ramp(depth: u8) -> Vec<u8> {
    let top = (1_u32 << depth) - 1;
    (0..=top).map(|level| ((level * 255 + top / 2) / top) as u8).collect()
}

fn opaque([red, green, blue]: [u8; 3]) -> Pixel {
    [red, green, blue, 255]
}

fn set_each<T>(samples: &[T], stride: usize, out: &mut [Pixel], colour: impl Fn(&[T]) -> Pixel) {
    for (pixel, samples) in out.iter_mut().zip(samples.chunks_exact(stride)) {
        *pixel = colour(samples);
    }
}

fn set_rgb(colours: &[[u8; 3]], out: &mut [Pixel]) {
    for (pixel, &rgb) in out.iter_mut().zip(colours) {
        *pixel = opaque(rgb);
    }
}

fn look_up<T: Copy + Into<usize>>(table: &[Pixel], indices: &[T], stride: usize, out: &mut [Pixel]) {
    set_each(indices, stride, out, |samples| table[usize::min(samples[0].into(), table.len() - 1)]);
}

fn plain_inks(inks: &[u8], count: usize) -> Pixel {
    let left_by_black = if count == 4 { u16::from(!inks[3]) } else { 255 };
    opaque([0, 1, 2].map(|ink| ((u16::from(!inks[ink]) * left_by_black + 127) / 255) as u8))
}

fn set_profiled_inks(transform: &Transform, bytes: &[u8], stride: usize, out: &mut [Pixel]) {
    let inks: Vec<u8> = bytes.chunks_exact(stride).flat_map(|inks| [inks[0], inks[1], inks[2], inks[3]]).collect();
    let mut colours = vec![[0; 3]; out.len()];
    transform.transform(&inks, colours.as_flattened_mut()).ok();
    set_rgb(&colours, out);
}
