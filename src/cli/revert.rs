//! `cutline revert`: undoes saves from the journal.

use crate::cli::console::{Console, Status};
use crate::cli::journal::standard_journal;
use crate::cli::saving::distinct;
use crate::edit::save::{History, Journal};
use crate::error::{Fault, Result};
use crate::library::revert::{self, RevertOptions, Reverted};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Revert {
    /// Files or folders
    #[arg(value_name = "PATH", required_unless_present = "last_batch")]
    paths: Vec<PathBuf>,
    /// Look in folders within folders too
    #[arg(short, long)]
    recursive: bool,
    /// Revert every file of the most recent save
    #[arg(long, conflicts_with = "paths")]
    last_batch: bool,
    /// Revert a read-only file, which stays read-only
    #[arg(long)]
    allow_read_only: bool,
}

pub(super) fn run(options: &Revert, console: &mut Console) {
    let Some(journal) = standard_journal(console) else { return };
    let reverted = revert_in(&journal, options, console);
    for Reverted { path, outcome } in console.attempt(journal.folder(), reverted).unwrap_or_default() {
        match outcome {
            Ok(action) => console.line(&format!("{}: reverted “{action}”", path.display())),
            Err(Fault::ReadOnly) => {
                let text = "not reverted: the file is read-only. --allow-read-only reverts it all the same.";
                console.note_on(&path, text);
                console.raise(Status::NeedsConsent);
            }
            Err(fault) => console.fail(&path, &fault),
        }
    }
}

fn revert_in(journal: &Journal, options: &Revert, console: &mut Console) -> Result<Vec<Reverted>> {
    let nothing = || Fault::refused("there is no save to revert");
    let history = History::read(journal)?;
    let permitted = RevertOptions { only_batch: None, allow_read_only: options.allow_read_only };
    if options.last_batch {
        let last = history.saves().first().ok_or_else(nothing)?;
        return revert::revert_batch(journal, last.batch, None, permitted);
    }

    let mut paths: Vec<PathBuf> = Vec::new();
    for path in &options.paths {
        let mut files = console.expand(std::slice::from_ref(path), options.recursive);
        // In a folder, files that were never saved are not mistakes.
        files.retain(|file| file == path || !matches!(history.knows(file), Ok(false)));
        paths.extend(files);
    }
    if paths.is_empty() {
        return Err(nothing());
    }
    revert::revert(journal, &distinct(paths), permitted)
}
