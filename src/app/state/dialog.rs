//! The dialogs, each with what is typed and chosen in it.

use crate::app::state::chooser::Chooser;
use crate::app::state::deliver::{DeliverDialog, DeliveryOrder};
use crate::app::state::export::{ConvertedFile, PictureDialog, Recipe};
use crate::app::state::files::FilesDialog;
use crate::app::state::geotag::GeotagDialog;
use crate::app::state::import::ImportDialog;
use crate::app::state::notices::FailureList;
use crate::app::state::open_with::OpenWithDialog;
use crate::app::state::replacing::ReplaceDialog;
use crate::app::state::save::{PlannedSave, Revert};
use crate::app::state::trash::TrashDialog;
use crate::archive::mix::{ArchiveProfile, Record};
use crate::edit::save::WaitingSave;
use crate::edit::template::{Line, Mode, Template};
use crate::metadata::Field;
use std::path::PathBuf;

pub(crate) enum Dialog {
    Save(Box<PlannedSave>),
    Quit,
    /// The list of unsaved edits. With `is_closing`, they are what "Save all and close" could not save.
    Unsaved {
        is_closing: bool,
    },
    Confirm(Confirmation),
    Failures(FailureList),
    Deliver(Box<DeliverDialog>),
    /// Whether to save the order's unsaved edits first.
    DeliverUnsaved(Box<DeliveryOrder>),
    ExportPicture(PictureDialog),
    Time(TimeDialog),
    Import(Box<ImportDialog>),
    AddLanguage {
        typed: String,
    },
    Sections,
    Keys,
    Replace(Box<ReplaceDialog>),
    Files(Box<FilesDialog>),
    Geotag(Box<GeotagDialog>),
    Trash(Box<TrashDialog>),
    OpenWith(OpenWithDialog),
    WaitingSaves,
    Settings {
        journal: JournalSize,
    },
    Templates(TemplatesDialog),
    Record(Box<RecordDialog>),
    Convert(ConvertDialog),
    Chooser(Box<Chooser>),
}

/// A step that cannot be taken back.
#[derive(Clone)]
pub(crate) enum Confirmation {
    Revert { revert: Revert, file_count: usize },
    ClearJournal { saves: usize },
    DiscardWaitingSave(WaitingSave),
    CloseDuringImport,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct JournalSize {
    pub saves: usize,
    pub bytes: u64,
}

/// A way to put capture times right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Correction {
    Amount,
    RealTime,
    Zone,
}

pub(crate) struct TimeDialog {
    pub correction: Correction,
    pub typed: String,
}

pub(crate) struct KeptTemplate {
    pub path: PathBuf,
    pub template: Template,
}

pub(crate) struct TemplatesDialog {
    pub kept: Vec<KeptTemplate>,
    /// An index into `kept`.
    pub chosen: Option<usize>,
    pub editing: Template,
    /// Why the file that was last chosen gave no template.
    pub problem: Option<String>,
}

pub(crate) fn blank_template() -> Template {
    let line = Line { field: Field::Copyright, text: "© {year} {creator}".into(), mode: Mode::Replace };
    Template { name: String::new(), fields: vec![line] }
}

/// The archive's profile, with its numbers as they are typed.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct ProfileForm {
    profile: ArchiveProfile,
    pub width: String,
    pub height: String,
}

impl ProfileForm {
    pub(crate) fn new(profile: ArchiveProfile) -> Self {
        let typed = |side: Option<f64>| side.map(|side| side.to_string()).unwrap_or_default();
        Self { width: typed(profile.source_width_mm), height: typed(profile.source_height_mm), profile }
    }

    /// For its texts and choices.
    pub(crate) fn words(&mut self) -> &mut ArchiveProfile {
        &mut self.profile
    }

    pub(crate) fn profile(&self) -> ArchiveProfile {
        ArchiveProfile {
            source_width_mm: parse_millimetres(&self.width),
            source_height_mm: parse_millimetres(&self.height),
            ..self.profile.clone()
        }
    }
}

pub(crate) fn parse_millimetres(text: &str) -> Option<f64> {
    let length: f64 = text.trim().parse().ok()?;
    (length.is_finite() && length > 0.0).then_some(length)
}

pub(crate) struct MadeRecord {
    pub profile: ArchiveProfile,
    pub record: Result<Record, String>,
}

pub(crate) struct RecordDialog {
    pub path: PathBuf,
    pub frame: usize,
    /// None until the stored profile is read.
    pub form: Option<ProfileForm>,
    /// The profile as it is on disk.
    pub stored: ArchiveProfile,
    pub made: Option<MadeRecord>,
    pub is_making: bool,
}

pub(crate) struct MadeConversion {
    pub recipe: Recipe,
    pub files: Result<Vec<ConvertedFile>, String>,
}

pub(crate) struct ConvertDialog {
    pub recipe: Recipe,
    pub made: Option<MadeConversion>,
    pub is_making: bool,
}

impl ConvertDialog {
    /// The result, once it is that of the recipe on show.
    pub(crate) fn result(&self) -> Option<&Result<Vec<ConvertedFile>, String>> {
        let made = self.made.as_ref()?;
        (made.recipe == self.recipe).then_some(&made.files)
    }
}
