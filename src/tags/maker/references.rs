//! Every offset that a maker note is known to hold, so that a save can leave alone, or follow, what it leads to.

use crate::container::{ByteOrder, Entry, Kind, Source, Tiff};
use crate::tags::maker::Maker;
use crate::tags::maker::ifd::{MAX_VALUE_BYTES, MakerNote, NIKON_PREVIEW_IFD, ROW};
use std::ops::Range;

/// A 32-bit offset in a note.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// Where it is stored in the TIFF stream.
    pub stored_at: u64,
    pub order: ByteOrder,
    pub offset: u64,
    /// Bytes of what it leads to.
    pub len: u64,
    /// What it should count from.
    pub base: Base,
    /// Where the note starts in the TIFF stream, which some cameras count from instead.
    pub note_at: u64,
    /// Whether it locates the value of an entry, which any reader of the note follows.
    pub is_value: bool,
    /// Whether it is known to be an offset from `base`. Otherwise only what lies there can tell.
    pub is_certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// This far from the TIFF header.
    Stream(i64),
    File,
}

impl Reference {
    /// What it leads to, unless it counts from the start of the file. This may lie past the end of the stream.
    pub(crate) fn range_in_stream(&self) -> Option<Range<u64>> {
        let Base::Stream(base) = self.base else { return None };
        let start = self.offset.checked_add_signed(base)?;
        Some(start..start + self.len)
    }
}

/// Two tags that hold the offset and the length of a preview.
struct Pair {
    offset: u16,
    length: u16,
    /// Other makes may use these tags for something else.
    makes: &'static [&'static str],
}

const OLYMPUS: &[&str] = &["OLYMPUS", "OM DIGITAL", "EPSON"];
const SIGMA: &[&str] = &["SIGMA", "FOVEON"];

const PAIRS: [Pair; 6] = [
    Pair { offset: 0x0004, length: 0x0003, makes: &["PENTAX", "ASAHI", "CASIO", "RICOH IMAGING"] },
    Pair { offset: 0x001A, length: 0x001B, makes: SIGMA },
    Pair { offset: 0x001C, length: 0x001D, makes: SIGMA },
    Pair { offset: 0x0088, length: 0x0089, makes: &["MINOLTA", "SONY", "OLYMPUS", "EPSON"] },
    Pair { offset: 0x0F04, length: 0x0F05, makes: OLYMPUS },
    Pair { offset: 0x1036, length: 0x1037, makes: OLYMPUS },
];

/// Those of the IFDs within a note.
const NESTED_PAIRS: [Pair; 2] = [
    Pair { offset: 0x0101, length: 0x0102, makes: OLYMPUS },
    Pair { offset: 0x0201, length: 0x0202, makes: &["NIKON", "SAMSUNG"] },
];

/// A value of 32-bit words, among which are an offset and a length.
struct Record {
    make: &'static str,
    tag: u16,
    offset_word: u64,
    length_word: u64,
}

/// Canon's preview, and Sony's data behind the picture.
const RECORDS: [Record; 2] = [
    Record { make: "CANON", tag: 0x00B6, offset_word: 5, length_word: 2 },
    Record { make: "SONY", tag: 0x2044, offset_word: 0, length_word: 1 },
];

/// The offset of the data with which Canon proves a picture unaltered. No length is stored.
const CANON_DECISION_DATA: u16 = 0x0083;

const SAMSUNG_PREVIEW_IFD: u16 = 0x0035;

/// Olympus, which has the most, has under twenty.
const MAX_NESTED_TABLES: usize = 32;

/// The offsets in the note that `entry` holds.
pub(crate) fn references(tiff: &Tiff, entry: &Entry, make: &str) -> Vec<Reference> {
    let Some(extent) = entry.outside.clone() else { return Vec::new() };
    if *tiff.source.peek(extent.start, 4) == *b"STMN" {
        return samsung_preview(&tiff.source, extent.start);
    }
    let Some(note) = MakerNote::parse(tiff, entry, make) else { return Vec::new() };

    let mut search = Search {
        make: make.to_ascii_uppercase(),
        note_at: extent.start,
        has_sure_base: holds_most_of_its_values(&note, &extent),
        found: Vec::new(),
    };
    search.add_values(&note);
    search.add_pairs(&note, &PAIRS);
    search.add_records(&note);
    search.add_decision_data(&note);

    let mut nested = Vec::from_iter(note.entries.iter().filter(|entry| search.leads_to_table(&note, entry)));
    nested.truncate(MAX_NESTED_TABLES);
    for entry in nested {
        search.add_nested_table(&note, entry.tag);
    }
    search.found
}

/// A note that does not has probably been moved, and its offsets mean nothing as they stand.
fn holds_most_of_its_values(note: &MakerNote, extent: &Range<u64>) -> bool {
    let mut places = Vec::from_iter(note.entries.iter().filter_map(|entry| note.place(entry)));
    places.retain(|place| place.end - place.start <= extent.end - extent.start);
    let inside = places.iter().filter(|place| extent.start <= place.start && place.end <= extent.end).count();
    2 * inside >= places.len()
}

/// Samsung's early notes are words: a name, a version, then the preview's offset and length in either byte order.
fn samsung_preview(stream: &Source, note_at: u64) -> Vec<Reference> {
    let stored_at = note_at + 8;
    let words = stream.peek(stored_at, 8);
    let mut found = Vec::new();
    for order in [ByteOrder::Little, ByteOrder::Big] {
        if let (Some(offset), Some(len)) = (order.uint_at(&words, 0, 4), order.uint_at(&words, 4, 4)) {
            found.push(Reference {
                stored_at,
                order,
                offset,
                len,
                base: Base::File,
                note_at,
                is_value: false,
                is_certain: false,
            });
        }
    }
    found
}

struct Search {
    make: String,
    note_at: u64,
    has_sure_base: bool,
    found: Vec<Reference>,
}

impl Search {
    /// The offset that is stored at `stored_at`, unless it is zero or leads to nothing.
    fn read(&self, table: &MakerNote, stored_at: u64, len: u64) -> Option<Reference> {
        let offset = word_at(table, stored_at).filter(|&offset| offset > 0 && len > 0)?;
        Some(Reference {
            stored_at,
            order: table.order,
            offset,
            len,
            base: Base::Stream(table.base),
            note_at: self.note_at,
            is_value: false,
            is_certain: self.has_sure_base,
        })
    }

    /// The values that do not fit in their entries. A preview may be one.
    fn add_values(&mut self, table: &MakerNote) {
        let Some(count) = table.order.uint_at(&table.stream.peek(table.rows_at - 2, 2), 0, 2) else { return };
        let rows = table.stream.peek(table.rows_at, ROW * count);
        for (index, row) in rows.chunks_exact(ROW as usize).enumerate() {
            let entry = Entry::parse(row, table.order);
            let Some(len) = entry.size().filter(|&size| size > 4 && size < MAX_VALUE_BYTES) else { continue };
            if let Some(reference) = self.read(table, table.rows_at + ROW * index as u64 + 8, len) {
                self.found.push(Reference { is_value: true, ..reference });
            }
        }
    }

    fn add_pairs(&mut self, table: &MakerNote, pairs: &[Pair]) {
        for pair in pairs {
            let Some(stored_at) = slot_of_word(table, pair.offset) else { continue };
            let Some(len) = table.get(pair.length).and_then(|value| value.uint(0)) else { continue };
            let Some(mut reference) = self.read(table, stored_at, len.min(u32::MAX.into())) else { continue };
            reference.is_certain &= pair.makes.iter().any(|make| self.make.contains(make));
            self.found.push(reference);
        }
    }

    fn add_records(&mut self, note: &MakerNote) {
        for record in RECORDS {
            let entry = note.entry(record.tag);
            let Some(place) = entry.and_then(|entry| note.place(entry)) else { continue };
            let words = (place.end - place.start) / 4;
            if !self.make.starts_with(record.make) || words <= record.offset_word.max(record.length_word) {
                continue;
            }
            let len = word_at(note, place.start + 4 * record.length_word).unwrap_or(0);
            self.found.extend(self.read(note, place.start + 4 * record.offset_word, len));
        }
    }

    fn add_decision_data(&mut self, note: &MakerNote) {
        if note.maker == Maker::Canon
            && let Some(stored_at) = slot_of_word(note, CANON_DECISION_DATA)
            && let Some(reference) = self.read(note, stored_at, 4)
        {
            self.found.push(Reference { base: Base::File, ..reference });
        }
    }

    fn leads_to_table(&self, note: &MakerNote, entry: &Entry) -> bool {
        let is_known = match note.maker {
            Maker::Nikon => entry.tag == NIKON_PREVIEW_IFD,
            Maker::Olympus => matches!(entry.tag, 0x2010..=0x2050 | 0x3000),
            _ => entry.tag == SAMSUNG_PREVIEW_IFD && self.make.starts_with("SAMSUNG"),
        };
        is_known || entry.kind == Kind::IFD
    }

    fn add_nested_table(&mut self, note: &MakerNote, tag: u16) {
        let table = note.sub_table(tag);
        if let Some(stored_at) = slot_of_word(note, tag) {
            let rows = table.as_ref().map_or(0, |table| table.entries.len() as u64);
            self.found.extend(self.read(note, stored_at, 2 + ROW * rows + 4));
        }
        if let Some(table) = table {
            self.add_values(&table);
            self.add_pairs(&table, &NESTED_PAIRS);
        }
    }
}

fn word_at(table: &MakerNote, at: u64) -> Option<u64> {
    table.order.uint_at(&table.stream.peek(at, 4), 0, 4)
}

/// Where the value of `tag` is stored, if it is one 32-bit number.
fn slot_of_word(table: &MakerNote, tag: u16) -> Option<u64> {
    let entry = table.entry(tag)?;
    if entry.count == 1 && matches!(entry.kind, Kind::LONG | Kind::IFD) { table.slot_at(tag) } else { None }
}
