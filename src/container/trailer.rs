//! What follows a JPEG's first image, and the offsets to it that an edit must correct.

use super::jpeg::{self, Jpeg};
use super::{ByteOrder, Source, Splice, Tiff};

const MP_ENTRY: u16 = 0xB002;

/// An image in the Multi-Picture Format's index (CIPA DC-007, 5.2.3.3).
#[derive(Clone, Debug)]
pub(crate) struct MpImage {
    /// The MP type code.
    kind: u32,
    pub at: u64,
    pub len: u64,
    /// Where its 16-byte index entry lies in the file.
    entry_at: u64,
    order: ByteOrder,
}

impl MpImage {
    /// A panorama, stereo or multi-angle view, or another primary image: not a preview or a gain map.
    pub(crate) fn is_frame(&self) -> bool {
        matches!(self.kind >> 16, 2 | 3)
    }

    pub(crate) fn is_preview(&self) -> bool {
        self.kind >> 16 == 1
    }
}

/// The indexed images. The first is the file's own, at offset 0.
pub(crate) fn mp_images(jpeg: &Jpeg) -> Vec<MpImage> {
    let read = || {
        let (segment, body) = jpeg.find(jpeg::MPF).next()?;
        let base = segment.payload_at() + jpeg::MPF.1.len() as u64;
        let index = Tiff::parse(body).ok()?;
        let entry = index.entry(0, MP_ENTRY)?;
        let (start, order) = (entry.outside.as_ref()?.start, index.order);
        let image = |(number, row): (usize, &[u8])| {
            let offset = order.uint(&row[8..12]);
            MpImage {
                kind: order.uint(&row[..4]) as u32 & 0xFF_FFFF,
                at: if offset == 0 { 0 } else { base + offset },
                len: order.uint(&row[4..8]),
                entry_at: base + start + 16 * number as u64,
                order,
            }
        };
        Some(index.value(entry)?.bytes.chunks_exact(16).enumerate().map(image).collect())
    };
    read().unwrap_or_default()
}

/// Adds `by` to the 32-bit number at `at`.
pub(crate) fn adjust(source: &Source, order: ByteOrder, at: u64, by: i64) -> Option<Splice> {
    let old = source.read(at, 4).ok()?;
    let new = u32::try_from(order.uint(&old).checked_add_signed(by)?).ok()?;
    Splice::trimmed(at, &old, &order.encode(new.into(), 4))
}

/// The splices that keep MPF and AFCP offsets right once `edits` have changed the length of the file's head.
pub(crate) fn offset_fixes(jpeg: &Jpeg, edits: &[Splice]) -> Vec<Splice> {
    let mut fixes = Vec::new();
    for (number, image) in mp_images(jpeg).iter().enumerate() {
        let fix = |field: u64, by: i64| adjust(&jpeg.source, image.order, image.entry_at + field, by);
        if number == 0 && image.len > 0 {
            fixes.extend(fix(4, edits.iter().map(Splice::growth).sum()));
        } else if image.at > 0 {
            fixes.extend(fix(8, Splice::shift(edits, image.at) - Splice::shift(edits, image.entry_at)));
        }
    }
    if let Some((order, pointers)) = afcp_pointers(&jpeg.source) {
        fixes.extend(pointers.into_iter().filter_map(|at| adjust(&jpeg.source, order, at, Splice::shift(edits, at))));
    }
    fixes
}

/// Where an AFCP trailer keeps its absolute offsets. Other trailers may follow it, so it is searched for.
fn afcp_pointers(source: &Source) -> Option<(ByteOrder, Vec<u64>)> {
    let window = source.len().saturating_sub(16 << 10);
    let tail = source.peek(window, 16 << 10);
    memchr::memmem::rfind_iter(&tail, b"AXS").find_map(|found| {
        let order = match tail.get(found + 3)? {
            b'!' => ByteOrder::Big,
            b'*' => ByteOrder::Little,
            _ => return None,
        };
        let (footer, start) = (window + found as u64, order.uint_at(&tail, found + 4, 4)?);
        let header = source.peek(start, 12);
        let records = order.uint_at(&header, 6, 2)?;
        let valid = header[..4] == tail[found..found + 4] && start + 12 + 12 * records <= footer;
        valid.then(|| (order, (0..records).map(|record| start + 20 + 12 * record).chain([footer + 4]).collect()))
    })
}

/// Whether anything but filler follows the first image.
pub(crate) fn has_trailer(jpeg: &Jpeg) -> bool {
    let Some(scan) = jpeg.scan() else { return false };
    let data = jpeg.source.peek(scan.end(), super::limits::VALUE_BYTES);
    let rest = memchr::memmem::find(&data, &[0xFF, jpeg::EOI]).map(|end| &data[end + 2..]);
    rest.is_some_and(|rest| rest.iter().any(|&byte| byte != 0 && byte != 0xFF))
}
