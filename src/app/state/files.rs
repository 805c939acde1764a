//! Renaming, copying and moving photos, and undoing that: the dialog, its actions and its tasks.

use crate::app::state::scope::Scope;
use crate::app::state::wording::typed_path;
use crate::library::companions::Reach;
use crate::library::transfer::{NamedShots, Plan, Report};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileJob {
    Rename,
    Copy,
    Move,
    Undo,
}

impl FileJob {
    pub(crate) fn verb(self) -> &'static str {
        match self {
            Self::Rename => "Rename",
            Self::Copy => "Copy",
            Self::Move => "Move",
            Self::Undo => "Put back",
        }
    }
}

#[derive(Default)]
pub(crate) struct FileJobs {
    /// Counts the previews that were asked for, since only the last one's answer counts.
    pub serial: u64,
    /// A job waits or runs. Another could only be planned on names that are about to change.
    pub is_busy: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FilesForm {
    pub scope: Scope,
    /// The name's pattern, or the folder.
    pub text: String,
    pub first_number: String,
}

pub(crate) struct Preview {
    pub form: FilesForm,
    /// Or why there is none.
    pub plan: Result<Arc<Plan>, String>,
    pub shots: Option<Arc<NamedShots>>,
}

pub(crate) struct FilesDialog {
    pub job: FileJob,
    pub form: FilesForm,
    /// Those of the scope, as they were when it was chosen.
    pub photos: Arc<[PathBuf]>,
    /// Where a folder's bare name is looked for.
    pub base_folder: PathBuf,
    /// The last that was made, which stays on show while the next is being made.
    pub preview: Option<Preview>,
    pub is_planning: bool,
    /// Enter came before the preview.
    pub is_entered: bool,
}

impl FilesDialog {
    /// Where a copy or a move goes. None for an empty box.
    pub(crate) fn folder(&self, home: &Path) -> Option<PathBuf> {
        typed_path(&self.form.text, &self.base_folder, home)
    }

    /// The plan, once it is that of the form on show.
    pub(crate) fn plan(&self) -> Option<&Arc<Plan>> {
        self.preview.as_ref().filter(|preview| preview.form == self.form)?.plan.as_ref().ok()
    }

    pub(crate) fn can_go(&self) -> bool {
        // An undo that has nothing left to put back makes way for the one before it.
        self.plan()
            .is_some_and(|plan| plan.going().next().is_some() || (self.job == FileJob::Undo && plan.shots.is_empty()))
    }
}

pub(crate) enum FilesAction {
    Change(FilesForm),
    ChooseFolder,
    Previewed {
        serial: u64,
        preview: Box<Preview>,
    },
    /// Goes ahead only if nothing would be left out.
    Enter,
    /// Goes ahead without the photos that clash.
    Go,
    Ended {
        plan: Arc<Plan>,
        report: Result<Box<Report>, String>,
    },
}

/// What a preview is made from.
pub(crate) struct PreviewOrder {
    pub serial: u64,
    pub job: FileJob,
    pub form: FilesForm,
    pub photos: Arc<[PathBuf]>,
    pub folder: PathBuf,
    pub reach: Reach,
    /// What an earlier preview read of the same photos.
    pub shots: Option<Arc<NamedShots>>,
}

pub(crate) enum FilesTask {
    Preview(Box<PreviewOrder>),
    CarryOut { plan: Arc<Plan>, reach: Reach },
}
