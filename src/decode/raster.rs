//! Runs the strips or tiles of an IFD through the pipeline, in parallel bands of rows.

#[cfg(feature = "gui")]
pub(super) mod coarse;
mod reader;

use crate::container::jpeg::Jpeg;
use crate::container::{Source, id};
use crate::decode::bitmap::{Pixel, Rect};
use crate::decode::canvas::{Canvas, MISSING};
use crate::decode::channels::Channels;
use crate::decode::codec::{self, tiff_jpeg};
use crate::decode::colour::{Converter, Row};
use crate::decode::compression::Codec;
use crate::decode::jpeg;
use crate::decode::layout::{Layout, Number, Place};
use crate::decode::progress::Progress;
use crate::decode::raster::reader::Reader;
use crate::decode::samples::Unpacker;
use crate::decode::target::{Decoded, Target};
use crate::error::Result;
use crate::photo::{Frame, Photo};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

/// Rows in one thread's band, where segments are short or can be entered anywhere.
const BAND_ROWS: usize = 64;
/// How much of a picture of measurements is looked at to find their range.
const SAMPLED_SEGMENTS: usize = 16;
const SAMPLED_PIXELS_IN_SEGMENT: usize = 1 << 18;
/// Maps mark "no data" with a value beyond these, such as the most negative one.
const MEASURED: Range<f64> = -9000.0..1e30;

pub(super) fn picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<Decoded> {
    let profile = stored_profile(photo, frame, layout);
    if let Some(stream) = whole_jpeg(layout) {
        let decoded = jpeg::picture(&stream, Some(layout.channels), target)?;
        return Ok(Decoded { profile: profile.or(decoded.profile), ..decoded });
    }

    let (converter, profile) = Converter::for_tiff(layout, profile, target.output)?;
    let canvas = Canvas::new(target.region, target.shrink(), converter.has_alpha())?;
    let damaged = read_rows(layout, target.region, target.progress, || {
        let converter = &converter;
        let mut brush = canvas.brush();
        let mut pixels = vec![MISSING; target.region.width as usize];
        move |y: usize, row: Row, lost: &[Range<usize>]| {
            convert_row(converter, row, lost, &mut pixels);
            brush.paint(y, &mut pixels);
        }
    })?;
    Ok(Decoded { bitmap: canvas.finish(), profile, damaged })
}

fn stored_profile(photo: &Photo, frame: &Frame, layout: &Layout) -> Option<Vec<u8>> {
    let own = layout.tiff.get(layout.ifd, id::ICC_PROFILE);
    Some(own.or_else(|| photo.value(frame, id::ICC_PROFILE))?.bytes)
}

fn convert_row(converter: &Converter, row: Row, lost: &[Range<usize>], pixels: &mut [Pixel]) {
    converter.convert(row, pixels);
    for columns in lost {
        pixels[columns.clone()].fill(MISSING);
    }
}

/// One colour JPEG that is the whole picture can be shrunk while it is decoded.
pub(super) fn whole_jpeg(layout: &Layout) -> Option<Source> {
    if layout.segment_count() != 1 || !matches!(layout.channels, Channels::Rgb | Channels::YCbCr) {
        return None;
    }
    let place = Place { index: 0, plane: 0, width: layout.width, rows: layout.height };
    let stream = tiff_jpeg::stream(layout, place).ok()?;
    let header = Jpeg::parse(stream.clone()).ok()?.frame?;
    let is_whole = header.width as usize == layout.width && header.height as usize == layout.height;
    is_whole.then_some(stream)
}

/// Gives each band's rows, in order, to a sink of its own: the row's number, the region's interleaved samples, and the
/// columns of the region that had no data. Returns whether anything was missing or damaged.
pub(super) fn read_rows<S>(
    layout: &Layout,
    region: Rect,
    progress: &Progress,
    new_sink: impl Fn() -> S + Sync,
) -> Result<bool>
where
    S: FnMut(usize, Row, &[Range<usize>]),
{
    let reader = Reader::new(layout, region.columns(), value_range(layout)?, progress)?;
    let band_rows = if is_seekable(layout) { BAND_ROWS } else { BAND_ROWS.next_multiple_of(layout.segment.1) };
    let rows = region.rows();
    progress.begin(rows.len());

    let bands = rows.start / band_rows..rows.end.div_ceil(band_rows);
    bands.into_par_iter().try_for_each(|band| {
        let top = band * band_rows;
        reader.read_band(top.max(rows.start)..(top + band_rows).min(rows.end), &mut new_sink())
    })?;
    reader.finish()
}

/// Whether any row can be read without those above it.
fn is_seekable(layout: &Layout) -> bool {
    layout.codec == Codec::None && layout.subsampling == (1, 1)
}

/// The values that stand for black and white. Measurements fill no agreed range, so a sample of them is looked at.
pub(super) fn value_range(layout: &Layout) -> Result<Option<(f64, f64)>> {
    let is_float = layout.number == Number::Float;
    let is_deep_and_signed = layout.number == Number::Signed && matches!(layout.bits[..], [9..=u8::MAX]);
    if !is_float && !is_deep_and_signed {
        return Ok(None);
    }
    if let Some(range) = declared_range(layout) {
        return Ok(Some(range));
    }

    let values = sampled_values(layout)?;
    let low = values.iter().copied().fold(f64::MAX, f64::min);
    let high = values.iter().copied().fold(f64::MIN, f64::max);
    // A photo in floats has white at 1, and its highlights may lie well above that.
    let is_in_colour = layout.bits.len() >= 3;
    let is_photo = is_float && low > -0.5 && (high <= 2.0 || (is_in_colour && high < 64.0));
    Ok(Some(if is_photo || low >= high { (0.0, 1.0) } else { (low, high) }))
}

fn declared_range(layout: &Layout) -> Option<(f64, f64)> {
    let bound = |tag: u16| layout.tiff.get(layout.ifd, tag)?.real(0).filter(|bound| bound.abs() < MEASURED.end);
    let low = bound(id::S_MIN_SAMPLE_VALUE)?;
    let high = bound(id::S_MAX_SAMPLE_VALUE)?;
    (low < high).then_some((low, high))
}

/// Of the first plane, from segments all over the picture.
fn sampled_values(layout: &Layout) -> Result<Vec<f64>> {
    let unpacker = Unpacker::new(layout, 0, None)?;
    let width = layout.segment.0;
    let values_in_row = width.min(layout.width) * layout.plane_bits(0).len();
    let segments = layout.across() * layout.down();

    let mut row = vec![0; layout.row_bytes(0, width)];
    let mut values = Vec::new();
    for index in (0..segments).step_by(segments.div_ceil(SAMPLED_SEGMENTS)) {
        let place = Place { index, plane: 0, width, rows: layout.rows_in(index / layout.across()) };
        let Ok(mut rows) = codec::open(layout, place, 0, &AtomicBool::new(false)) else { continue };
        for _ in 0..place.rows.min(1 + SAMPLED_PIXELS_IN_SEGMENT / width) {
            if codec::fill(&mut rows, &mut row) == row.len() {
                values.extend(
                    unpacker.reals(&mut row, values_in_row).into_iter().filter(|value| MEASURED.contains(value)),
                );
            }
        }
    }
    Ok(values)
}
