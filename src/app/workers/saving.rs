//! Plans, writes and reverts saves.

use crate::app::state::action::{Action, SaveAction};
use crate::app::state::file::SourceFile;
use crate::app::state::notices::Failure;
use crate::app::state::save::{
    Forecast, ForeseenChange, PlannedSave, Question, Revert, SaveReport, SaveRequest, SavedFile, Unwritable,
};
use crate::app::state::wording::{common_folder, file_name, name_within};
use crate::app::workers::environment::Folders;
use crate::app::workers::listing::read_summary;
use crate::decode::Progress;
use crate::edit::Plan;
use crate::edit::copy::{IfItExists, save_copy};
use crate::edit::save::{SaveOptions, Saver};
use crate::error::Fault;
use crate::library::batch::{self, Outcome};
use crate::library::job::Job;
use crate::library::revert::{self, RevertOptions};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::path::Path;

fn go_on_unless_stopped(progress: &Progress) -> ControlFlow<()> {
    if progress.step().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

pub(crate) fn plan(mut request: SaveRequest, progress: &Progress) -> Action {
    // What is written must be what was reviewed.
    request.jobs.par_iter_mut().for_each(Job::pin);

    let mut forecast = Forecast { remarks: request.remarks.clone(), ..Forecast::default() };
    let folder = common_folder(request.jobs.iter().map(|job| job.path.as_path()));
    let mut flow = ControlFlow::Continue(());
    progress.begin(request.jobs.len());
    batch::run(&request.jobs, request.permissions, None, |job, outcome| {
        foresee(&mut forecast, &request, job, &name_within(folder, &job.path), outcome);
        flow = go_on_unless_stopped(progress);
        flow
    });

    if flow.is_break() {
        return SaveAction::Abandoned(None).into();
    }
    SaveAction::Planned(Box::new(PlannedSave { request, forecast })).into()
}

fn foresee(forecast: &mut Forecast, request: &SaveRequest, job: &Job, name: &str, outcome: Outcome) {
    match outcome {
        Outcome::Done(plan) | Outcome::Asks(plan) => foresee_plan(forecast, request, &job.path, name, plan),
        Outcome::Failed(Fault::Changed) => forecast.changed_on_disk.push(job.path.clone()),
        Outcome::Failed(fault @ (Fault::Incomplete | Fault::NeedsSidecar(_))) if request.copy_to.is_none() => {
            let may_be_copied = matches!(fault, Fault::Incomplete);
            forecast.unwritable.push(Unwritable { path: job.path.clone(), why: fault.to_string(), may_be_copied });
        }
        Outcome::Failed(fault) => forecast.remarks.push(format!("{name} cannot be saved: {fault}")),
    }
}

fn foresee_plan(forecast: &mut Forecast, request: &SaveRequest, path: &Path, name: &str, plan: Plan) {
    for consent in plan.unanswered(request.permissions) {
        forecast.questions.push(Question { path: path.to_owned(), consent: consent.clone() });
    }
    for change in plan.changes {
        let place = if plan.frame_count > 1 { format!("{name}, frame {}", change.frame + 1) } else { name.to_owned() };
        forecast.changes.push(ForeseenChange { place, change });
    }
    for notice in plan.notices {
        forecast.remarks.push(format!("{name}: {notice}"));
    }
}

pub(crate) fn write(request: SaveRequest, keep_modified: bool, folders: &Folders, progress: &Progress) -> Action {
    let saver = Saver::new(folders.journal(), SaveOptions { keep_modified, no_journal: request.no_journal });
    let mut report = SaveReport::default();
    if let (Some(to), [job]) = (&request.copy_to, &request.jobs[..]) {
        match write_copy(job, to, &saver) {
            Ok(notices) => report.notices = notices,
            Err(fault) => report.failures.push(Failure::new(to, &fault)),
        }
    } else {
        progress.begin(request.jobs.len());
        batch::run(&request.jobs, request.permissions, Some(&saver), |job, outcome| {
            record(&mut report, &request, job, outcome);
            go_on_unless_stopped(progress)
        });
        saver.finish();
    }
    SaveAction::Written { request: Box::new(request), report: Box::new(report) }.into()
}

/// Returns the plan's notices.
fn write_copy(job: &Job, to: &Path, saver: &Saver) -> Result<Vec<String>, Fault> {
    let (photo, plan) = job.open_and_plan()?;
    save_copy(&photo, &plan, to, IfItExists::Overwrite, saver)?;
    Ok(plan.notices)
}

fn record(report: &mut SaveReport, request: &SaveRequest, job: &Job, outcome: Outcome) {
    match outcome {
        Outcome::Done(plan) => {
            for notice in plan.notices {
                report.notices.push(format!("{}: {notice}", file_name(&job.path)));
            }
            let reading = read_summary(&SourceFile { path: job.path.clone(), charset: job.charset });
            report.saved.push(SavedFile { job: job.clone(), reading });
        }
        Outcome::Asks(plan) => {
            if let Some(consent) = plan.unanswered(request.permissions).next() {
                report.failures.push(Failure::new(&job.path, &Fault::refused(consent.to_string())));
            }
        }
        Outcome::Failed(Fault::Changed) => report.changed_on_disk.push(job.clone()),
        Outcome::Failed(fault) => {
            if matches!(fault, Fault::HalfWritten { .. }) {
                report.half_saved.push(job.clone());
            }
            report.failures.push(Failure::new(&job.path, &fault));
        }
    }
}

pub(crate) fn revert(Revert { path, companions, batch }: Revert, folders: &Folders) -> Action {
    let Some(journal) = folders.journal() else { return SaveAction::Abandoned(None).into() };
    let options = RevertOptions { only_batch: None, allow_read_only: true };
    let result = match batch {
        Some(batch) => revert::revert_batch(&journal, batch, Some(&path), options),
        None => revert::revert_together(&journal, path, companions, options),
    };
    let reverted = match result {
        Ok(reverted) => reverted,
        Err(fault) => return SaveAction::Abandoned(Some(format!("the journal cannot be read: {fault}"))).into(),
    };

    let mut failures = Vec::new();
    for file in &reverted {
        if let Err(fault) = &file.outcome {
            failures.push(Failure::new(&file.path, fault));
        }
    }
    SaveAction::Reverted { total: reverted.len(), failures }.into()
}
