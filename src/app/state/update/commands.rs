//! What each command does, and when it can.

use crate::app::state::State;
use crate::app::state::arrangement::Direction;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::command::{Command, Mode, Tab};
use crate::app::state::dialog::Correction;
use crate::app::state::dialog::Dialog;
use crate::app::state::draft::Hindrance;
use crate::app::state::effect::{FocusTarget, Request};
use crate::app::state::export::ConversionKind;
use crate::app::state::notices::Tone;
use crate::app::state::save::Asking;
use crate::app::state::scope::Scope;
use crate::app::state::trash::Unwanted;
use crate::app::state::update::{
    aids, archive, arranging, asking, closing, deliver, editing, exports, files, full_screen, geotag, import,
    navigation, open_with, rating, replacing, save_queue, saving, storage, templates, time, trash, turning,
};
use crate::app::state::update::{folder_tree, loading};
use crate::edit::Edit;
use crate::metadata::Field;

pub(crate) fn can_run(state: &State, command: Command) -> bool {
    use Command::*;
    let has_current = state.current().is_some();
    let is_read = state.current_summary().is_some();
    match command {
        Open | OpenFolder | ImportSheet | Settings | Quit | Keys => true,
        MoveOnAfterRating | SaveRatingsAtOnce => true,
        ChooseRoster | ImportKeywordList => true,
        FolderPane => true,
        IncludeSubfolders => state.folder.path.is_some() && !state.folder.has_vanished,
        Import => state.import.is_none(),
        Files(job) => files::can_open(state, job),
        Replace | Deliver => has_current,
        Geotag | Trash | ShowInFolder | OpenWith => has_current,
        TrashRejects => state.folder.total > 0,
        Save | Discard => has_unsaved_target(state),
        SaveAll | Review | ShowUnsaved => !state.drafts.is_empty(),
        AnswerQuestions => state.drafts.question_count() > 0,
        Undo => state.drafts.can_undo(),
        Redo => state.drafts.can_redo(),
        PasteFields => is_read && !state.copied_fields.is_empty(),
        // A key that rates may come before the photo is read.
        Rate(_) | Label(_) => state.current().is_some_and(|shot| state.file(shot).failure().is_none()),
        OtherFile => state.current().is_some_and(|shot| state.arrangement.pairing.is_paired(shot.file)),
        Play | Sharpest | WholeBurst => state.place_in_burst().is_some(),
        Convert(ConversionKind::ExtractFrames) => {
            state.current_summary().is_some_and(|summary| summary.frames.len() > 1)
        }
        Zoom(_) | MarkSubject | MarkRegions => has_current && state.mode != self::Mode::Grid,
        Previous | Next | PreviousFile | NextFile | First | Last | SelectAll | Mode(_) | Find | Tab(_) | SidePanel
        | EditCaption | ExportSheet | CheckReport | SaveAndNext | FullScreen => has_current,
        SaveCopy
        | ExportPicture
        | CopyFields
        | Templates
        | ShiftTime
        | SetZone
        | RemoveLocation
        | RemoveSerials
        | RotateLeft
        | RotateRight
        | Record
        | Convert(ConversionKind::PackBurst | ConversionKind::Nsk) => is_read,
    }
}

/// Whether an option is on. None for a command that is no option.
pub(crate) fn is_ticked(state: &State, command: Command) -> Option<bool> {
    match command {
        Command::MoveOnAfterRating => Some(state.settings.move_on_after_rating),
        Command::SaveRatingsAtOnce => Some(state.settings.save_ratings_at_once),
        Command::IncludeSubfolders => Some(state.folder.has_subfolders_included()),
        _ => None,
    }
}

fn has_unsaved_target(state: &State) -> bool {
    let mut files = state.form.targets.iter().flat_map(|target| state.arrangement.pairing.files(target.file));
    !state.drafts.is_empty() && files.any(|file| state.drafts.has(&state.folder.files[file].path))
}

pub(crate) fn run(state: &mut State, command: Command) {
    if !state.dialogs.is_empty() {
        return;
    }
    if !can_run(state, command) {
        if command == Command::Undo && state.settings.save_ratings_at_once {
            state.notices.add(Tone::Note, "Ratings are saved at once. To change one, go back and rate again".into());
        }
        return;
    }
    let before = state.current();
    full_screen::make_way_for(state, command);
    carry_out(state, command);
    full_screen::give_feedback(state, command, before);
}

fn carry_out(state: &mut State, command: Command) {
    match command {
        Command::Open => asking::for_paths(state, Wanted::Photos, PathUse::Open),
        Command::OpenFolder => asking::for_paths(state, Wanted::Folder { title: "Open a folder" }, PathUse::Open),
        Command::Save => save_queue::save_drafts(state, state.target_paths(), Asking::AtOnce),
        Command::SaveAndNext => {
            save_queue::save_drafts(state, state.target_paths(), Asking::Later);
            let before = state.current();
            navigation::step_past_targets(state);
            if state.current() == before {
                state.notices.warn("That was the last photo. Whatever you type now goes on in the same box".into());
            }
        }
        Command::SaveAll => save_queue::save_drafts(state, state.drafts.paths(), Asking::AtOnce),
        Command::Review => save_queue::review_drafts(state, state.drafts.paths()),
        Command::AnswerQuestions => {
            let paths = state.drafts.paths_where(|draft| draft.hindrance == Some(Hindrance::Question));
            save_queue::save_drafts(state, paths, Asking::AtOnce);
        }
        Command::ShowUnsaved => state.dialogs.push(Dialog::Unsaved { is_closing: false }),
        Command::SaveCopy => saving::save_copy(state),
        Command::Discard => editing::discard(state, state.target_paths()),
        Command::Deliver => deliver::open(state),
        Command::ExportPicture => exports::picture(state),
        Command::ExportSheet => exports::sheet(state),
        Command::Import => import::open(state),
        Command::ImportSheet => exports::import_sheet(state),
        Command::Settings => storage::open_settings(state),
        Command::Quit => closing::request(state),

        Command::Files(job) => files::open(state, job),

        Command::Undo => editing::undo(state),
        Command::Redo => editing::redo(state),
        Command::EditCaption => {
            navigation::show_tab(state, Tab::Describe);
            state.request(Request::Focus(FocusTarget::Field(Field::Caption)));
        }
        Command::CopyFields => editing::copy_fields(state),
        Command::PasteFields => editing::paste_fields(state),
        Command::Replace => replacing::open(state),
        Command::ChooseRoster => aids::choose_roster(state),
        Command::ImportKeywordList => aids::choose_keyword_list(state),
        Command::Templates => templates::open(state),
        Command::ShiftTime => time::open(state, Correction::Amount),
        Command::SetZone => time::open(state, Correction::Zone),
        Command::RemoveLocation => editing::remove_private(state, &Edit::RemoveLocation, "location"),
        Command::RemoveSerials => editing::remove_private(state, &Edit::RemoveSerials, "serial numbers"),
        Command::Geotag => geotag::open(state),
        Command::Trash => trash::open(state, Unwanted::Chosen(Scope::Selected)),
        Command::TrashRejects => trash::open(state, Unwanted::Rejects),
        Command::ShowInFolder => open_with::show_in_folder(state),
        Command::OpenWith => open_with::open(state),
        Command::WholeBurst => editing::toggle_whole_burst(state),
        Command::SelectAll => state.selection.select_all(&state.arrangement),
        Command::RotateLeft => turning::rotate(state, 3),
        Command::RotateRight => turning::rotate(state, 1),
        Command::Rate(stars) => rating::rate(state, stars),
        Command::Label(label) => rating::label(state, label),
        Command::MoveOnAfterRating => state.settings.move_on_after_rating = !state.settings.move_on_after_rating,
        Command::SaveRatingsAtOnce => state.settings.save_ratings_at_once = !state.settings.save_ratings_at_once,

        Command::Previous => navigation::step(state, Direction::Back),
        Command::Next => navigation::step(state, Direction::Forward),
        Command::PreviousFile => navigation::step_burst(state, Direction::Back),
        Command::NextFile => navigation::step_burst(state, Direction::Forward),
        Command::First => navigation::go_to_end(state, Direction::Back),
        Command::Last => navigation::go_to_end(state, Direction::Forward),
        Command::Sharpest => state.request(Request::GoToSharpest),
        Command::Play => navigation::toggle_playback(state),
        Command::Find => navigation::find(state),

        Command::Mode(mode) => navigation::set_mode(state, mode),
        Command::Zoom(zoom) => state.request(Request::Zoom(zoom)),
        Command::OtherFile => arranging::show_other_file(state),
        Command::MarkRegions => state.settings.show_regions = !state.settings.show_regions,
        Command::MarkSubject => state.settings.show_subject = !state.settings.show_subject,
        Command::Tab(tab) => navigation::show_tab(state, tab),
        Command::SidePanel => state.hides_side_panel = !state.hides_side_panel,
        Command::FolderPane => folder_tree::toggle_pane(state),
        Command::IncludeSubfolders => loading::toggle_subfolders(state),
        Command::FullScreen => full_screen::toggle(state),
        Command::Keys => state.dialogs.push(Dialog::Keys),

        Command::CheckReport => exports::report(state),
        Command::Record => archive::open_record(state),
        Command::Convert(kind) => archive::open_conversion(state, kind),
    }
}

pub(crate) fn run_selecting(state: &mut State, command: Command) {
    if !state.dialogs.is_empty() {
        return;
    }
    let anchor = state.selection.anchor(&state.arrangement);
    run(state, command);
    if state.picture_alone.is_some() {
        return;
    }
    let unit = navigation::unit(state);
    state.selection.select_range(&state.arrangement, anchor, unit);
}
