//! Tests of the whole window, by subject. What needs no window is tested in `state::tests`.

mod browsing;
mod captioning;
mod conformance;
mod deliver;
mod display;
mod editing;
mod exports;
mod file_jobs;
mod folders;
mod geotag;
mod glyphs;
mod import;
#[cfg(unix)]
mod open_with;
mod pairs;
mod properties;
mod questions;
mod records;
mod safety;
mod sidecars;
mod stored_files;
mod thumbnails;
mod trash;
mod typing;
mod viewing;
mod window;
mod zooming;
