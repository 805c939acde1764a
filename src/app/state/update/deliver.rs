//! Works the Deliver dialog, asks about unsaved edits, and starts a delivery once the saves before it have ended.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::deliver::{
    DeliverAction, DeliverDialog, DeliverForm, DeliverTask, DeliveryOrder, DeliveryReport, UnsavedEdits,
    WaitingDelivery,
};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::notices::{FailureList, Tone};
use crate::app::state::save::{Asking, Closing};
use crate::app::state::update::{asking, save_queue};
use crate::app::state::wording::{counted, file_name};
use crate::error::{Fault, Result};
use crate::library::deliver::presets::Presets;
use crate::library::deliver::{self, Original};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

const USUAL_FOLDER: &str = "Delivered";

pub(crate) fn open(state: &mut State) {
    let Some(shot) = state.current() else { return };
    let form = match &state.deliveries.last_form {
        Some(form) => form.clone(),
        None => DeliverForm { folder: USUAL_FOLDER.into(), ..DeliverForm::default() },
    };
    let dialog = DeliverDialog { form, presets: Presets::default(), preset_problem: None, example: None };
    state.dialogs.push(Dialog::Deliver(Box::new(dialog)));
    state.start(Task::Deliver(DeliverTask::ReadPresets));
    state.start(Task::Deliver(DeliverTask::ReadExample(state.file(shot).path.to_path_buf())));
}

/// It may lie under a file dialog or a question.
fn dialog_of(dialogs: &mut [Dialog]) -> Option<&mut DeliverDialog> {
    dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Deliver(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

pub(crate) fn apply(state: &mut State, action: DeliverAction) {
    match action {
        DeliverAction::Start => start(state),
        DeliverAction::Answer(unsaved) => {
            if let Some(Dialog::DeliverUnsaved(order)) =
                state.dialogs.pop_if(|last| matches!(last, Dialog::DeliverUnsaved(_)))
            {
                enqueue(state, *order, unsaved);
            }
        }
        DeliverAction::ChooseFolder => {
            asking::for_paths(state, Wanted::Folder { title: "Deliver to a folder" }, PathUse::DeliveryFolder);
        }
        DeliverAction::Ended(report) => {
            state.deliveries.running = state.deliveries.running.saturating_sub(1);
            match report {
                Ok(report) => conclude(state, *report),
                Err(why) => give_up(state, format!("Nothing was delivered: {why}")),
            }
        }
        other => {
            if let Some(task) = dialog_of(&mut state.dialogs).and_then(|dialog| change_dialog(dialog, other)) {
                state.start(Task::Deliver(task));
            }
        }
    }
}

fn change_dialog(dialog: &mut DeliverDialog, action: DeliverAction) -> Option<DeliverTask> {
    let name = dialog.form.preset_name.trim().to_owned();
    match action {
        DeliverAction::Change(form) => dialog.form = *form,
        DeliverAction::ChoosePreset(name) => {
            let preset = dialog.presets.named(&name)?;
            dialog.form.preset_name = if dialog.presets.is_kept(&name) { preset.name } else { String::new() };
            dialog.form.take(preset.options);
        }
        DeliverAction::KeepPreset if !name.is_empty() => {
            return Some(DeliverTask::ChangePreset { name, options: Some(dialog.form.options().ok()?) });
        }
        DeliverAction::DeletePreset => return Some(DeliverTask::ChangePreset { name, options: None }),
        DeliverAction::PresetsRead(Ok(presets)) => {
            dialog.presets = presets;
            dialog.preset_problem = None;
        }
        DeliverAction::PresetsRead(Err(why)) => dialog.preset_problem = Some(why),
        DeliverAction::ExampleRead(example) => dialog.example = Some(*example),
        _ => {}
    }
    None
}

pub(crate) fn take_folder(state: &mut State, folder: &Path) {
    if let Some(dialog) = dialog_of(&mut state.dialogs) {
        dialog.form.folder = folder.display().to_string();
    }
}

fn folder_meant(state: &State, form: &DeliverForm) -> Result<PathBuf> {
    state.path_meant(&form.folder).ok_or_else(|| Fault::refused("type or choose a folder"))
}

/// Where the photo on show would go, or what is wrong with the form.
pub(crate) fn example(state: &State, dialog: &DeliverDialog) -> Result<PathBuf> {
    let pattern = dialog.form.options()?.parsed_pattern()?;
    let folder = folder_meant(state, &dialog.form)?;
    let Some(example) = &dialog.example else { return Ok(folder) };
    let mut name = deliver::stem(&example.path, pattern.as_ref(), &example.facts, 1)?;
    name.push(".jpg");
    Ok(folder.join(name))
}

pub(crate) fn can_start(state: &State, form: &DeliverForm) -> bool {
    form.options().is_ok() && folder_meant(state, form).is_ok() && state.count_in(form.scope) > 0
}

fn start(state: &mut State) {
    let Some(Dialog::Deliver(dialog)) = state.dialogs.last() else { return };
    let form = dialog.form.clone();
    let (Ok(options), Ok(folder)) = (form.options(), folder_meant(state, &form)) else { return };

    let mut originals = Vec::new();
    for path in state.paths_in(form.scope) {
        originals.push(Original { charset: state.folder.get(&path).and_then(|file| file.source().charset), path });
    }
    let order = DeliveryOrder { originals, reach: state.settings.reach(), options, folder };
    state.deliveries.last_form = Some(form);

    if unsaved_in(state, &order).is_empty() {
        enqueue(state, order, UnsavedEdits::LeaveOut);
    } else {
        state.dialogs.push(Dialog::DeliverUnsaved(Box::new(order)));
    }
}

/// The order's files that have unsaved edits, and those of the same stem, which may be of the same shots.
pub(crate) fn unsaved_in(state: &State, order: &DeliveryOrder) -> Vec<PathBuf> {
    let shot_of = |path: &Path| path.with_extension("").as_os_str().to_ascii_lowercase();
    let mut unsaved = state.drafts.paths();
    if !unsaved.is_empty() {
        let shots: HashSet<_> = order.originals.iter().map(|original| shot_of(&original.path)).collect();
        unsaved.retain(|path| shots.contains(&shot_of(path)));
    }
    unsaved
}

fn enqueue(state: &mut State, order: DeliveryOrder, unsaved: UnsavedEdits) {
    state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Deliver(_)));
    if unsaved == UnsavedEdits::SaveFirst {
        save_queue::save_drafts(state, unsaved_in(state, &order), Asking::AtOnce);
    }
    state.deliveries.waiting.push(WaitingDelivery { order, unsaved });
}

/// A save that failed or was cancelled leaves its edits unsaved, and then the whole delivery is called off.
pub(crate) fn start_when_saved(state: &mut State) {
    if state.saves.is_busy() {
        return;
    }
    for WaitingDelivery { order, unsaved } in std::mem::take(&mut state.deliveries.waiting) {
        let still_unsaved = if unsaved == UnsavedEdits::SaveFirst { unsaved_in(state, &order) } else { Vec::new() };
        if let Some(first) = still_unsaved.first() {
            give_up(state, format!("Nothing was delivered, since {} still has unsaved edits", file_name(first)));
        } else {
            state.deliveries.running += 1;
            state.start(Task::Deliver(DeliverTask::Write(Box::new(order))));
        }
    }
}

fn give_up(state: &mut State, why: String) {
    stay_open(state);
    state.notices.fail(why);
}

/// A window that waits for a delivery in order to close must still show that it went wrong.
fn stay_open(state: &mut State) {
    if state.closing == Closing::AfterSaving {
        state.closing = Closing::No;
    }
}

fn conclude(state: &mut State, report: DeliveryReport) {
    let DeliveryReport { folder, planned, delivered, was_stopped, mut failures, clashes, mut remarks } = report;
    if !clashes.is_empty() {
        let title = format!("Nothing was delivered: {} would clash", counted(clashes.len(), "name"));
        stay_open(state);
        state.notices.fail_all(FailureList { title, verdict: "clashes, so nothing was delivered", failures: clashes });
        return;
    }

    let folder = file_name(&folder);
    let summary = if delivered == planned && failures.is_empty() {
        format!("Delivered {} to {folder}", counted(delivered, "photo"))
    } else {
        format!("Delivered {delivered} of {} to {folder}", counted(planned, "photo"))
    };
    if !failures.is_empty() {
        stay_open(state);
        // One delivery has one list.
        failures.append(&mut remarks);
        if failures.len() == 1 && delivered > 0 {
            state.notices.warn(format!("{summary}."));
        }
        state.notices.fail_all(FailureList { title: summary.clone(), verdict: "was not delivered", failures });
    } else if was_stopped {
        state.notices.warn(format!("Stopped. {summary}."));
    } else if let [only] = &remarks[..] {
        state.notices.add(Tone::Assurance, format!("{summary}. {}: {}.", file_name(&only.path), only.why));
        return;
    } else if remarks.is_empty() {
        state.notices.say(format!("{summary}."));
    }

    if !remarks.is_empty() {
        let title = format!("{summary}, with {}", counted(remarks.len(), "remark"));
        let list = FailureList { title: title.clone(), verdict: "was delivered", failures: remarks };
        state.notices.push(Tone::Assurance, title, Some(list));
    }
}
