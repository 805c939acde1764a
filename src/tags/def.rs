//! What a row of a table says about its tag.

use crate::container::{Kind, Value};

pub(crate) type Choices = &'static [(i64, &'static str)];
/// Codes that are text, with their meanings.
pub(crate) type Letters = &'static [(&'static str, &'static str)];

/// How a value reads to a person.
#[derive(Clone, Copy)]
pub(crate) enum Show {
    Plain,
    Choice(Choices),
    /// Text that is a code.
    Letter(Letters),
    /// Numbers followed by a unit.
    Unit(&'static str),
    /// One number in this form, or two as a range (ISO 12234-2, 5.2.49 and on).
    Range(fn(f64) -> String),
    With(fn(&Value) -> Option<String>),
    DateTime,
    /// Text behind an 8-byte code that names its encoding (Exif 2.3, 4.6.5).
    Comment,
    /// UTF-16LE in a BYTE array, as Windows writes it.
    Wide,
    /// A level, or NITF fields (ISO 12234-2, 5.2.44).
    Security,
    /// Column headings and rows of rationals (ISO 12234-2, 5.2.69).
    Matrix,
    /// A block of bytes with no reading of its own.
    Opaque,
}

/// What a tag's value must be in order to mean anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sense {
    Any,
    /// Each number lies between these.
    Within(f64, f64),
    /// Degrees, minutes and seconds that add up to no more than this.
    Angle(f64),
    /// Hours, minutes and seconds.
    Clock,
    /// `YYYY:MM:DD`.
    Day,
    /// `+HH:MM`.
    Zone,
}

/// From here on a SHORT's codes are open to vendors, or are temperatures.
pub(super) const HIGH_BIT: i64 = 0x8000;

/// What a tag can hold beyond its listed codes or plain numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Beyond {
    Nothing,
    /// ISO 12234-2, 5.2.56 and 5.2.57.
    VendorCodes,
    /// A colour temperature (ISO 12234-2, 5.2.65).
    Kelvins,
    Infinity,
    /// 0/0 for a number that is not known.
    Unknowns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Free,
    Structural,
    Version,
    History,
    Block,
    Maker,
}

impl Access {
    /// Why the tag cannot be edited.
    pub(crate) fn lock(self) -> Option<&'static str> {
        match self {
            Self::Free => None,
            Self::Structural => Some("it says how the picture or the file is laid out"),
            Self::Version => Some("it says which standard the file follows"),
            Self::History => Some("the history only grows, with each save"),
            Self::Block => Some("it is a block of data with a structure of its own"),
            Self::Maker => Some("only the camera's maker knows what depends on it"),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TagDef {
    pub id: u16,
    pub name: &'static str,
    /// The allowed types, the preferred one first.
    pub kinds: &'static [Kind],
    /// The fewest and most values.
    pub count: (u32, u32),
    pub about: &'static str,
    pub show: Show,
    pub access: Access,
    pub sense: Sense,
    pub beyond: Beyond,
}

pub(crate) fn choice(choices: Choices, number: i64) -> Option<&'static str> {
    choices.iter().find(|(code, _)| *code == number).map(|(_, label)| *label)
}
