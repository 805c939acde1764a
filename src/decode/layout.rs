//! How an IFD says that its picture is stored: geometry, samples and codec.

use crate::container::{IfdId, Source, Tiff};
use crate::decode::bitmap::Rect;
use crate::decode::channels::Channels;
use crate::decode::compression::Codec;

pub(crate) mod photometric {
    pub(crate) const WHITE_IS_ZERO: u64 = 0;
    pub(crate) const BLACK_IS_ZERO: u64 = 1;
    pub(crate) const RGB: u64 = 2;
    pub(crate) const PALETTE: u64 = 3;
    pub(crate) const MASK: u64 = 4;
    pub(crate) const SEPARATED: u64 = 5;
    pub(crate) const YCBCR: u64 = 6;
    pub(crate) const CIE_LAB: u64 = 8;
    pub(crate) const ICC_LAB: u64 = 9;
    pub(crate) const CFA: u64 = 32803;
    pub(crate) const LOG_L: u64 = 32844;
    pub(crate) const LINEAR_RAW: u64 = 34892;
}

pub(super) mod predictor {
    pub(crate) const NONE: u64 = 1;
    /// Each sample is its difference from the one to its left (TIFF 6.0, section 14).
    pub(crate) const HORIZONTAL: u64 = 2;
    /// A row holds all high bytes first, and bytes are differenced (Adobe's technical note 3).
    pub(crate) const FLOATING_POINT: u64 = 3;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number {
    Unsigned,
    Signed,
    Float,
}

/// Which segment, and its size in its own plane.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub index: usize,
    pub plane: usize,
    pub width: usize,
    pub rows: usize,
}

pub(super) struct Layout<'a> {
    pub tiff: &'a Tiff,
    pub ifd: IfdId,
    pub width: usize,
    pub height: usize,
    pub photometric: u64,
    /// The depth of each sample of a pixel.
    pub bits: Vec<u8>,
    pub number: Number,
    pub planar: bool,
    pub tiled: bool,
    /// The width and height of a strip or tile.
    pub segment: (usize, usize),
    pub codec: Codec,
    pub predictor: u64,
    /// Chroma subsampling that the codec does not undo itself: across, then down.
    pub subsampling: (usize, usize),
    /// What the channels of JPEG segments are.
    pub channels: Channels,
    /// Where each segment starts.
    pub offsets: Vec<u64>,
    /// How many bytes each segment claims.
    pub counts: Vec<u64>,
}

impl Layout<'_> {
    pub(super) fn bounds(&self) -> Rect {
        Rect::whole(self.width as u32, self.height as u32)
    }

    pub(super) fn is_sensor_data(&self) -> bool {
        matches!(self.photometric, photometric::CFA | photometric::LINEAR_RAW)
    }

    pub(super) fn is_subsampled(&self) -> bool {
        self.subsampling != (1, 1)
    }

    pub(super) fn planes(&self) -> usize {
        if self.planar { self.bits.len() } else { 1 }
    }

    /// Segments side by side.
    pub(super) fn across(&self) -> usize {
        self.width.div_ceil(self.segment.0)
    }

    /// Segments one above another, in one plane.
    pub(super) fn down(&self) -> usize {
        self.height.div_ceil(self.segment.1)
    }

    pub(super) fn segment_count(&self) -> usize {
        self.offsets.len()
    }

    /// The depths of the samples that a plane interleaves, as its codec gives them.
    pub(super) fn plane_bits(&self, plane: usize) -> Vec<u8> {
        let declared = if self.planar { &self.bits[plane..=plane] } else { &self.bits[..] };
        declared.iter().map(|&bits| if self.codec.is_jpeg() { bits.next_multiple_of(8) } else { bits }).collect()
    }

    pub(super) fn row_bytes(&self, plane: usize, width: usize) -> usize {
        let pixel_bits: usize = self.plane_bits(plane).into_iter().map(usize::from).sum();
        (width * pixel_bits).div_ceil(8)
    }

    /// The rows stored in a row of segments: tiles are padded and the last strip is not.
    pub(super) fn rows_in(&self, segment_row: usize) -> usize {
        let (_, rows) = self.segment;
        if self.tiled { rows } else { rows.min(self.height - segment_row * rows) }
    }

    /// The place of a segment, counted through all the planes.
    pub(super) fn place(&self, index: usize) -> Place {
        let (width, _) = self.segment;
        let in_a_plane = self.across() * self.down();
        Place { index, plane: index / in_a_plane, width, rows: self.rows_in(index % in_a_plane / self.across()) }
    }

    /// The stored bytes of a segment. There are none if it has no offset.
    pub(super) fn data(&self, index: usize) -> Source {
        let at = match self.offsets.get(index) {
            None | Some(0) => u64::MAX,
            Some(&at) => at,
        };
        self.tiff.source.slice(at, self.stored_len(index))
    }

    /// Where the count is missing or plainly wrong, the data runs on, and the codec finds its end.
    fn stored_len(&self, index: usize) -> u64 {
        let count = self.counts.get(index).copied().unwrap_or(0);
        if count > 0 && self.offsets.len() > 1 {
            return count;
        }
        let has_no_counts = self.counts.first().is_none_or(|&first| first == 0);
        if has_no_counts || matches!(self.codec, Codec::None | Codec::OldJpeg) { u64::MAX } else { count }
    }
}
