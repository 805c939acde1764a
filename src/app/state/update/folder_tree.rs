//! Keeps the folder pane's tree around the open folder. While the pane is hidden, nothing is listed for it.

use crate::app::state::State;
use crate::app::state::effect::Task;
use crate::app::state::folder_tree::{FolderTree, FolderTreeAction, ListBranch};
use std::path::{Path, PathBuf};

pub(crate) fn apply(state: &mut State, action: FolderTreeAction) {
    match action {
        FolderTreeAction::Toggle(folder) => {
            if !state.folder_tree.unfolded.remove(&folder) {
                unfold(state, folder);
            }
        }
        FolderTreeAction::Climb => {
            if let Some(parent) = state.folder_tree.root.as_deref().and_then(Path::parent) {
                set_root(state, parent.to_owned());
            }
        }
        FolderTreeAction::Pin(folder) => state.settings.toggle_pin(&folder),
        FolderTreeAction::Listed { folder, children } => {
            state.folder_tree.children.insert(folder, children);
        }
    }
    state.folder_tree.lay_out();
}

pub(crate) fn toggle_pane(state: &mut State) {
    state.settings.show_folders = !state.settings.show_folders;
    state.folder_tree = FolderTree::default();
}

/// It waits for what is being opened, which must not share a slow disk with it.
pub(crate) fn settle(state: &mut State) {
    if !state.settings.show_folders || state.loading.is_opening {
        return;
    }
    match &state.folder.path {
        Some(open) if state.folder_tree.revealed.as_ref() != Some(open) => reveal(state, open.clone()),
        None if state.folder_tree.root.is_none() => set_root(state, state.home_folder.clone()),
        _ => return,
    }
    state.folder_tree.lay_out();
}

/// Lists anew the unfolded branches in the open folder, whose folders may have come or gone.
pub(crate) fn refresh(state: &mut State) {
    let Some(open) = &state.folder_tree.revealed else { return };
    let within = state.folder_tree.unfolded.iter().filter(|folder| folder.starts_with(open));
    for folder in Vec::from_iter(within.cloned()) {
        unfold(state, folder);
    }
}

/// The root stays where it can, so that rows do not move under the pointer.
fn reveal(state: &mut State, open: PathBuf) {
    let root = match state.folder_tree.root.take() {
        Some(root) if open.starts_with(&root) => root,
        _ => open.parent().unwrap_or(&open).to_owned(),
    };
    for folder in open.ancestors().take_while(|folder| folder.starts_with(&root)) {
        unfold(state, folder.to_owned());
    }
    state.folder_tree.root = Some(root);
    state.folder_tree.revealed = Some(open);
}

fn set_root(state: &mut State, root: PathBuf) {
    state.folder_tree.root = Some(root.clone());
    unfold(state, root);
}

/// What is known of it shows until the new listing comes.
fn unfold(state: &mut State, folder: PathBuf) {
    state.folder_tree.unfolded.insert(folder.clone());
    state.start(Task::ListBranch(ListBranch { folder, open: state.folder.path.clone() }));
}
