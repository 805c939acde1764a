//! The state of a plan in the making: each frame's edits applied to copies of its metadata.

use super::super::template::Facts;
use super::super::{Consent, Edit, FrameEdit, Repair};
use super::{Change, single_tags};
use crate::container::build::{NewIfd, build};
use crate::container::edits::TiffEdits;
use crate::container::jpeg::{Segment, Signature};
use crate::container::{ByteOrder, IfdId, Kind, Tiff, Value, id, jpeg, photoshop};
use crate::error::{Fault, Result};
use crate::metadata::xmp::Xmp;
use crate::metadata::{Field, Values, text};
use crate::photo::blocks::{Blocks, Home, iim_digest};
use crate::photo::standards::{self, UnknownTag};
use crate::photo::{Format, Frame, Photo, history};
use chrono::{DateTime, FixedOffset};
use std::collections::BTreeMap;

/// New contents for a run of JPEG segments, or for segments to be added.
pub(super) struct SegmentEdit {
    pub signature: Signature,
    pub old: Vec<Segment>,
    pub body: Vec<u8>,
}

/// What was done to a frame, for its history: verbs, and the names of their objects. Never values.
#[derive(Clone, Default)]
pub(super) struct Deeds(Vec<(&'static str, Vec<String>)>);

impl Deeds {
    pub(super) fn add(&mut self, verb: &'static str, object: &str) {
        let index = self.0.iter().position(|(known, _)| *known == verb).unwrap_or_else(|| {
            self.0.push((verb, Vec::new()));
            self.0.len() - 1
        });
        let object = object.replace(|c: char| !c.is_ascii_graphic() && c != ' ' || "[]".contains(c), "_");
        if !self.0[index].1.contains(&object) {
            self.0[index].1.push(object);
        }
    }

    fn text(&self) -> String {
        self.0.iter().map(|(verb, objects)| format!("{verb} {}", objects.join(", "))).collect::<Vec<_>>().join("; ")
    }
}

pub(super) struct Workbench<'a> {
    pub photo: &'a Photo,
    now: DateTime<FixedOffset>,
    /// The photo's streams, or an empty one for a JPEG that has none.
    pub tiffs: Vec<Tiff>,
    pub edits: Vec<TiffEdits>,
    pub segments: Vec<SegmentEdit>,
    pub sidecar: Option<Xmp>,
    pub changes: Vec<Change>,
    pub consents: Vec<Consent>,
    pub notices: Vec<String>,
    pub deeds: BTreeMap<usize, Deeds>,
    /// What each edited field must read as afterwards.
    pub expected: Vec<(usize, Field, Values)>,
    /// Whether single tags were touched, which may change how unedited fields read.
    pub touched_tags: bool,
    /// The privacy edits, which reach into a JPEG's further images too.
    pub removals: Vec<Edit>,
}

/// The frame being edited.
pub(super) struct Desk<'a> {
    pub index: usize,
    pub frame: &'a Frame,
    pub top: IfdId,
    pub blocks: Blocks,
}

impl<'a> Workbench<'a> {
    pub(super) fn apply(photo: &'a Photo, edits: &[FrameEdit], now: DateTime<FixedOffset>) -> Result<Self> {
        let mut tiffs: Vec<Tiff> = photo.streams.iter().map(|stream| stream.tiff.clone()).collect();
        if tiffs.is_empty() {
            tiffs.push(Tiff::parse(build(ByteOrder::Big, &[NewIfd::default()])?)?);
        }
        let (segments, sidecar, changes, consents, notices, deeds, expected, touched_tags, removals) =
            Default::default();
        let edits_by_stream = vec![TiffEdits::default(); tiffs.len()];
        let mut bench = Self {
            photo,
            now,
            tiffs,
            edits: edits_by_stream,
            segments,
            sidecar,
            changes,
            consents,
            notices,
            deeds,
            expected,
            touched_tags,
            removals,
        };
        let mut by_frame: BTreeMap<usize, Vec<&Edit>> = BTreeMap::new();
        for FrameEdit { frame, edit } in edits {
            let frames = match *frame {
                Some(index) if photo.frame(index)?.is_companion => 0..1,
                Some(index) => index..index + 1,
                None => 0..photo.frames.iter().filter(|frame| !frame.is_companion).count(),
            };
            for index in single_tags::frames_addressed(photo, edit, frames)? {
                by_frame.entry(index).or_default().push(edit);
            }
        }
        for (index, edits) in by_frame {
            bench.edit_frame(index, &edits)?;
        }
        Ok(bench)
    }

    fn edit_frame(&mut self, index: usize, edits: &[&Edit]) -> Result<()> {
        let frame = &self.photo.frames[index];
        let mut desk = Desk { index, frame, top: frame.top().unwrap_or(0), blocks: frame.blocks.clone() };
        let mut wanted: BTreeMap<Field, Values> = BTreeMap::new();
        let mut others = Vec::new();
        for &edit in edits {
            let current = |wanted: &BTreeMap<Field, Values>, field: Field| {
                wanted.get(&field).cloned().unwrap_or_else(|| frame.fields.get(field).to_vec())
            };
            let simple = match edit {
                Edit::Apply(template) => {
                    template.edits(&Facts::of(self.photo, index, &|field| current(&wanted, field)))?
                }
                _ => vec![single_tags::as_field_edit(edit, self.photo, frame)?.unwrap_or_else(|| edit.clone())],
            };
            for edit in simple {
                for field in Field::all() {
                    wanted.extend(edit.outcome(field, &current(&wanted, field)).map(|values| (field, values)));
                }
                if matches!(edit, Edit::ShiftTaken { .. })
                    && edit.outcome(Field::Taken, frame.fields.get(Field::Taken)).is_none()
                {
                    return Err(Fault::refused("there is no capture time to shift"));
                }
                others.push(edit);
            }
        }
        let edited: Vec<Field> = wanted.keys().copied().collect();
        for (field, values) in wanted {
            self.set_field(&mut desk, field, values)?;
        }
        for edit in &others {
            match edit {
                Edit::SetTag { group, tag, text } => self.edit_tag(&mut desk, group, tag, Some(text))?,
                Edit::RemoveTag { group, tag } => self.edit_tag(&mut desk, group, tag, None)?,
                Edit::RemoveLocation | Edit::RemoveSerials => self.remove_private(&mut desk, edit)?,
                Edit::DropUnknown if self.photo.format != Format::Raw => {
                    self.drop_unknown(index, standards::unknown_tags(self.photo, frame), false)
                }
                Edit::Repair(repair) => self.repair(&desk, repair)?,
                _ => {}
            }
        }
        self.store_blocks(desk, &edited)
    }

    pub(super) fn record(&mut self, frame: usize, verb: &'static str, what: &str, old: String, new: String) {
        self.deeds.entry(frame).or_default().add(verb, what);
        self.changes.push(Change { frame, what: what.to_owned(), old, new });
    }

    pub(super) fn notice(&mut self, text: &str) {
        if !self.notices.iter().any(|earlier| earlier == text) {
            self.notices.push(text.into());
        }
    }

    /// Sets or removes a tag of the main stream. Returns whether that is a change.
    pub(super) fn put(&mut self, ifd: IfdId, tag: u16, value: Option<Value>) -> bool {
        self.edits[0].put(&self.tiffs[0], ifd, tag, value)
    }

    /// The IFD behind a pointer of `owner`. A new one gets its version tag, without which readers distrust it.
    pub(super) fn child(&mut self, owner: IfdId, pointer: u16) -> IfdId {
        let (ifd, is_new) = self.edits[0].child(&self.tiffs[0], owner, pointer);
        match pointer {
            id::EXIF_IFD if is_new => self.put(ifd, id::EXIF_VERSION, Some(Value::of_bytes(Kind::UNDEFINED, *b"0232"))),
            id::GPS_IFD if is_new => {
                let minor = if self.photo.format == Format::TiffEp { 0 } else { 3 };
                self.put(ifd, crate::tags::gps::VERSION, Some(Value::of_bytes(Kind::BYTE, [2, minor, 0, 0])))
            }
            _ => false,
        };
        ifd
    }

    pub(super) fn drop_unknown(&mut self, frame: usize, mut tags: Vec<UnknownTag>, for_room: bool) {
        tags.retain(|unknown| !self.edits[0].removes(unknown.ifd, unknown.tag));
        for unknown in &tags {
            self.put(unknown.ifd, unknown.tag, None);
            self.deeds.entry(frame).or_default().add("dropped", &format!("0x{:04X}", unknown.tag));
            let what = format!("{}:0x{:04X}", unknown.group, unknown.tag);
            self.changes.push(Change { frame, what, old: unknown.size_text(), new: String::new() });
        }
        match self.consents.iter_mut().find(|consent| matches!(consent, Consent::DropUnknown { .. })) {
            Some(Consent::DropUnknown { tags: earlier, .. }) => earlier.extend(tags),
            _ if !tags.is_empty() => self.consents.push(Consent::DropUnknown { tags, for_room }),
            _ => {}
        }
    }

    pub(super) fn refuse_raw(&self) -> Result<()> {
        match self.photo.format {
            Format::Raw => {
                Err(Fault::refused("Cutline never writes a camera's raw file, and a sidecar holds fields only"))
            }
            _ => Ok(()),
        }
    }

    fn repair(&mut self, desk: &Desk, repair: &Repair) -> Result<()> {
        self.refuse_raw()?;
        self.touched_tags = true;
        match repair {
            // A repair restates the old value, which must not undo a new one.
            Repair::Put { ifd, tag, .. } if self.edits[0].values.get(ifd).is_some_and(|new| new.contains_key(tag)) => {}
            Repair::Put { ifd, tag, value } => self.change_tag(desk, "repaired", *ifd, *tag, Some(value.clone())),
            Repair::Sort { ifd } => {
                self.edits[0].sorted.insert(*ifd);
                self.record(desk.index, "repaired", "tag order", "unsorted".into(), "ascending".into());
            }
        }
        Ok(())
    }

    /// Puts the frame's changed IIM, XMP and resources back in their homes.
    fn store_blocks(&mut self, desk: Desk, edited: &[Field]) -> Result<()> {
        let (old, Blocks { mut resources, iim, xmp, .. }) = (&desk.frame.blocks, desk.blocks);
        // A fresh digest would let XMP overrule newer IIM in fields that nobody has settled.
        let keep_stale = old.iim_is_newer && desk.frame.fields.conflicts().any(|(field, _)| !edited.contains(&field));
        let mut digest = None;
        for (index, block) in iim
            .iter()
            .enumerate()
            .filter(|(index, block)| old.iim.get(*index).is_none_or(|old| old.content != block.content))
        {
            let mut bytes = block.content.to_bytes();
            match block.home {
                Home::Resource(holder, nth) => resources[holder].content.replace(photoshop::IIM, nth, &bytes),
                Home::Tag(ifd) => {
                    // The tag is often typed LONG though it holds bytes, which must never be swapped.
                    let kind = self.tiffs[0].entry(ifd, id::IPTC).map_or(Kind::LONG, |entry| entry.kind);
                    bytes.resize(
                        (bytes.len() + usize::from(kind.is_text())).next_multiple_of(kind.size().unwrap_or(1)),
                        0,
                    );
                    let value = Value { kind, order: self.tiffs[0].order, bytes: bytes.clone() };
                    self.put(ifd, id::IPTC, Some(value).filter(|value| !value.bytes.is_empty()));
                }
                _ => {}
            }
            digest = digest.or((index == 0 && !keep_stale).then(|| iim_digest(&bytes)));
        }
        for (index, block) in xmp.iter().enumerate() {
            let before = old.xmp.get(index).filter(|old| old.home == block.home).map(|old| old.content.as_bytes());
            if before == Some(block.content.as_bytes()) {
                continue;
            }
            let room = jpeg::MAX_PAYLOAD - jpeg::XMP.1.len();
            let bytes = block.content.padded_to(before.map_or(0, <[u8]>::len));
            match &block.home {
                Home::Resource(holder, nth) => resources[*holder].content.replace(photoshop::XMP, *nth, &bytes),
                Home::Tag(ifd) => self.put_bytes(*ifd, id::XMP, bytes),
                Home::Segments(_) if bytes.len() > room => {
                    return Err(Fault::refused("the XMP would not fit in a JPEG's 64 KB; shorten the text"));
                }
                Home::Segments(segments) => {
                    self.segments.push(SegmentEdit { signature: jpeg::XMP, old: segments.clone(), body: bytes })
                }
                Home::Sidecar => self.sidecar = Some(block.content.clone()),
            }
        }
        for (mut block, old) in resources.into_iter().zip(&old.resources) {
            if let Some(digest) = &digest {
                block.content.replace(photoshop::IIM_DIGEST, 0, digest);
            }
            match block.home {
                _ if block.content.0 == old.content.0 => {}
                Home::Tag(ifd) => self.put_bytes(ifd, id::PHOTOSHOP, block.content.0),
                Home::Segments(old) => {
                    self.segments.push(SegmentEdit { signature: jpeg::PHOTOSHOP, old, body: block.content.0 })
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn put_bytes(&mut self, ifd: IfdId, tag: u16, bytes: Vec<u8>) {
        let kind = self.tiffs[0].entry(ifd, tag).map(|entry| entry.kind).filter(|&kind| kind == Kind::UNDEFINED);
        self.put(ifd, tag, Some(Value::of_bytes(kind.unwrap_or(Kind::BYTE), bytes)));
    }

    /// The main stream's edits, with an entry appended to each edited frame's ImageHistory.
    pub(super) fn with_history(&self) -> TiffEdits {
        let (tiff, mut edits) = (&self.tiffs[0], self.edits[0].clone());
        for (&index, deeds) in &self.deeds {
            let frame = &self.photo.frames[index];
            let ifd = self.photo.holder(frame, id::IMAGE_HISTORY).or(frame.top()).unwrap_or(0);
            let old = edits.get(tiff, ifd, id::IMAGE_HISTORY);
            let kind = old.as_ref().map(|old| old.kind).filter(|kind| kind.is_text()).unwrap_or(Kind::ASCII);
            let mut bytes = old.map(|old| text::trim_nuls(&old.bytes).to_vec()).unwrap_or_default();
            bytes.extend((!bytes.is_empty()).then_some(b' '));
            bytes.extend(history::entry(self.now, &deeds.text()).bytes().chain([0]));
            edits.put(tiff, ifd, id::IMAGE_HISTORY, Some(Value::of_bytes(kind, bytes)));
        }
        edits
    }

    /// What was done, over all frames.
    pub(super) fn summary(&self) -> String {
        let mut all = Deeds::default();
        for (verb, objects) in self.deeds.values().flat_map(|deeds| &deeds.0) {
            objects.iter().for_each(|object| all.add(verb, object));
        }
        all.text()
    }
}
