//! The fields that people edit, and what each may hold.

use crate::error::{Fault, Result};
use crate::metadata::homes::{HOMES, Homes};
use crate::metadata::position::Position;
use crate::metadata::time::CaptureTime;
use crate::metadata::{choices, text};
use crate::tags::iim;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// A field's value: no items if it is unset, and one unless the field is a list.
pub(crate) type Values = Vec<String>;

/// Something that can be said about a photo. Cutline keeps its Exif, IIM and XMP copies in step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Field {
    /// What the picture shows. It may have several lines.
    Caption,
    /// A one-line summary.
    Headline,
    /// A short name.
    Title,
    /// Who made the picture: a list.
    Creator,
    /// The copyright notice.
    Copyright,
    /// Words to find it by: a list.
    Keywords,
    /// The credit line.
    Credit,
    /// Who first owned it.
    Source,
    /// Embargoes, limits and warnings.
    Instructions,
    /// Who wrote the caption.
    CaptionWriter,
    /// The place within the city.
    Location,
    /// The city.
    City,
    /// The state or province.
    State,
    /// The country.
    Country,
    /// From 0 to 5 stars, or -1 for rejected.
    Rating,
    /// The Exif orientation, from 1 to 8.
    Orientation,
    /// The capture time, as `YYYY-MM-DD HH:MM:SS`, or as `YYYY`, `YYYY-MM` or `YYYY-MM-DD` if no more is known.
    Taken,
    /// The position, as `LATITUDE, LONGITUDE` or `LATITUDE, LONGITUDE, ALTITUDE`.
    Gps,
    /// The colour label: `Red`, `Yellow`, `Green`, `Blue`, `Purple`, or any other text.
    Label,
    /// Who is shown: a list.
    People,
    /// Keywords with their parents, as `People|Robin`: a list.
    KeywordPaths,
    /// A short description for those who cannot see the picture.
    AltText,
    /// The occasion.
    Event,
    /// How the picture may be used.
    UsageTerms,
    /// The address of a page about its rights.
    RightsUrl,
    /// The number or name of the assignment.
    JobId,
    /// The country's two or three letters in ISO 3166.
    CountryCode,
    /// An agency's subject code.
    Category,
    /// From 1, the most urgent, to 8.
    Urgency,
    /// The picture's number in a collection.
    Identifier,
    /// How the picture came to be, as a URI of IPTC's Digital Source Type vocabulary.
    SourceType,
    /// The creator's job title.
    CreatorTitle,
    /// The creator's email address at work.
    CreatorEmail,
    /// The creator's telephone number at work.
    CreatorPhone,
    /// The address of the creator's website.
    CreatorUrl,
}

impl Field {
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        HOMES.iter().map(|homes| homes.field)
    }

    /// The field's name on the command line and in JSON, such as `caption-writer`.
    pub fn name(self) -> &'static str {
        self.homes().name
    }

    /// The field with this name or label, in any case and with any punctuation.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let name = letters(name);
        Self::all().find(|field| name == letters(field.name()) || name == letters(field.homes().label))
    }

    pub(crate) fn homes(self) -> &'static Homes {
        &HOMES[self as usize]
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::Creator | Self::Keywords | Self::People | Self::KeywordPaths)
    }

    /// Whether it holds words, as opposed to a number, a time or a position.
    pub(crate) fn is_text(self) -> bool {
        !matches!(self, Self::Rating | Self::Orientation | Self::Taken | Self::Gps)
    }

    /// Whether it holds words that other photos may well share, so that copying fields takes it along.
    pub(crate) fn is_shareable(self) -> bool {
        self.is_text() && !matches!(self, Self::Label | Self::Identifier)
    }

    /// The most bytes that IIM keeps of one value.
    pub(crate) fn iim_limit(self) -> Option<usize> {
        if !self.is_text() {
            return None;
        }
        Some(iim::find(self.homes().dataset?)?.limit)
    }

    /// Checks what a person entered and gives it in its one spelling. Blank items are dropped.
    pub(crate) fn values<T: AsRef<str>>(self, items: impl IntoIterator<Item = T>) -> Result<Values> {
        let mut values = Values::new();
        for item in items {
            let item = text::tidy(item.as_ref());
            if item.is_empty() {
                continue;
            }
            let value = self.spell(&item).map_err(|allowed| self.refusal(&item, allowed))?;
            if !values.contains(&value) {
                values.push(value);
            }
        }

        if values.len() > 1 && !self.is_list() {
            return Err(Fault::refused(format!("{} takes one value", self.name())));
        }
        Ok(values)
    }

    pub(super) fn refusal(self, given: &str, allowed: &str) -> Fault {
        let name = self.homes().label.to_lowercase();
        Fault::refused(format!("{name} takes {allowed}, not “{}”", text::printable(given)))
    }

    /// As [`Self::values`], from one line in which semicolons part the items of a list.
    pub(crate) fn parse(self, line: &str) -> Result<Values> {
        if self.is_list() { self.values(line.split([';', '\n'])) } else { self.values([line]) }
    }

    /// The error says what is allowed.
    fn spell(self, text: &str) -> Result<String, &'static str> {
        match self {
            Self::Rating => whole_number(text, -1.0..=5.0).ok_or("a whole number from 0 to 5, or -1 for rejected"),
            Self::Orientation => whole_number(text, 1.0..=8.0).ok_or("a whole number from 1 to 8"),
            Self::Taken => match CaptureTime::typed(text) {
                Some(time) => Ok(time.to_string()),
                None => Err("a date that the calendar has, with the year first, such as 1952, 1952-06, 1952-06-14 \
                             or 2026-05-31 14:30:00"),
            },
            Self::Gps => match Position::parse(text) {
                Some(position) => Ok(position.to_string()),
                None => Err("a latitude and longitude, such as 51.4779, -0.0015 or 51°28′40″N 0°0′5″W"),
            },
            _ if text.contains(is_forbidden) => Err("text without control characters"),
            Self::SourceType => Ok(choices::source_type_named(text).unwrap_or_else(|| text.to_owned())),
            _ => Ok(text.to_owned()),
        }
    }
}

/// Some programs write 3 as `3.0`.
fn whole_number(text: &str, allowed: RangeInclusive<f64>) -> Option<String> {
    let number: f64 = text.parse().ok()?;
    if number.fract() != 0.0 || !allowed.contains(&number) {
        return None;
    }
    Some((number as i8).to_string())
}

fn is_forbidden(character: char) -> bool {
    match character {
        '\n' | '\t' => false,
        '\u{FFFE}' | '\u{FFFF}' => true,
        other => other.is_control(),
    }
}
