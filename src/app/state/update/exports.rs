//! The commands that write a picture, a sheet or a report, or read a sheet. Each asks where.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::export::{Export, PictureAction, PictureDialog, PictureExport};
use crate::app::state::update::{asking, save_queue, typing};
use crate::decode::Request;
use crate::library::export::{self, Encoding};
use crate::metadata::Field;
use crate::privacy::Secret;

pub(crate) fn picture(state: &mut State) {
    let Some(shot) = state.current() else { return };
    let source = state.file(shot).source();
    let (frame, rendition) = (shot.frame, state.rendition);
    let orientation = state.number(shot, Field::Orientation).unwrap_or(1) as u8;

    state.start(Task::ReadDepth { source: source.clone(), frame, rendition });
    state.dialogs.push(Dialog::ExportPicture(PictureDialog { source, frame, rendition, orientation, bits: None }));
}

pub(crate) fn apply(state: &mut State, action: PictureAction) {
    let Some(Dialog::ExportPicture(dialog)) = state.dialogs.last_mut() else { return };
    match action {
        PictureAction::Change(choices) => state.picture_choices = choices,
        PictureAction::DepthRead { path, bits } if path == dialog.source.path => dialog.bits = Some(bits),
        PictureAction::DepthRead { .. } => {}
        PictureAction::ChooseWhere => {
            if let Some(Dialog::ExportPicture(dialog)) = state.dialogs.pop() {
                ask_where_to_export(state, dialog);
            }
        }
    }
}

fn ask_where_to_export(state: &mut State, dialog: PictureDialog) {
    let choices = state.picture_choices;
    let mut options = export::Options {
        encoding: choices.encoding,
        request: Request { rendition: dialog.rendition, ..Request::default() },
        orientation: Some(dialog.orientation),
        is_deep: choices.is_deep && dialog.can_be_deep(choices.encoding),
        carries_fields: choices.carries_fields,
        left_out: Vec::new(),
    };
    if choices.removes_location {
        options.left_out.push(Secret::Location);
    }
    if choices.removes_serials {
        options.left_out.push(Secret::Serials);
    }

    let paths = [dialog.source.path.clone()];
    if choices.carries_fields {
        typing::enter_keywords(state, &paths);
        save_queue::tell_of_invalid_text(state, &paths);
    }
    let [path] = paths;
    let edits = state.drafts.edits(&path).to_vec();
    let ending = match choices.encoding {
        Encoding::Jpeg => "jpg",
        Encoding::Png => "png",
        Encoding::Tiff => "tif",
    };
    let name = format!("{} export.{ending}", path.file_stem().unwrap_or_default().display());

    let picture = PictureExport { source: dialog.source, frame: dialog.frame, edits, options };
    let wanted = Wanted::NewFile { title: "Export picture", name };
    asking::for_paths(state, wanted, PathUse::Export(Export::Picture(Box::new(picture))));
}

pub(crate) fn sheet(state: &mut State) {
    let export =
        Export::Sheet { files: state.chosen_files_and_companions(), has_unsaved_edits: !state.drafts.is_empty() };
    let wanted = Wanted::NewFile { title: "Export fields as CSV", name: "captions.csv".into() };
    asking::for_paths(state, wanted, PathUse::Export(export));
}

pub(crate) fn report(state: &mut State) {
    let export = Export::Report {
        files: state.chosen_files_and_companions(),
        profile: state.check_profile,
        is_deep: state.is_check_deep,
    };
    let wanted = Wanted::NewFile { title: "Save the report, as .html or .json", name: "check.html".into() };
    asking::for_paths(state, wanted, PathUse::Export(export));
}

pub(crate) fn import_sheet(state: &mut State) {
    let wanted = Wanted::File { title: "Import fields from a sheet", endings: &["csv", "tsv", "txt", "xlsx"] };
    asking::for_paths(state, wanted, PathUse::ImportSheet);
}
