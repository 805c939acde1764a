//! From a frame to pixels: segments, codec, samples, colour, scale, orientation.

mod bitmap;
mod canvas;
mod codec;
mod coded;
mod colour;
pub(crate) mod deep;
mod demosaic;
mod heif;
pub(crate) mod icc;
mod jpeg;
mod jpeg_xl;
mod layout;
mod png;
mod raster;
mod samples;
mod sensor;
#[cfg(test)]
mod tests;
mod unpack;
mod verify;
mod webp;
mod whole;

pub(crate) use bitmap::{Bitmap, DeepBitmap, Rect, over_white};
pub(crate) use heif::av1::serve_if_asked as serve_as_decoder_if_asked;
pub(crate) use icc::Output;
pub(crate) use jpeg::Channels;
pub(crate) use layout::photometric;
pub(crate) use unpack::{Span, has_inks, spans, unpack};
pub(crate) use verify::{Soundness, verify};

use crate::container::{IfdId, limits};
use crate::error::{Fault, Result};
use crate::format::InterlaceField;
use crate::photo::{Frame, Photo, Pixels, Purpose, Rendition};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// How the notice begins that a lesser rendition stands in for the best.
pub(crate) const FALLBACK_NOTICE: &str = "Showing the";

/// Shared between a decode and whoever waits for it.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    cancelled: AtomicBool,
    done: AtomicU32,
    total: AtomicU32,
}

impl Progress {
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    #[cfg(feature = "gui")]
    pub(crate) fn fraction(&self) -> Option<f32> {
        let total = self.total.load(Relaxed);
        (total > 0).then(|| self.done.load(Relaxed) as f32 / total as f32)
    }

    pub(crate) fn begin(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.total.store(steps as u32, Relaxed);
    }

    /// Counts a step, and fails once the work is no longer wanted.
    pub(crate) fn step(&self) -> Result<()> {
        self.done.fetch_add(1, Relaxed);
        self.check()
    }

    /// Fails once the work is no longer wanted.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Fault::Cancelled) } else { Ok(()) }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// An index into the frame's renditions. None takes the best that decodes.
    pub rendition: Option<usize>,
    /// Bounds the longer side that the whole picture would have. Nothing is enlarged.
    pub max_side: Option<u32>,
    /// Part of the picture as stored, in the rendition's own pixels.
    pub region: Option<Rect>,
    /// Leave the picture as stored, for a caller that turns it itself.
    pub unturned: bool,
    pub output: Output,
}

pub(crate) struct Picture {
    pub bitmap: Bitmap,
    /// The index of the rendition that it shows.
    pub rendition: usize,
    /// What the viewer should know: damage, or why a better rendition was passed over.
    pub notices: Vec<String>,
    /// Whether part of its data is missing or unreadable.
    pub is_damaged: bool,
}

/// What a decoder is asked for: `region` of the stored picture, at no less than `size`.
#[derive(Clone, Copy)]
struct Target<'a> {
    region: Rect,
    size: (u32, u32),
    output: &'a Output,
    progress: &'a Progress,
}

impl Target<'_> {
    /// The largest whole factor that the region can shrink by.
    fn shrink(&self) -> u32 {
        (self.region.width / self.size.0).min(self.region.height / self.size.1).max(1)
    }
}

struct Decoded {
    bitmap: Bitmap,
    /// The profile that the bitmap's colours are still in.
    profile: Option<Vec<u8>>,
    damaged: bool,
}

/// As `Decoded`, in sixteen bits, and always whole.
struct DecodedDeep {
    bitmap: DeepBitmap,
    profile: Option<Vec<u8>>,
    damaged: bool,
}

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

fn render(photo: &Photo, frame: &Frame, index: usize, request: &Request, progress: &Progress) -> Result<Picture> {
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
        Pixels::Raster(ifd) => raster::picture(photo, frame, *ifd, &target)?,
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

fn check_size(width: u32, height: u32) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Fault::malformed("the picture has no width or no height"));
    }
    if width.max(height) > limits::SIDE || u64::from(width) * u64::from(height) > limits::PIXELS {
        return Err(Fault::OverLimit(format!("a picture of {width} × {height} pixels")));
    }
    Ok(())
}

/// An IFD's picture as one ordinary JPEG stream, if that is how it is stored.
pub(crate) fn as_jpeg_stream(photo: &Photo, ifd: IfdId) -> Option<crate::container::Source> {
    let layout = layout::Layout::of(photo.tiff()?, ifd).ok()?;
    raster::whole_jpeg(&layout).filter(|_| layout.channels == jpeg::Channels::YCbCr)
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
        let region = raster::bounds(photo, ifd)?;
        let field =
            raster::picture(photo, frame, ifd, &Target { region, size: (region.width, region.height), ..*target })?;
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
