//! TIFF 6.0's extensions: they are valid, but a baseline reader need not open them, and some bind other tags.

use crate::archive::check::Severity;
use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::picture::{Picture, compression, name};
use crate::container::jpeg::Jpeg;
use crate::container::{IfdId, id};
use crate::tags::{Space, display};

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    if let Some(ifd) = frame.frame.main().and_then(|main| main.ifd()) {
        name_extensions(frame, ifd, notes);
    }
    for picture in frame.rasters() {
        // Readers round up, so odd sizes are common.
        check_whole_chroma(&picture, Severity::Warning, "21", notes);
        check_predictor(&picture, notes);
        check_old_jpeg(&picture, notes);
        if let Some(count) = picture.count(id::DOT_RANGE)
            && count != 2
            && count != picture.samples.saturating_mul(2)
        {
            let message = format!("DotRange has {count} values, not a pair for all samples or for each.");
            notes.error(picture.at(id::DOT_RANGE), "16", message);
        }
    }
}

fn name_extensions(frame: &CheckedFrame, ifd: IfdId, notes: &mut Notes) {
    let baseline: [(u16, &[u64], &str); 4] = [
        (id::COMPRESSION, &[compression::NONE, compression::HUFFMAN, compression::PACK_BITS], "7"),
        (id::PHOTOMETRIC, &[0, 1, 2, 3, 4], "8"),
        (id::BITS_PER_SAMPLE, &[1, 4, 8], "8"),
        (id::PLANAR_CONFIGURATION, &[1], "8"),
    ];
    for (tag, allowed, clause) in baseline {
        if let Some(value) = frame.tiff.get(ifd, tag)
            && value.uints().iter().any(|number| !allowed.contains(number))
        {
            let shown = display::describe(Space::Image.find(tag), &value);
            let message = format!("{} is {shown}: an extension, which a baseline reader may refuse.", name(tag));
            notes.warning(Spot::Tag(ifd, tag), clause, message);
        }
    }
    if frame.tiff.has(ifd, id::TILE_WIDTH) {
        let message = "Tiles are an extension, which a baseline reader may refuse.";
        notes.warning(Spot::Tag(ifd, id::TILE_WIDTH), "15", message);
    }
}

/// Each side of a subsampled picture and of its segments is a whole number of chroma samples.
pub(super) fn check_whole_chroma(picture: &Picture, severity: Severity, clause: &'static str, notes: &mut Notes) {
    let across = picture.subsampling.across;
    let down = picture.subsampling.down;
    let mut sides =
        vec![(id::IMAGE_WIDTH, across), (id::IMAGE_LENGTH, down), (id::TILE_WIDTH, across), (id::TILE_LENGTH, down)];
    if picture.rows_per_strip < picture.size.down {
        sides.push((id::ROWS_PER_STRIP, down));
    }
    for (tag, factor) in sides {
        if let Some(side) = picture.number(tag)
            && !side.is_multiple_of(factor)
        {
            let message = format!("{} is {side}, not a multiple of the chroma subsampling, {factor}.", name(tag));
            notes.add(severity, picture.at(tag), clause, message);
        }
    }
}

fn check_predictor(picture: &Picture, notes: &mut Notes) {
    let takes_none = [compression::NONE, compression::OLD_JPEG, compression::JPEG, compression::PACK_BITS];
    if picture.number(id::PREDICTOR) > Some(1) && takes_none.contains(&picture.compression) {
        let message = "This compression takes no predictor, and readers differ on whether to apply it.";
        notes.warning(picture.at(id::PREDICTOR), "14", message);
    }
}

/// The tables are in tags, unless a whole stream has them.
fn check_old_jpeg(picture: &Picture, notes: &mut Notes) {
    if picture.compression != compression::OLD_JPEG || picture.has(id::JPEG_OFFSET) || picture.has(id::JPEG_DC_TABLES) {
        return;
    }
    let Some(first) = picture.number(picture.offsets_tag()) else { return };
    if !Jpeg::starts(&picture.tiff.source.peek(first, 2)) {
        let message = "The JPEG data has no tables, either in tags or in a stream of its own.";
        notes.error(picture.at(id::COMPRESSION), "22", message);
    }
}
