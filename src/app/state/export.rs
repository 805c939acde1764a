//! New files that the user has asked for: pictures, sheets, reports, records and conversions.

use crate::app::state::file::SourceFile;
use crate::archive::check::Profile;
use crate::archive::convert::{Conversion, NskData};
use crate::archive::mix::ArchiveProfile;
use crate::edit::FrameEdit;
use crate::library::export::{self, Encoding};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConversionKind {
    PackBurst,
    ExtractFrames,
    Nsk,
}

/// Everything that decides the result of a conversion.
#[derive(Clone, PartialEq)]
pub(crate) struct Recipe {
    pub kind: ConversionKind,
    pub sources: Vec<SourceFile>,
    pub frame: usize,
    pub service_id: String,
    pub data: NskData,
}

#[derive(Clone)]
pub(crate) struct ConvertedFile {
    pub name: OsString,
    pub conversion: Conversion,
}

#[derive(Clone)]
pub(crate) enum Export {
    Picture(Box<PictureExport>),
    Sheet { files: Vec<SourceFile>, has_unsaved_edits: bool },
    Report { files: Vec<SourceFile>, profile: Option<Profile>, is_deep: bool },
    Records { files: Vec<SourceFile>, frame: usize, profile: Box<ArchiveProfile> },
    Converted { recipe: Recipe, files: Vec<ConvertedFile> },
}

/// The rendition on show, upright as on screen.
#[derive(Clone)]
pub(crate) struct PictureExport {
    pub source: SourceFile,
    pub frame: usize,
    /// Those that are unsaved.
    pub edits: Vec<FrameEdit>,
    pub options: export::Options,
}

/// What is chosen for Export picture. It stays chosen until the window closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PictureChoices {
    pub encoding: Encoding,
    /// Where the picture and the format allow it.
    pub is_deep: bool,
    pub carries_fields: bool,
    pub removes_location: bool,
    pub removes_serials: bool,
}

impl Default for PictureChoices {
    fn default() -> Self {
        Self {
            encoding: Encoding::Jpeg,
            is_deep: true,
            carries_fields: true,
            removes_location: false,
            removes_serials: false,
        }
    }
}

pub(crate) struct PictureDialog {
    pub source: SourceFile,
    pub frame: usize,
    pub rendition: Option<usize>,
    pub orientation: u8,
    /// How deep the picture is, or why it gives no more than eight bits. None until that is read.
    pub bits: Option<Result<u8, String>>,
}

impl PictureDialog {
    pub(crate) fn can_be_deep(&self, encoding: Encoding) -> bool {
        encoding != Encoding::Jpeg && matches!(self.bits, Some(Ok(_)))
    }
}

pub(crate) enum PictureAction {
    Change(PictureChoices),
    DepthRead { path: PathBuf, bits: Result<u8, String> },
    ChooseWhere,
}
