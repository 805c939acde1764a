//! Looks at a card for the Import dialog, and imports it.

use crate::app::state::action::Action;
use crate::app::state::import::{ImportAction, ImportTask, Survey, SurveyOrder};
use crate::app::state::wording::file_name;
use crate::app::workers::environment::Environment;
use crate::app::workers::storage;
use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::error::Fault;
use crate::library::import::{self, Card, Depth, Event, Order};
use crate::platform;
use std::sync::Arc;
use std::time::Duration;

/// A source that is still being typed is not read.
const TYPING_PAUSE: Duration = Duration::from_millis(250);

pub(crate) fn run(task: ImportTask, environment: &Environment, progress: &Progress) -> Action {
    let answer = match task {
        ImportTask::FindOffers => {
            // The Templates dialog tells of those that cannot be read.
            let folder = storage::templates_folder(&environment.folders);
            let kept = folder.map(|folder| storage::kept_templates(&folder, &mut Vec::new())).unwrap_or_default();
            let templates = kept.into_iter().map(|kept| kept.template).collect();
            ImportAction::Offers { cards: platform::mounted_cards(), templates }
        }
        ImportTask::Survey(order) => ImportAction::Surveyed(Box::new(survey(order))),
        ImportTask::Run(order) => perform(&order, environment, progress),
    };
    answer.into()
}

pub(crate) fn label(task: &ImportTask) -> Option<String> {
    let ImportTask::Run(order) = task else { return None };
    Some(format!("Importing into {}", file_name(&order.destination)))
}

/// The answer if the task panics.
pub(crate) fn failure(task: &ImportTask, why: String) -> Action {
    let answer = match task {
        ImportTask::FindOffers => ImportAction::Offers { cards: Vec::new(), templates: Vec::new() },
        ImportTask::Survey(SurveyOrder { source, progress, .. }) => {
            let survey = Survey { source: source.clone(), card: Err(why), forecast: None, progress: progress.clone() };
            ImportAction::Surveyed(Box::new(survey))
        }
        ImportTask::Run(_) => ImportAction::Ended(Err(why)),
    };
    answer.into()
}

fn survey(SurveyOrder { source, card, order, progress }: SurveyOrder) -> Survey {
    let card = match card {
        Some(card) => Ok(card),
        None => {
            std::thread::sleep(TYPING_PAUSE);
            Card::read(std::slice::from_ref(&source), &progress).map(Arc::new).map_err(|fault| fault.to_string())
        }
    };
    let mut forecast = None;
    if let (Ok(card), Some(order)) = (&card, order) {
        forecast = Some(import::forecast(card, &order, Depth::Glance, &progress).map_err(|fault| fault.to_string()));
    }
    Survey { source, card, forecast, progress }
}

fn perform(order: &Order, environment: &Environment, progress: &Progress) -> ImportAction {
    let outcome = import::import(order, &Disk::default(), progress, &mut |event| {
        if matches!(event, Event::Began { .. }) {
            environment.outbox.send(ImportAction::Began.into());
        }
    });
    ImportAction::Ended(outcome.map_err(|fault| match fault {
        Fault::Cancelled => "you stopped it".into(),
        other => other.to_string(),
    }))
}
