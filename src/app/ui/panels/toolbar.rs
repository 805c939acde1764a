//! The bar along the top, its menu, and the buttons that save.

use crate::app::state::State;
use crate::app::state::command::{Command, Mode, Zoom};
use crate::app::state::pair_facts;
use crate::app::state::update::commands::can_run;
use crate::app::ui::commands::{self, MENUS};
use crate::app::ui::context::Context;
use crate::app::ui::menus;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::containers::menu::MenuButton;
use eframe::egui::{Button, Response, RichText, Separator, Ui, vec2};

/// Gives a control its command's tooltip and enabled state, and runs the command on a click.
pub(crate) fn command(cx: &mut Context, ui: &mut Ui, command: Command, control: impl FnOnce(&mut Ui) -> Response) {
    let response = ui.add_enabled_ui(can_run(cx.state, command), control).inner;
    if response.on_hover_text(commands::tooltip(ui.ctx(), command)).clicked() {
        cx.send(command);
    }
}

pub(crate) fn icon_command(cx: &mut Context, ui: &mut Ui, which: Command, symbol: Icon) {
    toggle_command(cx, ui, which, symbol, false);
}

pub(crate) fn toggle_command(cx: &mut Context, ui: &mut Ui, which: Command, symbol: Icon, is_on: bool) {
    command(cx, ui, which, |ui| widgets::toggle_icon(ui, symbol, commands::label(which), is_on));
}

fn selectable_command(cx: &mut Context, ui: &mut Ui, which: Command, is_on: bool) {
    command(cx, ui, which, |ui| ui.add(Button::selectable(is_on, commands::label(which))));
}

pub(crate) fn show(cx: &mut Context, ui: &mut Ui) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let button = Button::new(widgets::icon(Icon::Menu)).frame_when_inactive(false).min_size(vec2(28.0, 26.0));
        let (response, _) = MenuButton::from_button(button).ui(ui, |ui| menu(cx, ui));
        response.accessible_name("Menu").on_hover_text("Menu");

        let open = Button::new((widgets::icon(Icon::FolderOpen), "Open")).gap(6.0).frame_when_inactive(false);
        command(cx, ui, Command::Open, |ui| ui.add(open).accessible_name("Open"));
        if !cx.state.folder.files.is_empty() {
            tools(cx, ui);
        }
        widgets::from_right(ui, |ui| unsaved(cx, ui));
    });
}

fn divider(ui: &mut Ui) {
    ui.add(Separator::default().spacing(14.0).shrink(4.0));
}

fn tools(cx: &mut Context, ui: &mut Ui) {
    icon_command(cx, ui, Command::Previous, Icon::ChevronLeft);
    icon_command(cx, ui, Command::Next, Icon::ChevronRight);
    divider(ui);
    for mode in [Mode::Grid, Mode::Photo, Mode::Compare] {
        selectable_command(cx, ui, Command::Mode(mode), cx.state.mode == mode);
    }
    divider(ui);
    let shows_picture = cx.state.mode != Mode::Grid;
    let zoom = cx.widgets.view.zoom;
    selectable_command(cx, ui, Command::Zoom(Zoom::Fit), shows_picture && zoom.is_none());
    selectable_command(cx, ui, Command::Zoom(Zoom::ActualSize), shows_picture && zoom == Some(1.0));
    divider(ui);
    icon_command(cx, ui, Command::RotateLeft, Icon::RotateCcw);
    icon_command(cx, ui, Command::RotateRight, Icon::RotateCw);
    divider(ui);
    icon_command(cx, ui, Command::Undo, Icon::Undo2);
    icon_command(cx, ui, Command::Redo, Icon::Redo2);
}

fn unsaved(cx: &mut Context, ui: &mut Ui) {
    let drafts = &cx.state.drafts;
    let colours = palette(ui);
    ui.spacing_mut().item_spacing.x = 6.0;
    icon_command(cx, ui, Command::Keys, Icon::Keyboard);
    if drafts.is_empty() {
        return;
    }

    command(cx, ui, Command::SaveAll, |ui| ui.button("Save all"));
    ui.spacing_mut().button_padding.x = 4.0;
    let count = RichText::new(format!("{} unsaved", cx.state.form.unsaved_photos)).color(colours.accent);
    command(cx, ui, Command::ShowUnsaved, |ui| ui.add(Button::new(count).frame_when_inactive(false)));

    let questions = pair_facts::photo_count(cx.state, drafts.in_question());
    if questions > 0 {
        let verb = if questions == 1 { "needs" } else { "need" };
        let label = RichText::new(format!("{questions} {verb} an answer")).color(colours.warning);
        command(cx, ui, Command::AnswerQuestions, |ui| ui.button(label));
    }
}

fn menu(cx: &mut Context, ui: &mut Ui) {
    ui.set_min_width(130.0);
    for menu in MENUS {
        menus::submenu(cx, ui, menu);
    }
}

/// Under the Describe and Tags tabs: what an edit reaches, and Save.
pub(crate) fn save_bar(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    if state.selection.has_several() {
        widgets::weak(
            ui,
            &format!("Edits apply to all {} selected {}s.", state.selection.count(), pair_facts::noun(state)),
        );
    } else if let Some(count) = frames_that_share_fields(state) {
        widgets::weak(ui, &format!("Edits apply to all {count} pictures of this file."));
    } else if let Some(place) = state.place_in_burst() {
        ui.horizontal(|ui| {
            ui.label(RichText::new("Apply to").weak());
            let whole = format!("Whole burst ({})", place.count);
            if widgets::segmented(ui, state.whole_burst, &[(false, "This frame"), (true, &whole)]).is_some() {
                cx.send(Command::WholeBurst);
            }
        });
    }

    ui.horizontal(|ui| {
        icon_command(cx, ui, Command::Templates, Icon::Stamp);
        widgets::from_right(ui, |ui| {
            command(cx, ui, Command::Save, |ui| widgets::primary(ui, can_run(state, Command::Save), "Save"));
            command(cx, ui, Command::Review, |ui| ui.button("Review"));
            command(cx, ui, Command::Discard, |ui| ui.button("Discard"));
        });
    });
}

/// As in a HEIF or an MPO, unless the file is one of a burst of files.
fn frames_that_share_fields(state: &State) -> Option<usize> {
    let current = state.current()?;
    let file = state.file(current);
    let is_alone = state.arrangement.burst_of(current.file).len() <= 1;
    (is_alone && file.frames() > file.editable_frames()).then(|| file.frames())
}
