//! One coded item: bounds what it may ask for, hands it to its decoder, and makes pixels of the answer.

use crate::container::{Source, limits};
use crate::decode::bitmap::Bitmap;
use crate::decode::heif::av1;
use crate::decode::heif::codes::{UNSPECIFIED, matrix};
use crate::decode::heif::colour::{self, Converter};
use crate::decode::heif::painter::{Painter, Role, Space, area};
use crate::decode::heif::planes::Planes;
use crate::decode::heif::tone::ToneMap;
use crate::decode::heif::view::View;
use crate::decode::icc::Output;
use crate::decode::jpeg;
use crate::decode::progress::Progress;
use crate::decode::target::Target;
use crate::error::{Fault, Result};
use crate::format::heif::image::{Image, Nclx};
use std::sync::atomic::Ordering::Relaxed;

/// How far each side of a coded picture may pass the stated one. Hardware encoders fill up whole blocks.
const PADDING: u32 = 512;
/// What a decoder holds for each pixel, at most: three planes of 16 bits, twice over while it filters.
const BYTES_PER_PIXEL: u64 = 12;
/// The fields of `av1C` that come before its OBUs.
const AV1_CONFIG_FIELDS: u64 = 4;

/// One thread's decoders. Each starts when it is first needed, and is kept for the next tile unless it has failed.
pub(super) struct Decoders {
    /// How many threads one item may keep busy.
    pub threads: usize,
    #[cfg(feature = "hevc")]
    hevc: Option<crate::decode::heif::hevc::Decoder>,
    av1: Option<av1::Process>,
}

impl Decoders {
    pub(super) fn new(threads: usize) -> Self {
        Self {
            threads,
            #[cfg(feature = "hevc")]
            hevc: None,
            av1: None,
        }
    }

    #[cfg(feature = "hevc")]
    pub(super) fn hevc(&mut self, config: &Source, data: &Source, most_pixels: u64) -> Result<Planes> {
        let mut decoder = self.hevc.take().unwrap_or_else(|| crate::decode::heif::hevc::Decoder::new(self.threads));
        let planes = decoder.decode(&config.all()?, &data.all()?, most_pixels)?;
        self.hevc = Some(decoder);
        Ok(planes)
    }

    #[cfg(not(feature = "hevc"))]
    pub(super) fn hevc(&mut self, _config: &Source, _data: &Source, _most_pixels: u64) -> Result<Planes> {
        Err(Fault::unsupported("this Cutline was built without HEVC, so showing a HEIC picture"))
    }

    pub(super) fn av1(
        &mut self,
        config: &Source,
        data: &Source,
        most_pixels: u64,
        progress: &Progress,
    ) -> Result<Planes> {
        if data.len() == 0 {
            return Err(Fault::malformed("the picture's data is missing"));
        }
        let stream = Source::join([config.tail(AV1_CONFIG_FIELDS), data.clone()]).all()?.into_owned();
        let job = av1::Job { stream, most_pixels: most_pixels as u32, threads: self.threads as u32 };

        let process = match self.av1.take() {
            Some(process) => process,
            None => av1::Process::start()?,
        };
        let planes = process.decode(job, progress)?;
        self.av1 = Some(process);
        Ok(planes)
    }
}

impl Painter<'_> {
    /// `decode` is told the most pixels that the coded picture may have.
    pub(super) fn planes(
        &self,
        image: &Image,
        data: &Source,
        decode: impl FnOnce(u64) -> Result<Planes>,
    ) -> Result<Planes> {
        let [width, height] = image.stored_size;
        let most_pixels = area([width + PADDING, height + PADDING]);
        if most_pixels * BYTES_PER_PIXEL > limits::DECODE_BYTES || data.len() > limits::DECODE_BYTES {
            return Err(Fault::OverLimit(format!("a picture of {width} × {height} pixels in one piece")));
        }
        if area(image.stored_size) > limits::FREE_PIXELS + limits::PIXELS_PER_BYTE * data.len() {
            return Err(Fault::malformed(format!("{} bytes cannot hold a picture of {width} × {height}", data.len())));
        }

        self.target.progress.check()?;
        let planes = decode(most_pixels)?;
        self.target.progress.check()?;

        if planes.luma.width < width as usize || planes.luma.height < height as usize {
            return Err(Fault::malformed("the picture is smaller than the file says"));
        }
        Ok(planes)
    }

    pub(super) fn pixels(&self, mut planes: Planes, view: &View, role: Role, threads: usize) -> Result<Bitmap> {
        let converter = self.converter(&mut planes, role)?;
        planes.to_bitmap(view, &converter, threads)
    }

    /// Also notes what the colours are in, and takes the chroma from an alpha plane.
    pub(super) fn converter(&self, planes: &mut Planes, role: Role) -> Result<Converter> {
        let mut nclx = match role {
            Role::Colours(stated) => colour::settled(stated, planes.nclx),
            Role::Alpha => {
                planes.chroma = None;
                Nclx { transfer: UNSPECIFIED, ..planes.nclx }
            }
        };
        if planes.chroma.is_none() {
            // Without chroma every matrix gives grey, except the identity.
            nclx.matrix = matrix::BT_601;
        }

        let tone_map = if *self.target.output == Output::Plain { None } else { ToneMap::of(nclx) };
        if let Role::Colours(_) = role {
            self.space.get_or_init(|| match tone_map {
                Some(_) => Space::ToneMapped(ToneMap::result(nclx)),
                None => Space::Coded(nclx),
            });
        }
        Converter::new(nclx, planes.bits, tone_map)
    }

    pub(super) fn jpeg(&self, stream: &Source, view: &View, role: Role) -> Result<Bitmap> {
        self.target.progress.check()?;
        // A tile must not start the count of the picture's steps afresh.
        let progress = &Progress::default();
        let size = view.size();
        let decoded = jpeg::picture(stream, None, &Target { region: view.region(), size, progress, ..*self.target })?;

        self.is_damaged.fetch_or(decoded.damaged, Relaxed);
        if let Role::Colours(stated) = role
            && let Some(space) = decoded.profile.map(Space::Embedded).or(stated.map(Space::Coded))
        {
            self.space.get_or_init(|| space);
        }
        decoded.bitmap.resized(size.0, size.1)
    }
}
