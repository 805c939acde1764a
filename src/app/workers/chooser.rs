//! The system's file dialog, and what Cutline's own needs to know of the disk.

use crate::app::state::action::{Action, ChooserAction};
use crate::app::state::chooser::{Chooser, FolderItem, Found, PathUse, Visit, Wanted};
use crate::app::state::wording::file_name;
use crate::app::workers::listing::has_ending;
use crate::error::Fault;
use crate::library::folder::natural_key;
use crate::platform::file_dialog::{Choice, FileDialog};
use std::io;
use std::path::{Path, PathBuf};

pub(crate) fn ask_system(wanted: Wanted, path_use: PathUse, folder: PathBuf) -> Action {
    let choice = match &wanted {
        Wanted::Photos | Wanted::Files { .. } => Choice::Files,
        Wanted::Folder { .. } => Choice::Folder,
        Wanted::File { .. } => Choice::File,
        Wanted::NewFile { name, .. } => Choice::NewFile { name },
    };
    match (FileDialog { title: wanted.title(), choice, folder: &folder, endings: wanted.endings() }).show() {
        Ok(paths) => ChooserAction::Chosen { path_use: Box::new(path_use), paths }.into(),
        Err(why) => {
            let chooser = Chooser { system_failure: Some(why), ..Chooser::new(wanted, path_use, folder) };
            ChooserAction::StandIn(Box::new(chooser)).into()
        }
    }
}

pub(crate) fn visit(path: PathBuf, wanted: &Wanted, visit: Visit) -> Action {
    let found = if path.is_dir() {
        Found::Folder(list(&path, wanted).map_err(|error| Fault::from(error).to_string()))
    } else if path.exists() {
        Found::File
    } else {
        Found::Nothing
    };
    ChooserAction::Visited { path, visit, found }.into()
}

fn list(folder: &Path, wanted: &Wanted) -> io::Result<Vec<FolderItem>> {
    let mut items = Vec::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        let path = entry.path();
        let is_folder = path.is_dir();
        let takes_any = matches!(wanted, Wanted::NewFile { .. } | Wanted::File { endings: [], .. });
        let suits = is_folder || takes_any || has_ending(&path, wanted.endings());
        if suits && !file_name(&path).starts_with('.') {
            items.push(FolderItem { path, is_folder });
        }
    }
    items.sort_by_cached_key(|item| (!item.is_folder, natural_key(&item.path)));
    Ok(items)
}
