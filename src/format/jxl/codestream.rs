//! The codestream of a JPEG XL file (ISO 18181-1), and what its headers say.

use crate::container::boxes::framed;
use crate::container::{Source, limits};
use crate::error::{Fault, Result};
use crate::format::jxl::file_start;
use crate::format::{ColourModel, Samples};
use jxl::api::{
    AlphaMode, Event, ExtraChannel, JxlBitstreamInput, JxlColorEncoding, JxlColorProfile, JxlDecoder,
    JxlDecoderOptions, JxlPixelFormat, ProfileLevel,
};
use std::io::{self, IoSliceMut};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) struct Codestream {
    pub bytes: Source,
    /// As stored, before orientation.
    pub size: [u32; 2],
    /// Exif's code.
    pub orientation: u8,
    pub samples: Samples,
    pub has_inks: bool,
    /// The profile of the colours that a decoder gives. None is sRGB.
    pub profile: Option<Vec<u8>>,
}

/// A decoder that has read the headers, and gives the picture as stored, in eight bits of red, green, blue and alpha.
pub(crate) struct OpenStream {
    pub decoder: JxlDecoder,
    pub input: Input,
}

/// The bytes that a decoder has yet to read.
pub(crate) struct Input(Source);

impl Codestream {
    pub(super) fn parse(bytes: Source) -> Result<Self> {
        let attempt = catch_unwind(AssertUnwindSafe(|| Self::read_headers(bytes)));
        attempt.unwrap_or_else(|_| Err(damaged_header()))
    }

    fn read_headers(bytes: Source) -> Result<Self> {
        let OpenStream { decoder, .. } = OpenStream::new(&bytes, JxlDecoderOptions::default())?;
        let (Some(info), Some(colours)) = (decoder.basic_info(), decoder.output_color_profile()) else {
            return Err(damaged_header());
        };

        let has_channel = |kind: ExtraChannel| info.extra_channels.iter().any(|channel| channel.ec_type == kind);
        let samples = Samples {
            compression: "JPEG XL",
            model: if colours.channels() == 1 { ColourModel::Grey } else { ColourModel::Rgb },
            bits: u8::try_from(info.bit_depth.bits_per_sample()).unwrap_or(u8::MAX),
            has_alpha: has_channel(ExtraChannel::Alpha),
        };
        Ok(Self {
            bytes,
            size: [info.size.0, info.size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX)),
            orientation: info.orientation as u8,
            samples,
            has_inks: has_channel(ExtraChannel::Black),
            profile: icc_profile(colours),
        })
    }

    /// Opens it for decoding, such that no frame within can ask for more memory than its data could fill.
    pub(crate) fn open(&self) -> Result<OpenStream> {
        const CHANNELS: u64 = 4;

        let pixels = limits::FREE_PIXELS.saturating_add(self.bytes.len().saturating_mul(limits::PIXELS_PER_BYTE));
        let samples = pixels.saturating_mul(CHANNELS).min(limits::DECODE_BYTES / size_of::<f32>() as u64);
        let mut options = JxlDecoderOptions::default();
        options.sample_limit = usize::try_from(samples).ok();
        OpenStream::new(&self.bytes, options)
    }

    /// Follows the frames' tables of contents, without decoding. Damage is not a cut.
    pub(super) fn is_cut_short(&self) -> bool {
        let scan = || -> Result<bool> {
            let mut options = JxlDecoderOptions::default();
            options.scan_frames_only = true;
            let OpenStream { mut decoder, mut input } = OpenStream::new(&self.bytes, options)?;
            loop {
                match decoder.process(&mut input, None, None).map_err(fault)? {
                    Event::NeedMoreInput { .. } => return Ok(true),
                    Event::FrameComplete { has_more_frames: false } | Event::Complete => return Ok(false),
                    _ => {}
                }
            }
        };
        matches!(catch_unwind(AssertUnwindSafe(scan)), Ok(Ok(true)))
    }
}

impl OpenStream {
    /// Makes it give sixteen bits of each channel, in this machine's byte order.
    pub(crate) fn in_sixteen_bits(mut self) -> Result<Self> {
        let extra_channels = self.decoder.basic_info().ok_or_else(damaged_header)?.extra_channels.len();
        self.decoder.set_pixel_format(JxlPixelFormat::rgba16(extra_channels)).map_err(fault)?;
        Ok(self)
    }

    fn new(codestream: &Source, mut options: JxlDecoderOptions) -> Result<Self> {
        const LEVEL: u8 = 10;

        options.adjust_orientation = false;
        options.alpha_mode = AlphaMode::Unpremultiplied;
        options.max_profile_level = ProfileLevel::Main10;
        let mut decoder = JxlDecoder::new(options);

        // The decoder allows the higher level only in a container that names it, which writers often leave out.
        let head = [file_start(), framed(b"jxll", &[LEVEL]), b"\0\0\0\0jxlc".to_vec()].concat();
        let mut input = Input(Source::join([head.into(), codestream.clone()]));
        if decoder.process(&mut input, None, None).map_err(fault)? != Event::BasicInfo {
            return Err(Fault::malformed("the JPEG XL file ends before its picture data"));
        }

        let extra_channels = decoder.basic_info().ok_or_else(damaged_header)?.extra_channels.len();
        decoder.set_pixel_format(JxlPixelFormat::rgba8(extra_channels)).map_err(fault)?;
        Ok(Self { decoder, input })
    }
}

impl JxlBitstreamInput for Input {
    fn available_bytes(&mut self) -> io::Result<usize> {
        Ok(usize::try_from(self.0.len()).unwrap_or(usize::MAX))
    }

    fn read(&mut self, buffers: &mut [IoSliceMut]) -> io::Result<usize> {
        let mut total = 0;
        for buffer in buffers {
            let count = buffer.len().min(self.available_bytes()?);
            self.0.read_into(0, &mut buffer[..count])?;
            total += self.skip(count)?;
        }
        Ok(total)
    }

    fn skip(&mut self, bytes: usize) -> io::Result<usize> {
        let count = bytes.min(self.available_bytes()?);
        self.0 = self.0.tail(count as u64);
        Ok(count)
    }
}

/// A colour space that the header gives by numbers becomes a profile too.
fn icc_profile(colours: &JxlColorProfile) -> Option<Vec<u8>> {
    let srgb = JxlColorProfile::Simple(JxlColorEncoding::srgb(colours.channels() == 1));
    if colours.same_color_encoding(&srgb) {
        return None;
    }
    Some(colours.try_as_icc()?.into_owned())
}

fn damaged_header() -> Fault {
    Fault::malformed("the header of the JPEG XL picture is damaged")
}

pub(crate) fn fault(error: jxl::error::Error) -> Fault {
    use jxl::error::Error;
    match error {
        Error::IOError(error) => Fault::Io(error),
        Error::ImageSizeTooLarge(width, height) => Fault::OverLimit(format!("a picture of {width} × {height} samples")),
        other => Fault::malformed(format!("the JPEG XL data is damaged: {other}")),
    }
}
