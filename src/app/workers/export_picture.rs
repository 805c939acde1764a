//! Exports the picture on show, with its unsaved edits.

use crate::app::state::action::Action;
use crate::app::state::export::{PictureAction, PictureExport};
use crate::app::state::file::SourceFile;
use crate::decode::{Progress, deep};
use crate::edit::{Destination, Edit, FrameEdit, Plan};
use crate::error::{Fault, Result};
use crate::library::export::{self, Encoding};
use crate::metadata::Field;
use crate::photo::Photo;
use crate::privacy::Secret;
use std::path::Path;

pub(crate) fn read_depth(source: SourceFile, frame: usize, rendition: Option<usize>) -> Action {
    let bits = Photo::open_as(&source.path, source.charset).and_then(|photo| {
        let rendition = photo.frame(frame)?.renditions.get(rendition.unwrap_or(0));
        deep::bits(&photo, rendition.ok_or_else(|| Fault::malformed("the file describes no picture"))?)
    });
    PictureAction::DepthRead { path: source.path, bits: bits.map_err(|fault| fault.to_string()) }.into()
}

/// Returns what the user should know of the picture. The name's ending has the last word on the format.
pub(crate) fn write(picture: &PictureExport, to: &Path, progress: &Progress) -> Result<Vec<String>> {
    let encoding = Encoding::of(to).ok_or_else(|| Fault::refused("the name must end in .jpg, .png or .tif"))?;
    let mut options = export::Options { encoding, ..picture.options.clone() };
    let mut photo = Photo::open_as(&picture.source.path, picture.source.charset)?;
    if options.carries_fields && !picture.edits.is_empty() {
        photo = as_if_saved(&photo, &picture.edits)?;
        // A raw file keeps what is removed, since only its sidecar is written.
        for (removal, secret) in [(Edit::RemoveLocation, Secret::Location), (Edit::RemoveSerials, Secret::Serials)] {
            if picture.edits.iter().any(|edit| edit.edit == removal && edit.applies_to(picture.frame)) {
                options.left_out.push(secret);
            }
        }
    }

    let rendered = export::render(&photo, photo.frame(picture.frame)?, &options, progress)?;
    rendered.write(&picture.source.path, to, true)?;
    Ok(rendered.notices)
}

/// The picture is turned apart from this, since not every format can be.
fn as_if_saved(photo: &Photo, edits: &[FrameEdit]) -> Result<Photo> {
    let mut edits = edits.to_vec();
    edits.retain(|edit| !matches!(edit.edit, Edit::Set { field: Field::Orientation, .. }));
    let plan = match Plan::to(Destination::Copy, photo, &edits) {
        Err(Fault::NeedsSidecar(_)) => Plan::to(Destination::Sidecar, photo, &edits)?,
        planned => planned?,
    };
    photo.reparse(plan.photo_bytes(photo), plan.sidecar.clone().or_else(|| photo.sidecar.clone()))
}
