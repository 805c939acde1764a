//! Open with: a program that is typed, chosen or remembered, and which file of each photo it is given.

use crate::app::state::State;
use crate::app::state::open_with::{FileToGive, OpenWithAction, OpenWithDialog};
use crate::app::state::update::open_with::files_to_give;
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::text::Label;
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::{self, Button, Ui};

const BOX_WIDTH: f32 = 360.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &OpenWithDialog) {
    let can_start = !dialog.is_starting && !dialog.typed.trim().is_empty();
    let shell = Shell::asking("Open with", 460.0).button_if(can_start, "Open", OpenWithAction::StartTyped);
    shell.show(cx, ctx, |cx, ui| {
        let files = files_to_give(cx.state, dialog.file_to_give);
        widgets::paragraph(ui, &format!("Give {} to this program:", describe(cx.state, &files)));
        ui.horizontal(|ui| program_box(cx, ui, &dialog.typed));
        remembered(cx, ui);
        file_choice(cx, ui, dialog.file_to_give);

        let edited = files.iter().filter(|&&file| cx.state.drafts.has(&cx.state.folder.files[file].path)).count();
        if edited > 0 {
            let files = counted(edited, "file");
            widgets::warning(
                ui,
                &format!("The program will not see your unsaved edits to {files}. Save first if it should."),
            );
        }
        if let Some(problem) = &dialog.problem {
            widgets::error(ui, problem);
        }
    });
}

fn describe(state: &State, files: &[usize]) -> String {
    match files {
        [only] => state.folder.files[*only].name.clone(),
        _ => counted(files.len(), "file"),
    }
}

fn program_box(cx: &mut Context, ui: &mut Ui, typed: &str) {
    ui.scope(|ui| {
        ui.set_width(BOX_WIDTH);
        let input = shell::first_box(ui, "Program", typed, "Its name or path, without arguments");
        if let Some(text) = input.text {
            cx.send(OpenWithAction::Type(text));
        }
        if input.is_entered {
            cx.send(OpenWithAction::StartTyped);
        }
    });
    if ui.button("Choose…").clicked() {
        cx.send(OpenWithAction::ChooseProgram);
    }
}

fn remembered(cx: &mut Context, ui: &mut Ui) {
    for program in cx.state.settings.programs.iter().map(|stored| stored.to_path()) {
        let name = file_name(&program);
        ui.horizontal(|ui| {
            let button = Label::new(format!("Open with {name}")).button(ui, Button::new);
            if widgets::with_tooltip(button, &program.display().to_string()).clicked() {
                cx.send(OpenWithAction::Start(program.clone()));
            }
            if widgets::icon_button(ui, Icon::X, &format!("Forget {name}")).clicked() {
                cx.send(OpenWithAction::Forget(program));
            }
        });
    }
}

fn file_choice(cx: &mut Context, ui: &mut Ui, current: FileToGive) {
    if files_to_give(cx.state, FileToGive::Raw) == files_to_give(cx.state, FileToGive::OnShow) {
        return;
    }
    let mut chosen = current;
    ui.horizontal(|ui| {
        ui.radio_value(&mut chosen, FileToGive::Raw, "The raw file");
        ui.radio_value(&mut chosen, FileToGive::OnShow, "The file on show");
    });
    if chosen != current {
        cx.send(OpenWithAction::Give(chosen));
    }
}
