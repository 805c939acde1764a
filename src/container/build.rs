//! Writes a new TIFF stream from nothing: conversions, samples and empty Exif blocks.

use super::{ByteOrder, Kind, Source, Value};
use crate::error::{Fault, Result};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Value(Value),
    /// Blocks stored elsewhere in the file; the entry holds their offsets.
    Data(Vec<Source>),
    /// IFDs; the entry holds their offsets.
    Children(Vec<NewIfd>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NewIfd(pub BTreeMap<u16, Item>);

impl NewIfd {
    pub(crate) fn set(&mut self, tag: u16, value: Value) {
        self.0.insert(tag, Item::Value(value));
    }

    pub(crate) fn with(mut self, tag: u16, value: Value) -> Self {
        self.set(tag, value);
        self
    }

    pub(crate) fn with_short(self, tag: u16, number: u16) -> Self {
        self.with(tag, Value::shorts(&[number]))
    }

    pub(crate) fn with_text(self, tag: u16, text: &str) -> Self {
        self.with(tag, Value::ascii(text))
    }

    pub(crate) fn with_child(mut self, tag: u16, child: NewIfd) -> Self {
        self.0.insert(tag, Item::Children(vec![child]));
        self
    }

    /// Strips, tiles or a thumbnail: the blocks, and the two tags that locate them.
    pub(crate) fn with_data(mut self, offsets: u16, counts: u16, blocks: Vec<Source>) -> Self {
        self.set(counts, Value::of_words(Kind::LONG, blocks.iter().map(|block| block.len() as i64)));
        self.0.insert(offsets, Item::Data(blocks));
        self
    }
}

/// A classic TIFF stream whose main chain is `chain`.
pub(crate) fn build(order: ByteOrder, chain: &[NewIfd]) -> Result<Source> {
    build_version(order, 42, chain)
}

/// As [`build`], with another number in the header. 43 makes a BigTIFF.
pub(crate) fn build_version(order: ByteOrder, version: u16, chain: &[NewIfd]) -> Result<Source> {
    let width = if version == 43 { 8 } else { 4 };
    let mut header = if order == ByteOrder::Little { b"II".to_vec() } else { b"MM".to_vec() };
    header.extend(order.encode(version.into(), 2));
    if width == 8 {
        header.extend([order.encode(8, 2), vec![0; 2]].concat());
    }
    header.extend(order.encode(2 * width as u64, width));
    let mut writer = Writer { order, width, parts: Vec::new(), len: 0 };
    writer.append(header.into());
    for (index, ifd) in chain.iter().enumerate() {
        writer.append_ifd(ifd, index + 1 < chain.len());
    }
    if width == 4 && writer.len > u32::MAX.into() {
        return Err(Fault::refused("the result would pass the 4 GB that a TIFF file can hold"));
    }
    Ok(Source::join(writer.parts))
}

struct Writer {
    order: ByteOrder,
    width: usize,
    parts: Vec<Source>,
    len: u64,
}

impl Writer {
    /// Appends `part`, padded to a word boundary, and returns its offset.
    fn append(&mut self, part: Source) -> u64 {
        let (at, odd) = (self.len, part.len() % 2);
        self.len += part.len() + odd;
        self.parts.push(part);
        self.parts.extend((odd == 1).then(|| vec![0].into()));
        at
    }

    /// The table comes first, then its values, then its data and children.
    fn append_ifd(&mut self, ifd: &NewIfd, has_next: bool) -> u64 {
        let (order, width) = (self.order, self.width);
        let count_width = if width == 8 { 8 } else { 2 };
        let index = self.parts.len();
        let at = self.append(vec![0; count_width + ifd.0.len() * (4 + 2 * width) + width].into());
        let mut items: Vec<_> = ifd.0.iter().collect();
        items.sort_by_key(|(_, item)| !matches!(item, Item::Value(_)));
        let mut rows = BTreeMap::new();
        for (&tag, item) in items {
            let offsets = |all: Vec<u64>| {
                Value::of_words(if width == 8 { Kind::LONG8 } else { Kind::LONG }, all.into_iter().map(|at| at as i64))
            };
            let value = match item {
                Item::Value(value) => value.clone(),
                Item::Data(blocks) => offsets(blocks.iter().map(|block| self.append(block.clone())).collect()),
                Item::Children(all) => offsets(all.iter().map(|child| self.append_ifd(child, false)).collect()),
            };
            let mut slot = value.bytes_in(order);
            if slot.len() > width {
                slot = order.encode(self.append(slot.into()), width);
            }
            slot.resize(width, 0);
            let count = order.encode(value.count() as u64, width);
            rows.insert(tag, [order.encode(tag.into(), 2), order.encode(value.kind.0.into(), 2), count, slot].concat());
        }
        let mut table = order.encode(rows.len() as u64, count_width);
        table.extend(rows.into_values().flatten());
        table.extend(order.encode(if has_next { self.len } else { 0 }, width));
        self.parts[index] = table.into();
        at
    }
}
