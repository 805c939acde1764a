//! JPEG streams. One decoder does the work; a second takes lossless streams, and what the first refuses.

mod bands;

use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{Source, limits};
use crate::decode::bitmap::Rect;
use crate::decode::canvas::Canvas;
use crate::decode::channels::{Channels, is_lossless};
use crate::decode::colour::{Converter, Row};
use crate::decode::target::{Decoded, Target};
use crate::error::{Fault, Result};
use libjpeg_turbo_rs::{DecodeWarning, Decoder, PixelFormat, ScalingFactor};
use rayon::prelude::*;
use std::ops::Range;

/// A smaller picture is not worth cutting into bands.
const BANDED_PIXELS: u64 = 2 << 20;
/// The most pixels in one band, which bounds the memory that a huge picture needs.
const BAND_PIXELS: usize = 4 << 20;

/// Interleaved samples. Inks count from 0 for none.
pub(super) struct Samples {
    pub width: usize,
    pub height: usize,
    pub channels: usize,
    /// Bytes in a sample; two are big-endian.
    pub depth: usize,
    pub data: Vec<u8>,
    pub damaged: bool,
}

/// A stream reduced to what decoding needs, with its height in its header and its colours spelled out.
struct Plain {
    bytes: Vec<u8>,
    frame: FrameHeader,
    channels: Channels,
}

impl Plain {
    fn new(jpeg: &Jpeg, channels: Channels) -> Result<Self> {
        let cut_short = || Fault::malformed("the JPEG ends before its picture data");
        let (frame, scan) = jpeg.frame.clone().zip(jpeg.scan()).ok_or_else(cut_short)?;
        match frame.segment.marker {
            0xF7 => return Err(Fault::unsupported("JPEG-LS")),
            0xC5..=0xC7 | 0xCD..=0xCF => return Err(Fault::unsupported("hierarchical JPEG")),
            _ if frame.width == 0 || frame.height == 0 => return Err(Fault::malformed("the JPEG has no size")),
            _ => {}
        }
        // Every block of 64 samples takes at least a bit.
        let data = jpeg.source.tail(scan.at);
        if u64::from(frame.width) * u64::from(frame.height) > limits::FREE_PIXELS + 512 * data.len() {
            return Err(Fault::malformed(format!(
                "{} bytes cannot hold a picture of {} × {}",
                data.len(),
                frame.width,
                frame.height
            )));
        }
        let mut head = vec![0xFF, jpeg::SOI];
        head.extend(jpeg::segment(jpeg::APP14, &[b"Adobe\0\x64\0\0\0\0", &[channels.adobe_transform()]]));
        for &segment in jpeg.segments.iter().filter(|segment| !segment.is_metadata() && **segment != scan) {
            let at = head.len();
            head.extend(&*jpeg.whole(segment).all()?);
            if segment == frame.segment {
                head[at + 5..at + 7].copy_from_slice(&(frame.height as u16).to_be_bytes());
            }
        }
        let bytes = Source::join([head.into(), data, vec![0xFF, jpeg::EOI].into()]).all()?.into_owned();
        Ok(Self { bytes, frame, channels })
    }

    /// Decodes this stream or a `band` of it, shrunk by 1, 2, 4 or 8. With `rgba`, colour and grey come as four bytes.
    fn decode(&self, band: Option<&[u8]>, shrink: u32, rgba: bool) -> Result<Samples> {
        let first = match self.frame.precision {
            _ if is_lossless(&self.frame) => self.fallback().map_or_else(|| self.deep(), Ok),
            8 => self.turbo(band.unwrap_or(&self.bytes), shrink, rgba),
            _ => self.deep(),
        };
        let mut samples = first.or_else(|error| {
            let second = (band.is_none() && shrink == 1).then(|| self.fallback()).flatten();
            second.ok_or_else(|| Fault::malformed(format!("the JPEG data is damaged: {error}")))
        })?;
        let inverted = match self.channels {
            Channels::InvertedInks | Channels::Ycck => 0..4,
            Channels::YCbCrAndWhite => 3..4,
            _ => return Ok(samples),
        };
        for pixel in samples.data.as_chunks_mut::<4>().0 {
            pixel[inverted.clone()].iter_mut().for_each(|ink| *ink = !*ink);
        }
        Ok(samples)
    }

    fn turbo(&self, stream: &[u8], shrink: u32, rgba: bool) -> libjpeg_turbo_rs::Result<Samples> {
        let (format, channels) = match self.frame.components.len() {
            1 | 3 if rgba => (PixelFormat::Rgba, 4),
            1 => (PixelFormat::Grayscale, 1),
            3 => (PixelFormat::Rgb, 3),
            _ => (PixelFormat::Cmyk, 4),
        };
        let run = |lenient: bool| {
            let mut decoder = Decoder::new(stream)?;
            decoder.set_output_format(format);
            decoder.set_scale(ScalingFactor::try_new(1, shrink)?);
            decoder.set_lenient(lenient);
            decoder.set_max_memory(limits::DECODE_BYTES as usize);

            decoder.decode_image()
        };
        let image = run(false).or_else(|_| run(true))?;
        let damaged = image.warnings.iter().any(|warning| !matches!(warning, DecodeWarning::ExtraneousData { .. }));
        Ok(Samples { width: image.width, height: image.height, channels, depth: 1, data: image.data, damaged })
    }

    /// Lossless, or 12 bits a sample.
    fn deep(&self) -> libjpeg_turbo_rs::Result<Samples> {
        let (width, height, channels) =
            (self.frame.width as usize, self.frame.height as usize, self.frame.components.len());
        let words: Vec<u16> = match is_lossless(&self.frame) {
            true => libjpeg_turbo_rs::decompress_16bit(&self.bytes)?.data,
            false => {
                libjpeg_turbo_rs::decompress_12bit(&self.bytes)?.data.into_iter().map(|word| word as u16).collect()
            }
        };
        let depth = usize::from(self.frame.precision.div_ceil(8)).clamp(1, 2);
        let data = words.into_iter().flat_map(|word| word.to_be_bytes().into_iter().skip(2 - depth)).collect();
        Ok(Samples { width, height, channels, depth, data, damaged: false })
    }

    /// Always the whole picture at full size.
    fn fallback(&self) -> Option<Samples> {
        use jpeg_decoder::ColorTransform;
        let mut decoder = jpeg_decoder::Decoder::new(self.bytes.as_slice());
        decoder.set_max_decoding_buffer_size(limits::DECODE_BYTES as usize / 4);
        let channels = self.frame.components.len();
        // This decoder inverts inks itself; `None` would give planes rather than pixels.
        decoder.set_color_transform(match (channels, self.channels.adobe_transform()) {
            (1, _) => ColorTransform::Grayscale,
            (3, 0) => ColorTransform::RGB,
            (3, _) => ColorTransform::YCbCr,
            (4, 0) => ColorTransform::CMYK,
            (4, _) => ColorTransform::YCCK,
            _ if is_lossless(&self.frame) => ColorTransform::None,
            _ => return None,
        });
        let mut data = decoder.decode().ok()?;
        let (width, height) = (self.frame.width as usize, self.frame.height as usize);
        let depth = Some(data.len() / (width * height * channels)).filter(|depth| (1..=2).contains(depth))?;
        if depth == 2 {
            data.as_chunks_mut().0.iter_mut().for_each(|word| *word = u16::from_ne_bytes(*word).to_be_bytes());
        } else if channels == 4 {
            let flipped = if self.channels.adobe_transform() == 0 { 0..4 } else { 3..4 };
            data.chunks_exact_mut(4).for_each(|pixel| pixel[flipped.clone()].iter_mut().for_each(|ink| *ink = !*ink));
        }
        Some(Samples { width, height, channels, depth, data, damaged: false })
    }
}

/// The samples of a strip or tile.
pub(super) fn samples(source: &Source, channels: Channels) -> Result<Samples> {
    Plain::new(&Jpeg::parse(source.clone())?, channels)?.decode(None, 1, false)
}

/// A stream that is a whole picture. The transform shrinks it by up to eight at almost no cost.
pub(super) fn picture(source: &Source, channels: Option<Channels>, target: &Target) -> Result<Decoded> {
    let jpeg = Jpeg::parse(source.clone())?;
    let plain = Plain::new(&jpeg, channels.unwrap_or_else(|| Channels::of(&jpeg)))?;
    let FrameHeader { width, height, precision, ref components, .. } = plain.frame;
    let (converter, profile) = Converter::for_jpeg(components.len(), precision, jpeg.icc_profile(), target.output)?;
    let region =
        target.region.within(width, height).ok_or_else(|| Fault::malformed("the JPEG is smaller than its tags say"))?;
    let painter = Painter { plain: &plain, converter: &converter, target: &Target { region, ..*target } };
    let shrink = if precision == 8 && !is_lossless(&plain.frame) { 1 << target.shrink().min(8).ilog2() } else { 1 };
    let is_large = u64::from(width) * u64::from(height) >= BANDED_PIXELS;
    let cutter = is_large.then(|| bands::Cutter::new(&plain.bytes)).flatten();
    // Each way takes streams that the one before refuses.
    let mut ways = vec![(cutter.as_ref(), shrink), (None, shrink), (None, 1)];
    ways.dedup_by_key(|(cutter, shrink)| (cutter.is_some(), *shrink));
    let mut painted = Err(Fault::malformed("the JPEG data is damaged"));
    for (cutter, shrink) in ways {
        if matches!(painted, Err(Fault::Malformed(_))) {
            painted = painter.paint(cutter, shrink);
        }
    }
    painted.map(|(canvas, damaged)| Decoded { bitmap: canvas.finish(), profile, damaged })
}

struct Painter<'a> {
    plain: &'a Plain,
    converter: &'a Converter,
    target: &'a Target<'a>,
}

impl Painter<'_> {
    /// Returns the canvas, and whether the data is damaged.
    fn paint(&self, cutter: Option<&bands::Cutter>, shrink: u32) -> Result<(Canvas, bool)> {
        let (Rect { x, y, width, height }, progress) = (self.target.region, self.target.progress);
        let region =
            Rect { x: x / shrink, y: y / shrink, width: width.div_ceil(shrink), height: height.div_ceil(shrink) };
        let canvas = Canvas::new(region, Target { region, ..*self.target }.shrink(), false)?;
        let (rows, by) = (region.rows(), shrink as usize);
        let per_band = match cutter {
            Some(_) => {
                (BAND_PIXELS / self.plain.frame.width as usize)
                    .min(height as usize / rayon::current_num_threads() / 6)
                    .max(64)
                    .next_multiple_of(32)
                    / by
            }
            None => rows.len(),
        };
        progress.begin(rows.len().div_ceil(per_band));
        let paint_band = |first: usize| {
            progress.step()?;
            let band = first..(first + per_band).min(rows.end);
            let cut = cutter
                .map(|cutter| {
                    cutter
                        .band(band.start * by..band.end * by)
                        .ok_or_else(|| Fault::malformed("the JPEG cannot be cut here"))
                })
                .transpose()?;
            let mut samples = self.plain.decode(cut.as_ref().map(|(_, stream)| &stream[..]), shrink, true)?;
            self.paint_rows(&canvas, &mut samples, cut.map_or(0, |(top, _)| top / by), band, region.columns())?;
            Ok(samples.damaged)
        };
        // A bridge hands the bands out from the top down, the way that the cutter finds them.
        let damage: Vec<bool> = rows.clone().step_by(per_band).par_bridge().map(paint_band).collect::<Result<_>>()?;
        Ok((canvas, damage.contains(&true)))
    }

    /// `samples` start at row `top`.
    fn paint_rows(
        &self,
        canvas: &Canvas,
        samples: &mut Samples,
        top: usize,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> Result<()> {
        if columns.end > samples.width || rows.end - top > samples.height {
            return Err(Fault::malformed("the JPEG is smaller than its header says"));
        }
        let (pixel, is_rgba) = (samples.channels * samples.depth, samples.channels > self.plain.frame.components.len());
        let (mut brush, mut pixels) = (canvas.brush(), vec![[0; 4]; columns.len()]);
        for (y, row) in rows.clone().zip(samples.data.chunks_exact_mut(samples.width * pixel).skip(rows.start - top)) {
            let row = &mut row[columns.start * pixel..columns.end * pixel];
            match samples.depth {
                _ if is_rgba => {}
                1 => self.converter.convert(Row::Bytes(row), &mut pixels),
                _ => self.converter.convert(
                    Row::Words(&Vec::from_iter(row.as_chunks().0.iter().map(|word| u16::from_be_bytes(*word)))),
                    &mut pixels,
                ),
            }
            brush.paint(y, if is_rgba { row.as_chunks_mut().0 } else { &mut pixels });
        }
        Ok(())
    }
}
