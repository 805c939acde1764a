//! The modal dialogs, one module each. `shell` is the frame that they share.

mod aid_settings;
mod chooser;
mod convert;
mod deliver;
mod export_picture;
mod files;
mod files_preview;
mod geotag;
mod import;
mod keys;
mod language;
mod name_variables;
mod open_with;
mod questions;
mod record;
mod recovery;
mod replace;
mod save;
mod scope;
mod sections;
mod settings;
mod shell;
mod table;
mod templates;
mod time;
mod trash;
mod unsaved;

use crate::app::state::dialog::Dialog;
use crate::app::ui::context::Context;
use eframe::egui;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context) {
    let Some(dialog) = cx.state.dialogs.last() else { return };
    match dialog {
        Dialog::Save(planned) => save::show(cx, ctx, planned),
        Dialog::Quit => questions::quit(cx, ctx),
        Dialog::Unsaved { is_closing } => unsaved::show(cx, ctx, *is_closing),
        Dialog::Confirm(confirmation) => questions::confirm(cx, ctx, confirmation),
        Dialog::Failures(list) => questions::failures(cx, ctx, list),
        Dialog::Deliver(dialog) => deliver::show(cx, ctx, dialog),
        Dialog::DeliverUnsaved(order) => deliver::ask_about_unsaved(cx, ctx, order),
        Dialog::ExportPicture(dialog) => export_picture::show(cx, ctx, dialog),
        Dialog::Time(dialog) => time::show(cx, ctx, dialog),
        Dialog::AddLanguage { typed } => language::show(cx, ctx, typed),
        Dialog::Replace(dialog) => replace::show(cx, ctx, dialog),
        Dialog::Import(dialog) => import::show(cx, ctx, dialog),
        Dialog::Files(dialog) => files::show(cx, ctx, dialog),
        Dialog::Geotag(dialog) => geotag::show(cx, ctx, dialog),
        Dialog::Trash(dialog) => trash::show(cx, ctx, dialog),
        Dialog::OpenWith(dialog) => open_with::show(cx, ctx, dialog),
        Dialog::Sections => sections::show(cx, ctx),
        Dialog::Keys => keys::show(cx, ctx),
        Dialog::WaitingSaves => recovery::show(cx, ctx),
        Dialog::Settings { journal } => settings::show(cx, ctx, *journal),
        Dialog::Templates(dialog) => templates::show(cx, ctx, dialog),
        Dialog::Record(dialog) => record::show(cx, ctx, dialog),
        Dialog::Convert(dialog) => convert::show(cx, ctx, dialog),
        Dialog::Chooser(chooser) => chooser::show(cx, ctx, chooser),
    }
}
