//! `cutline set`: changes fields and tags, in the files, in their sidecars or in a copy.

use crate::cli::arguments::Reading;
use crate::cli::codes;
use crate::cli::console::Console;
use crate::cli::edit_flags::EditFlags;
use crate::cli::saving::{self, Saving, Stream};
use crate::cli::track::TrackFlags;
use crate::edit::copy::{IfItExists, save_copy};
use crate::edit::sheet::Sheet;
use crate::edit::template::Template;
use crate::edit::{Destination, Edit, FrameEdit};
use crate::error::{Fault, Result};
use crate::library::job::Job;
use crate::metadata::language::Language;
use crate::store;
use clap::Args;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Set {
    /// Files or folders
    #[arg(value_name = "PATH", required_unless_present = "from_csv")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Edit only this frame, counted from 1
    #[arg(long, value_name = "N")]
    frame: Option<NonZeroUsize>,
    /// Write a copy and leave the original alone
    #[arg(short, long, value_name = "COPY")]
    output: Option<PathBuf>,
    /// Leave the file alone, and keep the edits in an XMP sidecar beside it
    #[arg(long, conflicts_with = "output")]
    sidecar: bool,
    /// Overwrite COPY if it exists
    #[arg(long, requires = "output")]
    force: bool,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    edits: EditFlags,
    #[command(flatten)]
    tracks: TrackFlags,
}

impl Set {
    /// Counted from 0.
    fn frame_index(&self) -> Option<usize> {
        self.frame.map(|number| number.get() - 1)
    }

    fn destination(&self) -> Destination {
        if self.output.is_some() {
            Destination::Copy
        } else if self.sidecar {
            Destination::Sidecar
        } else {
            Destination::Photo
        }
    }

    fn job(&self, path: PathBuf, edits: Vec<FrameEdit>) -> Job {
        Job { path, edits, destination: self.destination(), charset: self.reading.encoding, ..Job::default() }
    }
}

pub(super) fn run(options: &Set, console: &mut Console) {
    let Some(jobs) = jobs(options, console) else { return };
    match (&options.output, &jobs[..]) {
        (None, _) => saving::save(&jobs, &options.saving, Stream::Results, console),
        (Some(copy), [job]) => save_as_copy(job, copy, options, console),
        (Some(_), _) => console.usage("-o writes a copy of one file"),
    }
}

/// One for each file. None once `console` has been told what is wrong.
fn jobs(options: &Set, console: &mut Console) -> Option<Vec<Job>> {
    let edits = shared_edits(options, console)?;
    if edits.is_empty() && options.edits.from_csv.is_none() && options.tracks.track.is_empty() {
        console.usage("say what to change, such as --caption TEXT; `cutline set --help` lists every edit");
        return None;
    }

    let files = console.expand(&options.paths, options.reading.recursive);
    let mut jobs = match &options.edits.from_csv {
        Some(sheet) => jobs_from_sheet(sheet, &files, options, console),
        None => saving::distinct(files).into_iter().map(|path| options.job(path, Vec::new())).collect(),
    };
    let frame = options.frame_index();
    for job in &mut jobs {
        job.edits.extend(edits.iter().map(|edit| FrameEdit { frame, edit: edit.clone() }));
    }

    if let Some(roster) = &options.edits.codes {
        codes::expand(&mut jobs, roster, options.reading.encoding, console)?;
    }
    options.tracks.place(jobs, frame, options.reading.encoding, console)
}

/// The edits that every file gets. None once `console` has been told what is wrong.
fn shared_edits(options: &Set, console: &mut Console) -> Option<Vec<Edit>> {
    let flags = &options.edits;
    let mut edits = or_usage(flags.to_edits(), console)?;
    edits.extend(flags.time.to_edits(&options.paths, options.frame_index().unwrap_or(0), console)?);

    if let Some(path) = &flags.template {
        let template = console.attempt(path, Template::load(path))?;
        edits.insert(0, Edit::Apply(template));
    }
    if options.saving.permissions().drop_unknown && !flags.tags.removes_any() {
        edits.push(Edit::DropUnknown);
    }
    if let Some(tag) = &flags.language {
        let language = or_usage(Language::parse(tag), console)?;
        put_in_language(&mut edits, language.as_ref(), console);
    }
    Some(edits)
}

fn or_usage<T>(result: Result<T>, console: &mut Console) -> Option<T> {
    result.inspect_err(|fault| console.usage(&fault.to_string())).ok()
}

fn put_in_language(edits: &mut [Edit], language: Option<&Language>, console: &mut Console) {
    for edit in edits {
        let Edit::Set { field, values } = edit else { continue };
        if language.is_some() && field.is_text() && !field.is_translatable() {
            console.note(&format!("{} is not kept by language, so its one text is set", field.name()));
        }
        *edit = Edit::set_in(language, *field, std::mem::take(values));
    }
}

/// If the command names paths, only the rows of `named` count.
fn jobs_from_sheet(path: &Path, named: &[PathBuf], options: &Set, console: &mut Console) -> Vec<Job> {
    let Some(sheet) = console.attempt(path, Sheet::read(path, options.reading.encoding)) else { return Vec::new() };
    for notice in &sheet.notices {
        console.note_on(path, notice);
    }
    for problem in sheet.problems {
        console.fail(path, &Fault::Refused(problem));
    }

    let named: HashSet<PathBuf> = named.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut jobs = Vec::new();
    for (file, edits) in sheet.files {
        if options.paths.is_empty() || file.canonicalize().is_ok_and(|file| named.contains(&file)) {
            jobs.push(options.job(file, edits));
        }
    }
    jobs
}

fn save_as_copy(job: &Job, copy: &Path, options: &Set, console: &mut Console) {
    let inputs = [&options.edits.from_csv, &options.edits.template, &options.edits.codes].into_iter().flatten();
    let sources = store::Sources::new(inputs.chain(&options.tracks.track).cloned());
    if console.attempt(copy, sources.check_spared_by(copy)).is_none() {
        return;
    }

    let (photo, plan) = match job.open_and_plan() {
        Ok(planned) => planned,
        Err(fault) => return saving::fail(&job.path, &fault, console),
    };
    let permissions = options.saving.permissions().for_copy();
    if plan.unanswered(permissions).next().is_some() {
        return saving::ask(&job.path, &plan, permissions, console);
    }

    if let Some(saver) = options.saving.saver() {
        let if_it_exists = if options.force { IfItExists::Overwrite } else { IfItExists::Refuse };
        if console.attempt(copy, save_copy(&photo, &plan, copy, if_it_exists, &saver)).is_none() {
            return;
        }
    }

    let action = plan.transactions.first().map_or("nothing to change", |transaction| &transaction.action);
    let would_have = if options.saving.dry_run && !plan.changes.is_empty() { "would have " } else { "" };
    console.line(&format!("{}: {would_have}{action}", copy.display()));
    options.saving.tell_details(copy, &plan, Stream::Results, console);
}
