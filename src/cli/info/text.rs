//! A photo as a page for people: sections of names and values.

use crate::metadata::text::printable;
use crate::metadata::xmp::regions;
use crate::photo::capture::{self, Capture};
use crate::photo::translations::Translations;
use crate::photo::{Frame, Photo, credentials, history, listing};

/// A longer name sticks out, so that it does not push every value of its section to the right.
const WIDEST_ALIGNED_NAME: usize = 36;
/// Before the name, and between it and the value.
const GAP: &str = "  ";

struct Line {
    name: String,
    value: String,
}

impl Line {
    fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// `frame_number` counts from 1.
pub(super) fn page(photo: &Photo, frame: &Frame, frame_number: usize) -> String {
    let mut page = format!("{}\n", printable(&photo.path.to_string_lossy()));
    page += &section("", &overview(photo, frame, frame_number));
    page += &section("Fields", &fields(frame));
    page += &section("Other languages", &translations(frame));
    page += &section("Copies that disagree", &conflicts(frame));
    page += &section("History", &history_lines(photo, frame));

    for group in listing::rows(photo, frame).chunk_by(|one, other| one.group == other.group) {
        let tags: Vec<Line> = group.iter().map(|row| Line::new(row.title(), &row.text)).collect();
        page += &section(&group[0].group, &tags);
    }
    page + "\n"
}

fn section(heading: &str, lines: &[Line]) -> String {
    let mut text = String::new();
    if !heading.is_empty() && !lines.is_empty() {
        text += &format!("\n{heading}\n");
    }

    let name_widths = lines.iter().map(|line| line.name.chars().count());
    let width = name_widths.filter(|&width| width <= WIDEST_ALIGNED_NAME).max().unwrap_or(0);
    let continuation = format!("\n{GAP}{:width$}{GAP}", "");
    for line in lines {
        let value = line.value.lines().map(printable).collect::<Vec<_>>().join(&continuation);
        text += format!("{GAP}{:width$}{GAP}{value}", printable(&line.name)).trim_end();
        text.push('\n');
    }
    text
}

fn overview(photo: &Photo, frame: &Frame, frame_number: usize) -> Vec<Line> {
    let (width, height) = frame.upright_size();
    let capture = Capture::of(photo, frame);

    let mut lines = vec![Line::new("Format", photo.format.label())];
    if photo.frames.len() > 1 {
        lines.push(Line::new("Frame", format!("{frame_number} of {}", photo.frames.len())));
    }
    lines.extend([
        Line::new("Size", format!("{width} × {height}, upright")),
        Line::new("Renditions", renditions(frame)),
        Line::new("Camera", capture.camera),
        Line::new("Serial number", capture.serial),
        Line::new("Lens", capture::lens(photo, frame).unwrap_or_default()),
        Line::new("Time zone", capture.zone.map(|zone| zone.to_string()).unwrap_or_default()),
        Line::new("Exposure", capture::exposure(photo, frame).join("  ")),
        Line::new("Regions", regions::names(&frame.regions()).join("; ")),
    ]);
    if let Some(sidecar) = &photo.sidecar {
        lines.push(Line::new("Sidecar", sidecar.path.display().to_string()));
    }
    if credentials::are_present(photo) {
        lines.push(Line::new("Content Credentials", "present, not verified"));
    }

    lines.retain(|line| !line.value.is_empty());
    lines
}

fn renditions(frame: &Frame) -> String {
    let mut lines = Vec::new();
    for (index, rendition) in frame.renditions.iter().enumerate() {
        let purpose = rendition.purpose.label();
        lines.push(format!("{}: {purpose}, {} × {}", index + 1, rendition.width, rendition.height));
    }
    lines.join("\n")
}

fn fields(frame: &Frame) -> Vec<Line> {
    let mut lines = Vec::new();
    for (field, reading) in &frame.fields.readings {
        if !reading.values.is_empty() {
            lines.push(Line::new(field.homes().label, reading.values.join("; ")));
        }
    }
    lines
}

fn translations(frame: &Frame) -> Vec<Line> {
    let mut lines = Vec::new();
    for (language, texts) in Translations::read(&frame.blocks).by_language {
        for (field, text) in texts {
            lines.push(Line::new(language.qualify(field.homes().label), text));
        }
    }
    lines
}

fn conflicts(frame: &Frame) -> Vec<Line> {
    let mut lines = Vec::new();
    for (field, copies) in frame.fields.conflicts() {
        for copy in copies {
            let name = format!("{} ({})", field.homes().label, copy.origin.name());
            lines.push(Line::new(name, copy.values.join("; ")));
        }
    }
    lines
}

fn history_lines(photo: &Photo, frame: &Frame) -> Vec<Line> {
    let mut lines = Vec::new();
    for entry in history::entries(&history::text(photo, frame)) {
        let when = match entry.time {
            Some(time) => time.format("%Y-%m-%d %H:%M").to_string(),
            None => "earlier".to_owned(),
        };
        lines.push(Line::new(when, entry.action));
    }
    lines
}
