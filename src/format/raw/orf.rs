//! The ORF of Olympus and OM System: a TIFF stream whose IFD0 passes packed sensor data off as a plain picture. The
//! preview, the thumbnail and the picture's size are in the maker note.

use crate::container::{Source, Tiff, id};
use crate::error::Result;
use crate::format::raw::{RawFile, SensorData};
use crate::format::stream::maker_notes;
use crate::format::{Container, Purpose, Rendition};
use crate::tags::maker::MakerNote;
use std::sync::Arc;

/// What the header has in place of 42.
pub(super) const VERSIONS: [u16; 2] = [0x4F52, 0x5352];

/// Tags of the maker note.
pub(super) const THUMBNAIL: u16 = 0x0100;
pub(super) const IMAGE_PROCESSING: u16 = 0x2040;
/// Tags of its ImageProcessing IFD.
pub(super) const VALID_BITS: u16 = 0x0611;
pub(super) const CROP_WIDTH: u16 = 0x0614;
pub(super) const CROP_HEIGHT: u16 = 0x0615;

pub(in crate::format) fn recognises(head: &[u8]) -> bool {
    Tiff::version_in(head).is_some_and(|version| VERSIONS.contains(&version))
}

pub(in crate::format) fn read(source: Source) -> Result<Arc<dyn Container>> {
    let tiff = Tiff::parse(source)?;
    let note = maker_notes(&tiff).into_iter().next();
    let mut file = RawFile { main: main_image(&tiff, note.as_ref()), ..RawFile::default() };

    if let Some(note) = &note {
        file.previews = previews_in_note(&tiff, note);
    }
    file.previews.extend(Rendition::of_exif_thumbnail(&tiff));

    let mut strips = tiff.uints(0, id::STRIP_OFFSETS).into_iter().zip(tiff.uints(0, id::STRIP_BYTE_COUNTS));
    file.is_cut_short = strips.any(|(at, len)| !tiff.source.holds(at, len));
    file.streams.push(tiff);
    Ok(Arc::new(file))
}

/// IFD0's size includes the sensor's borders, so it counts only where the note has none.
fn main_image(tiff: &Tiff, note: Option<&MakerNote>) -> Option<Rendition> {
    let processing = note.and_then(|note| note.sub_table(IMAGE_PROCESSING));
    let noted = |tag: u16| processing.as_ref()?.get(tag)?.uint(0);
    let sensor = SensorData { bits: noted(VALID_BITS), compression: None };

    let cropped = sensor.rendition(noted(CROP_WIDTH).unwrap_or(0), noted(CROP_HEIGHT).unwrap_or(0));
    cropped.or_else(|| sensor.rendition(tiff.uint(0, id::IMAGE_WIDTH)?, tiff.uint(0, id::IMAGE_LENGTH)?))
}

fn previews_in_note(tiff: &Tiff, note: &MakerNote) -> Vec<Rendition> {
    let preview = note.preview();
    let thumbnail = note.entries.iter().find(|entry| entry.tag == THUMBNAIL).and_then(|entry| note.place(entry));

    let mut previews = Vec::new();
    for place in [preview, thumbnail].into_iter().flatten() {
        previews.extend(Rendition::of_jpeg(tiff.source.slice(place.start, place.end - place.start), Purpose::Preview));
    }
    previews
}
