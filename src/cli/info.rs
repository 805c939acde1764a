//! `cutline info`, for people and as JSON.

use super::arguments::Info;
use super::console::{Console, json_line};
use crate::container::Value;
use crate::error::{Fault, Result};
use crate::metadata::Field;
use crate::metadata::position::Position;
use crate::metadata::text::printable;
use crate::metadata::xmp::regions;
use crate::photo::listing::{self, Row, Stored};
use crate::photo::translations::Translations;
use crate::photo::{Frame, Photo, capture, credentials, history};
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::{Map, Value as Json, json};
use std::path::Path;

/// Longer arrays are given by their count alone.
const MOST_ITEMS: u64 = 64;

pub(super) fn run(options: &Info, console: &mut Console) {
    let describe = |photo: Photo| -> Result<(Vec<u8>, Vec<String>)> {
        let frame = photo.frame(options.frame.get() - 1)?;
        let warnings = warnings(&photo, frame);
        Ok(match options.json {
            true => (as_json(&photo, frame, &warnings), Vec::new()),
            false => (as_text(&photo, frame, options.frame.get()).into_bytes(), warnings),
        })
    };
    console.each_photo(&options.inputs, describe, |console, path, result| match result {
        Ok((bytes, warnings)) => {
            console.raw(&bytes);
            warnings.iter().for_each(|warning| console.note_on(path, warning));
        }
        Err(fault) if options.json => fail_in_json(console, path, &fault),
        Err(fault) => console.fail(path, &fault),
    });
}

pub(super) fn warnings(photo: &Photo, frame: &Frame) -> Vec<String> {
    let mut warnings = photo.warnings.clone();
    if let Some(charset) = frame.fields.legacy_charset.filter(|_| photo.charset.is_none()) {
        warnings
            .push(format!("some text declares no encoding; {} is a guess, which --encoding overrules", charset.name()));
    }
    warnings
}

pub(super) fn fail_in_json(console: &mut Console, path: &Path, fault: &Fault) {
    console.json(&json!({"file": path.to_string_lossy(), "error": fault.to_string()}));
    console.fail(path, fault);
}

fn field_json(field: Field, values: &[String]) -> Json {
    let text = values.concat();
    match field {
        _ if field.is_list() => json!(values),
        Field::Rating | Field::Orientation => json!(text.parse::<i8>().ok()),
        Field::Gps => json!(
            Position::parse(&text)
                .map(|at| json!({"latitude": at.latitude, "longitude": at.longitude, "altitude": at.altitude}))
        ),
        _ => json!(text),
    }
}

pub(super) fn as_json(photo: &Photo, frame: &Frame, warnings: &[String]) -> Vec<u8> {
    #[derive(Serialize)]
    struct Line<'a> {
        file: std::borrow::Cow<'a, str>,
        format: &'a str,
        frames: Vec<Json>,
        renditions: Vec<Json>,
        fields: Map<String, Json>,
        languages: Json,
        conflicts: Vec<Json>,
        history: String,
        tags: Vec<Tag>,
        warnings: &'a [String],
        credentials: bool,
        regions: Vec<Json>,
        sidecar: Option<std::borrow::Cow<'a, str>>,
    }
    let size = |frame: &Frame| json!({"width": frame.upright_size().0, "height": frame.upright_size().1, "orientation": frame.orientation()});
    let set = frame.fields.readings.iter().filter(|(_, reading)| !reading.values.is_empty());
    let conflict = |(field, copies): (Field, &[crate::metadata::reconcile::FieldCopy])| json!({"field": field.name(), "values": Map::from_iter(copies.iter().map(|copy| (copy.origin.name().into(), field_json(field, &copy.values))))});
    json_line(&Line {
        file: photo.path.to_string_lossy(),
        format: photo.format.name(),
        frames: photo.frames.iter().map(size).collect(),
        renditions: frame
            .renditions
            .iter()
            .map(|each| json!({"kind": each.purpose.label(), "width": each.width, "height": each.height}))
            .collect(),
        fields: set.map(|(&field, reading)| (field.name().into(), field_json(field, &reading.values))).collect(),
        languages: json!(Translations::read(&frame.blocks).by_language),
        conflicts: frame.fields.conflicts().map(conflict).collect(),
        history: history::text(photo, frame),
        tags: listing::rows(photo, frame).into_iter().map(Tag).collect(),
        warnings,
        credentials: credentials::are_present(photo),
        regions: frame.regions().iter().map(|region| json!({"name": region.name, "outline": region.outline})).collect(),
        sidecar: photo.sidecar.as_ref().map(|sidecar| sidecar.path.to_string_lossy()),
    })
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

fn translation_rows(frame: &Frame) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    for (language, texts) in Translations::read(&frame.blocks).by_language {
        for (field, text) in texts {
            rows.push((language.qualify(field.homes().label), text));
        }
    }
    rows
}

fn as_text(photo: &Photo, frame: &Frame, number: usize) -> String {
    let mut out = format!("{}\n", printable(&photo.path.to_string_lossy()));
    let mut section = |heading: &str, rows: Vec<(String, String)>| {
        let width = rows.iter().map(|(name, _)| name.chars().count()).filter(|&width| width <= 36).max().unwrap_or(0);
        if !heading.is_empty() && !rows.is_empty() {
            out += &format!("\n{heading}\n");
        }
        for (name, text) in rows {
            let lines: Vec<_> = text.lines().map(printable).collect();
            out += format!("  {:width$}  {}", printable(&name), lines.join(&format!("\n{}", " ".repeat(width + 4))))
                .trim_end();
            out.push('\n');
        }
    };
    let (width, height) = frame.upright_size();
    let renditions = frame
        .renditions
        .iter()
        .enumerate()
        .map(|(index, each)| format!("{}: {}, {} × {}", index + 1, each.purpose.label(), each.width, each.height));
    let capture = capture::Capture::of(photo, frame);
    let overview = [
        ("Format", photo.format.label().to_owned()),
        ("Frame", if photo.frames.len() > 1 { format!("{number} of {}", photo.frames.len()) } else { String::new() }),
        ("Size", format!("{width} × {height}, upright")),
        ("Renditions", renditions.collect::<Vec<_>>().join("\n")),
        ("Camera", capture.camera),
        ("Serial number", capture.serial),
        ("Lens", capture::lens(photo, frame).unwrap_or_default()),
        ("Time zone", capture.zone.map(|zone| zone.to_string()).unwrap_or_default()),
        ("Exposure", capture::exposure(photo, frame).join("  ")),
        ("Regions", regions::names(&frame.regions()).join("; ")),
        ("Sidecar", photo.sidecar.as_ref().map(|sidecar| sidecar.path.display().to_string()).unwrap_or_default()),
        (
            "Content Credentials",
            if credentials::are_present(photo) { "present, not verified".into() } else { String::new() },
        ),
    ];
    section(
        "",
        overview.into_iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| (name.into(), text)).collect(),
    );
    let set = frame.fields.readings.iter().filter(|(_, reading)| !reading.values.is_empty());
    section("Fields", set.map(|(field, reading)| (field.homes().label.into(), reading.values.join("; "))).collect());
    section("Other languages", translation_rows(frame));
    let copies = frame.fields.conflicts().flat_map(|(field, copies)| copies.iter().map(move |copy| (field, copy)));
    section(
        "Copies that disagree",
        copies
            .map(|(field, copy)| (format!("{} ({})", field.homes().label, copy.origin.name()), copy.values.join("; ")))
            .collect(),
    );
    let when = |entry: &history::HistoryEntry| {
        entry.time.map_or_else(|| "earlier".into(), |time| time.format("%Y-%m-%d %H:%M").to_string())
    };
    section(
        "History",
        history::entries(&history::text(photo, frame)).into_iter().map(|entry| (when(&entry), entry.action)).collect(),
    );
    for group in listing::rows(photo, frame).chunk_by(|one, other| one.group == other.group) {
        section(&group[0].group, group.iter().map(|row| (row.title().into_owned(), row.text.clone())).collect());
    }
    out + "\n"
}
