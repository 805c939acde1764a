//! `cutline mix`: writes NISO Z39.87 records, and checks files against them.

use crate::archive::mix::{self, ArchiveProfile, Record, RecordNames};
use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::container::Source;
use crate::error::{Fault, Result};
use crate::metadata::Field;
use crate::photo::Photo;
use crate::{platform, store};
use clap::Args;
use std::collections::HashSet;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Mix {
    #[command(flatten)]
    inputs: Inputs,
    /// Write NAME.mix.xml here for each file; without it, one file's record goes to standard output
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// The frame to describe, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    frame: NonZeroUsize,
    /// Take source, producer and targets from this file instead of the saved archive profile
    #[arg(long, value_name = "FILE")]
    archive_profile: Option<PathBuf>,
    /// Check each file's digest against this record, or against its record in this folder
    #[arg(long, value_name = "RECORDS", conflicts_with = "output")]
    verify: Option<PathBuf>,
    /// Overwrite records that exist
    #[arg(long)]
    force: bool,
}

pub(super) fn run(options: &Mix, console: &mut Console) {
    match &options.verify {
        Some(records) => verify(options, records, console),
        None => describe(options, console),
    }
}

/// `records` is one record, or a folder of them.
fn verify(options: &Mix, records: &Path, console: &mut Console) {
    for path in console.expand(&options.inputs.paths, options.inputs.reading.recursive) {
        let record = if records.is_dir() { mix::find_record(records, &path) } else { records.to_owned() };
        let Some(record) = console.attempt(&record, fs::read(&record).map_err(Fault::from)) else { continue };
        let outcome = Source::open(&path).map_err(Fault::from).and_then(|file| mix::verify_fixity(&file, &record));
        if console.attempt(&path, outcome).is_some() {
            console.line(&format!("{}: unchanged", path.display()));
        }
    }
}

fn describe(options: &Mix, console: &mut Console) {
    let inputs = &options.inputs;
    let names_several = inputs.paths.len() > 1 || inputs.paths.iter().any(|path| path.is_dir());
    if names_several && options.output.is_none() {
        return console.usage("several records need a folder: add -o FOLDER");
    }
    let Some(profile) = load_profile(options, console) else { return };
    let is_items_own_profile = options.archive_profile.is_some() && !names_several;

    let files = console.expand(&inputs.paths, inputs.reading.recursive);
    let sources = store::Sources::new(files.iter().chain(&options.archive_profile).cloned());
    let names = RecordNames::among(files.iter().map(PathBuf::as_path));
    let mut written = HashSet::new();
    let frame = options.frame.get() - 1;
    let make = |photo: Photo| {
        if is_items_own_profile {
            record_with_own_profile(&photo, frame, &profile)
        } else {
            mix::record(&photo, photo.frame(frame)?, &profile)
        }
    };

    console.each_of(&files, inputs.reading.encoding, make, |console, path, record| {
        let Some(record) = console.attempt(path, record) else { return };
        remark_on(path, &record, console);
        let Some(folder) = &options.output else { return console.raw(record.to_xml().as_bytes()) };

        let to = folder.join(names.of(path));
        // No record of this run is overwritten, even with --force.
        let overwrite = written.insert(to.clone()) && options.force;
        if console.attempt(&to, write_record(&record, &to, overwrite, &sources)).is_some() {
            console.line(&to.to_string_lossy());
        }
    });
}

fn write_record(record: &Record, to: &Path, overwrite: bool, sources: &store::Sources) -> Result<()> {
    fs::create_dir_all(platform::folder_of(to))?;
    sources.check_spared_by(to)?;
    record.write(to, overwrite)
}

/// The one that is named, or else the saved one. There is none if it cannot be read.
fn load_profile(options: &Mix, console: &mut Console) -> Option<ArchiveProfile> {
    let saved = platform::config_folder().map(|folder| folder.join(ArchiveProfile::FILE_NAME));
    match options.archive_profile.clone().or(saved.filter(|path| path.exists())) {
        Some(path) => console.attempt(&path, store::load(&path)),
        None => Some(ArchiveProfile::default()),
    }
}

/// A profile that is named for a single file may be that item's own, so its fixed source id serves if the photo has none.
fn record_with_own_profile(photo: &Photo, frame: usize, profile: &ArchiveProfile) -> Result<Record> {
    let frame = photo.frame(frame)?;
    let (Some(id), None) = (profile.fixed_source_id(), frame.fields.first(Field::Identifier)) else {
        return mix::record(photo, frame, profile);
    };
    let mut record = mix::record(photo, frame, &ArchiveProfile { item_id: id.to_owned(), ..profile.clone() })?;
    record.warnings.push(format!("its source id is the profile's “{id}”, so use that profile for no other item"));
    Ok(record)
}

fn remark_on(path: &Path, record: &Record, console: &Console) {
    for warning in &record.warnings {
        console.note_on(path, warning);
    }
    if !record.missing().is_empty() {
        let names = record.missing().join(", ");
        console.note_on(path, &format!("the file cannot supply these mandatory elements: {names}"));
    }
}
