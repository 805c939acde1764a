//! What `set` and `check --fix` share: the flags that govern a save, and the report of a batch of saves.

use crate::cli::console::{Console, Status};
use crate::edit::save::{Journal, SaveOptions, Saver, Transaction};
use crate::edit::{Consent, Permissions, Plan};
use crate::error::Fault;
use crate::library::batch::{self, Outcome};
use crate::library::job::Job;
use crate::platform;
use clap::Args;
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Saving {
    /// Show what would change, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Keep each file's modification time
    #[arg(long)]
    keep_modified: bool,
    /// Leave none of these files' old values in the undo journal, so that neither this save nor earlier ones can be
    /// reverted
    #[arg(long)]
    no_journal: bool,
    #[command(flatten)]
    consents: Consents,
}

#[derive(Args)]
#[command(next_help_heading = "Consent")]
struct Consents {
    /// Save a file that follows a newer standard than Cutline does, keeping its unknown tags
    #[arg(long)]
    allow_newer: bool,
    /// Remove unknown tags: those named by --remove-tag, or else all of them
    #[arg(long)]
    drop_unknown: bool,
    /// Remove the Exif thumbnail if there is no other way to make room
    #[arg(long)]
    drop_thumbnail: bool,
    /// Save a read-only file, which stays read-only
    #[arg(long)]
    allow_read_only: bool,
    /// Change the capture time
    #[arg(long)]
    allow_capture_time: bool,
    /// Save a file with Content Credentials, which then no longer validate
    #[arg(long)]
    allow_signed: bool,
}

/// Where the lines go that tell what was saved.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Results,
    /// For a command whose results are something else.
    Notes,
}

impl Stream {
    fn say(self, line: &str, console: &mut Console) {
        match self {
            Self::Results => console.line(line),
            Self::Notes => console.note(line),
        }
    }
}

impl Saving {
    pub(super) fn permissions(&self) -> Permissions {
        Permissions {
            newer: self.consents.allow_newer,
            drop_unknown: self.consents.drop_unknown,
            drop_thumbnail: self.consents.drop_thumbnail,
            read_only: self.consents.allow_read_only,
            capture_time: self.consents.allow_capture_time,
            signed: self.consents.allow_signed,
        }
    }

    /// A dry run has none.
    pub(super) fn saver(&self) -> Option<Saver> {
        if self.dry_run {
            return None;
        }
        let options = SaveOptions { keep_modified: self.keep_modified, no_journal: self.no_journal };
        Some(Saver::new(Journal::standard(), options))
    }

    fn tell(&self, path: &Path, plan: &Plan, stream: Stream, console: &mut Console) {
        let done = match plan.transactions.first() {
            None => "nothing to change".to_owned(),
            Some(first) => {
                let would_have = if self.dry_run { "would have " } else { "" };
                format!("{would_have}{}{}", first.action, mention_of_sidecars(&plan.transactions))
            }
        };
        stream.say(&format!("{}: {done}", path.display()), console);
        self.tell_details(path, plan, stream, console);
    }

    /// The plan's notices, and in a dry run each old and new value.
    pub(super) fn tell_details(&self, path: &Path, plan: &Plan, stream: Stream, console: &mut Console) {
        if self.dry_run {
            for change in &plan.changes {
                let frame = if plan.frame_count > 1 { format!("frame {}, ", change.frame + 1) } else { String::new() };
                let line = format!("  {frame}{}: {} → {}", change.what, quoted(&change.old), quoted(&change.new));
                stream.say(&line, console);
            }
        }
        for notice in &plan.notices {
            console.note_on(path, notice);
        }
    }
}

fn quoted(value: &str) -> String {
    if value.is_empty() { "(none)".into() } else { format!("“{value}”") }
}

/// Which files a save writes, if a sidecar is among them.
fn mention_of_sidecars(transactions: &[Transaction]) -> String {
    let mut sidecars = Vec::new();
    for transaction in transactions {
        if transaction.is_for_sidecar() {
            sidecars.push(transaction.target.display().to_string());
        }
    }

    let sidecars = sidecars.join(" and in ");
    if sidecars.is_empty() {
        String::new()
    } else if transactions.first().is_some_and(Transaction::is_for_sidecar) {
        format!(" (in {sidecars})")
    } else {
        format!(" (in the file and in {sidecars})")
    }
}

pub(super) fn save(jobs: &[Job], options: &Saving, stream: Stream, console: &mut Console) {
    let permissions = options.permissions();
    let saver = options.saver();
    let mut is_any_done = false;

    console.begin(jobs.len());
    batch::run(jobs, permissions, saver.as_ref(), |job, outcome| {
        match outcome {
            Outcome::Done(plan) => {
                is_any_done = true;
                options.tell(&job.path, &plan, stream, console);
            }
            Outcome::Asks(plan) => {
                if options.dry_run {
                    options.tell(&job.path, &plan, stream, console);
                }
                ask(&job.path, &plan, permissions, console);
            }
            Outcome::Failed(fault) => fail(&job.path, &fault, console),
        }
        console.advance();
        ControlFlow::Continue(())
    });

    if let Some(saver) = saver {
        saver.finish();
    }
    if options.no_journal && is_any_done {
        console.note("with --no-journal, this save and earlier ones of the same files cannot be reverted");
    }
}

/// Reports a failure to save, with the way round it where there is one.
pub(super) fn fail(path: &Path, fault: &Fault, console: &mut Console) {
    let remedy = match fault {
        Fault::Incomplete => {
            "If it will stay so, `set --sidecar` keeps the edits beside it, and `set -o COPY` saves a copy"
        }
        Fault::NeedsSidecar(_) => "`set --sidecar` leaves it alone and keeps the edits beside it",
        _ => return console.fail(path, fault),
    };
    console.fail(path, &Fault::refused(format!("not saved: {fault}. {remedy}.")));
}

/// Says which consents the plan still needs, and the flags that give them.
pub(super) fn ask(path: &Path, plan: &Plan, permissions: Permissions, console: &mut Console) {
    for consent in plan.unanswered(permissions) {
        let remedy = match consent {
            Consent::Newer { .. } => {
                "--allow-newer saves it and keeps its unknown tags, adding --drop-unknown removes them, and -o COPY saves a copy"
            }
            Consent::DropUnknown { .. } => "--drop-unknown allows that",
            Consent::DropThumbnail { .. } => "--drop-thumbnail allows that",
            Consent::ReadOnly => "--allow-read-only saves it all the same",
            Consent::Signed => {
                "`set --sidecar` leaves it alone and keeps the edits beside it, and --allow-signed saves it all the same"
            }
            Consent::CaptureTime { .. } => "--allow-capture-time allows that",
        };
        console.note_on(path, &format!("not saved: {consent}. {remedy}."));
        for tag in consent.tags() {
            console.note(&format!("  unknown tag: {tag}"));
        }
    }
    console.raise(Status::NeedsConsent);
}

/// Without a file's further names: shifting its time twice would be wrong.
pub(super) fn distinct(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut seen = HashSet::new();
    paths.retain(|path| match platform::identity_at(path) {
        Ok(platform::NO_IDENTITY) | Err(_) => seen.insert(Err(path.canonicalize().unwrap_or(path.clone()))),
        Ok(identity) => seen.insert(Ok(identity)),
    });
    paths
}
