//! A field's copies in TIFF and Exif tags.

use crate::container::{Entry, IfdId, Kind, Role, Tiff, Value, id};
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::fields::Held;
use crate::format::{EditedStream, Policy, TextCoding};
use crate::metadata::machine_data::is_machine_data;
use crate::metadata::placeholders::is_placeholder;
use crate::metadata::position::{self, Axis, Position};
use crate::metadata::{Field, text};
use crate::tags::{gps, rules};

/// A field's new value, on its way into tags.
struct NewText {
    field: Field,
    /// A list's items are joined. Empty text clears the field.
    text: String,
    policy: Policy,
    /// The frame's first IFD.
    top: IfdId,
}

impl PlanBuilder<'_> {
    pub(super) fn write_tags(&mut self, open: &OpenFrame, field: Field, values: &[String]) -> Held {
        let new = NewText { field, text: values.join("; "), policy: self.policy, top: open.top };
        if field == Field::Gps {
            self.write_position(open, Position::parse(&new.text));
            return Held::Whole;
        }
        let Some(tag) = field.homes().tag else { return Held::NotWhole };
        self.each_ifd(open, |stream, ifd| new.update_tag(stream, ifd, tag));

        if !new.fits_a_tag() {
            return Held::NotWhole;
        }
        let Some(home) = self.home_of_tag(open, field, tag) else { return Held::NotWhole };
        if self.tiff().entry(home, tag).is_some_and(|entry| must_stay(self.tiff(), entry)) {
            self.log.notice(&format!(
                "The {} is not put in its tag, which holds another program's data and is left as it is.",
                field.name()
            ));
            return Held::NotWhole;
        }
        if !self.tiff().has(home, tag) {
            self.put(home, tag, Some(new.tag_value(Kind::ASCII)));
        }
        // A tag that reads like a camera's placeholder does not count when it is read back.
        if values.iter().all(|text| is_placeholder(field, text)) { Held::NotWhole } else { Held::Whole }
    }

    /// The IFD that should have the field's tag, if any should.
    fn home_of_tag(&mut self, open: &OpenFrame, field: Field, tag: u16) -> Option<IfdId> {
        let holder = self.photo.holder(open.frame, tag);
        if matches!(field, Field::Caption | Field::Orientation) {
            Some(open.top)
        } else if !self.policy.adds_any_tag {
            holder
        } else {
            Some(open.top)
        }
    }

    fn write_position(&mut self, open: &OpenFrame, position: Option<Position>) {
        let Some(position) = position else {
            self.each_ifd(open, |stream, ifd| {
                stream.put(ifd, id::GPS_IFD, None);
            });
            return;
        };

        self.each_ifd(open, |stream, ifd| {
            if stream.tiff.ifds[ifd].role == Role::Gps {
                put_position(stream, ifd, position);
            }
        });
        if self.photo.ifd(open.frame, Role::Gps).is_none() {
            let ifd = self.child(open.top, id::GPS_IFD);
            put_position(&mut self.streams[0], ifd, position);
        }
    }
}

impl NewText {
    /// Where it does not, the tag is cleared: a stale copy is worse than none.
    fn fits_a_tag(&self) -> bool {
        let has_foreign_letters = self.policy.text == TextCoding::Jis && !self.text.is_ascii();
        // In the tag, such a caption could never be replaced again.
        let would_pass_for_data = self.field == Field::Caption && is_machine_data(&self.text);
        !self.text.is_empty() && !has_foreign_letters && !would_pass_for_data
    }

    /// A tag may occur twice: tifffile writes a person's description, and then its own.
    fn update_tag(&self, stream: &mut EditedStream, ifd: IfdId, tag: u16) {
        let mut replaced_kind = None;
        for (index, entry) in stream.tiff.ifds[ifd].entries.iter().enumerate().filter(|(_, entry)| entry.tag == tag) {
            if must_stay(&stream.tiff, entry) {
                stream.edits.spared.insert((ifd, index));
            } else {
                replaced_kind.get_or_insert(entry.kind);
            }
        }

        if let Some(kind) = replaced_kind {
            let value = if !self.fits_a_tag() {
                self.cleared_value(ifd, tag)
            } else if self.field.is_list() && !self.policy.embeds_exif && holds_several_strings(&stream.tiff, ifd, tag)
            {
                Some(Value::ascii(&self.text.replace("; ", "\0")))
            } else {
                Some(self.tag_value(kind))
            };
            stream.put(ifd, tag, value);
        }
    }

    /// What stands in a tag that is cleared: nothing, unless the standard requires the tag.
    fn cleared_value(&self, ifd: IfdId, tag: u16) -> Option<Value> {
        let is_required = self.policy.keeps_mandatory_tags && ifd == self.top && rules::is_mandatory_in_tiff_ep(tag);
        if is_required { Some(rules::unknown_text(tag)) } else { None }
    }

    /// `stored` is the tag's type so far.
    fn tag_value(&self, stored: Kind) -> Value {
        let text = &self.text;
        let kind = if stored == Kind::UTF8 { Kind::UTF8 } else { Kind::ASCII };
        match self.field {
            Field::Orientation => Value::shorts(&[text.parse().unwrap_or(1)]),
            Field::Copyright if is_two_notices(text) => Value { kind, ..Value::ascii(&text.replace('\n', "\0")) },
            _ => Value { kind, ..Value::ascii(text) },
        }
    }
}

/// Whether a field's tag holds something other than a copy of the field: machine data, or more than can be read.
fn must_stay(tiff: &Tiff, entry: &Entry) -> bool {
    match tiff.value(entry) {
        Some(value) => entry.tag == id::IMAGE_DESCRIPTION && is_machine_data(&text::string(&value, None)),
        None => entry.outside.as_ref().is_some_and(|range| range.end <= tiff.source.len()),
    }
}

/// A list that a TIFF keeps as one string an item stays so.
fn holds_several_strings(tiff: &Tiff, ifd: IfdId, tag: u16) -> bool {
    tiff.get(ifd, tag).is_some_and(|value| text::real_string_count(&text::strings(&value, None).0) > 1)
}

/// Two lines are the photographer's notice and the editor's, if they would read back as they are.
fn is_two_notices(text: &str) -> bool {
    text.lines().count() == 2 && text.lines().all(|line| line == line.trim() && !line.contains('\t'))
}

fn put_position(stream: &mut EditedStream, ifd: IfdId, position: Position) {
    let Position { latitude, longitude, altitude } = position;
    stream.put(ifd, gps::LATITUDE_REF, Some(Value::ascii(position::side(latitude, Axis::Latitude))));
    stream.put(ifd, gps::LATITUDE, Some(position::to_exif(latitude)));
    stream.put(ifd, gps::LONGITUDE_REF, Some(Value::ascii(position::side(longitude, Axis::Longitude))));
    stream.put(ifd, gps::LONGITUDE, Some(position::to_exif(longitude)));

    let below_sea_level = altitude.map(|metres| Value::of_bytes(Kind::BYTE, [u8::from(metres < 0.0)]));
    let height = altitude.map(|metres| Value::rationals(&[((metres.abs() * 100.0).round() as u32, 100)]));
    stream.put(ifd, gps::ALTITUDE_REF, below_sea_level);
    stream.put(ifd, gps::ALTITUDE, height);
}
