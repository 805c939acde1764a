//! Tests of the whole window, by subject. What needs no window is tested in `state::tests`.

mod browsing;
mod captioning;
mod conformance;
mod deliver;
mod editing;
mod exports;
mod file_jobs;
mod folders;
mod glyphs;
mod import;
mod pairs;
mod properties;
mod questions;
mod records;
mod safety;
mod sidecars;
mod stored_files;
mod structure;
mod thumbnails;
mod typing;
mod viewing;
mod window;
