//! The Templates dialog: edit one, keep it, and apply it to the selection.

use crate::app::state::State;
use crate::app::state::action::TemplateAction;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::{Dialog, KeptTemplate, TemplatesDialog, blank_template};
use crate::app::state::effect::Task;
use crate::app::state::file::Shot;
use crate::app::state::notices::{Failure, FailureList};
use crate::app::state::pair_facts::frame_count;
use crate::app::state::save::Asking;
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::app::state::update::{asking, save_report};
use crate::app::state::wording::counted;
use crate::edit::template::{Expansion, Facts, Line, Template};
use crate::error::{Fault, Result};
use crate::library::folder::EXTENSIONS;
use std::collections::BTreeMap;
use std::sync::LazyLock;

static SOURCE_ENDINGS: LazyLock<Vec<&str>> = LazyLock::new(|| [&["xmp", "json"], EXTENSIONS].concat());

pub(crate) fn open(state: &mut State) {
    let editing = state.last_template.clone().unwrap_or_else(blank_template);
    state.dialogs.push(Dialog::Templates(TemplatesDialog { kept: Vec::new(), chosen: None, editing, problem: None }));
    state.start(Task::ListTemplates);
}

pub(crate) fn apply(state: &mut State, action: TemplateAction) {
    if matches!(action, TemplateAction::TakeFromFile) {
        let wanted = Wanted::File { title: "Take fields from a file", endings: &SOURCE_ENDINGS };
        asking::for_paths(state, wanted, PathUse::Template);
        return;
    }

    let Some(index) = state.dialogs.iter().position(|dialog| matches!(dialog, Dialog::Templates(_))) else { return };
    let Dialog::Templates(mut dialog) = state.dialogs.remove(index) else { return };
    dialog.problem = None;
    match action {
        TemplateAction::Listed { kept, complaints } => {
            state.notices.warn_all(&complaints);
            dialog.chosen = kept.iter().position(|kept| kept.template.name == dialog.editing.name);
            dialog.kept = kept;
        }
        TemplateAction::Choose(chosen) => {
            dialog.chosen = chosen;
            dialog.editing = chosen_template(&dialog).map_or_else(blank_template, |kept| kept.template.clone());
        }
        TemplateAction::Change(template) => dialog.editing = template,
        TemplateAction::TakeFromPhoto => dialog.editing.fields = lines_of_current(state),
        TemplateAction::TakeFromFile => {}
        TemplateAction::Loaded(Ok(template)) => {
            dialog.chosen = None;
            dialog.editing = template;
        }
        TemplateAction::Loaded(Err(why)) => dialog.problem = Some(why),
        TemplateAction::Keep => {
            let namesake = dialog.kept.iter().find(|kept| kept.template.name.trim() == dialog.editing.name.trim());
            let path = namesake.map(|kept| kept.path.clone());
            state.start(Task::KeepTemplate { template: dialog.editing.clone(), path });
        }
        TemplateAction::Delete => {
            if let Some(kept) = chosen_template(&dialog) {
                state.start(Task::DeleteTemplate(kept.path.clone()));
            }
        }
        TemplateAction::Apply => {
            apply_to_targets(state, &dialog.editing);
            state.last_template = Some(dialog.editing);
            return;
        }
    }
    state.dialogs.insert(index, Dialog::Templates(dialog));
}

pub(crate) fn chosen_template(dialog: &TemplatesDialog) -> Option<&KeptTemplate> {
    dialog.kept.get(dialog.chosen?)
}

fn lines_of_current(state: &State) -> Vec<Line> {
    let Some(shot) = state.current() else { return Vec::new() };
    Template::lines_of(|field| state.value(shot, field))
}

/// What a template does to one frame.
pub(crate) fn expand(state: &State, template: &Template, shot: Shot) -> Result<Expansion> {
    let file = state.file(shot);
    let Some(frame) = state.folder.frame(shot) else {
        return Err(Fault::refused(file.failure().unwrap_or("it has not been read yet")));
    };
    let camera = frame.capture.camera.clone();
    // All the files of a photo get the same words from {filename}.
    let path = &state.folder.files[state.arrangement.pairing.shown(shot.file)].path;
    template.expand(&Facts { path, frame: shot.frame, camera, field: &|field| state.value(shot, field) })
}

fn apply_to_targets(state: &mut State, template: &Template) {
    let shots = state.target_shots();
    let mut applied = Vec::new();
    let mut failures = Vec::new();
    let mut failed = Vec::new();
    let mut photos_by_warning: BTreeMap<String, Vec<Shot>> = BTreeMap::new();
    for &shot in &shots {
        match expand(state, template, shot) {
            Ok(Expansion { edits, warnings }) => {
                applied.extend(
                    edits.into_iter().map(|edit| TargetedEdit { target: shot.into(), edit: edit.into_offer() }),
                );
                for warning in warnings {
                    photos_by_warning.entry(warning).or_default().push(shot);
                }
            }
            Err(fault) => {
                failures.push(Failure::new(&state.file(shot).path, &fault));
                failed.push(shot);
            }
        }
    }
    editing::make_each(state, applied);
    for (warning, photos) in photos_by_warning {
        state.notices.warn(format!("For {}, {warning}.", counted(frame_count(state, &photos), "photo")));
    }

    let total = frame_count(state, &shots);
    if failures.is_empty() {
        state.notices.say(format!("Applied to {}. Nothing is written until you save.", counted(total, "photo")));
    } else {
        let title = format!("Applied to {} of {total} photos", total - frame_count(state, &failed));
        let list = FailureList { title, verdict: "did not take the template", failures };
        save_report::report_failures(state, list, Asking::AtOnce);
    }
}
