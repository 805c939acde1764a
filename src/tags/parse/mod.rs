//! Turns what a person typed into a value that the tag table allows, or says what it does allow.

mod allowed;
mod numbers;
mod security;
#[cfg(test)]
mod tests;

#[cfg(feature = "gui")]
pub(crate) use allowed::further;
pub(crate) use allowed::{allowed, one_of_letters};

use crate::container::{Kind, Value};
use crate::error::{Fault, Result};
use crate::tags::def::Sense;
use crate::tags::possible;
use crate::tags::{Letters, Show, Space, TagDef};
use chrono::{NaiveDate, NaiveDateTime};

pub(crate) const TIFF_DATE: &str = "%Y:%m:%d %H:%M:%S";
const UNKNOWN: &str = "unknown";

/// Where a typed value is to go.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub space: Space,
    /// The type that the tag has now, which is kept if it can be.
    pub stored: Option<Kind>,
    pub line_break: LineBreak,
}

/// What a line break in typed text stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineBreak {
    /// Exif has one string in a tag.
    Itself,
    /// A TIFF's text tag can hold several (TIFF 6.0, section 2; ISO 12234-2, 4.1.2.6).
    NextString,
}

impl Target {
    pub(crate) fn new(space: Space) -> Self {
        Self { space, stored: None, line_break: LineBreak::Itself }
    }
}

/// The value that `text` spells for this tag.
pub(crate) fn parse(def: &TagDef, text: &str, target: Target) -> Result<Value> {
    if let Some(why) = def.access.lock() {
        return Err(Fault::refused(format!("{} is locked: {why}", def.name)));
    }

    let stored = target.stored.filter(|kind| def.kinds.contains(kind));
    for kind in stored.into_iter().chain(def.kinds.iter().copied()) {
        if let Some(value) = parse_as(def, text, kind, target)
            && (def.count.0..=def.count.1).contains(&(value.count() as u32))
            && def.impossibility(&value).is_none()
        {
            return Ok(value);
        }
    }
    Err(Fault::refused(format!("{} takes {}, not “{text}”", def.name, allowed(def))))
}

fn parse_as(def: &TagDef, text: &str, kind: Kind, target: Target) -> Option<Value> {
    match def.show {
        _ if text.contains('\0') => None,
        Show::Letter(letters) => code_for(letters, text).map(Value::ascii),
        Show::Security => security::parse(text),
        Show::DateTime => tiff_date(text, target.space),
        Show::Comment => Some(comment(text, kind)),
        Show::Wide => Some(wide(text)),
        Show::Choice(choices) => numbers::chosen(choices, def.beyond, text, kind),
        _ if def.sense == Sense::Day => exif_day(text),
        _ if def.sense == Sense::Zone && is_unknown(text) => Some(Value::ascii("   :  ")),
        Show::With(read) if kind.is_text() => Some(Value::ascii(text.trim())).filter(|value| read(value).is_some()),
        _ if kind.is_text() => Some(Value { kind, ..strings(text, target.line_break) }),
        _ => numbers::parse(def.beyond, text, kind),
    }
}

/// Whether a date, time or zone is typed as unknown: in that word, or as either standard writes it.
pub(crate) fn is_unknown(text: &str) -> bool {
    let text = text.trim();
    text.eq_ignore_ascii_case(UNKNOWN) || (!text.is_empty() && text.trim_matches(['0', ':', '-', ' ']).is_empty())
}

/// TIFF/EP writes an unknown time as zeros (5.2.46), and Exif as blanks (Exif 2.32, 4.6.5).
fn tiff_date(text: &str, space: Space) -> Option<Value> {
    if is_unknown(text) {
        let has_zeros = space == Space::TiffEp || text.contains('0');
        return Some(Value::ascii(if has_zeros { "0000:00:00 00:00:00" } else { "    :  :     :  :  " }));
    }
    let [year, month, day, hour, minute, second] = date_parts(text)?;
    let spelled = format!("{year:04}:{month:02}:{day:02} {hour:02}:{minute:02}:{second:02}");
    possible::is_tiff_date(&spelled).then(|| Value::ascii(&spelled))
}

fn exif_day(text: &str) -> Option<Value> {
    if is_unknown(text) {
        return Some(Value::ascii("    :  :  "));
    }
    let [year, month, day, ..] = date_parts(&format!("{text} 0:0:0"))?;
    Some(Value::ascii(&format!("{year:04}:{month:02}:{day:02}")))
}

/// A date and time with the year first, in any common punctuation. Seconds may be left out.
pub(crate) fn date_time(text: &str) -> Option<NaiveDateTime> {
    let [year, month, day, hour, minute, second] = date_parts(text)?;
    NaiveDate::from_ymd_opt(year as i32, month, day)?.and_hms_opt(hour, minute, second)
}

fn date_parts(text: &str) -> Option<[u32; 6]> {
    let parts: Vec<&str> = text.trim().split(['-', ':', '/', '.', ' ', 'T']).filter(|part| !part.is_empty()).collect();
    if !matches!(parts.len(), 5 | 6) || parts[0].len() != "YYYY".len() {
        return None;
    }

    let mut numbers = [0; 6];
    for (number, part) in numbers.iter_mut().zip(parts) {
        if !part.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        *number = part.parse().ok()?;
    }
    Some(numbers)
}

fn strings(text: &str, line_break: LineBreak) -> Value {
    if line_break == LineBreak::Itself || !text.contains('\n') {
        return Value::ascii(text);
    }
    // One NUL parts two strings, so there can be no empty one.
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty()).collect();
    Value::ascii(&lines.join("\0"))
}

/// Text beyond ASCII is big-endian UTF-16, which the caller swaps into the file's byte order.
fn comment(text: &str, kind: Kind) -> Value {
    if text.is_ascii() {
        return Value::of_bytes(kind, [b"ASCII\0\0\0", text.as_bytes()].concat());
    }
    let mut bytes = b"UNICODE\0".to_vec();
    bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    Value::of_bytes(kind, bytes)
}

/// Text as Windows' XP tags hold it.
pub(crate) fn wide(text: &str) -> Value {
    Value::of_bytes(Kind::BYTE, text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect::<Vec<u8>>())
}

/// The code that `text` is, or whose meaning it is.
pub(crate) fn code_for(letters: Letters, text: &str) -> Option<&'static str> {
    let is_typed = |word: &str| word.eq_ignore_ascii_case(text.trim());
    letters.iter().find(|(code, meaning)| is_typed(code) || is_typed(meaning)).map(|(code, _)| *code)
}
