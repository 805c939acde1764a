//! The compression schemes of TIFF that can be decoded.

use crate::container::{IfdId, Tiff, id};
use crate::error::{Fault, Result};
use crate::tags::{self, tiff::COMPRESSION};

/// The bit of T4Options for two-dimensional coding (TIFF 6.0, section 11).
const TWO_DIMENSIONAL: u64 = 1;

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
        let is_two_dimensional = || tiff.uint(ifd, id::T4_OPTIONS).unwrap_or(0) & TWO_DIMENSIONAL != 0;
        Ok(match tiff.uint(ifd, id::COMPRESSION).unwrap_or(1) {
            0 | 1 => Self::None,
            2 => Self::Ccitt(FaxScheme::Huffman),
            3 if is_two_dimensional() => Self::Ccitt(FaxScheme::Group3TwoD),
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
            other => return Err(unsupported(other)),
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

fn unsupported(code: u64) -> Fault {
    match tags::choice(COMPRESSION, code as i64) {
        Some(name) => Fault::unsupported(format!("{name} compression")),
        None => Fault::unsupported(format!("compression {code}")),
    }
}
