//! Typed numbers, fractions and codes.

use crate::container::{Kind, Value};
use crate::tags::def::{Beyond, Choices, HIGH_BIT};
use std::ops::RangeInclusive;

struct Fraction {
    above: i64,
    below: i64,
}

/// What one number of this type can be, or one half of a rational.
pub(super) fn word_range(kind: Kind) -> RangeInclusive<i64> {
    let bits = (8 * kind.word()).min(32);
    if kind.is_signed() { -(1 << (bits - 1))..=(1 << (bits - 1)) - 1 } else { 0..=(1 << bits) - 1 }
}

/// A code, or its meaning.
pub(super) fn chosen(choices: Choices, beyond: Beyond, text: &str, kind: Kind) -> Option<Value> {
    let text = text.trim();
    let number = text.parse::<i64>().ok();
    let listed = choices.iter().find(|(code, meaning)| number == Some(*code) || meaning.eq_ignore_ascii_case(text));
    let high_code = number.filter(|number| (HIGH_BIT..2 * HIGH_BIT).contains(number));

    let code = match (listed, beyond) {
        (Some((code, _)), _) => *code,
        (None, Beyond::VendorCodes) => high_code?,
        (None, Beyond::Kelvins) => high_code.or_else(|| colour_temperature(text))?,
        (None, _) => return None,
    };
    Some(Value::of_words(kind, [code]))
}

fn colour_temperature(text: &str) -> Option<i64> {
    let kelvins: i64 = text.strip_suffix(['K', 'k'])?.trim_end().parse().ok()?;
    (0..HIGH_BIT).contains(&kelvins).then_some(HIGH_BIT + kelvins)
}

/// A comma between digits could be a decimal comma, so a list needs spaces.
pub(super) fn parse(beyond: Beyond, text: &str, kind: Kind) -> Option<Value> {
    let range = word_range(kind);
    let mut words = Vec::new();
    for item in text.split_whitespace().map(|item| item.trim_end_matches(',')) {
        let Fraction { above, below } = match special(beyond, item, kind) {
            Some(special) => special,
            None => fraction(item.strip_prefix("f/").unwrap_or(item)).filter(|fraction| fraction.below > 0)?,
        };
        if !range.contains(&above) || !range.contains(&below) {
            return None;
        }
        if kind.is_rational() {
            words.extend([above, below]);
        } else if below == 1 {
            words.push(above);
        } else {
            return None;
        }
    }
    if words.is_empty() { None } else { Some(Value::of_words(kind, words)) }
}

/// A word that stands for a number.
fn special(beyond: Beyond, item: &str, kind: Kind) -> Option<Fraction> {
    match (beyond, item.to_lowercase().as_str()) {
        (Beyond::Infinity, "infinity" | "inf" | "∞") if kind.is_signed() => Some(Fraction { above: -1, below: 1 }),
        (Beyond::Infinity, "infinity" | "inf" | "∞") => Some(Fraction { above: u32::MAX.into(), below: 1 }),
        (Beyond::Unknowns, "unknown" | "0/0") => Some(Fraction { above: 0, below: 0 }),
        _ => None,
    }
}

/// `3`, `1/60` or `2.8`, exactly.
fn fraction(text: &str) -> Option<Fraction> {
    if let Some((above, below)) = text.split_once('/') {
        return Some(Fraction { above: above.parse().ok()?, below: below.parse().ok()? });
    }
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let decimals = decimals.trim_end_matches('0');
    let above = format!("{whole}{decimals}").parse().ok()?;
    Some(Fraction { above, below: 10_i64.checked_pow(decimals.len() as u32)? })
}
