//! What the panels show of a photo that is several files: the switch between them, where edits go, and what differs.

use crate::app::state::State;
use crate::app::state::action::{EditAction, Selecting, ViewAction};
use crate::app::state::command::Command;
use crate::app::state::file::{PhotoFile, Presence, Shot};
use crate::app::state::pair_facts::{self, FileValue};
use crate::app::ui::commands;
use crate::app::ui::context::Context;
use crate::app::ui::panels::{field_controls, value_button};
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use crate::format::Writing;
use crate::metadata::Field;
use eframe::egui::{Button, RichText, Sense, Ui, vec2};

const ENDING_WIDTH: f32 = 40.0;

/// A button for each file, laid out from the right. They take no focus, so that Tab reaches the fields.
pub(crate) fn switch(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let state = cx.state;
    if !state.arrangement.pairing.is_paired(shot.file) {
        return;
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding = vec2(6.0, 2.0);
        ui.spacing_mut().interact_size.y = 22.0;
        for index in pair_facts::files_by_kind(state, shot.file).into_iter().rev() {
            let file = &state.folder.files[index];
            let name = format!("Show {}", file.name);
            let tooltip = format!("{name}  ({})", commands::keys(ui.ctx(), Command::OtherFile));
            let button = Button::selectable(index == shot.file, pair_facts::ending(file)).sense(Sense::CLICK);
            if widgets::with_tooltip(ui.add(button).accessible_name(&name), &tooltip).clicked() && index != shot.file {
                cx.send(ViewAction::Select(Shot::first(index), Selecting::Only));
            }
        }
    });
}

/// Says which files that are out of sight an edit in Describe reaches.
pub(crate) fn where_edits_go(cx: &Context, ui: &mut Ui, shot: Shot) {
    let state = cx.state;
    let colours = palette(ui);
    if state.form.targets.len() > 1 {
        if state.form.reaches_companions {
            widgets::remark(ui, Icon::Files, colours.weak, "Edits go to every file of each photo, raw files too.");
        }
        return;
    }

    for companion in state.arrangement.pairing.companions(shot.file) {
        let file = &state.folder.files[companion];
        if file.presence != Presence::Listed {
            widgets::warning(ui, &format!("{} is gone, so edits cannot be saved in it", file.name));
        } else if file.failure().is_some() {
            widgets::warning(ui, &format!("{} cannot be read, so edits cannot be saved in it", file.name));
        } else {
            widgets::remark(ui, Icon::Files, colours.weak, &format!("Edits also go to {}.", destination(file)));
        }
    }
}

fn destination(file: &PhotoFile) -> String {
    if file.summary().is_some_and(|summary| summary.format.policy().writing == Writing::Sidecar) {
        format!("the sidecar of {}", file.name)
    } else {
        file.name.clone()
    }
}

pub(crate) fn where_tag_edits_go(cx: &Context, ui: &mut Ui, shot: Shot) {
    if cx.state.arrangement.pairing.is_paired(shot.file) {
        let text = format!("Edits here go only to the file on show, {}.", cx.state.file(shot).name);
        widgets::remark(ui, Icon::Files, palette(ui).weak, &text);
    }
}

/// With several photos the box is mixed instead.
pub(crate) fn differs(state: &State, shot: Shot, field: Field) -> bool {
    state.form.targets.len() == 1
        && state.arrangement.pairing.is_paired(shot.file)
        && !pair_facts::differing_values(state, shot, field).is_empty()
}

/// Where the photo's files differ in a field, shows what each has. A click gives that to all.
pub(crate) fn difference(cx: &mut Context, ui: &mut Ui, shot: Shot, field: Field) {
    let state = cx.state;
    if !differs(state, shot, field) {
        return;
    }

    ui.label(RichText::new("The photo's files differ. Choose one:").small().color(palette(ui).warning));
    for FileValue { file, values } in pair_facts::differing_values(state, shot, field) {
        let ending = pair_facts::ending(&state.folder.files[file]);
        let text = in_words(field, &values);
        let values = field.values(&values);
        let button = |ui: &mut Ui| value_button::show(ui, &ending, ENDING_WIDTH, &text);
        if ui.add_enabled_ui(values.is_ok(), button).inner
            && let Ok(values) = values
        {
            cx.send(EditAction::Make(state.form.edit(field, values)));
        }
    }
}

fn in_words(field: Field, values: &[String]) -> String {
    let text = match field {
        Field::Rating => field_controls::rating_text(values.concat().parse().ok()),
        _ => values.join("; "),
    };
    if text.is_empty() { "(none)".into() } else { text }
}
