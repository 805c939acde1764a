//! Rename, Copy to, Move to and their undo: a name or a folder, and under it what would become of each photo.

use crate::app::state::State;
use crate::app::state::files::{FileJob, FilesAction, FilesDialog, FilesForm};
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::dialogs::{files_preview, name_variables, scope};
use crate::app::ui::text::{self, Label, TextBox};
use crate::app::ui::widgets::{self, form_row};
use eframe::egui::{self, Button, Id, Ui};

const LABEL_WIDTH: f32 = 84.0;
const NAME_BOX: &str = "New name";
const CHOOSE_WIDTH: f32 = 96.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &FilesDialog) {
    let title = match dialog.job {
        FileJob::Rename => "Rename",
        FileJob::Copy => "Copy to a folder",
        FileJob::Move => "Move to a folder",
        FileJob::Undo => "Undo the last move or rename",
    };
    let shell = Shell::asking(title, 680.0).button_if(dialog.can_go(), &button_label(dialog), FilesAction::Go);
    shell.show(cx, ctx, |cx, ui| {
        let mut form = dialog.form.clone();
        let is_entered = match dialog.job {
            FileJob::Rename => name_controls(ui, &mut form),
            FileJob::Copy | FileJob::Move => folder_controls(cx, ui, dialog, &mut form),
            FileJob::Undo => false,
        };
        if dialog.job != FileJob::Undo
            && let Some(scope) = form_row(ui, "Photos", LABEL_WIDTH, |ui| scope::choice(ui, cx.state, form.scope))
        {
            form.scope = scope;
        }
        if form != dialog.form {
            cx.send(FilesAction::Change(form));
        }
        if is_entered {
            cx.send(FilesAction::Enter);
        }

        files_preview::show(ui, dialog);
        unsaved_remark(cx.state, ui, dialog);
    });
}

/// It follows the preview on show, so that it does not flicker with each letter.
fn button_label(dialog: &FilesDialog) -> String {
    let verb = dialog.job.verb();
    let Some(Ok(plan)) = dialog.preview.as_ref().map(|preview| &preview.plan) else { return verb.into() };
    match plan.going().count() {
        0 if dialog.job == FileJob::Undo && plan.shots.is_empty() => "Forget it".into(),
        0 => verb.into(),
        count if plan.count_blocked() > 0 => format!("{verb} the other {count}"),
        count => format!("{verb} {}", counted(count, "photo")),
    }
}

/// Returns whether Enter was pressed in a box.
fn name_controls(ui: &mut Ui, form: &mut FilesForm) -> bool {
    if shell::is_new(ui.ctx(), Id::unique("rename dialog")) {
        text::select_all(ui.ctx(), Id::unique(NAME_BOX));
    }
    let hint = "Without its ending";
    let typed = form_row(ui, NAME_BOX, LABEL_WIDTH, |ui| shell::first_box(ui, NAME_BOX, &form.text, hint));
    if let Some(text) = typed.text {
        form.text = text;
    }
    form_row(ui, "Add", LABEL_WIDTH, |ui| name_variables::links(ui, Id::unique(NAME_BOX), &mut form.text));

    let mut is_entered = typed.is_entered;
    if form.text.to_lowercase().contains("{sequence}") {
        let number = TextBox::line(Id::unique("First number"), "First number", &mut form.first_number).width(80.0);
        is_entered |= form_row(ui, "First number", LABEL_WIDTH, |ui| number.show(ui)).entered;
    }
    is_entered
}

/// Returns whether Enter was pressed in the box.
fn folder_controls(cx: &mut Context, ui: &mut Ui, dialog: &FilesDialog, form: &mut FilesForm) -> bool {
    let hint = "A name for a folder in this one, or a whole path";
    let row = form_row(ui, "Folder", LABEL_WIDTH, |ui| {
        ui.horizontal(|ui| {
            let typed = ui.scope(|ui| {
                ui.set_width(ui.available_width() - CHOOSE_WIDTH);
                shell::first_box(ui, "Folder", &form.text, hint)
            });
            if ui.button("Choose…").clicked() {
                cx.send(FilesAction::ChooseFolder);
            }
            typed.inner
        })
    });
    if let Some(text) = row.inner.text {
        form.text = text;
    }

    if !cx.state.settings.destinations.is_empty() {
        form_row(ui, "Recent", LABEL_WIDTH, |ui| ui.horizontal_wrapped(|ui| recent(cx.state, ui, &mut form.text)));
    }
    if let Some(folder) = dialog.folder(&cx.state.home_folder) {
        let text = format!("{}, which is made if it is missing", folder.display());
        form_row(ui, "To", LABEL_WIDTH, |ui| ui.horizontal(|ui| ui.add(Label::new(text).weak())));
    }
    row.inner.is_entered
}

fn recent(state: &State, ui: &mut Ui, text: &mut String) {
    for folder in state.settings.destinations.iter().map(|stored| stored.to_path()) {
        let Some(path) = folder.to_str() else { continue };
        let button = Label::new(file_name(&folder)).button(ui, Button::new);
        if widgets::with_tooltip(button, path).clicked() {
            path.clone_into(text);
        }
    }
}

fn unsaved_remark(state: &State, ui: &mut Ui, dialog: &FilesDialog) {
    let Some(Ok(plan)) = dialog.preview.as_ref().map(|preview| &preview.plan) else { return };
    if state.drafts.is_empty() {
        return;
    }
    let count = plan.shots.iter().filter(|shot| shot.files.iter().any(|file| state.drafts.has(&file.from))).count();
    let edits = format!("the unsaved edits to {}", counted(count, "photo"));
    match dialog.job {
        _ if count == 0 => {}
        FileJob::Copy => widgets::warning(ui, &format!("the copies will lack {edits}; save first if you want them")),
        FileJob::Rename if dialog.form.text.contains('{') => {
            widgets::warning(ui, &format!("names are made from what is saved, and not from {edits}"));
        }
        FileJob::Rename | FileJob::Move | FileJob::Undo => {}
    }
}
