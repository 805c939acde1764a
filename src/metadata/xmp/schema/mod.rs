//! What the standards say of XMP properties. The tables drive listing, editing and docs/tags.md.

mod choices;
mod properties;
mod structures;

use crate::metadata::position::{self, Axis};
use crate::metadata::xmp::Shape;
use chrono::NaiveDate;

/// Each stored value, with its meaning.
pub(crate) type Choices = &'static [(&'static str, &'static str)];

/// What a property holds, or each of its items.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Holds {
    Text,
    Integer,
    Number,
    Date,
    Latitude,
    Longitude,
    Choice(Choices),
    Members(&'static [PropertyDef]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PropertyDef {
    /// With the usual prefix.
    pub path: &'static str,
    pub name: &'static str,
    pub shape: Shape,
    pub holds: Holds,
    pub about: &'static str,
}

const fn row(path: &'static str, name: &'static str, shape: Shape, holds: Holds, about: &'static str) -> PropertyDef {
    PropertyDef { path, name, shape, holds, about }
}

/// Lists and texts by language outside IPTC's standard, which a new property must be made as.
#[rustfmt::skip]
const OTHER_SHAPES: &[(Shape, &[&str])] = &[
    (Shape::Bag, &[
        "dc:contributor", "dc:language", "dc:publisher", "dc:relation", "dc:type", "xmp:Identifier", "xmpRights:Owner",
        "photoshop:SupplementalCategories", "lr:hierarchicalSubject", "MicrosoftPhoto:LastKeywordXMP",
        "mwg-rs:RegionList", "MPRI:Regions", "xmpMM:Ingredients",
    ]),
    (Shape::Seq, &["dc:date", "digiKam:TagsList", "xmpMM:History", "exif:ISOSpeedRatings"]),
    (Shape::Alt, &["tiff:ImageDescription", "tiff:Copyright", "exif:UserComment"]),
];

/// IPTC's top-level properties.
pub(crate) fn all() -> impl Iterator<Item = &'static PropertyDef> {
    properties::CORE.iter().chain(properties::EXTENSION)
}

/// A member of `parent`, or else a top-level property: a region may hold any of those.
pub(crate) fn find(parent: Option<&PropertyDef>, path: &str) -> Option<&'static PropertyDef> {
    parent.map_or(&[][..], PropertyDef::members).iter().chain(all()).find(|def| def.path == path)
}

pub(super) fn other_shape(path: &str) -> Option<Shape> {
    OTHER_SHAPES.iter().find(|(_, paths)| paths.contains(&path)).map(|(shape, _)| *shape)
}

/// The rows that a path passes through, as `info` prints it. None if any part is unknown.
fn along(path: &str) -> Option<Vec<&'static PropertyDef>> {
    let mut defs: Vec<&PropertyDef> = Vec::new();
    for part in path.split('/') {
        defs.push(find(defs.last().copied(), part.split('[').next()?)?);
    }
    Some(defs)
}

/// The row of what a printed path leads to.
pub(crate) fn at(path: &str) -> Option<&'static PropertyDef> {
    along(path)?.pop()
}

/// A printed path in words: `Location Shown 2: City`.
#[cfg(feature = "gui")]
pub(crate) fn label(path: &str) -> Option<String> {
    let mut words = Vec::new();
    for (def, part) in along(path)?.iter().zip(path.split('/')) {
        words.push(match part.split(['[', ']']).nth(1) {
            Some(language) if def.shape == Shape::Alt => format!("{} ({language})", def.name),
            Some(number) => format!("{} {number}", def.name),
            None => def.name.to_owned(),
        });
    }
    Some(words.join(": "))
}

impl PropertyDef {
    pub(crate) fn members(&self) -> &'static [PropertyDef] {
        if let Holds::Members(members) = self.holds { members } else { &[] }
    }

    pub(crate) fn choices(&self) -> Choices {
        if let Holds::Choice(choices) = self.holds { choices } else { &[] }
    }

    pub(crate) fn meaning(&self, value: &str) -> Option<&'static str> {
        self.choices().iter().find(|(stored, _)| *stored == value).map(|(_, meaning)| *meaning)
    }

    /// What to store for typed text, or None if the standard has no such value.
    pub(crate) fn spell(&self, text: &str) -> Option<String> {
        let is_valid = match self.holds {
            Holds::Text | Holds::Members(_) => true,
            Holds::Integer => text.parse::<i64>().is_ok(),
            Holds::Number => text.splitn(2, '/').all(|part| part.parse().is_ok_and(f64::is_finite)),
            Holds::Date => is_date(text),
            Holds::Latitude => return coordinate(text, Axis::Latitude),
            Holds::Longitude => return coordinate(text, Axis::Longitude),
            Holds::Choice(choices) => return chosen(choices, text),
        };
        is_valid.then(|| text.to_owned())
    }

    /// What it takes, in words.
    pub(crate) fn allowed(&self) -> &'static str {
        match self.holds {
            Holds::Text => "text",
            Holds::Integer => "a whole number",
            Holds::Number => "a number",
            Holds::Date => "a date such as 1952, 1952-06 or 1952-06-14",
            Holds::Latitude | Holds::Longitude => "degrees",
            Holds::Choice(_) => "one of its choices",
            Holds::Members(_) => "members",
        }
    }
}

/// A choice may be given whole, by the end of its address, or by its meaning.
fn chosen(choices: Choices, text: &str) -> Option<String> {
    for (stored, meaning) in choices {
        let code = stored.rsplit('/').next().unwrap_or(stored);
        if [*stored, code, meaning].iter().any(|spelling| spelling.eq_ignore_ascii_case(text)) {
            return Some((*stored).to_owned());
        }
    }
    None
}

fn coordinate(text: &str, axis: Axis) -> Option<String> {
    match text.parse::<f64>() {
        Ok(degrees) if axis.reaches(degrees) => Some(position::to_xmp(degrees, axis)),
        Err(_) if text.contains(',') && text.ends_with(|side| axis.has_side(side)) => Some(text.to_owned()),
        _ => None,
    }
}

/// ISO 16684-1, 8.2.1.2: the day, or the day and month, may be left out.
fn is_date(text: &str) -> bool {
    let day = text.split('T').next().unwrap_or(text);
    ["", "-01", "-01-01"].iter().any(|rest| NaiveDate::parse_from_str(&format!("{day}{rest}"), "%Y-%m-%d").is_ok())
}
