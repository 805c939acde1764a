//! Find and replace, with old against new for every field that it would change.

use crate::app::state::State;
use crate::app::state::replacing::{Change, ReplaceAction, ReplaceDialog, ReplaceForm, Review};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::dialogs::table;
use crate::app::ui::widgets::{self, form_row};
use crate::metadata::Field;
use eframe::egui::{self, ScrollArea, Ui};

const LABEL_WIDTH: f32 = 96.0;
/// The review keeps its height, so that the boxes stay in place while they are typed in.
const REVIEW_HEIGHT: f32 = 260.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &ReplaceDialog) {
    let can_be_applied = dialog.review.can_be_applied();
    let shell = Shell::asking("Find and replace", 780.0).button_if(can_be_applied, "Replace all", ReplaceAction::Apply);
    shell.show(cx, ctx, |cx, ui| {
        let mut form = dialog.form.clone();
        controls(ui, &mut form);
        if form != dialog.form {
            cx.send(ReplaceAction::Change(form));
        }

        widgets::weak(ui, &summary(dialog));
        let area =
            ScrollArea::vertical().id_salt("review").min_scrolled_height(REVIEW_HEIGHT).max_height(REVIEW_HEIGHT);
        area.auto_shrink(false).show(ui, |ui| review(cx.state, ui, &dialog.review));
    });
}

fn controls(ui: &mut Ui, form: &mut ReplaceForm) {
    let replacement = &mut form.replacement;
    if let Some(text) = form_row(ui, "Find", LABEL_WIDTH, |ui| shell::first_box(ui, "Find", &replacement.find, "")).text
    {
        replacement.find = text;
    }
    form_row(ui, "Replace with", LABEL_WIDTH, |ui| widgets::named_box(ui, "Replace with", &mut replacement.with, ""));
    form_row(ui, "In", LABEL_WIDTH, |ui| ui.horizontal(|ui| options(ui, form)));
}

fn options(ui: &mut Ui, form: &mut ReplaceForm) {
    let mut fields = vec![(None, "Any text field")];
    fields.extend(Field::all().filter(|field| field.is_text()).map(|field| (Some(field), field.homes().label)));
    ui.scope(|ui| {
        ui.set_width(180.0);
        ui.spacing_mut().combo_width = 180.0;
        if let Some(field) = widgets::choice(ui, "Field", &form.field, &fields) {
            form.field = field;
        }
    });
    ui.checkbox(&mut form.replacement.matches_case, "Match case");
    ui.checkbox(&mut form.replacement.is_whole_word, "Whole words");
}

fn summary(ReplaceDialog { form, review, .. }: &ReplaceDialog) -> String {
    let photos = counted(review.searched, "selected photo");
    if review.unread > 0 {
        format!("Still reading {}…", counted(review.unread, "photo"))
    } else if form.replacement.find.is_empty() {
        format!("This searches {photos}.")
    } else if review.changes.is_empty() {
        format!("Nothing would change in {photos}.")
    } else {
        format!("{} would change in {photos}.", counted(review.changes.len(), "field"))
    }
}

fn review(state: &State, ui: &mut Ui, review: &Review) {
    if let Some(first) = review.refusals.first() {
        widgets::warning(ui, &format!("{} left out, such as {first}", review.refusals.len()));
    }
    if review.changes.iter().any(|change| has_conflict(state, change)) {
        widgets::warning(ui, "Fields marked ≠ have copies that disagree. A save replaces them all; Review lists them.");
    }
    if !review.changes.is_empty() {
        let rows = review.changes.iter().map(|change| row(state, change));
        table::show(ui, ["Photo", "Field", "Old", "New"], [0.17, 0.13, 0.35, 0.35], rows);
    }
}

fn has_conflict(state: &State, change: &Change) -> bool {
    let frame = state.folder.frame(change.shot);
    frame.is_some_and(|frame| frame.fields.conflicts().any(|(field, _)| field == change.field))
}

fn row(state: &State, change: &Change) -> [String; 4] {
    let file = state.file(change.shot);
    let mut photo = state.folder.name_of(&file.path);
    if file.editable_frames() > 1 {
        photo += &format!(", frame {}", change.shot.frame + 1);
    }
    let mut field = change.field.homes().label.to_owned();
    if has_conflict(state, change) {
        field += " ≠";
    }
    [photo, field, change.old.join("; "), change.new.join("; ")]
}
