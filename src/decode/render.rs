//! Chooses a rendition and its decoder, then scales, converts and turns what that gives.

use crate::container::{IfdId, limits};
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

pub(crate) fn decode(photo: &Photo, frame: &Frame, request: &Request, progress: &Progress) -> Result<Picture> {
    let all = 0..frame.renditions.len();
    let candidates = all.filter(|&index| match request.rendition {
        Some(wanted) => index == wanted,
        None => index == 0 || frame.renditions[index].purpose != Purpose::Mask,
    });
    let mut first_failure: Option<(Purpose, Fault)> = None;
    for index in candidates {
        let rendition = &frame.renditions[index];
        // A codec's panic costs this picture only.
        let attempt = catch_unwind(AssertUnwindSafe(|| render(photo, frame, index, request, progress)));
        match attempt.unwrap_or_else(|_| Err(Fault::malformed("the picture data broke its decoder"))) {
            Ok(mut picture) => {
                picture.notices.extend(first_failure.map(|(purpose, fault)| {
                    format!("{FALLBACK_NOTICE} {}, not the {}: {fault}", rendition.purpose.label(), purpose.label())
                }));
                return Ok(picture);
            }
            Err(Fault::Cancelled) => return Err(Fault::Cancelled),
            Err(fault) => first_failure = first_failure.or(Some((rendition.purpose, fault))),
        }
    }
    Err(first_failure.map_or_else(|| Fault::malformed("the file describes no picture"), |(_, fault)| fault))
}

pub(super) fn render(
    photo: &Photo,
    frame: &Frame,
    index: usize,
    request: &Request,
    progress: &Progress,
) -> Result<Picture> {
    let rendition = &frame.renditions[index];
    let (width, height) = (rendition.width, rendition.height);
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
    notices.extend(decoded.damaged.then(|| "Part of the picture data is missing or damaged".to_owned()));
    if let Err(why) =
        icc::convert(&mut bitmap, decoded.profile.as_deref(), icc::is_adobe_rgb(photo, frame), &request.output)
    {
        notices.push(format!("The colour profile is ignored: {why}"));
    }
    let bitmap = if request.unturned { bitmap } else { bitmap.turned(frame.orientation()) };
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
pub(crate) fn as_jpeg_stream(photo: &Photo, ifd: IfdId) -> Option<crate::container::Source> {
    let layout = layout_of(photo, ifd).ok()?;
    raster::whole_jpeg(&layout).filter(|_| layout.channels == Channels::YCbCr)
}

/// Interleaves the rows and columns of interlace fields.
fn weave(
    photo: &Photo,
    frame: &Frame,
    rendition: &Rendition,
    fields: &[InterlaceField],
    target: &Target,
) -> Result<Decoded> {
    let ranks = |place: fn(&InterlaceField) -> u32| {
        Vec::from_iter(fields.iter().map(place).collect::<std::collections::BTreeSet<u32>>())
    };
    let (columns, rows) = (ranks(|field| field.column), ranks(|field| field.row));
    let mut parts = Vec::new();
    for &InterlaceField { ifd, column, row } in fields {
        let region = layout_of(photo, ifd)?.bounds();
        let field = ifd_picture(photo, frame, ifd, &Target { region, size: (region.width, region.height), ..*target })?;
        parts.push((
            field,
            columns.partition_point(|&other| other < column),
            rows.partition_point(|&other| other < row),
        ));
    }
    let mut woven = Bitmap::blank(rendition.width, rendition.height)?;
    for (field, column, row) in &parts {
        for (to, from) in woven.rows_mut().skip(*row).step_by(rows.len()).zip(field.bitmap.rows()) {
            to.iter_mut().skip(*column).step_by(columns.len()).zip(from).for_each(|(to, from)| *to = *from);
        }
    }
    let damaged = parts.iter().any(|(field, ..)| field.damaged);
    Ok(Decoded {
        bitmap: woven.cropped(target.region),
        profile: parts.pop().and_then(|(field, ..)| field.profile),
        damaged,
    })
}

/// A pixel's width over its height.
pub(crate) fn pixel_aspect(photo: &Photo, rendition: &Rendition) -> f32 {
    use crate::container::id;
    const DNG_DEFAULT_SCALE: u16 = 0xC61E;
    let aspect =
        photo.tiff().zip(rendition.ifd()).and_then(|(tiff, ifd)| match tiff.reals(ifd, DNG_DEFAULT_SCALE)[..] {
            [across, down] => Some(across / down),
            _ => Some(tiff.get(ifd, id::Y_RESOLUTION)?.real(0)? / tiff.get(ifd, id::X_RESOLUTION)?.real(0)?),
        });
    aspect.filter(|aspect| (0.125..=8.0).contains(aspect) && (aspect - 1.0).abs() > 0.01).unwrap_or(1.0) as f32
}
