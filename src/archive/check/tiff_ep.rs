//! The requirements of ISO 12234-2 that relate one tag to another.

use crate::archive::check::Severity;
use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::picture::{Picture, name, photometric};
use crate::archive::check::tiff::check_whole_chroma;
use crate::container::id;

const THUMBNAIL_SIDE: u64 = 256;
const SEGMENT_BYTES: u64 = 64 << 10;

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    for picture in frame.rasters() {
        check_samples(&picture, notes);
        check_filter_pattern(&picture, notes);
        check_ycbcr(&picture, notes);
        check_segment_size(&picture, notes);
        if frame.is_thumbnail(picture.ifd) {
            check_thumbnail(&picture, notes);
        }
    }

    let Some(top) = frame.frame.top() else { return };
    if frame.image_ifds().all(|ifd| frame.is_thumbnail(ifd)) {
        notes.error(Spot::Tag(top, id::SUB_IFDS), "5.2.5", "The frame has a thumbnail and no main image.");
    }
    let version = frame.tiff.uints(top, id::TIFF_EP_STANDARD_ID);
    if version.len() == 4 && version != [1, 0, 0, 0] {
        let message = "The file claims another version than 1.0.0.0, the one checked here.";
        notes.warning(Spot::Tag(top, id::TIFF_EP_STANDARD_ID), "5.2.1", message);
    }
}

fn check_thumbnail(picture: &Picture, notes: &mut Notes) {
    for (tag, side) in [(id::IMAGE_WIDTH, picture.size.across), (id::IMAGE_LENGTH, picture.size.down)] {
        if side > THUMBNAIL_SIDE {
            let message = format!("A thumbnail is at most {THUMBNAIL_SIDE} pixels each way, and this side is {side}.");
            notes.error(picture.at(tag), "4.3", message);
        }
    }
}

fn check_samples(picture: &Picture, notes: &mut Notes) {
    match (picture.photometric, picture.number(id::SAMPLES_PER_PIXEL)) {
        (Some(photometric::BLACK_IS_ZERO | photometric::CFA), Some(3))
        | (Some(photometric::RGB | photometric::YCBCR), Some(1)) => {
            let message = "SamplesPerPixel does not suit PhotometricInterpretation.";
            notes.error(picture.at(id::SAMPLES_PER_PIXEL), "5.2.19", message);
        }
        (Some(photometric::BLACK_IS_ZERO), _) if picture.number(id::PLANAR_CONFIGURATION) == Some(2) => {
            notes.error(picture.at(id::PLANAR_CONFIGURATION), "5.2.14", "A greyscale picture must be chunky.");
        }
        _ => {}
    }
}

fn check_filter_pattern(picture: &Picture, notes: &mut Notes) {
    if let [rows, columns] = picture.tiff.uints(picture.ifd, id::CFA_REPEAT)[..]
        && let Some(count) = picture.count(id::CFA_PATTERN)
        && (count == 0 || count != rows.saturating_mul(columns))
    {
        let message = format!("CFAPattern has {count} values for a repeat of {rows} × {columns}.");
        notes.error(picture.at(id::CFA_PATTERN), "5.2.18", message);
    }
}

fn check_ycbcr(picture: &Picture, notes: &mut Notes) {
    let levels = picture.at(id::REFERENCE_BLACK_WHITE);
    if picture.photometric != Some(photometric::YCBCR) {
        if picture.has(id::REFERENCE_BLACK_WHITE) {
            notes.warning(levels, "5.2.34", "ReferenceBlackWhite is for YCbCr pictures only.");
        }
        return;
    }

    check_whole_chroma(picture, Severity::Error, "5.2.31", notes);
    // The formulas of both clauses divide by these.
    let references = picture.tiff.reals(picture.ifd, id::REFERENCE_BLACK_WHITE);
    if references.as_chunks().0.iter().any(|[black, white]| black == white) {
        notes.error(levels, "5.2.34", "ReferenceBlackWhite gives black and white the same code.");
    }
    if picture.tiff.reals(picture.ifd, id::YCBCR_COEFFICIENTS).get(1) == Some(&0.0) {
        notes.error(picture.at(id::YCBCR_COEFFICIENTS), "5.2.33", "YCbCrCoefficients gives green no share.");
    }
}

fn check_segment_size(picture: &Picture, notes: &mut Notes) {
    let bounded = [
        (id::ROWS_PER_STRIP, picture.size.down, "5.2.22"),
        (id::TILE_WIDTH, picture.size.across, "5.2.24"),
        (id::TILE_LENGTH, picture.size.down, "5.2.25"),
    ];
    for (tag, bound, clause) in bounded {
        if let Some(side) = picture.number(tag)
            && side > bound
            && bound > 0
        {
            notes.error(
                picture.at(tag),
                clause,
                format!("{} is {side}, larger than the picture's {bound}.", name(tag)),
            );
        }
    }

    // 4.2 recommends this, 5.2.21 requires it of strips, and annex A breaks it.
    let bytes = picture.bytes_for(picture.full_segment(), 0);
    if bytes > SEGMENT_BYTES {
        let clause = if picture.tile.is_some() { "4.2" } else { "5.2.21" };
        let noun = picture.segment_noun();
        let message = format!("A {noun} holds {bytes} bytes before compression, over the recommended 64 KB.");
        notes.warning(picture.at(picture.offsets_tag()), clause, message);
    }
}
