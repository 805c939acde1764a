//! What a client wants of the copies, and how such limits are typed.

use crate::error::{Fault, Result};
use crate::library::naming::Pattern;
use crate::privacy::Secret;
use serde::{Deserialize, Serialize};
use std::num::{NonZeroU32, NonZeroU64};

/// As agencies and mail servers count them.
const UNITS: [(&str, u64); 3] = [("GB", 1_000_000_000), ("MB", 1_000_000), ("kB", 1_000)];
const BINARY_UNITS: [(&str, u64); 3] = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];

/// Presets store these, so the members' names must not change.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(crate) struct Options {
    /// Of the longer side. Nothing is enlarged.
    pub max_size: Option<NonZeroU32>,
    /// Of the whole file.
    pub max_bytes: Option<NonZeroU64>,
    /// With a byte limit, the highest that is tried.
    pub quality: Option<u8>,
    /// None keeps each photo's own name.
    pub pattern: Option<String>,
    pub remove_location: bool,
    pub remove_serials: bool,
}

impl Options {
    pub(crate) fn left_out(&self) -> Vec<Secret> {
        let mut secrets = Vec::new();
        if self.remove_location {
            secrets.push(Secret::Location);
        }
        if self.remove_serials {
            secrets.push(Secret::Serials);
        }
        secrets
    }

    pub(crate) fn parsed_pattern(&self) -> Result<Option<Pattern>> {
        self.pattern.as_deref().map(Pattern::parse).transpose()
    }

    /// What the user should know before a delivery with these options.
    pub(crate) fn warning(&self) -> Option<&'static str> {
        let pattern = self.parsed_pattern().ok()??;
        if self.remove_location && pattern.tells_the_place() {
            return Some("the location is left out of the copies, but their names still tell it");
        }
        None
    }

    /// A preset may have been written by hand.
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(quality) = self.quality {
            parse_quality(&quality.to_string())?;
        }
        self.parsed_pattern().map(drop)
    }
}

pub(crate) fn parse_quality(text: &str) -> Result<u8> {
    let quality = text.trim().parse().ok().filter(|quality| (1..=100).contains(quality));
    quality.ok_or_else(|| Fault::refused("the quality is a whole number from 1 to 100"))
}

/// `400000`, `500 kB`, `1.5MB`, `2M` or `2 MiB`, in any case.
pub(crate) fn parse_bytes(text: &str) -> Result<NonZeroU64> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.find(|letter: char| letter.is_alphabetic()).unwrap_or(text.len()));
    let is_unit = |name: &str| name.eq_ignore_ascii_case(unit) || name[..1].eq_ignore_ascii_case(unit);
    let factor = if unit.is_empty() || unit.eq_ignore_ascii_case("B") {
        Some(1)
    } else {
        UNITS.iter().chain(&BINARY_UNITS).find(|(name, _)| is_unit(name)).map(|(_, factor)| *factor)
    };

    let number = number.trim().parse::<f64>().ok();
    let bytes =
        number.zip(factor).and_then(|(number, factor)| NonZeroU64::new((number * factor as f64).round() as u64));
    bytes.ok_or_else(|| Fault::refused("a file size is a number of bytes, or has a unit, as in 500 kB or 1.5 MB"))
}

/// In the largest unit that says it exactly, so that it is read back as the same number.
#[cfg(any(feature = "gui", test))]
pub(crate) fn spell_bytes(bytes: u64) -> String {
    match UNITS.iter().find(|(_, factor)| bytes.is_multiple_of(*factor)) {
        Some((unit, factor)) => format!("{} {unit}", bytes / factor),
        None => format!("{bytes} B"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warns(pattern: &str, options: &Options) -> bool {
        Options { pattern: Some(pattern.into()), ..options.clone() }.warning().is_some()
    }

    #[test]
    fn a_name_that_tells_a_removed_location_is_warned_of() {
        let private = Options { remove_location: true, ..Options::default() };
        for pattern in ["{city}-{sequence}", "{date} { Country-Code }", "{gps}"] {
            assert!(warns(pattern, &private), "{pattern}");
        }
    }

    #[test]
    fn a_name_that_gives_nothing_away_is_not_warned_of() {
        assert!(!warns("city-{date}-{title}", &Options { remove_location: true, ..Options::default() }));
        assert!(!warns("{city}", &Options { remove_serials: true, ..Options::default() }));
    }

    #[test]
    fn a_size_may_have_a_unit() {
        let sizes =
            [("400000", 400_000), ("2MB", 2_000_000), ("1.5 mb", 1_500_000), ("500k", 500_000), ("2 MiB", 2 << 20)];
        for (text, bytes) in sizes {
            assert_eq!(parse_bytes(text).unwrap().get(), bytes);
        }
    }

    #[test]
    fn what_is_no_size_is_refused() {
        for text in ["", "0", "-2MB", "MB", "2 lbs", "inf", "1,5 MB", "2 é"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_spelled_size_is_read_back_exactly() {
        for bytes in [1, 999, 1_500_000, 2_000_000, 2 << 20] {
            assert_eq!(parse_bytes(&spell_bytes(bytes)).unwrap().get(), bytes);
        }
    }
}
