//! The question before photos go to the trash, with the files that would go and those that are spared.

use crate::app::state::State;
use crate::app::state::draft::Draft;
use crate::app::state::trash::{TrashAction, TrashDialog, Unwanted};
use crate::app::state::update::trash::{are_files_in_use, can_confirm};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::scope;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::widgets;
use crate::library::trashing::{ListedShot, Spared, Survey};
use crate::metadata::Field;
use eframe::egui::{self, ScrollArea, Ui};

const MOST_NAMED: usize = 200;
const LIST_HEIGHT: f32 = 110.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &TrashDialog) {
    let title = if dialog.unwanted == Unwanted::Rejects { "Trash the rejects?" } else { "Move to the trash?" };
    let shell = Shell::guarding(title, 500.0).button_if(can_confirm(dialog), "Move to trash", TrashAction::Confirm);
    shell.show(cx, ctx, |cx, ui| {
        if let Unwanted::Chosen(chosen) = dialog.unwanted
            && let Some(scope) = scope::choice(ui, cx.state, chosen)
        {
            cx.send(TrashAction::Choose(scope));
        }
        match dialog.survey() {
            Some(survey) => {
                going(ui, cx.state, survey, dialog.unwanted);
                spared(ui, cx.state, &survey.spared);
            }
            None => drop(widgets::weak(ui, &reason_to_wait(cx.state, dialog.unwanted))),
        }
    });
}

fn reason_to_wait(state: &State, unwanted: Unwanted) -> String {
    if are_files_in_use(state) {
        "Waiting for the files that are being written…".into()
    } else if unwanted == Unwanted::Rejects && state.folder.unread_count > 0 {
        format!("Still reading {}…", counted(state.folder.unread_count, "file"))
    } else {
        "Counting the files…".into()
    }
}

fn going(ui: &mut Ui, state: &State, survey: &Survey, unwanted: Unwanted) {
    if survey.shots.is_empty() {
        let text =
            if survey.spared.is_empty() { "No photo here is rejected. X rejects one." } else { "Nothing would go." };
        widgets::paragraph(ui, text);
        return;
    }

    let photos = counted(survey.shots.len(), if unwanted == Unwanted::Rejects { "rejected photo" } else { "photo" });
    let files = counted(survey.files().count(), "file");
    widgets::paragraph(ui, &format!("{photos}, {files} in all, will go to the desktop's trash:"));
    list(ui, "going", survey.shots.iter().map(|shot| names(state, shot)));

    let mut bursts = survey.files().filter_map(|path| state.folder.get(path)).filter(|file| file.editable_frames() > 1);
    if let Some(burst) = bursts.next() {
        widgets::warning(
            ui,
            &format!("A file goes with all its frames, and {} has {}.", burst.name, burst.editable_frames()),
        );
    }

    let is_rating_unsaved = |shot: &&ListedShot| {
        shot.files.iter().filter_map(|file| state.drafts.get(&file.path)).any(|draft| draft.touches(0, Field::Rating))
    };
    let unsaved_ratings = survey.shots.iter().filter(is_rating_unsaved).count();
    if unwanted == Unwanted::Rejects && unsaved_ratings > 0 {
        widgets::weak(ui, &format!("This counts the unsaved rating of {}.", counted(unsaved_ratings, "photo")));
    }

    // A reject's rating is why it goes, and no loss to warn of.
    let is_loss = |draft: &Draft| unwanted != Unwanted::Rejects || !draft.is_only_a_rating();
    let is_edited = |shot: &&ListedShot| shot.files.iter().filter_map(|file| state.drafts.get(&file.path)).any(is_loss);
    let edited = survey.shots.iter().filter(is_edited).count();
    if edited > 0 {
        widgets::warning(ui, &format!("The unsaved edits of {} will be lost.", counted(edited, "photo")));
    }
}

fn names(state: &State, shot: &ListedShot) -> String {
    let names: Vec<String> = shot.files.iter().map(|file| state.folder.name_of(&file.path)).collect();
    names.join(", ")
}

fn spared(ui: &mut Ui, state: &State, spared: &[Spared]) {
    if !spared.is_empty() {
        ui.add_space(6.0);
        widgets::paragraph(ui, &format!("{} rejected only in part will stay:", counted(spared.len(), "photo")));
        list(ui, "spared", spared.iter().map(|shot| format!("{} {}", state.folder.name_of(&shot.path), shot.why)));
    }
}

fn list(ui: &mut Ui, name: &str, lines: impl ExactSizeIterator<Item = String>) {
    let count = lines.len();
    let area = ScrollArea::vertical().id_salt(name).max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT);
    area.auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in lines.take(MOST_NAMED) {
            widgets::weak(ui, &line);
        }
        if count > MOST_NAMED {
            widgets::small(ui, &format!("and {} more", count - MOST_NAMED));
        }
    });
}
