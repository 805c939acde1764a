//! The IFD tree of a TIFF or BigTIFF stream. Tables are read at once and values on demand.

use super::{ByteOrder, Kind, Source, Value, id, limits};
use crate::error::{Fault, Result};
use std::collections::HashMap;
use std::ops::Range;

/// An index into [`Tiff::ifds`]. An IFD's owner always has a lower one.
pub(crate) type IfdId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The nth of the main chain.
    Chain(usize),
    Sub,
    Exif,
    Gps,
    Interop,
}

impl Role {
    pub(crate) fn behind(tag: u16) -> Option<Self> {
        match tag {
            id::SUB_IFDS => Some(Self::Sub),
            id::EXIF_IFD => Some(Self::Exif),
            id::GPS_IFD => Some(Self::Gps),
            id::INTEROP_IFD => Some(Self::Interop),
            _ => None,
        }
    }

    pub(crate) fn is_image(self) -> bool {
        matches!(self, Self::Chain(_) | Self::Sub)
    }
}

/// The pointer that leads to an IFD.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The IFD that holds the pointer; none for the header.
    pub owner: Option<IfdId>,
    /// Which of the owner's entries and which of its values; none for a next-IFD pointer.
    pub entry: Option<(usize, usize)>,
    pub at: u64,
    pub width: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub tag: u16,
    pub kind: Kind,
    pub count: u64,
    /// The value or its offset, exactly as stored. Classic TIFF uses the first four bytes.
    pub slot: [u8; 8],
    /// Where the value lies, unless it is in the slot or of unknown type. This may be past the end.
    pub outside: Option<Range<u64>>,
}

impl Entry {
    /// Reads a 12-byte entry, or BigTIFF's 20-byte one.
    pub(crate) fn parse(bytes: &[u8], order: ByteOrder) -> Self {
        let width = (bytes.len() - 4) / 2;
        let (count, stored) = bytes[4..].split_at(width);
        let mut slot = [0; 8];
        slot[..width].copy_from_slice(stored);
        let (tag, kind) = (order.uint(&bytes[..2]) as u16, Kind(order.uint(&bytes[2..4]) as u16));
        let mut entry = Self { tag, kind, count: order.uint(count), slot, outside: None };
        let at = order.uint(stored);
        entry.outside = entry.size().filter(|&size| size > width as u64).map(|size| at..at.saturating_add(size));
        entry
    }

    pub(crate) fn size(&self) -> Option<u64> {
        self.kind.size().map(|size| self.count.saturating_mul(size as u64))
    }

    /// The value, if its type is known and it lies within `source` and the limits.
    pub(crate) fn value(&self, source: &Source, order: ByteOrder) -> Option<Value> {
        let size = self.size().filter(|&size| size <= limits::VALUE_BYTES)?;
        let bytes = match &self.outside {
            Some(range) => source.read(range.start, size).ok()?.into_owned(),
            None => self.slot[..size as usize].to_vec(),
        };
        Some(Value { kind: self.kind, order, bytes })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ifd {
    pub role: Role,
    pub link: Link,
    /// The bytes of its table that exist.
    pub table: Range<u64>,
    pub entries: Vec<Entry>,
    pub next: u64,
    /// The IFDs that it points to, the next in its chain included.
    pub owns: Vec<IfdId>,
    /// The table runs past the end of the stream.
    pub cut_short: bool,
    /// Its next-IFD pointer leads back to an IFD already read.
    pub loops: bool,
    /// A second pointer, which Cutline did not follow, leads here.
    pub aliased: bool,
}

/// A pointer to an IFD that could not be read.
#[derive(Clone, Debug)]
pub(crate) struct BrokenLink {
    pub link: Link,
    pub target: u64,
    pub why: String,
}

#[derive(Clone)]
pub(crate) struct Tiff {
    pub source: Source,
    pub order: ByteOrder,
    /// The header's number: 42, or 43 for BigTIFF.
    pub version: u16,
    pub ifds: Vec<Ifd>,
    pub chain: Vec<IfdId>,
    pub broken: Vec<BrokenLink>,
}

impl Tiff {
    /// ISO 12234-2, 4.1.1, asks readers to accept any version from 42 up.
    pub(crate) fn starts(bytes: &[u8]) -> bool {
        ByteOrder::from_mark(bytes).and_then(|order| order.uint_at(bytes, 2, 2)).is_some_and(|version| version >= 42)
    }

    pub(crate) fn parse(source: Source) -> Result<Self> {
        let header = source.peek(0, 16).into_owned();
        let order = ByteOrder::from_mark(&header).filter(|_| Self::starts(&header));
        let order = order.ok_or_else(|| Fault::malformed("the TIFF header is missing"))?;
        let version = order.uint(&header[2..4]) as u16;
        let tiff = Self { source, order, version, ifds: Vec::new(), chain: Vec::new(), broken: Vec::new() };
        let width = tiff.width();
        let first =
            order.uint_at(&header, width, width).ok_or_else(|| Fault::malformed("the TIFF header is cut short"))?;
        let mut walk = Walk { tiff, seen: HashMap::new(), entries: 0, value_bytes: 0 };
        walk.follow_chain(first, Link { owner: None, entry: None, at: width as u64, width }, Role::Chain(0), 0)?;
        match (walk.tiff.chain.is_empty(), walk.tiff.broken.first()) {
            (true, Some(broken)) => Err(Fault::malformed(format!("the first IFD {}", broken.why))),
            (true, None) => Err(Fault::malformed("the TIFF header points to no IFD")),
            _ => Ok(walk.tiff),
        }
    }

    pub(crate) fn is_big(&self) -> bool {
        self.version == 43
    }

    /// Bytes in an offset.
    pub(crate) fn width(&self) -> usize {
        if self.is_big() { 8 } else { 4 }
    }

    /// Bytes in a table's entry count.
    pub(crate) fn count_width(&self) -> usize {
        if self.is_big() { 8 } else { 2 }
    }

    pub(crate) fn entry_size(&self) -> usize {
        4 + 2 * self.width()
    }

    pub(crate) fn table_size(&self, entries: usize) -> u64 {
        (self.count_width() + entries * self.entry_size() + self.width()) as u64
    }

    /// The first entry with this tag.
    pub(crate) fn entry(&self, ifd: IfdId, tag: u16) -> Option<&Entry> {
        self.ifds.get(ifd)?.entries.iter().find(|entry| entry.tag == tag)
    }

    pub(crate) fn has(&self, ifd: IfdId, tag: u16) -> bool {
        self.entry(ifd, tag).is_some()
    }

    pub(crate) fn value(&self, entry: &Entry) -> Option<Value> {
        entry.value(&self.source, self.order)
    }

    pub(crate) fn get(&self, ifd: IfdId, tag: u16) -> Option<Value> {
        self.value(self.entry(ifd, tag)?)
    }

    pub(crate) fn uint(&self, ifd: IfdId, tag: u16) -> Option<u64> {
        self.get(ifd, tag)?.uint(0)
    }

    pub(crate) fn uints(&self, ifd: IfdId, tag: u16) -> Vec<u64> {
        self.get(ifd, tag).map(|value| value.uints()).unwrap_or_default()
    }

    pub(crate) fn reals(&self, ifd: IfdId, tag: u16) -> Vec<f64> {
        self.get(ifd, tag).map(|value| value.reals()).unwrap_or_default()
    }

    pub(crate) fn child(&self, ifd: IfdId, role: Role) -> Option<IfdId> {
        self.ifds.get(ifd)?.owns.iter().copied().find(|&child| self.ifds[child].role == role)
    }

    /// `ifd` and everything under it, without the rest of the main chain.
    pub(crate) fn family(&self, ifd: IfdId) -> Vec<IfdId> {
        let mut family = Vec::new();
        let mut pending = vec![ifd];
        while let Some(member) = pending.pop() {
            family.push(member);
            let children = self.ifds[member].owns.iter().rev();
            pending.extend(children.filter(|&&child| !matches!(self.ifds[child].role, Role::Chain(_))));
        }
        family
    }

    /// What is wrong with the structure, in plain words.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.broken.iter().map(|broken| format!("the IFD at byte {} {}", broken.target, broken.why)).collect();
        for ifd in &self.ifds {
            if ifd.cut_short {
                warnings.push(format!("the IFD at byte {} is cut short", ifd.table.start));
            }
            let lost = |entry: &&Entry| entry.outside.as_ref().is_some_and(|range| range.end > self.source.len());
            for entry in ifd.entries.iter().filter(lost) {
                warnings.push(format!("the value of tag 0x{:04X} lies past the end of the data", entry.tag));
            }
        }
        warnings
    }
}

struct Walk {
    tiff: Tiff,
    seen: HashMap<u64, IfdId>,
    entries: usize,
    value_bytes: u64,
}

impl Walk {
    fn follow_chain(&mut self, mut at: u64, mut link: Link, mut role: Role, depth: usize) -> Result<()> {
        while at != 0 {
            let Some(ifd) = self.read_table(at, link, role, depth)? else { break };
            self.follow_entries(ifd, depth)?;
            // Writers leave rubbish in the next-IFD field of Exif, GPS and Interoperability IFDs.
            if !role.is_image() {
                break;
            }
            let (read, width) = (&self.tiff.ifds[ifd], self.tiff.width());
            (at, link) = (read.next, Link { owner: Some(ifd), entry: None, at: read.table.end - width as u64, width });
            if let Role::Chain(index) = role {
                role = Role::Chain(index + 1);
            }
        }
        Ok(())
    }

    fn follow_entries(&mut self, ifd: IfdId, depth: usize) -> Result<()> {
        let owner_role = self.tiff.ifds[ifd].role;
        for index in 0..self.tiff.ifds[ifd].entries.len() {
            let tiff = &self.tiff;
            let entry = &tiff.ifds[ifd].entries[index];
            let expected = |role: &Role| match role {
                Role::Sub | Role::Exif => owner_role.is_image(),
                _ => owner_role.is_image() || owner_role == Role::Exif,
            };
            let Some(role) = Role::behind(entry.tag).filter(expected) else { continue };
            let Some(value) = tiff.value(entry).filter(|value| value.kind.word() >= 4) else { continue };
            let slot =
                tiff.ifds[ifd].table.start + (tiff.count_width() + index * tiff.entry_size() + 4 + tiff.width()) as u64;
            let (start, width) = (entry.outside.as_ref().map_or(slot, |range| range.start), value.kind.word());
            let targets = value.uints().into_iter().take(if role == Role::Sub { limits::IFDS } else { 1 });
            for (item, target) in targets.enumerate() {
                let link =
                    Link { owner: Some(ifd), entry: Some((index, item)), at: start + (item * width) as u64, width };
                self.follow_chain(target, link, role, depth + 1)?;
            }
        }
        Ok(())
    }

    fn read_table(&mut self, at: u64, link: Link, role: Role, depth: usize) -> Result<Option<IfdId>> {
        if self.tiff.ifds.len() + self.tiff.broken.len() >= limits::IFDS {
            return Err(Fault::OverLimit(format!("more than {} IFDs", limits::IFDS)));
        }
        let ifd = match self.check_place(at, link, role, depth).and_then(|()| self.parse_table(at, link, role)) {
            Ok(ifd) => ifd,
            Err(why) => {
                self.tiff.broken.push(BrokenLink { link, target: at, why });
                return Ok(None);
            }
        };
        self.charge(&ifd)?;
        let id = self.tiff.ifds.len();
        self.tiff.ifds.push(ifd);
        self.seen.insert(at, id);
        if let Some(owner) = link.owner {
            self.tiff.ifds[owner].owns.push(id);
        }
        if matches!(role, Role::Chain(_)) {
            self.tiff.chain.push(id);
        }
        Ok(Some(id))
    }

    fn check_place(&mut self, at: u64, link: Link, role: Role, depth: usize) -> Result<(), String> {
        if depth > limits::NESTING {
            return Err(format!("is nested more than {} deep", limits::NESTING));
        }
        let Some(&earlier) = self.seen.get(&at) else { return Ok(()) };
        // Frames may share one Exif or GPS IFD. Each gets its own copy, so that editing one leaves the others alone.
        if !role.is_image() && self.tiff.ifds[earlier].role == role {
            return Ok(());
        }
        match (link.owner, link.entry) {
            (Some(owner), None) if self.is_above(earlier, owner) => self.tiff.ifds[owner].loops = true,
            _ => self.tiff.ifds[earlier].aliased = true,
        }
        Err("is reached twice, in a loop".into())
    }

    fn is_above(&self, upper: IfdId, lower: IfdId) -> bool {
        std::iter::successors(Some(lower), |&ifd| self.tiff.ifds[ifd].link.owner).any(|ifd| ifd == upper)
    }

    fn parse_table(&self, at: u64, link: Link, role: Role) -> Result<Ifd, String> {
        let tiff = &self.tiff;
        if at < 2 * tiff.width() as u64 {
            return Err("lies inside the header".into());
        }
        let count = tiff.source.read(at, tiff.count_width() as u64).map_err(|_| "lies past the end of the data")?;
        let count = tiff.order.uint(&count);
        if count > limits::ENTRIES_PER_IFD {
            return Err(format!("claims {count} entries, over the limit of {}", limits::ENTRIES_PER_IFD));
        }
        let size = tiff.table_size(count as usize);
        let bytes = tiff.source.peek(at, size);
        let rows = bytes.get(tiff.count_width()..).unwrap_or_default().chunks_exact(tiff.entry_size());
        let entries: Vec<Entry> = rows.map(|row| Entry::parse(row, tiff.order)).collect();
        // A stray pointer into picture data must not pass for a table, which a save would rewrite.
        let typed = entries.iter().filter(|entry| entry.kind.size().is_some()).count();
        if 2 * typed < entries.len() && (typed == 0 || entries.len() > 8) {
            return Err("holds no IFD entries".into());
        }
        let next = tiff.order.uint_at(&bytes, size as usize - tiff.width(), tiff.width());
        Ok(Ifd {
            role,
            link,
            table: at..at + bytes.len() as u64,
            entries,
            next: next.unwrap_or(0),
            owns: Vec::new(),
            cut_short: next.is_none(),
            loops: false,
            aliased: false,
        })
    }

    fn charge(&mut self, ifd: &Ifd) -> Result<()> {
        let len = self.tiff.source.len();
        self.entries += ifd.entries.len();
        let values = ifd.entries.iter().filter_map(|entry| entry.outside.as_ref()).filter(|range| range.end <= len);
        self.value_bytes += values.map(|range| range.end - range.start).sum::<u64>();
        if self.entries > limits::ENTRIES {
            Err(Fault::OverLimit(format!("more than {} IFD entries", limits::ENTRIES)))
        } else if self.value_bytes > limits::VALUE_BYTES + limits::VALUE_REUSE * len {
            Err(Fault::OverLimit("tag values that add up to many times the file's size".into()))
        } else {
            Ok(())
        }
    }
}
