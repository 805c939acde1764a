//! Edits to one tag, dataset or property, named by group and by name or number.

mod datasets;
mod entries;
mod places;
mod properties;

#[cfg(feature = "gui")]
pub(crate) use datasets::{dataset_lock, dataset_values, describes_block};
pub(super) use properties::PropertyEdits;

use crate::container::{Role, id};
use crate::edit::Edit;
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::error::{Fault, Result};
use crate::format::TextCoding;
use crate::metadata::Field;
use crate::photo::listing::{self, Groups};
use crate::photo::{Format, Frame, Photo};
use crate::tags::parse::{self, Target};
use crate::tags::rules::{self, Need, Place, When};
use crate::tags::{Space, TagDef};
use std::ops::Range;

/// A tag's number, written as `0x010E`.
fn hex_number(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"))?;
    u16::from_str_radix(digits, 16).ok()
}

fn find_tag(space: Space, name: &str) -> Option<&'static TagDef> {
    match hex_number(name) {
        Some(id) => space.find(id),
        None => space.find_named(name),
    }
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

/// Whether the file's standard forbids a tag that its pictures do not need, so that it can go though it is locked.
pub(crate) fn is_forbidden(format: Format, role: Role, tag: u16) -> bool {
    let standard = match role {
        Role::Chain(_) | Role::Sub if format == Format::TiffEp => rules::TIFF_EP,
        Role::Chain(0) if format.policy().embeds_exif => rules::EXIF,
        _ => return false,
    };
    standard.iter().any(|rule| {
        let is_there = matches!(rule.place, Place::Top | Place::Pictures);
        rule.tag == tag && rule.need == Need::Forbidden && is_there && matches!(rule.when, When::Always | When::InJpeg)
    })
}

/// Of `frames`, those that an edit concerns. `IFD0` means each frame's own first IFD; `IFD3` is in one frame only.
pub(super) fn frames_addressed(photo: &Photo, edit: &Edit, frames: Range<usize>) -> Result<Vec<usize>> {
    let (Edit::SetTag { group, .. } | Edit::RemoveTag { group, .. }) = edit else { return Ok(frames.collect()) };
    if !matches!(role_of(group), Some(Role::Chain(1..) | Role::Sub)) {
        return Ok(frames.collect());
    }

    let mut addressed = Vec::new();
    for index in frames {
        if photo.tiff().is_some_and(|tiff| Groups::of(tiff, &photo.frames[index].ifds).find(group).is_some()) {
            addressed.push(index);
        }
    }
    if addressed.is_empty() {
        return Err(Fault::refused(format!("there is no {group}")));
    }
    Ok(addressed)
}

/// Setting a tag that is a field's home sets the field, so that its other copies stay in step.
pub(super) fn as_field_edit(edit: &Edit, photo: &Photo, frame: &Frame) -> Result<Option<Edit>> {
    let Edit::SetTag { group, tag, text } = edit else { return Ok(None) };
    let field = match role_of(group) {
        Some(role) if describes_frame(photo, frame, role) => {
            let Some(def) = find_tag(photo.space(role), tag) else { return Ok(None) };
            if def.id == id::ORIENTATION {
                return orientation_edit(def, text);
            }
            Field::all().find(|field| field.homes().tag == Some(def.id))
        }
        None if group.eq_ignore_ascii_case(listing::IPTC) => field_of_dataset(tag, text)?,
        None if group.eq_ignore_ascii_case(listing::XMP) => field_of_property(tag),
        _ => None,
    };
    field.map(|field| field_edit(field, text)).transpose()
}

/// The edit that text typed for one of a field's tags means. An unknown capture time is no capture time.
pub(crate) fn field_edit(field: Field, text: &str) -> Result<Edit> {
    let values = if field == Field::Taken && parse::is_unknown(text) { Vec::new() } else { field.parse(text)? };
    Ok(Edit::Set { field, values })
}

/// Whether an edit that sets a list must also set its tag, to give that one string a line as typed.
pub(super) fn asks_for_several_strings(edit: &Edit, photo: &Photo) -> bool {
    let Edit::SetTag { group, tag, text } = edit else { return false };
    let def = role_of(group).and_then(|role| find_tag(photo.space(role), tag));
    let fits_tag = text.is_ascii() || photo.policy().text == TextCoding::Utf8;
    def.is_some_and(|def| def.id == id::ARTIST)
        && text.trim().contains('\n')
        && fits_tag
        && photo.has_several_strings_in_tags()
}

/// Whether the IFD of this role speaks of the frame itself, and not of its thumbnail or the like.
fn describes_frame(photo: &Photo, frame: &Frame, role: Role) -> bool {
    match role {
        Role::Chain(0) | Role::Exif => true,
        Role::Chain(index) => photo.tiff().and_then(|tiff| tiff.chain.get(index).copied()) == frame.top(),
        _ => false,
    }
}

/// The tag may be given by its meaning, and may be "unknown", which the field cannot.
fn orientation_edit(def: &TagDef, text: &str) -> Result<Option<Edit>> {
    match parse::parse(def, text, Target::new(Space::Image))?.uint(0) {
        Some(code @ 1..=8) => Ok(Some(Edit::Set { field: Field::Orientation, values: vec![code.to_string()] })),
        _ => Ok(None),
    }
}

/// Fails for a code that the dataset does not have.
fn field_of_dataset(name: &str, text: &str) -> Result<Option<Field>> {
    let Some(def) = datasets::find(name) else { return Ok(None) };
    if !def.codes.is_empty() {
        datasets::dataset_values(def, text)?;
    }
    Ok(Field::all().find(|field| field.is_text() && field.homes().dataset == Some(def.id)))
}

fn field_of_property(name: &str) -> Option<Field> {
    let is_home = |field: &Field| {
        let property = field.homes().property;
        name.eq_ignore_ascii_case(&format!("{}:{}", property.namespace.prefix, property.name))
    };
    Field::all().filter(|&field| field != Field::Gps).find(is_home)
}

impl PlanBuilder<'_> {
    /// Sets a tag to what `text` spells, or with none removes it.
    pub(super) fn edit_tag(&mut self, open: &mut OpenFrame, group: &str, name: &str, text: Option<&str>) -> Result<()> {
        if group.eq_ignore_ascii_case(listing::XMP) {
            self.touched_tags = true;
            return self.edit_property(open, name, text);
        }

        self.begin_touching_tags()?;
        if let Some(role) = role_of(group) {
            self.edit_entry(open, role, group, name, text)
        } else if group.eq_ignore_ascii_case(listing::IPTC) {
            self.edit_dataset(open, name, text)
        } else if group.eq_ignore_ascii_case(listing::MAKER_NOTE) {
            Err(Fault::refused("maker notes are read-only"))
        } else if group.eq_ignore_ascii_case(listing::PNG) {
            Err(Fault::refused("a PNG's text changes only with the field that it repeats"))
        } else {
            Err(Fault::refused(format!("“{group}” is no group; use IFD0, SubIFD, Exif, GPS, Interop, IPTC or XMP")))
        }
    }

    fn begin_touching_tags(&mut self) -> Result<()> {
        if self.spares_file() {
            return Err(Fault::refused("these edits go to a sidecar, which holds fields and XMP only, not other tags"));
        }
        self.touched_tags = true;
        Ok(())
    }
}
