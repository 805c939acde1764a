//! The system's file dialog, and what Cutline's own needs to know of the disk.

use crate::app::state::action::{Action, ChooserAction};
use crate::app::state::chooser::{FolderItem, Found, PathUse, Visit, Wanted};
use crate::app::state::wording::file_name;
use crate::app::workers::listing::has_ending;
use crate::error::Fault;
use crate::library::folder::natural_key;
use std::io;
use std::path::{Path, PathBuf};

pub(crate) fn ask_system(wanted: &Wanted, path_use: PathUse, folder: &Path) -> Action {
    let mut dialog = rfd::FileDialog::new().set_title(wanted.title()).set_directory(folder);
    if !wanted.endings().is_empty() {
        let both_cases: Vec<String> =
            wanted.endings().iter().flat_map(|ending| [ending.to_string(), ending.to_uppercase()]).collect();
        dialog = dialog.add_filter("Suitable files", &both_cases).add_filter("All files", &["*"]);
    }
    let paths = match wanted {
        Wanted::Photos | Wanted::Files { .. } => dialog.pick_files().unwrap_or_default(),
        Wanted::Folder { .. } => Vec::from_iter(dialog.pick_folder()),
        Wanted::File { .. } => Vec::from_iter(dialog.pick_file()),
        Wanted::NewFile { name, .. } => Vec::from_iter(dialog.set_file_name(name).save_file()),
    };
    ChooserAction::Chosen { path_use: Box::new(path_use), paths }.into()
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
