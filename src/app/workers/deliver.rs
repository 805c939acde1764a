//! Writes deliveries, and keeps their presets.

use crate::app::state::action::Action;
use crate::app::state::deliver::{DeliverAction, DeliverTask, DeliveryOrder, DeliveryReport, Example};
use crate::app::state::notices::{Failure, Tone};
use crate::app::state::wording::counted;
use crate::app::workers::environment::Folders;
use crate::decode::Progress;
use crate::error::{Fault, Result};
use crate::library::companions;
use crate::library::deliver::presets::Presets;
use crate::library::deliver::{Delivery, Original, Refusal};
use crate::library::naming::NameFacts;
use crate::library::query::Query;
use std::collections::HashMap;
use std::path::PathBuf;

pub(crate) fn run(task: DeliverTask, folders: &Folders, progress: &Progress) -> Action {
    let action = match task {
        DeliverTask::ReadPresets => {
            let presets = folders.data.as_deref().map_or(Ok(Presets::default()), Presets::load);
            DeliverAction::PresetsRead(presets.map_err(|fault| fault.to_string()))
        }
        DeliverTask::ChangePreset { name, options } => {
            let folder = folders.data.as_deref().ok_or_else(|| Fault::refused("there is no home folder to keep it in"));
            let presets = folder.and_then(|folder| Presets::change(folder, &name, options));
            DeliverAction::PresetsRead(presets.map_err(|fault| format!("the presets were not changed: {fault}")))
        }
        DeliverTask::ReadExample(path) => {
            DeliverAction::ExampleRead(Box::new(Example { facts: NameFacts::read(&path), path }))
        }
        DeliverTask::Write(order) => DeliverAction::Ended(match write(&order, progress) {
            Ok(report) => Ok(Box::new(report)),
            Err(Fault::Cancelled) => Err("it was stopped".into()),
            Err(fault) => Err(fault.in_file(&order.folder).to_string()),
        }),
    };
    action.into()
}

pub(crate) fn label(task: &DeliverTask) -> Option<String> {
    let DeliverTask::Write(order) = task else { return None };
    Some(format!("Delivering {}", counted(order.originals.len(), "photo")))
}

/// The state counts the deliveries that run, so one that panics must still end.
pub(crate) fn failure(task: &DeliverTask, why: String) -> Action {
    match task {
        DeliverTask::Write(_) => DeliverAction::Ended(Err(why)).into(),
        _ => Action::Notify(Tone::Failure, why),
    }
}

fn write(order: &DeliveryOrder, progress: &Progress) -> Result<DeliveryReport> {
    let delivery = Delivery::plan(&with_companions(order), &Query::default(), &order.options, &order.folder, progress)?;
    let listed = |refusals: &[Refusal]| refusals.iter().map(|each| Failure::new(&each.path, &each.fault)).collect();
    let mut report = DeliveryReport {
        folder: order.folder.clone(),
        planned: delivery.items.len() + delivery.refusals.len(),
        failures: listed(&delivery.refusals),
        clashes: listed(&delivery.clashes),
        ..DeliveryReport::default()
    };
    if !report.clashes.is_empty() {
        return Ok(report);
    }

    let outcomes = delivery.write(progress, &|| ())?;
    report.was_stopped = outcomes.len() < delivery.items.len();
    for outcome in outcomes {
        match outcome.result {
            Ok(written) => {
                report.delivered += 1;
                for why in written.remarks {
                    report.remarks.push(Failure::remark(&outcome.source, why));
                }
            }
            Err(fault) => report.failures.push(Failure::new(&outcome.source, &fault)),
        }
    }
    Ok(report)
}

fn with_companions(order: &DeliveryOrder) -> Vec<Original> {
    let paths: Vec<PathBuf> = order.originals.iter().map(|original| original.path.clone()).collect();
    let charsets: HashMap<_, _> = order.originals.iter().map(|original| (&original.path, original.charset)).collect();
    let photos = companions::gather(&paths, order.reach).into_iter().flat_map(|shot| shot.photos);
    photos.map(|path| Original { charset: charsets.get(&path).copied().flatten(), path }).collect()
}
