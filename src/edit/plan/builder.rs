//! A plan in the making: each frame's edits, applied to copies of its metadata.

use crate::container::build::{NewIfd, build};
use crate::container::{ByteOrder, IfdId, Tiff, Value};
use crate::edit::plan::log::Log;
use crate::edit::plan::privacy::Blanking;
use crate::edit::plan::resolve::ResolvedEdits;
use crate::edit::plan::single_tags;
use crate::edit::template::Facts;
use crate::edit::{Edit, FrameEdit};
use crate::error::{Fault, Result};
use crate::format::{BlockChange, EditedStream, Policy, Writing};
use crate::metadata::xmp::Xmp;
use crate::metadata::{Field, Values};
use crate::photo::blocks::{Blocks, Home};
use crate::photo::{Frame, Photo, standards};
use chrono::{DateTime, FixedOffset};
use std::collections::{BTreeMap, HashMap};

pub(super) struct PlanBuilder<'a> {
    pub photo: &'a Photo,
    pub policy: Policy,
    pub blanking: &'a Blanking,
    pub now: DateTime<FixedOffset>,
    /// The photo's streams, or an empty one for a photo that has none.
    pub streams: Vec<EditedStream>,
    /// New contents for blocks that lie outside the streams.
    pub blocks: Vec<BlockChange>,
    /// The sidecar's new contents.
    pub sidecar: Option<Xmp>,
    pub second_sidecar: Option<Xmp>,
    pub log: Log,
    /// What each edited field must read as afterwards, by frame and field.
    pub expected: HashMap<(usize, Field), Values>,
    /// Whether single tags were touched, which may change how unedited fields read.
    pub touched_tags: bool,
    pub writes_history: bool,
    pub properties: single_tags::PropertyEdits,
}

/// The frame being edited.
pub(super) struct OpenFrame<'a> {
    pub index: usize,
    /// As it was before the edits.
    pub frame: &'a Frame,
    pub top: IfdId,
    /// As they are by now.
    pub blocks: Blocks,
}

impl<'a> PlanBuilder<'a> {
    pub(super) fn new(photo: &'a Photo, blanking: &'a Blanking, now: DateTime<FixedOffset>) -> Result<Self> {
        let mut streams: Vec<EditedStream> = photo.container.streams().iter().cloned().map(EditedStream::new).collect();
        if streams.is_empty() {
            let empty = build(ByteOrder::Big, &[NewIfd::default()])?;
            streams.push(EditedStream::new(Tiff::parse(empty)?));
        }
        Ok(Self {
            photo,
            policy: photo.policy(),
            blanking,
            now,
            streams,
            blocks: Vec::new(),
            sidecar: None,
            second_sidecar: None,
            log: Log::default(),
            expected: HashMap::new(),
            touched_tags: false,
            writes_history: true,
            properties: single_tags::PropertyEdits::default(),
        })
    }

    pub(super) fn apply(&mut self, edits: &[FrameEdit]) -> Result<()> {
        let photo = self.photo;
        let mut by_frame: BTreeMap<usize, Vec<&Edit>> = BTreeMap::new();
        for FrameEdit { frame, edit } in edits {
            let frames = match *frame {
                Some(index) if photo.frame(index)?.is_companion => {
                    self.log.notice("The pictures of this file share their fields, so the edit is for all of them.");
                    0..1
                }
                Some(index) => index..index + 1,
                None => 0..photo.frames.iter().filter(|frame| !frame.is_companion).count(),
            };
            for index in single_tags::frames_addressed(photo, edit, frames)? {
                by_frame.entry(index).or_default().push(edit);
            }
        }

        if self.spares_file() {
            self.keep_to_first_frame(&mut by_frame)?;
        }
        for (index, edits) in by_frame {
            self.edit_frame(index, &edits)?;
        }
        Ok(())
    }

    /// A sidecar has one set of fields. An edit that is for later frames only has nowhere to go.
    fn keep_to_first_frame(&mut self, by_frame: &mut BTreeMap<usize, Vec<&Edit>>) -> Result<()> {
        let of_later_frames = by_frame.split_off(&1);
        let of_first = by_frame.get(&0).map_or(&[][..], Vec::as_slice);
        if of_later_frames.values().flatten().any(|edit| !of_first.contains(edit)) {
            return Err(Fault::refused("a sidecar holds the fields of a file's first frame only"));
        }
        if !of_later_frames.is_empty() {
            self.log
                .notice("A sidecar holds the fields of a file's first frame only. The other frames are as they were.");
        }
        Ok(())
    }

    fn edit_frame(&mut self, index: usize, edits: &[&Edit]) -> Result<()> {
        let frame = &self.photo.frames[index];
        let resolved = self.resolve(index, edits)?;
        let edited_fields: Vec<Field> = resolved.fields.keys().copied().collect();

        let mut open = OpenFrame { index, frame, top: frame.top().unwrap_or(0), blocks: frame.blocks.clone() };
        for (field, values) in resolved.fields {
            self.set_field(&mut open, field, values)?;
        }
        // Early, so that a new zone and single datasets reach the block too.
        if resolved.edits.contains(&Edit::AddIptc) {
            self.add_iptc(&mut open)?;
        }
        self.finish_taken(&mut open, &resolved.edits)?;
        for edit in &resolved.edits {
            self.apply_beyond_fields(&mut open, edit)?;
        }
        self.finish_properties(&mut open)?;
        self.tend_dependents(&mut open)?;
        self.tend_listed_tags(&mut open);
        self.expect_properties(&open);

        self.store_second_sidecar(&mut open);
        self.store_blocks(open, &edited_fields)
    }

    fn resolve(&mut self, index: usize, edits: &[&Edit]) -> Result<ResolvedEdits> {
        let frame = &self.photo.frames[index];
        let mut resolved = ResolvedEdits::default();
        for &edit in edits {
            let is_template = matches!(edit, Edit::Apply(_));
            let simple_edits = if let Edit::Apply(template) = edit {
                let expansion =
                    template.expand(&Facts::of(self.photo, index, &|field| resolved.value(frame, field)))?;
                for warning in &expansion.warnings {
                    self.log.notice(warning);
                }
                expansion.edits
            } else if let Some(field_edit) = single_tags::as_field_edit(edit, self.photo, frame)? {
                let mut edits = vec![field_edit];
                if !self.spares_file() && single_tags::asks_for_several_strings(edit, self.photo) {
                    edits.push(edit.clone());
                }
                edits
            } else {
                vec![edit.clone()]
            };
            for edit in simple_edits {
                resolved.add(frame, if is_template { edit.into_offer() } else { edit })?;
            }
        }
        resolved.link_keywords_and_paths(frame);
        Ok(resolved)
    }

    /// Does whatever an edit asks beyond new values for fields.
    fn apply_beyond_fields(&mut self, open: &mut OpenFrame, edit: &Edit) -> Result<()> {
        match edit {
            Edit::SetTag { group, tag, text } => self.edit_tag(open, group, tag, Some(text)),
            Edit::RemoveTag { group, tag } => self.edit_tag(open, group, tag, None),
            Edit::RemoveLocation | Edit::RemoveSerials => self.remove_private(open, edit),
            Edit::DropUnknown if !self.spares_file() => {
                self.drop_unknown(open.index, standards::unknown_tags(self.photo, open.frame));
                Ok(())
            }
            Edit::Translate { field, language, values } => self.translate(open, *field, language, &values.concat()),
            Edit::Repair(repair) => self.repair(open, repair),
            _ => Ok(()),
        }
    }

    /// What a field holds once the edits made so far are saved.
    pub(super) fn planned(&self, open: &OpenFrame, field: Field) -> Values {
        match self.expected.get(&(open.index, field)) {
            Some(values) => values.clone(),
            None => open.frame.fields.get(field).to_vec(),
        }
    }

    /// Whether the edits go to the sidecar alone.
    pub(super) fn spares_file(&self) -> bool {
        self.policy.writing == Writing::Sidecar
    }

    pub(super) fn may_write(&self, home: Home) -> bool {
        home == Home::Sidecar || !self.spares_file()
    }

    /// The stream that tags are read from, as it was before the edits.
    pub(super) fn tiff(&self) -> &Tiff {
        &self.streams[0].tiff
    }

    /// Sets a tag of the main stream, or with none removes it. Returns whether that is a change.
    pub(super) fn put(&mut self, ifd: IfdId, tag: u16, value: Option<Value>) -> bool {
        self.streams[0].put(ifd, tag, value)
    }

    /// Calls `write` on each IFD of the frame, and of any stray Exif block.
    pub(super) fn each_ifd(&mut self, open: &OpenFrame, mut write: impl FnMut(&mut EditedStream, IfdId)) {
        for (index, stream) in self.streams.iter_mut().enumerate() {
            let ifds = if index == 0 { open.frame.ifds.clone() } else { (0..stream.tiff.ifds.len()).collect() };
            for ifd in ifds {
                write(stream, ifd);
            }
        }
    }
}
