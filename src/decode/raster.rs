//! Runs the strips or tiles of an IFD through the pipeline, in parallel bands of rows.

use crate::container::id;
use crate::decode::bitmap::Rect;
use crate::decode::canvas::{Canvas, MISSING};
use crate::decode::channels::Channels;
use crate::decode::codec::{self, Rows, tiff_jpeg};
use crate::decode::colour::{Converter, Row};
use crate::decode::compression::Codec;
use crate::decode::jpeg;
use crate::decode::layout::{Layout, Number, Place};
use crate::decode::progress::Progress;
use crate::decode::samples::{self, Unpacker};
use crate::decode::target::{Decoded, Target};
use crate::error::{Fault, Result};
use crate::photo::{Frame, Photo};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Rows in one thread's band, where segments are short or can be entered anywhere.
const BAND_ROWS: usize = 64;

pub(super) fn picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<Decoded> {
    let profile = layout
        .tiff
        .get(layout.ifd, id::ICC_PROFILE)
        .or_else(|| photo.value(frame, id::ICC_PROFILE))
        .map(|value| value.bytes);
    if let Some(stream) = whole_jpeg(layout) {
        let decoded = jpeg::picture(&stream, Some(layout.channels), target)?;
        return Ok(Decoded { profile: profile.or(decoded.profile), ..decoded });
    }
    let (converter, profile) = Converter::for_tiff(layout, profile, target.output)?;
    let canvas = Canvas::new(target.region, target.shrink(), converter.has_alpha())?;
    let damaged = read_rows(layout, target.region, target.progress, || {
        let (mut brush, mut pixels) = (canvas.brush(), vec![MISSING; target.region.width as usize]);
        let converter = &converter;
        move |y: usize, row: Row, lost: &[Range<usize>]| {
            converter.convert(row, &mut pixels);
            lost.iter().for_each(|columns| pixels[columns.clone()].fill(MISSING));
            brush.paint(y, &mut pixels);
        }
    })?;
    Ok(Decoded { bitmap: canvas.finish(), profile, damaged })
}

/// One colour JPEG that is the whole picture can be shrunk while it is decoded.
pub(super) fn whole_jpeg(layout: &Layout) -> Option<crate::container::Source> {
    let place = Place { index: 0, plane: 0, width: layout.width, rows: layout.height };
    let applies = layout.segment_count() == 1 && matches!(layout.channels, Channels::Rgb | Channels::YCbCr);
    let stream = applies.then(|| tiff_jpeg::stream(layout, place))?.ok()?;
    let header = crate::container::jpeg::Jpeg::parse(stream.clone()).ok()?.frame?;
    ((header.width as usize, header.height as usize) == (layout.width, layout.height)).then_some(stream)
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
    let range = value_range(layout)?;
    let unpackers = (0..layout.planes()).map(|plane| Unpacker::new(layout, plane, range)).collect::<Result<_>>()?;
    let (damaged, got_data, fault) = Default::default();
    let reader = Reader { layout, region, unpackers, progress, damaged, got_data, fault };
    let seekable = layout.codec == Codec::None && layout.subsampling == (1, 1);
    let band = if seekable { BAND_ROWS } else { BAND_ROWS.next_multiple_of(layout.segment.1) };
    let rows = region.rows();
    progress.begin(rows.len());
    (rows.start / band..rows.end.div_ceil(band)).into_par_iter().try_for_each(|index| {
        reader.read_band((index * band).max(rows.start)..((index + 1) * band).min(rows.end), &mut new_sink())
    })?;
    match reader.fault.into_inner().unwrap_or_else(PoisonError::into_inner) {
        _ if reader.got_data.load(Relaxed) => Ok(reader.damaged.load(Relaxed)),
        Some(fault) => Err(fault),
        None => Err(Fault::malformed("the picture data is missing or damaged")),
    }
}

/// The values that stand for black and white. Measurements fill no agreed range, so a sample of them is looked at.
pub(super) fn value_range(layout: &Layout) -> Result<Option<(f64, f64)>> {
    let is_measurement = layout.number == Number::Float
        || (layout.number == Number::Signed && layout.bits.len() == 1 && layout.bits[0] > 8);
    if !is_measurement {
        return Ok(None);
    }
    let bound = |tag: u16| layout.tiff.get(layout.ifd, tag)?.real(0).filter(|bound| bound.abs() < 1e30);
    if let Some(range) =
        bound(id::S_MIN_SAMPLE_VALUE).zip(bound(id::S_MAX_SAMPLE_VALUE)).filter(|(low, high)| low < high)
    {
        return Ok(Some(range));
    }
    let (unpacker, width) = (Unpacker::new(layout, 0, None)?, layout.segment.0);
    let mut row = vec![0; layout.row_bytes(0, width)];
    let mut seen = Vec::new();
    let segments = layout.across() * layout.down();
    for index in (0..segments).step_by(segments.div_ceil(16)) {
        let place = Place { index, plane: 0, width, rows: layout.rows_in(index / layout.across()) };
        let Ok(mut rows) = codec::open(layout, place, 0, &AtomicBool::new(false)) else { continue };
        for _ in 0..place.rows.min(1 + (1 << 18) / width) {
            if codec::fill(&mut rows, &mut row) == row.len() {
                // Maps mark "no data" with the most negative value.
                let values = unpacker.reals(&mut row, width.min(layout.width) * layout.plane_bits(0).len());
                seen.extend(values.into_iter().filter(|value| (-9000.0..1e30).contains(value)));
            }
        }
    }
    let (low, high) = seen.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let is_photo =
        layout.number == Number::Float && low > -0.5 && (high <= 2.0 || layout.bits.len() >= 3 && high < 64.0);
    Ok(Some(if is_photo || low >= high { (0.0, 1.0) } else { (low, high) }))
}

struct Reader<'a> {
    layout: &'a Layout<'a>,
    region: Rect,
    unpackers: Vec<Unpacker>,
    progress: &'a Progress,
    damaged: AtomicBool,
    got_data: AtomicBool,
    fault: Mutex<Option<Fault>>,
}

impl Reader<'_> {
    /// A segment that cannot be opened reads as empty, so that the others still show.
    fn open(&self, column: usize, plane: usize, y: usize) -> Rows {
        let layout = self.layout;
        let (segment_row, skip) = (y / layout.segment.1, y % layout.segment.1);
        let index = (plane * layout.down() + segment_row) * layout.across() + column;
        let place = Place { index, plane, width: layout.segment.0, rows: layout.rows_in(segment_row) };
        codec::open(layout, place, skip, &self.damaged).unwrap_or_else(|fault| {
            self.fault.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(fault);
            Box::new(std::io::empty())
        })
    }

    fn read_band(&self, rows: Range<usize>, sink: &mut impl FnMut(usize, Row, &[Range<usize>])) -> Result<()> {
        let (layout, wanted) = (self.layout, self.region.columns());
        let (width, samples, planes, are_bytes) =
            (layout.segment.0, layout.bits.len(), layout.planes(), samples::are_bytes(layout));
        let columns = wanted.start / width..wanted.end.div_ceil(width);
        let len = columns.len() * width * samples;
        let (mut bytes, mut words) =
            if are_bytes { (vec![0_u8; len], Vec::new()) } else { (Vec::new(), vec![0_u16; len]) };
        let mut packed: Vec<Vec<u8>> = (0..planes).map(|plane| vec![0; layout.row_bytes(plane, width)]).collect();
        let (mut open, mut lost, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
        for y in rows.clone() {
            self.progress.step()?;
            if y == rows.start || y % layout.segment.1 == 0 {
                open.clear();
                open.extend(
                    columns.clone().flat_map(|column| (0..planes).map(move |plane| self.open(column, plane, y))),
                );
            }
            lost.clear();
            for (index, input) in open.iter_mut().enumerate() {
                let (column, plane) = (index / planes, index % planes);
                let (unpacker, out) =
                    (&self.unpackers[plane], column * width * samples..(column + 1) * width * samples);
                let row = if are_bytes && planes == 1 { &mut bytes[out.clone()] } else { &mut packed[plane][..] };
                if codec::fill(input, row) < row.len() {
                    let left = (columns.start + column) * width;
                    lost.push(left.saturating_sub(wanted.start)..(left + width).min(wanted.end) - wanted.start);
                } else if are_bytes {
                    unpacker.restore_bytes(row);
                    if planes > 1 {
                        bytes[out]
                            .iter_mut()
                            .skip(plane)
                            .step_by(planes)
                            .zip(&packed[plane])
                            .for_each(|(to, from)| *to = *from);
                    }
                } else {
                    let unpacked = unpacker.words(row, width * samples / planes, &mut scratch);
                    words[out].iter_mut().skip(plane).step_by(planes).zip(unpacked).for_each(|(to, from)| *to = from);
                }
            }
            self.damaged.fetch_or(!lost.is_empty(), Relaxed);
            self.got_data.fetch_or(lost.len() < open.len(), Relaxed);
            let part = (wanted.start - columns.start * width) * samples..(wanted.end - columns.start * width) * samples;
            sink(y, if are_bytes { Row::Bytes(&bytes[part]) } else { Row::Words(&words[part]) }, &lost);
        }
        Ok(())
    }
}
