//! A picture's samples without their compression and in their own colours, for storing them anew.

use crate::container::jpeg::Jpeg;
use crate::container::{ByteOrder, IfdId, Source, id};
use crate::decode::bitmap::buffer;
use crate::decode::channels::Channels;
use crate::decode::colour::Row;
use crate::decode::layout::{Layout, Number, photometric};
use crate::decode::layout_tags::layout_of;
use crate::decode::progress::Progress;
use crate::decode::{jpeg, raster, samples};
use crate::error::Result;
use crate::format::Turn;
use crate::photo::{Photo, Pixels};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// Interleaved grey, RGB or inks, with no extra samples.
pub(crate) struct Unpacked {
    pub width: u32,
    pub height: u32,
    pub channels: usize,
    pub are_inks: bool,
    /// 8 or 16.
    pub bits: u16,
    pub bytes: Vec<u8>,
}

/// None for a picture that 8-bit RGB holds as well, and for colours that are not grey, RGB or inks.
pub(crate) fn unpack(photo: &Photo, pixels: &Pixels, order: ByteOrder, most_bits: u8) -> Result<Option<Unpacked>> {
    match pixels {
        Pixels::Raster(ifd) => unpack_raster(photo, *ifd, order, most_bits),
        Pixels::Jpeg(stream) if has_inks(photo, pixels) => unpack_jpeg_inks(stream),
        _ => Ok(None),
    }
}

pub(crate) fn has_inks(photo: &Photo, pixels: &Pixels) -> bool {
    match pixels {
        Pixels::Raster(ifd) => layout_of(photo, *ifd).is_ok_and(|layout| layout.photometric == photometric::SEPARATED),
        Pixels::Jpeg(stream) => Jpeg::parse(stream.clone())
            .is_ok_and(|jpeg| matches!(Channels::of(&jpeg), Channels::InvertedInks | Channels::Ycck)),
        Pixels::Fields(fields) => fields.iter().any(|field| has_inks(photo, &Pixels::Raster(field.ifd))),
        Pixels::Coded(_) | Pixels::Sensor(_) => false,
    }
}

/// The stored values that decoding takes for a channel's lowest and highest level.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Span {
    pub lowest: f64,
    pub highest: f64,
    /// Whether a sample can lie beyond them.
    pub may_clip: bool,
}

/// Of each colour channel. There are none where samples are not levels, as with a palette.
pub(crate) fn spans(photo: &Photo, ifd: IfdId) -> Result<Vec<Span>> {
    let layout = layout_of(photo, ifd)?;
    let measured = raster::value_range(&layout)?;
    let mut spans = Vec::new();
    for &bits in layout.bits.iter().take(colour_channels(&layout).unwrap_or(0)) {
        let levels = 2_f64.powi(bits.into());
        let least = if layout.number == Number::Signed { -levels / 2.0 } else { 0.0 };
        let (mut lowest, mut highest) = measured.unwrap_or((least, least + levels - 1.0));
        if layout.photometric == photometric::WHITE_IS_ZERO {
            std::mem::swap(&mut lowest, &mut highest);
        }
        spans.push(Span { lowest, highest, may_clip: measured.is_some() });
    }
    Ok(spans)
}

fn unpack_jpeg_inks(stream: &Source) -> Result<Option<Unpacked>> {
    let samples = jpeg::samples(stream, Channels::of(&Jpeg::parse(stream.clone())?))?;
    if samples.depth != 1 {
        return Ok(None);
    }
    Ok(Some(Unpacked {
        width: samples.width as u32,
        height: samples.height as u32,
        channels: samples.channels,
        are_inks: true,
        bits: 8,
        bytes: samples.data,
    }))
}

fn unpack_raster(photo: &Photo, ifd: IfdId, order: ByteOrder, most_bits: u8) -> Result<Option<Unpacked>> {
    let layout = layout_of(photo, ifd)?;
    let is_deep = most_bits > 8 && layout.bits.iter().any(|&bits| bits > 8);
    let are_inks = layout.photometric == photometric::SEPARATED;
    if !is_deep && !are_inks {
        return Ok(None);
    }
    let Some(channels) = colour_channels(&layout) else { return Ok(None) };

    let size = if is_deep { 2 } else { 1 };
    let row_bytes = layout.width * channels * size;
    let stored = stored_levels(&layout, size, order);
    let all: Mutex<Vec<u8>> = Mutex::new(buffer((row_bytes as u64).saturating_mul(layout.height as u64))?);
    let whole = layout.bounds();

    raster::read_rows(&layout, whole, &Progress::default(), || {
        |y: usize, row: Row, _: &[Range<usize>]| {
            let levels = match row {
                Row::Bytes(levels) => levels.iter().map(|&level| u16::from(level)).collect(),
                Row::Words(levels) => levels.to_vec(),
            };
            let mut bytes = Vec::with_capacity(row_bytes);
            for pixel in levels.chunks_exact(layout.bits.len()) {
                for &level in &pixel[..channels] {
                    bytes.extend_from_slice(&stored[usize::from(level).min(stored.len() - 1)]);
                }
            }
            all.lock().unwrap_or_else(PoisonError::into_inner)[y * row_bytes..][..bytes.len()].copy_from_slice(&bytes);
        }
    })?;

    let bytes = all.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Some(Unpacked { width: whole.width, height: whole.height, channels, are_inks, bits: 8 * size as u16, bytes }))
}

fn colour_channels(layout: &Layout) -> Option<usize> {
    let samples = layout.bits.len();
    match layout.photometric {
        photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO => Some(1),
        photometric::RGB if samples >= 3 => Some(3),
        photometric::SEPARATED => {
            let extras = layout.tiff.uints(layout.ifd, id::EXTRA_SAMPLES).len();
            samples.checked_sub(extras).filter(|inks| matches!(inks, 3 | 4))
        }
        _ => None,
    }
}

/// The bytes of each level, stretched to fill `size` bytes, and with 0 for black in a grey picture.
fn stored_levels(layout: &Layout, size: usize, order: ByteOrder) -> Vec<Vec<u8>> {
    let top = (1_u64 << samples::depth(layout)) - 1;
    let new_top = (1_u64 << (8 * size)) - 1;
    let mut levels = Vec::from_iter((0..=top).map(|level| order.encode((level * new_top + top / 2) / top, size)));
    if layout.photometric == photometric::WHITE_IS_ZERO {
        levels.reverse();
    }
    levels
}

impl Unpacked {
    /// Upright, given its Exif orientation.
    pub(crate) fn turned(self, orientation: u8) -> Self {
        let turn = Turn::of_code(orientation);
        let [width, height] = turn.sides([self.width, self.height]);
        let [across, down] = turn.moved([1.0, 1.0]);
        let pixel_bytes = self.channels * usize::from(self.bits / 8);

        let mut bytes = Vec::with_capacity(self.bytes.len());
        for y in 0..height {
            for x in 0..width {
                let x = if across < 0.0 { width - 1 - x } else { x };
                let y = if down < 0.0 { height - 1 - y } else { y };
                let [column, row] = turn.sides([x, y]);
                let at = (row as usize * self.width as usize + column as usize) * pixel_bytes;
                bytes.extend_from_slice(&self.bytes[at..at + pixel_bytes]);
            }
        }
        Self { width, height, bytes, ..self }
    }
}
