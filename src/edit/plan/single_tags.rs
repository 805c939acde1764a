//! Edits to one tag, dataset or property, named by group and by name or number.

use super::super::{Consent, Edit};
use super::workbench::{Desk, Workbench};
use crate::container::{ByteOrder, IfdId, Role, Value, id};
use crate::error::{Fault, Result};
use crate::metadata::Field;
use crate::metadata::iim::Iim;
use crate::photo::blocks::{Block, Home};
use crate::photo::listing::{self, Groups};
use crate::photo::{Format, Frame, Photo, standards};
use crate::tags::iim::{self, DatasetDef, Form};
use crate::tags::{Show, Space, TagDef, parse, rules};
use std::ops::Range;

/// Why a dataset cannot be edited.
pub(crate) fn dataset_lock(def: Option<&DatasetDef>) -> Option<&'static str> {
    match def.map(|def| def.form) {
        Some(Form::Text | Form::Date | Form::Time) => None,
        Some(_) => Some("it says how the IPTC block is laid out, or is not text"),
        None => Some("Cutline does not know what it holds"),
    }
}

fn number(text: &str) -> Option<u16> {
    u16::from_str_radix(text.strip_prefix("0x").or(text.strip_prefix("0X"))?, 16).ok()
}

fn find_dataset(name: &str) -> Option<&'static DatasetDef> {
    let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    iim::DATASETS
        .iter()
        .find(|def| Some(def.id) == number(name) || iim::label(def.id) == name || letters(def.name) == letters(name))
}

/// The kind of IFD that a group's name stands for.
pub(crate) fn role_of(group: &str) -> Option<Role> {
    let group = group.to_ascii_lowercase();
    match group.as_str() {
        "exif" | "exififd" => Some(Role::Exif),
        "gps" => Some(Role::Gps),
        "interop" => Some(Role::Interop),
        _ if group.starts_with("subifd") => Some(Role::Sub),
        _ => group.strip_prefix("ifd")?.parse().ok().map(Role::Chain),
    }
}

/// Of `frames`, those that an edit concerns. `IFD0` means each frame's own first IFD; `IFD3` is in one frame only.
pub(super) fn frames_addressed(photo: &Photo, edit: &Edit, frames: Range<usize>) -> Result<Vec<usize>> {
    let (Edit::SetTag { group, .. } | Edit::RemoveTag { group, .. }) = edit else { return Ok(frames.collect()) };
    if !matches!(role_of(group), Some(Role::Chain(1..) | Role::Sub)) {
        return Ok(frames.collect());
    }
    let has_group =
        |&index: &usize| photo.tiff().is_some_and(|tiff| Groups::of(tiff, &photo.frames[index]).find(group).is_some());
    Some(frames.filter(has_group).collect::<Vec<_>>())
        .filter(|found| !found.is_empty())
        .ok_or_else(|| Fault::refused(format!("there is no {group}")))
}

/// Setting a tag that is a field's home sets the field, so that its other copies stay in step.
pub(crate) fn as_field_edit(edit: &Edit, photo: &Photo, frame: &Frame) -> Result<Option<Edit>> {
    let Edit::SetTag { group, tag, text } = edit else { return Ok(None) };
    let is_own = |role: Role| match role {
        Role::Chain(index) => index == 0 || photo.tiff().and_then(|tiff| tiff.chain.get(index).copied()) == frame.top(),
        _ => role == Role::Exif,
    };
    let is_home = |field: &Field| match role_of(group) {
        Some(role) => {
            let id = number(tag).or_else(|| photo.space(role).find_named(tag).map(|def| def.id));
            is_own(role) && id.is_some() && id == field.homes().tag && *field != Field::Orientation
        }
        None if group.eq_ignore_ascii_case(listing::IPTC) => {
            field.is_text() && find_dataset(tag).is_some_and(|def| Some(def.id) == field.homes().dataset)
        }
        None => {
            let property = field.homes().property;
            group.eq_ignore_ascii_case(listing::XMP)
                && *field != Field::Gps
                && tag.eq_ignore_ascii_case(&format!("{}:{}", property.0.prefix, property.1))
        }
    };
    if let Some(role) = role_of(group).filter(|&role| is_own(role))
        && let Some(def) =
            number(tag).map_or_else(|| photo.space(role).find_named(tag), |id| photo.space(role).find(id))
        && def.id == id::ORIENTATION
        && let Some(code @ 1..=8) = parse::parse(def, text, None)?.uint(0)
    {
        return Ok(Some(Edit::Set { field: Field::Orientation, values: vec![code.to_string()] }));
    }
    Field::all().find(is_home).map(|field| Ok(Edit::Set { field, values: field.parse(text)? })).transpose()
}

impl Workbench<'_> {
    /// Sets a tag to what `text` spells, or with none removes it.
    pub(super) fn edit_tag(&mut self, desk: &mut Desk, group: &str, name: &str, text: Option<&str>) -> Result<()> {
        self.refuse_raw()?;
        self.touched_tags = true;
        match role_of(group) {
            Some(role) => self.edit_entry(desk, role, group, name, text),
            None if group.eq_ignore_ascii_case(listing::IPTC) => self.edit_dataset(desk, name, text),
            None if group.eq_ignore_ascii_case(listing::XMP) => self.edit_property(desk, name, text),
            None if group.eq_ignore_ascii_case(listing::MAKER_NOTE) => Err(Fault::refused("maker notes are read-only")),
            None => {
                Err(Fault::refused(format!("“{group}” is no group; use IFD0, SubIFD, Exif, GPS, Interop, IPTC or XMP")))
            }
        }
    }

    fn edit_entry(&mut self, desk: &Desk, role: Role, group: &str, name: &str, text: Option<&str>) -> Result<()> {
        let space = self.photo.space(role);
        let def = number(name).map_or_else(|| space.find_named(name), |id| space.find(id));
        let tag = def
            .map(|def| def.id)
            .or(number(name))
            .ok_or_else(|| Fault::refused(format!("{group} has no tag named “{name}”")))?;
        let existing = match role {
            Role::Chain(0) => Some(desk.top),
            Role::Chain(_) | Role::Sub => Groups::of(&self.tiffs[0], desk.frame).find(group),
            _ => self.photo.ifd(desk.frame, role),
        };
        match (def, text) {
            (None, Some(_)) => {
                Err(Fault::refused(format!("Cutline does not know tag 0x{tag:04X}, so cannot tell what it may hold")))
            }
            (None, None) => {
                let unknown = standards::unknown_tags(self.photo, desk.frame).into_iter();
                self.drop_unknown(
                    desk.index,
                    unknown.filter(|unknown| Some(unknown.ifd) == existing && unknown.tag == tag).collect(),
                    false,
                );
                Ok(())
            }
            (Some(def), None) => existing.map_or(Ok(()), |ifd| self.remove_entry(desk, ifd, def, space)),
            (Some(def), Some(text)) => {
                let stored = existing.and_then(|ifd| self.tiffs[0].entry(ifd, tag)).map(|entry| entry.kind);
                let mut value = parse::parse(def, text, stored)?;
                if space == Space::TiffEp {
                    rules::check_tiff_ep_value(def, &value)?;
                }
                if matches!(def.show, Show::Comment)
                    && value.bytes.starts_with(b"UNICODE")
                    && self.tiffs[0].order == ByteOrder::Little
                {
                    value.bytes[8..].chunks_exact_mut(2).for_each(<[u8]>::reverse);
                }
                let ifd = existing.unwrap_or_else(|| self.create(desk.top, role));
                self.change_tag(desk, "set", ifd, tag, Some(value));
                Ok(())
            }
        }
    }

    fn create(&mut self, top: IfdId, role: Role) -> IfdId {
        match role {
            Role::Gps => self.child(top, id::GPS_IFD),
            Role::Interop => {
                let exif = self.child(top, id::EXIF_IFD);
                self.child(exif, id::INTEROP_IFD)
            }
            _ => self.child(top, id::EXIF_IFD),
        }
    }

    fn remove_entry(&mut self, desk: &Desk, ifd: IfdId, def: &TagDef, space: Space) -> Result<()> {
        if let Some(why) = def.access.lock() {
            return Err(Fault::refused(format!("{} is locked: {why}", def.name)));
        }
        let Some(entry) = self.tiffs[0].entry(ifd, def.id) else { return Ok(()) };
        let is_required = space == Space::TiffEp
            && rules::is_mandatory_in_tiff_ep(def.id)
            && (ifd == desk.top || !entry.kind.is_text());
        if is_required && !entry.kind.is_text() {
            return Err(Fault::refused(format!("TIFF/EP requires {}", def.name)));
        }
        self.change_tag(desk, "removed", ifd, def.id, is_required.then(|| rules::unknown_text(def.id)));
        Ok(())
    }

    /// Puts a value and, if that is a change, records it.
    pub(super) fn change_tag(&mut self, desk: &Desk, verb: &'static str, ifd: IfdId, tag: u16, value: Option<Value>) {
        let (photo, tiff) = (self.photo, &self.tiffs[0]);
        let role = tiff
            .ifds
            .get(ifd)
            .map(|ifd| ifd.role)
            .or_else(|| Role::behind(self.edits[0].created.get(ifd - tiff.ifds.len())?.1));
        let def = role.and_then(|role| photo.space(role).find(tag));
        let shown =
            |value: Option<Value>| value.map(|value| listing::interpret(photo, def, value).1).unwrap_or_default();
        let (old, new) = (shown(tiff.get(ifd, tag)), shown(value.clone()));
        if !self.put(ifd, tag, value) {
            return;
        }
        if tag == id::DATE_TIME_ORIGINAL && verb != "repaired" && !old.is_empty() {
            self.consents.push(Consent::CaptureTime { old: old.clone(), new: new.clone() });
        }
        self.record(desk.index, verb, &def.map_or_else(|| format!("0x{tag:04X}"), |def| def.name.into()), old, new);
    }

    fn edit_dataset(&mut self, desk: &mut Desk, name: &str, text: Option<&str>) -> Result<()> {
        let def = find_dataset(name).ok_or_else(|| Fault::refused(format!("IPTC has no dataset named “{name}”")))?;
        if let Some(why) = dataset_lock(Some(def)) {
            return Err(Fault::refused(format!("{} is locked: {why}", def.name)));
        }
        let values =
            Vec::from_iter(text.map(|text| dataset_text(def, text)).transpose()?.filter(|text| !text.is_empty()));
        if desk.blocks.iim.is_empty() && !values.is_empty() {
            if self.photo.format != Format::TiffEp || self.tiffs[0].has(desk.top, id::IPTC) {
                return Err(Fault::refused(
                    "the file has no IPTC block, and Cutline adds none; set the field, which goes in XMP",
                ));
            }
            desk.blocks.iim.push(Block { home: Home::Tag(desk.top), content: Iim::empty() });
        }
        let old = desk.blocks.iim.first().map(|block| block.content.texts(def.id)).unwrap_or_default();
        if old == values {
            return Ok(());
        }
        for block in &mut desk.blocks.iim {
            if block.content.set_texts(def.id, &values, self.photo.format == Format::NskTiff)? {
                return Err(Fault::refused(format!("{} takes at most {} bytes", def.name, def.limit)));
            }
        }
        self.record(
            desk.index,
            if values.is_empty() { "removed" } else { "set" },
            def.name,
            old.join("; "),
            values.concat(),
        );
        Ok(())
    }

    fn edit_property(&mut self, desk: &mut Desk, name: &str, text: Option<&str>) -> Result<()> {
        let text = text.map(|text| Field::Caption.values([text])).transpose()?.map(|values| values.concat());
        let rows = desk.blocks.xmp.iter().flat_map(|block| block.content.rows());
        let old: Vec<String> =
            rows.filter(|row| row.name.split(['/', '[']).next() == Some(name)).flat_map(|row| row.values).collect();
        let mut found = false;
        for Block { content: packet, .. } in &mut desk.blocks.xmp {
            match &text {
                Some(text) => found |= packet.set_named(name, text)?,
                None => packet.purge(&|property| property.full == name)?,
            }
        }
        if text.is_some() && !found {
            return Err(Fault::refused(format!(
                "the XMP has no plain text property “{name}”; only fields can be added"
            )));
        }
        if old.as_slice() != text.as_slice() {
            self.record(
                desk.index,
                if text.is_some() { "set" } else { "removed" },
                name,
                old.join("; "),
                text.unwrap_or_default(),
            );
        }
        Ok(())
    }
}

/// `text` as the dataset stores it.
pub(crate) fn dataset_text(def: &DatasetDef, text: &str) -> Result<String> {
    let text = Field::Caption.values([text])?.concat();
    let refuse = |allowed: &str| Fault::refused(format!("{} takes {allowed}, not “{text}”", def.name));
    match def.form {
        _ if text.is_empty() => Ok(text),
        Form::Date => {
            let digits = text.replace(['-', ':'], "");
            let valid = digits.len() == 8 && chrono::NaiveDate::parse_from_str(&digits, "%Y%m%d").is_ok();
            valid.then_some(digits).ok_or_else(|| refuse("a date such as 2026-05-31"))
        }
        Form::Time => {
            let digits = text.replace([':', ' '], "");
            let valid = digits.len() == 11
                && chrono::DateTime::parse_from_str(&format!("20000101{digits}"), "%Y%m%d%H%M%S%z").is_ok();
            valid.then_some(digits).ok_or_else(|| refuse("a time and zone such as 14:30:00+01:00"))
        }
        _ => Ok(text),
    }
}
