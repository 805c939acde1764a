//! The table of every place where a field may have a copy. Reading, conflicts, the review and writing all follow it.

use crate::container::id;
use crate::metadata::Field;
use crate::metadata::xmp::{EXIF, Namespace, Property, Shape};

const MICROSOFT: Namespace = Namespace { prefix: "MicrosoftPhoto", uri: "http://ns.microsoft.com/photo/1.0/" };
/// Windows has written the name in both ways.
const MICROSOFT_BARE: Namespace = Namespace { prefix: "MicrosoftPhoto", uri: "http://ns.microsoft.com/photo/1.0" };
const DIGIKAM: Namespace = Namespace { prefix: "digiKam", uri: "http://www.digikam.org/ns/1.0/" };
const ACDSEE: Namespace = Namespace { prefix: "acdsee", uri: "http://ns.acdsee.com/iptc/1.0/" };

pub(crate) const USER_COMMENT: u16 = 0x9286;
const RATING: u16 = 0x4746;
const RATING_PERCENT: u16 = 0x4749;

/// Where a copy lies, and how it is spelled there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// The field's own TIFF or Exif tag, or the GPS IFD.
    OwnTag,
    /// The field's own XMP property, in any packet or sidecar.
    OwnProperty,
    OwnDataset,
    /// The own tag's likeness in XMP.
    Mirror(Property),
    /// The items of the own property that name a language.
    Languages,
    OtherTag(u16, TagSpelling),
    TextProperty(Property),
    PercentProperty(Property),
    JpegComment,
    /// A PNG's texts with this keyword.
    PngText(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagSpelling {
    /// Windows' UTF-16.
    Wide,
    /// Behind an encoding code, as in UserComment.
    Coded,
    Stars,
    Percent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// Whatever it holds is a copy of the field, and an edit replaces it.
    Strong,
    /// It is a copy only while it says what the field says. Anything else is someone's own text, and stays.
    Weak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FieldHome {
    pub place: Place,
    pub strength: Strength,
    /// Whether it can give the field its value. The others are only kept in step.
    pub is_read: bool,
}

const fn strong(place: Place) -> FieldHome {
    FieldHome { place, strength: Strength::Strong, is_read: false }
}

const fn weak(place: Place) -> FieldHome {
    FieldHome { place, strength: Strength::Weak, is_read: false }
}

impl FieldHome {
    const fn read(self) -> Self {
        Self { is_read: true, ..self }
    }
}

/// The homes that other programs have given to fields. They are never added to a file.
#[rustfmt::skip]
const OTHER_HOMES: &[(Field, FieldHome)] = &[
    (Field::Caption, weak(Place::OtherTag(id::XP_TITLE, TagSpelling::Wide)).read()),
    (Field::Caption, weak(Place::OtherTag(USER_COMMENT, TagSpelling::Coded))),
    (Field::Caption, weak(Place::TextProperty(Property::alt(EXIF, "UserComment")))),
    (Field::Caption, weak(Place::TextProperty(Property::simple(ACDSEE, "notes")))),
    (Field::Caption, weak(Place::JpegComment)),
    (Field::Caption, strong(Place::PngText("Description")).read()),
    (Field::Caption, weak(Place::PngText("Comment"))),
    (Field::Title, weak(Place::OtherTag(id::XP_TITLE, TagSpelling::Wide))),
    (Field::Title, weak(Place::TextProperty(Property::simple(ACDSEE, "caption")))),
    (Field::Title, strong(Place::PngText("Title")).read()),
    (Field::Creator, strong(Place::OtherTag(id::XP_AUTHOR, TagSpelling::Wide)).read()),
    (Field::Creator, strong(Place::PngText("Author")).read()),
    (Field::Copyright, weak(Place::OtherTag(USER_COMMENT, TagSpelling::Coded))),
    (Field::Copyright, weak(Place::JpegComment)),
    (Field::Copyright, strong(Place::PngText("Copyright")).read()),
    (Field::Copyright, weak(Place::PngText("Comment"))),
    (Field::UsageTerms, weak(Place::PngText("Disclaimer"))),
    (Field::Taken, strong(Place::PngText("Creation Time")).read()),
    (Field::Keywords, strong(Place::OtherTag(id::XP_KEYWORDS, TagSpelling::Wide)).read()),
    (Field::Rating, strong(Place::OtherTag(RATING, TagSpelling::Stars)).read()),
    (Field::Rating, strong(Place::OtherTag(RATING_PERCENT, TagSpelling::Percent))),
    (Field::Rating, strong(Place::PercentProperty(Property::simple(MICROSOFT, "Rating")))),
    (Field::Rating, strong(Place::PercentProperty(Property::simple(MICROSOFT_BARE, "Rating")))),
];

/// Other programs' lists of keywords as paths, whose steps a slash parts. They follow keywords and keyword paths.
pub(crate) const SLASHED_PATH_LISTS: [Property; 5] = [
    Property::seq(DIGIKAM, "TagsList"),
    Property::bag(MICROSOFT, "LastKeywordXMP"),
    Property::bag(MICROSOFT, "LastKeywordIPTC"),
    Property::bag(MICROSOFT_BARE, "LastKeywordXMP"),
    Property::bag(MICROSOFT_BARE, "LastKeywordIPTC"),
];

/// A field's own homes, then the others.
pub(crate) fn homes_of(field: Field) -> Vec<FieldHome> {
    let own = field.homes();
    let mut homes = Vec::from([Place::OwnTag, Place::OwnProperty, Place::OwnDataset].map(|place| strong(place).read()));
    if own.property.shape == Shape::Alt {
        homes.push(weak(Place::Languages));
    }
    if let Some(mirror) = own.mirror
        && field.is_text()
    {
        homes.push(strong(Place::Mirror(mirror)));
    }
    homes.extend(OTHER_HOMES.iter().filter(|(owner, _)| *owner == field).map(|(_, home)| *home));
    homes
}

/// Windows' percentage for a number of stars.
pub(crate) fn percent_of_stars(stars: u16) -> u16 {
    [0, 1, 25, 50, 75, 99][usize::from(stars.min(5))]
}

pub(crate) fn stars_of_percent(percent: u64) -> u16 {
    match percent {
        0 => 0,
        1..=12 => 1,
        13..=37 => 2,
        38..=62 => 3,
        63..=87 => 4,
        _ => 5,
    }
}
