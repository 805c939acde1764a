//! What the state wants done outside itself.

use crate::app::state::aids::AidTask;
use crate::app::state::chooser::{PathUse, Visit, Wanted};
use crate::app::state::command::Zoom;
use crate::app::state::deliver::DeliverTask;
use crate::app::state::export::{Export, Recipe};
use crate::app::state::file::SourceFile;
use crate::app::state::files::FilesTask;
use crate::app::state::folder_tree::ListBranch;
use crate::app::state::import::ImportTask;
use crate::app::state::listing::{ListingOrder, ReadOrder, ReadPurpose, Survey};
use crate::app::state::open_with::LaunchTask;
use crate::app::state::save::{Revert, SaveRequest};
use crate::app::state::sorting::Unsorted;
use crate::app::state::stored_drafts::StoreOrder;
use crate::app::state::trash::TrashTask;
use crate::archive::mix::ArchiveProfile;
use crate::edit::save::WaitingSave;
use crate::edit::template::Template;
use crate::metadata::Field;
use std::path::PathBuf;
use std::time::Duration;

pub(crate) enum Effect {
    Task(Task),
    Interface(Request),
}

/// Work for another thread, which answers with an action. `workers::tasks` does it.
pub(crate) enum Task {
    Wait(Timer),
    Aid(AidTask),
    Import(ImportTask),

    List(ListingOrder),
    ListMore(Box<Survey>),
    ListBranch(ListBranch),
    Read {
        purpose: ReadPurpose,
        files: Vec<ReadOrder>,
    },
    Sort(Unsorted),
    WriteSamples,

    PlanSave(SaveRequest),
    WriteSave {
        request: SaveRequest,
        keep_modified: bool,
    },
    Revert(Revert),
    Files(FilesTask),

    Recover,
    RestoreWaitingSave {
        save: WaitingSave,
        to: PathBuf,
    },
    DiscardWaitingSave(WaitingSave),
    MeasureJournal,
    ClearJournal,

    FindAbandonedDrafts,
    Store(Box<StoreOrder>),
    LoadDisplayProfile(PathBuf),
    ReadSystemProfile,
    ListTemplates,
    /// Without a path it gets a new file.
    KeepTemplate {
        template: Template,
        path: Option<PathBuf>,
    },
    DeleteTemplate(PathBuf),
    LoadTemplate(PathBuf),
    LoadArchiveProfile,
    StoreArchiveProfile(Box<ArchiveProfile>),

    AskSystemForPaths {
        wanted: Wanted,
        path_use: PathUse,
        folder: PathBuf,
    },
    Visit {
        path: PathBuf,
        wanted: Wanted,
        visit: Visit,
    },

    Deliver(DeliverTask),
    ReadDepth {
        source: SourceFile,
        frame: usize,
        rendition: Option<usize>,
    },
    ReadSheet(PathBuf),
    ReadTrack(PathBuf),
    Trash(TrashTask),
    Launch(LaunchTask),
    Export {
        export: Export,
        to: PathBuf,
    },
    Convert(Recipe),
    MakeRecord {
        path: PathBuf,
        frame: usize,
        profile: Box<ArchiveProfile>,
    },
    VerifyRecord {
        photo: PathBuf,
        record: PathBuf,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timer {
    /// A card being copied makes a storm of changes, which are looked at together.
    Relist,
    /// Folders that cannot be watched are looked at now and then.
    Poll,
    /// Sorting a large folder after each group of files that is read would slow the reading.
    Arrange,
    Store,
    /// An editor saves a roster in several steps.
    Roster,
}

impl Timer {
    pub(crate) fn delay(self) -> Duration {
        match self {
            Self::Relist | Self::Roster => Duration::from_millis(300),
            Self::Poll => Duration::from_secs(30),
            Self::Arrange => Duration::from_millis(600),
            Self::Store => Duration::from_millis(800),
        }
    }
}

/// A box that a command can put the caret in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FocusTarget {
    Field(Field),
    TagValue,
    TagSearch,
    PhotoSearch,
}

/// Something that only the interface can do, since it concerns widgets, pixels or the window itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Request {
    Focus(FocusTarget),
    /// The user has gone somewhere else, so that single keys are commands again.
    LeaveBox,
    Copy(String),
    Zoom(Zoom),
    GoToSharpest,
    ScrollToCurrent,
    ScrollToOpenedTag,
    /// The journal has changed without any photo changing.
    ForgetJournal,
    FullScreen(bool),
    /// There is a question to see, even if the window is minimised.
    Raise,
    Close,
}
