//! Gathers every copy of every field of a frame and reconciles them.

use crate::container::{IfdId, Role, Tiff};
use crate::metadata::copies::homes_of;
use crate::metadata::iim::{Coding, Iim};
use crate::metadata::machine_data::is_machine_data;
use crate::metadata::position::{self, Axis, Position};
use crate::metadata::reconcile::{FieldCopy, Reading, reconcile};
use crate::metadata::text::{self, Charset};
use crate::metadata::xmp::{self, Property, Xmp};
use crate::metadata::{Field, Values};
use crate::photo::{Frame, Photo, taken};
use crate::tags::{display, gps};
use std::collections::BTreeMap;

pub(crate) const XMP_LONGITUDE: Property = Property::simple(xmp::EXIF, "GPSLongitude");
pub(crate) const XMP_ALTITUDE: Property = Property::simple(xmp::EXIF, "GPSAltitude");
pub(crate) const XMP_ALTITUDE_REF: Property = Property::simple(xmp::EXIF, "GPSAltitudeRef");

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
    let mut reader = FieldReader { photo, frame, legacy_charset: guessed_for_iim(frame) };
    let mut readings = BTreeMap::new();
    for field in Field::all() {
        let copies = reader.copies(field);
        if !copies.is_empty() {
            readings.insert(field, reconcile(field, &copies, frame.blocks.iim_is_newer));
        }
    }
    Fields { readings, legacy_charset: reader.legacy_charset }
}

fn guessed_for_iim(frame: &Frame) -> Option<Charset> {
    frame.blocks.iim.iter().find_map(|block| match block.content.coding {
        Coding::Guessed(charset) => Some(charset),
        _ => None,
    })
}

pub(super) struct FieldReader<'a> {
    pub photo: &'a Photo,
    pub frame: &'a Frame,
    /// The first legacy encoding that any text had to be read in.
    pub legacy_charset: Option<Charset>,
}

impl FieldReader<'_> {
    /// Those that can give the field its value, in order of trust within each origin.
    fn copies(&mut self, field: Field) -> Vec<FieldCopy> {
        let mut copies = Vec::new();
        for home in homes_of(field).into_iter().filter(|home| home.is_read) {
            copies.extend(self.copies_in(home, field).into_iter().map(|found| found.copy));
        }
        copies
    }

    pub(super) fn in_ifd(&mut self, tiff: &Tiff, ifd: IfdId, field: Field) -> Option<Values> {
        match tiff.ifds[ifd].role {
            Role::Gps if field == Field::Gps => return Some(vec![position_in_ifd(tiff, ifd)?.to_string()]),
            Role::Gps | Role::Interop => return None,
            _ => {}
        }
        let value = tiff.get(ifd, field.homes().tag?)?;
        if field == Field::Orientation {
            let code = value.uint(0).filter(|code| (1..=9).contains(code))?;
            return Some(vec![code.to_string()]);
        }

        let (strings, charset) = text::strings(&value, self.photo.charset);
        self.legacy_charset = self.legacy_charset.or(charset);
        let first = strings.first()?;
        if field == Field::Caption && is_machine_data(first) {
            return None;
        }
        if field == Field::Taken {
            return taken::in_tag(first);
        }
        // Exif 2.3, 4.6.4: the photographer's notice, then the editor's.
        if field == Field::Copyright
            && let [photographer, editor] = &strings[..]
            && !editor.contains(char::is_control)
        {
            return Some(split(field, &format!("{}\n{}", photographer.trim(), editor.trim())));
        }
        if field.is_list() && self.photo.has_several_strings_in_tags() {
            return Some(split(field, &strings[..text::real_string_count(&strings)].join(";")));
        }
        Some(split(field, first))
    }
}

pub(super) fn split(field: Field, text: &str) -> Values {
    let items: Vec<&str> = if field.is_list() { text.split(';').collect() } else { vec![text] };
    items.into_iter().map(text::tidy).filter(|item| !item.is_empty()).collect()
}

fn position_in_ifd(tiff: &Tiff, ifd: IfdId) -> Option<Position> {
    // Exif 3.0 adds 3, for below the ellipsoid.
    const BELOW: &[u8] = &[1, 3];

    let sign = |tag: u16, negative: &[u8]| match tiff.get(ifd, tag).and_then(|side| side.bytes.first().copied()) {
        Some(side) if negative.contains(&side) => -1.0,
        _ => 1.0,
    };
    let latitude = sign(gps::LATITUDE_REF, b"Ss") * display::sexagesimal(&tiff.get(ifd, gps::LATITUDE)?)?;
    let longitude = sign(gps::LONGITUDE_REF, b"Ww") * display::sexagesimal(&tiff.get(ifd, gps::LONGITUDE)?)?;
    let height = tiff.get(ifd, gps::ALTITUDE).and_then(|metres| metres.real(0));
    Position::new(latitude, longitude, height.map(|metres| sign(gps::ALTITUDE_REF, BELOW) * metres))
}

pub(super) fn in_xmp(packet: &Xmp, field: Field) -> Option<Values> {
    if field == Field::Taken {
        return taken::in_xmp(packet);
    }
    let homes = field.homes();
    let in_mirror = || packet.get(homes.mirror?).filter(|values| !values.is_empty());
    let values = packet.get(homes.property).or_else(in_mirror)?;
    if values.is_empty() || field.is_list() {
        return Some(values);
    }
    match field {
        Field::Gps => Some(vec![position_in_xmp(packet, &values[0])?.to_string()]),
        Field::Rating | Field::Orientation => field.values([&values[0]]).ok(),
        _ => Some(vec![values.join("; ")]),
    }
}

fn position_in_xmp(packet: &Xmp, latitude: &str) -> Option<Position> {
    let latitude = position::from_xmp(latitude, Axis::Latitude)?;
    let longitude = position::from_xmp(packet.get(XMP_LONGITUDE)?.first()?, Axis::Longitude)?;
    Position::new(latitude, longitude, altitude_in_xmp(packet))
}

fn altitude_in_xmp(packet: &Xmp) -> Option<f64> {
    let text = packet.get(XMP_ALTITUDE)?.into_iter().next()?;
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    let metres = above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;

    let is_below_sea_level = packet.get(XMP_ALTITUDE_REF).is_some_and(|side| side == ["1"]);
    Some(if is_below_sea_level { -metres } else { metres })
}

pub(super) fn in_iim(block: &Iim, field: Field) -> Option<Values> {
    if field == Field::Taken {
        return taken::in_iim(block);
    }
    let values = block.texts(field.homes().dataset?);
    if values.is_empty() {
        None
    } else if field.is_list() {
        Some(values)
    } else {
        Some(vec![values.join("\n")])
    }
}
