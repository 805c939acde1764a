//! Maker notes. They differ in header, byte order and what their offsets count from. Cutline only reads them.
//!
//! `ifd` finds a note's IFD. `field` is the vocabulary of the tables, one file a maker, and `read` applies them.
//! Makers publish none of this; the meanings were worked out from files.

mod apple;
mod canon;
mod casio;
mod facts;
mod field;
mod focus;
mod fujifilm;
mod ifd;
mod nikon;
mod olympus;
mod panasonic;
mod pentax;
mod read;
mod reconyx;
mod references;
mod shape;
mod show;
mod sony;
#[cfg(test)]
mod tests;

pub(crate) use facts::Sequence;
pub(crate) use focus::{FocusArea, PictureFacts};
pub(crate) use ifd::MakerNote;
pub(crate) use read::{Meaning, Note, Setting};
pub(crate) use references::{Base, Reference, references};

use crate::tags::maker::field::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Maker {
    Apple,
    Canon,
    Casio,
    /// The layout since 2003.
    LaterCasio,
    Fujifilm,
    /// The layout of the E700 to E950.
    EarlyNikon,
    Nikon,
    Olympus,
    Panasonic,
    Pentax,
    Sony,
    /// IFD-shaped, with no table.
    Other,
}

/// The rows of one maker's note.
pub(super) struct MakerTable {
    /// None for a note that is no IFD.
    maker: Option<Maker>,
    #[cfg_attr(not(test), expect(dead_code, reason = "it heads the table in the tag reference"))]
    pub title: &'static str,
    pub fields: &'static [Field],
}

pub(super) const TABLES: &[MakerTable] = &[
    MakerTable { maker: Some(Maker::Apple), title: "Apple", fields: apple::TAGS },
    MakerTable { maker: Some(Maker::Canon), title: "Canon", fields: canon::TAGS },
    MakerTable { maker: Some(Maker::Casio), title: "Casio until 2002", fields: casio::EARLY },
    MakerTable { maker: Some(Maker::LaterCasio), title: "Casio", fields: casio::LATER },
    MakerTable { maker: Some(Maker::Fujifilm), title: "Fujifilm", fields: fujifilm::TAGS },
    MakerTable { maker: Some(Maker::EarlyNikon), title: "Nikon E700 to E950", fields: nikon::EARLY },
    MakerTable { maker: Some(Maker::Nikon), title: "Nikon", fields: nikon::TAGS },
    MakerTable { maker: Some(Maker::Olympus), title: "Olympus", fields: olympus::TAGS },
    MakerTable { maker: Some(Maker::Panasonic), title: "Panasonic", fields: panasonic::TAGS },
    MakerTable { maker: Some(Maker::Pentax), title: "Pentax", fields: pentax::TAGS },
    MakerTable { maker: None, title: "Reconyx HyperFire", fields: reconyx::HYPERFIRE },
    MakerTable { maker: None, title: "Reconyx HyperFire 2", fields: reconyx::HYPERFIRE_2 },
    MakerTable { maker: Some(Maker::Sony), title: "Sony", fields: sony::TAGS },
];
