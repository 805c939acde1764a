//! Values as people read them. Text is decoded elsewhere, since its encoding depends on the file.

mod icc;
mod plain;
mod quantities;
mod readings;
mod security;
mod sixtieths;

pub(crate) use icc::{icc_name, profile_name};
pub(crate) use plain::hex_bytes;
pub(crate) use quantities::*;
pub(crate) use readings::*;
pub(crate) use security::{SECURITY_FIELDS, SECURITY_LEVELS};
pub(crate) use sixtieths::{angle, clock, sexagesimal};

use crate::container::Value;
use crate::tags::def::{Beyond, Choices, HIGH_BIT, Show, TagDef, choice};
use crate::tags::display::plain::{SHOWN_ITEMS, plain};
use crate::tags::matrix::Matrix;

/// The reading of a value that is not free text.
pub(crate) fn describe(def: Option<&TagDef>, value: &Value) -> String {
    def.and_then(|def| reading(def, value)).unwrap_or_else(|| plain(value))
}

fn reading(def: &TagDef, value: &Value) -> Option<String> {
    match def.show {
        Show::Choice(choices) => beyond_choices(def, value).or_else(|| chosen(choices, value)),
        Show::Unit(unit) => Some(with_unit(value, unit)),
        Show::Range(form) => ranged(form, value),
        Show::With(read) => read(value),
        Show::Matrix => Matrix::parse(value).map(|matrix| matrix.summary()),
        Show::Opaque => Some(byte_count(value.bytes.len() as u64)),
        _ => None,
    }
}

/// The reading of text that is a code or follows a pattern. `parts` are the strings between NULs.
pub(crate) fn describe_text(def: &TagDef, value: &Value, parts: &[&str]) -> Option<String> {
    let first = parts.first()?.trim();
    match def.show {
        Show::Letter(letters) => letters.iter().find(|(code, _)| *code == first).map(|(_, label)| (*label).to_owned()),
        Show::With(read) => read(value),
        Show::DateTime if first.trim_matches(['0', ':', ' ']).is_empty() => Some("Unknown".into()),
        Show::DateTime if first.find(':') == Some(4) => Some(first.replacen(':', "-", 2)),
        Show::Security => Some(security::describe(parts)),
        _ => None,
    }
}

fn with_unit(value: &Value, unit: &str) -> String {
    // A lone sign, such as that of degrees, is set close.
    let is_sign = unit.len() == 2 && !unit.is_ascii();
    let space = if is_sign { "" } else { " " };
    format!("{}{space}{unit}", plain(value))
}

fn chosen(choices: Choices, value: &Value) -> Option<String> {
    let mut labels = Vec::new();
    for index in 0..value.count().min(SHOWN_ITEMS) {
        labels.push(label(choices, value.int(index)?));
    }
    labels.dedup();
    Some(labels.join(", "))
}

pub(super) fn label(choices: Choices, code: i64) -> String {
    match choice(choices, code) {
        Some(label) => label.to_owned(),
        None => format!("Unknown ({code})"),
    }
}

fn beyond_choices(def: &TagDef, value: &Value) -> Option<String> {
    let code = value.int(0).filter(|code| *code >= HIGH_BIT)?;
    match def.beyond {
        Beyond::VendorCodes => Some(format!("Vendor's code {code}")),
        Beyond::Kelvins => Some(format!("{} K", code - HIGH_BIT)),
        _ => None,
    }
}

fn ranged(form: fn(f64) -> String, value: &Value) -> Option<String> {
    match value.reals()[..] {
        [exact] => Some(form(exact)),
        [low, high] => Some(format!("{} to {}", form(low), form(high))),
        _ => None,
    }
}
