//! Lays out edited IFDs around everything else in a TIFF stream, which keeps its offset.

use super::claims::{Claim, Owner, claims};
use super::edits::TiffEdits;
use super::space::{Ranges, Space, find_holes, marked_hole};
use super::{Entry, IfdId, Kind, Phase, Role, Splice, Tiff, Value};
use crate::error::{Fault, Result};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

/// A write within one sector is taken to be atomic, so the switched pointer must not straddle two.
const SECTOR: u64 = 512;
/// The most zeros that a save adds to get past data that a cut-short file still points to.
const MAX_PADDING: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The stream is a file that must stay valid throughout: nothing old is overwritten before the switch.
    Live,
    /// The stream will be replaced whole, so freed bytes are reused at once and IFD0 stays where it is.
    Embedded,
    /// As `Embedded`, and filler that nothing refers to counts as free.
    Tight,
}

pub(crate) struct Rules<'a> {
    pub mode: Mode,
    /// Bytes that something outside the IFD tree refers to, such as a maker note's values.
    pub pinned: &'a [Range<u64>],
    /// What follows an embedded stream. A reader that runs past the stream's end must go on finding it there.
    pub beyond: &'a [u8],
    /// Whether a value is plain and known, and so may move to make room.
    pub movable: &'a dyn Fn(Role, &Entry) -> bool,
}

/// One row of a table that is written anew.
enum Row {
    Kept(Entry),
    New {
        tag: u16,
        value: Value,
        was_at: Option<u64>,
    },
    /// Offsets of IFDs, some of which move: `(index in the value, IFD)`.
    Pointers {
        tag: u16,
        value: Value,
        targets: Vec<(usize, IfdId)>,
    },
}

impl Row {
    fn tag(&self) -> u16 {
        match self {
            Self::Kept(Entry { tag, .. }) | Self::New { tag, .. } | Self::Pointers { tag, .. } => *tag,
        }
    }
}

/// The splices that apply `edits`, in order of offset.
pub(crate) fn rewrite(tiff: &Tiff, edits: &TiffEdits, rules: &Rules) -> Result<Vec<Splice>> {
    if edits.is_empty() {
        return Ok(Vec::new());
    }
    let mut layout = Layout::new(tiff, edits, rules);
    layout.build_tables();
    if rules.mode != Mode::Live {
        layout.make_room_for_first_table();
    }
    layout.write()
}

struct Layout<'a> {
    tiff: &'a Tiff,
    edits: &'a TiffEdits,
    rules: &'a Rules<'a>,
    claims: Vec<Claim>,
    /// IFDs that go, with all that they refer to.
    dropped: HashSet<IfdId>,
    /// Tables and values that move only to make room.
    evicted: HashSet<Owner>,
    tables: BTreeMap<IfdId, Vec<Row>>,
    released: HashSet<Owner>,
}

impl<'a> Layout<'a> {
    fn new(tiff: &'a Tiff, edits: &'a TiffEdits, rules: &'a Rules) -> Self {
        let mut dropped = HashSet::new();
        for (id, ifd) in tiff.ifds.iter().enumerate() {
            let Some(owner) = ifd.link.owner else { continue };
            let cut = match ifd.link.entry {
                Some((index, _)) => edits.removes(owner, tiff.ifds[owner].entries[index].tag),
                None => edits.drop_thumbnail && owner == 0,
            };
            if cut || dropped.contains(&owner) {
                dropped.insert(id);
            }
        }
        let (evicted, tables, released) = Default::default();
        Self { tiff, edits, rules, claims: claims(tiff), dropped, evicted, tables, released }
    }

    fn owner(&self, ifd: IfdId) -> Option<IfdId> {
        self.tiff
            .ifds
            .get(ifd)
            .map_or_else(|| Some(self.edits.created[ifd - self.tiff.ifds.len()].0), |old| old.link.owner)
    }

    /// The edited IFDs and those that lead to them, up to one IFD whose pointer can be switched.
    fn dirty(&self) -> BTreeSet<IfdId> {
        let (tiff, edits) = (self.tiff, self.edits);
        let edited = edits.values.iter().filter(|(_, values)| !values.is_empty()).map(|(&ifd, _)| ifd);
        // A table that runs past the end would run into appended bytes, and a loop would lead to a scrubbed table.
        let unsound = (0..tiff.ifds.len()).filter(|&ifd| tiff.ifds[ifd].cut_short || tiff.ifds[ifd].loops);
        let mut pending: BTreeSet<IfdId> = (edited.chain(unsound).chain(edits.sorted.iter().copied()))
            .chain(self.evicted.iter().filter_map(|owner| owner.ifd()))
            .chain(edits.drop_thumbnail.then_some(0))
            .filter(|ifd| !self.dropped.contains(ifd))
            .collect();
        let mut dirty = BTreeSet::new();
        while let Some(ifd) = pending.pop_last() {
            dirty.insert(ifd);
            let switchable =
                tiff.ifds.get(ifd).is_some_and(|old| old.link.at % SECTOR + old.link.width as u64 <= SECTOR);
            if !(pending.is_empty() && switchable && self.rules.mode == Mode::Live) {
                pending.extend(self.owner(ifd));
            }
        }
        dirty
    }

    fn build_tables(&mut self) {
        let dirty = self.dirty();
        self.released.clear();
        self.tables = dirty.iter().map(|&ifd| (ifd, self.rows(ifd, &dirty))).collect();
    }

    fn rows(&mut self, ifd: IfdId, dirty: &BTreeSet<IfdId>) -> Vec<Row> {
        let tiff = self.tiff;
        let changes = self.edits.values.get(&ifd);
        let mut rows = Vec::new();
        self.released.insert(Owner::Table(ifd));
        for (index, entry) in tiff.ifds.get(ifd).iter().flat_map(|old| old.entries.iter().enumerate()) {
            let (tag, was_at) = (entry.tag, entry.outside.as_ref().map(|range| range.start));
            let moved = |&child: &IfdId| {
                let (from, item) = tiff.ifds[child].link.entry?;
                (from == index && dirty.contains(&child)).then_some((item, child))
            };
            let targets: Vec<_> = tiff.ifds[ifd].owns.iter().filter_map(moved).collect();
            let row = match changes.and_then(|changes| changes.get(&tag)) {
                Some(change) => change.clone().map(|value| Row::New { tag, value, was_at }),
                None if !targets.is_empty() => tiff.value(entry).map(|value| Row::Pointers { tag, value, targets }),
                None if self.evicted.contains(&Owner::Value(ifd, index)) => {
                    tiff.value(entry).map(|value| Row::New { tag, value, was_at: None })
                }
                None => Some(Row::Kept(entry.clone())),
            };
            if !matches!(row, Some(Row::Kept(_))) {
                self.released.insert(Owner::Value(ifd, index));
            }
            rows.extend(row);
        }
        let added = changes.into_iter().flatten().filter(|(tag, _)| !tiff.has(ifd, **tag));
        let mut added: Vec<Row> =
            added.filter_map(|(&tag, value)| Some(Row::New { tag, value: value.clone()?, was_at: None })).collect();
        for (index, &(owner, tag)) in self.edits.created.iter().enumerate() {
            let child = tiff.ifds.len() + index;
            if owner == ifd && dirty.contains(&child) {
                rows.retain(|row| row.tag() != tag);
                let value = Value::of_words(if tiff.is_big() { Kind::IFD8 } else { Kind::LONG }, [0]);
                added.push(Row::Pointers { tag, value, targets: vec![(0, child)] });
            }
        }
        for row in added {
            rows.insert(rows.iter().position(|old| old.tag() > row.tag()).unwrap_or(rows.len()), row);
        }
        if self.edits.sorted.contains(&ifd) {
            rows.sort_by_key(Row::tag);
        }
        rows
    }

    fn is_released(&self, owner: Owner) -> bool {
        owner.ifd().is_some_and(|ifd| {
            !self.tiff.ifds[ifd].aliased && (self.dropped.contains(&ifd) || self.released.contains(&owner))
        })
    }

    /// Some readers insist that a JPEG's IFD0 stays at its offset, so what is in the way of its growth moves.
    fn make_room_for_first_table(&mut self) {
        let tiff = self.tiff;
        let (old, rows) = (&tiff.ifds[0].table, self.tables.get(&0).map_or(0, Vec::len));
        let needed = old.end..old.start + tiff.table_size(rows);
        let overlaps = |range: &Range<u64>| range.start < needed.end && needed.start < range.end;
        let in_the_way = self.claims.iter().filter(|claim| overlaps(&claim.range) && !self.is_released(claim.owner));
        let evict = |claim: &Claim| match claim.owner {
            Owner::Table(_) => Some(claim.owner),
            Owner::Value(ifd, index) => {
                let (role, entry) = (tiff.ifds[ifd].role, &tiff.ifds[ifd].entries[index]);
                ((self.rules.movable)(role, entry) && tiff.value(entry).is_some()).then_some(claim.owner)
            }
            _ => None,
        };
        if let Some(evicted) = in_the_way.map(evict).collect::<Option<HashSet<Owner>>>().filter(|all| !all.is_empty()) {
            self.evicted = evicted;
            self.build_tables();
        }
    }

    /// What may be written now, and what is scrubbed once nothing refers to it.
    fn survey(&self) -> (Space, Ranges) {
        let (source, len) = (&self.tiff.source, self.tiff.source.len());
        let ranges = |released: bool| {
            let chosen = self.claims.iter().filter(move |claim| self.is_released(claim.owner) == released);
            chosen.map(|claim| claim.range.clone())
        };
        let lost_tables = self.tiff.broken.iter().filter(|broken| broken.target.saturating_add(2) > len);
        let lost_tables =
            lost_tables.map(|broken| broken.target..broken.target.saturating_add(self.tiff.table_size(0)));
        let live: Ranges = ranges(false).chain(self.rules.pinned.iter().cloned()).chain(lost_tables).collect();
        let whole = Ranges::from_iter(std::iter::once(0..len));
        // A value that overruns the stream has a wrong count or offset, and the bytes it covers may be anyone's.
        let mut freed = ranges(true).filter(|range| range.end <= len).collect::<Ranges>().without(&live);
        let gaps = whole.clone().without(&live).without(&ranges(true).collect());
        let mut free = find_holes(source, &gaps);
        for gap in gaps.iter() {
            let is_pad_byte = gap.end - gap.start == 1 && gap.start % 2 == 1;
            if is_pad_byte && freed.contains(&(gap.start - 1..gap.start)) {
                freed.insert(gap);
            } else if self.rules.mode != Mode::Live {
                free.insert(self.filler(&gap));
            }
        }
        if self.rules.mode != Mode::Live {
            std::mem::take(&mut freed).iter().for_each(|range| free.insert(range));
        }
        (Space { free, end: len, dangling: live.without(&whole) }, freed)
    }

    /// The part of an unreferenced gap that is plainly filler, where that may be used.
    fn filler(&self, gap: &Range<u64>) -> Range<u64> {
        let bytes = self.tiff.source.peek(gap.start, gap.end - gap.start);
        let fill = bytes.last().copied().filter(|&byte| byte == 0 || byte == 0xFF);
        let run = bytes.iter().rev().take_while(|&&byte| Some(byte) == fill).count() as u64;
        let first = &self.tiff.ifds[0].table;
        let behind_first_table = self
            .tables
            .get(&0)
            .is_some_and(|rows| gap.start >= first.end && gap.start < first.start + self.tiff.table_size(rows.len()));
        if run == bytes.len() as u64 && (behind_first_table || self.rules.mode == Mode::Tight) {
            gap.clone()
        } else if self.rules.mode == Mode::Tight && gap.end == self.tiff.source.len() {
            // The last bytes of hidden data may look like filler themselves.
            (gap.end - run + 16).min(gap.end)..gap.end
        } else {
            0..0
        }
    }

    fn write(self) -> Result<Vec<Splice>> {
        let tiff = self.tiff;
        let (mut space, freed) = self.survey();
        let mut places = BTreeMap::new();
        for (&ifd, rows) in &self.tables {
            let start = tiff.ifds.get(ifd).map(|old| old.table.start);
            let stays =
                |&at: &u64| self.rules.mode != Mode::Live && space.take(&(at..at + tiff.table_size(rows.len())));
            places.extend(start.filter(stays).map(|at| (ifd, at)));
        }
        for (&ifd, rows) in &self.tables {
            places.entry(ifd).or_insert_with(|| space.allocate(tiff.table_size(rows.len())));
        }
        let mut blocks = Vec::new();
        for (&ifd, rows) in &self.tables {
            let table = self.encode_table(ifd, rows, &places, &mut space, &mut blocks);
            blocks.push((places[&ifd], table));
        }
        let written: u64 = blocks.iter().map(|(_, bytes)| bytes.len() as u64 + 1).sum();
        if space.end > tiff.source.len() + written + MAX_PADDING {
            return Err(Fault::refused("the file is cut short, and new tags would land inside its missing data"));
        }
        if !tiff.is_big() && space.end > u32::MAX.into() {
            return Err(Fault::refused("a classic TIFF cannot grow past 4 GB, and this one has no room left"));
        }
        let Some((&root, &root_at)) = places.first_key_value() else { return Ok(Vec::new()) };
        let link = tiff.ifds[root].link;
        let mut writes: Vec<_> = blocks.into_iter().map(|(at, bytes)| (at, bytes, Phase::Prepare)).collect();
        if link.width < 8 && root_at > u32::MAX.into() {
            return Err(Fault::refused("a 32-bit pointer in this BigTIFF cannot reach its end"));
        }
        writes.push((link.at, tiff.order.encode(root_at, link.width), Phase::Switch));
        freed.iter().for_each(|range| space.free.insert(range));
        writes.extend(space.free.iter().map(|hole| (hole.start, marked_hole(&hole), Phase::Scrub)));
        self.splices(writes, &space)
    }

    fn encode_table(
        &self,
        ifd: IfdId,
        rows: &[Row],
        places: &BTreeMap<IfdId, u64>,
        space: &mut Space,
        blocks: &mut Vec<(u64, Vec<u8>)>,
    ) -> Vec<u8> {
        let (tiff, order, width) = (self.tiff, self.tiff.order, self.tiff.width());
        let mut store = |value: &Value, mut bytes: Vec<u8>, was_at: Option<u64>| {
            let len = bytes.len() as u64;
            if bytes.len() > width {
                let stays = |&at: &u64| at % 2 == 0 && space.take(&(at..at + len.next_multiple_of(2)));
                let at = was_at.filter(stays).unwrap_or_else(|| space.allocate(len));
                bytes.resize(len.next_multiple_of(2) as usize, 0);
                blocks.push((at, std::mem::replace(&mut bytes, order.encode(at, width))));
            }
            bytes.resize(width, 0);
            (value.kind, value.count() as u64, bytes)
        };
        let mut table = order.encode(rows.len() as u64, tiff.count_width());
        for row in rows {
            let (kind, count, slot) = match row {
                Row::Kept(entry) => (entry.kind, entry.count, entry.slot[..width].to_vec()),
                Row::New { value, was_at, .. } => store(value, value.bytes_in(order), *was_at),
                Row::Pointers { value, targets, .. } => {
                    let mut offsets: Vec<i64> = value.uints().into_iter().map(|at| at as i64).collect();
                    targets.iter().for_each(|(item, child)| offsets[*item] = places[child] as i64);
                    let wide = tiff.is_big() && offsets.iter().any(|&at| at > u32::MAX.into());
                    let value = Value::of_words(if wide { Kind::IFD8 } else { value.kind }, offsets);
                    store(&value, value.bytes_in(order), None)
                }
            };
            let head = [(row.tag().into(), 2), (kind.0.into(), 2), (count, width)];
            table.extend(head.into_iter().flat_map(|(number, width)| order.encode(number, width)).chain(slot));
        }
        let next = tiff.ifds.get(ifd).filter(|old| !old.loops).map_or(0, |old| {
            match old.owns.iter().find(|&&child| tiff.ifds[child].link.entry.is_none()) {
                Some(child) if self.dropped.contains(child) => 0,
                child => child.and_then(|child| places.get(child)).copied().unwrap_or(old.next),
            }
        });
        table.extend(order.encode(next, width));
        table
    }

    /// Turns writes into splices: one for each write within the old length, and one for all that is appended.
    fn splices(
        &self,
        mut writes: Vec<(u64, Vec<u8>, Phase)>,
        &Space { end, ref dangling, .. }: &Space,
    ) -> Result<Vec<Splice>> {
        let (source, len) = (&self.tiff.source, self.tiff.source.len());
        writes.sort_by_key(|(at, ..)| *at);
        let mut appended = vec![0; (end - len) as usize];
        let overruns = self
            .claims
            .iter()
            .map(|claim| &claim.range)
            .filter(|range| range.start < len && (len..=end).contains(&range.end));
        for range in overruns.filter(|range| dangling.contains(&(len..range.end))) {
            let overrun = ..(range.end - len) as usize;
            appended[overrun].iter_mut().zip(self.rules.beyond).for_each(|(to, from)| *to = *from);
        }
        let mut splices = Vec::new();
        for (at, bytes, phase) in writes {
            let (inside, beyond) = bytes.split_at(len.saturating_sub(at).min(bytes.len() as u64) as usize);
            if !beyond.is_empty() {
                appended[at.saturating_sub(len) as usize..][..beyond.len()].copy_from_slice(beyond);
            }
            if !inside.is_empty() {
                let splice = Splice::trimmed(at, &source.read(at, inside.len() as u64)?, inside);
                splices.extend(splice.map(|splice| Splice { phase, ..splice }));
            }
        }
        splices.extend(Splice::trimmed(len, &[], &appended));
        if splices.windows(2).any(|pair| pair[0].at + pair[0].old.len() as u64 > pair[1].at) {
            return Err(Fault::refused("the file's IFDs overlap, so they cannot be rewritten safely"));
        }
        Ok(splices)
    }
}
