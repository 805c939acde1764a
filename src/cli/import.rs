//! The `import` subcommand.

use crate::cli::console::{Console, Status};
use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::edit::template::Template;
use crate::error::Result;
use crate::library::import::{self, Card, Depth, Event, Note, Order, Trouble};
use crate::library::naming::{self, Pattern};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Import {
    /// Cards, folders or files; folders within are looked in, and nothing is written there
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// The folder to copy into; it is made if need be
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Also keep untouched originals in this folder
    #[arg(long, value_name = "FOLDER")]
    backup: Option<PathBuf>,
    /// Name the photos by a template's variables and {sequence}, such as {date}_{sequence}
    #[arg(long, value_name = "PATTERN")]
    name: Option<String>,
    /// Apply this template to each copy
    #[arg(long, value_name = "FILE")]
    template: Option<PathBuf>,
    /// Also copy what was imported before and is no longer in the folder
    #[arg(long)]
    again: bool,
    /// Show what would be copied, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub(super) fn run(options: &Import, console: &mut Console) {
    let Some(order) = order(options, console) else { return };
    let outcome = if options.dry_run { rehearse(&order, console) } else { perform(&order, console) };
    if let Err(fault) = outcome {
        console.note(&fault.to_string());
        console.raise(Status::Failed);
        console.line("Nothing was imported.");
    }
}

fn order(options: &Import, console: &mut Console) -> Option<Order> {
    let pattern = match options.name.as_deref().map(Pattern::parse).transpose() {
        Ok(pattern) => pattern,
        Err(fault) => {
            console.usage(&format!("--name: {fault}"));
            return None;
        }
    };
    let template = match &options.template {
        Some(path) => Some(console.attempt(path, Template::load(path))?),
        None => None,
    };
    Some(Order {
        sources: options.sources.clone(),
        destination: options.output.clone(),
        backup: options.backup.clone(),
        pattern,
        template,
        brings_back_gone: options.again,
        ..Order::default()
    })
}

fn rehearse(order: &Order, console: &mut Console) -> Result<()> {
    let progress = Progress::default();
    let forecast = import::forecast(&Card::read(&order.sources, &progress)?, order, Depth::Thorough, &progress)?;
    tell_notes(&forecast.notes, order, console);
    if Trouble::Clash.count_in(&forecast.notes) > 0 {
        console.line("Nothing would be imported.");
        return Ok(());
    }

    for (from, to) in &forecast.copies {
        console.line(&format!("{} -> {}", from.display(), to.display()));
    }
    if !forecast.present.is_empty() {
        console.line(&format!("Already there: {}.", forecast.present));
    }
    console.line(&format!("Would import {}. This was a dry run: nothing was written.", forecast.new));
    Ok(())
}

fn perform(order: &Order, console: &mut Console) -> Result<()> {
    let report = import::import(order, &Disk::default(), &Progress::default(), &mut |event| match event {
        Event::Began { shots } => console.begin(shots),
        Event::Arrived { from, to } => console.line(&format!("{} -> {}", from.display(), to.display())),
        Event::ShotDone => console.advance(),
    })?;
    tell_notes(&report.notes, order, console);

    let sources: Vec<String> = order.sources.iter().map(|source| source.display().to_string()).collect();
    let source = if sources.len() > 2 { format!("the {} sources", sources.len()) } else { sources.join(" and ") };
    console.line(&report.summary());
    console.line(&report.verdict(&source));
    Ok(())
}

fn tell_notes(notes: &[Note], order: &Order, console: &mut Console) {
    for note in notes {
        console.note_on(&note.path, &note.why);
        // Whoever culled a photo meant it to be gone.
        if !matches!(note.trouble, Trouble::Gone | Trouble::Remark) {
            console.raise(Status::Failed);
        }
    }
    if Trouble::Clash.count_in(notes) > 0 {
        console.note(&format!("names clash; to go on, {} (--name)", naming::advice_on_clashes(order.pattern.as_ref())));
    } else if Trouble::Gone.count_in(notes) > 0 {
        console.note("--again imports what is no longer in the destination");
    }
}
