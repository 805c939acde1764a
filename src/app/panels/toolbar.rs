//! The bar along the top, its menu, and the buttons that save.

use super::super::commands::{COMMANDS, Command, MENUS};
use super::super::theme::palette;
use super::super::widgets::{self, Icon};
use super::super::{App, Mode};
use eframe::egui::containers::menu::MenuButton;
use eframe::egui::{Button, Response, RichText, Ui, vec2};

/// Gives a control its command's tooltip and enabled state, and runs the command on a click.
pub(super) fn command(app: &mut App, ui: &mut Ui, command: Command, control: impl FnOnce(&mut Ui) -> Response) {
    let response = ui.add_enabled_ui(app.can(command), control).inner;
    if response.on_hover_text(command.tooltip(ui.ctx())).clicked() {
        app.run(&ui.ctx().clone(), command);
    }
}

pub(super) fn icon_command(app: &mut App, ui: &mut Ui, which: Command, symbol: Icon, is_on: bool) {
    command(app, ui, which, |ui| widgets::toggle_icon(ui, symbol, which.label(), is_on));
}

pub(super) fn show(app: &mut App, ui: &mut Ui) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let button = Button::new(widgets::icon(Icon::Menu)).frame_when_inactive(false).min_size(vec2(28.0, 26.0));
        MenuButton::from_button(button).ui(ui, |ui| menu(app, ui)).0.accessible_name("Menu").on_hover_text("Menu");
        command(app, ui, Command::Open, |ui| {
            ui.add(Button::new((widgets::icon(Icon::FolderOpen), "Open")).gap(6.0).frame_when_inactive(false))
                .accessible_name("Open")
        });
        if !app.shelf.items.is_empty() {
            tools(app, ui);
        }
        widgets::from_right(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            icon_command(app, ui, Command::Keys, Icon::Keyboard, false);
            if app.drafts.count() > 0 {
                command(app, ui, Command::SaveAll, |ui| ui.button("Save all"));
                ui.label(RichText::new(format!("{} unsaved", app.drafts.count())).color(palette(ui).accent));
            }
        });
    });
}

fn tools(app: &mut App, ui: &mut Ui) {
    let divide = |ui: &mut Ui| drop(ui.add(eframe::egui::Separator::default().spacing(14.0).shrink(4.0)));
    icon_command(app, ui, Command::Previous, Icon::ChevronLeft, false);
    icon_command(app, ui, Command::Next, Icon::ChevronRight, false);
    divide(ui);
    for (which, mode) in [(Command::Grid, Mode::Grid), (Command::Photo, Mode::Photo), (Command::Compare, Mode::Compare)]
    {
        let button = Button::selectable(app.mode == mode, which.label());
        command(app, ui, which, |ui| ui.add(button));
    }
    divide(ui);
    for (which, zoom) in [(Command::Fit, None), (Command::ActualSize, Some(1.0))] {
        let button = Button::selectable(app.view.zoom == zoom && app.mode != Mode::Grid, which.label());
        command(app, ui, which, |ui| ui.add(button));
    }
    divide(ui);
    icon_command(app, ui, Command::RotateLeft, Icon::RotateCcw, false);
    icon_command(app, ui, Command::RotateRight, Icon::RotateCw, false);
    divide(ui);
    icon_command(app, ui, Command::Undo, Icon::Undo2, false);
    icon_command(app, ui, Command::Redo, Icon::Redo2, false);
}

fn menu(app: &mut App, ui: &mut Ui) {
    ui.set_min_width(130.0);
    for menu in MENUS {
        ui.menu_button(format!("{menu:?}"), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for row in COMMANDS.iter().filter(|row| row.menu == menu) {
                if row.starts_group {
                    ui.separator();
                }
                let item = Button::new(row.label).shortcut_text(row.command.keys(ui.ctx()));
                if ui.add_enabled(app.can(row.command), item).accessible_name(row.label).clicked() {
                    app.run(&ui.ctx().clone(), row.command);
                }
            }
        });
    }
}

/// Under the Describe and Tags tabs: what an edit reaches, and Save.
pub(super) fn save_bar(app: &mut App, ui: &mut Ui) {
    if app.shelf.selected.len() > 1 {
        widgets::weak(ui, format!("Edits apply to all {} selected files.", app.shelf.selected.len()));
    } else if let Some((_, count)) = app.shelf.place_in_run() {
        ui.horizontal(|ui| {
            ui.label(RichText::new("Apply to").weak());
            widgets::segmented(
                ui,
                &mut app.whole_burst,
                &[(false, "This frame"), (true, &format!("Whole burst ({count})"))],
            );
        });
    }
    ui.horizontal(|ui| {
        icon_command(app, ui, Command::Templates, Icon::Stamp, false);
        widgets::from_right(ui, |ui| {
            let can_save = app.can(Command::Save);
            command(app, ui, Command::Save, |ui| widgets::primary(ui, can_save, "Save"));
            command(app, ui, Command::Review, |ui| ui.button("Review"));
            command(app, ui, Command::Discard, |ui| ui.button("Discard"));
        });
    });
}
