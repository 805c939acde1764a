//! Works the Import dialog, opens the destination as photos start to arrive, and tells what came of it.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::command::Mode;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::import::{
    ImportAction, ImportDialog, ImportFolder, ImportForm, ImportTask, RunningImport, Survey, SurveyOrder, Surveying,
};
use crate::app::state::notices::{Failure, FailureList, Tone};
use crate::app::state::update::{asking, loading};
use crate::app::state::wording::{counted, file_name};
use crate::edit::Destination;
use crate::edit::template::Template;
use crate::library::import::{Order, Report, Trouble};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) fn open(state: &mut State) {
    let dialog = ImportDialog { form: state.settings.import.clone(), ..ImportDialog::default() };
    state.dialogs.push(Dialog::Import(Box::new(dialog)));
    state.start(Task::Import(ImportTask::FindOffers));
}

pub(crate) fn apply(state: &mut State, action: ImportAction) {
    match action {
        ImportAction::Offers { cards, templates } => take_offers(state, cards, templates),
        ImportAction::Change(form) => change(state, |own| *own = form),
        ImportAction::Browse(which) => {
            let title = match which {
                ImportFolder::Source => "Import from",
                ImportFolder::Destination => "Import into",
                ImportFolder::Backup => "Keep a backup in",
            };
            asking::for_paths(state, Wanted::Folder { title }, PathUse::Import(which));
        }
        ImportAction::Surveyed(survey) => take_survey(state, *survey),
        ImportAction::Start => start(state),
        ImportAction::Began => show_destination(state),
        ImportAction::Ended(outcome) => end(state, outcome),
    }
}

pub(crate) fn take_folder(state: &mut State, which: ImportFolder, path: &Path) {
    change(state, |form| *form.folder(which) = path.to_string_lossy().into_owned());
}

/// A file dialog may be on top of it.
fn dialog_in(dialogs: &mut [Dialog]) -> Option<&mut ImportDialog> {
    dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Import(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

/// A card that is in now comes before the last import's source, though not before what was typed meanwhile.
fn take_offers(state: &mut State, cards: Vec<PathBuf>, templates: Vec<Template>) {
    let Some(dialog) = dialog_in(&mut state.dialogs) else { return };
    let form = &mut dialog.form;
    if let Some(first) = cards.first()
        && form.source == state.settings.import.source
        && !cards.contains(&PathBuf::from(&form.source))
    {
        form.source = first.to_string_lossy().into_owned();
    }
    form.template.take_if(|name| templates.iter().all(|kept| kept.name != *name));
    dialog.cards = cards;
    dialog.templates = Some(templates);
    survey(state);
}

fn change(state: &mut State, edit: impl FnOnce(&mut ImportForm)) {
    if let Some(dialog) = dialog_in(&mut state.dialogs) {
        edit(&mut dialog.form);
        survey(state);
    }
}

fn survey(state: &mut State) {
    let order = order(state);
    let Some(typed) = dialog_in(&mut state.dialogs).map(|dialog| dialog.form.source.clone()) else { return };
    let source = state.path_meant(&typed);
    let Some(dialog) = dialog_in(&mut state.dialogs) else { return };
    dialog.survey.take_if(|survey| Some(&survey.source) != source.as_ref());
    dialog.surveying = None;
    let Some(source) = source else { return };

    let card = dialog.survey.as_ref().and_then(|survey| survey.card.clone().ok());
    let progress = dialog.surveying.insert(Surveying::default()).0.clone();
    state.start(Task::Import(ImportTask::Survey(SurveyOrder { source, card, order, progress })));
}

fn take_survey(state: &mut State, survey: Survey) {
    let Some(dialog) = dialog_in(&mut state.dialogs) else { return };
    if dialog.surveying.take_if(|wanted| Arc::ptr_eq(&wanted.0, &survey.progress)).is_some() {
        dialog.survey = Some(survey);
    }
}

/// None while a box is empty or wrong.
fn order(state: &mut State) -> Option<Order> {
    let ImportDialog { form, templates, .. } = dialog_in(&mut state.dialogs)?;
    let form = form.clone();
    let kept = templates.iter().flatten().find(|kept| Some(&kept.name) == form.template.as_ref()).cloned();
    Some(Order {
        sources: vec![state.path_meant(&form.source)?],
        destination: state.path_meant(&form.destination)?,
        backup: state.path_meant(&form.backup),
        pattern: form.pattern().ok()?,
        template: kept,
        edits_go_to: if state.settings.always_use_sidecars { Destination::Sidecar } else { Destination::Photo },
        adds_iptc: state.settings.add_iptc_to_jpegs,
        brings_back_gone: form.brings_back_gone,
    })
}

fn start(state: &mut State) {
    let Some(order) = order(state) else { return };
    let is_ready = |dialog: &mut Dialog| matches!(dialog, Dialog::Import(dialog) if dialog.can_start());
    let Some(Dialog::Import(dialog)) = state.dialogs.pop_if(is_ready) else { return };

    let mut remembered = ImportForm { brings_back_gone: false, ..dialog.form };
    // Another folder will be open next time, so a plain name would mean another place.
    for which in [ImportFolder::Source, ImportFolder::Destination, ImportFolder::Backup] {
        let typed = remembered.folder(which);
        if let Some(whole) = state.path_meant(typed) {
            *typed = whole.to_string_lossy().into_owned();
        }
    }
    state.settings.import = remembered;
    // What was said of the last card must not be read as news of this one.
    state.notices.list.retain(|notice| !notice.is_verdict || notice.tone == Tone::Failure);
    state.import = Some(RunningImport { order: order.clone(), has_begun: false });
    state.start(Task::Import(ImportTask::Run(order)));
}

fn show_destination(state: &mut State) {
    let Some(running) = &mut state.import else { return };
    running.has_begun = true;
    let destination = running.order.destination.clone();
    if state.folder.path.as_ref() != Some(&destination) {
        loading::open(state, vec![destination]);
        state.mode = Mode::Grid;
    }
}

fn end(state: &mut State, outcome: Result<Report, String>) {
    let Some(RunningImport { order, has_begun }) = state.import.take() else { return };
    // The last photos are listed even where the folder cannot be watched.
    if has_begun && state.folder.path.as_ref() == Some(&order.destination) {
        state.loading.needs_listing = true;
    }
    match outcome {
        Ok(report) => tell(state, &report, &order),
        Err(why) => state.notices.give_verdict(Tone::Failure, format!("The card is not imported: {why}"), None),
    }
}

/// The verdict comes last, and stays until it is dismissed, since people walk away from an import.
fn tell(state: &mut State, report: &Report, order: &Order) {
    let mut failures = Vec::new();
    for note in &report.notes {
        let is_remark = note.trouble == Trouble::Remark;
        failures.push(Failure { path: note.path.clone(), why: note.why.clone(), is_as_it_was: true, is_remark });
    }
    let source = order.sources.first().map(|source| file_name(source)).unwrap_or_default();
    let mut text = report.summary();
    if report.is_all_safe() && !failures.is_empty() {
        text += &format!(" The list has {}.", counted(failures.len(), "note"));
    }
    text += &format!(" {}", report.verdict(&source));

    let has_failed = report.notes.iter().any(|note| note.trouble < Trouble::Gone);
    let tone = if has_failed {
        Tone::Failure
    } else if report.is_all_safe() && Trouble::NoTemplate.count_in(&report.notes) == 0 {
        Tone::Assurance
    } else {
        Tone::Warning
    };
    let list = FailureList { title: format!("The import from {source}"), verdict: "was not imported", failures };
    state.notices.give_verdict(tone, text, if list.failures.is_empty() { None } else { Some(list) });
}
