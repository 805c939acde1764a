//! The fields that people edit, and the homes that each has in Exif, IIM and XMP.

use super::choices;
use super::position::Position;
use super::text;
use super::xmp::Shape::{Alt, Bag, Seq, Simple};
use super::xmp::{DC, EXIF, IPTC_CORE, Namespace, PHOTOSHOP, Property, TIFF, XMP};
use crate::container::id;
use crate::error::{Fault, Result};
use crate::metadata::time::CaptureTime;
use crate::tags::iim;
use serde::{Deserialize, Serialize};

const IPTC_EXT: Namespace = Namespace { prefix: "Iptc4xmpExt", uri: "http://iptc.org/std/Iptc4xmpExt/2008-02-29/" };
const LIGHTROOM: Namespace = Namespace { prefix: "lr", uri: "http://ns.adobe.com/lightroom/1.0/" };
const RIGHTS: Namespace = Namespace { prefix: "xmpRights", uri: "http://ns.adobe.com/xap/1.0/rights/" };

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

pub(crate) struct Homes {
    field: Field,
    name: &'static str,
    pub label: &'static str,
    pub tag: Option<u16>,
    /// The capture time also has 2:60.
    pub dataset: Option<u16>,
    /// A position also has its longitude and altitude.
    pub property: Property,
    /// Copies that are kept in step where they exist and never added.
    pub mirror: Option<Property>,
    pub windows_tag: Option<u16>,
}

const fn homes(field: Field, name: &'static str, label: &'static str, dataset: u8, property: Property) -> Homes {
    let dataset = if dataset == 0 { None } else { Some(iim::id(2, dataset)) };
    Homes { field, name, label, tag: None, dataset, property, mirror: None, windows_tag: None }
}

impl Homes {
    const fn tag(self, tag: u16, mirror: Option<Property>) -> Self {
        Self { tag: Some(tag), mirror, ..self }
    }

    const fn windows(self, tag: u16) -> Self {
        Self { windows_tag: Some(tag), ..self }
    }
}

/// In the order of [`Field`].
#[rustfmt::skip]
static HOMES: [Homes; 35] = [
    homes(Field::Caption, "caption", "Caption", 120, Property::alt(DC, "description"))
        .tag(id::IMAGE_DESCRIPTION, Some(Property::alt(TIFF, "ImageDescription"))).windows(id::XP_TITLE),
    homes(Field::Headline, "headline", "Headline", 105, Property::simple(PHOTOSHOP, "Headline")),
    homes(Field::Title, "title", "Title", 5, Property::alt(DC, "title")),
    homes(Field::Creator, "creator", "Creator", 80, Property::seq(DC, "creator"))
        .tag(id::ARTIST, Some(Property::simple(TIFF, "Artist"))).windows(id::XP_AUTHOR),
    homes(Field::Copyright, "copyright", "Copyright", 116, Property::alt(DC, "rights"))
        .tag(id::COPYRIGHT, Some(Property::alt(TIFF, "Copyright"))),
    homes(Field::Keywords, "keywords", "Keywords", 25, Property::bag(DC, "subject")).windows(id::XP_KEYWORDS),
    homes(Field::Credit, "credit", "Credit", 110, Property::simple(PHOTOSHOP, "Credit")),
    homes(Field::Source, "source", "Source", 115, Property::simple(PHOTOSHOP, "Source")),
    homes(Field::Instructions, "instructions", "Instructions", 40, Property::simple(PHOTOSHOP, "Instructions")),
    homes(Field::CaptionWriter, "caption-writer", "Caption writer", 122, Property::simple(PHOTOSHOP, "CaptionWriter")),
    homes(Field::Location, "location", "Location", 92, Property::simple(IPTC_CORE, "Location")),
    homes(Field::City, "city", "City", 90, Property::simple(PHOTOSHOP, "City")),
    homes(Field::State, "state", "State", 95, Property::simple(PHOTOSHOP, "State")),
    homes(Field::Country, "country", "Country", 101, Property::simple(PHOTOSHOP, "Country")),
    homes(Field::Rating, "rating", "Rating", 0, Property::simple(XMP, "Rating")),
    homes(Field::Orientation, "orientation", "Orientation", 0, Property::simple(TIFF, "Orientation"))
        .tag(id::ORIENTATION, None),
    homes(Field::Taken, "taken", "Taken", 55, Property::simple(PHOTOSHOP, "DateCreated"))
        .tag(id::DATE_TIME_ORIGINAL, Some(Property::simple(EXIF, "DateTimeOriginal"))),
    homes(Field::Gps, "gps", "Position", 0, Property::simple(EXIF, "GPSLatitude")),
    homes(Field::Label, "label", "Label", 0, Property::simple(XMP, "Label")),
    homes(Field::People, "people", "People", 0, Property::bag(IPTC_EXT, "PersonInImage")),
    homes(Field::KeywordPaths, "keyword-paths", "Keyword paths", 0, Property::bag(LIGHTROOM, "hierarchicalSubject")),
    homes(Field::AltText, "alt-text", "Alt text", 0, Property::alt(IPTC_CORE, "AltTextAccessibility")),
    homes(Field::Event, "event", "Event", 0, Property::alt(IPTC_EXT, "Event")),
    homes(Field::UsageTerms, "usage-terms", "Usage terms", 0, Property::alt(RIGHTS, "UsageTerms")),
    homes(Field::RightsUrl, "rights-url", "Rights URL", 0, Property::simple(RIGHTS, "WebStatement")),
    homes(Field::JobId, "job-id", "Job ID", 103, Property::simple(PHOTOSHOP, "TransmissionReference")),
    homes(Field::CountryCode, "country-code", "Country code", 100, Property::simple(IPTC_CORE, "CountryCode")),
    homes(Field::Category, "category", "Category", 15, Property::simple(PHOTOSHOP, "Category")),
    homes(Field::Urgency, "urgency", "Urgency", 10, Property::simple(PHOTOSHOP, "Urgency")),
    homes(Field::Identifier, "identifier", "Identifier", 0, Property::simple(DC, "identifier")),
    homes(Field::SourceType, "source-type", "Source type", 0, Property::simple(IPTC_EXT, "DigitalSourceType")),
    homes(Field::CreatorTitle, "creator-title", "Creator title", 85, Property::simple(PHOTOSHOP, "AuthorsPosition")),
    homes(Field::CreatorEmail, "creator-email", "Creator email", 0,
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiEmailWork")),
    homes(Field::CreatorPhone, "creator-phone", "Creator phone", 0,
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiTelWork")),
    homes(Field::CreatorUrl, "creator-url", "Creator URL", 0,
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiUrlWork")),
];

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
        iim::find(self.homes().dataset?).map(|def| def.limit).filter(|_| self.is_text())
    }

    /// Checks what a person entered and gives it in its one spelling. Blank items are dropped.
    pub(crate) fn values<T: AsRef<str>>(self, items: impl IntoIterator<Item = T>) -> Result<Values> {
        let mut values = Values::new();
        for item in items.into_iter().map(|item| text::tidy(item.as_ref())).filter(|item| !item.is_empty()) {
            let value = self.spell(&item).map_err(|allowed| {
                let name = self.homes().label.to_lowercase();
                Fault::refused(format!("{name} takes {allowed}, not “{}”", text::printable(&item)))
            })?;
            if !values.contains(&value) {
                values.push(value);
            }
        }
        match values.len() {
            2.. if !self.is_list() => Err(Fault::refused(format!("{} takes one value", self.name()))),
            _ => Ok(values),
        }
    }

    /// As [`Self::values`], from one line in which semicolons part the items of a list.
    pub(crate) fn parse(self, line: &str) -> Result<Values> {
        if self.is_list() { self.values(line.split([';', '\n'])) } else { self.values([line]) }
    }

    fn spell(self, text: &str) -> Result<String, &'static str> {
        let whole = |low: f64, high: f64| {
            let number =
                text.parse::<f64>().ok().filter(|number| number.fract() == 0.0 && (low..=high).contains(number));
            number.map(|number| (number as i8).to_string())
        };
        let forbidden = |c: char| (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{FFFE}' | '\u{FFFF}');
        match self {
            Self::Rating => whole(-1.0, 5.0).ok_or("a whole number from 0 to 5, or -1 for rejected"),
            Self::Orientation => whole(1.0, 8.0).ok_or("a whole number from 1 to 8"),
            Self::Taken => (CaptureTime::typed(text).map(|time| time.to_string()))
                .ok_or("a date that the calendar has, with the year first, such as 1952, 1952-06, 1952-06-14 or 2026-05-31 14:30:00"),
            Self::Gps => (Position::parse(text).map(|position| position.to_string()))
                .ok_or("a latitude and longitude, such as 51.4779, -0.0015 or 51°28′40″N 0°0′5″W"),
            _ if text.contains(forbidden) => Err("text without control characters"),
            Self::SourceType => Ok(choices::source_type_named(text).unwrap_or_else(|| text.to_owned())),
            _ => Ok(text.to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_the_order_of_the_fields() {
        assert!(Field::all().enumerate().all(|(index, field)| field as usize == index));
    }

    #[test]
    fn the_manual_gives_the_homes_of_every_field() {
        let manual = include_str!("../../docs/formats.md");
        let table = manual.lines().skip_while(|line| !line.starts_with("| Field | TIFF")).skip(2);
        let rows: Vec<&str> = table.take_while(|line| line.starts_with('|')).collect();
        assert_eq!(rows.len(), HOMES.len());

        for (row, homes) in rows.into_iter().zip(&HOMES) {
            let cells: Vec<&str> = row.split('|').map(str::trim).collect();
            let first_word = |cell: usize| cells[cell].split([',', ' ']).next().unwrap();
            let dataset = homes.dataset.map(|id| format!("2:{:02}", id & 0xFF)).unwrap_or_default();
            assert_eq!(cells[1], homes.name);
            assert_eq!(!cells[2].is_empty(), homes.tag.is_some() || homes.field == Field::Gps, "{row}");
            assert_eq!(first_word(3), dataset);
            assert_eq!(first_word(4), format!("{}:{}", homes.property.namespace.prefix, homes.property.name));
        }
    }
}
