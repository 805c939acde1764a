//! Holds the tables to the standards, and docs/tags.md to the tables.

mod readings;
mod reference;
mod standards;

use crate::tags::{TagDef, dng, exif, gps, panasonic_raw, private, tiff, tiff_ep};

const TABLES: [(&str, &[TagDef]); 9] = [
    ("TIFF 6.0 and its technical notes", tiff::TAGS),
    ("TIFF 5.0, where it differs", tiff::TIFF_5),
    ("TIFF/EP capture tags", tiff_ep::TAGS),
    ("Exif", exif::TAGS),
    ("Exif interoperability", exif::INTEROP),
    ("GPS", gps::TAGS),
    ("DNG", dng::TAGS),
    ("Panasonic RW2", panasonic_raw::TAGS),
    ("Other registered tags", private::TAGS),
];
