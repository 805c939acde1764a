//! The History tab: what has been done to the frame, and the way back.

use crate::app::state::action::DialogAction;
use crate::app::state::dialog::Confirmation;
use crate::app::state::file::Shot;
use crate::app::state::save::Revert;
use crate::app::state::wording::{counted, sentence};
use crate::app::ui::context::Context;
use crate::app::ui::text::Label;
use crate::app::ui::widgets::{self, Icon};
use crate::library::inspection::Revertible;
use crate::photo::history::HistoryEntry;
use eframe::egui::Ui;
use std::path::PathBuf;

const MOST_SHOWN: usize = 300;
const NO_HISTORY: &str =
    "This frame has no history yet. Each save adds a line, naming what changed and never the words themselves.";

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let version = cx.state.folder.version(shot);
    let inspection = cx.pictures.inspection(&version, cx.state.check_profile);
    let Some(details) = cx.pictures.details(&version) else { return };
    widgets::scrolling(ui, "history", |ui| {
        match inspection.as_ref().map(|inspection| &inspection.revertible) {
            Some(Ok(revertible)) => reverting(cx, ui, shot, revertible),
            Some(Err(why)) => widgets::warning(ui, &format!("the undo journal cannot be read: {why}")),
            None => {}
        }
        if details.history.is_empty() {
            widgets::weak(ui, NO_HISTORY);
        }
        for entry in details.history.iter().rev().take(MOST_SHOWN) {
            line(ui, entry);
        }
    });
}

fn line(ui: &mut Ui, entry: &HistoryEntry) {
    ui.add(Label::new(sentence(&entry.action)).selectable());
    ui.add_space(-4.0);
    let origin = match (entry.time, &entry.program) {
        (Some(time), Some(program)) => format!("{}  ·  {program}", time.format("%-d %B %Y, %H:%M (UTC%:z)")),
        _ => "Written by another program".into(),
    };
    widgets::small(ui, &origin);
    ui.add_space(4.0);
}

fn reverting(cx: &mut Context, ui: &mut Ui, shot: Shot, revertible: &Revertible) {
    let Some(last) = revertible.saves.first() else { return };
    let path = &cx.state.file(shot).path;
    let companions = cx.state.arrangement.pairing.companions(shot.file);
    let companions: Vec<PathBuf> = companions.map(|file| cx.state.folder.files[file].path.to_path_buf()).collect();
    let mut offer = |ui: &mut Ui, label: &str, batch: Option<u64>, file_count: usize| {
        if widgets::labelled_button(ui, Icon::Undo2, label).clicked() {
            let revert = Revert { path: path.to_path_buf(), companions: companions.clone(), batch };
            cx.send(DialogAction::Ask(Confirmation::Revert { revert, file_count }));
        }
    };

    widgets::weak(
        ui,
        &format!("{} of this file can be undone, byte for byte.", counted(revertible.saves.len(), "save")),
    );
    offer(ui, "Revert the last save", None, 1);
    if revertible.batch_size > 1 {
        offer(
            ui,
            &format!("Revert its whole batch ({})", revertible.batch_size),
            Some(last.batch),
            revertible.batch_size,
        );
    }
    ui.separator();
}
