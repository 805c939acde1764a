//! A bitmap as a PNG or a baseline JPEG, with no metadata.

use crate::decode::bitmap::Bitmap;
use crate::error::{Fault, Result};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageError};
use libjpeg_turbo_rs::{PixelFormat, Subsampling};
use std::borrow::Cow;
use std::io::Write;

/// Only the highest qualities keep the chroma whole.
const WHOLE_CHROMA_ABOVE: u8 = 95;

impl Bitmap {
    pub(crate) fn write_png(&self, out: &mut dyn Write) -> Result<()> {
        let encoder = PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Adaptive);
        let written = if self.is_opaque() {
            encoder.write_image(&self.to_rgb(), self.width, self.height, ExtendedColorType::Rgb8)
        } else {
            encoder.write_image(self.pixels.as_flattened(), self.width, self.height, ExtendedColorType::Rgba8)
        };
        written.map_err(|error| match error {
            ImageError::IoError(error) => error.into(),
            other => Fault::refused(format!("the picture cannot be a PNG: {other}")),
        })
    }

    /// With the standard's Huffman tables, and chroma halved both ways.
    pub(crate) fn to_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        let (levels, format) = self.opaque_levels();
        let (width, height) = (self.width as usize, self.height as usize);
        libjpeg_turbo_rs::compress(&levels, width, height, format, quality, Subsampling::S420).map_err(not_a_jpeg)
    }

    /// With Huffman tables made for the picture.
    pub(crate) fn to_compact_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        let (levels, format) = self.opaque_levels();
        let (width, height) = (self.width as usize, self.height as usize);
        let chroma = if quality > WHOLE_CHROMA_ABOVE { Subsampling::S444 } else { Subsampling::S420 };
        libjpeg_turbo_rs::compress_optimized(&levels, width, height, format, quality, chroma).map_err(not_a_jpeg)
    }

    fn opaque_levels(&self) -> (Cow<'_, [u8]>, PixelFormat) {
        if self.is_opaque() {
            (self.pixels.as_flattened().into(), PixelFormat::Rgba)
        } else {
            (self.to_rgb().into(), PixelFormat::Rgb)
        }
    }
}

fn not_a_jpeg(error: impl std::fmt::Display) -> Fault {
    Fault::refused(format!("the picture cannot be a JPEG: {error}"))
}
