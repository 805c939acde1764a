//! How a frame's main image is stored, as far as the file tells. A preview never stands in for it.

use crate::archive::mix::raw;
use crate::container::jpeg::{FrameHeader, Jpeg};
use crate::container::{IfdId, Tiff, id};
use crate::decode::Channels;
use crate::format::heif::image::Nclx;
use crate::format::{Coded, ColourModel};
use crate::photo::{Format, Frame, Photo, Pixels, Purpose};
use crate::tags::{self, Choices, choice};

pub(super) const YCBCR: &str = "YCbCr";
pub(super) const RGB: &str = "RGB";
pub(super) const PALETTE: &str = "PaletteColor";
pub(super) const CFA: &str = "CFA";

/// Z39.87, 7.1.3.1, which lets a model that it does not list go by its own name.
#[rustfmt::skip]
const COLOUR_SPACES: Choices = &[
    (0, "WhiteIsZero"), (1, "BlackIsZero"), (2, RGB), (3, PALETTE), (4, "TransparencyMask"), (5, "CMYK"), (6, YCBCR),
    (8, "CIELab"), (9, "ICCLab"), (10, "ITULab"), (32803, CFA), (32844, "LogL"), (32845, "LogLuv"), (34892, "LinearRaw"),
];
const UNCOMPRESSED: u64 = 1;
const JPEG_CODECS: [u64; 2] = [6, 7];
const MOST_SAMPLES: u64 = 64;

/// How many pixels share one chroma sample.
#[derive(Clone, Copy)]
pub(super) struct Subsampling {
    pub across: u64,
    pub down: u64,
}

/// What is not known is zero, empty or none.
#[derive(Default)]
pub(super) struct PictureFacts {
    pub width: u64,
    pub height: u64,
    /// The IFD that lays it out.
    pub ifd: Option<IfdId>,
    /// Whether it is sensor data. Then the file's colour tags are about its previews.
    pub is_raw: bool,
    pub colour_space: Option<&'static str>,
    pub samples: u64,
    /// Of each sample.
    pub bits: Vec<u64>,
    pub subsampling: Option<Subsampling>,
    pub compression: Option<String>,
    pub is_jpeg_coded: bool,
    /// Whether it is neither a JPEG nor a TIFF's raster, so that their defaults say nothing of it.
    pub is_coded_otherwise: bool,
    pub nclx: Option<Nclx>,
    pub compressed_bytes: u64,
    /// A colour profile within its own stream.
    pub profile: Option<Vec<u8>>,
}

impl PictureFacts {
    pub(super) fn of(photo: &Photo, frame: &Frame) -> Self {
        let main = frame.renditions.iter().find(|rendition| rendition.is_main());
        let has_only_previews = main.is_none() && frame.renditions.iter().any(|each| each.purpose == Purpose::Preview);
        if has_only_previews || matches!(photo.format, Format::Raw | Format::Dng) {
            return Self { is_raw: true, ..raw::sensor_data(photo, frame).unwrap_or_default() };
        }
        let Some(main) = main else { return Self::default() };

        let stored = if let Pixels::Jpeg(source) = &main.pixels {
            Jpeg::parse(source.clone()).ok().and_then(|jpeg| Self::of_jpeg(&jpeg))
        } else if let Pixels::Coded(coded) = &main.pixels {
            Some(Self::of_coded(coded))
        } else if let (Some(tiff), Some(ifd)) = (photo.tiff(), main.ifd()) {
            Some(Self::of_ifd(tiff, ifd))
        } else {
            None
        };
        Self { width: main.width.into(), height: main.height.into(), ..stored.unwrap_or_default() }
    }

    fn of_coded(coded: &Coded) -> Self {
        let stored = coded.samples;
        let (colour_space, channels) = match stored.model {
            ColourModel::Grey => ("BlackIsZero", 1),
            ColourModel::Rgb => (RGB, 3),
            ColourModel::Palette => (PALETTE, 1),
            ColourModel::YCbCr { .. } => (YCBCR, 3),
        };
        let subsampling = match stored.model {
            ColourModel::YCbCr { across, down } => Some(Subsampling { across: across.into(), down: down.into() }),
            _ => None,
        };
        let samples = channels + usize::from(stored.has_alpha);
        Self {
            colour_space: Some(colour_space),
            samples: samples as u64,
            bits: vec![stored.bits.into(); samples],
            subsampling,
            compression: Some(stored.compression.into()),
            is_coded_otherwise: true,
            nclx: coded.nclx(),
            ..Self::default()
        }
    }

    fn of_jpeg(jpeg: &Jpeg) -> Option<Self> {
        let header = jpeg.frame.as_ref()?;
        let samples = header.components.len();
        let colour_space = match (Channels::of(jpeg), samples) {
            (_, 1) => Some("BlackIsZero"),
            (Channels::YCbCr, _) => Some(YCBCR),
            (Channels::Ycck, _) => Some("YCCK"),
            (_, 3) => Some(RGB),
            (_, 4) => Some("CMYK"),
            _ => None,
        };
        Some(Self {
            colour_space,
            samples: samples as u64,
            bits: vec![header.precision.into(); samples],
            subsampling: Subsampling::of_jpeg(header),
            compression: Some("JPEG".into()),
            is_jpeg_coded: true,
            compressed_bytes: jpeg.scan().map_or(0, |scan| jpeg.source.len().saturating_sub(scan.end())),
            profile: jpeg.icc_profile(),
            ..Self::default()
        })
    }

    /// With TIFF 6.0's defaults.
    pub(super) fn of_ifd(tiff: &Tiff, ifd: IfdId) -> Self {
        let numbers = |tag: u16| tiff.get(ifd, tag).map(|value| value.uints()).unwrap_or_default();

        let mut bits = numbers(id::BITS_PER_SAMPLE);
        let samples = tiff.uint(ifd, id::SAMPLES_PER_PIXEL).unwrap_or(bits.len().max(1) as u64);
        let each = bits.first().copied().unwrap_or(1);
        bits.resize(if samples <= MOST_SAMPLES { samples as usize } else { 0 }, each);

        let codec = tiff.uint(ifd, id::COMPRESSION).unwrap_or(UNCOMPRESSED);
        let compression = choice(tags::tiff::COMPRESSION, codec as i64).map_or(codec.to_string(), str::to_owned);
        let is_jpeg_coded = JPEG_CODECS.contains(&codec);
        let byte_counts = [numbers(id::STRIP_BYTE_COUNTS), numbers(id::TILE_BYTE_COUNTS)].concat();
        let stored_bytes = byte_counts.into_iter().fold(0, u64::saturating_add);

        // Where the two differ, a JPEG stream's own header is what decoders follow.
        let header = if is_jpeg_coded { first_jpeg_header(tiff, ifd) } else { None };
        let tagged = match numbers(id::YCBCR_SUBSAMPLING)[..] {
            [] => Some(Subsampling { across: 2, down: 2 }),
            [across, down] => Some(Subsampling { across, down }),
            _ => None,
        };

        let photometric = tiff.uint(ifd, id::PHOTOMETRIC);
        Self {
            width: tiff.uint(ifd, id::IMAGE_WIDTH).unwrap_or(0),
            height: tiff.uint(ifd, id::IMAGE_LENGTH).unwrap_or(0),
            ifd: Some(ifd),
            is_raw: false,
            colour_space: photometric.map(|code| choice(COLOUR_SPACES, code as i64).unwrap_or("Other")),
            samples,
            bits,
            subsampling: header.and_then(|header| Subsampling::of_jpeg(&header)).or(tagged),
            compression: Some(compression),
            is_jpeg_coded,
            is_coded_otherwise: false,
            nclx: None,
            compressed_bytes: if codec == UNCOMPRESSED { 0 } else { stored_bytes },
            profile: None,
        }
    }

    pub(super) fn is(&self, colour_space: &str) -> bool {
        self.colour_space == Some(colour_space)
    }

    /// How many samples its colour model needs.
    pub(super) fn colour_samples(&self) -> Option<u64> {
        match self.colour_space? {
            "WhiteIsZero" | "BlackIsZero" | PALETTE | "TransparencyMask" => Some(1),
            RGB | YCBCR | "CIELab" | "ICCLab" | "ITULab" => Some(3),
            _ => None,
        }
    }
}

impl Subsampling {
    fn of_jpeg(header: &FrameHeader) -> Option<Self> {
        let [luma, chroma, _] = header.components[..] else { return None };
        let across = luma.across.checked_div(chroma.across)?;
        let down = luma.down.checked_div(chroma.down)?;
        Some(Self { across: across.into(), down: down.into() })
    }
}

/// The frame header of an IFD's first strip or tile, or of its old-style stream.
pub(super) fn first_jpeg_header(tiff: &Tiff, ifd: IfdId) -> Option<FrameHeader> {
    let header_at = |tag: u16| Jpeg::parse(tiff.source.tail(tiff.uint(ifd, tag)?)).ok()?.frame;
    [id::STRIP_OFFSETS, id::TILE_OFFSETS, id::JPEG_OFFSET].into_iter().find_map(header_at)
}
