//! Writes the new files that the user has asked for, and reads sheets.

use crate::app::state::action::{Action, SaveAction};
use crate::app::state::export::{ConversionKind, ConvertedFile, Export, PictureExport, Recipe};
use crate::app::state::file::SourceFile;
use crate::app::state::notices::{Failure, FailureList, Tone};
use crate::app::state::wording::{counted, file_name, sentence};
use crate::app::workers::export_picture;
use crate::archive::check::{self, Verdict};
use crate::archive::mix::{self, ArchiveProfile};
use crate::archive::report;
use crate::decode::Progress;
use crate::edit::sheet::{self, Sheet};
use crate::error::{Fault, Result};
use crate::photo::sidecar::Sidecar;
use crate::photo::{Format, Photo};
use crate::{platform, store};
use rayon::prelude::*;
use std::path::Path;

struct Exported {
    message: String,
    left_out: Vec<Failure>,
    tone: Tone,
}

pub(crate) fn read_sheet(path: &Path) -> Action {
    match Sheet::read(path, None) {
        Ok(sheet) => SaveAction::SheetRead(sheet).into(),
        Err(fault) => Action::Notify(Tone::Failure, format!("{}: {fault}", file_name(path))),
    }
}

/// There is no answer if the user stopped it.
pub(crate) fn write(export: &Export, to: &Path, progress: &Progress) -> Option<Action> {
    let result = match export {
        Export::Picture(picture) => write_picture(picture, to, progress),
        Export::Sheet { files, has_unsaved_edits } => write_sheet(files, *has_unsaved_edits, to, progress),
        Export::Report { files, profile, is_deep: false } => {
            write_report(files, to, progress, |photo| Ok(check::check(&photo, *profile)))
        }
        Export::Report { files, profile, is_deep: true } => {
            write_report(files, to, progress, |photo| check::check_deeply(&photo, *profile, &Progress::default()))
        }
        Export::Records { files, frame, profile } => write_records(files, *frame, profile, to, progress),
        Export::Converted { recipe, files } => write_converted(recipe, files, to, progress),
    };
    match result {
        Ok(Exported { message, left_out, tone }) if left_out.is_empty() => Some(Action::Notify(tone, message)),
        Ok(Exported { message, left_out, .. }) => {
            let title = format!("{message} {} were left out", counted(left_out.len(), "file"));
            Some(Action::ReportFailures(FailureList { title, verdict: "was left out", failures: left_out }))
        }
        Err(Fault::Cancelled) => None,
        Err(fault) => Some(Action::Notify(Tone::Failure, format!("{} was not written: {fault}", file_name(to)))),
    }
}

/// Opens each file and runs `work` on it, until the user stops it. The results are in the files' order.
fn each_photo<T: Send>(
    files: &[SourceFile],
    progress: &Progress,
    work: impl Fn(Photo) -> Result<T> + Sync,
) -> Result<Vec<Result<T>>> {
    progress.begin(files.len());
    let work_on = |file: &SourceFile| {
        progress.step()?;
        Ok(Photo::open_as(&file.path, file.charset).and_then(&work))
    };
    files.par_iter().map(work_on).collect()
}

/// No sheet or report may replace one of the photos that it is about, or a sidecar of theirs.
fn check_sources_spared(files: &[SourceFile], to: &Path) -> Result<()> {
    let mut sources = Vec::new();
    for file in files {
        sources.push(file.path.clone());
        sources.extend(Sidecar::candidates(&file.path, Format::Raw));
    }
    store::Sources::new(sources).check_spared_by(to)
}

fn write_picture(picture: &PictureExport, to: &Path, progress: &Progress) -> Result<Exported> {
    let notices = export_picture::write(picture, to, progress)?;
    let fields = if picture.options.carries_fields { "with" } else { "without" };
    let mut message = format!("Exported {}, {fields} its fields.", file_name(to));
    for notice in &notices {
        message += &format!(" {}", sentence(notice));
    }
    Ok(Exported { message, left_out: Vec::new(), tone: if notices.is_empty() { Tone::Done } else { Tone::Warning } })
}

fn write_sheet(files: &[SourceFile], has_unsaved_edits: bool, to: &Path, progress: &Progress) -> Result<Exported> {
    check_sources_spared(files, to)?;
    let all_rows = each_photo(files, progress, |mut photo| {
        if let Ok(relative) = photo.path.strip_prefix(platform::folder_of(to)) {
            photo.path = relative.to_owned();
        }
        sheet::rows(&photo)
    })?;

    let mut text = format!("{}{}", sheet::BYTE_ORDER_MARK, sheet::header());
    let mut left_out = Vec::new();
    for (file, rows) in files.iter().zip(all_rows) {
        match rows {
            Ok(rows) => text += &rows,
            Err(fault) => left_out.push(Failure::new(&file.path, &fault)),
        }
    }
    store::write_text(to, true, &text)?;

    let unsaved = if has_unsaved_edits { " Unsaved edits are not in it." } else { "" };
    let message = format!("Exported the fields of {}.{unsaved}", counted(files.len() - left_out.len(), "file"));
    Ok(Exported { message, left_out, tone: Tone::Done })
}

fn write_report(
    files: &[SourceFile],
    to: &Path,
    progress: &Progress,
    check: impl Fn(Photo) -> Result<Verdict> + Sync,
) -> Result<Exported> {
    check_sources_spared(files, to)?;
    let verdicts = each_photo(files, progress, check)?;
    let mut checked: Vec<report::CheckedFile> = Vec::new();
    for (file, verdict) in files.iter().zip(verdicts) {
        checked.push(report::CheckedFile::new(&file.path, verdict));
    }

    let text = if to.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
        checked.iter().map(|file| format!("{}\n", report::json(file))).collect()
    } else {
        report::html(&checked)
    };
    store::write_text(to, true, &text)?;
    Ok(Exported {
        message: format!("Wrote the report on {}.", counted(files.len(), "file")),
        left_out: Vec::new(),
        tone: Tone::Done,
    })
}

fn write_records(
    files: &[SourceFile],
    frame: usize,
    profile: &ArchiveProfile,
    folder: &Path,
    progress: &Progress,
) -> Result<Exported> {
    let names = mix::RecordNames::among(files.iter().map(|file| file.path.as_path()));
    let results = each_photo(files, progress, |photo| {
        let record = mix::record(&photo, photo.frame(frame)?, profile)?;
        let to = folder.join(names.of(&photo.path));
        std::fs::create_dir_all(to.parent().unwrap_or(folder))?;
        if to.exists() {
            let why =
                format!("its record, {}, exists already; move that away, or choose another folder", file_name(&to));
            return Err(Fault::refused(why));
        }
        record.write(&to, false)?;
        Ok(remarks_on(&record))
    })?;

    let mut left_out = Vec::new();
    let mut remarks = Vec::new();
    for (file, result) in files.iter().zip(results) {
        match result {
            Ok(None) => {}
            Ok(Some(remark)) => remarks.push(format!("{}: {remark}.", file_name(&file.path))),
            Err(fault) => left_out.push(Failure::new(&file.path, &fault)),
        }
    }

    let mut message = format!("Wrote {}.", counted(files.len() - left_out.len(), "record"));
    if let Some((first, others)) = remarks.split_first() {
        message += &format!(" {first}");
        if !others.is_empty() {
            message += &format!(" Something is amiss in {} too.", counted(others.len(), "other record"));
        }
    }
    Ok(Exported { message, left_out, tone: if remarks.is_empty() { Tone::Done } else { Tone::Warning } })
}

/// What the record dialog would warn of.
fn remarks_on(record: &mix::Record) -> Option<String> {
    let mut remarks = record.warnings.clone();
    if !record.missing().is_empty() {
        remarks.push(format!("mandatory and missing: {}", record.missing().join(", ")));
    }
    if remarks.is_empty() { None } else { Some(remarks.join("; ")) }
}

fn write_converted(recipe: &Recipe, files: &[ConvertedFile], to: &Path, progress: &Progress) -> Result<Exported> {
    let sources: Vec<&Path> = recipe.sources.iter().map(|source| source.path.as_path()).collect();
    let is_folder = recipe.kind == ConversionKind::ExtractFrames;
    // The user was asked about one file's name, but not about what a folder holds.
    let may_replace = !is_folder;

    let mut left_out = Vec::new();
    progress.begin(files.len());
    for file in files {
        let path = if is_folder { to.join(&file.name) } else { to.to_owned() };
        if let Err(fault) = file.conversion.write(&path, &sources, may_replace) {
            left_out.push(Failure::new(&path, &fault));
        }
        progress.step()?;
    }
    Ok(Exported {
        message: format!("Wrote {}.", counted(files.len() - left_out.len(), "file")),
        left_out,
        tone: Tone::Done,
    })
}
