//! The folder pane's tree. A branch is listed only when it is unfolded.

use crate::app::state::wording::file_name;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub(crate) enum FolderTreeAction {
    /// Folds a branch, or unfolds it.
    Toggle(PathBuf),
    /// Shows the tree from one folder higher.
    Climb,
    /// Pins a folder, or unpins it.
    Pin(PathBuf),
    Listed {
        folder: PathBuf,
        children: Children,
    },
}

/// The folders within one, or why it cannot be read.
pub(crate) type Children = Result<Vec<PathBuf>, String>;

pub(crate) struct ListBranch {
    pub folder: PathBuf,
    /// The way to it is listed even through hidden folders.
    pub open: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Branch {
    Folded,
    Unfolded,
    /// Known to hold no folders.
    Leaf,
    Unreadable(String),
}

pub(crate) struct TreeRow {
    pub path: PathBuf,
    pub name: String,
    /// How far below the root it is.
    pub level: usize,
    pub branch: Branch,
}

#[derive(Default)]
pub(crate) struct FolderTree {
    pub root: Option<PathBuf>,
    /// The open folder that the tree was last unfolded to.
    pub revealed: Option<PathBuf>,
    pub unfolded: HashSet<PathBuf>,
    pub children: HashMap<PathBuf, Children>,
    /// What is on show, from the top.
    pub rows: Vec<TreeRow>,
}

impl FolderTree {
    pub(crate) fn lay_out(&mut self) {
        let mut rows = Vec::new();
        let mut pending = Vec::from_iter(self.root.iter().map(|root| (root, 0)));
        while let Some((path, level)) = pending.pop() {
            let branch = self.branch(path);
            if branch == Branch::Unfolded
                && let Some(Ok(children)) = self.children.get(path)
            {
                pending.extend(children.iter().rev().map(|child| (child, level + 1)));
            }
            rows.push(TreeRow { path: path.clone(), name: file_name(path), level, branch });
        }
        self.rows = rows;
    }

    fn branch(&self, path: &Path) -> Branch {
        match self.children.get(path) {
            Some(Err(why)) => Branch::Unreadable(why.clone()),
            Some(Ok(children)) if children.is_empty() => Branch::Leaf,
            _ if self.unfolded.contains(path) => Branch::Unfolded,
            _ => Branch::Folded,
        }
    }
}
