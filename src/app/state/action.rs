//! Everything that can happen to the state: what the user does, and what workers answer.

use crate::app::state::aids::AidAction;
use crate::app::state::chooser::{Chooser, FolderItem, Found, PathUse, Visit};
use crate::app::state::command::Command;
use crate::app::state::deliver::DeliverAction;
use crate::app::state::dialog::{
    Confirmation, JournalSize, KeptTemplate, MadeConversion, MadeRecord, ProfileForm, TimeDialog,
};
use crate::app::state::display::DisplayAction;
use crate::app::state::effect::Timer;
use crate::app::state::export::{PictureAction, Recipe};
use crate::app::state::file::Shot;
use crate::app::state::files::FilesAction;
use crate::app::state::filter::Filter;
use crate::app::state::folder_tree::FolderTreeAction;
use crate::app::state::geotag::GeotagAction;
use crate::app::state::import::ImportAction;
use crate::app::state::listing::{Listing, ListingFailure, ListingPart, ReadFile, ReadPurpose};
use crate::app::state::notices::{Failure, FailureList, Tone};
use crate::app::state::open_with::OpenWithAction;
use crate::app::state::replacing::ReplaceAction;
use crate::app::state::save::{PlannedSave, SaveAnswer, SaveReport, SaveRequest};
use crate::app::state::settings::Setting;
use crate::app::state::sorting::Sorted;
use crate::app::state::stored_drafts::StoredDraft;
use crate::app::state::tags::{EditableTag, TagName};
use crate::app::state::trash::TrashAction;
use crate::app::state::unsaved::DraftPart;
use crate::archive::check::Profile;
use crate::archive::mix::ArchiveProfile;
use crate::captioning::keyword_list::Completion;
use crate::edit::Edit;
use crate::edit::save::{Recovery, WaitingSave};
use crate::edit::sheet::Sheet;
use crate::edit::template::Template;
use crate::metadata::Field;
use crate::metadata::language::Language;
use crate::metadata::text::Charset;
use std::path::PathBuf;

pub(crate) enum Action {
    /// Ignored while a dialog is open, or if the command cannot be run.
    Run(Command),
    /// Runs a command that moves, and selects all that it passes.
    RunSelecting(Command),
    Set(Setting),
    TimerEnded(Timer),
    Notify(Tone, String),
    ReportFailures(FailureList),
    DismissNotice(u64),
    Copy(String),
    CopyUnsaved,

    Folder(FolderAction),
    FolderTree(FolderTreeAction),
    View(ViewAction),
    Edit(EditAction),
    Language(LanguageAction),
    Aid(AidAction),
    Import(ImportAction),
    Replace(ReplaceAction),
    Files(FilesAction),
    Deliver(DeliverAction),
    Picture(PictureAction),
    Geotag(GeotagAction),
    Trash(TrashAction),
    OpenWith(OpenWithAction),
    Tag(TagAction),
    Save(SaveAction),
    Close(CloseAction),
    Storage(StorageAction),
    Display(DisplayAction),
    Dialog(DialogAction),
    Chooser(ChooserAction),
    Template(TemplateAction),
    Archive(ArchiveAction),
}

pub(crate) enum FolderAction {
    /// The paths are absolute.
    Open(Vec<PathBuf>),
    /// Opens a folder, and keeps the view and whether subfolders are included.
    Browse(PathBuf),
    OpenSamples,
    SamplesWritten(Result<PathBuf, String>),
    /// Stands in for a watch that has lost count: anything in the folder may have changed.
    #[cfg(test)]
    ChangedOnDisk,
    /// From the watch, which keeps the particulars.
    NoticedChange,
    ListedPart(ListingPart),
    Listed {
        serial: u64,
        listing: Result<Box<Listing>, ListingFailure>,
    },
    Read {
        purpose: ReadPurpose,
        files: Vec<ReadFile>,
    },
    Sorted(Sorted),
    LookAt {
        place: usize,
    },
    Filter(Filter),
    ReadTextAs(Charset),
}

/// What a click or a move does to the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selecting {
    Only,
    Range,
    Toggle,
}

pub(crate) enum ViewAction {
    /// Also stops a burst that is playing.
    Select(Shot, Selecting),
    /// A right click, which selects a photo unless it is selected already.
    PointAt(Shot),
    /// The next frame of the burst that is playing is due.
    Play(Shot),
    /// Up or down in the grid.
    StepCells(isize, Selecting),
    /// Enter, outside any box.
    OpenCurrent,
    /// Escape, outside any box.
    Escape,
    CompareCount(usize),
    Rendition(usize),
    CheckAgainst(Option<Profile>),
    CheckDeeply(bool),
}

pub(crate) enum EditAction {
    /// The whole text of a field's box, after a keystroke.
    Type(Field, String),
    EnterKeyword,
    /// In place of the keyword that is being typed.
    TakeCompletion(Completion),
    RemoveKeyword(String),
    /// For all that edits reach.
    Make(Edit),
    DiscardFile(PathBuf),
    DiscardPart(PathBuf, DraftPart),
}

pub(crate) enum LanguageAction {
    /// Switches the boxes. None is the default language.
    Show(Option<Language>),
    /// Opens the dialog in which a tag is typed.
    Ask,
    Type(String),
    Add,
}

pub(crate) enum TagAction {
    Search(String),
    SearchToAdd(String),
    Open(TagName),
    /// Opens it, and scrolls to it.
    Reveal(TagName),
    /// Shows the tag that a finding of the check is about.
    RevealIn(Shot, TagName),
    Add(TagName),
    Close,
    /// `is_as_stored` says that the text is known to be what the file holds.
    Type {
        tag: Box<EditableTag>,
        text: String,
        is_as_stored: bool,
    },
    Remove(Box<EditableTag>),
    /// Removes every member of a list's item, as one step.
    RemoveItem(Vec<String>),
    KeepAsItWas(Box<EditableTag>),
}

pub(crate) enum SaveAction {
    Repair,
    SheetRead(Sheet),
    Planned(Box<PlannedSave>),
    KeepOutOfJournal(bool),
    Answer(SaveAnswer),
    Written {
        request: Box<SaveRequest>,
        report: Box<SaveReport>,
    },
    Reverted {
        total: usize,
        failures: Vec<Failure>,
    },
    /// The running task ended with no result: stopped by the user, or for the reason given.
    Abandoned(Option<String>),
}

pub(crate) enum CloseAction {
    Requested,
    SaveAll,
    DiscardAll,
}

pub(crate) enum StorageAction {
    Start,
    AbandonedFound { drafts: Vec<StoredDraft>, complaints: Vec<String> },
    RestoreAbandoned,
    DiscardAbandoned,
    Recover,
    Recovered(Recovery),
    ShowWaitingSaves,
    HideWaitingSaves,
    RestoreWaitingSave(WaitingSave),
    JournalMeasured(JournalSize),
    ChooseRoster,
    ChooseKeywordList,
}

pub(crate) enum DialogAction {
    /// Closes the dialog on show, and does nothing else.
    Dismiss,
    ArrangeSections,
    Ask(Confirmation),
    Confirm,
    ShowFailures {
        notice: u64,
    },
    ChangeTime(TimeDialog),
    CorrectTime,
}

pub(crate) enum ChooserAction {
    Type(String),
    Click(FolderItem),
    Accept,
    Visited {
        path: PathBuf,
        visit: Visit,
        found: Found,
    },
    /// With no paths if the user cancelled.
    Chosen {
        path_use: Box<PathUse>,
        paths: Vec<PathBuf>,
    },
    /// The system's dialog did not appear, and this one takes its place.
    StandIn(Box<Chooser>),
}

pub(crate) enum TemplateAction {
    Listed { kept: Vec<KeptTemplate>, complaints: Vec<String> },
    Choose(Option<usize>),
    Change(Template),
    TakeFromPhoto,
    TakeFromFile,
    Loaded(Result<Template, String>),
    Keep,
    Delete,
    Apply,
}

pub(crate) enum ArchiveAction {
    ProfileLoaded { profile: Box<ArchiveProfile>, complaint: Option<String> },
    ChangeProfile(Box<ProfileForm>),
    RecordMade(Box<MadeRecord>),
    ExportRecords,
    VerifyRecord,
    ChangeRecipe(Recipe),
    Converted(MadeConversion),
    WriteConverted,
}

/// Lets each kind of action be sent as it is.
macro_rules! kinds_of_action {
    ($($variant:ident($kind:ty)),* $(,)?) => {
        $(impl From<$kind> for Action {
            fn from(action: $kind) -> Self {
                Self::$variant(action)
            }
        })*
    };
}

kinds_of_action!(
    Run(Command),
    Set(Setting),
    Deliver(DeliverAction),
    Picture(PictureAction),
    Aid(AidAction),
    Import(ImportAction),
    Replace(ReplaceAction),
    Geotag(GeotagAction),
    Trash(TrashAction),
    OpenWith(OpenWithAction),
    Folder(FolderAction),
    FolderTree(FolderTreeAction),
    Files(FilesAction),
    View(ViewAction),
    Edit(EditAction),
    Language(LanguageAction),
    Tag(TagAction),
    Save(SaveAction),
    Close(CloseAction),
    Storage(StorageAction),
    Display(DisplayAction),
    Dialog(DialogAction),
    Chooser(ChooserAction),
    Template(TemplateAction),
    Archive(ArchiveAction),
);
