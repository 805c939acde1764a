//! Gathers every copy of every field of a frame and reconciles them.

use super::blocks::Home;
use super::{Frame, Photo};
use crate::container::{IfdId, Role, Tiff, Value};
use crate::metadata::iim::{Coding, Iim};
use crate::metadata::position::{self, Position};
use crate::metadata::reconcile::{FieldCopy, Origin, Reading, reconcile};
use crate::metadata::text::{self, Charset};
use crate::metadata::xmp::{self, Property, Shape, Xmp};
use crate::metadata::{DATE_TIME, Field, Values};
use crate::tags::{self, display, gps, iim};
use std::collections::BTreeMap;

pub(crate) const TIME_CREATED: u16 = iim::id(2, 60);
pub(crate) const XMP_LONGITUDE: Property = Property(xmp::EXIF, "GPSLongitude", Shape::Simple);
pub(crate) const XMP_ALTITUDE: Property = Property(xmp::EXIF, "GPSAltitude", Shape::Simple);
pub(crate) const XMP_ALTITUDE_REF: Property = Property(xmp::EXIF, "GPSAltitudeRef", Shape::Simple);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fields {
    /// Only fields that have some copy.
    pub readings: BTreeMap<Field, Reading>,
    /// The legacy encoding that undeclared text was read in, if there is any such text.
    pub legacy_charset: Option<Charset>,
}

impl Fields {
    pub(crate) fn get(&self, field: Field) -> &[String] {
        self.readings.get(&field).map_or(&[], |reading| &reading.values)
    }

    pub(crate) fn first(&self, field: Field) -> Option<&str> {
        self.get(field).first().map(String::as_str)
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = (Field, &[FieldCopy])> {
        let disputed = self.readings.iter().filter(|(_, reading)| !reading.conflict.is_empty());
        disputed.map(|(&field, reading)| (field, reading.conflict.as_slice()))
    }
}

pub(super) fn read(photo: &Photo, frame: &Frame) -> Fields {
    let mut fields = Fields::default();
    let guessed = |block: &Iim| if let Coding::Guessed(charset) = block.coding { Some(charset) } else { None };
    fields.legacy_charset = frame.blocks.iim.iter().find_map(|block| guessed(&block.content));
    for field in Field::all() {
        let mut copies = Vec::new();
        let mut add =
            |origin: Origin, values: Option<Values>| copies.extend(values.map(|values| FieldCopy { origin, values }));
        if let Some(tiff) = photo.tiff() {
            for &ifd in frame.own_ifds() {
                add(Origin::Exif, from_ifd(photo, tiff, ifd, field, &mut fields.legacy_charset));
                let windows = field.homes().windows_tag.and_then(|tag| tiff.get(ifd, tag));
                add(Origin::Windows, windows.map(|value| split(field, &text::wide(&value))));
            }
        }
        for block in &frame.blocks.xmp {
            add(
                if block.home == Home::Sidecar { Origin::Sidecar } else { Origin::Xmp },
                from_xmp(&block.content, field),
            );
        }
        for block in &frame.blocks.iim {
            add(Origin::Iptc, from_iim(&block.content, field));
        }
        if !copies.is_empty() {
            fields.readings.insert(field, reconcile(field, &copies, frame.blocks.iim_is_newer));
        }
    }
    fields
}

fn split(field: Field, text: &str) -> Values {
    let items: Vec<&str> = if field.is_list() { text.split(';').collect() } else { vec![text] };
    items.into_iter().map(text::tidy).filter(|item| !item.is_empty()).collect()
}

fn from_ifd(photo: &Photo, tiff: &Tiff, ifd: IfdId, field: Field, legacy: &mut Option<Charset>) -> Option<Values> {
    match (tiff.ifds[ifd].role, field) {
        (Role::Gps, Field::Gps) => return Some(vec![position_in(tiff, ifd)?.to_string()]),
        (Role::Gps | Role::Interop, _) => return None,
        _ => {}
    }
    let value = tiff.get(ifd, field.homes().tag?)?;
    if field == Field::Orientation {
        return Some(vec![value.uint(0).filter(|code| (1..=9).contains(code))?.to_string()]);
    }
    let (parts, charset) = text::strings(&value, photo.charset);
    *legacy = legacy.or(charset);
    Some(match (field, &parts[..]) {
        (Field::Taken, [stamp, ..]) => vec![tags::parse::date_time(stamp)?.format(DATE_TIME).to_string()],
        // Exif 2.3, 4.6.4: the photographer's notice, then the editor's.
        (Field::Copyright, [photographer, editor]) if !editor.contains(char::is_control) => {
            split(field, &format!("{}\n{}", photographer.trim(), editor.trim()))
        }
        _ => split(field, parts.first()?),
    })
}

fn position_in(tiff: &Tiff, ifd: IfdId) -> Option<Position> {
    let signed = |tag: u16, size: Option<f64>, negative: &[u8]| {
        let side = tiff.get(ifd, tag).and_then(|side: Value| side.bytes.first().copied());
        size.map(|size| if side.is_some_and(|side| negative.contains(&side)) { -size } else { size })
    };
    let angle = |tag: u16| display::sexagesimal(&tiff.get(ifd, tag)?);
    Position::new(
        signed(gps::LATITUDE_REF, angle(gps::LATITUDE), b"Ss")?,
        signed(gps::LONGITUDE_REF, angle(gps::LONGITUDE), b"Ww")?,
        signed(gps::ALTITUDE_REF, tiff.get(ifd, gps::ALTITUDE).and_then(|metres| metres.real(0)), &[1, 3]),
    )
}

fn from_xmp(packet: &Xmp, field: Field) -> Option<Values> {
    let homes = field.homes();
    let values = packet.get(homes.property).or_else(|| packet.get(homes.mirror?))?;
    let Some(first) = values.first() else { return Some(values) };
    let one = match field {
        _ if field.is_list() => return Some(values),
        // A date may stop at any part, and may end in a fraction or a zone.
        Field::Taken => {
            let local: String = first.chars().take(19).collect();
            let end =
                local.char_indices().find(|&(at, c)| at > 10 && "+-Z".contains(c)).map_or(local.len(), |(at, _)| at);
            let spelled = |(at, c): (usize, char)| {
                if at == 10 {
                    ' '
                } else if at < 10 && c == ':' {
                    '-'
                } else {
                    c
                }
            };
            Some(local[..end].char_indices().map(spelled).collect())
                .filter(|time: &String| time.starts_with(['1', '2']))?
        }
        Field::Gps => {
            let one = |property: Property| packet.get(property)?.into_iter().next();
            let altitude = one(XMP_ALTITUDE).and_then(|text| {
                let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
                let sign = if one(XMP_ALTITUDE_REF).as_deref() == Some("1") { -1.0 } else { 1.0 };
                Some(sign * above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
            });
            let longitude = position::from_xmp(&one(XMP_LONGITUDE)?, "EW")?;
            Position::new(position::from_xmp(first, "NS")?, longitude, altitude)?.to_string()
        }
        Field::Rating | Field::Orientation => return field.values([first]).ok(),
        _ => values.join("; "),
    };
    Some(vec![one])
}

fn from_iim(block: &Iim, field: Field) -> Option<Values> {
    let values = block.texts(field.homes().dataset?);
    let first = values.first()?;
    if field != Field::Taken {
        return Some(if field.is_list() { values } else { vec![values.join("\n")] });
    }
    let date = chrono::NaiveDate::parse_from_str(first, "%Y%m%d").ok()?;
    let clock = block.texts(TIME_CREATED).into_iter().next();
    let time = clock.and_then(|clock| chrono::NaiveTime::parse_from_str(clock.get(..6)?, "%H%M%S").ok());
    Some(vec![time.map_or_else(|| date.to_string(), |time| date.and_time(time).format(DATE_TIME).to_string())])
}
