//! A picture of more than eight bits, decoded to sixteen. Its colours are not converted: it comes with its profile.

use crate::container::{IfdId, id};
use crate::decode::bitmap::{DeepBitmap, Rect};
use crate::decode::colour::{Converter, Row};
use crate::decode::icc::{self, Output};
use crate::decode::layout::{Layout, photometric};
use crate::decode::layout_tags::layout_of;
use crate::decode::progress::Progress;
use crate::decode::render::{check_size, contained};
use crate::decode::request::Request;
use crate::decode::target::{DecodedDeep, Target};
use crate::decode::{heif, jpeg_xl, png, raster, samples, sensor};
use crate::error::{Fault, Result};
use crate::format::CodedStream;
use crate::photo::{Frame, Photo, Pixels, Rendition};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

pub(crate) struct DeepPicture {
    pub bitmap: DeepBitmap,
    /// What its colours are in. None is sRGB.
    pub profile: Option<Vec<u8>>,
    pub is_damaged: bool,
}

/// How many bits each sample has. It fails, with the reason, unless the rendition can be decoded to more than eight.
pub(crate) fn bits(photo: &Photo, rendition: &Rendition) -> Result<u8> {
    let bits = match &rendition.pixels {
        Pixels::Raster(ifd) => raster_bits(&layout_of(photo, *ifd)?)?,
        Pixels::Coded(coded) => coded.samples.bits,
        Pixels::Jpeg(_) => return Err(Fault::refused("the picture is a JPEG, of which Cutline decodes 8 bits")),
        Pixels::Fields(_) => return Err(Fault::unsupported("an interlaced picture in 16 bits")),
        Pixels::Sensor(_) => return Err(Fault::unsupported("sensor data in its maker's own packing")),
    };
    if bits <= 8 {
        return Err(Fault::refused("the picture has no more than 8 bits, and 16 would add nothing to it"));
    }
    Ok(bits)
}

fn raster_bits(layout: &Layout) -> Result<u8> {
    let bits = layout.bits.iter().copied().max().unwrap_or(0);
    let is_known = match layout.photometric {
        photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO => {
            !layout.tiff.has(layout.ifd, id::GRAY_RESPONSE_CURVE)
        }
        photometric::RGB => layout.bits.len() >= 3,
        photometric::CFA | photometric::LINEAR_RAW => true,
        _ => false,
    };
    if bits > 8 && !is_known {
        return Err(Fault::unsupported("16 bits from a picture that is not plain grey, RGB or sensor data"));
    }
    Ok(bits)
}

/// Takes the request's rendition, or else the first: a preview is no stand-in for a deep picture. No region is cut out.
pub(crate) fn decode(photo: &Photo, frame: &Frame, request: &Request, progress: &Progress) -> Result<DeepPicture> {
    let rendition = frame.renditions.get(request.rendition.unwrap_or(0));
    let rendition = rendition.ok_or_else(|| Fault::malformed("the file describes no picture"))?;
    let Rendition { width, height, .. } = *rendition;
    check_size(width, height)?;
    bits(photo, rendition)?;

    let target =
        Target { region: Rect::whole(width, height), size: (width, height), output: &request.output, progress };
    let DecodedDeep { mut bitmap, mut profile, damaged } = contained(|| render(photo, frame, rendition, &target))?;

    if let Some(side) = request.max_side.filter(|&side| side < width.max(height)) {
        let scaled =
            |len: u32| ((f64::from(len) * f64::from(side) / f64::from(width.max(height))).round() as u32).max(1);
        bitmap = bitmap.resized(scaled(width), scaled(height))?;
    }
    if !request.unturned {
        bitmap = bitmap.turned(frame.orientation());
    }
    if request.output == Output::Plain {
        profile = None;
    } else if profile.is_none() && icc::is_adobe_rgb(photo, frame) {
        profile = icc::adobe_rgb_profile();
    }
    Ok(DeepPicture { bitmap, profile, is_damaged: damaged })
}

fn render(photo: &Photo, frame: &Frame, rendition: &Rendition, target: &Target) -> Result<DecodedDeep> {
    let shallow = || Fault::unsupported("this kind of picture in 16 bits");
    match &rendition.pixels {
        Pixels::Raster(ifd) => render_raster(photo, frame, *ifd, target),
        Pixels::Coded(coded) => match &coded.stream {
            CodedStream::Item(image) => heif::deep_picture(image, target),
            CodedStream::JpegXl(codestream) => jpeg_xl::deep_picture(codestream, target),
            CodedStream::Png(picture) => png::deep_picture(picture, target),
            CodedStream::Webp(_) => Err(shallow()),
        },
        _ => Err(shallow()),
    }
}

fn render_raster(photo: &Photo, frame: &Frame, ifd: IfdId, target: &Target) -> Result<DecodedDeep> {
    let layout = layout_of(photo, ifd)?;
    if layout.is_sensor_data() {
        return sensor::deep_picture(photo, frame, &layout, target);
    }
    let profile = layout.tiff.get(ifd, id::ICC_PROFILE).or_else(|| photo.value(frame, id::ICC_PROFILE));
    let (converter, _) = Converter::for_tiff(&layout, None, &Output::Plain)?;
    let alpha = converter.alpha();
    let alpha_index = alpha.map(|alpha| alpha.index);

    let whole = layout.bounds();
    let bitmap = Mutex::new(DeepBitmap::blank(whole.width, whole.height)?);
    let damaged = raster::read_rows(&layout, whole, target.progress, || {
        |y: usize, row: Row, _: &[Range<usize>]| {
            let Row::Words(levels) = row else { return };
            let pixels = raster_pixels(&layout, levels, alpha_index);
            let mut bitmap = bitmap.lock().unwrap_or_else(PoisonError::into_inner);
            bitmap.pixels[y * layout.width..][..pixels.len()].copy_from_slice(&pixels);
        }
    })?;

    let mut bitmap = bitmap.into_inner().unwrap_or_else(PoisonError::into_inner);
    if alpha.is_some_and(|alpha| alpha.is_associated) {
        bitmap.divide_by_alpha();
    }
    Ok(DecodedDeep { bitmap, profile: profile.map(|value| value.bytes), damaged })
}

/// One row, with its levels stretched to fill sixteen bits.
fn raster_pixels(layout: &Layout, levels: &[u16], alpha_index: Option<usize>) -> Vec<[u16; 4]> {
    let top = (1_u32 << samples::depth(layout)) - 1;
    let stretched = |level: u16| ((u32::from(level).min(top) * u32::from(u16::MAX) + top / 2) / top) as u16;

    let mut pixels = Vec::with_capacity(layout.width);
    for samples in levels.chunks_exact(layout.bits.len()) {
        let [red, green, blue] = match layout.photometric {
            photometric::RGB => [samples[0], samples[1], samples[2]].map(stretched),
            photometric::WHITE_IS_ZERO => [!stretched(samples[0]); 3],
            _ => [stretched(samples[0]); 3],
        };
        pixels.push([red, green, blue, alpha_index.map_or(u16::MAX, |index| stretched(samples[index]))]);
    }
    pixels
}
