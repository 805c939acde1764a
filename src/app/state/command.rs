//! What the user can ask for by name. `ui::commands` gives each its label and keys, and `update::commands` its work.

use crate::app::state::export::ConversionKind;
use crate::app::state::files::FileJob;
use crate::metadata::choices::ColourLabel;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    Grid,
    #[default]
    Photo,
    Compare,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tab {
    #[default]
    Describe,
    Tags,
    History,
    Check,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zoom {
    Fit,
    ActualSize,
    In,
    Out,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Open,
    OpenFolder,
    Import,
    Save,
    SaveAndNext,
    SaveAll,
    Review,
    AnswerQuestions,
    ShowUnsaved,
    SaveCopy,
    Discard,
    Deliver,
    ExportPicture,
    ExportSheet,
    ImportSheet,
    Settings,
    Quit,
    Files(FileJob),
    Undo,
    Redo,
    EditCaption,
    CopyFields,
    PasteFields,
    Replace,
    ChooseRoster,
    ImportKeywordList,
    Templates,
    ShiftTime,
    SetZone,
    RemoveLocation,
    RemoveSerials,
    Geotag,
    Trash,
    TrashRejects,
    ShowInFolder,
    OpenWith,
    WholeBurst,
    SelectAll,
    RotateLeft,
    RotateRight,
    Rate(i8),
    Label(Option<ColourLabel>),
    MoveOnAfterRating,
    SaveRatingsAtOnce,
    Previous,
    Next,
    PreviousFile,
    NextFile,
    First,
    Last,
    Sharpest,
    Play,
    Mode(Mode),
    Zoom(Zoom),
    OtherFile,
    MarkSubject,
    MarkRegions,
    Find,
    Tab(Tab),
    SidePanel,
    FolderPane,
    IncludeSubfolders,
    FullScreen,
    Keys,
    CheckReport,
    Record,
    Convert(ConversionKind),
}

impl Command {
    /// Whether it goes to another photo, so that with Shift it selects a range.
    pub(crate) fn is_move(self) -> bool {
        matches!(self, Self::Previous | Self::Next | Self::PreviousFile | Self::NextFile | Self::First | Self::Last)
    }
}
