//! The system's file dialog. It tells a dialog that was cancelled from one that never appeared, which rfd does not.

#[cfg(all(unix, not(target_os = "macos")))]
mod freedesktop;

use std::path::{Path, PathBuf};

pub(crate) enum Choice<'a> {
    File,
    Files,
    Folder,
    /// The dialog asks before it answers with a file that exists.
    NewFile {
        name: &'a str,
    },
}

pub(crate) struct FileDialog<'a> {
    pub title: &'a str,
    pub choice: Choice<'a>,
    pub folder: &'a Path,
    /// In lower case. With none, any file will do.
    pub endings: &'a [&'a str],
}

const SUITABLE_FILES: &str = "Suitable files";
const ALL_FILES: &str = "All files";

impl FileDialog<'_> {
    /// Gives no paths if the user cancelled, and fails with the reason if the user was not asked.
    pub(crate) fn show(&self) -> Result<Vec<PathBuf>, String> {
        #[cfg(all(unix, not(target_os = "macos")))]
        return freedesktop::show(self);
        #[cfg(any(windows, target_os = "macos"))]
        Ok(self.show_with_rfd())
    }

    fn show_with_rfd(&self) -> Vec<PathBuf> {
        let mut dialog = rfd::FileDialog::new().set_title(self.title).set_directory(self.folder);
        if !self.endings.is_empty() {
            dialog = dialog.add_filter(SUITABLE_FILES, &self.endings_in_both_cases()).add_filter(ALL_FILES, &["*"]);
        }
        match self.choice {
            Choice::File => Vec::from_iter(dialog.pick_file()),
            Choice::Files => dialog.pick_files().unwrap_or_default(),
            Choice::Folder => Vec::from_iter(dialog.pick_folder()),
            Choice::NewFile { name } => Vec::from_iter(dialog.set_file_name(name).save_file()),
        }
    }

    fn endings_in_both_cases(&self) -> Vec<String> {
        self.endings.iter().flat_map(|ending| [ending.to_string(), ending.to_uppercase()]).collect()
    }
}
