//! JPEG streams. One decoder does the work; a second takes lossless streams, and what the first refuses.

use super::bitmap::{Bitmap, Rect};
use super::canvas::Canvas;
use super::colour::{Converter, Row};
use super::{Decoded, Target};
use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{Source, limits};
use crate::error::{Fault, Result};
use libjpeg_turbo_rs::{DecodeWarning, Decoder, PixelFormat, ScalingFactor};
use rayon::prelude::*;

/// What a stream's channels hold, which decides what is done to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channels {
    /// Whatever the TIFF tags say; they pass unchanged.
    AsStored,
    Rgb,
    /// These become RGB.
    YCbCr,
    /// CMY or CMYK, with 0 for no ink.
    Inks,
    /// CMYK with 0 for full ink, as Adobe writes it.
    InvertedInks,
    /// Adobe's inverted CMY as YCbCr, beside inverted black.
    Ycck,
    /// NSK's: RGB as YCbCr, beside inverted black.
    YCbCrAndWhite,
}

impl Channels {
    /// Of a stream that stands alone, by the markers and conventions that readers agree on.
    pub(crate) fn of(jpeg: &Jpeg) -> Self {
        let ids: Vec<u8> =
            jpeg.frame.iter().flat_map(|frame| &frame.components).map(|component| component.id).collect();
        let is_lossless = jpeg.frame.as_ref().is_some_and(is_lossless);
        match (&ids[..], jpeg.adobe_transform()) {
            ([_, _, _, _], Some(2)) => Self::Ycck,
            ([_, _, _, _], _) => Self::InvertedInks,
            ([_, _, _], _) if jpeg.find(jpeg::JFIF).next().is_some() => Self::YCbCr,
            ([_, _, _], Some(0)) | (b"RGB", None) => Self::Rgb,
            ([_, _, _], _) if !is_lossless => Self::YCbCr,
            _ => Self::AsStored,
        }
    }

    /// The code that makes a decoder do the right thing when it finds it in an Adobe marker.
    fn adobe_transform(self) -> u8 {
        match self {
            Self::YCbCr => 1,
            Self::Ycck | Self::YCbCrAndWhite => 2,
            _ => 0,
        }
    }
}

fn is_lossless(frame: &FrameHeader) -> bool {
    frame.segment.marker & 3 == 3
}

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

    /// Decodes at `eighths` of full size. With `rgba`, colour and grey come as four bytes a pixel.
    fn decode(&self, eighths: u32, rows: Option<(usize, usize)>, rgba: bool) -> Result<Samples> {
        let first = match self.frame.precision {
            8 if !is_lossless(&self.frame) => self.turbo(eighths, rows, rgba),
            _ if is_lossless(&self.frame) => self.fallback().map_or_else(|| self.deep(), Ok),
            _ => self.deep(),
        };
        let mut samples = first.or_else(|error| {
            self.fallback().ok_or_else(|| Fault::malformed(format!("the JPEG data is damaged: {error}")))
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

    fn turbo(&self, eighths: u32, rows: Option<(usize, usize)>, rgba: bool) -> libjpeg_turbo_rs::Result<Samples> {
        let (format, channels) = match self.frame.components.len() {
            1 | 3 if rgba => (PixelFormat::Rgba, 4),
            1 => (PixelFormat::Grayscale, 1),
            3 => (PixelFormat::Rgb, 3),
            _ => (PixelFormat::Cmyk, 4),
        };
        let run = |lenient: bool| {
            let mut decoder = Decoder::new(&self.bytes)?;
            decoder.set_output_format(format);
            decoder.set_scale(ScalingFactor::try_new(1, 8 / eighths)?);
            decoder.set_lenient(lenient);
            decoder.set_max_memory(limits::DECODE_BYTES as usize);
            if let Some((top, count)) = rows {
                decoder.set_crop_y(top, count);
            }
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
    Plain::new(&Jpeg::parse(source.clone())?, channels)?.decode(8, None, false)
}

/// A stream that is a whole picture. The transform shrinks it by up to eight at almost no cost.
pub(super) fn picture(source: &Source, channels: Option<Channels>, target: &Target) -> Result<Decoded> {
    let jpeg = Jpeg::parse(source.clone())?;
    let plain = Plain::new(&jpeg, channels.unwrap_or_else(|| Channels::of(&jpeg)))?;
    target.progress.step()?;
    let (width, height, is_inks) = (plain.frame.width, plain.frame.height, plain.frame.components.len() == 4);
    let is_whole = target.region == Rect::whole(width, height);
    let shrink = 1 << target.shrink().min(8).ilog2();
    let scaled = |region: Rect, by: u32| Rect {
        x: region.x / by,
        y: region.y / by,
        width: region.width.div_ceil(by),
        height: region.height.div_ceil(by),
    };
    let wanted = scaled(target.region, shrink);
    let samples =
        plain.decode(8 / shrink, (!is_whole).then_some((wanted.y as usize, wanted.height as usize)), is_whole)?;
    target.progress.step()?;
    let is_rgba = samples.channels == 4 && !is_inks;
    let (converter, profile) =
        Converter::for_jpeg(samples.channels, plain.frame.precision, jpeg.icc_profile(), target.output, is_inks)?;
    let (width, height) = (samples.width as u32, samples.height as u32);
    if is_rgba {
        let pixels =
            bytemuck::allocation::try_cast_vec(samples.data).unwrap_or_else(|(_, data)| data.as_chunks().0.to_vec());
        return Ok(Decoded { bitmap: Bitmap { width, height, pixels }, profile, damaged: samples.damaged });
    }
    // Not every decoder scales or crops.
    let is_full_size = (width, height) == (plain.frame.width, plain.frame.height);
    let region = if is_full_size {
        target.region
    } else {
        Rect { y: if height == wanted.height { 0 } else { wanted.y }, ..wanted }
    };
    let region =
        region.within(width, height).ok_or_else(|| Fault::malformed("the JPEG is smaller than its tags say"))?;
    let canvas = Canvas::new(region, Target { region, ..*target }.shrink(), false)?;
    let (pixel, stride) = (samples.channels * samples.depth, samples.width * samples.channels * samples.depth);
    region.rows().into_par_iter().step_by(64).for_each(|top| {
        let (mut brush, mut pixels) = (canvas.brush(), vec![[0; 4]; region.width as usize]);
        for y in top..(top + 64).min(region.rows().end) {
            let row = &samples.data[y * stride..][region.columns().start * pixel..region.columns().end * pixel];
            match samples.depth {
                1 => converter.convert(Row::Bytes(row), &mut pixels),
                _ => converter.convert(
                    Row::Words(&Vec::from_iter(row.as_chunks().0.iter().map(|word| u16::from_be_bytes(*word)))),
                    &mut pixels,
                ),
            }
            brush.paint(y, &mut pixels);
        }
    });
    Ok(Decoded { bitmap: canvas.finish(), profile, damaged: samples.damaged })
}
