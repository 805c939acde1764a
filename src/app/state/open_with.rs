//! Handing photos to another program.

use std::path::PathBuf;

/// Which file of a photo that has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileToGive {
    Raw,
    OnShow,
}

pub(crate) struct OpenWithDialog {
    pub typed: String,
    pub file_to_give: FileToGive,
    pub is_starting: bool,
    /// Why the program that was last tried did not start.
    pub problem: Option<String>,
}

pub(crate) enum OpenWithAction {
    Type(String),
    Give(FileToGive),
    ChooseProgram,
    StartTyped,
    Start(PathBuf),
    Forget(PathBuf),
    Started { program: PathBuf, outcome: Result<(), String> },
}

pub(crate) enum LaunchTask {
    OpenWith { program: PathBuf, files: Vec<PathBuf> },
    ShowInFolder(PathBuf),
}
