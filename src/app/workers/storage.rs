//! Reads and writes Cutline's own files: settings, drafts, templates and the journal.

use crate::app::state::action::{Action, StorageAction, TemplateAction};
use crate::app::state::dialog::{JournalSize, KeptTemplate};
use crate::app::state::notices::Tone;
use crate::app::state::settings::Settings;
use crate::app::state::stored_drafts::StoreOrder;
use crate::app::state::wording::file_name;
use crate::app::workers::environment::{Environment, Folders};
use crate::edit::save::{JournalledSave, WaitingSave};
use crate::edit::template::Template;
use crate::error::{Fault, Result};
use crate::store;
use std::fs;
use std::path::{Path, PathBuf};

const SETTINGS_FILE: &str = "settings.json";

/// With a complaint if the file could not be read.
pub(crate) fn load_settings(folders: &Folders) -> (Settings, Option<String>) {
    let Some(folder) = &folders.config else { return (Settings::default(), None) };
    let (mut settings, complaint) = store::load_or_set_aside::<Settings>(&folder.join(SETTINGS_FILE));
    settings.clamp();
    (settings, complaint)
}

/// Answers only if something could not be stored.
pub(crate) fn store(order: &StoreOrder, environment: &Environment) -> Option<Action> {
    let mut complaint = None;
    if let (Some(settings), Some(folder)) = (&order.settings, &environment.folders.config)
        && let Err(fault) = store::save(&folder.join(SETTINGS_FILE), settings)
    {
        complaint = Some(format!("the settings cannot be stored: {fault}"));
    }

    if let Some(file) = &environment.draft_file {
        match file.write(order.drafts_revision, &order.drafts) {
            Ok(()) if order.deletes_abandoned => file.delete_abandoned(),
            Ok(()) => {}
            Err(fault) => complaint = Some(format!("unsaved edits cannot be kept safe from a crash: {fault}")),
        }
    }
    complaint.map(|complaint| Action::Notify(Tone::Warning, complaint))
}

/// Mends what can be mended, and learns what has to wait.
pub(crate) fn recover(folders: &Folders) -> Option<Action> {
    Some(StorageAction::Recovered(folders.journal()?.recover()).into())
}

pub(crate) fn restore_waiting_save(save: &WaitingSave, to: &Path) -> Action {
    let name = file_name(to);
    match save.restore_to(to) {
        Ok(()) => {
            Action::Notify(Tone::Done, format!("Restored {name}. The journal keeps its copy until you discard it."))
        }
        Err(Fault::Exists) => {
            Action::Notify(Tone::Failure, format!("{name} exists, and restoring never replaces a file"))
        }
        Err(fault) => Action::Notify(Tone::Failure, format!("{name} was not written: {fault}")),
    }
}

pub(crate) fn discard_waiting_save(save: &WaitingSave, environment: &Environment) -> Option<Action> {
    if let Err(fault) = save.discard() {
        environment.outbox.send(Action::Notify(Tone::Failure, format!("it could not be discarded: {fault}")));
    }
    recover(&environment.folders)
}

pub(crate) fn measure_journal(folders: &Folders) -> Option<Action> {
    let answer = match folders.journal()?.saves() {
        Ok(saves) => {
            let bytes = saves.iter().map(JournalledSave::bytes).sum();
            StorageAction::JournalMeasured(JournalSize { saves: saves.len(), bytes }).into()
        }
        Err(fault) => Action::Notify(Tone::Failure, format!("the journal cannot be read: {fault}")),
    };
    Some(answer)
}

pub(crate) fn clear_journal(folders: &Folders) -> Option<Action> {
    match folders.journal()?.clear() {
        Ok(_) => measure_journal(folders),
        Err(fault) => Some(Action::Notify(Tone::Failure, format!("the journal could not be cleared: {fault}"))),
    }
}

pub(crate) fn templates_folder(folders: &Folders) -> Option<PathBuf> {
    Some(folders.data.as_ref()?.join("templates"))
}

/// `change` is how the change that was just made to them went.
pub(crate) fn list_templates(folders: &Folders, change: Result<()>) -> Option<Action> {
    let mut complaints = Vec::new();
    if let Err(fault) = change {
        complaints.push(format!("the template could not be stored: {fault}"));
    }

    let kept = kept_templates(&templates_folder(folders)?, &mut complaints);
    Some(TemplateAction::Listed { kept, complaints }.into())
}

pub(crate) fn kept_templates(folder: &Path, complaints: &mut Vec<String>) -> Vec<KeptTemplate> {
    let mut kept = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if path.extension().is_none_or(|ending| ending != "json") {
            continue;
        }
        match store::load(&path) {
            Ok(template) => kept.push(KeptTemplate { path, template }),
            Err(fault) => complaints.push(fault.in_file(&path).to_string()),
        }
    }
    kept.sort_by_key(|kept| kept.template.name.to_lowercase());
    kept
}

pub(crate) fn keep_template(template: &Template, path: Option<PathBuf>, folders: &Folders) -> Option<Action> {
    let folder = templates_folder(folders)?;
    let path = path.unwrap_or_else(|| free_template_path(&folder, template.name.trim()));
    list_templates(folders, store::save(&path, template))
}

fn free_template_path(folder: &Path, name: &str) -> PathBuf {
    let stem: String = name.replace(|c: char| !c.is_alphanumeric(), "-").chars().take(60).collect();
    let mut path = folder.join(format!("{stem}.json"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.json"));
    }
    path
}

pub(crate) fn load_template(path: &Path) -> Action {
    TemplateAction::Loaded(Template::load(path).map_err(|fault| fault.in_file(path).to_string())).into()
}

pub(crate) fn delete_template(path: &Path, folders: &Folders) -> Option<Action> {
    list_templates(folders, fs::remove_file(path).map_err(Fault::from))
}
