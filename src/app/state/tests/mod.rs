//! Tests of the state without a window, by subject.

mod closing;
mod culling;
mod deliver;
mod file_jobs;
mod folders;
mod geotag;
mod import;
mod languages;
mod marks;
mod moves;
mod pairs;
mod property;
mod save_settings;
mod saving;
mod session;
mod sorting;
mod trash;
mod typing;
mod viewing;
