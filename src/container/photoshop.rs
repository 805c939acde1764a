//! Photoshop image resources, as found in a JPEG's APP13 and in TIFF tag 34377.

use super::ByteOrder;
use std::ops::Range;

pub(crate) const IIM: u16 = 0x0404;
pub(crate) const EXIF: u16 = 0x0422;
pub(crate) const XMP: u16 = 0x0424;
/// The MD5 of the IIM block when XMP was last brought into step with it.
pub(crate) const IIM_DIGEST: u16 = 0x0425;

/// A run of resources. Bytes that are not replaced stay exactly as they were.
#[derive(Clone, Debug)]
pub(crate) struct Resources(pub Vec<u8>);

impl Resources {
    /// Each resource's id and the range of its data.
    fn index(&self) -> impl Iterator<Item = (u16, Range<usize>)> {
        let bytes = &self.0;
        let mut at = 0;
        std::iter::from_fn(move || {
            let signature =
                bytes.get(at..at + 4).filter(|signature| signature.iter().all(u8::is_ascii_alphanumeric))?;
            let id = if signature == b"8BIM" { ByteOrder::Big.uint_at(bytes, at + 4, 2)? as u16 } else { 0 };
            let size_at = at + 6 + (usize::from(*bytes.get(at + 6)?) + 1).next_multiple_of(2);
            let size = ByteOrder::Big.uint_at(bytes, size_at, 4)? as usize;
            let data = size_at + 4..(size_at + 4).checked_add(size).filter(|&end| end <= bytes.len())?;
            at = data.end + size % 2;
            Some((id, data))
        })
    }

    pub(crate) fn all(&self, id: u16) -> impl Iterator<Item = &[u8]> {
        self.index().filter(move |(found, _)| *found == id).map(|(_, data)| &self.0[data])
    }

    /// Replaces the data of the nth resource with this id, if there is one.
    pub(crate) fn replace(&mut self, id: u16, nth: usize, data: &[u8]) {
        let Some((_, old)) = self.index().filter(|(found, _)| *found == id).nth(nth) else { return };
        let end = (old.end + old.len() % 2).min(self.0.len());
        let new = [&(data.len() as u32).to_be_bytes()[..], data, &[0][..data.len() % 2]].concat();
        self.0.splice(old.start - 4..end, new);
    }
}
