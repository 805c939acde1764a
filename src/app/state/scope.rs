//! Which photos a job on many of them takes.

use crate::app::state::State;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    #[default]
    Selected,
    /// All that the filters show.
    Shown,
}

impl State {
    /// In the order on show.
    pub(crate) fn paths_in(&self, scope: Scope) -> Vec<PathBuf> {
        let files: Vec<usize> = match scope {
            Scope::Selected if self.selection.has_several() => self.selection.in_order(&self.arrangement).collect(),
            Scope::Selected => self.current().iter().map(|shot| shot.file).collect(),
            Scope::Shown => self.arrangement.order.clone(),
        };
        files.into_iter().map(|file| self.folder.files[file].path.to_path_buf()).collect()
    }

    pub(crate) fn count_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::Selected if self.selection.has_several() => self.selection.count(),
            Scope::Selected => usize::from(self.current().is_some()),
            Scope::Shown => self.arrangement.order.len(),
        }
    }
}
