//! Starts another program on photos, or the file manager on a photo's folder.

use crate::app::state::action::Action;
use crate::app::state::notices::Tone;
use crate::app::state::open_with::{LaunchTask, OpenWithAction};
use crate::platform::launch;

pub(crate) fn run(task: LaunchTask) -> Option<Action> {
    match task {
        LaunchTask::OpenWith { program, files } => {
            let outcome = launch::open_with(&program, &files).map_err(|fault| fault.to_string());
            Some(OpenWithAction::Started { program, outcome }.into())
        }
        LaunchTask::ShowInFolder(file) => {
            let fault = launch::show_in_folder(&file).err()?;
            Some(Action::Notify(Tone::Failure, format!("The folder cannot be shown: {fault}")))
        }
    }
}
