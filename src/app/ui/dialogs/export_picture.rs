//! Exporting the picture on show: its format, its depth, and what it says of itself.

use crate::app::state::export::{PictureAction, PictureChoices, PictureDialog};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::widgets::{self, form_row};
use crate::library::export::Encoding;
use eframe::egui::{self, Checkbox, Ui};

const LABEL_WIDTH: f32 = 72.0;
const ENCODINGS: [(Encoding, &str); 3] = [(Encoding::Jpeg, "JPEG"), (Encoding::Png, "PNG"), (Encoding::Tiff, "TIFF")];

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &PictureDialog) {
    let shell = Shell::asking("Export picture", 480.0).button("Choose where…", PictureAction::ChooseWhere);
    shell.show(cx, ctx, |cx, ui| {
        let mut choices = cx.state.picture_choices;
        let row = form_row(ui, "Format", LABEL_WIDTH, |ui| {
            ui.horizontal(|ui| widgets::segmented(ui, choices.encoding, &ENCODINGS))
        });
        if let Some(encoding) = row.inner {
            choices.encoding = encoding;
        }
        form_row(ui, "Depth", LABEL_WIDTH, |ui| depth(ui, dialog, &mut choices));
        form_row(ui, "Fields", LABEL_WIDTH, |ui| fields(ui, &mut choices));

        if choices.carries_fields && cx.state.drafts.has(&dialog.source.path) {
            widgets::weak(ui, "Your unsaved edits go into the export. In the photo itself they stay unsaved.");
        }
        if choices != cx.state.picture_choices {
            cx.send(PictureAction::Change(choices));
        }
    });
}

fn depth(ui: &mut Ui, dialog: &PictureDialog, choices: &mut PictureChoices) {
    let can_be_deep = dialog.can_be_deep(choices.encoding);
    let mut is_deep = choices.is_deep && can_be_deep;
    if ui.add_enabled(can_be_deep, Checkbox::new(&mut is_deep, "16 bits")).changed() {
        choices.is_deep = is_deep;
    }
    let note = match &dialog.bits {
        None => "Reading the picture…".to_owned(),
        Some(Err(why)) => format!("Not here: {why}."),
        Some(Ok(bits)) if !can_be_deep => format!("The picture has {bits} bits. A PNG or TIFF can keep more than 8."),
        Some(Ok(bits)) if is_deep => format!("From {bits} bits, in the picture's own colours, with their profile."),
        Some(Ok(bits)) => format!("The picture has {bits} bits, and becomes 8 bits of sRGB."),
    };
    widgets::small(ui, &note);
}

fn fields(ui: &mut Ui, choices: &mut PictureChoices) {
    ui.checkbox(&mut choices.carries_fields, "Carry the caption, copyright and all other fields");
    ui.add_enabled(choices.carries_fields, Checkbox::new(&mut choices.removes_location, "Leave out the location"));
    ui.add_enabled(choices.carries_fields, Checkbox::new(&mut choices.removes_serials, "Leave out serial numbers"));
}
