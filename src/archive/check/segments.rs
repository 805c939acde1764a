//! A picture's strips or tiles must be as many and as long as its size needs.

use crate::archive::check::notes::Notes;
use crate::archive::check::picture::{Picture, Segment, compression, name};
use crate::container::id;

const FIELDS: &str = "TIFF 6.0, 8";
const TILES: &str = "TIFF 6.0, 15";

/// Reports a size of zero. Nothing else can be said of a picture that has no size.
pub(super) fn has_size(picture: &Picture, notes: &mut Notes) -> bool {
    let sizes =
        [id::IMAGE_WIDTH, id::IMAGE_LENGTH, id::ROWS_PER_STRIP, id::TILE_WIDTH, id::TILE_LENGTH, id::SAMPLES_PER_PIXEL];
    for tag in sizes {
        if picture.number(tag) == Some(0) {
            notes.error(picture.at(tag), notes.clause("4.2", FIELDS), format!("{} is zero.", name(tag)));
            return false;
        }
    }
    picture.size.across > 0 && picture.size.down > 0
}

pub(super) fn check_counts(picture: &Picture, notes: &mut Notes) {
    if let Some(count) = picture.count(id::BITS_PER_SAMPLE)
        && count != picture.samples
        && picture.has(id::SAMPLES_PER_PIXEL)
    {
        let message = format!("BitsPerSample has {count} values for {} samples.", picture.samples);
        notes.error(picture.at(id::BITS_PER_SAMPLE), notes.clause("5.2.20", FIELDS), message);
    }

    // One old-style JPEG stream may hold every plane.
    if picture.compression == compression::OLD_JPEG {
        return;
    }
    let needed = picture.segments_in_a_plane().saturating_mul(picture.planes());
    let clause = if picture.tile.is_some() { notes.clause("5.2.26", TILES) } else { notes.clause("5.2.21", FIELDS) };
    for tag in [picture.offsets_tag(), picture.byte_counts_tag()] {
        if let Some(count) = picture.count(tag)
            && count != needed
        {
            let message = format!("{} has {count} values, and the picture needs {needed}.", name(tag));
            notes.error(picture.at(tag), clause, message);
        }
    }
}

/// Compressed data can have any length but none.
pub(super) fn check_lengths(picture: &Picture, notes: &mut Notes) {
    let spot = picture.at(picture.byte_counts_tag());
    let noun = picture.segment_noun();
    let clause = if picture.tile.is_some() { notes.clause("5.2.27", TILES) } else { notes.clause("5.2.23", FIELDS) };
    let is_compressed = picture.compression != compression::NONE;
    let needed = |segment: &Segment| if is_compressed { 1 } else { picture.bytes_for(segment.size, segment.plane) };

    let mut short = picture.segments();
    short.retain(|segment| segment.len < needed(segment));

    // Maps and slides leave out their blank tiles like this.
    let count_with_blanks = short.len();
    if picture.segments_in_a_plane() > 1 {
        short.retain(|segment| segment.offset != 0 || segment.len != 0);
    }
    if short.len() < count_with_blanks {
        let blanks = count_with_blanks - short.len();
        notes.warning(
            spot,
            clause,
            format!("The picture leaves out {blanks} of its {noun}s, which few readers allow."),
        );
    }

    let Some(first) = short.first() else { return };
    let mut message = format!("The picture's {noun} {}", first.index + 1);
    if is_compressed {
        message += " is empty.";
    } else {
        message += &format!(" has {} bytes, and its rows need {}.", first.len, needed(first));
    }
    if short.len() > 1 {
        message += &format!(" In all, {} are too short.", short.len());
    }
    notes.error(spot, clause, message);
}
