//! The dialogs of the Archive menu: the NISO Z39.87 record, and conversions.

use crate::app::state::State;
use crate::app::state::action::ArchiveAction;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::{ConvertDialog, Dialog, ProfileForm, RecordDialog};
use crate::app::state::effect::Task;
use crate::app::state::export::{ConversionKind, Export, Recipe};
use crate::app::state::file::SourceFile;
use crate::app::state::update::asking;
use crate::archive::convert::NskData;
use crate::archive::mix::ArchiveProfile;

pub(crate) fn apply(state: &mut State, action: ArchiveAction) {
    match action {
        ArchiveAction::ProfileLoaded { profile, complaint } => {
            if let Some(complaint) = complaint {
                state.notices.warn(complaint);
            }
            if let Some(dialog) = record_dialog(state) {
                dialog.stored = (*profile).clone();
                dialog.form = Some(ProfileForm::new(*profile));
            }
        }
        ArchiveAction::ChangeProfile(form) => {
            if let Some(dialog) = record_dialog(state) {
                dialog.form = Some(*form);
            }
        }
        ArchiveAction::RecordMade(made) => {
            if let Some(dialog) = record_dialog(state) {
                dialog.made = Some(*made);
                dialog.is_making = false;
            }
        }
        ArchiveAction::ExportRecords => export_records(state),
        ArchiveAction::VerifyRecord => verify_record(state),
        ArchiveAction::ChangeRecipe(recipe) => {
            if let Some(dialog) = convert_dialog(state) {
                dialog.recipe = recipe;
            }
        }
        ArchiveAction::Converted(made) => {
            if let Some(dialog) = convert_dialog(state) {
                dialog.made = Some(made);
                dialog.is_making = false;
            }
        }
        ArchiveAction::WriteConverted => write_converted(state),
    }
}

fn record_dialog(state: &mut State) -> Option<&mut RecordDialog> {
    state.dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Record(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

fn convert_dialog(state: &mut State) -> Option<&mut ConvertDialog> {
    state.dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Convert(dialog) => Some(dialog),
        _ => None,
    })
}

/// Has the record or the conversion made anew whenever what it is made from has changed, one try at a time.
pub(crate) fn refresh(state: &mut State) {
    if let Some(dialog) = record_dialog(state)
        && !dialog.is_making
        && let Some(profile) = dialog.form.as_ref().map(ProfileForm::profile)
        && dialog.made.as_ref().is_none_or(|made| made.profile != profile)
    {
        dialog.is_making = true;
        let task = Task::MakeRecord { path: dialog.path.clone(), frame: dialog.frame, profile: Box::new(profile) };
        state.start(task);
    }

    if let Some(dialog) = convert_dialog(state)
        && !dialog.is_making
        && dialog.result().is_none()
    {
        dialog.is_making = true;
        let task = Task::Convert(dialog.recipe.clone());
        state.start(task);
    }
}

pub(crate) fn open_record(state: &mut State) {
    let Some(shot) = state.current() else { return };
    let dialog = RecordDialog {
        path: state.file(shot).path.to_path_buf(),
        frame: shot.frame,
        form: None,
        stored: ArchiveProfile::default(),
        made: None,
        is_making: false,
    };
    state.dialogs.push(Dialog::Record(Box::new(dialog)));
    state.start(Task::LoadArchiveProfile);
}

/// For when the dialog closes.
pub(crate) fn keep_profile(state: &mut State, dialog: &RecordDialog) {
    let Some(form) = &dialog.form else { return };
    let profile = ArchiveProfile { item_id: String::new(), ..form.profile() };
    if profile != dialog.stored {
        state.start(Task::StoreArchiveProfile(Box::new(profile)));
    }
}

fn close_record(state: &mut State) -> Option<Box<RecordDialog>> {
    let Dialog::Record(dialog) = state.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Record(_)))? else {
        return None;
    };
    keep_profile(state, &dialog);
    Some(dialog)
}

fn export_records(state: &mut State) {
    let Some(dialog) = close_record(state) else { return };
    let mut profile = Box::new(dialog.form.unwrap_or_default().profile());
    let export = if state.selection.has_several() {
        profile.item_id.clear();
        Export::Records { files: state.chosen_files_and_companions(), frame: 0, profile }
    } else {
        Export::Records { files: vec![SourceFile { path: dialog.path, charset: None }], frame: dialog.frame, profile }
    };
    if let Export::Records { files, .. } = &export
        && files.iter().any(|file| state.drafts.has(&file.path))
    {
        let advice = "Unsaved edits are not in a record, and saving them changes the file's digest. Save first";
        state.notices.warn(advice.into());
    }
    asking::for_paths(state, Wanted::Folder { title: "Choose a folder for the records" }, PathUse::Export(export));
}

fn verify_record(state: &mut State) {
    let Some(dialog) = close_record(state) else { return };
    let wanted = Wanted::File { title: "Choose the MIX record", endings: &["xml"] };
    asking::for_paths(state, wanted, PathUse::VerifyRecord { photo: dialog.path });
}

pub(crate) fn open_conversion(state: &mut State, kind: ConversionKind) {
    let Some(shot) = state.current() else { return };
    let sources = if kind != ConversionKind::PackBurst {
        vec![state.file(shot).source()]
    } else if state.selection.has_several() {
        state.chosen_files()
    } else {
        state.arrangement.burst_of(shot.file).iter().map(|&file| state.folder.files[file].source()).collect()
    };
    let service_id = state.settings.nsk_service_id.clone();
    let recipe = Recipe { kind, sources, frame: shot.frame, service_id, data: NskData::Keep };
    state.dialogs.push(Dialog::Convert(ConvertDialog { recipe, made: None, is_making: false }));
}

fn write_converted(state: &mut State) {
    let Some(Dialog::Convert(dialog)) = state.dialogs.last() else { return };
    let Some(Ok(files)) = dialog.result() else { return };
    let Some(first) = files.first() else { return };

    let wanted = if dialog.recipe.kind == ConversionKind::ExtractFrames {
        Wanted::Folder { title: "Choose a folder for the frames" }
    } else {
        Wanted::NewFile { title: "Save the new file", name: first.name.to_string_lossy().into_owned() }
    };
    state.settings.nsk_service_id = dialog.recipe.service_id.clone();
    let export = Export::Converted { recipe: dialog.recipe.clone(), files: files.clone() };
    state.dialogs.pop();
    asking::for_paths(state, wanted, PathUse::Export(export));
}
