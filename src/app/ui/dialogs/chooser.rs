//! Cutline's own file dialog, for systems that have none that works.

use crate::app::state::action::ChooserAction;
use crate::app::state::chooser::{Chooser, FolderItem};
use crate::app::state::wording::file_name;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::text::Label;
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::{self, Button, ScrollArea, Sense, Ui};

const LIST_HEIGHT: f32 = 240.0;

fn verb(chooser: &Chooser) -> &'static str {
    if chooser.would_replace() {
        "Replace"
    } else if chooser.wanted.is_new_file() {
        "Write"
    } else if chooser.wanted.takes_folder() && chooser.typed.is_empty() {
        "Choose this folder"
    } else {
        "Choose"
    }
}

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, chooser: &Chooser) {
    Shell::asking(chooser.wanted.title(), 560.0).button(verb(chooser), ChooserAction::Accept).show(
        cx,
        ctx,
        |cx, ui| {
            ui.horizontal(|ui| place(cx, ui, chooser));
            ui.separator();
            ui.scope(|ui| items(cx, ui, chooser));
            name_box(cx, ui, chooser);
            if let Some(problem) = &chooser.problem {
                widgets::warning(ui, problem);
            }
            widgets::small(ui, &reason_for_being(chooser));
        },
    );
}

fn reason_for_being(chooser: &Chooser) -> String {
    match &chooser.system_failure {
        Some(why) => format!("Your desktop's own file dialog failed: {why}."),
        None => "Install xdg-desktop-portal or zenity to get your desktop's own file dialog.".into(),
    }
}

fn place(cx: &mut Context, ui: &mut Ui, chooser: &Chooser) {
    if widgets::icon_button(ui, Icon::ArrowUp, "Up one folder").clicked()
        && let Some(parent) = chooser.folder.parent()
    {
        cx.send(ChooserAction::Click(FolderItem { path: parent.to_owned(), is_folder: true }));
    }
    ui.add(Label::new(chooser.folder.display().to_string()).truncate());
}

fn items(cx: &mut Context, ui: &mut Ui, chooser: &Chooser) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical().id_salt(&chooser.folder).max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT);
    area.auto_shrink(false).show_rows(ui, ui.spacing().interact_size.y, chooser.items.len(), |ui, rows| {
        for item in &chooser.items[rows] {
            if item_button(ui, item) {
                cx.send(ChooserAction::Click(item.clone()));
            }
        }
    });
}

/// Returns whether it was clicked.
fn item_button(ui: &mut Ui, item: &FolderItem) -> bool {
    let symbol = widgets::icon(if item.is_folder { Icon::Folder } else { Icon::FileText });
    let label = Label::new(file_name(&item.path));
    label
        .button(ui, |text| Button::new((symbol, text)).gap(6.0).frame_when_inactive(false).sense(Sense::CLICK))
        .clicked()
}

fn name_box(cx: &mut Context, ui: &mut Ui, chooser: &Chooser) {
    let input = shell::first_box(ui, "File name", &chooser.typed, "A name, or a whole path");
    if let Some(text) = input.text {
        cx.send(ChooserAction::Type(text));
    }
    // A second Enter must not be enough to write over a file.
    if input.is_entered && !chooser.would_replace() {
        cx.send(ChooserAction::Accept);
    }
}
