//! A picture exactly as its IFD describes it, with TIFF's defaults. The decoder, unlike this, forgives and guesses.

use crate::archive::check::notes::Spot;
use crate::container::{IfdId, Tiff, id};
pub(super) use crate::decode::photometric;
use crate::tags::Space;

pub(super) mod compression {
    pub(crate) const NONE: u64 = 1;
    pub(crate) const HUFFMAN: u64 = 2;
    pub(crate) const GROUP_3: u64 = 3;
    pub(crate) const GROUP_4: u64 = 4;
    pub(crate) const LZW: u64 = 5;
    pub(crate) const OLD_JPEG: u64 = 6;
    pub(crate) const JPEG: u64 = 7;
    pub(crate) const PACK_BITS: u64 = 32773;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub across: u64,
    pub down: u64,
}

/// A strip or a tile.
pub(super) struct Segment {
    pub index: u64,
    pub plane: u64,
    /// Tiles are padded, and the last strip is not.
    pub size: Size,
    pub offset: u64,
    pub len: u64,
}

pub(super) struct Picture<'a> {
    pub tiff: &'a Tiff,
    pub ifd: IfdId,
    /// Zero where the tag is missing.
    pub size: Size,
    pub photometric: Option<u64>,
    pub compression: u64,
    pub samples: u64,
    /// As many as the tag has, and at least one.
    pub bits: Vec<u64>,
    pub is_planar: bool,
    pub tile: Option<Size>,
    pub rows_per_strip: u64,
    /// 1 by 1 for all but YCbCr.
    pub subsampling: Size,
}

impl<'a> Picture<'a> {
    pub(super) fn of(tiff: &'a Tiff, ifd: IfdId) -> Self {
        let number = |tag: u16| tiff.uint(ifd, tag);
        let size = Size { across: number(id::IMAGE_WIDTH).unwrap_or(0), down: number(id::IMAGE_LENGTH).unwrap_or(0) };
        let samples = number(id::SAMPLES_PER_PIXEL).unwrap_or(1);
        let mut bits = tiff.uints(ifd, id::BITS_PER_SAMPLE);
        if bits.is_empty() {
            bits.push(1);
        }
        let subsampling = match tiff.uints(ifd, id::YCBCR_SUBSAMPLING)[..] {
            _ if number(id::PHOTOMETRIC) != Some(photometric::YCBCR) => Size { across: 1, down: 1 },
            [across @ 1..=4, down @ 1..=4] => Size { across, down },
            _ => Size { across: 2, down: 2 },
        };
        Self {
            tiff,
            ifd,
            size,
            photometric: number(id::PHOTOMETRIC),
            compression: number(id::COMPRESSION).unwrap_or(compression::NONE),
            samples,
            bits,
            is_planar: number(id::PLANAR_CONFIGURATION) == Some(2) && samples > 1,
            tile: number(id::TILE_WIDTH).zip(number(id::TILE_LENGTH)).map(|(across, down)| Size { across, down }),
            rows_per_strip: number(id::ROWS_PER_STRIP).unwrap_or(u64::MAX).min(size.down),
            subsampling,
        }
    }

    pub(super) fn at(&self, tag: u16) -> Spot {
        Spot::Tag(self.ifd, tag)
    }

    pub(super) fn has(&self, tag: u16) -> bool {
        self.tiff.has(self.ifd, tag)
    }

    pub(super) fn number(&self, tag: u16) -> Option<u64> {
        self.tiff.uint(self.ifd, tag)
    }

    /// How many values the tag has.
    pub(super) fn count(&self, tag: u16) -> Option<u64> {
        self.tiff.entry(self.ifd, tag).map(|entry| entry.count)
    }

    pub(super) fn depth(&self, sample: u64) -> u64 {
        self.bits.get(sample as usize).or(self.bits.first()).copied().unwrap_or(1)
    }

    pub(super) fn planes(&self) -> u64 {
        if self.is_planar { self.samples } else { 1 }
    }

    pub(super) fn segment_noun(&self) -> &'static str {
        if self.tile.is_some() { "tile" } else { "strip" }
    }

    pub(super) fn offsets_tag(&self) -> u16 {
        if self.tile.is_some() { id::TILE_OFFSETS } else { id::STRIP_OFFSETS }
    }

    pub(super) fn byte_counts_tag(&self) -> u16 {
        if self.tile.is_some() { id::TILE_BYTE_COUNTS } else { id::STRIP_BYTE_COUNTS }
    }

    /// The size of a tile, or of a strip that is not the last.
    pub(super) fn full_segment(&self) -> Size {
        self.tile.unwrap_or(Size { across: self.size.across, down: self.rows_per_strip })
    }

    pub(super) fn segments_in_a_plane(&self) -> u64 {
        let segment = self.full_segment();
        let across = self.size.across.div_ceil(segment.across.max(1));
        across.saturating_mul(self.size.down.div_ceil(segment.down.max(1)))
    }

    /// None at all unless there are as many as the picture needs, since their sizes would be guesses.
    pub(super) fn segments(&self) -> Vec<Segment> {
        let offsets = self.tiff.uints(self.ifd, self.offsets_tag());
        let in_a_plane = self.segments_in_a_plane();
        if offsets.len() as u64 != in_a_plane.saturating_mul(self.planes()) {
            return Vec::new();
        }

        let mut segments = Vec::new();
        for (index, (offset, len)) in
            (0..).zip(offsets.into_iter().zip(self.tiff.uints(self.ifd, self.byte_counts_tag())))
        {
            let mut size = self.full_segment();
            if self.tile.is_none() {
                size.down = size.down.min(self.size.down - index % in_a_plane * size.down);
            }
            segments.push(Segment { index, plane: index / in_a_plane, size, offset, len });
        }
        segments
    }

    /// How many samples of chroma cover `size`.
    pub(super) fn chroma_size(&self, size: Size) -> Size {
        Size { across: size.across.div_ceil(self.subsampling.across), down: size.down.div_ceil(self.subsampling.down) }
    }

    /// The bytes that `size` pixels of a plane take without compression (TIFF 6.0, sections 3 and 21).
    pub(super) fn bytes_for(&self, size: Size, plane: u64) -> u64 {
        let Size { across, down } = self.subsampling;
        let (units, unit_bits) = if self.is_planar && plane == 0 {
            (size, self.depth(0))
        } else if self.is_planar {
            (self.chroma_size(size), self.depth(plane))
        } else if across * down > 1 {
            (self.chroma_size(size), self.depth(0).saturating_mul(across * down + 2))
        } else if self.bits.len() as u64 == self.samples {
            (size, self.bits.iter().copied().fold(0, u64::saturating_add))
        } else {
            (size, self.depth(0).saturating_mul(self.samples))
        };
        units.across.saturating_mul(unit_bits).div_ceil(8).saturating_mul(units.down)
    }
}

/// The name of a tag that describes a picture.
pub(super) fn name(tag: u16) -> &'static str {
    Space::Image.find(tag).map_or("The tag", |def| def.name)
}
