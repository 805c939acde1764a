//! Opens a file dialog: the system's, or Cutline's own where the system has none.

use crate::app::state::State;
use crate::app::state::chooser::{Chooser, PathUse, Visit, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::platform::folder_of;

pub(crate) fn for_paths(state: &mut State, wanted: Wanted, path_use: PathUse) {
    let folder = match state.current() {
        Some(shot) => folder_of(&state.file(shot).path).to_owned(),
        None => state.folder.path.clone().unwrap_or_else(|| state.home_folder.clone()),
    };
    if state.uses_system_dialogs {
        state.start(Task::AskSystemForPaths { wanted, path_use, folder });
    } else {
        open_own_dialog(state, Box::new(Chooser::new(wanted, path_use, folder)));
    }
}

pub(crate) fn open_own_dialog(state: &mut State, chooser: Box<Chooser>) {
    state.start(Task::Visit { path: chooser.folder.clone(), wanted: chooser.wanted.clone(), visit: Visit::Browse });
    state.dialogs.push(Dialog::Chooser(chooser));
}
