//! Maker notes, whether in the Exif IFD or copied into a DNG's private data.

mod layout;
mod makers;
mod nikon;
pub(super) mod nikon_cipher;
mod table;

use crate::container::claims::claims;
use crate::container::{ByteOrder, Entry, id};
use crate::privacy::sweep::Sweep;
use crate::privacy::tiff::Stream;
use crate::privacy::{Place, Secret, jpeg, text};
use crate::tags::maker::MakerNote;
use layout::{Family, Layout};
use std::ops::Range;
use table::{Frame, Table};

pub(super) fn sweep_note(sweep: &mut Sweep, stream: &Stream, entry: &Entry) {
    sweep_moved_note(sweep, stream, entry, None);
}

/// Adobe's converter stores named blocks, one of which is the raw file's note. Cameras store a note as it is.
pub(super) fn sweep_dng_private_data(sweep: &mut Sweep, stream: &Stream, entry: &Entry) {
    const SIGNATURE: &[u8] = b"Adobe\0";
    let Some(extent) = &entry.outside else { return };
    if !stream.region.part(extent).starts_with(SIGNATURE) {
        sweep_note(sweep, stream, entry);
        return;
    }
    sweep.search_later(&stream.region.part(extent));

    let number = |at: u64| stream.region.uint(ByteOrder::Big, at, 4);
    let mut at = extent.start + SIGNATURE.len() as u64;
    while let Some(len) = number(at + 4) {
        let end = at + 8 + len;
        if end > extent.end || !sweep.afford(8) {
            return;
        }
        // The note follows its byte order and the offset that it had in the raw file.
        if stream.region.tail(at).starts_with(b"MakN") && len > 6 {
            let note = Entry { count: len - 6, outside: Some(at + 14..end), ..entry.clone() };
            sweep_moved_note(sweep, stream, &note, number(at + 10));
        } else {
            sweep.leave(Place::UnknownNote);
        }
        at = end + len % 2;
    }
}

pub(super) fn sweep_kodak_ifd(sweep: &mut Sweep, stream: &Stream, entry: &Entry) {
    if sweep.secret == Secret::Serials && stream.text(id::MAKE).contains("KODAK") {
        let order = stream.tiff.order;
        let taken = taken_ranges(sweep, stream, entry);
        let frame = Frame { stream: stream.region, order, base: 0, extent: 0..0, taken: &taken };
        makers::blank_kodak_ifd(sweep, frame, order.uint(&entry.slot[..4]));
    }
}

/// `former_offset` is where the note lay when its offsets were written, if that is on record.
fn sweep_moved_note(sweep: &mut Sweep, stream: &Stream, entry: &Entry, former_offset: Option<u64>) {
    let Some(extent) = &entry.outside else { return };
    let note = stream.region.part(extent);
    let bytes = sweep.read(&note);
    if bytes.iter().all(|&byte| byte == 0) {
        return;
    }
    jpeg::sweep_pictures(sweep, &note, &bytes);
    sweep.search_later(&note);

    let is_understood = match layout::identify(&bytes, &stream.text(id::MAKE)) {
        Layout::Ifd(family) => sweep_ifd_note(sweep, stream, entry, family, former_offset).is_some(),
        Layout::Record(serial) => {
            if sweep.secret == Secret::Serials {
                sweep.blank(&note.part(&serial));
            }
            true
        }
        Layout::Text => {
            text::sweep_labelled(sweep, &note);
            true
        }
        Layout::Unknown => false,
    };
    if !is_understood {
        text::sweep_labelled(sweep, &note);
        sweep.leave(Place::UnknownNote);
    }
}

fn sweep_ifd_note(
    sweep: &mut Sweep,
    stream: &Stream,
    entry: &Entry,
    family: Family,
    former_offset: Option<u64>,
) -> Option<()> {
    let extent = entry.outside.clone()?;
    let note = MakerNote::parse(stream.tiff, entry, &stream.text(id::MAKE))?;
    if let Some(preview) = note.preview() {
        jpeg::sweep_pictures_in(sweep, &stream.region.part(&preview));
    }

    let taken = taken_ranges(sweep, stream, entry);
    let table_at = note.rows_at.checked_sub(2)?;
    let frame = Frame { stream: stream.region, order: note.order, base: note.base, extent, taken: &taken };
    let mut table = Table::read(frame.clone(), table_at)?;
    if let Some(former_offset) = former_offset {
        let base = frame.extent.start as i64 - former_offset as i64;
        let as_recorded = Table::read(Frame { base, ..frame }, table_at)?;
        if as_recorded.values_inside() >= table.values_inside() {
            table = as_recorded;
        }
    }

    match sweep.secret {
        Secret::Location => makers::blank_places(sweep, family, &table),
        Secret::Serials => makers::blank_serials(sweep, family, &table, &stream.text(id::MODEL)),
    }
    Some(())
}

/// The ranges of the stream that belong to anything but `note`. If there are too many to list, all of it counts.
fn taken_ranges(sweep: &mut Sweep, stream: &Stream, note: &Entry) -> Vec<Range<u64>> {
    const MOST_IFDS: usize = 64;
    let everything = 0..u64::MAX;
    if stream.tiff.ifds.len() > MOST_IFDS {
        return vec![everything];
    }
    let mut ranges: Vec<Range<u64>> = claims(stream.tiff).into_iter().map(|claim| claim.range).collect();
    sweep.afford(16 * ranges.len() as u64);
    ranges.retain(|range| Some(range) != note.outside.as_ref());
    ranges
}
