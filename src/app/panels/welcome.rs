//! What shows when there is no photo.

use super::super::App;
use super::super::commands::Command;
use super::super::theme::{self, palette};
use super::super::widgets::{self, Icon};
use eframe::egui::{Button, RichText, Ui, vec2};

const WIDTH: f32 = 320.0;

pub(super) fn show(app: &mut App, ui: &mut Ui) {
    ui.set_min_size(ui.available_size());
    if app.loading.is_listing && app.shelf.folder.is_none() {
        return;
    }
    let recent: Vec<_> = app
        .settings
        .recent
        .iter()
        .map(|path| path.to_path())
        .filter(|path| Some(path) != app.shelf.folder.as_ref())
        .take(5)
        .collect();
    ui.vertical_centered(|ui| {
        ui.add_space(((ui.available_height() - 300.0 - 30.0 * recent.len() as f32) * 0.42).max(8.0));
        ui.label(RichText::new(Icon::Images.unicode()).font(theme::icon_font(52.0)).color(palette(ui).accent));
        ui.add_space(6.0);
        match &app.shelf.folder {
            Some(folder) => {
                ui.heading(format!("No photos in {}", widgets::file_name(folder)));
                widgets::weak(ui, "JPEG, TIFF and raw files will appear here as they arrive.");
            }
            None => {
                ui.label(RichText::new("Cutline").size(28.0));
                widgets::weak(ui, "Drop photos or a folder here. Nothing changes until you save.");
            }
        }
        ui.add_space(14.0);
        let size = vec2(WIDTH * 0.7, 32.0);
        for (which, label) in [(Command::Open, "Open photos…"), (Command::OpenFolder, "Open a folder…")] {
            if ui.add_sized(size, Button::new(label)).on_hover_text(which.tooltip(ui.ctx())).clicked() {
                app.run(&ui.ctx().clone(), which);
            }
        }
        if ui.add_sized(size, Button::new("Try the samples")).clicked() {
            app.open_samples();
        }
        if !recent.is_empty() {
            ui.add_space(14.0);
            widgets::small(ui, "RECENT");
        }
        for path in recent {
            let button = Button::new(widgets::file_name(&path)).frame_when_inactive(false).truncate();
            if ui.add_sized(vec2(WIDTH, 24.0), button).on_hover_text(path.display().to_string()).clicked() {
                app.open(vec![path]);
            }
        }
    });
}
