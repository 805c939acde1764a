//! `cutline check`: holds files against their standards, and mends what has one safe answer.

use crate::archive::check::{self as checker, Profile, Verdict};
use crate::archive::report::{self, CheckedFile};
use crate::cli::arguments::Inputs;
use crate::cli::console::{Console, Status};
use crate::cli::saving::{self, Saving, Stream};
use crate::decode::Progress;
use crate::error::Result;
use crate::library::job::{Job, Mending};
use crate::photo::Photo;
use clap::Args;
use std::path::Path;

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    inputs: Inputs,
    /// The standard to check against, instead of the one that the file claims
    #[arg(long)]
    profile: Option<Profile>,
    /// Print one JSON object a file
    #[arg(long)]
    json: bool,
    /// Print one self-contained HTML page
    #[arg(long, conflicts_with = "json")]
    html: bool,
    /// Decode every picture too, to find damage inside compressed data
    #[arg(long)]
    deep: bool,
    /// First mend what has one safe answer, as an ordinary save
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    saving: Saving,
}

pub(super) fn run(options: &Check, console: &mut Console) {
    if options.fix {
        repair(options, console);
    }
    // A repair that waits for consent leaves its errors in place; the question is the news.
    let is_waiting = console.is_waiting_for_consent();

    let mut all = Vec::new();
    let check = |photo: Photo| verdict_on(&photo, options);
    console.each_photo(&options.inputs, check, |console, path, verdict| {
        match &verdict {
            Ok(verdict) if verdict.errors() > 0 && !is_waiting => console.raise(Status::Failed),
            Ok(_) => {}
            Err(fault) => console.fail(path, fault),
        }
        if options.json {
            console.json(&report::json(&CheckedFile::new(path, verdict)));
        } else if options.html {
            all.push(CheckedFile::new(path, verdict));
        } else if let Ok(verdict) = &verdict {
            print_verdict(path, verdict, console);
        }
    });

    if options.html {
        for line in report::html(&all).lines() {
            console.line(line);
        }
    }
}

fn repair(options: &Check, console: &mut Console) {
    let reading = &options.inputs.reading;
    let mending = Some(Mending { profile: options.profile });
    let mut jobs = Vec::new();
    for path in saving::distinct(console.expand(&options.inputs.paths, reading.recursive)) {
        jobs.push(Job { path, mending, charset: reading.encoding, ..Job::default() });
    }
    saving::save(&jobs, &options.saving, Stream::Notes, console);
}

fn verdict_on(photo: &Photo, options: &Check) -> Result<Verdict> {
    if options.deep {
        checker::check_deeply(photo, options.profile, &Progress::default())
    } else {
        Ok(checker::check(photo, options.profile))
    }
}

fn print_verdict(path: &Path, verdict: &Verdict, console: &mut Console) {
    console.line(&format!("{}: {}", path.display(), verdict.headline()));
    for finding in &verdict.findings {
        let fixable = if finding.repair.is_some() { " --fix mends this." } else { "" };
        console.line(&format!(
            "  {:7}  {:14}  {} ({}){fixable}",
            finding.severity.name(),
            finding.place(),
            finding.message,
            finding.reference()
        ));
    }
}
