//! The list of all unsaved edits, in which each can be seen, copied and discarded, whatever has become of its file.

use crate::app::state::action::{Action, CloseAction, EditAction};
use crate::app::state::unsaved::{self, UnsavedLine};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::text::Label;
use crate::app::ui::theme::{RADIUS, palette};
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::{self, Frame, Ui};
use std::path::Path;

/// Those beyond come into view as others are saved or discarded, and "Copy all" has them.
const MOST_FILES: usize = 200;
const MOST_LINES: usize = 50;
const NAME_WIDTH: f32 = 130.0;
const BUTTONS_WIDTH: f32 = 76.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, is_closing: bool) {
    let paths = cx.state.drafts.paths();
    let shell = if is_closing {
        Shell::guarding("These edits could not be saved", 680.0)
            .button("Discard them and close", CloseAction::DiscardAll)
    } else {
        Shell::showing("Unsaved edits", 680.0)
    };
    shell.button_if(!paths.is_empty(), "Copy all", Action::CopyUnsaved).show(cx, ctx, |cx, ui| {
        if paths.is_empty() {
            widgets::weak(ui, "Nothing is unsaved.");
        }
        let frame = Frame::new().fill(palette(ui).field).corner_radius(RADIUS).inner_margin(10.0);
        for path in paths.iter().take(MOST_FILES) {
            ui.push_id(path, |ui| frame.show(ui, |ui| file(cx, ui, path)));
        }
        if paths.len() > MOST_FILES {
            widgets::small(ui, &format!("and {} more files", paths.len() - MOST_FILES));
        }
    });
}

fn file(cx: &mut Context, ui: &mut Ui, path: &Path) {
    let state = cx.state;
    let name = state.folder.name_of(path);
    ui.horizontal(|ui| {
        widgets::from_right(ui, |ui| {
            if ui.button("Discard").accessible_name(format!("Discard the edits of {name}")).clicked() {
                cx.send(EditAction::DiscardFile(path.to_owned()));
            }
            let title = widgets::from_left(ui, |ui| ui.add(Label::new(&name).size(15.0).truncate()));
            widgets::with_tooltip(title, &path.display().to_string());
        });
    });
    if let Some(obstacle) = state.drafts.get(path).and_then(|draft| unsaved::obstacle(state, path, draft)) {
        widgets::warning(ui, &obstacle);
    }

    let lines = unsaved::lines(state, path);
    for unsaved_line in lines.iter().take(MOST_LINES) {
        ui.horizontal_top(|ui| line(cx, ui, path, unsaved_line));
    }
    if lines.len() > MOST_LINES {
        widgets::small(ui, &format!("and {} more", lines.len() - MOST_LINES));
    }
}

fn line(cx: &mut Context, ui: &mut Ui, path: &Path, line: &UnsavedLine) {
    column(ui, NAME_WIDTH, |ui| {
        widgets::weak(ui, &line.what);
    });
    column(ui, ui.available_width() - BUTTONS_WIDTH, |ui| {
        ui.add(Label::new(&line.text).selectable());
        if let Some(error) = &line.error {
            widgets::error(ui, error);
        }
    });

    if widgets::icon_button(ui, Icon::Copy, &format!("Copy {}", line.what)).clicked() {
        cx.send(Action::Copy(line.text.clone()));
    }
    if widgets::icon_button(ui, Icon::X, &format!("Discard {}", line.what)).clicked() {
        cx.send(EditAction::DiscardPart(path.to_owned(), line.part));
    }
}

fn column(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width);
        ui.add_space(4.0);
        contents(ui);
    });
}
