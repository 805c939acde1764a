//! The homes that each field has in Exif, IIM and XMP.

use crate::container::id;
use crate::metadata::Field;
use crate::metadata::xmp::{DC, EXIF, IPTC_CORE, Namespace, PHOTOSHOP, Property, TIFF, XMP};
use crate::tags::iim;

const IPTC_EXT: Namespace = Namespace { prefix: "Iptc4xmpExt", uri: "http://iptc.org/std/Iptc4xmpExt/2008-02-29/" };
const LIGHTROOM: Namespace = Namespace { prefix: "lr", uri: "http://ns.adobe.com/lightroom/1.0/" };
const RIGHTS: Namespace = Namespace { prefix: "xmpRights", uri: "http://ns.adobe.com/xap/1.0/rights/" };

/// The IIM record that describes the picture.
const APPLICATION_RECORD: u8 = 2;

pub(crate) struct Homes {
    pub(super) field: Field,
    pub(super) name: &'static str,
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

const fn homes(field: Field, name: &'static str, label: &'static str, property: Property) -> Homes {
    Homes { field, name, label, tag: None, dataset: None, property, mirror: None, windows_tag: None }
}

impl Homes {
    const fn dataset(self, number: u8) -> Self {
        Self { dataset: Some(iim::id(APPLICATION_RECORD, number)), ..self }
    }

    const fn tag(self, tag: u16) -> Self {
        Self { tag: Some(tag), ..self }
    }

    const fn mirror(self, property: Property) -> Self {
        Self { mirror: Some(property), ..self }
    }

    const fn windows(self, tag: u16) -> Self {
        Self { windows_tag: Some(tag), ..self }
    }
}

/// In the order of [`Field`].
#[rustfmt::skip]
pub(super) static HOMES: &[Homes] = &[
    homes(Field::Caption, "caption", "Caption", Property::alt(DC, "description"))
        .dataset(120).tag(id::IMAGE_DESCRIPTION).mirror(Property::alt(TIFF, "ImageDescription")).windows(id::XP_TITLE),
    homes(Field::Headline, "headline", "Headline", Property::simple(PHOTOSHOP, "Headline")).dataset(105),
    homes(Field::Title, "title", "Title", Property::alt(DC, "title")).dataset(5),
    homes(Field::Creator, "creator", "Creator", Property::seq(DC, "creator"))
        .dataset(80).tag(id::ARTIST).mirror(Property::simple(TIFF, "Artist")).windows(id::XP_AUTHOR),
    homes(Field::Copyright, "copyright", "Copyright", Property::alt(DC, "rights"))
        .dataset(116).tag(id::COPYRIGHT).mirror(Property::alt(TIFF, "Copyright")),
    homes(Field::Keywords, "keywords", "Keywords", Property::bag(DC, "subject")).dataset(25).windows(id::XP_KEYWORDS),
    homes(Field::Credit, "credit", "Credit", Property::simple(PHOTOSHOP, "Credit")).dataset(110),
    homes(Field::Source, "source", "Source", Property::simple(PHOTOSHOP, "Source")).dataset(115),
    homes(Field::Instructions, "instructions", "Instructions", Property::simple(PHOTOSHOP, "Instructions")).dataset(40),
    homes(Field::CaptionWriter, "caption-writer", "Caption writer", Property::simple(PHOTOSHOP, "CaptionWriter"))
        .dataset(122),
    homes(Field::Location, "location", "Location", Property::simple(IPTC_CORE, "Location")).dataset(92),
    homes(Field::City, "city", "City", Property::simple(PHOTOSHOP, "City")).dataset(90),
    homes(Field::State, "state", "State", Property::simple(PHOTOSHOP, "State")).dataset(95),
    homes(Field::Country, "country", "Country", Property::simple(PHOTOSHOP, "Country")).dataset(101),
    homes(Field::Rating, "rating", "Rating", Property::simple(XMP, "Rating")),
    homes(Field::Orientation, "orientation", "Orientation", Property::simple(TIFF, "Orientation"))
        .tag(id::ORIENTATION),
    homes(Field::Taken, "taken", "Taken", Property::simple(PHOTOSHOP, "DateCreated"))
        .dataset(55).tag(id::DATE_TIME_ORIGINAL).mirror(Property::simple(EXIF, "DateTimeOriginal")),
    homes(Field::Gps, "gps", "Position", Property::simple(EXIF, "GPSLatitude")),
    homes(Field::Label, "label", "Label", Property::simple(XMP, "Label")),
    homes(Field::People, "people", "People", Property::bag(IPTC_EXT, "PersonInImage")),
    homes(Field::KeywordPaths, "keyword-paths", "Keyword paths", Property::bag(LIGHTROOM, "hierarchicalSubject")),
    homes(Field::AltText, "alt-text", "Alt text", Property::alt(IPTC_CORE, "AltTextAccessibility")),
    homes(Field::Event, "event", "Event", Property::alt(IPTC_EXT, "Event")),
    homes(Field::UsageTerms, "usage-terms", "Usage terms", Property::alt(RIGHTS, "UsageTerms")),
    homes(Field::RightsUrl, "rights-url", "Rights URL", Property::simple(RIGHTS, "WebStatement")),
    homes(Field::JobId, "job-id", "Job ID", Property::simple(PHOTOSHOP, "TransmissionReference")).dataset(103),
    homes(Field::CountryCode, "country-code", "Country code", Property::simple(IPTC_CORE, "CountryCode")).dataset(100),
    homes(Field::Category, "category", "Category", Property::simple(PHOTOSHOP, "Category")).dataset(15),
    homes(Field::Urgency, "urgency", "Urgency", Property::simple(PHOTOSHOP, "Urgency")).dataset(10),
    homes(Field::Identifier, "identifier", "Identifier", Property::simple(DC, "identifier")),
    homes(Field::SourceType, "source-type", "Source type", Property::simple(IPTC_EXT, "DigitalSourceType")),
    homes(Field::CreatorTitle, "creator-title", "Creator title", Property::simple(PHOTOSHOP, "AuthorsPosition"))
        .dataset(85),
    homes(Field::CreatorEmail, "creator-email", "Creator email",
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiEmailWork")),
    homes(Field::CreatorPhone, "creator-phone", "Creator phone",
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiTelWork")),
    homes(Field::CreatorUrl, "creator-url", "Creator URL",
        Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiUrlWork")),
];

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

        for (row, homes) in rows.into_iter().zip(HOMES) {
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
