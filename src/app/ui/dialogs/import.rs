//! Import from a card: from where, to where, under what names, and what that would bring.

use crate::app::state::State;
use crate::app::state::import::{ImportAction, ImportDialog, ImportFolder, ImportForm};
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::name_variables;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::text::{Label, TextBox};
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon, form_row};
use crate::library::import::{Forecast, Trouble};
use crate::library::naming;
use eframe::egui::{self, Button, Id, Ui};
use std::path::Path;

const LABEL_WIDTH: f32 = 72.0;
const BUTTON_WIDTH: f32 = 96.0;
/// The outlook keeps its height, so that the boxes stay in place while they are typed in.
const OUTLOOK_HEIGHT: f32 = 104.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &ImportDialog) {
    let shell = Shell::asking("Import from a card", 700.0).button_if(dialog.can_start(), "Import", ImportAction::Start);
    shell.show(cx, ctx, |cx, ui| {
        let mut controls = Controls { form: dialog.form.clone(), is_entered: false, browsed: None };
        controls.folder(cx.state, ui, ImportFolder::Source, "From", "The card, or any folder");
        controls.cards(ui, dialog);
        controls.folder(cx.state, ui, ImportFolder::Destination, "To", "A folder, which is made if need be");
        controls.folder(
            cx.state,
            ui,
            ImportFolder::Backup,
            "Backup",
            "None; or a second folder, for untouched originals",
        );
        controls.name(ui, dialog);
        controls.template(ui, dialog);
        ui.separator();
        ui.vertical(|ui| {
            ui.set_min_height(OUTLOOK_HEIGHT);
            outlook(ui, dialog, &mut controls.form);
        });

        if controls.form != dialog.form {
            cx.send(ImportAction::Change(controls.form));
        }
        if let Some(which) = controls.browsed {
            cx.send(ImportAction::Browse(which));
        } else if controls.is_entered {
            cx.send(ImportAction::Start);
        }
    });
}

/// What the user does in one frame.
struct Controls {
    form: ImportForm,
    is_entered: bool,
    browsed: Option<ImportFolder>,
}

impl Controls {
    fn folder(&mut self, state: &State, ui: &mut Ui, which: ImportFolder, name: &str, hint: &str) {
        form_row(ui, name, LABEL_WIDTH, |ui| {
            ui.horizontal(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(ui.available_width() - BUTTON_WIDTH);
                    self.folder_box(ui, which, name, hint);
                });
                if ui.add(Button::new("Choose…").min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                    self.browsed = Some(which);
                }
            });
            let typed = self.form.folder(which).trim();
            if let Some(whole) = state.path_meant(typed).filter(|whole| whole != Path::new(typed)) {
                widgets::small(ui, &whole.to_string_lossy());
            }
        });
    }

    fn folder_box(&mut self, ui: &mut Ui, which: ImportFolder, name: &str, hint: &str) {
        let text = self.form.folder(which);
        if which != ImportFolder::Source {
            self.is_entered |= TextBox::line(Id::unique(("import", name)), name, text).hint(hint).show(ui).entered;
            return;
        }
        let typed = shell::first_box(ui, name, text, hint);
        if let Some(new) = typed.text {
            *text = new;
        }
        self.is_entered |= typed.is_entered;
    }

    fn cards(&mut self, ui: &mut Ui, dialog: &ImportDialog) {
        if dialog.cards.is_empty() {
            return;
        }
        form_row(ui, "Cards", LABEL_WIDTH, |ui| {
            ui.horizontal_wrapped(|ui| {
                for card in &dialog.cards {
                    let path = card.to_string_lossy();
                    let is_chosen = path == self.form.source;
                    if Label::new(file_name(card)).button(ui, |text| Button::selectable(is_chosen, text)).clicked() {
                        self.form.source = path.into_owned();
                    }
                }
            });
        });
    }

    fn name(&mut self, ui: &mut Ui, dialog: &ImportDialog) {
        form_row(ui, "Name", LABEL_WIDTH, |ui| {
            let name_box = TextBox::line(Id::unique("import name"), "Name", &mut self.form.name);
            self.is_entered |=
                name_box.hint("As on the card; or a pattern, such as {date}_{sequence}").show(ui).entered;
            name_variables::links(ui, Id::unique("import name"), &mut self.form.name);
            example(ui, dialog);
        });
    }

    fn template(&mut self, ui: &mut Ui, dialog: &ImportDialog) {
        let mut options = vec![(None, "None")];
        for kept in dialog.templates.iter().flatten() {
            options.push((Some(kept.name.clone()), &kept.name));
        }
        form_row(ui, "Template", LABEL_WIDTH, |ui| {
            ui.horizontal(|ui| {
                ui.scope(|ui| {
                    ui.set_width(220.0);
                    ui.spacing_mut().combo_width = 220.0;
                    if let Some(chosen) = widgets::choice(ui, "Template", &self.form.template, &options) {
                        self.form.template = chosen;
                    }
                });
                if options.len() == 1 {
                    widgets::weak(ui, "To keep one, open any photo and choose Edit, Templates.");
                }
            });
        });
    }
}

fn example(ui: &mut Ui, dialog: &ImportDialog) {
    let text = match dialog.form.pattern() {
        Err(why) => return widgets::error(ui, &why),
        Ok(None) => "Photos keep their names.".to_owned(),
        Ok(Some(pattern)) => {
            let planned = dialog.forecast().and_then(|forecast| forecast.copies.first().cloned());
            match planned.or_else(|| dialog.card()?.example(&pattern)) {
                Some((from, to)) => format!("{} becomes {}", file_name(&from), file_name(&to)),
                None => "Any field's name works too, such as {city}.".to_owned(),
            }
        }
    };
    widgets::weak(ui, &text);
}

fn outlook(ui: &mut Ui, dialog: &ImportDialog, form: &mut ImportForm) {
    if let Some(why) = dialog.problem() {
        widgets::error(ui, why);
    } else if let Some(forecast) = dialog.forecast() {
        news(ui, forecast);
        troubles(ui, forecast, form);
    } else if let Some(card) = dialog.card() {
        widgets::paragraph(ui, &format!("The source holds {}.", card.tally()));
    } else if dialog.surveying.is_some() {
        widgets::weak(ui, "Looking at the source…");
    } else {
        widgets::weak(ui, "Put a card in, or choose a folder. Cutline only reads it.");
    }
}

fn news(ui: &mut Ui, forecast: &Forecast) {
    let mut text = if forecast.new.is_empty() { "Nothing is new.".into() } else { format!("New: {}.", forecast.new) };
    if !forecast.present.is_empty() {
        text += &format!(" Already there: {}.", forecast.present);
    }
    widgets::remark(ui, Icon::Images, palette(ui).accent, &text);
    if forecast.new.is_empty() && !forecast.present.is_empty() {
        widgets::weak(ui, "Import then checks the card against its copies, and completes the backup.");
    }
}

/// The first of each kind stands for the others.
fn troubles(ui: &mut Ui, forecast: &Forecast, form: &mut ImportForm) {
    for trouble in [Trouble::Clash, Trouble::NotCopied, Trouble::Remark] {
        let Some(first) = forecast.notes.iter().find(|note| note.trouble == trouble) else { continue };
        let mut text = format!("{}: {}.", file_name(&first.path), first.why);
        if let count @ 2.. = trouble.count_in(&forecast.notes) {
            text += &format!(" The same goes for {}.", counted(count - 1, "other file"));
        }
        if trouble == Trouble::Clash {
            let advice = naming::advice_on_clashes(form.pattern().ok().flatten().as_ref());
            widgets::error(ui, &format!("{text} To go on, {advice}."));
        } else {
            widgets::warning(ui, &text);
        }
    }

    let gone = Trouble::Gone.count_in(&forecast.notes);
    if gone > 0 {
        widgets::warning(ui, &format!("{} imported before can no longer be found there", counted(gone, "file")));
    }
    if gone > 0 || form.brings_back_gone {
        ui.checkbox(&mut form.brings_back_gone, "Import again what is no longer there");
    }
}
