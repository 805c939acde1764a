//! Hands a stream to the decoding libraries. One does the work; a second takes lossless streams, and what the first
//! refuses.

use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{Source, limits};
use crate::decode::channels::{Channels, is_lossless};
use crate::decode::jpeg::scan::set_height;
use crate::error::{Fault, Result};
use jpeg_decoder::ColorTransform;
use libjpeg_turbo_rs::{DecodeWarning, Decoder, PixelFormat, ScalingFactor};
use std::ops::Range;

const JPEG_LS: u8 = 0xF7;
/// Every block of 64 samples takes at least a bit.
const MOST_PIXELS_IN_A_BYTE: u64 = 8 * 64;
const MOST_SHRINK: u32 = 8;
/// The place of black among four inks.
const BLACK: Range<usize> = 3..4;
const ALL_INKS: Range<usize> = 0..4;

/// Interleaved samples. Inks count from 0 for none.
pub(crate) struct Samples {
    pub width: usize,
    pub height: usize,
    pub channels: usize,
    /// Bytes in a sample; two are big-endian.
    pub depth: usize,
    pub data: Vec<u8>,
    pub damaged: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Packing {
    /// As many samples in a pixel as the stream has components.
    AsCoded,
    /// Colour and grey of eight bits come as finished pixels.
    Rgba,
}

/// A stream reduced to what decoding needs, with its height in its header and its colours spelled out.
pub(super) struct Stream {
    pub bytes: Vec<u8>,
    pub frame: FrameHeader,
    pub channels: Channels,
}

impl Stream {
    pub(super) fn new(jpeg: &Jpeg, channels: Channels) -> Result<Self> {
        let (Some(frame), Some(scan)) = (jpeg.frame.clone(), jpeg.scan()) else {
            return Err(Fault::malformed("the JPEG ends before its picture data"));
        };
        let data = jpeg.source.tail(scan.at);
        check_frame(&frame, data.len())?;

        let mut head = vec![0xFF, jpeg::SOI];
        head.extend(jpeg::segment(jpeg::APP14, &[b"Adobe\0\x64\0\0\0\0", &[channels.adobe_transform()]]));
        for &segment in &jpeg.segments {
            if segment.is_metadata() || segment == scan {
                continue;
            }
            let mut bytes = jpeg.whole(segment).all()?.into_owned();
            if segment == frame.segment {
                set_height(&mut bytes, frame.height as usize);
            }
            head.extend(bytes);
        }

        let end = vec![0xFF, jpeg::EOI];
        let bytes = Source::join([head.into(), data, end.into()]).all()?.into_owned();
        Ok(Self { bytes, frame, channels })
    }

    /// The most that the transform can shrink this stream by, up to `wanted`: 1, 2, 4 or 8.
    pub(super) fn possible_shrink(&self, wanted: u32) -> u32 {
        if self.frame.precision != 8 || is_lossless(&self.frame) {
            return 1;
        }
        1 << wanted.min(MOST_SHRINK).ilog2()
    }

    pub(super) fn is_grey_or_ycbcr(&self) -> bool {
        match self.frame.components.len() {
            1 => true,
            3 => self.channels == Channels::YCbCr,
            _ => false,
        }
    }

    pub(super) fn samples(&self) -> Result<Samples> {
        self.decode_whole(1, Packing::AsCoded)
    }

    pub(super) fn pixels(&self, shrink: u32) -> Result<Samples> {
        self.decode_whole(shrink, Packing::Rgba)
    }

    /// `band` is a stream that was cut from this one.
    pub(super) fn pixels_of_band(&self, band: &[u8], shrink: u32) -> Result<Samples> {
        let samples = self.with_turbo(band, shrink, Packing::Rgba).map_err(damaged)?;
        Ok(self.with_inks_upright(samples))
    }

    fn decode_whole(&self, shrink: u32, packing: Packing) -> Result<Samples> {
        let first_try = if is_lossless(&self.frame) {
            self.with_second_decoder().map_or_else(|| self.deep(), Ok)
        } else if self.frame.precision == 8 {
            self.with_turbo(&self.bytes, shrink, packing)
        } else {
            self.deep()
        };
        let samples = match first_try {
            Ok(samples) => samples,
            Err(error) if shrink == 1 => self.with_second_decoder().ok_or_else(|| damaged(error))?,
            Err(error) => return Err(damaged(error)),
        };
        Ok(self.with_inks_upright(samples))
    }

    fn with_inks_upright(&self, mut samples: Samples) -> Samples {
        match self.channels {
            Channels::InvertedInks | Channels::Ycck => invert(&mut samples.data, ALL_INKS),
            Channels::YCbCrAndWhite => invert(&mut samples.data, BLACK),
            _ => {}
        }
        samples
    }

    fn with_turbo(&self, stream: &[u8], shrink: u32, packing: Packing) -> libjpeg_turbo_rs::Result<Samples> {
        let (format, channels) = match self.frame.components.len() {
            1 | 3 if packing == Packing::Rgba => (PixelFormat::Rgba, 4),
            1 => (PixelFormat::Grayscale, 1),
            3 => (PixelFormat::Rgb, 3),
            _ => (PixelFormat::Cmyk, 4),
        };
        let mut decoder = turbo_decoder(stream, format, shrink)?;
        // The strict way is the faster.
        let image = decoder.decode_image().or_else(|_| {
            decoder = turbo_decoder(stream, format, shrink)?;
            decoder.set_lenient(true);
            decoder.decode_image()
        })?;

        let damaged = image.warnings.iter().any(|warning| !matches!(warning, DecodeWarning::ExtraneousData { .. }));
        Ok(Samples { width: image.width, height: image.height, channels, depth: 1, data: image.data, damaged })
    }

    /// Lossless, or 12 bits a sample.
    fn deep(&self) -> libjpeg_turbo_rs::Result<Samples> {
        let words: Vec<u16> = if is_lossless(&self.frame) {
            libjpeg_turbo_rs::decompress_16bit(&self.bytes)?.data
        } else {
            libjpeg_turbo_rs::decompress_12bit(&self.bytes)?.data.into_iter().map(|word| word as u16).collect()
        };
        if self.frame.precision <= 8 {
            Ok(self.whole_picture(1, words.into_iter().map(|word| word as u8).collect()))
        } else {
            Ok(self.whole_picture(2, words.into_iter().flat_map(u16::to_be_bytes).collect()))
        }
    }

    /// Always the whole picture at full size.
    fn with_second_decoder(&self) -> Option<Samples> {
        let channels = self.frame.components.len();
        let is_transformed = self.channels.adobe_transform() != 0;
        // `ColorTransform::None` would give planes rather than pixels, unless the stream is lossless.
        let transform = match channels {
            1 => ColorTransform::Grayscale,
            3 if is_transformed => ColorTransform::YCbCr,
            3 => ColorTransform::RGB,
            4 if is_transformed => ColorTransform::YCCK,
            4 => ColorTransform::CMYK,
            _ if is_lossless(&self.frame) => ColorTransform::None,
            _ => return None,
        };
        let mut decoder = jpeg_decoder::Decoder::new(self.bytes.as_slice());
        decoder.set_max_decoding_buffer_size(limits::DECODE_BYTES as usize / 4);
        decoder.set_color_transform(transform);
        let mut data = decoder.decode().ok()?;

        let depth = data.len() / (self.frame.width as usize * self.frame.height as usize * channels);
        match depth {
            // This decoder inverts inks itself, which the first does not.
            1 if channels == 4 => invert(&mut data, if is_transformed { BLACK } else { ALL_INKS }),
            1 => {}
            2 => {
                for word in data.as_chunks_mut().0 {
                    *word = u16::from_ne_bytes(*word).to_be_bytes();
                }
            }
            _ => return None,
        }
        Some(self.whole_picture(depth, data))
    }

    fn whole_picture(&self, depth: usize, data: Vec<u8>) -> Samples {
        Samples {
            width: self.frame.width as usize,
            height: self.frame.height as usize,
            channels: self.frame.components.len(),
            depth,
            data,
            damaged: false,
        }
    }
}

fn check_frame(frame: &FrameHeader, data_len: u64) -> Result<()> {
    let FrameHeader { width, height, .. } = *frame;
    match frame.segment.marker {
        JPEG_LS => return Err(Fault::unsupported("JPEG-LS")),
        // The differential frames of T.81, table B.1.
        0xC5..=0xC7 | 0xCD..=0xCF => return Err(Fault::unsupported("hierarchical JPEG")),
        _ => {}
    }
    if width == 0 || height == 0 {
        return Err(Fault::malformed("the JPEG has no size"));
    }
    if u64::from(width) * u64::from(height) > limits::FREE_PIXELS + MOST_PIXELS_IN_A_BYTE * data_len {
        return Err(Fault::malformed(format!("{data_len} bytes cannot hold a picture of {width} × {height}")));
    }
    Ok(())
}

fn turbo_decoder(stream: &[u8], format: PixelFormat, shrink: u32) -> libjpeg_turbo_rs::Result<Decoder<'_>> {
    let mut decoder = Decoder::new(stream)?;
    decoder.set_output_format(format);
    decoder.set_scale(ScalingFactor::try_new(1, shrink)?);
    decoder.set_lenient(false);
    decoder.set_max_memory(limits::DECODE_BYTES as usize);
    Ok(decoder)
}

fn invert(four_inks: &mut [u8], inks: Range<usize>) {
    for pixel in four_inks.as_chunks_mut::<4>().0 {
        for ink in &mut pixel[inks.clone()] {
            *ink = !*ink;
        }
    }
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::malformed(format!("the JPEG data is damaged: {error}"))
}
