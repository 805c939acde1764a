//! The tags and datasets that a new file takes over from its source, in types and spellings that conform.

use crate::archive::convert::dialect::{Dialect, FOCAL_PLANE_UNIT, StatedTag};
use crate::archive::convert::original::Original;
use crate::archive::convert::picture::Picture;
use crate::archive::convert::raster::COMPRESSED_BITS_PER_PIXEL;
use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Kind, Role, Value, id};
use crate::edit::plan::completeness::is_cut_short;
use crate::error::Result;
use crate::metadata::iim::{Iim, Recoding};
use crate::metadata::text::{self, Charset};
use crate::metadata::time::CaptureTime;
use crate::photo::{Frame, Photo, history};
use crate::tags::iim::{self, Form};
use crate::tags::parse::TIFF_DATE;
use crate::tags::{Access, Show, Space, TagDef};
use std::collections::BTreeSet;

const FLASH: u16 = 0x9209;
/// TIFF/EP has no bit for red-eye reduction.
const TIFF_EP_FLASH_BITS: i64 = 0x3F;
/// FocalPlaneXResolution, FocalPlaneYResolution and their unit, by TIFF/EP's numbers and by Exif's.
const FOCAL_PLANE: [[u16; 3]; 2] = [[0x920E, 0x920F, FOCAL_PLANE_UNIT], [0xA20E, 0xA20F, 0xA210]];
/// The GPS tags that give the side or the unit of the tag after them.
const GPS_REFERENCES: [u16; 10] = [1, 3, 5, 12, 14, 16, 19, 21, 23, 25];
/// Tags that speak of stored samples: their least and greatest, halftone hints, chromaticities, size and gamma.
const OF_STORED_SAMPLES: [u16; 7] =
    [280, 281, 321, id::WHITE_POINT, id::PRIMARY_CHROMATICITIES, COMPRESSED_BITS_PER_PIXEL, 0xA500];
/// Tags that follow from the new picture.
const OF_NEW_PICTURE: [u16; 5] =
    [id::X_RESOLUTION, id::Y_RESOLUTION, id::RESOLUTION_UNIT, id::ORIENTATION, id::COLOR_SPACE];

#[derive(Default)]
pub(super) struct Metadata {
    /// Those of the image IFD and the Exif IFD together.
    pub tags: NewIfd,
    pub gps: NewIfd,
    pub iim: Option<Iim>,
}

/// Which tags a target takes, and in what form.
pub(super) struct Wanted {
    pub dialect: Dialect,
    pub order: ByteOrder,
    pub has_place: fn(u16) -> bool,
}

impl Metadata {
    pub(super) fn carried(original: &Original, picture: &Picture, wanted: &Wanted) -> Self {
        let mut metadata = Self::default();
        metadata.carry_tags(original, picture, wanted);
        if (wanted.has_place)(id::GPS_IFD) {
            metadata.carry_gps(original.photo, original.frame);
        }
        metadata
    }

    fn carry_tags(&mut self, original: &Original, picture: &Picture, wanted: &Wanted) {
        let Original { photo, frame, .. } = *original;
        let Some(tiff) = photo.tiff() else { return };
        let space = if wanted.dialect == Dialect::Exif { Space::Exif } else { Space::TiffEp };

        let mut unfit = Vec::new();
        for &ifd in frame.own_ifds().iter().filter(|&&ifd| !matches!(tiff.ifds[ifd].role, Role::Gps | Role::Interop)) {
            for entry in &tiff.ifds[ifd].entries {
                if !space.find_typed(entry.tag, entry.kind).is_some_and(is_descriptive) {
                    continue;
                }
                let Some(value) = tiff.value(entry) else { continue };
                let stated = StatedTag::new(photo, frame, photo.space(tiff.ifds[ifd].role), entry.tag, value);
                let tag = stated.number_in(wanted.dialect);
                let is_outdated = is_outdated(stated.number_in(Dialect::TiffEp), original, picture);
                if !(wanted.has_place)(tag) || is_outdated || self.tags.0.contains_key(&tag) {
                    continue;
                }
                match space.find(tag).and_then(|def| new_value(def, &stated, wanted, original)) {
                    Some(value) => self.tags.set(tag, value),
                    None => unfit.push(tag),
                }
            }
        }
        for tag in unfit {
            if !self.tags.0.contains_key(&tag) {
                self.leave_out_tag(tag);
            }
        }
    }

    pub(super) fn carry_gps(&mut self, photo: &Photo, frame: &Frame) {
        let (Some(tiff), Some(ifd)) = (photo.tiff(), photo.ifd(frame, Role::Gps)) else { return };
        let mut unfit = Vec::new();
        for entry in &tiff.ifds[ifd].entries {
            let Some(def) = Space::Gps.find(entry.tag) else { continue };
            match tiff.value(entry).and_then(|value| conforming(def, value, photo.charset)) {
                Some(value) => self.gps.set(entry.tag, value),
                None => unfit.push(entry.tag),
            }
        }
        for tag in unfit {
            self.leave_out_gps_tag(tag);
        }
    }

    /// Takes the source's description record, in UTF-8.
    pub(super) fn carry_iim(&mut self, original: &Original) -> Result<()> {
        let Some(source) = original.frame.blocks.iim.first().map(|block| &block.content) else { return Ok(()) };
        let mut block = Iim::empty();
        let ids = BTreeSet::from_iter(source.datasets.iter().map(|dataset| dataset.id));
        for &dataset in ids.range(iim::id(2, 1)..iim::id(3, 0)) {
            if iim::find(dataset).is_some_and(|def| def.form == Form::Text) {
                block.set_texts(dataset, &source.texts(dataset), Recoding::ToUtf8)?;
            } else {
                block.set_raw(dataset, source.all(dataset).map(<[u8]>::to_vec).collect());
            }
        }
        if block != Iim::empty() {
            self.iim = Some(block);
        }
        Ok(())
    }

    /// Returns whether it was there. Numbers go with their unit, without which they would read wrongly.
    pub(super) fn leave_out_tag(&mut self, tag: u16) -> bool {
        if tag == id::IPTC {
            return self.iim.take().is_some();
        }
        if tag == id::GPS_IFD {
            return !std::mem::take(&mut self.gps).0.is_empty();
        }
        for [across, down, unit] in FOCAL_PLANE {
            if tag == unit {
                self.tags.0.remove(&across);
                self.tags.0.remove(&down);
            }
        }
        self.tags.0.remove(&tag).is_some()
    }

    /// Returns whether anything went. A number goes with its reference.
    pub(super) fn leave_out_gps_tag(&mut self, tag: u16) -> bool {
        let count = self.gps.0.len();
        self.gps.0.remove(&tag);
        if GPS_REFERENCES.contains(&tag) {
            self.gps.0.remove(&(tag + 1));
        }
        self.gps.0.len() < count
    }

    /// Puts the GPS IFD below `top`, with `version` if it states none.
    pub(super) fn with_gps(&self, top: NewIfd, version: [u8; 4]) -> NewIfd {
        const GPS_VERSION: u16 = 0;
        if self.gps.0.is_empty() {
            return top;
        }
        let mut gps = NewIfd::default().with(GPS_VERSION, Value::of_bytes(Kind::BYTE, version));
        gps.0.extend(self.gps.0.clone());
        top.with_child(id::GPS_IFD, gps)
    }

    /// The IPTC tag is typed LONG, though it holds bytes that must never be swapped.
    pub(super) fn iim_as_longs(&self, order: ByteOrder) -> Option<Value> {
        let mut bytes = self.iim.as_ref()?.to_bytes();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        Some(Value { kind: Kind::LONG, order, bytes })
    }
}

/// The frame's ImageHistory, with this conversion added.
pub(super) fn history_after(original: &Original, action: &str) -> Value {
    // The new file is whole, so only its history can tell why part of its picture is grey.
    let state = if is_cut_short(original.photo) { "a cut-short " } else { "" };
    let action = format!("{action} from {state}{}", original.photo.format.label());
    let entry = history::entry(chrono::Local::now().fixed_offset(), &action);
    Value::ascii(format!("{} {entry}", history::text(original.photo, original.frame)).trim_start())
}

fn is_descriptive(def: &TagDef) -> bool {
    (def.access == Access::Free || matches!(def.show, Show::Matrix)) && !OF_NEW_PICTURE.contains(&def.id)
}

/// Whether a tag, by TIFF/EP's number, would be untrue of the new picture.
fn is_outdated(tag: u16, original: &Original, picture: &Picture) -> bool {
    let counts_pixels = tag == id::SUBJECT_LOCATION || FOCAL_PLANE[0].contains(&tag);
    let has_other_pixels = picture.is_turned || !original.rendition.is_main();
    (counts_pixels && has_other_pixels) || (picture.new_form.is_some() && OF_STORED_SAMPLES.contains(&tag))
}

fn new_value(def: &TagDef, stated: &StatedTag, wanted: &Wanted, original: &Original) -> Option<Value> {
    let mut value = stated.value_in(wanted.dialect)?;
    // A table's numbers are in its file's byte order.
    if matches!(def.show, Show::Matrix) && value.order != wanted.order {
        return None;
    }
    if def.id == FLASH && wanted.dialect == Dialect::TiffEp {
        value = Value::of_words(Kind::SHORT, [value.int(0)? & TIFF_EP_FLASH_BITS]);
    }
    conforming(def, value, original.photo.charset)
}

/// `value` in a type and count that `def` allows, if it can be without changing its meaning.
pub(super) fn conforming(def: &TagDef, value: Value, charset: Option<Charset>) -> Option<Value> {
    let Some(&preferred) = def.kinds.first() else { return Some(value) };
    if value.kind.is_text() {
        return if def.kinds.contains(&Kind::ASCII) { Some(conforming_text(def, &value, charset)) } else { None };
    }
    let value = if def.kinds.contains(&value.kind) { value } else { retyped(&value, preferred)? };
    let (fewest, most) = def.count;
    let count = u32::try_from(value.count()).ok()?;
    if (fewest..=most).contains(&count) { Some(value) } else { None }
}

fn retyped(value: &Value, kind: Kind) -> Option<Value> {
    if kind.is_text() || kind.is_float() {
        return None;
    }
    let mut words = Vec::new();
    for index in 0..value.count() {
        let (above, below) = value.ratio(index)?;
        words.push(above);
        if kind.is_rational() {
            words.push(below);
        }
    }
    let new = Value::of_words(kind, words);
    if new.reals() == value.reals() { Some(new) } else { None }
}

/// In UTF-8, and with a date in TIFF's spelling.
fn conforming_text(def: &TagDef, value: &Value, charset: Option<Charset>) -> Value {
    let first = text::string(value, charset);
    if matches!(def.show, Show::DateTime) {
        let is_spelled_rightly = first.len() == "YYYY:MM:DD HH:MM:SS".len() && first.matches(':').count() == 4;
        if let Some(time) = CaptureTime::parse(&first).filter(|time| time.has_clock() && !is_spelled_rightly) {
            return Value::ascii(&time.start.format(TIFF_DATE).to_string());
        }
    }
    let has_fixed_length = def.count.0 == def.count.1;
    Value::ascii(&if has_fixed_length { first } else { real_strings(value, charset).join("\0") })
}

/// Any ASCII field may hold several strings (ISO 12234-2, 4.1.2.6), but cameras leave old bytes behind the first.
pub(super) fn real_strings(value: &Value, charset: Option<Charset>) -> Vec<String> {
    let is_noise = |character: char| (character.is_control() && !character.is_whitespace()) || character == '\u{FFFD}';
    let (mut strings, _) = text::strings(value, charset);
    let real = strings.iter().skip(1).take_while(|string| !string.contains(is_noise)).count();
    strings.truncate(1 + real);
    while strings.len() > 1 && strings.last().is_some_and(|last| last.trim().is_empty()) {
        strings.pop();
    }
    strings
}
