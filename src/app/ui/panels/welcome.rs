//! What shows when there is no photo.

use crate::app::state::State;
use crate::app::state::action::FolderAction;
use crate::app::state::command::Command;
use crate::app::state::wording::file_name;
use crate::app::ui::commands;
use crate::app::ui::context::Context;
use crate::app::ui::text::Label;
use crate::app::ui::theme::{self, palette};
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::{Button, RichText, Ui, vec2};
use std::path::PathBuf;

const WIDTH: f32 = 320.0;
const MOST_RECENT: usize = 5;
const MOST_SUBFOLDERS: usize = 6;

pub(crate) fn show(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    ui.set_min_size(ui.available_size());
    if state.loading.is_opening {
        return;
    }
    if state.loading.is_arriving {
        ui.add_space(ui.available_height() * 0.4);
        ui.vertical_centered(|ui| widgets::weak(ui, "Looking in the folders within…"));
        return;
    }
    if !state.folder.remainder.subfolders.is_empty() && !state.folder.has_subfolders_included() {
        ui.vertical_centered(|ui| folders_within(cx, ui));
        return;
    }

    let recent = state.settings.recent.iter().map(|path| path.to_path());
    let recent: Vec<PathBuf> =
        recent.filter(|path| Some(path) != state.folder.path.as_ref()).take(MOST_RECENT).collect();

    ui.vertical_centered(|ui| {
        ui.add_space(((ui.available_height() - 300.0 - 30.0 * recent.len() as f32) * 0.42).max(8.0));
        greeting(state, ui);
        ui.add_space(14.0);
        ways_in(cx, ui);
        recent_places(cx, ui, recent);
    });
}

fn greeting(state: &State, ui: &mut Ui) {
    ui.label(RichText::new(Icon::Images.unicode()).font(theme::icon_font(52.0)).color(palette(ui).accent));
    ui.add_space(6.0);
    match &state.folder.path {
        Some(folder) if state.folder.has_vanished => {
            ui.add(Label::new(format!("{} is no longer there", file_name(folder))).size(19.0));
            widgets::weak(ui, "Open it again in its new place.");
        }
        Some(folder) => {
            ui.add(Label::new(format!("No photos in {}", file_name(folder))).size(19.0));
            widgets::weak(ui, &prospect(state));
            for text in [state.folder.unopenable_text(), state.folder.unreadable_text()].into_iter().flatten() {
                widgets::weak(ui, &text);
            }
        }
        None => {
            ui.label(RichText::new("Cutline").size(28.0));
            let promise = if state.settings.save_ratings_at_once {
                "Ratings are saved at once."
            } else {
                "Nothing changes until you save."
            };
            let offer =
                if state.misses_dropped_files { "Open photos or a folder." } else { "Drop photos or a folder here." };
            widgets::weak(ui, &format!("{offer} {promise}"));
        }
    }
}

/// Where an empty folder's photos may be.
fn prospect(state: &State) -> String {
    match state.folder.remainder.subfolders.len() {
        0 => "Photos will appear here as they arrive.".into(),
        _ if state.folder.has_subfolders_included() => "There are none in the folders within it either.".into(),
        1 => "They may be in the folder within it.".into(),
        count => format!("They may be in the {count} folders within it."),
    }
}

fn folders_within(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    let subfolders = &state.folder.remainder.subfolders;
    let height = 240.0 + 32.0 * subfolders.len().min(MOST_SUBFOLDERS) as f32;
    ui.add_space(((ui.available_height() - height) * 0.42).max(8.0));
    greeting(state, ui);
    ui.add_space(14.0);
    if widgets::primary(ui, true, "Include subfolders").clicked() {
        cx.send(Command::IncludeSubfolders);
    }

    ui.add_space(14.0);
    widgets::small(ui, "OR OPEN ONE");
    for folder in subfolders.iter().take(MOST_SUBFOLDERS) {
        if Label::new(file_name(folder)).button(ui, |text| Button::new(text).frame_when_inactive(false)).clicked() {
            cx.send(FolderAction::Browse(folder.clone()));
        }
    }
    if subfolders.len() > MOST_SUBFOLDERS && !state.settings.show_folders {
        let more = format!("{} more…", subfolders.len() - MOST_SUBFOLDERS);
        if widgets::passing_link(ui, &more).clicked() {
            cx.send(Command::FolderPane);
        }
    }
}

fn ways_in(cx: &mut Context, ui: &mut Ui) {
    let size = vec2(WIDTH * 0.7, 32.0);
    for (command, label) in [
        (Command::Open, "Open photos…"),
        (Command::OpenFolder, "Open a folder…"),
        (Command::Import, "Import from a card…"),
    ] {
        if ui.add_sized(size, Button::new(label)).on_hover_text(commands::tooltip(ui.ctx(), command)).clicked() {
            cx.send(command);
        }
    }
    if ui.add_sized(size, Button::new("Try the samples")).clicked() {
        cx.send(FolderAction::OpenSamples);
    }
}

fn recent_places(cx: &mut Context, ui: &mut Ui, recent: Vec<PathBuf>) {
    if !recent.is_empty() {
        ui.add_space(14.0);
        widgets::small(ui, "RECENT");
    }
    for path in recent {
        let response = Label::new(file_name(&path)).button(ui, |text| Button::new(text).frame_when_inactive(false));
        if widgets::with_tooltip(response, &path.display().to_string()).clicked() {
            cx.send(FolderAction::Open(vec![path]));
        }
    }
}
