//! Decodes a WebP picture, or the first frame of an animation.

use crate::decode::bitmap::Bitmap;
use crate::decode::target::{Decoded, Target};
use crate::decode::whole;
use crate::error::{Fault, Result};
use crate::format::webp::WebpPicture;
use image_webp::{DecodingError, WebPDecoder};
use std::io::Cursor;

pub(super) fn picture(picture: &WebpPicture, target: &Target) -> Result<Decoded> {
    let fits = |axis: usize| picture.corner[axis] + picture.size[axis] <= picture.canvas[axis];
    if !fits(0) || !fits(1) {
        return Err(Fault::malformed("the animation's first frame lies outside its picture"));
    }
    whole::check_claim(picture.canvas, picture.stored_bytes())?;
    target.progress.begin(1);
    target.progress.step()?;

    let mut bitmap = pixels(picture)?;
    if picture.size != picture.canvas {
        bitmap = on_clear_canvas(&bitmap, picture)?;
    }
    let profile = match &picture.profile {
        Some(profile) => Some(profile.all()?.into_owned()),
        None => None,
    };
    let bitmap = whole::part_wanted(bitmap, picture.samples().has_alpha, target)?;
    Ok(Decoded { bitmap, profile, damaged: picture.is_cut_short() })
}

fn pixels(picture: &WebpPicture) -> Result<Bitmap> {
    let damaged = |error: DecodingError| Fault::malformed(format!("the WebP data is damaged: {error}"));
    let mut decoder = WebPDecoder::new(Cursor::new(picture.as_still()?)).map_err(damaged)?;
    let mut bitmap = Bitmap::blank(picture.size[0], picture.size[1])?;
    let count = bitmap.pixels.len();
    let bytes = bitmap.pixels.as_flattened_mut();

    if decoder.has_alpha() {
        decoder.read_image(bytes).map_err(damaged)?;
        return Ok(bitmap);
    }
    decoder.read_image(&mut bytes[..3 * count]).map_err(damaged)?;
    // From the back, so that no pixel is overwritten before it has moved.
    for index in (0..count).rev() {
        bytes.copy_within(3 * index..3 * index + 3, 4 * index);
        bytes[4 * index + 3] = u8::MAX;
    }
    Ok(bitmap)
}

/// The background colour is only a hint (RFC 9649, 2.7.1.1), which browsers do not take.
fn on_clear_canvas(frame: &Bitmap, picture: &WebpPicture) -> Result<Bitmap> {
    let [left, top] = picture.corner.map(|distance| distance as usize);
    let mut canvas = Bitmap::blank(picture.canvas[0], picture.canvas[1])?;
    canvas.pixels.fill([0; 4]);
    for (to, from) in canvas.rows_mut().skip(top).zip(frame.rows()) {
        to[left..][..from.len()].copy_from_slice(from);
    }
    Ok(canvas)
}
