//! What a path means when it is typed in a dialog.

use crate::app::state::State;
use crate::app::state::wording::typed_path;
use std::path::PathBuf;

impl State {
    /// A plain name is within the open folder, or within the home folder while nothing is open. None for blank text.
    pub(crate) fn path_meant(&self, text: &str) -> Option<PathBuf> {
        let beside_photo = self.current().and_then(|shot| self.file(shot).path.parent());
        let base = self.folder.path.as_deref().or(beside_photo).unwrap_or(&self.home_folder);
        typed_path(text, base, &self.home_folder)
    }
}
