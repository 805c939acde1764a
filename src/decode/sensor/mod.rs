//! Develops sensor data: levels, white balance, colour matrix and tone. DNG's tags are used where they exist, and
//! otherwise the picture is taken to average to grey.

mod curves;
mod demosaic;
mod development;
mod photosites;

use crate::decode::bitmap::{DeepBitmap, Pixel};
use crate::decode::canvas::Canvas;
use crate::decode::layout::Layout;
use crate::decode::sensor::development::Development;
use crate::decode::sensor::photosites::Photosites;
use crate::decode::srgb::{srgb_byte, srgb_word};
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::error::Result;
use crate::photo::{Frame, Photo};
use rayon::prelude::*;

/// Rows that one thread develops at a time.
const BAND_ROWS: usize = 64;

pub(super) fn picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<Decoded> {
    let sensor = Photosites::read(layout, target.progress)?;
    let development = Development::new(&sensor, photo, frame);
    let pixel_at = |x: usize, y: usize| {
        let [red, green, blue] = development.toned(sensor.levels(x, y)).map(srgb_byte);
        [red, green, blue, 255]
    };

    let region = target.region;
    let canvas = Canvas::new(region, target.shrink(), false)?;
    target.progress.begin(region.rows().len());
    region.rows().into_par_iter().step_by(BAND_ROWS).try_for_each(|top| -> Result<()> {
        let mut brush = canvas.brush();
        for y in top..(top + BAND_ROWS).min(region.rows().end) {
            let mut row: Vec<Pixel> = region.columns().map(|x| pixel_at(x, y)).collect();
            brush.paint(y, &mut row);
            target.progress.step()?;
        }
        Ok(())
    })?;
    Ok(Decoded { bitmap: canvas.finish(), profile: None, damaged: sensor.is_damaged })
}

pub(super) fn deep_picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<DecodedDeep> {
    let sensor = Photosites::read(layout, target.progress)?;
    let development = Development::new(&sensor, photo, frame);

    let mut bitmap = DeepBitmap::blank(layout.width as u32, layout.height as u32)?;
    target.progress.begin(layout.height);
    bitmap.pixels.par_chunks_mut(layout.width).enumerate().try_for_each(|(y, row)| {
        for (x, pixel) in row.iter_mut().enumerate() {
            let [red, green, blue] = development.toned(sensor.levels(x, y)).map(srgb_word);
            *pixel = [red, green, blue, u16::MAX];
        }
        target.progress.step()
    })?;
    Ok(DecodedDeep { bitmap, profile: None, damaged: sensor.is_damaged })
}
