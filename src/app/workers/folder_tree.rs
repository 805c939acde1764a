//! Lists one branch of the folder pane's tree.

use crate::app::state::action::Action;
use crate::app::state::folder_tree::{FolderTreeAction, ListBranch};
use crate::error::Fault;
use crate::library::folder;
use std::io;
use std::path::PathBuf;

pub(crate) fn list(order: ListBranch) -> Action {
    let children = children(&order).map_err(|error| Fault::from(error).to_string());
    FolderTreeAction::Listed { folder: order.folder, children }.into()
}

/// Links to folders are among them. They open one click at a time, so a loop does no harm.
fn children(order: &ListBranch) -> io::Result<Vec<PathBuf>> {
    let mut folders = Vec::new();
    for entry in std::fs::read_dir(&order.folder)? {
        let entry = entry?;
        let kind = entry.file_type()?;
        if kind.is_file() {
            continue;
        }
        let path = entry.path();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let leads_to_open_folder = order.open.as_ref().is_some_and(|open| open.starts_with(&path));
        if (!is_hidden || leads_to_open_folder) && (kind.is_dir() || path.is_dir()) {
            folders.push(path);
        }
    }
    folder::sort_by_name(&mut folders);
    Ok(folders)
}
