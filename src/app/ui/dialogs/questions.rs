//! The small dialogs: closing, confirming, and a list of failures.

use crate::app::state::action::{Action, CloseAction, DialogAction};
use crate::app::state::dialog::Confirmation;
use crate::app::state::notices::{Failure, FailureList};
use crate::app::state::pair_facts;
use crate::app::state::wording::{counted, file_name, sentence};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon, paragraph};
use eframe::egui::{self, Ui};

const MOST_FAILURES: usize = 500;

pub(crate) fn quit(cx: &mut Context, ctx: &egui::Context) {
    let shell = Shell::asking("Save before closing?", 440.0)
        .button("Save all and close", CloseAction::SaveAll)
        .button("Close without saving", CloseAction::DiscardAll);
    shell.show(cx, ctx, |cx, ui| {
        let unsaved = pair_facts::count_in_words(cx.state, cx.state.drafts.iter().map(|(path, _)| path.as_path()));
        paragraph(ui, &format!("You have unsaved edits to {unsaved}."));
        if cx.state.saves.is_busy() {
            widgets::weak(ui, "A save is under way. The window stays until it has ended.");
        }
    });
}

struct Wording {
    title: &'static str,
    text: String,
    verb: &'static str,
}

fn wording(confirmation: &Confirmation) -> Wording {
    match confirmation {
        Confirmation::Revert { revert, file_count } => {
            let files = match revert.batch {
                Some(_) => format!("All {file_count} files saved with it"),
                None if revert.companions.is_empty() => file_name(&revert.path),
                None => {
                    format!("{}, and any other file of this photo that was saved with it,", file_name(&revert.path))
                }
            };
            let text = format!(
                "{files} will go back to exactly what was there before that save. A revert cannot itself be undone."
            );
            Wording { title: "Revert the save?", text, verb: "Revert" }
        }
        Confirmation::CloseDuringImport => {
            let text = "The card is not all copied yet, so do not format it. Import it again to go on from here.";
            Wording { title: "Stop the import and close?", text: text.into(), verb: "Stop and close" }
        }
        Confirmation::ClearJournal { saves } => {
            let text = format!("{} can then no longer be reverted. No photo is touched.", counted(*saves, "save"));
            Wording { title: "Clear the undo journal?", text, verb: "Clear" }
        }
        Confirmation::DiscardWaitingSave(save) => {
            let text = if save.has_copy() {
                "This may be the only intact copy of the picture. It cannot be brought back."
            } else {
                "The file then stays as the interrupted save left it."
            };
            Wording { title: "Discard what is kept?", text: text.into(), verb: "Discard" }
        }
    }
}

pub(crate) fn confirm(cx: &mut Context, ctx: &egui::Context, confirmation: &Confirmation) {
    let Wording { title, text, verb } = wording(confirmation);
    Shell::guarding(title, 420.0).button(verb, DialogAction::Confirm).show(cx, ctx, |_, ui| {
        paragraph(ui, &text);
    });
}

pub(crate) fn failures(cx: &mut Context, ctx: &egui::Context, list: &FailureList) {
    let text = list.failures.iter().map(|failure| format!("{}\t{}\n", failure.path.display(), failure.why)).collect();
    Shell::showing(&list.title, 560.0).button("Copy the list", Action::Copy(text)).show(cx, ctx, |cx, ui| {
        let (remarks, failed): (Vec<&Failure>, Vec<&Failure>) = list.failures.iter().partition(|each| each.is_remark);
        let (untouched, changed): (Vec<&Failure>, Vec<&Failure>) =
            failed.into_iter().partition(|failure| failure.is_as_it_was);
        failure_group(cx, ui, "These files need your attention:", &changed);
        failure_group(cx, ui, "These files are as they were:", &untouched);
        failure_group(cx, ui, "These are done, with a remark:", &remarks);
    });
}

fn failure_group(cx: &Context, ui: &mut Ui, heading: &str, failures: &[&Failure]) {
    if !failures.is_empty() {
        paragraph(ui, heading);
    }
    for failure in failures.iter().take(MOST_FAILURES) {
        let line = format!("{}: {}", cx.state.folder.name_of(&failure.path), failure.why);
        if failure.is_remark {
            widgets::remark(ui, Icon::Info, palette(ui).weak, &sentence(&line));
        } else {
            widgets::error(ui, &line);
        }
    }
}
