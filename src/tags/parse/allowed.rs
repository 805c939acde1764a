//! What may be entered for a tag, as a phrase.

use crate::container::Kind;
use crate::tags::def::Sense;
use crate::tags::display::{self, SECURITY_LEVELS};
use crate::tags::parse::numbers::word_range;
use crate::tags::{Beyond, Letters, Show, TagDef};

pub(crate) fn allowed(def: &TagDef) -> String {
    format!("{}{}", usual(def), further(def))
}

/// What the tag takes beyond the usual, to end a phrase with.
pub(crate) fn further(def: &TagDef) -> &'static str {
    match def.beyond {
        Beyond::Nothing => "",
        Beyond::VendorCodes => ", or a vendor's code from 32768 to 65535",
        Beyond::Kelvins => ", or a colour temperature such as 5500 K",
        Beyond::Infinity => ", or “infinity”",
        Beyond::Unknowns => ", with “unknown” for one that is not known",
    }
}

fn usual(def: &TagDef) -> String {
    let kind = def.kinds.first().copied().unwrap_or(Kind::UNDEFINED);
    match (def.show, def.sense) {
        (Show::Choice(choices), _) => {
            let items: Vec<String> = choices.iter().map(|(code, meaning)| format!("{code} ({meaning})")).collect();
            format!("one of {}", items.join(", "))
        }
        (Show::Letter(letters), _) => one_of_letters(letters),
        (Show::Security, _) => {
            format!("{}, or that with fields, as in “Secret; Codewords: ABC”", one_of_letters(SECURITY_LEVELS))
        }
        (Show::DateTime, _) => "a date and time such as 2026-05-31 14:30:00, or “unknown”".into(),
        (_, Sense::Day) => "a date such as 2026-05-31, or “unknown”".into(),
        (_, Sense::Zone) => "a time zone from -12:00 to +14:00, such as +01:00, or “unknown”".into(),
        (_, Sense::Clock) => "a time of day as hours, minutes and seconds, such as 14 30 0".into(),
        (_, Sense::Angle(most)) => format!("degrees, minutes and seconds up to {most}°, such as 51 28 40.5"),
        (Show::Comment | Show::Wide, _) => "text".into(),
        (Show::With(_), _) if kind.is_text() => "digits".into(),
        _ if kind.is_text() && def.count.0 > 0 => format!("text of exactly {} characters", def.count.0 - 1),
        _ if kind.is_text() => "text".into(),
        _ => numbers(def, kind),
    }
}

pub(crate) fn one_of_letters(letters: Letters) -> String {
    let mut items = Vec::new();
    for (code, meaning) in letters {
        let is_plain = meaning.split(',').next() == Some(code);
        items.push(if is_plain { (*code).to_owned() } else { format!("{code} ({meaning})") });
    }
    format!("one of {}", items.join(", "))
}

fn numbers(def: &TagDef, kind: Kind) -> String {
    /// A higher limit is not worth naming.
    const HIGHEST_NAMED: f64 = 1e9;

    let noun = if kind.is_rational() { "number" } else { "whole number" };
    let amount = match def.count {
        (1, 1) => format!("a {noun}"),
        (0, _) => format!("{noun}s, with spaces between,"),
        (fewest, most) if fewest == most => format!("{most} {noun}s, with spaces between,"),
        (fewest, most) => format!("{fewest} to {most} {noun}s, with spaces between,"),
    };
    let (low, high) = match def.sense {
        Sense::Within(low, high) => (low, high),
        _ => (*word_range(kind).start() as f64, *word_range(kind).end() as f64),
    };

    let forms = if kind.is_rational() { ", written as 2.8 or 1/60" } else { "" };
    if high < HIGHEST_NAMED {
        return format!("{amount} from {} to {}{forms}", display::number(low), display::number(high));
    }
    let sign = if low < 0.0 { "" } else { ", not negative" };
    format!("{}{sign}{forms}", amount.trim_end_matches(','))
}
