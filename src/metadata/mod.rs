//! Text encodings, IIM and XMP, and the fields that reconcile them with Exif.

pub(crate) mod choices;
pub(crate) mod copies;
mod entry;
mod field;
mod homes;
pub(crate) mod iim;
pub(crate) mod jis;
pub(crate) mod keyed_text;
pub(crate) mod keyword_paths;
pub(crate) mod language;
pub(crate) mod machine_data;
pub(crate) mod placeholders;
pub(crate) mod position;
pub(crate) mod reconcile;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod time;
pub(crate) mod xml;
pub(crate) mod xmp;

pub use field::Field;
pub(crate) use field::Values;
