//! The languages that XMP can keep a text in.

use crate::error::{Fault, Result};
use crate::metadata::xmp::Shape;
use crate::metadata::{Field, text};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What XMP calls the text that is shown when no language is asked for.
pub(crate) const DEFAULT_TAG: &str = "x-default";

/// A language tag in its usual case, such as `de-CH` or `zh-Hant` (RFC 5646, 2.1.1).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Language(String);

impl Language {
    /// Checks what a person entered. None is the default language.
    pub(crate) fn parse(typed: &str) -> Result<Option<Self>> {
        let tag = typed.trim().replace('_', "-");
        if tag.eq_ignore_ascii_case(DEFAULT_TAG) {
            return Ok(None);
        }
        let first = tag.split('-').next().unwrap_or_default();
        let starts_well = (2..=3).contains(&first.len()) && first.bytes().all(|byte| byte.is_ascii_alphabetic());
        let is_subtag =
            |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if (starts_well || first.eq_ignore_ascii_case("x") && tag.len() > 1) && tag.split('-').all(is_subtag) {
            Ok(Some(Self::of(&tag)))
        } else {
            Err(Fault::refused(format!("a language is a tag such as de or pt-BR, not “{}”", text::printable(typed))))
        }
    }

    /// Whatever tag a file holds.
    pub(crate) fn of(tag: &str) -> Self {
        let mut parts = Vec::new();
        for (index, part) in tag.split('-').enumerate() {
            let mut part = part.to_ascii_lowercase();
            if index > 0 && part.len() == 2 {
                part.make_ascii_uppercase();
            } else if index > 0 && part.len() == 4 && part.is_ascii() {
                part[..1].make_ascii_uppercase();
            }
            parts.push(part);
        }
        Self(parts.join("-"))
    }

    pub(crate) fn tag(&self) -> &str {
        &self.0
    }

    /// Whether a locale such as `de_AT` has this language, whatever its region.
    pub(crate) fn is_that_of(&self, locale: &str) -> bool {
        locale.split(['_', '-']).next() == self.0.split('-').next()
    }

    /// `Caption (de)`.
    pub(crate) fn qualify(&self, name: &str) -> String {
        format!("{name} ({self})")
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&text::printable(&self.0))
    }
}

impl Field {
    /// Whether XMP keeps it by language.
    pub(crate) fn is_translatable(self) -> bool {
        self.homes().property.shape == Shape::Alt
    }
}

#[cfg(test)]
mod tests {
    use super::Language;

    #[test]
    fn a_tag_gets_its_usual_case() {
        assert_eq!(Language::parse(" ZH_hant-tw").unwrap().unwrap().tag(), "zh-Hant-TW");
    }

    #[test]
    fn a_locale_of_another_region_has_the_same_language() {
        let swiss = Language::of("de-CH");
        assert!(swiss.is_that_of("de_AT") && !swiss.is_that_of("en_GB"));
    }

    #[test]
    fn what_is_no_tag_is_refused() {
        for typed in ["", "German", "de-", "d", "x", "de ch", "de-\"", "日本"] {
            assert!(Language::parse(typed).is_err(), "{typed}");
        }
    }
}
