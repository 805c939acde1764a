//! One declarative table a standard. They drive display, editing, validation and docs/tags.md.

mod def;
pub(crate) mod display;
mod dng;
mod exif;
pub(crate) mod gps;
pub(crate) mod iim;
pub(crate) mod maker;
pub(crate) mod matrix;
mod panasonic_raw;
pub(crate) mod parse;
pub(crate) mod possible;
mod private;
mod row;
pub(crate) mod rules;
mod space;
#[cfg(test)]
mod tests;
pub(crate) mod tiff;
mod tiff_ep;

pub(crate) use def::{Access, Beyond, Choices, Letters, Show, TagDef, choice};
pub(crate) use space::Space;
