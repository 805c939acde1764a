//! Which function does each task, what the user sees of it, and what it answers if it panics.

use crate::app::state::action::{Action, ArchiveAction, FolderAction, SaveAction};
use crate::app::state::dialog::{MadeConversion, MadeRecord};
use crate::app::state::effect::Task;
use crate::app::state::geotag::GeotagAction;
use crate::app::state::listing::ListingFailure;
use crate::app::state::notices::Tone;
use crate::app::state::wording::{counted, file_name};
use crate::app::workers::environment::Environment;
use crate::app::workers::folder_tree;
use crate::app::workers::{
    aids, archive, chooser, deliver, display, export_picture, exports, files, geotag, import, launch, listing, saving,
    storage, trash,
};
use crate::decode::Progress;
use std::panic::{AssertUnwindSafe, catch_unwind};

const INTERNAL_ERROR: &str = "Cutline met an internal error and stopped that task. Your unsaved edits are kept";

/// A panic fails this one task.
pub(crate) fn run(task: Task, environment: &Environment, progress: &Progress) -> Option<Action> {
    let failure = failure(&task);
    or_on_panic(failure, || work(task, environment, progress))
}

fn or_on_panic(failure: Action, work: impl FnOnce() -> Option<Action>) -> Option<Action> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Some(failure))
}

fn work(task: Task, environment: &Environment, progress: &Progress) -> Option<Action> {
    let folders = &environment.folders;
    let answer = match task {
        Task::Wait(timer) => Action::TimerEnded(timer),
        Task::Aid(task) => aids::run(task, environment)?,
        Task::Import(task) => import::run(task, environment, progress),

        Task::List(order) => listing::list(order, environment),
        Task::ListMore(survey) => listing::list_more(*survey, environment),
        Task::ListBranch(order) => folder_tree::list(order),
        Task::Read { purpose, files } => listing::read(purpose, files),
        Task::Sort(photos) => FolderAction::Sorted(photos.sort()).into(),
        Task::WriteSamples => listing::write_samples(folders),

        Task::PlanSave(request) => saving::plan(request, progress),
        Task::WriteSave { request, keep_modified } => saving::write(request, keep_modified, folders, progress),
        Task::Revert(revert) => saving::revert(revert, folders),
        Task::Files(task) => files::run(task, folders, progress),

        Task::Recover => storage::recover(folders)?,
        Task::RestoreWaitingSave { save, to } => storage::restore_waiting_save(&save, &to),
        Task::DiscardWaitingSave(save) => storage::discard_waiting_save(&save, environment)?,
        Task::MeasureJournal => storage::measure_journal(folders)?,
        Task::ClearJournal => storage::clear_journal(folders)?,

        Task::FindAbandonedDrafts => environment.draft_file.as_ref()?.find_abandoned(),
        Task::Store(order) => storage::store(&order, environment)?,
        Task::LoadDisplayProfile(path) => display::load_profile(path),
        Task::ReadSystemProfile => display::read_system_profile(),
        Task::ListTemplates => storage::list_templates(folders, Ok(()))?,
        Task::KeepTemplate { template, path } => storage::keep_template(&template, path, folders)?,
        Task::LoadTemplate(path) => storage::load_template(&path),
        Task::DeleteTemplate(path) => storage::delete_template(&path, folders)?,
        Task::LoadArchiveProfile => archive::load_profile(folders),
        Task::StoreArchiveProfile(profile) => archive::store_profile(&profile, folders)?,

        Task::AskSystemForPaths { wanted, path_use, folder } => chooser::ask_system(wanted, path_use, folder),
        Task::Visit { path, wanted, visit } => chooser::visit(path, &wanted, visit),

        Task::Deliver(task) => deliver::run(task, folders, progress),
        Task::ReadDepth { source, frame, rendition } => export_picture::read_depth(source, frame, rendition),
        Task::ReadSheet(path) => exports::read_sheet(&path),
        Task::ReadTrack(path) => geotag::read_track(path),
        Task::Trash(task) => trash::run(task, folders.trash.as_deref(), progress),
        Task::Launch(task) => launch::run(task)?,
        Task::Export { export, to } => exports::write(&export, &to, progress)?,
        Task::Convert(recipe) => archive::convert(recipe, progress),
        Task::MakeRecord { path, frame, profile } => archive::make_record(&path, frame, *profile),
        Task::VerifyRecord { photo, record } => archive::verify_record(&photo, &record),
    };
    Some(answer)
}

/// A task with a label shows its progress, and can be stopped.
pub(crate) fn label(task: &Task) -> Option<String> {
    match task {
        Task::PlanSave(request) => Some(format!("Preparing {}", counted(request.jobs.len(), "file"))),
        Task::WriteSave { request, .. } => Some(format!("Saving {}", counted(request.jobs.len(), "file"))),
        Task::Import(task) => import::label(task),
        Task::Revert(_) => Some("Reverting".into()),
        Task::Files(task) => files::label(task),
        Task::Deliver(task) => deliver::label(task),
        Task::Trash(task) => trash::label(task),
        Task::Export { to, .. } => Some(format!("Writing {}", file_name(to))),
        Task::Convert(_) => Some("Converting".into()),
        _ => None,
    }
}

/// A task that the state waits for must answer in kind, or the window would wait for ever.
fn failure(task: &Task) -> Action {
    let why = INTERNAL_ERROR.to_owned();
    match task {
        Task::List(order) => {
            FolderAction::Listed { serial: order.serial, listing: Err(ListingFailure::Other(why)) }.into()
        }
        Task::ListMore(survey) => {
            FolderAction::Listed { serial: survey.order.serial, listing: Err(ListingFailure::Other(why)) }.into()
        }
        Task::Import(task) => import::failure(task, why),
        Task::Files(task) => files::failure(task, why),
        Task::ReadTrack(path) => GeotagAction::TrackRead { path: path.clone(), reading: Err(why) }.into(),
        Task::Trash(task) => trash::failure(task, why),
        Task::WriteSamples => FolderAction::SamplesWritten(Err(why)).into(),
        Task::PlanSave(_) | Task::WriteSave { .. } | Task::Revert(_) => SaveAction::Abandoned(Some(why)).into(),
        Task::Deliver(task) => deliver::failure(task, why),
        Task::Convert(recipe) => {
            ArchiveAction::Converted(MadeConversion { recipe: recipe.clone(), files: Err(why) }).into()
        }
        Task::MakeRecord { profile, .. } => {
            ArchiveAction::RecordMade(Box::new(MadeRecord { profile: (**profile).clone(), record: Err(why) })).into()
        }
        _ => Action::Notify(Tone::Failure, why),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::state::save::SaveRequest;

    #[test]
    fn a_save_that_panics_is_answered_as_abandoned() {
        let failure = failure(&Task::PlanSave(SaveRequest::default()));
        let answer = or_on_panic(failure, || panic!("a fault in planning"));
        assert!(matches!(answer, Some(Action::Save(SaveAction::Abandoned(Some(_))))));
    }
}
