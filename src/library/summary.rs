//! What the window keeps of a file once it is closed again.

use crate::archive::check;
use crate::archive::check::claims::Claims;
use crate::container::Role;
use crate::edit::plan::completeness::is_cut_short;
use crate::error::Result;
use crate::library::query::SearchText;
use crate::metadata::text::Charset;
use crate::metadata::xmp::regions::Region;
use crate::photo::capture::{self, Capture};
use crate::photo::listing::{self, Row};
use crate::photo::reading::Fields;
use crate::photo::sidecar::Sidecar;
use crate::photo::subject::{self, SubjectMark};
use crate::photo::translations::Translations;
use crate::photo::{Format, Frame, Photo, Purpose, Stamp, credentials, history};
use crate::tags::Space;
use std::path::{Path, PathBuf};

pub(crate) struct FrameSummary {
    pub fields: Fields,
    pub translations: Translations,
    pub capture: Capture,
    pub is_companion: bool,
    pub has_thumbnail: bool,
    pub has_iim: bool,
    pub regions: Vec<Region>,
    /// Made once, so that a search of thousands of files can follow typing.
    pub text: SearchText,
}

impl FrameSummary {
    fn of(photo: &Photo, frame: &Frame) -> Self {
        let translations = Translations::read(&frame.blocks);
        let regions = frame.regions();
        Self {
            text: SearchText::of_frame(|field| frame.fields.get(field), &translations, &regions),
            fields: frame.fields.clone(),
            translations,
            capture: Capture::of(photo, frame),
            is_companion: frame.is_companion,
            has_thumbnail: frame.thumbnail().is_some(),
            has_iim: !frame.blocks.iim.is_empty(),
            regions,
        }
    }
}

/// Kept for every file of a folder, so it is small.
pub(crate) struct Summary {
    pub format: Format,
    pub stamp: Stamp,
    /// Of the file that an edit would write.
    pub edit_stamp: Stamp,
    /// Of each file that could be its sidecar.
    sidecar_stamps: Vec<Option<Stamp>>,
    pub sidecar: Option<PathBuf>,
    pub has_credentials: bool,
    pub frames: Vec<FrameSummary>,
    pub check_errors: usize,
    pub damage: Option<Damage>,
}

/// What is lost of a file that still opens. A mere breach of a standard is no damage.
pub(crate) enum Damage {
    CutShort,
    /// With the first thing that is wrong.
    Metadata(String),
}

impl Damage {
    fn of(photo: &Photo) -> Option<Self> {
        if is_cut_short(photo) {
            return Some(Self::CutShort);
        }
        photo.warnings.first().cloned().map(Self::Metadata)
    }
}

impl Summary {
    pub(crate) fn read(path: &Path, charset: Option<Charset>) -> Result<Self> {
        let photo = Photo::open_as(path, charset)?;
        let check_errors = check::check(&photo, None).errors();
        Ok(Self {
            format: photo.format,
            stamp: photo.stamp,
            edit_stamp: photo.edit_stamp(),
            sidecar_stamps: sidecar_stamps(path, photo.format),
            sidecar: photo.sidecar.as_ref().map(|sidecar| sidecar.path.clone()),
            has_credentials: credentials::are_present(&photo),
            frames: photo.frames.iter().map(|frame| FrameSummary::of(&photo, frame)).collect(),
            check_errors,
            damage: Damage::of(&photo),
        })
    }

    pub(crate) fn is_current(&self, path: &Path) -> bool {
        Stamp::read(path) == Some(self.stamp) && sidecar_stamps(path, self.format) == self.sidecar_stamps
    }
}

fn sidecar_stamps(photo: &Path, format: Format) -> Vec<Option<Stamp>> {
    Sidecar::candidates(photo, format).iter().map(|path| Stamp::read(path)).collect()
}

/// Kept only for the frame on show.
pub(crate) struct Details {
    pub rows: Vec<Row>,
    /// The tables that its first IFD's tags come from.
    pub space: Space,
    pub claims: Claims,
    pub has_several_strings_in_tags: bool,
    pub exposure: Vec<String>,
    pub lens: Option<String>,
    pub history: Vec<history::HistoryEntry>,
    pub renditions: Vec<(Purpose, u32, u32)>,
    /// The main image's size as stored.
    pub size: (u32, u32),
    pub subject: Vec<SubjectMark>,
    pub warnings: Vec<String>,
}

impl Details {
    pub(crate) fn of(photo: &Photo, index: usize) -> Result<Self> {
        let frame = photo.frame(index)?;
        Ok(Self {
            rows: listing::rows(photo, frame),
            space: photo.space(Role::Chain(0)),
            claims: Claims::of(photo, frame),
            has_several_strings_in_tags: photo.has_several_strings_in_tags(),
            exposure: capture::exposure(photo, frame),
            lens: capture::lens(photo, frame),
            history: history::entries(&history::text(photo, frame)),
            renditions: frame.renditions.iter().map(|each| (each.purpose, each.width, each.height)).collect(),
            size: frame.main().map_or((0, 0), |main| (main.width, main.height)),
            subject: subject::marks(photo, frame),
            warnings: photo.warnings.clone(),
        })
    }
}
