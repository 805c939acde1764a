//! Delivering JPEGs: which photos, their limits, their names and their folder; and the question about unsaved edits.

use crate::app::state::deliver::{DeliverAction, DeliverDialog, DeliverForm, DeliveryOrder, UnsavedEdits};
use crate::app::state::update::deliver;
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::dialogs::{name_variables, scope};
use crate::app::ui::text::{self, TextBox};
use crate::app::ui::widgets::{self, form_row};
use eframe::egui::{self, Button, Id, Ui, vec2};

const LABEL_WIDTH: f32 = 92.0;
const NUMBER_WIDTH: f32 = 96.0;
const PRESET_NAME_WIDTH: f32 = 150.0;
/// What the button beside the folder's box takes of its row.
const CHOOSE_WIDTH: f32 = 92.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &DeliverDialog) {
    let can_start = deliver::can_start(cx.state, &dialog.form);
    let shell = Shell::asking("Deliver as JPEG", 640.0).button_if(can_start, "Deliver", DeliverAction::Start);
    shell.show(cx, ctx, |cx, ui| {
        let mut form = dialog.form.clone();
        if let Some(scope) = form_row(ui, "Photos", LABEL_WIDTH, |ui| scope::choice(ui, cx.state, form.scope)) {
            form.scope = scope;
        }
        let mut is_entered = folder(cx, ui, &mut form);
        let asked = presets(ui, dialog, &mut form);
        is_entered |= limits(ui, &mut form);
        is_entered |= names(ui, &mut form);
        form_row(ui, "Leave out", LABEL_WIDTH, |ui| {
            ui.horizontal(|ui| {
                ui.checkbox(&mut form.remove_location, "Location");
                ui.checkbox(&mut form.remove_serials, "Serial numbers");
            })
        });
        outlook(cx, ui, dialog);

        if form != dialog.form {
            cx.send(DeliverAction::Change(Box::new(form)));
        }
        if let Some(action) = asked {
            cx.send(action);
        }
        if is_entered {
            cx.send(DeliverAction::Start);
        }
    });
}

/// Returns whether Enter was pressed in its box, as the other rows do.
fn folder(cx: &mut Context, ui: &mut Ui, form: &mut DeliverForm) -> bool {
    if shell::is_new(ui.ctx(), Id::unique("deliver dialog")) {
        text::select_all(ui.ctx(), Id::unique("Folder"));
    }
    let row = form_row(ui, "Folder", LABEL_WIDTH, |ui| {
        ui.horizontal(|ui| {
            let size = vec2(ui.available_width() - CHOOSE_WIDTH, ui.available_height());
            let typed =
                ui.allocate_ui(size, |ui| shell::first_box(ui, "Folder", &form.folder, "A new or existing folder"));
            if ui.button("Choose…").clicked() {
                cx.send(DeliverAction::ChooseFolder);
            }
            typed.inner
        })
    });
    if let Some(text) = row.inner.text {
        form.folder = text;
    }
    row.inner.is_entered
}

fn presets(ui: &mut Ui, dialog: &DeliverDialog, form: &mut DeliverForm) -> Option<DeliverAction> {
    let chosen = dialog.matching_preset();
    let mut options: Vec<(Option<String>, String)> =
        dialog.presets.all().into_iter().map(|preset| (Some(preset.name.clone()), preset.name)).collect();
    if chosen.is_none() {
        options.push((None, "Custom".into()));
    }

    let mut asked = None;
    form_row(ui, "Preset", LABEL_WIDTH, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().combo_width = PRESET_NAME_WIDTH;
            let list = ui.allocate_ui(vec2(PRESET_NAME_WIDTH, ui.available_height()), |ui| {
                widgets::choice(ui, "Preset", &chosen, &options)
            });
            asked = list.inner.flatten().map(DeliverAction::ChoosePreset);

            let name_box = TextBox::line(Id::unique("preset name"), "Preset name", &mut form.preset_name);
            let is_entered = name_box.hint("Name for these options").width(180.0).show(ui).entered;
            let can_keep = !form.preset_name.trim().is_empty() && form.options().is_ok();
            if ui.add_enabled(can_keep, Button::new("Keep")).clicked() || is_entered {
                asked = Some(DeliverAction::KeepPreset);
            }
            if ui.add_enabled(dialog.presets.is_kept(&form.preset_name), Button::new("Delete")).clicked() {
                asked = Some(DeliverAction::DeletePreset);
            }
        });
        if let Some(problem) = &dialog.preset_problem {
            widgets::warning(ui, problem);
        }
    });
    asked
}

fn limits(ui: &mut Ui, form: &mut DeliverForm) -> bool {
    let side = number(ui, "Longer side", &mut form.max_size, "Full size", "pixels at most");
    let bytes = number(ui, "File size", &mut form.max_bytes, "Any", "at most, such as 500 kB or 2 MB");
    let quality =
        number(ui, "Quality", &mut form.quality, "Automatic", "1 to 100; a number compresses every JPEG again");
    side || bytes || quality
}

fn number(ui: &mut Ui, name: &str, text: &mut String, hint: &str, unit: &str) -> bool {
    let row = form_row(ui, name, LABEL_WIDTH, |ui| {
        ui.horizontal(|ui| {
            let output =
                TextBox::line(Id::unique(("deliver", name)), name, text).hint(hint).width(NUMBER_WIDTH).show(ui);
            ui.weak(unit);
            output.entered
        })
    });
    row.inner
}

fn names(ui: &mut Ui, form: &mut DeliverForm) -> bool {
    form_row(ui, "Names", LABEL_WIDTH, |ui| {
        let pattern_box = TextBox::line(Id::unique("delivery names"), "Names", &mut form.pattern);
        let output = pattern_box.hint("The photos' own, or a pattern such as {date}_{sequence}").show(ui);
        name_variables::links(ui, Id::unique("delivery names"), &mut form.pattern);
        output.entered
    })
}

fn outlook(cx: &Context, ui: &mut Ui, dialog: &DeliverDialog) {
    ui.add_space(4.0);
    match deliver::example(cx.state, dialog) {
        Ok(path) => {
            widgets::weak(ui, &format!("For example: {}", path.display()));
        }
        Err(fault) => widgets::warning(ui, &fault.to_string()),
    }
    if let Ok(options) = dialog.form.options()
        && let Some(warning) = options.warning()
    {
        widgets::warning(ui, warning);
    }
}

pub(crate) fn ask_about_unsaved(cx: &mut Context, ctx: &egui::Context, order: &DeliveryOrder) {
    let text = match &deliver::unsaved_in(cx.state, order)[..] {
        [only] => format!("{} has unsaved edits.", file_name(only)),
        all => format!("{} have unsaved edits.", counted(all.len(), "file")),
    };
    let shell = Shell::asking("Save before delivering?", 460.0)
        .button("Save first", DeliverAction::Answer(UnsavedEdits::SaveFirst))
        .button("Deliver without them", DeliverAction::Answer(UnsavedEdits::LeaveOut));
    shell.show(cx, ctx, |_, ui| {
        widgets::paragraph(ui, &format!("{text} A delivery carries only what is saved."));
    });
}
