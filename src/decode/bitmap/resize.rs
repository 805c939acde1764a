//! Scales bitmaps with a Catmull-Rom filter. Colours count in proportion to their alpha.

use crate::decode::bitmap::{Bitmap, DeepBitmap};
use crate::error::{Fault, Result};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8x4;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};
use image::{ImageBuffer, Rgba, imageops};

impl Bitmap {
    pub(crate) fn resized(self, width: u32, height: u32) -> Result<Self> {
        if width == self.width && height == self.height {
            return Ok(self);
        }
        self.scaled(width, height)
    }

    /// As [`Self::resized`], where the picture is still needed.
    pub(crate) fn scaled(&self, width: u32, height: u32) -> Result<Self> {
        let mut scaled = Self::blank(width, height)?;
        let from = TypedImageRef::<U8x4>::from_buffer(self.width, self.height, self.pixels.as_flattened())
            .map_err(not_scaled)?;
        let mut to =
            TypedImage::<U8x4>::from_buffer(width, height, scaled.pixels.as_flattened_mut()).map_err(not_scaled)?;

        let filter = ResizeAlg::Convolution(FilterType::CatmullRom);
        let options = ResizeOptions::new().resize_alg(filter).use_alpha(!self.is_opaque());
        Resizer::new().resize_typed(&from, &mut to, &options).map_err(not_scaled)?;
        Ok(scaled)
    }
}

impl DeepBitmap {
    pub(crate) fn resized(mut self, width: u32, height: u32) -> Result<Self> {
        if width == self.width && height == self.height {
            return Ok(self);
        }
        let has_alpha = !self.is_opaque();
        if has_alpha {
            self.multiply_by_alpha();
        }

        let from = ImageBuffer::<Rgba<u16>, _>::from_raw(self.width, self.height, self.pixels.as_flattened())
            .ok_or_else(|| not_scaled("its size is wrong"))?;
        let levels = imageops::resize(&from, width, height, imageops::FilterType::CatmullRom);

        let mut scaled = Self { width, height, pixels: levels.as_chunks().0.to_vec() };
        if has_alpha {
            scaled.divide_by_alpha();
        }
        Ok(scaled)
    }
}

fn not_scaled(error: impl std::fmt::Display) -> Fault {
    Fault::malformed(format!("the picture cannot be scaled: {error}"))
}
