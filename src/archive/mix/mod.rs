//! NISO Z39.87 technical metadata, written as MIX 2.0. An element appears only if the file, its standard's defaults or
//! the archive's profile supply a value that the schema allows. A mandatory one that they do not supply is named.

mod camera;
mod capture;
mod changes;
mod colour;
mod device;
mod encoding;
mod fixity;
mod gps;
mod names;
mod node;
mod object;
mod picture;
mod profile;
mod raw;
mod sampling;
mod source;
#[cfg(test)]
mod tests;

#[cfg(feature = "gui")]
pub(crate) use device::CAPTURE_DEVICES;
pub(crate) use fixity::{sha256, verify_fixity};
pub(crate) use names::{RecordNames, find_record};
pub(crate) use node::Node;
pub(crate) use profile::ArchiveProfile;
#[cfg(feature = "gui")]
pub(crate) use {profile::TARGET_TYPES, sampling::SAMPLING_PLANES};

use crate::container::Value;
use crate::error::Result;
use crate::photo::{Frame, Photo};
use crate::store;
use node::group;
use picture::PictureFacts;
use sampling::Sampling;
use std::path::Path;

#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub root: Node,
    /// What of the archive's profile could not be used for this item, or may not fit it.
    pub warnings: Vec<String>,
}

impl Record {
    pub(crate) fn to_xml(&self) -> String {
        self.root.to_xml()
    }

    pub(crate) fn write(&self, to: &Path, overwrite: bool) -> Result<()> {
        store::write_text(to, overwrite, &self.to_xml())
    }

    /// The elements that Z39.87 makes mandatory, outright or because they apply here, and that the record lacks.
    pub(crate) fn missing(&self) -> &[&'static str] {
        &self.root.missing
    }
}

/// The frame that a record describes.
struct Item<'a> {
    photo: &'a Photo,
    frame: &'a Frame,
    picture: PictureFacts,
    /// With its variables worked out for this frame.
    profile: ArchiveProfile,
}

impl Item<'_> {
    /// A tag that says how the main image is stored. In a TIFF, what another IFD says is about another picture.
    fn picture_tag(&self, tag: u16) -> Option<Value> {
        match self.picture.ifd {
            Some(ifd) => self.photo.tiff()?.get(ifd, tag),
            None if self.picture.is_raw => None,
            None => self.photo.value(self.frame, tag),
        }
    }

    /// A tag of the main image, or else of the frame as a whole.
    fn value(&self, tag: u16) -> Option<Value> {
        self.picture_tag(tag).or_else(|| self.photo.value(self.frame, tag))
    }

    fn code(&self, tag: u16) -> Option<i64> {
        self.value(tag)?.int(0)
    }

    fn text(&self, tag: u16) -> Option<String> {
        self.photo.text(self.frame, tag)
    }

    fn file_name(&self) -> Option<String> {
        Some(self.photo.path.file_name()?.to_string_lossy().into_owned())
    }
}

/// The record of one of the photo's frames. It reads the whole file, for the digest.
pub(crate) fn record(photo: &Photo, frame: &Frame, profile: &ArchiveProfile) -> Result<Record> {
    photo.if_fully_read(describe(photo, frame, profile))
}

fn describe(photo: &Photo, frame: &Frame, profile: &ArchiveProfile) -> Result<Record> {
    let mut warnings = Vec::new();
    let profile = profile.filled_in(photo, frame, &mut warnings);
    let item = Item { photo, frame, picture: PictureFacts::of(photo, frame), profile };
    let sampling = Sampling::of(&item);
    warnings.extend(source::size_warning(&item, &sampling));

    let assessment = [sampling.metrics(), encoding::colour_encoding(&item), source::targets(&item.profile)];
    let sections = [
        object::information(&item)?,
        colour::image_information(&item),
        capture::metadata(&item, source::information(&item, &sampling)),
        group("ImageAssessmentMetadata", assessment),
        changes::history(&item),
    ];
    Ok(Record { root: group("mix", sections), warnings })
}
