//! Standard output for results, standard error for everything else, and the exit status that they add up to.

use super::arguments::{Inputs, Reading};
use crate::error::{Fault, Result};
use crate::library::folder::{Listing, Walk};
use crate::metadata::text::{Charset, counted, printable};
use crate::photo::Photo;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Later ones win.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done,
    NeedsConsent,
    Failed,
    Usage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PartlyRead {
    GivesNothing,
    GivesTheRest,
}

pub(super) struct Console {
    out: BufWriter<Stdout>,
    status: Status,
    /// Why standard output stopped taking results.
    broken: Option<io::Error>,
    bar: Option<ProgressBar>,
}

impl Console {
    pub(super) fn new() -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, io::stdout()), status: Status::Done, broken: None, bar: None }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.out.get_ref().is_terminal()
    }

    fn above_bar<T>(bar: &Option<ProgressBar>, print: impl FnOnce() -> T) -> T {
        if let Some(bar) = bar { bar.suspend(print) } else { print() }
    }

    /// Bytes that are already safe for where they are going.
    pub(super) fn raw(&mut self, bytes: &[u8]) {
        let (flush, out) = (self.is_terminal(), &mut self.out);
        if self.broken.is_none() {
            self.broken = Self::above_bar(&self.bar, || {
                out.write_all(bytes).and_then(|()| if flush { out.flush() } else { Ok(()) })
            })
            .err();
        }
    }

    pub(super) fn line(&mut self, text: &str) {
        self.raw(format!("{}\n", printable(text)).as_bytes());
    }

    pub(super) fn json(&mut self, value: &impl serde::Serialize) {
        self.raw(&json_line(value));
    }

    pub(super) fn note(&self, text: &str) {
        Self::above_bar(&self.bar, || writeln!(io::stderr(), "cutline: {}", printable(text)).ok());
    }

    pub(super) fn note_on(&self, path: &Path, text: &str) {
        self.note(&format!("{}: {text}", path.display()));
    }

    pub(super) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub(super) fn is_waiting_for_consent(&self) -> bool {
        self.status == Status::NeedsConsent
    }

    pub(super) fn fail(&mut self, path: &Path, fault: &Fault) {
        self.note_on(
            path,
            &format!("{fault}{}", if matches!(fault, Fault::Exists) { "; --force overwrites it" } else { "" }),
        );
        self.raise(Status::Failed);
    }

    /// Reports a failure, and gives a success.
    pub(super) fn attempt<T>(&mut self, path: &Path, result: Result<T>) -> Option<T> {
        result.map_err(|fault| self.fail(path, &fault)).ok()
    }

    pub(super) fn usage(&mut self, text: &str) {
        self.note(text);
        self.raise(Status::Usage);
    }

    /// Shows a bar, on a terminal only, for a run long enough to need one.
    pub(super) fn begin(&mut self, files: usize) {
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left").ok();
        self.bar = style
            .filter(|_| files > 20 && io::stderr().is_terminal())
            .map(|style| ProgressBar::new(files as u64).with_style(style));
    }

    pub(super) fn advance(&self) {
        self.bar.iter().for_each(|bar| bar.inc(1));
    }

    /// The files that `paths` name, with folders listed. A folder that can be read only in part gives none, so that no
    /// edit reaches half of it.
    pub(super) fn expand(&mut self, paths: &[PathBuf], recursive: bool) -> Vec<PathBuf> {
        self.list(paths, recursive, PartlyRead::GivesNothing)
    }

    /// As [`Self::expand`], for a command that changes no photo, and so goes on past a folder that cannot be read.
    pub(super) fn expand_readable(&mut self, paths: &[PathBuf], recursive: bool) -> Vec<PathBuf> {
        self.list(paths, recursive, PartlyRead::GivesTheRest)
    }

    fn list(&mut self, paths: &[PathBuf], recursive: bool, partly_read: PartlyRead) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for path in paths {
            if path.is_dir() {
                files.extend(self.list_folder(path, recursive, partly_read));
            } else {
                files.push(path.clone());
            }
        }
        files
    }

    fn list_folder(&mut self, top: &Path, recursive: bool, partly_read: PartlyRead) -> Vec<PathBuf> {
        let mut all = Listing::default();
        let mut is_complete = true;
        for (folder, listing) in Walk::new(top, recursive) {
            match self.attempt(&folder, listing.map_err(Fault::from)) {
                Some(listing) => all.absorb(listing),
                None => is_complete = false,
            }
        }

        if is_complete {
            self.remark_on_listing(top, &all, recursive);
        } else if partly_read == PartlyRead::GivesNothing && !all.photos.is_empty() {
            self.note_on(top, "all of it is left out, since part of it cannot be read");
            return Vec::new();
        }
        all.photos
    }

    fn remark_on_listing(&self, folder: &Path, listing: &Listing, recursive: bool) {
        if listing.photos.is_empty() {
            let hint = if recursive { "" } else { "; -r looks in the folders within it" };
            self.note_on(folder, &format!("the folder has no photos{hint}"));
        }
        if listing.unopenable.count() > 0 {
            let files = counted(listing.unopenable.count(), "file");
            self.note_on(folder, &format!("left out {files} that Cutline cannot open: {}", listing.unopenable.kinds()));
        }
    }

    /// Opens each file and runs `work` on it, in parallel, then hands the results to `report` in order.
    pub(super) fn each_photo<T: Send>(
        &mut self,
        inputs: &Inputs,
        work: impl Fn(Photo) -> Result<T> + Sync,
        report: impl FnMut(&mut Self, &Path, Result<T>),
    ) {
        let Reading { recursive, encoding } = inputs.reading;
        let files = self.expand(&inputs.paths, recursive);
        self.each_of(&files, encoding, work, report);
    }

    /// As [`Self::each_photo`], for files that are listed already.
    pub(super) fn each_of<T: Send>(
        &mut self,
        files: &[PathBuf],
        encoding: Option<Charset>,
        work: impl Fn(Photo) -> Result<T> + Sync,
        mut report: impl FnMut(&mut Self, &Path, Result<T>),
    ) {
        let run = |path: &PathBuf| {
            Photo::open_as(path, encoding).and_then(|photo| {
                let source = photo.source.clone();
                let outcome = work(photo);
                source.check_reads()?;
                outcome
            })
        };
        self.begin(files.len());
        for group in files.chunks(128) {
            let results: Vec<Result<T>> =
                if let [path] = group { vec![run(path)] } else { group.par_iter().map(run).collect() };
            for (path, result) in group.iter().zip(results) {
                report(self, path, result);
                self.advance();
            }
            if self.broken.is_some() {
                return;
            }
        }
    }

    pub(super) fn finish(mut self) -> ExitCode {
        self.bar.take().inspect(ProgressBar::finish_and_clear);
        // A reader such as `head` that has seen enough is no failure.
        if let Some(error) =
            self.broken.take().or(self.out.flush().err()).filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            self.fail(Path::new("standard output"), &error.into());
        }
        ExitCode::from(match self.status {
            Status::Done => 0,
            Status::Failed => 1,
            Status::Usage => 2,
            Status::NeedsConsent => 3,
        })
    }
}

/// One line of JSON. JSON lets DEL and the C1 controls stand bare, which a terminal might act on.
pub(super) fn json_line(value: &impl serde::Serialize) -> Vec<u8> {
    let mut line = serde_json::to_string(value).unwrap_or_default();
    let is_control = |at: usize| line.as_bytes()[at] == 0x7F || line.as_bytes()[at + 1] < 0xA0;
    if memchr::memchr2_iter(0x7F, 0xC2, line.as_bytes()).any(is_control) {
        line = line
            .chars()
            .map(|c| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
            .collect();
    }
    line.push('\n');
    line.into_bytes()
}
