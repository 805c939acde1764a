//! `cutline journal`, and the recovery that comes before every subcommand.

use crate::cli::console::Console;
use crate::edit::save::{Journal, JournalledSave, WaitingSave};
use crate::error::Fault;
use crate::metadata::text::counted;
use crate::tags::display::byte_count;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct JournalOptions {
    /// Forget every save, so that none can be reverted; what waits to be recovered stays
    #[arg(long, conflicts_with_all = ["restore", "discard"])]
    clear: bool,
    /// Write the copy that is kept from before this interrupted save
    #[arg(long, value_name = "ID", requires = "output", conflicts_with = "discard")]
    restore: Option<String>,
    /// The file or folder to restore it to; nothing is overwritten
    #[arg(short, long, value_name = "FILE", requires = "restore")]
    output: Option<PathBuf>,
    /// Let this interrupted save go for good, with the copy that is kept for it
    #[arg(long, value_name = "ID")]
    discard: Option<String>,
}

/// Mends what a crash left, before any command runs. Returns what has to wait.
pub(super) fn recover(console: &Console) -> Vec<WaitingSave> {
    let recovery = Journal::standard().map(|journal| journal.recover()).unwrap_or_default();
    for news in &recovery.news {
        console.note(news);
    }
    recovery.waiting
}

pub(super) fn mention(waiting: &[WaitingSave], console: &Console) {
    if !waiting.is_empty() {
        let saves = counted(waiting.len(), "interrupted save");
        console.note(&format!("{saves} could not be recovered yet; `cutline journal` says more"));
    }
}

pub(super) fn standard_journal(console: &mut Console) -> Option<Journal> {
    let journal = Journal::standard().ok_or_else(|| Fault::refused("there is no home folder to keep it in"));
    console.attempt(Path::new("journal"), journal)
}

pub(super) fn run(options: &JournalOptions, waiting: &[WaitingSave], console: &mut Console) {
    let Some(journal) = standard_journal(console) else { return };
    if let (Some(id), Some(to)) = (&options.restore, &options.output) {
        if let Some(save) = find(waiting, id, &journal, console) {
            restore(save, to, console);
        }
        return;
    }
    if let Some(id) = &options.discard {
        if let Some(save) = find(waiting, id, &journal, console)
            && console.attempt(journal.folder(), save.discard()).is_some()
        {
            console.line(&format!("{id}: discarded"));
        }
        return;
    }

    if options.clear {
        console.attempt(journal.folder(), journal.clear());
    }
    if let Some(saves) = console.attempt(journal.folder(), journal.saves()) {
        let bytes = byte_count(saves.iter().map(JournalledSave::bytes).sum());
        console.line(&format!("{}: {bytes}; saves that can be reverted: {}", journal.folder().display(), saves.len()));
    }
    list(waiting, console);
}

fn find<'a>(waiting: &'a [WaitingSave], id: &str, journal: &Journal, console: &mut Console) -> Option<&'a WaitingSave> {
    let found = waiting.iter().find(|save| save.id() == id);
    let unknown = || Fault::refused(format!("no interrupted save “{id}” waits; `cutline journal` lists those that do"));
    console.attempt(journal.folder(), found.ok_or_else(unknown))
}

fn restore(save: &WaitingSave, to: &Path, console: &mut Console) {
    let to = match save.file().as_deref().and_then(Path::file_name) {
        Some(name) if to.is_dir() => to.join(name),
        _ => to.to_owned(),
    };
    match save.restore_to(&to) {
        Ok(()) => {
            console.line(&format!("{}: restored", to.display()));
            console.note(&format!("the journal keeps its copy until `cutline journal --discard {}`", save.id()));
        }
        Err(Fault::Exists) => console.fail(&to, &Fault::refused("a file of that name exists already; choose another")),
        Err(fault) => console.fail(&to, &fault),
    }
}

fn list(waiting: &[WaitingSave], console: &mut Console) {
    if waiting.is_empty() {
        return;
    }
    console.line("Waiting to be recovered:");
    for save in waiting {
        console.line(&format!("  {}  {}.", save.id(), save.description()));
    }
    console.line("Cutline mends a file once it is back in its place.");
    console.line("--restore ID -o FILE writes a kept copy elsewhere, and --discard ID lets it go for good.");
}
