//! Writes one field into every copy that a frame has, and into the homes that it should have.

use super::super::Consent;
use super::workbench::{Desk, Workbench};
use crate::container::{IfdId, Kind, Role, Tiff, Value, id};
use crate::error::{Fault, Result};
use crate::metadata::iim::Iim;
use crate::metadata::position::{self, Position};
use crate::metadata::reconcile::is_placeholder;
use crate::metadata::xmp::{Property, Xmp};
use crate::metadata::{Field, Values};
use crate::photo::Format;
use crate::photo::blocks::{Block, Home};
use crate::photo::reading::{TIME_CREATED, XMP_ALTITUDE, XMP_ALTITUDE_REF, XMP_LONGITUDE};
use crate::tags::{gps, parse, rules};

const WINDOWS_RATING: u16 = 0x4746;
const WINDOWS_RATING_PERCENT: u16 = 0x4749;

impl Workbench<'_> {
    pub(super) fn set_field(&mut self, desk: &mut Desk, field: Field, values: Values) -> Result<()> {
        let reading = desk.frame.fields.readings.get(&field).cloned().unwrap_or_default();
        let (old, new) = (reading.values.join("; "), values.join("; "));
        let is_upright_already = field == Field::Orientation && old.is_empty() && new == "1";
        if (old == new && !reading.has_stray_copy) || is_upright_already {
            return Ok(());
        }
        if self.photo.format == Format::Raw {
            write_sidecar(desk, field, &values)?;
        } else {
            let in_tag = self.write_tags(desk, field, &values);
            let in_iim = self.write_iim(desk, field, &values, in_tag)?;
            self.write_xmp(desk, field, &values, in_tag || in_iim)?;
        }
        if field == Field::Taken
            && !old.is_empty()
            && old != new
            && !self.consents.iter().any(|asked| matches!(asked, Consent::CaptureTime { .. }))
        {
            self.consents.push(Consent::CaptureTime { old: old.clone(), new: new.clone() });
        }
        self.record(desk.index, if values.is_empty() { "cleared" } else { "set" }, field.name(), old, new);
        self.expected.push((desk.index, field, values));
        Ok(())
    }

    /// Calls `write` on each IFD of the frame, and of any stray Exif block.
    pub(super) fn each_ifd(
        &mut self,
        desk: &Desk,
        mut write: impl FnMut(&Tiff, &mut crate::container::edits::TiffEdits, IfdId),
    ) {
        for (stream, (tiff, edits)) in self.tiffs.iter().zip(&mut self.edits).enumerate() {
            let ifds = if stream == 0 { desk.frame.ifds.clone() } else { (0..tiff.ifds.len()).collect() };
            ifds.into_iter().for_each(|ifd| write(tiff, edits, ifd));
        }
    }

    /// Returns whether a tag now holds the value.
    fn write_tags(&mut self, desk: &Desk, field: Field, values: &[String]) -> bool {
        let (homes, format, joined) = (field.homes(), self.photo.format, values.join("; "));
        if field == Field::Gps {
            self.write_position(desk, Position::parse(&joined));
            return true;
        }
        // NSK TIFF's tags are ASCII only, and a stale copy is worse than none.
        let writable = !values.is_empty() && (format != Format::NskTiff || joined.is_ascii());
        let stars = joined.parse::<usize>().unwrap_or(0).min(5);
        self.each_ifd(desk, |tiff, edits, ifd| {
            let mut update = |tag: Option<u16>, value: &dyn Fn(u16, Kind) -> Option<Value>| {
                if let Some(entry) = tag.and_then(|tag| tiff.entry(ifd, tag)) {
                    edits.put(tiff, ifd, entry.tag, value(entry.tag, entry.kind));
                }
            };
            update(homes.tag, &|tag, kind| match writable {
                true => Some(tag_value(field, &joined, kind)),
                false => (format == Format::TiffEp && ifd == desk.top && rules::is_mandatory_in_tiff_ep(tag))
                    .then(|| rules::unknown_text(tag)),
            });
            update(homes.windows_tag, &|_, _| (!values.is_empty()).then(|| parse::wide(&joined)));
            for (tag, level) in
                [(WINDOWS_RATING, stars as u16), (WINDOWS_RATING_PERCENT, [0, 1, 25, 50, 75, 99][stars])]
            {
                update((field == Field::Rating).then_some(tag), &|_, _| {
                    (!values.is_empty()).then(|| Value::shorts(&[level]))
                });
            }
        });
        let Some(tag) = homes.tag.filter(|_| writable) else { return false };
        let holder = self.photo.holder(desk.frame, tag);
        let home = match field {
            Field::Caption | Field::Orientation => Some(desk.top),
            _ if format == Format::NskTiff => holder,
            Field::Taken if format != Format::TiffEp => holder.or_else(|| Some(self.child(desk.top, id::EXIF_IFD))),
            _ => Some(desk.top),
        };
        if let Some(ifd) = home.filter(|&ifd| !self.tiffs[0].has(ifd, tag)) {
            self.put(ifd, tag, Some(tag_value(field, &joined, Kind::ASCII)));
        }
        home.is_some() && !values.iter().all(|text| is_placeholder(text))
    }

    fn write_position(&mut self, desk: &Desk, position: Option<Position>) {
        self.each_ifd(desk, |tiff, edits, ifd| match position {
            None => _ = edits.put(tiff, ifd, id::GPS_IFD, None),
            Some(position) if tiff.ifds[ifd].role == Role::Gps => {
                position_tags(position).into_iter().for_each(|(tag, value)| _ = edits.put(tiff, ifd, tag, value));
            }
            Some(_) => {}
        });
        if let Some(position) = position.filter(|_| self.photo.ifd(desk.frame, Role::Gps).is_none()) {
            let ifd = self.child(desk.top, id::GPS_IFD);
            position_tags(position).into_iter().for_each(|(tag, value)| _ = self.put(ifd, tag, value));
        }
    }

    /// Returns whether IIM now holds the whole value.
    fn write_iim(&mut self, desk: &mut Desk, field: Field, values: &[String], in_tag: bool) -> Result<bool> {
        let Some(dataset) = field.homes().dataset else { return Ok(false) };
        let has_damaged_block = self.tiffs[0].has(desk.top, id::IPTC);
        if self.photo.format == Format::TiffEp
            && desk.blocks.iim.is_empty()
            && !in_tag
            && !values.is_empty()
            && !has_damaged_block
        {
            desk.blocks.iim.push(Block { home: Home::Tag(desk.top), content: Iim::empty() });
        }
        let stay_jis = self.photo.format == Format::NskTiff;
        let zone = self
            .photo
            .text(desk.frame, id::OFFSET_TIME_ORIGINAL)
            .filter(|zone| zone.len() == 6)
            .map(|zone| zone.replace(':', ""));
        let mut whole = !desk.blocks.iim.is_empty();
        for Block { content: block, .. } in &mut desk.blocks.iim {
            if field != Field::Taken {
                whole &= !block.set_texts(dataset, values, stay_jis)?;
                continue;
            }
            let time = values.first().and_then(|time| parse::date_time(time));
            let own_zone = block.texts(TIME_CREATED).first().and_then(|old| old.get(6..).map(str::to_owned));
            let clock =
                time.map(|time| format!("{}{}", time.format("%H%M%S"), own_zone.or(zone.clone()).unwrap_or_default()));
            block.set_texts(dataset, time.map(|time| time.format("%Y%m%d").to_string()).as_slice(), stay_jis)?;
            block.set_texts(TIME_CREATED, clock.as_slice(), stay_jis)?;
        }
        Ok(whole)
    }

    fn write_xmp(&mut self, desk: &mut Desk, field: Field, values: &[String], has_other_home: bool) -> Result<()> {
        let may_add = !values.is_empty() && !matches!(field, Field::Orientation | Field::Gps);
        // Readers look for a TIFF's XMP in its first IFD only, and TIFF/EP and NSK TIFF have no tag for it.
        let avoids_xmp =
            has_other_home && (desk.index > 0 || matches!(self.photo.format, Format::TiffEp | Format::NskTiff));
        if !desk.blocks.damaged_xmp.is_empty() {
            if may_add && !has_other_home && desk.blocks.xmp.is_empty() {
                return Err(Fault::refused(format!(
                    "the {} belongs in XMP, and this file's XMP is damaged",
                    field.name()
                )));
            }
            self.notice("The file's XMP is damaged. It is left as it is, and may still hold the old text.");
        } else if may_add && !avoids_xmp && desk.blocks.xmp.iter().all(|block| matches!(block.home, Home::Resource(..)))
        {
            let home = if self.photo.jpeg.is_some() { Home::Segments(Vec::new()) } else { Home::Tag(desk.top) };
            desk.blocks.xmp.push(Block { home, content: Xmp::empty()? });
        }
        let main = desk.blocks.xmp.iter().position(|block| !matches!(block.home, Home::Resource(..)));
        for (index, block) in desk.blocks.xmp.iter_mut().enumerate() {
            let packet = &mut block.content;
            let is_there = packet.has(field.homes().property);
            for (property, values) in properties(packet, field, values) {
                if values.is_empty() {
                    packet.remove(property)?;
                } else if packet.has(property)
                    || (Some(property) != field.homes().mirror && (is_there || may_add && Some(index) == main))
                {
                    packet.set(property, &values)?;
                }
            }
        }
        Ok(())
    }
}

fn write_sidecar(desk: &mut Desk, field: Field, values: &[String]) -> Result<()> {
    if desk.blocks.damaged_xmp.contains(&Home::Sidecar) {
        return Err(Fault::refused("its XMP sidecar is damaged; mend or move the sidecar first"));
    }
    if !desk.blocks.xmp.iter().any(|block| block.home == Home::Sidecar) {
        desk.blocks.xmp.push(Block { home: Home::Sidecar, content: Xmp::empty()? });
    }
    for Block { content: packet, .. } in desk.blocks.xmp.iter_mut().filter(|block| block.home == Home::Sidecar) {
        for (property, values) in properties(packet, field, values) {
            match values.is_empty() {
                // A blank, not an absence, is what overrules the raw file's own value.
                _ if property == field.homes().property => packet.set(property, &values)?,
                true => packet.remove(property)?,
                false if packet.has(property) || Some(property) != field.homes().mirror => {
                    packet.set(property, &values)?
                }
                false => {}
            }
        }
    }
    Ok(())
}

fn tag_value(field: Field, text: &str, stored: Kind) -> Value {
    let kind = if stored == Kind::UTF8 { stored } else { Kind::ASCII };
    match field {
        Field::Orientation => Value::shorts(&[text.parse().unwrap_or(1)]),
        Field::Taken => Value::ascii(&text.replacen('-', ":", 2)),
        // Two lines are the photographer's notice and the editor's.
        Field::Copyright
            if text.lines().count() == 2 && text.lines().all(|line| line == line.trim() && !line.contains('\t')) =>
        {
            Value { kind, ..Value::ascii(&text.replace('\n', "\0")) }
        }
        _ => Value { kind, ..Value::ascii(text) },
    }
}

fn position_tags(position: Position) -> [(u16, Option<Value>); 6] {
    let Position { latitude, longitude, altitude } = position;
    [
        (gps::LATITUDE_REF, Some(Value::ascii(position::side(latitude, "NS")))),
        (gps::LATITUDE, Some(position::to_exif(latitude))),
        (gps::LONGITUDE_REF, Some(Value::ascii(position::side(longitude, "EW")))),
        (gps::LONGITUDE, Some(position::to_exif(longitude))),
        (gps::ALTITUDE_REF, altitude.map(|metres| Value::of_bytes(Kind::BYTE, [u8::from(metres < 0.0)]))),
        (gps::ALTITUDE, altitude.map(|metres| Value::rationals(&[((metres.abs() * 100.0).round() as u32, 100)]))),
    ]
}

/// A field's XMP properties, mirror included, each with its value as XMP spells it.
fn properties(packet: &Xmp, field: Field, values: &[String]) -> Vec<(Property, Values)> {
    let homes = field.homes();
    if field == Field::Gps {
        let position = values.first().and_then(|text| Position::parse(text));
        let altitude = position.and_then(|position| position.altitude);
        let texts = [
            position.map(|position| position::to_xmp(position.latitude, "NS")),
            position.map(|position| position::to_xmp(position.longitude, "EW")),
            altitude.map(|metres| format!("{:.0}/100", metres.abs() * 100.0)),
            altitude.map(|metres| u8::from(metres < 0.0).to_string()),
        ];
        return [homes.property, XMP_LONGITUDE, XMP_ALTITUDE, XMP_ALTITUDE_REF]
            .into_iter()
            .zip(texts.map(Vec::from_iter))
            .collect();
    }
    let spelled = |property: Property| match values {
        // The fraction of a second and the zone stay as they were.
        [time] if field == Field::Taken => {
            let old = packet.get(property).unwrap_or_default().concat();
            let suffix =
                old.char_indices().find(|&(at, c)| at > 10 && ".+-Z".contains(c)).map_or("", |(at, _)| &old[at..]);
            vec![format!("{}{suffix}", time.replace(' ', "T"))]
        }
        _ => values.to_vec(),
    };
    [Some(homes.property), homes.mirror].into_iter().flatten().map(|property| (property, spelled(property))).collect()
}
