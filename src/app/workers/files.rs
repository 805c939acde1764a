//! Previews and carries out a rename, a copy, a move or an undo.

use crate::app::state::action::Action;
use crate::app::state::files::{FileJob, FilesAction, FilesTask, Preview, PreviewOrder};
use crate::app::state::wording::counted;
use crate::app::workers::environment::Folders;
use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::error::{Fault, Result};
use crate::library::companions;
use crate::library::naming::Pattern;
use crate::library::transfer::{self, Kind, NamedShots, Plan, Report, Surroundings, undo};
use std::sync::Arc;

pub(crate) fn run(task: FilesTask, folders: &Folders, progress: &Progress) -> Action {
    match task {
        FilesTask::Preview(mut order) => {
            let plan = plan(&mut order, folders, progress).map(Arc::new).map_err(|fault| fault.to_string());
            previewed(&order, plan)
        }
        FilesTask::CarryOut { plan, reach } => {
            let surroundings = Surroundings { disk: Disk::default(), data_folder: folders.data.clone(), reach };
            let report = match transfer::carry_out(&plan, &surroundings, progress, || {}) {
                Ok(report) => Ok(Box::new(report)),
                Err(Fault::Cancelled) => Ok(Box::new(Report { is_stopped: true, ..Report::default() })),
                Err(fault) => Err(format!("no file was touched: {fault}")),
            };
            FilesAction::Ended { plan, report }.into()
        }
    }
}

pub(crate) fn label(task: &FilesTask) -> Option<String> {
    let FilesTask::CarryOut { plan, .. } = task else { return None };
    let doing = match plan.kind {
        Kind::Copy => "Copying",
        Kind::Move => "Moving",
        Kind::Rename => "Renaming",
        Kind::Undo { .. } => "Putting back",
    };
    Some(format!("{doing} {}", counted(plan.going().count(), "photo")))
}

/// What a task answers if it panics.
pub(crate) fn failure(task: &FilesTask, why: String) -> Action {
    match task {
        FilesTask::Preview(order) => previewed(order, Err(why)),
        FilesTask::CarryOut { plan, .. } => FilesAction::Ended { plan: plan.clone(), report: Err(why) }.into(),
    }
}

fn previewed(order: &PreviewOrder, plan: Result<Arc<Plan>, String>) -> Action {
    let preview = Preview { form: order.form.clone(), plan, shots: order.shots.clone() };
    FilesAction::Previewed { serial: order.serial, preview: Box::new(preview) }.into()
}

fn plan(order: &mut PreviewOrder, folders: &Folders, progress: &Progress) -> Result<Plan> {
    let into_folder =
        |kind: Kind| Plan::into_folder(kind, &companions::gather(&order.photos, order.reach), &order.folder);
    match order.job {
        FileJob::Copy => Ok(into_folder(Kind::Copy)),
        FileJob::Move => Ok(into_folder(Kind::Move)),
        FileJob::Rename => plan_rename(order, progress),
        FileJob::Undo => undo::plan(folders.data.as_deref()),
    }
}

/// Leaves what it read in `order`, for the next preview.
fn plan_rename(order: &mut PreviewOrder, progress: &Progress) -> Result<Plan> {
    let pattern = Pattern::parse(&order.form.text)?;
    let first_number = match order.form.first_number.trim().parse() {
        Ok(number) => number,
        Err(_) if pattern.has_sequence() => return Err(Fault::refused("the first number must be a whole number")),
        Err(_) => 1,
    };
    let shots = match order.shots.take() {
        Some(shots) => shots,
        None => Arc::new(NamedShots::read(&order.photos, order.reach, progress)?),
    };
    Ok(order.shots.insert(shots).plan(&pattern, first_number))
}
