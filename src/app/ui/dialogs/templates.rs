//! Templates: edit one, see what it would do to the selection, and apply it.

use crate::app::state::State;
use crate::app::state::action::TemplateAction;
use crate::app::state::dialog::TemplatesDialog;
use crate::app::state::file::Shot;
use crate::app::state::update::templates::{chosen_template, expand};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::dialogs::table;
use crate::app::ui::text::TextBox;
use crate::app::ui::widgets::{self, Icon};
use crate::edit::Edit;
use crate::edit::template::{Expansion, Line, Mode, Template, VARIABLES};
use crate::metadata::Field;
use eframe::egui::{self, Button, Id, Ui};

/// Files shown in the preview.
const PREVIEWED: usize = 3;
const MODES: [(Mode, &str); 3] = [(Mode::Replace, "Replace"), (Mode::Append, "Append"), (Mode::Fill, "Fill if empty")];

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &TemplatesDialog) {
    let shots = cx.state.shots_of(&cx.state.shown_targets());
    let apply = format!("Apply to {}", counted(shots.len(), "photo"));
    let shell =
        Shell::showing("Templates", 720.0).button_if(!dialog.editing.fields.is_empty(), &apply, TemplateAction::Apply);
    shell.show(cx, ctx, |cx, ui| {
        let mut template = dialog.editing.clone();
        ui.horizontal(|ui| library(cx, ui, dialog, &mut template.name));
        ui.separator();
        lines(ui, &mut template.fields);
        ui.horizontal(|ui| more_lines(cx, ui, &mut template.fields));
        if let Some(problem) = &dialog.problem {
            widgets::error(ui, problem);
        }
        widgets::small(ui, &format!("Variables: {{{}}}, and any field, such as {{city}}.", VARIABLES.join("} {")));
        preview(cx.state, ui, &template, &shots);

        if template != dialog.editing {
            cx.send(TemplateAction::Change(template));
        }
    });
}

fn library(cx: &mut Context, ui: &mut Ui, dialog: &TemplatesDialog, name: &mut String) {
    let mut options = vec![(None, "New template")];
    options.extend(dialog.kept.iter().enumerate().map(|(index, kept)| (Some(index), kept.template.name.as_str())));
    ui.spacing_mut().combo_width = 190.0;
    if let Some(chosen) = widgets::choice(ui, "Saved templates", &dialog.chosen, &options) {
        cx.send(TemplateAction::Choose(chosen));
    }
    TextBox::line(Id::unique("template name"), "Template name", name)
        .hint("A name to keep it under")
        .width(230.0)
        .show(ui);

    let chosen = chosen_template(dialog);
    let is_new = chosen.is_none_or(|kept| kept.template != dialog.editing);
    if ui.add_enabled(is_new && !name.trim().is_empty(), Button::new("Keep template")).clicked() {
        cx.send(TemplateAction::Keep);
    }
    if chosen.is_some() && ui.button("Delete").accessible_name("Delete template").clicked() {
        cx.send(TemplateAction::Delete);
    }
}

fn lines(ui: &mut Ui, lines: &mut Vec<Line>) {
    let mut removed = None;
    for (index, line) in lines.iter_mut().enumerate() {
        let number = index + 1;
        ui.horizontal(|ui| {
            line_controls(ui, line, number);
            if widgets::icon_button(ui, Icon::X, &format!("Remove line {number}")).clicked() {
                removed = Some(index);
            }
        });
    }
    if let Some(index) = removed {
        lines.remove(index);
    }
}

fn line_controls(ui: &mut Ui, line: &mut Line, number: usize) {
    let fields =
        Field::all().filter(|field| field.is_text() || matches!(field, Field::Rating | Field::Taken | Field::Gps));
    let fields: Vec<(Field, &str)> = fields.map(|field| (field, field.homes().label)).collect();
    ui.spacing_mut().combo_width = 124.0;
    if let Some(field) = widgets::choice(ui, &format!("Field {number}"), &line.field, &fields) {
        line.field = field;
    }
    if let Some(mode) = widgets::choice(ui, &format!("Mode {number}"), &line.mode, &MODES) {
        line.mode = mode;
    }
    let name = format!("Text {number}");
    TextBox::line(Id::unique(&name), &name, &mut line.text).width(ui.available_width() - 38.0).show(ui);
}

fn more_lines(cx: &mut Context, ui: &mut Ui, lines: &mut Vec<Line>) {
    if widgets::labelled_button(ui, Icon::Plus, "Add a field").clicked() {
        let unused = Field::all().find(|&field| lines.iter().all(|line| line.field != field));
        lines.push(Line { field: unused.unwrap_or(Field::Caption), text: String::new(), mode: Mode::Fill });
    }
    if ui.button("Take from this photo").clicked() {
        cx.send(TemplateAction::TakeFromPhoto);
    }
    if ui.button("Take from a photo or XMP file…").clicked() {
        cx.send(TemplateAction::TakeFromFile);
    }
}

fn preview(state: &State, ui: &mut Ui, template: &Template, shots: &[Shot]) {
    let mut rows = Vec::new();
    for frames in shots.chunk_by(|one, other| one.file == other.file).take(PREVIEWED) {
        let shot = frames[0];
        match expand(state, template, shot) {
            Ok(Expansion { edits, warnings }) => {
                rows.extend(Field::all().filter_map(|field| preview_row(state, shot, field, &edits)));
                for warning in warnings {
                    widgets::warning(ui, &format!("{}: {warning}", state.file(shot).name));
                }
            }
            Err(fault) => widgets::error(ui, &format!("{}: {fault}", state.file(shot).name)),
        }
    }
    if !rows.is_empty() {
        table::show(ui, ["Preview", "Field", "Now", "After"], [0.26, 0.14, 0.3, 0.3], rows.into_iter());
    }
}

/// None if the field would stay as it is.
fn preview_row(state: &State, shot: Shot, field: Field, edits: &[Edit]) -> Option<[String; 4]> {
    let before = state.value(shot, field);
    let mut after = before.clone();
    for edit in edits {
        after = edit.outcome(field, &after).unwrap_or(after);
    }
    if after == before {
        return None;
    }
    Some([state.file(shot).name.clone(), field.homes().label.into(), before.join("; "), after.join("; ")])
}
