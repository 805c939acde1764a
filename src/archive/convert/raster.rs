//! Copies a picture's strips or tiles as they are, with the tags that lay them out.

use crate::archive::convert::metadata::conforming;
use crate::archive::convert::original::Original;
use crate::archive::convert::picture::{self, BLACK_IS_ZERO, OLD_JPEG, Picture, UNCOMPRESSED, YCBCR};
use crate::container::{IfdId, Source, Tiff, Value, id};
use crate::tags::rules::{Need, Rule};
use crate::tags::{Access, Space};

pub(super) const COMPRESSED_BITS_PER_PIXEL: u16 = 0x9102;
const FREE_OFFSETS: u16 = 288;
const FREE_BYTE_COUNTS: u16 = 289;
const INK_SET: u16 = 332;

/// The two tags that locate a picture's data.
#[derive(Clone, Copy)]
pub(super) struct SegmentTags {
    pub offsets: u16,
    pub counts: u16,
}

impl SegmentTags {
    pub(super) fn of(tiff: &Tiff, ifd: IfdId) -> Self {
        if tiff.has(ifd, id::TILE_OFFSETS) {
            Self { offsets: id::TILE_OFFSETS, counts: id::TILE_BYTE_COUNTS }
        } else {
            Self { offsets: id::STRIP_OFFSETS, counts: id::STRIP_BYTE_COUNTS }
        }
    }

    pub(super) fn segments(self, tiff: &Tiff, ifd: IfdId) -> Vec<Source> {
        let places = tiff.uints(ifd, self.offsets).into_iter().zip(tiff.uints(ifd, self.counts));
        places.map(|(at, len)| tiff.source.slice(at, len)).collect()
    }
}

/// A tag's first number, or its default.
pub(super) fn number(original: &Original, tag: u16, default: u16) -> u16 {
    let stated = original.picture_tag(tag).and_then(|value| value.uint(0));
    stated.map_or(default, |number| u16::try_from(number).unwrap_or(u16::MAX))
}

/// Whether a standard's table has a place for the tag.
pub(super) fn is_listed(rules: &[Rule], tag: u16) -> bool {
    rules.iter().any(|rule| rule.tag == tag && rule.need != Need::Forbidden)
}

/// With the layout tags that the target `has_place` for, and defaults spelled out. The data keeps its byte order.
pub(super) fn copy(original: &Original, has_place: impl Fn(u16) -> bool) -> Option<Picture> {
    let (tiff, ifd) = original.raster()?;
    let width = original.rendition.width;
    let height = original.rendition.height;
    let photometric = number(original, id::PHOTOMETRIC, BLACK_IS_ZERO);
    let compression = number(original, id::COMPRESSION, UNCOMPRESSED);
    let may_be_ycbcr = photometric == YCBCR || compression == OLD_JPEG;
    let bits = bits_of_each_sample(tiff, ifd);
    let mut picture = Picture::copied(picture::described(width, height, &bits, photometric), original);

    for entry in tiff.ifds[ifd].entries.iter().filter(|entry| is_copied_as_it_is(entry.tag)) {
        let Some(def) = Space::TiffEp.find_typed(entry.tag, entry.kind) else { continue };
        let is_idle = (id::YCBCR_COEFFICIENTS..=id::REFERENCE_BLACK_WHITE).contains(&entry.tag) && !may_be_ycbcr;
        if is_idle || (def.access == Access::Free && entry.tag != COMPRESSED_BITS_PER_PIXEL) {
            continue;
        }
        match tiff.value(entry).and_then(|value| conforming(def, value, None)) {
            Some(value) if has_place(entry.tag) => picture.ifd.set(entry.tag, value),
            _ => picture.left_out.push(def.name.into()),
        }
    }
    if bits.len() > 1 {
        let planar = number(original, id::PLANAR_CONFIGURATION, 1);
        picture.ifd.set(id::PLANAR_CONFIGURATION, Value::shorts(&[planar]));
    }
    if compression == UNCOMPRESSED {
        picture.ifd.0.remove(&COMPRESSED_BITS_PER_PIXEL);
    }

    let tags = SegmentTags::of(tiff, ifd);
    if tags.offsets == id::TILE_OFFSETS {
        picture.ifd.0.remove(&id::ROWS_PER_STRIP);
    } else if let Some(rows) = tiff.uint(ifd, id::ROWS_PER_STRIP) {
        picture.ifd.set(id::ROWS_PER_STRIP, Value::long(rows.min(height.into()) as u32));
    }
    picture.ifd = picture.ifd.with_data(tags.offsets, tags.counts, tags.segments(tiff, ifd));
    Some(picture)
}

/// Some writers give one depth for all samples.
fn bits_of_each_sample(tiff: &Tiff, ifd: IfdId) -> Vec<u16> {
    let mut bits = Vec::from_iter(tiff.uints(ifd, id::BITS_PER_SAMPLE).into_iter().map(|bits| bits as u16));
    let samples = tiff.uint(ifd, id::SAMPLES_PER_PIXEL).unwrap_or(bits.len() as u64).clamp(1, u16::MAX.into());
    bits.resize(samples as usize, bits.first().copied().unwrap_or(1));
    bits
}

/// The tags that may bear on how the data reads, other than offsets and those that [`copy`] works out.
fn is_copied_as_it_is(tag: u16) -> bool {
    match tag {
        id::STRIP_OFFSETS | id::SAMPLES_PER_PIXEL | id::ROWS_PER_STRIP | id::STRIP_BYTE_COUNTS => false,
        id::PLANAR_CONFIGURATION | FREE_OFFSETS | FREE_BYTE_COUNTS => false,
        id::COMPRESSION..=id::TILE_LENGTH | INK_SET..=id::JPEG_TABLES | id::JPEG_PROC => true,
        id::YCBCR_COEFFICIENTS..=id::REFERENCE_BLACK_WHITE => true,
        id::CFA_REPEAT | id::CFA_PATTERN | COMPRESSED_BITS_PER_PIXEL => true,
        _ => false,
    }
}
