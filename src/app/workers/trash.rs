//! Finds the files that would go to the trash, and takes them there.

use crate::app::state::action::Action;
use crate::app::state::notices::{Failure, Tone};
use crate::app::state::trash::{TrashAction, TrashReport, TrashTask, Unwanted};
use crate::app::state::wording::counted;
use crate::decode::Progress;
use crate::library::trashing::{Stuck, Survey};
use crate::platform::trash::{Trash, no_trash};

pub(crate) fn run(task: TrashTask, trash: Option<&dyn Trash>, progress: &Progress) -> Action {
    let answer = match (task, trash) {
        (TrashTask::Survey(order), _) => {
            let survey = match order.unwanted {
                Unwanted::Chosen(_) => Survey::of(&order.photos, order.reach),
                Unwanted::Rejects => Survey::of_rejects(&order.photos, order.reach, &order.unsaved),
            };
            TrashAction::Surveyed { order, survey }
        }
        (TrashTask::Move(survey), Some(trash)) => TrashAction::Ended(move_all(&survey, trash, progress)),
        (TrashTask::Move(_), None) => TrashAction::Abandoned(no_trash().to_string()),
    };
    answer.into()
}

/// Stops only between shots.
fn move_all(survey: &Survey, trash: &dyn Trash, progress: &Progress) -> TrashReport {
    let mut report = TrashReport { shot_count: survey.shots.len(), ..TrashReport::default() };
    progress.begin(survey.shots.len());
    for shot in &survey.shots {
        let gone_count = match shot.move_to(trash) {
            Ok(()) => {
                report.gone_count += 1;
                shot.files.len()
            }
            Err(stuck) => {
                report.failures.push(failure_of(&stuck));
                stuck.gone_count
            }
        };
        report.gone_files.extend(shot.files.iter().take(gone_count).map(|file| file.path.clone()));
        if progress.step().is_err() {
            break;
        }
    }
    report
}

fn failure_of(stuck: &Stuck) -> Failure {
    let mut failure = Failure::new(&stuck.path, &stuck.fault);
    if stuck.gone_count > 0 {
        failure.why +=
            &format!(". It stays, though {} of its shot went to the trash", counted(stuck.gone_count, "file"));
        failure.is_as_it_was = false;
    }
    failure
}

pub(crate) fn label(task: &TrashTask) -> Option<String> {
    match task {
        TrashTask::Survey(_) => None,
        TrashTask::Move(survey) => Some(format!("Moving {} to the trash", counted(survey.shots.len(), "photo"))),
    }
}

/// The answer to a task that panics.
pub(crate) fn failure(task: &TrashTask, why: String) -> Action {
    match task {
        TrashTask::Survey(_) => Action::Notify(Tone::Failure, why),
        TrashTask::Move(_) => TrashAction::Abandoned(why).into(),
    }
}
