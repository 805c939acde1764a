//! Reads the capture time and its zone from each of their homes.

use crate::container::id;
use crate::metadata::Values;
use crate::metadata::iim::Iim;
use crate::metadata::time::{CaptureTime, LIKELY_YEARS, StoredTime, Zone, is_digits};
use crate::metadata::xmp::{self, Property, Xmp};
use crate::photo::blocks::Home;
use crate::photo::{Frame, Photo};
use crate::tags::iim;
use chrono::Datelike;

pub(crate) const XMP_CREATED: Property = Property::simple(xmp::PHOTOSHOP, "DateCreated");
pub(crate) const XMP_ORIGINAL: Property = Property::simple(xmp::EXIF, "DateTimeOriginal");

/// The two datasets in which IIM holds one time.
#[derive(Clone, Copy)]
pub(crate) struct Datasets {
    pub date: u16,
    pub clock: u16,
}

pub(crate) const IIM_CREATED: Datasets = Datasets { date: iim::id(2, 55), clock: iim::id(2, 60) };

pub(crate) fn in_tag(text: &str) -> Option<Values> {
    Some(vec![CaptureTime::parse(text)?.to_string()])
}

pub(crate) fn in_xmp(packet: &Xmp) -> Option<Values> {
    // A blank overrules the photo's time. darktable's, in exif:DateTimeOriginal, only says that it knows none.
    if packet.get(XMP_CREATED).is_some_and(|values| values.is_empty()) {
        return Some(Values::new());
    }
    let stored = in_property(packet, XMP_CREATED).or_else(|| in_property(packet, XMP_ORIGINAL))?;
    Some(vec![stored.time.to_string()])
}

pub(crate) fn in_iim(block: &Iim) -> Option<Values> {
    Some(vec![in_datasets(block, IIM_CREATED)?.time.to_string()])
}

pub(crate) fn in_property(packet: &Xmp, property: Property) -> Option<StoredTime> {
    let stored = StoredTime::parse(packet.get(property)?.first()?)?;
    LIKELY_YEARS.contains(&stored.time.start.year()).then_some(stored)
}

/// IIM 4.2, 2:55 and 2:60: `CCYYMMDD`, and `HHMMSS±HHMM`.
pub(crate) fn in_datasets(block: &Iim, datasets: Datasets) -> Option<StoredTime> {
    let date = block.texts(datasets.date).into_iter().next()?;
    if date.len() != "CCYYMMDD".len() || !is_digits(&date) {
        return None;
    }
    let date = format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]);

    let clock = block.texts(datasets.clock).into_iter().next().unwrap_or_default();
    if let Some((digits, zone)) = clock.split_at_checked("HHMMSS".len())
        && is_digits(digits)
        && let Some(stored) = StoredTime::parse(&format!("{date} {}:{}:{}", &digits[..2], &digits[2..4], &digits[4..]))
    {
        return Some(StoredTime { zone: Zone::parse(zone), ..stored });
    }
    StoredTime::parse(&date)
}

/// The zone of a frame's capture time. A sidecar's overrules the file's.
pub(crate) fn zone(photo: &Photo, frame: &Frame) -> Option<Zone> {
    let mut sidecars = frame.blocks.xmp.iter().filter(|block| block.home == Home::Sidecar);
    sidecars.find_map(|block| zone_in_xmp(&block.content)).or_else(|| zone_in_file(photo, frame))
}

pub(crate) fn zone_in_file(photo: &Photo, frame: &Frame) -> Option<Zone> {
    let mut packets = frame.blocks.xmp.iter().filter(|block| block.home != Home::Sidecar);
    zone_in_tags(photo, frame)
        .or_else(|| packets.find_map(|block| zone_in_xmp(&block.content)))
        .or_else(|| frame.blocks.iim.iter().find_map(|block| in_datasets(&block.content, IIM_CREATED)?.zone))
}

fn zone_in_tags(photo: &Photo, frame: &Frame) -> Option<Zone> {
    let in_exif = || Zone::parse(&photo.text(frame, id::OFFSET_TIME_ORIGINAL)?);
    let in_suffix = || StoredTime::parse(&photo.text(frame, id::DATE_TIME_ORIGINAL)?)?.zone;
    let in_tiff_ep = || Zone::of_minutes((photo.value(frame, id::TIME_ZONE_OFFSET)?.real(0)? * 60.0) as i64);
    in_exif().or_else(in_suffix).or_else(in_tiff_ep)
}

fn zone_in_xmp(packet: &Xmp) -> Option<Zone> {
    [XMP_CREATED, XMP_ORIGINAL].into_iter().find_map(|property| in_property(packet, property)?.zone)
}
