//! What a right click offers. Commands take their labels, keys and enabled state from the command table.

use crate::app::state::action::{Action, TagAction, ViewAction};
use crate::app::state::command::{Command, Mode, Zoom};
use crate::app::state::file::Shot;
use crate::app::state::files::FileJob;
use crate::app::state::pair_facts;
use crate::app::state::tag_use::{self, Rights};
use crate::app::state::tags::{EditableTag, TagName};
use crate::app::state::update::commands::{can_run, is_ticked};
use crate::app::state::wording::counted;
use crate::app::ui::commands::{self, COMMANDS, Menu};
use crate::app::ui::context::Context;
use crate::app::ui::text::{self, ExtraItem};
use crate::app::ui::widgets;
use crate::library::summary::Details;
use crate::photo::listing::Row;
use eframe::egui::{self, Button, Id, Response, Ui};

const FOR_FIELD_BOX: [Command; 4] = [Command::Save, Command::SaveAndNext, Command::Templates, Command::Discard];
const NOT_ABOUT_THE_PHOTO: [Command; 3] = [Command::Import, Command::Files(FileJob::Undo), Command::TrashRejects];

/// A line of a menu.
pub(crate) fn item(cx: &mut Context, ui: &mut Ui, which: Command) {
    let label = commands::label(which);
    if let Some(is_on) = is_ticked(cx.state, which) {
        if widgets::checkbox(ui, is_on, label).is_some() {
            cx.send(which);
        }
        return;
    }

    let item = Button::new(label).shortcut_text(commands::keys(ui.ctx(), which));
    if ui.add_enabled(can_run(cx.state, which), item).accessible_name(label).clicked() {
        cx.send(which);
    }
}

/// One of the command table's menus, whole.
pub(crate) fn submenu(cx: &mut Context, ui: &mut Ui, menu: Menu) {
    ui.menu_button(format!("{menu:?}"), |ui| rows(cx, ui, menu, &[]));
}

fn rows(cx: &mut Context, ui: &mut Ui, menu: Menu, left_out: &[Command]) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let shown = COMMANDS.iter().filter(|row| row.menu == menu && !left_out.contains(&row.command));
    for (index, row) in shown.enumerate() {
        if row.starts_group && index > 0 {
            ui.separator();
        }
        item(cx, ui, row.command);
    }
}

/// Says what the menu acts on, where the click alone leaves a doubt.
fn title(ui: &mut Ui, text: &str) {
    ui.add_enabled(false, Button::new(text));
    ui.separator();
}

fn items(cx: &mut Context, ui: &mut Ui, commands: &[Command]) {
    for &command in commands {
        item(cx, ui, command);
    }
}

pub(crate) fn for_picture(cx: &mut Context, response: &Response, shot: Shot) {
    let views = [Command::Zoom(Zoom::Fit), Command::Zoom(Zoom::ActualSize), Command::FullScreen];
    for_photo(cx, response, shot, &views);
}

pub(crate) fn for_cell(cx: &mut Context, response: &Response, shot: Shot) {
    let other_view = if cx.state.mode == Mode::Photo { Mode::Grid } else { Mode::Photo };
    for_photo(cx, response, shot, &[Command::Mode(other_view), Command::Mode(Mode::Compare), Command::FullScreen]);
}

fn for_photo(cx: &mut Context, response: &Response, shot: Shot, views: &[Command]) {
    if response.secondary_clicked() {
        cx.send(ViewAction::PointAt(shot));
    }
    response.context_menu(|ui| photo_items(cx, ui, views));
}

fn photo_items(cx: &mut Context, ui: &mut Ui, views: &[Command]) {
    ui.spacing_mut().item_spacing.y = 0.0;
    if cx.state.selection.has_several() {
        title(ui, &format!("{} selected", counted(cx.state.selection.count(), pair_facts::noun(cx.state))));
    }
    items(cx, ui, views);
    if can_run(cx.state, Command::OtherFile) {
        item(cx, ui, Command::OtherFile);
    }
    ui.separator();
    submenu(cx, ui, Menu::Rate);
    items(cx, ui, &[Command::RotateLeft, Command::RotateRight]);
    ui.separator();
    items(cx, ui, &[Command::EditCaption, Command::CopyFields, Command::PasteFields, Command::Templates]);
    ui.menu_button("Photos", |ui| rows(cx, ui, Menu::Photos, &NOT_ABOUT_THE_PHOTO));
    ui.separator();
    items(cx, ui, &[Command::Save, Command::Discard, Command::ExportPicture]);
}

pub(crate) fn for_tag(cx: &mut Context, response: &Response, details: &Details, row: &Row) {
    let Some(shot) = cx.state.current() else { return };
    response.context_menu(|ui| tag_items(cx, ui, shot, &EditableTag::new(details, row)));
}

fn tag_items(cx: &mut Context, ui: &mut Ui, shot: Shot, tag: &EditableTag) {
    let row = &tag.row;
    let rights = Rights::of(cx.state.current_summary(), row);
    ui.spacing_mut().item_spacing.y = 0.0;
    title(ui, &row.title());
    if ui.button("Copy value").clicked() {
        let edits = cx.state.drafts.edits(&cx.state.file(shot).path);
        cx.send(Action::Copy(tag_use::text_to_copy(edits, shot.frame, row)));
    }
    if ui.button("Copy name").clicked() {
        cx.send(Action::Copy(row.title().to_string()));
    }
    ui.separator();

    if ui.add_enabled(rights.lock.is_none(), Button::new("Edit")).clicked() {
        cx.send(TagAction::Reveal(TagName::of(row)));
        if tag_use::options(row).is_empty() {
            cx.send(TagAction::Add(TagName::of(row)));
        }
    }
    if ui.add_enabled(rights.can_remove, Button::new("Remove")).clicked() {
        cx.send(TagAction::Remove(Box::new(tag.clone())));
    }
}

/// Adds to the menu of a box in Describe. Call it before the box is shown.
pub(crate) fn for_field_box(cx: &mut Context, ctx: &egui::Context, box_id: Id) {
    if let Some(index) = text::take_chosen_extra(ctx, box_id) {
        cx.send(FOR_FIELD_BOX[index]);
    }
    // The menu is measured in the frame of the click that opens it.
    if egui::Popup::is_any_open(ctx) || ctx.input(|input| input.pointer.secondary_released()) {
        let extra = |command: Command| ExtraItem {
            label: commands::label(command),
            keys: commands::keys(ctx, command),
            is_enabled: can_run(cx.state, command),
        };
        text::offer_extras(ctx, box_id, FOR_FIELD_BOX.map(extra).into());
    }
}
