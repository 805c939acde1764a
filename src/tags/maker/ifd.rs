//! Finds the IFD in a maker note, works out what its offsets count from, and reads its values.

use crate::container::{ByteOrder, Entry, Source, Tiff, Value};
use crate::tags::maker::Maker;
use crate::tags::maker::shape::Shape;
use std::ops::Range;

pub(crate) struct MakerNote {
    pub maker: Maker,
    pub entries: Vec<Entry>,
    pub order: ByteOrder,
    /// The offset in the TIFF stream that the note's own offsets count from.
    pub base: i64,
    /// Whether `base` was only inferred, because some program moved the note and left its offsets behind.
    pub is_displaced: bool,
    /// Where its first entry lies in the TIFF stream.
    pub rows_at: u64,
    pub(super) stream: Source,
}

/// Bytes in an entry.
pub(super) const ROW: u64 = 12;
const MAX_ENTRIES: u64 = 512;
/// An entry that claims more is taken for noise.
pub(super) const MAX_VALUE_BYTES: u64 = 1 << 24;
/// The longest header that is passed over in search of an unknown maker's table.
const MAX_HEADER: u64 = 20;
/// Enough of a note's start to tell its shape.
const HEAD_BYTES: u64 = 24;

/// The IFDs within a note that locate its preview.
pub(super) const NIKON_PREVIEW_IFD: u16 = 0x0011;
const OLYMPUS_SETTINGS_IFD: u16 = 0x2020;
/// Its value is the preview.
const SONY_PREVIEW: u16 = 0x2001;

/// The tags that hold a preview's offset and length.
struct PreviewTags {
    offset: u16,
    length: u16,
}

const NIKON: PreviewTags = PreviewTags { offset: 0x0201, length: 0x0202 };
const OLYMPUS: PreviewTags = PreviewTags { offset: 0x0101, length: 0x0102 };
const EARLY_OLYMPUS: PreviewTags = PreviewTags { offset: 0x1036, length: 0x1037 };
const MINOLTA: PreviewTags = PreviewTags { offset: 0x0088, length: 0x0089 };
const PENTAX_AND_CASIO: PreviewTags = PreviewTags { offset: 0x0004, length: 0x0003 };

/// How much like an IFD some bytes must look.
#[derive(Clone, Copy)]
enum Proof {
    /// A table is expected there.
    Slight,
    /// The place is a guess.
    Strong,
}

struct Table {
    rows_at: u64,
    order: ByteOrder,
    entries: Vec<Entry>,
}

/// The IFD at `at`, if the bytes there look like one.
fn table_at(stream: &Source, at: u64, order: ByteOrder, proof: Proof) -> Option<Table> {
    let count = order.uint(&stream.read(at, 2).ok()?);
    if count > MAX_ENTRIES {
        return None;
    }
    let rows = stream.peek(at + 2, ROW * count);
    let mut entries: Vec<Entry> = rows.chunks_exact(ROW as usize).map(|row| Entry::parse(row, order)).collect();

    let all = entries.len();
    entries.retain(|entry| entry.size().is_some_and(|size| size < MAX_VALUE_BYTES));
    let is_sound = match proof {
        Proof::Slight => 2 * entries.len() > all,
        Proof::Strong => 10 * entries.len() >= 9 * all && all >= 2,
    };
    is_sound.then_some(Table { rows_at: at + 2, order, entries })
}

fn find_table(tiff: &Tiff, note: &Range<u64>, shape: Shape) -> Option<Table> {
    let last_start = if shape.is_searched { MAX_HEADER } else { shape.table };
    let proof = if shape.is_searched { Proof::Strong } else { Proof::Slight };
    for start in (shape.table..=last_start).step_by(2) {
        // What follows a short note is often the GPS IFD, which must not pass for the note's own.
        if start + 2 > note.end - note.start {
            break;
        }
        for order in [tiff.order, tiff.order.other()] {
            if let Some(table) = table_at(&tiff.source, note.start + start, order, proof) {
                return Some(table);
            }
        }
    }
    None
}

impl MakerNote {
    /// Reads the note that `entry` holds, if it is shaped like an IFD.
    pub(crate) fn parse(tiff: &Tiff, entry: &Entry, make: &str) -> Option<Self> {
        let range = entry.outside.clone()?;
        let shape = Shape::of(&tiff.source.peek(range.start, HEAD_BYTES), make);
        let Table { rows_at, order, entries } = find_table(tiff, &range, shape)?;
        let stream = tiff.source.clone();
        let mut note = Self { maker: shape.maker, entries, order, base: 0, is_displaced: false, rows_at, stream };

        if let Some(base) = shape.base {
            note.base = (range.start + base) as i64;
        } else if let Some(base) = note.base_from_footer(&range) {
            note.base = base;
        } else if let Some(base) = note.base_from_values(&range) {
            note.base = base;
            note.is_displaced = base != 0 && base != range.start as i64;
        }
        Some(note)
    }

    /// Canon ends a note with a TIFF header that holds the offset at which the camera wrote it.
    fn base_from_footer(&self, note: &Range<u64>) -> Option<i64> {
        let footer = self.stream.peek(note.end.saturating_sub(8), 8);
        if self.maker != Maker::Canon || !Tiff::starts(&footer) {
            return None;
        }
        Some(note.start as i64 - self.order.uint_at(&footer, 4, 4)? as i64)
    }

    /// Programs that move a note seldom mend its offsets. Values normally follow the table, which gives the shift.
    fn base_from_values(&self, note: &Range<u64>) -> Option<i64> {
        let mut values = Vec::from_iter(self.entries.iter().filter_map(|entry| entry.outside.as_ref()));
        // A value larger than the note, such as a preview, was never inside it.
        values.retain(|range| range.start > 0 && range.end - range.start <= note.end - note.start);
        let table_end = (self.rows_at + ROW * self.entries.len() as u64) as i64;
        let first = values.iter().map(|range| range.start).min().unwrap_or(0) as i64;

        let is_inside = |range: &Range<u64>, base: i64| {
            range.start as i64 + base >= table_end && range.end as i64 + base <= note.end as i64
        };
        let likeliest_first = [0, note.start as i64, table_end + 4 - first, table_end - first];
        likeliest_first.into_iter().find(|&base| values.iter().all(|range| is_inside(range, base)))
    }

    /// Where an entry's value lies in the TIFF stream.
    pub(crate) fn place(&self, entry: &Entry) -> Option<Range<u64>> {
        let range = entry.outside.as_ref()?;
        Some(range.start.checked_add_signed(self.base)?..range.end.checked_add_signed(self.base)?)
    }

    pub(crate) fn value(&self, entry: &Entry) -> Option<Value> {
        let outside = if entry.outside.is_some() { Some(self.place(entry)?) } else { None };
        Entry { outside, ..entry.clone() }.value(&self.stream, self.order)
    }

    pub(super) fn entry(&self, tag: u16) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    pub(crate) fn get(&self, tag: u16) -> Option<Value> {
        self.value(self.entry(tag)?)
    }

    /// The entries of an IFD that `tag` points to or holds, and where the first of them lies.
    pub(crate) fn sub_table(&self, tag: u16) -> Option<Self> {
        let entry = self.entry(tag)?;
        let at = self.order.uint(&entry.slot[..4]).checked_add_signed(self.base)?;
        let Table { rows_at, entries, .. } = table_at(&self.stream, at, self.order, Proof::Slight)?;
        Some(Self { maker: Maker::Other, entries, rows_at, stream: self.stream.clone(), ..*self })
    }

    /// Where in the TIFF stream the note's preview is. It may run past the stream's end.
    pub(crate) fn preview(&self) -> Option<Range<u64>> {
        match self.maker {
            Maker::Nikon => self.sub_table(NIKON_PREVIEW_IFD)?.located(NIKON),
            Maker::Olympus => {
                let in_settings = self.sub_table(OLYMPUS_SETTINGS_IFD).and_then(|settings| settings.located(OLYMPUS));
                in_settings.or_else(|| self.located(MINOLTA)).or_else(|| self.located(EARLY_OLYMPUS))
            }
            Maker::Sony | Maker::Pentax | Maker::LaterCasio | Maker::Other => {
                let held = self.entry(SONY_PREVIEW).and_then(|entry| self.place(entry));
                held.or_else(|| self.located(MINOLTA)).or_else(|| self.located(PENTAX_AND_CASIO))
            }
            _ => None,
        }
    }

    fn located(&self, tags: PreviewTags) -> Option<Range<u64>> {
        let offset = self.get(tags.offset)?.uint(0).filter(|&offset| offset > 0)?;
        let start = offset.checked_add_signed(self.base)?;
        let len = self.get(tags.length)?.uint(0)?;
        Some(start..start.checked_add(len)?)
    }

    /// Where the TIFF stream holds an entry's last four bytes: its value, or the value's offset.
    pub(crate) fn slot_at(&self, tag: u16) -> Option<u64> {
        let rows = self.stream.peek(self.rows_at, ROW * MAX_ENTRIES);
        let index = rows.chunks_exact(ROW as usize).position(|row| self.order.uint(&row[..2]) == u64::from(tag))?;
        Some(self.rows_at + ROW * index as u64 + 8)
    }
}
