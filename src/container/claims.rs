//! Which bytes of a TIFF stream belong to what.

use super::{IfdId, Tiff, id};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Header,
    Table(IfdId),
    /// The value of the entry with this index.
    Value(IfdId, usize),
    /// Data behind this offsets tag.
    Picture(IfdId, u16),
}

impl Owner {
    pub(crate) fn ifd(self) -> Option<IfdId> {
        match self {
            Self::Header => None,
            Self::Table(ifd) | Self::Value(ifd, _) | Self::Picture(ifd, _) => Some(ifd),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub range: Range<u64>,
    pub owner: Owner,
}

const OFFSETS_AND_COUNTS: [(u16, u16); 3] = [
    (id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS),
    (id::TILE_OFFSETS, id::TILE_BYTE_COUNTS),
    (id::JPEG_OFFSET, id::JPEG_LENGTH),
];

/// Everything that the IFDs refer to. Claims may overlap, or lie past the end.
pub(crate) fn claims(tiff: &Tiff) -> Vec<Claim> {
    let mut claims = vec![Claim { range: 0..2 * tiff.width() as u64, owner: Owner::Header }];
    for (id, ifd) in tiff.ifds.iter().enumerate() {
        claims.push(Claim { range: ifd.table.clone(), owner: Owner::Table(id) });
        for (index, entry) in ifd.entries.iter().enumerate() {
            claims.extend(entry.outside.clone().map(|range| Claim { range, owner: Owner::Value(id, index) }));
        }
        if ifd.role.is_image() {
            picture_claims(tiff, id, &mut claims);
        }
    }
    claims
}

fn picture_claims(tiff: &Tiff, ifd: IfdId, claims: &mut Vec<Claim>) {
    let mut push = |tag: u16, at: u64, len: u64| {
        let (range, owner) = (at..at.saturating_add(len), Owner::Picture(ifd, tag));
        match claims.last_mut() {
            Some(last) if last.owner == owner && last.range.end == at => last.range.end = range.end,
            _ if at != 0 && len != 0 => claims.push(Claim { range, owner }),
            _ => {}
        }
    };
    for (offsets, counts) in OFFSETS_AND_COUNTS {
        for (at, len) in tiff.uints(ifd, offsets).into_iter().zip(tiff.uints(ifd, counts)) {
            push(offsets, at, len);
        }
    }
    for tag in [id::JPEG_Q_TABLES, id::JPEG_DC_TABLES, id::JPEG_AC_TABLES] {
        for at in tiff.uints(ifd, tag).into_iter().take(4) {
            push(tag, at, old_jpeg_table_len(tiff, tag, at));
        }
    }
}

/// Old-style JPEG tables have no stored length (TIFF 6.0, section 22): a Huffman table is 16 counts and as many codes.
pub(crate) fn old_jpeg_table_len(tiff: &Tiff, tag: u16, at: u64) -> u64 {
    if tag == id::JPEG_Q_TABLES { 64 } else { 16 + tiff.source.peek(at, 16).iter().map(|&n| u64::from(n)).sum::<u64>() }
}
