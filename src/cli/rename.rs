//! The subcommand `rename`, and its undo.

use crate::cli::console::Console;
use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Reach};
use crate::library::folder::is_photo;
use crate::library::naming::Pattern;
use crate::library::transfer::{self, NamedShots, PlannedShot, Report, Surroundings, undo};
use crate::metadata::text::counted;
use crate::platform;
use clap::Args;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Rename {
    /// Files or folders. A photo's raw file or JPEG and their sidecars are renamed with it
    #[arg(value_name = "PATH", required_unless_present = "undo")]
    paths: Vec<PathBuf>,
    /// The new name without its ending, with a template's variables and {sequence}
    #[arg(long, value_name = "PATTERN", value_parser = pattern, required_unless_present = "undo")]
    name: Option<Pattern>,
    /// The first number of {sequence}
    #[arg(long, value_name = "N", default_value_t = 1)]
    start: usize,
    /// Look in folders within folders too
    #[arg(short, long)]
    recursive: bool,
    /// Take back the last rename or move, the window's too; repeat to go further back
    #[arg(long, conflicts_with_all = ["paths", "name", "start", "recursive"])]
    undo: bool,
    /// Go on without the photos that cannot have their names, instead of renaming none
    #[arg(long)]
    skip_clashes: bool,
    /// List the new names, and change nothing
    #[arg(long)]
    dry_run: bool,
}

fn pattern(text: &str) -> Result<Pattern, String> {
    Pattern::parse(text).map_err(|fault| fault.to_string())
}

pub(super) fn run(options: &Rename, console: &mut Console) {
    let surroundings =
        Surroundings { disk: Disk::default(), data_folder: platform::data_folder(), reach: Reach::WholeShot };
    let planned = match &options.name {
        Some(pattern) => {
            let photos = only_photos(console.expand(&options.paths, options.recursive), console);
            let shots = NamedShots::read(&photos, surroundings.reach, &Progress::default());
            shots.map(|shots| shots.plan(pattern, options.start))
        }
        None => undo::plan(surroundings.data_folder.as_deref()),
    };
    let Some(plan) = console.attempt(Path::new("rename"), planned) else { return };

    for shot in &plan.shots {
        if let Some(obstacle) = &shot.obstacle {
            console.fail(&shot.lead().from, &Fault::refused(obstacle.as_str()));
        }
    }
    for photo in &plan.gone {
        console.fail(photo, &Fault::refused("it has been deleted or moved again, and cannot be put back"));
    }
    let is_held_up = plan.count_blocked() > 0 && !options.skip_clashes;
    if options.dry_run {
        list(plan.going(), console);
    } else if !is_held_up {
        console.begin(plan.going().count());
        let done = transfer::carry_out(&plan, &surroundings, &Progress::default(), || console.advance());
        if let Some(report) = console.attempt(Path::new("rename"), done) {
            tell(&report, console);
        }
    }

    if is_held_up && plan.going().next().is_some() {
        let verdict = if options.dry_run { "would be" } else { "was" };
        let blocked = counted(plan.count_blocked(), "photo");
        console.note(&format!("nothing {verdict} renamed; --skip-clashes goes on without {blocked}"));
    }
}

/// A shell's `*` also names sidecars, which would be parted from their photos if they got numbers of their own.
fn only_photos(paths: Vec<PathBuf>, console: &mut Console) -> Vec<PathBuf> {
    let (photos, others): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.into_iter().partition(|path| is_photo(path) || !path.exists());
    if others.is_empty() {
        return photos;
    }

    let shots = companions::gather(&photos, Reach::WholeShot);
    let going_along: HashSet<PathBuf> =
        shots.iter().flat_map(|shot| &shot.sidecars).filter_map(|sidecar| sidecar.canonicalize().ok()).collect();
    for other in others {
        if !other.canonicalize().is_ok_and(|real| going_along.contains(&real)) {
            console.fail(
                &other,
                &Fault::refused("not renamed: it is neither a photo nor the sidecar of one that is named"),
            );
        }
    }
    photos
}

fn list<'a>(shots: impl Iterator<Item = &'a PlannedShot>, console: &mut Console) {
    for file in shots.flat_map(|shot| &shot.files).filter(|file| file.from != file.to) {
        console.line(&format!("{} → {}", file.from.display(), file.to.display()));
    }
}

fn tell(report: &Report, console: &mut Console) {
    list(report.done.iter(), console);
    for failure in &report.failures {
        console.fail(&failure.path, &Fault::refused(failure.why.as_str()));
    }
    for warning in &report.warnings {
        console.note(warning);
    }
    if report.can_be_undone && console.is_terminal() {
        console.note("`cutline rename --undo` takes this back");
    }
}
