//! Chooses a rendition and its decoder, then scales, converts and turns what that gives.

use crate::container::{IfdId, Source, id, limits};
use crate::decode::bitmap::{Bitmap, Rect};
use crate::decode::channels::Channels;
use crate::decode::layout_tags::layout_of;
use crate::decode::progress::Progress;
use crate::decode::request::{Picture, Request};
use crate::decode::target::{Decoded, Target};
use crate::decode::{coded, icc, jpeg, raster, sensor};
use crate::error::{Fault, Result};
use crate::format::InterlaceField;
use crate::photo::{Frame, Photo, Pixels, Purpose, Rendition};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How the notice begins that a lesser rendition stands in for the best.
pub(crate) const FALLBACK_NOTICE: &str = "Showing the";
const DNG_DEFAULT_SCALE: u16 = 0xC61E;

pub(crate) fn decode(photo: &Photo, frame: &Frame, request: &Request, progress: &Progress) -> Result<Picture> {
    let mut first_failure: Option<Failure> = None;
    for (index, rendition) in frame.renditions.iter().enumerate() {
        let is_candidate = match request.rendition {
            Some(wanted) => index == wanted,
            None => index == 0 || rendition.purpose != Purpose::Mask,
        };
        if !is_candidate {
            continue;
        }

        match contained(|| render(photo, frame, index, request, progress)) {
            Ok(mut picture) => {
                if let Some(failure) = first_failure {
                    picture.notices.push(failure.notice(rendition.purpose));
                }
                return Ok(picture);
            }
            Err(Fault::Cancelled) => return Err(Fault::Cancelled),
            Err(fault) => {
                first_failure.get_or_insert(Failure { purpose: rendition.purpose, fault });
            }
        }
    }

    match first_failure {
        Some(failure) => Err(failure.fault),
        None => Err(Fault::malformed("the file describes no picture")),
    }
}

/// Why a rendition was passed over.
struct Failure {
    purpose: Purpose,
    fault: Fault,
}

impl Failure {
    fn notice(&self, shown: Purpose) -> String {
        format!("{FALLBACK_NOTICE} {}, not the {}: {}", shown.label(), self.purpose.label(), self.fault)
    }
}

/// A codec's panic costs this picture only.
pub(super) fn contained<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    let attempt = catch_unwind(AssertUnwindSafe(decode));
    attempt.unwrap_or_else(|_| Err(Fault::malformed("the picture data broke its decoder")))
}

pub(super) fn render(
    photo: &Photo,
    frame: &Frame,
    index: usize,
    request: &Request,
    progress: &Progress,
) -> Result<Picture> {
    let rendition = &frame.renditions[index];
    let Rendition { width, height, .. } = *rendition;
    check_size(width, height)?;

    let region = request.region.and_then(|region| region.within(width, height)).unwrap_or(Rect::whole(width, height));
    let scale = request.max_side.map_or(1.0, |side| (f64::from(side) / f64::from(width.max(height))).min(1.0));
    let scaled = |len: u32| ((f64::from(len) * scale).round() as u32).max(1);
    let target =
        Target { region, size: (scaled(region.width), scaled(region.height)), output: &request.output, progress };

    let decoded = match &rendition.pixels {
        Pixels::Jpeg(source) => jpeg::picture(source, None, &target)?,
        Pixels::Raster(ifd) => ifd_picture(photo, frame, *ifd, &target)?,
        Pixels::Coded(coded) => coded::picture(coded, &target)?,
        Pixels::Sensor(_) => return Err(Fault::unsupported("sensor data in its maker's own packing")),
        Pixels::Fields(fields) => weave(photo, frame, rendition, fields, &target)?,
    };
    let mut bitmap = decoded.bitmap.resized(target.size.0, target.size.1)?;

    let mut notices = Vec::new();
    if decoded.damaged {
        notices.push("Part of the picture data is missing or damaged".to_owned());
    }
    let is_adobe_rgb = icc::is_adobe_rgb(photo, frame);
    if let Err(why) = icc::convert(&mut bitmap, decoded.profile.as_deref(), is_adobe_rgb, &request.output) {
        notices.push(format!("The colour profile is ignored: {why}"));
    }
    if !request.unturned {
        bitmap = bitmap.turned(frame.orientation());
    }
    Ok(Picture { bitmap, rendition: index, notices, is_damaged: decoded.damaged })
}

pub(super) fn check_size(width: u32, height: u32) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Fault::malformed("the picture has no width or no height"));
    }
    if width.max(height) > limits::SIDE || u64::from(width) * u64::from(height) > limits::PIXELS {
        return Err(Fault::OverLimit(format!("a picture of {width} × {height} pixels")));
    }
    Ok(())
}

fn ifd_picture(photo: &Photo, frame: &Frame, ifd: IfdId, target: &Target) -> Result<Decoded> {
    let layout = layout_of(photo, ifd)?;
    if layout.is_sensor_data() {
        return sensor::picture(photo, frame, &layout, target);
    }
    raster::picture(photo, frame, &layout, target)
}

/// An IFD's picture as one ordinary JPEG stream, if that is how it is stored.
pub(crate) fn as_jpeg_stream(photo: &Photo, ifd: IfdId) -> Option<Source> {
    let layout = layout_of(photo, ifd).ok()?;
    if layout.channels == Channels::YCbCr { raster::whole_jpeg(&layout) } else { None }
}

/// Interleaves the rows and columns of interlace fields.
fn weave(
    photo: &Photo,
    frame: &Frame,
    rendition: &Rendition,
    fields: &[InterlaceField],
    target: &Target,
) -> Result<Decoded> {
    let columns = distinct(fields.iter().map(|field| field.column));
    let rows = distinct(fields.iter().map(|field| field.row));
    let mut parts = Vec::new();
    for field in fields {
        let region = layout_of(photo, field.ifd)?.bounds();
        let whole = Target { region, size: (region.width, region.height), ..*target };
        parts.push(ifd_picture(photo, frame, field.ifd, &whole)?);
    }

    let mut woven = Bitmap::blank(rendition.width, rendition.height)?;
    for (field, part) in fields.iter().zip(&parts) {
        let first_column = columns.partition_point(|&other| other < field.column);
        let first_row = rows.partition_point(|&other| other < field.row);
        for (to, from) in woven.rows_mut().skip(first_row).step_by(rows.len()).zip(part.bitmap.rows()) {
            for (to, from) in to.iter_mut().skip(first_column).step_by(columns.len()).zip(from) {
                *to = *from;
            }
        }
    }

    let damaged = parts.iter().any(|part| part.damaged);
    let profile = parts.pop().and_then(|last| last.profile);
    Ok(Decoded { bitmap: woven.cropped(target.region), profile, damaged })
}

/// In rising order.
fn distinct(numbers: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut numbers: Vec<u32> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// A pixel's width over its height. One that is nearly square, or absurdly far from it, counts as square.
pub(crate) fn pixel_aspect(photo: &Photo, rendition: &Rendition) -> f32 {
    match stated_aspect(photo, rendition) {
        Some(aspect) if (0.125..=8.0).contains(&aspect) && (aspect - 1.0).abs() > 0.01 => aspect as f32,
        _ => 1.0,
    }
}

fn stated_aspect(photo: &Photo, rendition: &Rendition) -> Option<f64> {
    let tiff = photo.tiff()?;
    let ifd = rendition.ifd()?;
    if let [across, down] = tiff.reals(ifd, DNG_DEFAULT_SCALE)[..] {
        return Some(across / down);
    }
    let resolution = |tag: u16| tiff.get(ifd, tag)?.real(0);
    Some(resolution(id::Y_RESOLUTION)? / resolution(id::X_RESOLUTION)?)
}
