//! The compression schemes of TIFF that can be decoded.

use crate::container::{IfdId, Tiff, id};
use crate::error::{Fault, Result};
use crate::tags::{self, tiff::COMPRESSION};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaxScheme {
    /// Group 3's codes with no end-of-line, each row starting on a byte.
    Huffman,
    Group3,
    Group3TwoD,
    Group4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    None,
    Ccitt(FaxScheme),
    Lzw,
    OldJpeg,
    Jpeg,
    Deflate,
    PackBits,
    ThunderScan,
    SgiLog,
    Lzma,
    Zstd,
}

impl Codec {
    pub(super) fn of(tiff: &Tiff, ifd: IfdId) -> Result<Self> {
        Ok(match tiff.uint(ifd, id::COMPRESSION).unwrap_or(1) {
            0 | 1 => Self::None,
            2 => Self::Ccitt(FaxScheme::Huffman),
            3 if tiff.uint(ifd, id::T4_OPTIONS).unwrap_or(0) & 1 == 1 => Self::Ccitt(FaxScheme::Group3TwoD),
            3 => Self::Ccitt(FaxScheme::Group3),
            4 => Self::Ccitt(FaxScheme::Group4),
            5 => Self::Lzw,
            6 => Self::OldJpeg,
            7 | 34892 => Self::Jpeg,
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            32809 => Self::ThunderScan,
            34676 => Self::SgiLog,
            34925 => Self::Lzma,
            50000 => Self::Zstd,
            other => {
                let name = tags::choice(COMPRESSION, other as i64);
                return Err(Fault::unsupported(
                    name.map_or_else(|| format!("compression {other}"), |name| format!("{name} compression")),
                ));
            }
        })
    }

    pub(super) fn is_jpeg(self) -> bool {
        matches!(self, Self::Jpeg | Self::OldJpeg)
    }

    pub(super) fn takes_predictor(self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Lzma | Self::Zstd)
    }

    /// The most bytes that one stored byte can stand for.
    pub(super) fn best_ratio(self) -> u64 {
        match self {
            // Subsampled chroma.
            Self::None => 3,
            Self::PackBits | Self::ThunderScan | Self::SgiLog => 192,
            Self::Lzw | Self::Deflate | Self::Jpeg | Self::OldJpeg => 1400,
            Self::Ccitt(_) | Self::Lzma | Self::Zstd => 1 << 15,
        }
    }
}
