//! A photo as one line of JSON. Scripts rely on these keys, so they never change.

use crate::cli::console::json_line;
use crate::cli::info::warnings;
use crate::container::Value;
use crate::metadata::Field;
use crate::metadata::position::Position;
use crate::metadata::reconcile::FieldCopy;
use crate::photo::listing::{self, Row, Stored};
use crate::photo::translations::Translations;
use crate::photo::{Frame, Photo, Rendition, credentials, history};
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::{Map, Value as Json, json};
use std::borrow::Cow;

/// Longer arrays are given by their count alone.
const MOST_ITEMS: u64 = 64;

#[derive(Serialize)]
struct Line<'a> {
    file: Cow<'a, str>,
    format: &'a str,
    frames: Vec<Json>,
    renditions: Vec<Json>,
    fields: Map<String, Json>,
    languages: Json,
    conflicts: Vec<Json>,
    history: String,
    tags: Vec<Tag>,
    warnings: Vec<String>,
    credentials: bool,
    regions: Vec<Json>,
    sidecar: Option<Cow<'a, str>>,
}

pub(in crate::cli) fn line(photo: &Photo, frame: &Frame) -> Vec<u8> {
    json_line(&Line {
        file: photo.path.to_string_lossy(),
        format: photo.format.name(),
        frames: photo.frames.iter().map(frame_json).collect(),
        renditions: frame.renditions.iter().map(rendition_json).collect(),
        fields: fields_json(frame),
        languages: json!(Translations::read(&frame.blocks).by_language),
        conflicts: frame.fields.conflicts().map(|(field, copies)| conflict_json(field, copies)).collect(),
        history: history::text(photo, frame),
        tags: listing::rows(photo, frame).into_iter().map(Tag).collect(),
        warnings: warnings(photo, frame),
        credentials: credentials::are_present(photo),
        regions: frame.regions().iter().map(|region| json!({"name": region.name, "outline": region.outline})).collect(),
        sidecar: photo.sidecar.as_ref().map(|sidecar| sidecar.path.to_string_lossy()),
    })
}

fn frame_json(frame: &Frame) -> Json {
    let (width, height) = frame.upright_size();
    json!({"width": width, "height": height, "orientation": frame.orientation()})
}

fn rendition_json(rendition: &Rendition) -> Json {
    json!({"kind": rendition.purpose.label(), "width": rendition.width, "height": rendition.height})
}

fn fields_json(frame: &Frame) -> Map<String, Json> {
    let mut fields = Map::new();
    for (&field, reading) in &frame.fields.readings {
        if !reading.values.is_empty() {
            fields.insert(field.name().into(), field_json(field, &reading.values));
        }
    }
    fields
}

fn conflict_json(field: Field, copies: &[FieldCopy]) -> Json {
    let mut by_origin = Map::new();
    for copy in copies {
        by_origin.insert(copy.origin.name().into(), field_json(field, &copy.values));
    }
    json!({"field": field.name(), "values": by_origin})
}

fn field_json(field: Field, values: &[String]) -> Json {
    if field.is_list() {
        return json!(values);
    }
    let text = values.concat();
    match field {
        Field::Rating | Field::Orientation => json!(text.parse::<i8>().ok()),
        Field::Gps => Position::parse(&text).map_or(Json::Null, position_json),
        _ => json!(text),
    }
}

fn position_json(position: Position) -> Json {
    json!({"latitude": position.latitude, "longitude": position.longitude, "altitude": position.altitude})
}

struct Tag(Row);

impl Serialize for Tag {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = &self.0;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("group", &row.group)?;
        map.serialize_entry("id", &row.id)?;
        map.serialize_entry("name", &row.name)?;
        map.serialize_entry("type", &row.kind)?;
        match &row.stored {
            Stored::Text(text) => map.serialize_entry("value", text)?,
            Stored::Texts(texts) if row.count <= MOST_ITEMS => map.serialize_entry("value", texts)?,
            Stored::Numbers(value) if row.count <= MOST_ITEMS => map.serialize_entry("value", &Numbers(value))?,
            _ => map.serialize_entry("count", &row.count)?,
        }
        map.serialize_entry("text", &row.text)?;
        map.end()
    }
}

struct Numbers<'a>(&'a Value);

impl Serialize for Numbers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut items = serializer.serialize_seq(None)?;
        for index in 0..self.0.count() {
            match (self.0.int(index), self.0.ratio(index)) {
                (Some(whole), _) => items.serialize_element(&whole)?,
                (None, Some((above, below))) => items.serialize_element(&format_args!("{above}/{below}"))?,
                (None, None) => items.serialize_element(&self.0.real(index))?,
            }
        }
        items.end()
    }
}
