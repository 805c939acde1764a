//! What DCF asks of a file's pictures.

use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::notes::{Notes, Spot};
use crate::container::{id, jpeg};
use crate::format::jpeg::JpegFile;

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    let Some(file) = JpegFile::of(&*frame.photo.container) else { return };
    if file.jpeg.frame.as_ref().is_some_and(|header| header.segment.marker != jpeg::SOF0) {
        notes.error(Spot::File, "basic file", "The main image is not baseline JPEG.");
    }

    let (Some(&ifd), Some(index)) = (frame.tiff.chain.get(1), frame.frame.thumbnail()) else {
        return notes.error(Spot::File, "thumbnail", "A DCF file must have a thumbnail.");
    };
    let thumbnail = &frame.frame.renditions[index];
    if (thumbnail.width, thumbnail.height) != (160, 120) {
        let message = format!("The thumbnail is {} × {}, not 160 × 120.", thumbnail.width, thumbnail.height);
        notes.warning(Spot::Tag(ifd, id::JPEG_OFFSET), "thumbnail", message);
    }
}
