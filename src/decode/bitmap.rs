//! Pixels in memory: red, green, blue and unassociated alpha.

use crate::container::limits;
use crate::error::{Fault, Result};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8x4;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};
use image::{ImageBuffer, Rgba, imageops};
use libjpeg_turbo_rs::{PixelFormat, Subsampling};
use rayon::prelude::*;
use std::io::Write;

pub(crate) type Pixel = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rect {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub(crate) fn whole(width: u32, height: u32) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    /// The part inside a picture of this size, if any.
    pub(crate) fn within(self, width: u32, height: u32) -> Option<Self> {
        let (width, height) =
            (self.width.min(width.checked_sub(self.x)?), self.height.min(height.checked_sub(self.y)?));
        (width > 0 && height > 0).then_some(Self { width, height, ..self })
    }

    pub(crate) fn columns(self) -> std::ops::Range<usize> {
        self.x as usize..(self.x + self.width) as usize
    }

    pub(crate) fn rows(self) -> std::ops::Range<usize> {
        self.y as usize..(self.y + self.height) as usize
    }
}

/// A channel's level once its pixel is laid over white.
pub(crate) fn over_white(level: u8, alpha: u8) -> u8 {
    255 - ((255 - u16::from(level)) * u16::from(alpha) / 255) as u8
}

/// A zeroed buffer, or an error where the limits or the system refuse one so large.
pub(super) fn buffer<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>() as u64);
    let refused = || Fault::OverLimit(format!("{} MB of pixels at once; ask for a smaller size", bytes >> 20));
    let len = usize::try_from(len).ok().filter(|_| bytes <= limits::DECODE_BYTES).ok_or_else(refused)?;
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| refused())
}

pub(crate) type Bitmap = PixelGrid<u8>;
pub(crate) type DeepBitmap = PixelGrid<u16>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PixelGrid<Level> {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[Level; 4]>,
}

impl<Level: bytemuck::Pod + Default + Send + Sync> PixelGrid<Level> {
    pub(crate) fn blank(width: u32, height: u32) -> Result<Self> {
        Ok(Self { width, height, pixels: buffer(u64::from(width) * u64::from(height))? })
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[[Level; 4]]> {
        self.pixels.chunks_exact(self.width as usize)
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [[Level; 4]]> {
        self.pixels.chunks_exact_mut(self.width as usize)
    }

    /// The caller keeps `rect` inside the picture.
    pub(crate) fn cropped(&self, rect: Rect) -> Self {
        let mut pixels = Vec::with_capacity(rect.columns().len() * rect.rows().len());
        self.rows()
            .skip(rect.y as usize)
            .take(rect.height as usize)
            .for_each(|row| pixels.extend(&row[rect.columns()]));
        Self { width: rect.width, height: rect.height, pixels }
    }

    /// Upright, given its Exif orientation.
    pub(crate) fn turned(mut self, orientation: u8) -> Self {
        if (5..=8).contains(&orientation) {
            self = self.transposed();
        }
        if matches!(orientation, 3 | 4 | 7 | 8) {
            self.pixels.reverse();
        }
        if matches!(orientation, 2 | 4 | 6 | 8) {
            self.rows_mut().for_each(<[[Level; 4]]>::reverse);
        }
        self
    }

    fn transposed(&self) -> Self {
        // A cache line of source pixels at a time.
        const BAND: usize = 16;
        let (width, height) = (self.width as usize, self.height as usize);
        let mut pixels = vec![[Level::default(); 4]; self.pixels.len()];
        pixels.par_chunks_mut(BAND * height).enumerate().for_each(|(band, out)| {
            for (y, row) in self.pixels.chunks_exact(width).enumerate() {
                for (x, pixel) in row[band * BAND..].iter().take(BAND).enumerate() {
                    out[x * height + y] = *pixel;
                }
            }
        });
        Self { width: self.height, height: self.width, pixels }
    }
}

impl Bitmap {
    pub(crate) fn is_opaque(&self) -> bool {
        self.pixels.chunks(4096).all(|run| run.iter().fold(255, |all, pixel| all & pixel[3]) == 255)
    }

    pub(crate) fn resized(self, width: u32, height: u32) -> Result<Self> {
        if (width, height) == (self.width, self.height) {
            return Ok(self);
        }
        self.scaled(width, height)
    }

    /// As [`Self::resized`], where the picture is still needed.
    pub(crate) fn scaled(&self, width: u32, height: u32) -> Result<Self> {
        let mut scaled = Self::blank(width, height)?;
        let from = TypedImageRef::<U8x4>::from_buffer(self.width, self.height, self.pixels.as_flattened())
            .map_err(not_scaled)?;
        let options = ResizeOptions::new()
            .resize_alg(ResizeAlg::Convolution(FilterType::CatmullRom))
            .use_alpha(!self.is_opaque());
        let mut to =
            TypedImage::<U8x4>::from_buffer(width, height, scaled.pixels.as_flattened_mut()).map_err(not_scaled)?;
        Resizer::new().resize_typed(&from, &mut to, &options).map_err(not_scaled)?;
        Ok(scaled)
    }

    /// Red, green and blue, with anything transparent laid over white.
    pub(crate) fn to_rgb(&self) -> Vec<u8> {
        let flatten = |&[red, green, blue, alpha]: &Pixel| {
            [over_white(red, alpha), over_white(green, alpha), over_white(blue, alpha)]
        };
        self.pixels.iter().map(flatten).collect::<Vec<_>>().into_flattened()
    }

    pub(crate) fn write_png(&self, out: &mut dyn Write) -> Result<()> {
        use image::codecs::png::{CompressionType, FilterType, PngEncoder};
        use image::{ExtendedColorType, ImageEncoder};
        let encoder = PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Adaptive);
        let written = match self.is_opaque() {
            true => encoder.write_image(&self.to_rgb(), self.width, self.height, ExtendedColorType::Rgb8),
            false => encoder.write_image(self.pixels.as_flattened(), self.width, self.height, ExtendedColorType::Rgba8),
        };
        written.map_err(|error| match error {
            image::ImageError::IoError(error) => error.into(),
            other => Fault::refused(format!("the picture cannot be a PNG: {other}")),
        })
    }

    /// Baseline, with chroma halved both ways.
    pub(crate) fn to_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        let (width, height) = (self.width as usize, self.height as usize);
        let encode =
            |bytes: &[u8], format| libjpeg_turbo_rs::compress(bytes, width, height, format, quality, Subsampling::S420);
        let encoded = if self.is_opaque() {
            encode(self.pixels.as_flattened(), PixelFormat::Rgba)
        } else {
            encode(&self.to_rgb(), PixelFormat::Rgb)
        };
        encoded.map_err(|error| Fault::refused(format!("the picture cannot be a JPEG: {error}")))
    }

    /// Baseline, with Huffman tables made for the picture. Only the highest qualities keep the chroma whole.
    pub(crate) fn to_compact_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        const WHOLE_CHROMA_ABOVE: u8 = 95;

        let (width, height) = (self.width as usize, self.height as usize);
        let chroma = if quality > WHOLE_CHROMA_ABOVE { Subsampling::S444 } else { Subsampling::S420 };
        let encode =
            |bytes: &[u8], format| libjpeg_turbo_rs::compress_optimized(bytes, width, height, format, quality, chroma);
        let encoded = if self.is_opaque() {
            encode(self.pixels.as_flattened(), PixelFormat::Rgba)
        } else {
            encode(&self.to_rgb(), PixelFormat::Rgb)
        };
        encoded.map_err(|error| Fault::refused(format!("the picture cannot be a JPEG: {error}")))
    }
}

impl DeepBitmap {
    pub(crate) fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u16::MAX)
    }

    /// For colours that were stored multiplied by their alpha.
    pub(super) fn divide_by_alpha(&mut self) {
        const TOP: u32 = u16::MAX as u32;
        for [colours @ .., alpha] in self.pixels.iter_mut().filter(|pixel| pixel[3] > 0) {
            *colours = colours.map(|level| (u32::from(level) * TOP / u32::from(*alpha)).min(TOP) as u16);
        }
    }

    pub(crate) fn resized(mut self, width: u32, height: u32) -> Result<Self> {
        if (width, height) == (self.width, self.height) {
            return Ok(self);
        }
        let is_opaque = self.is_opaque();
        if !is_opaque {
            for [colours @ .., alpha] in &mut self.pixels {
                *colours = colours.map(|level| (u32::from(level) * u32::from(*alpha) / u32::from(u16::MAX)) as u16);
            }
        }
        let from = ImageBuffer::<Rgba<u16>, _>::from_raw(self.width, self.height, self.pixels.as_flattened());
        let from = from.ok_or_else(|| not_scaled("its size is wrong"))?;
        let levels = imageops::resize(&from, width, height, imageops::FilterType::CatmullRom);

        let mut scaled = Self { width, height, pixels: levels.as_chunks().0.to_vec() };
        if !is_opaque {
            scaled.divide_by_alpha();
        }
        Ok(scaled)
    }
}

fn not_scaled(error: impl std::fmt::Display) -> Fault {
    Fault::malformed(format!("the picture cannot be scaled: {error}"))
}
