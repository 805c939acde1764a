//! Reads the track points of GPX 1.0 and 1.1, as far as a file is whole.
//!
//! Waypoints and routes are passed over: their times say when they were marked, not when someone was there.

use crate::error::{Fault, Result};
use crate::library::track::{Point, Segment, Track};
use crate::metadata::position::Position;
use crate::metadata::text::counted;
use crate::metadata::time::StoredTime;
use chrono::{DateTime, NaiveDateTime, TimeDelta};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Some millions of points.
const MOST_BYTES: u64 = 1 << 30;

pub(crate) struct TrackFile {
    pub track: Track,
    /// What was left out, and why.
    pub notices: Vec<String>,
}

pub(crate) fn read(path: &Path) -> Result<TrackFile> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MOST_BYTES {
        return Err(Fault::OverLimit("a track of more than 1 GiB".into()));
    }
    let mut bytes = Vec::new();
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    parse(&bytes)
}

pub(super) fn parse(bytes: &[u8]) -> Result<TrackFile> {
    let text = decode(bytes);
    // A card that loses power leaves zeros where the rest was to go.
    let text = text.trim_end_matches(['\0', '\u{1A}']);
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    reader.config_mut().expand_empty_elements = true;

    let mut collector = Collector::default();
    let damage = loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => collector.start(&tag),
            Ok(Event::End(_)) => collector.end(),
            Ok(Event::Text(words)) => collector.add_text(&words.xml10_content()),
            Ok(Event::CData(words)) => collector.add_text(&words.xml10_content()),
            Ok(Event::Eof) if collector.depth == 0 => break None,
            Ok(Event::Eof) => break Some("the file is cut short".to_owned()),
            Ok(_) => {}
            Err(_) => break Some(describe_damage(text, reader.error_position())),
        }
    };
    collector.finish(damage)
}

/// Numbers and times are ASCII, so that only UTF-16 needs telling from other encodings.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let unless_marked = match bytes {
        [_, 0, _, 0, ..] => UTF_16LE,
        [0, _, 0, _, ..] => UTF_16BE,
        _ => UTF_8,
    };
    unless_marked.decode(bytes).0
}

fn describe_damage(text: &str, offset: u64) -> String {
    let (before, after) = text.as_bytes().split_at(text.len().min(offset as usize));
    if !after.contains(&b'>') {
        return "the file is cut short".into();
    }
    format!("the XML is damaged in line {}", 1 + memchr::memchr_iter(b'\n', before).count())
}

#[derive(Clone, Copy)]
enum Member {
    Time,
    Elevation,
    Fix,
}

/// A `trkpt` whose end tag has not come yet.
#[derive(Default)]
struct OpenPoint {
    depth: usize,
    /// GPX's own elements share it. GPX 1.0 lets those of other namespaces stand right beside them.
    prefix: String,
    latitude: Option<f64>,
    longitude: Option<f64>,
    elevation: Option<f64>,
    time: Option<NaiveDateTime>,
    lacks_fix: bool,
    member: Option<Member>,
    text: String,
}

impl OpenPoint {
    fn new(tag: &BytesStart, prefix: &str, depth: usize) -> Self {
        let mut point = Self { depth, prefix: prefix.to_owned(), ..Self::default() };
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            match split_name(attribute.key.0).1 {
                "lat" => point.latitude = parse_number(&attribute.value),
                "lon" => point.longitude = parse_number(&attribute.value),
                _ => {}
            }
        }
        point
    }

    fn end_member(&mut self) {
        match self.member.take() {
            Some(Member::Time) => self.time = parse_time(self.text.trim()),
            Some(Member::Elevation) => self.elevation = parse_number(&self.text),
            Some(Member::Fix) => self.lacks_fix = self.text.trim() == "none",
            None => {}
        }
        self.text.clear();
    }

    fn position(&self) -> Option<Position> {
        let position = Position::new(self.latitude?, self.longitude?, self.elevation)?;
        // Loggers write 0, 0 until they have a fix.
        let is_placeholder = position.latitude == 0.0 && position.longitude == 0.0;
        if self.lacks_fix || is_placeholder { None } else { Some(position) }
    }
}

#[derive(Default)]
struct Collector {
    depth: usize,
    is_gpx: bool,
    open: Option<OpenPoint>,
    points: Vec<Point>,
    segments: Vec<Segment>,
    without_time: usize,
    without_position: usize,
}

impl Collector {
    fn start(&mut self, tag: &BytesStart) {
        self.depth += 1;
        let (prefix, name) = split_name(tag.name().0);
        if let Some(point) = &mut self.open {
            let is_member = self.depth == point.depth + 1 && prefix == point.prefix;
            point.member = match name {
                "time" if is_member => Some(Member::Time),
                "ele" if is_member => Some(Member::Elevation),
                "fix" if is_member => Some(Member::Fix),
                _ => None,
            };
            return;
        }
        match name {
            "gpx" => self.is_gpx = true,
            "trk" | "trkseg" => self.end_segment(),
            "trkpt" => self.open = Some(OpenPoint::new(tag, prefix, self.depth)),
            _ => {}
        }
    }

    fn add_text(&mut self, text: &str) {
        if let Some(point) = &mut self.open
            && point.member.is_some()
        {
            point.text.push_str(text);
        }
    }

    fn end(&mut self) {
        if let Some(point) = self.open.take_if(|point| point.depth == self.depth) {
            match (point.time, point.position()) {
                (Some(time), Some(position)) => self.points.push(Point { time, position }),
                (None, _) => self.without_time += 1,
                (_, None) => self.without_position += 1,
            }
        } else if let Some(point) = &mut self.open {
            point.end_member();
        }
        self.depth = self.depth.saturating_sub(1);
    }

    fn end_segment(&mut self) {
        self.segments.extend(Segment::new(std::mem::take(&mut self.points)));
    }

    fn finish(mut self, damage: Option<String>) -> Result<TrackFile> {
        if !self.is_gpx {
            return Err(Fault::malformed("this is not a GPX file; export the track as GPX"));
        }
        self.end_segment();

        let mut notices = Vec::new();
        if self.without_time > 0 {
            notices.push(format!("left out {} without a time that can be read", counted(self.without_time, "point")));
        }
        if self.without_position > 0 {
            notices.push(format!("left out {} without a position", counted(self.without_position, "point")));
        }
        if self.segments.is_empty() {
            notices.extend(damage);
            let why = if notices.is_empty() { "waypoints and routes do not count".into() } else { notices.join("; ") };
            return Err(Fault::malformed(format!("it has no track point with a time and a position ({why})")));
        }
        if let Some(damage) = damage {
            notices.push(format!("{damage}; the points up to there are used"));
        }
        Ok(TrackFile { track: Track::new(self.segments), notices })
    }
}

/// The prefix and the local name.
fn split_name(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

/// Some programs write the decimal comma of their user's language.
fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok()
}

/// A time without a zone is in UTC, as the GPX schema says of all its times.
fn parse_time(text: &str) -> Option<NaiveDateTime> {
    if let Ok(time) = DateTime::parse_from_rfc3339(text) {
        return Some(time.naive_utc());
    }
    let stored = StoredTime::parse(&text.replace(',', ".")).filter(|stored| stored.time.has_clock())?;
    let fraction: f64 = format!("0.{}", stored.fraction).parse().ok()?;
    let local = stored.time.start + TimeDelta::microseconds((fraction * 1e6) as i64);
    Some(stored.zone.map_or(local, |zone| local - zone.offset()))
}
