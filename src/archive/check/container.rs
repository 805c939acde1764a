//! The file must be the kind of container that its profile speaks of.

use crate::archive::check::Profile;
use crate::archive::check::notes::{Notes, Spot};
use crate::container::Tiff;
use crate::container::jpeg::{self, Jpeg};
use crate::edit::plan::completeness::is_cut_short;
use crate::format::jpeg::JpegFile;
use crate::format::{Ending, Format};
use crate::photo::Photo;
use crate::photo::blocks::Home;

const APP1: &str = "4.5.4";
const FILE_HEADER: &str = "4.1.1";

pub(super) fn check(photo: &Photo, profiles: &[Profile], notes: &mut Notes) {
    // A TIFF's structure says which of its parts are missing.
    let is_short_raw = photo.format == Format::Raw && photo.container.ending() == Ending::CutShort;
    if is_short_raw || (photo.policy().embeds_exif && is_cut_short(photo)) {
        notes.error(Spot::File, "Structure, end of file", "The file ends before its picture does.");
    }

    let is_big = photo.tiff().is_some_and(Tiff::is_big);
    if let Some(file) = JpegFile::of(&*photo.container) {
        check_jpeg(photo, &file.jpeg, profiles.first().copied(), notes);
    } else if photo.policy().embeds_exif {
        check_other(photo, profiles.last().copied(), notes);
    } else if profiles.contains(&Profile::Dcf) {
        notes.error(Spot::File, "DCF, basic file", "A DCF file is a JPEG, and this is not.");
    } else if is_big && profiles.iter().any(|&profile| profile != Profile::Tiff) {
        let message = "The file is a BigTIFF, which this standard does not allow.";
        notes.error(Spot::File, notes.structure_clause(FILE_HEADER), message);
    }
}

/// A HEIF, a PNG or the like. Its own reader knows what is wrong with its structure.
fn check_other(photo: &Photo, profile: Option<Profile>, notes: &mut Notes) {
    let of_streams: Vec<String> = photo.container.streams().iter().flat_map(Tiff::warnings).collect();
    for fault in photo.container.warnings().iter().filter(|fault| !of_streams.contains(fault)) {
        notes.error(Spot::File, "Structure, container", format!("The {} is damaged: {fault}.", photo.format.label()));
    }

    for block in photo.frames.iter().take(1).flat_map(|frame| &frame.blocks.unreadable) {
        if block.home != Home::Sidecar {
            notes.error(Spot::File, "Structure, container", format!("Its {} cannot be read.", block.kind.label()));
        }
    }

    if let Some(profile) = profile {
        check_fit(photo, photo.format.label(), profile, notes);
    }
}

/// A file that embeds its Exif can meet no other standard. `kind` says what the file is.
fn check_fit(photo: &Photo, kind: &str, profile: Profile, notes: &mut Notes) {
    if profile != Profile::Exif {
        let message = format!("The file is {kind}, so it cannot be {}.", profile.label());
        notes.error(Spot::File, notes.structure_clause(FILE_HEADER), message);
    } else if photo.tiff().is_none() {
        notes.error(Spot::File, APP1, "The file has no Exif block that can be read.");
    }
}

fn check_jpeg(photo: &Photo, jpeg: &Jpeg, profile: Option<Profile>, notes: &mut Notes) {
    if jpeg.scan().is_none() || jpeg.frame.is_none() {
        notes.error(Spot::File, "T.81, B.2", "The JPEG ends before its picture data.");
    }

    let exif: Vec<jpeg::Segment> = jpeg.find(jpeg::EXIF).map(|(segment, _)| segment).collect();
    let is_read = photo.tiff().is_some();
    let Some(profile) = profile else {
        if !is_read && !exif.is_empty() {
            notes.error(Spot::File, APP1, "The Exif block cannot be read.");
        }
        return;
    };

    check_fit(photo, "a JPEG", profile, notes);
    if profile != Profile::Exif || !is_read {
        return;
    }
    if exif.len() > 1 {
        notes.error(Spot::File, APP1, "The file has more than one Exif segment.");
    } else if exif.first() != jpeg.segments.first() {
        notes.warning(Spot::File, APP1, "The Exif segment should come first in the file.");
    }
}
