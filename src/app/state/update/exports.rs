//! The commands that write a picture, a sheet or a report, or read a sheet. Each first asks where.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::export::Export;
use crate::app::state::update::asking;
use crate::metadata::Field;

pub(crate) fn picture(state: &mut State) {
    let Some(shot) = state.current() else { return };
    let path = state.file(shot).path.to_path_buf();
    let name = format!("{} export.jpg", path.file_stem().unwrap_or_default().display());
    let orientation = state.number(shot, Field::Orientation).unwrap_or(1) as u8;

    let export = Export::Picture { path, frame: shot.frame, rendition: state.rendition, orientation };
    let wanted = Wanted::NewFile { title: "Export picture, as .jpg or .png", name };
    asking::for_paths(state, wanted, PathUse::Export(export));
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
