//! How and when a frame was shot.

use crate::container::id;
use crate::metadata::Field;
use crate::metadata::time::{CaptureTime, Zone};
use crate::metadata::xmp::{Namespace, Property};
use crate::photo::{Frame, Photo, taken};
use crate::tags::display;
use crate::tags::maker::{Note, Sequence};
use chrono::{NaiveDateTime, TimeDelta};

const GOOGLE_CAMERA: Namespace = Namespace { prefix: "GCamera", uri: "http://ns.google.com/photos/1.0/camera/" };
const ANDROID_BURST_ID: Property = Property::simple(GOOGLE_CAMERA, "BurstID");

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Capture {
    /// Make and model, without saying the make twice.
    pub camera: String,
    /// The body's, from Exif or else from the maker note.
    pub serial: String,
    /// With subseconds, where the camera records them.
    pub time: Option<NaiveDateTime>,
    pub has_subseconds: bool,
    /// What to sort by: `time`, or the first moment of a date that has no clock.
    pub earliest: Option<NaiveDateTime>,
    pub zone: Option<Zone>,
    pub sequence: Sequence,
}

impl Capture {
    pub(crate) fn of(photo: &Photo, frame: &Frame) -> Self {
        let text = |tag: u16| photo.text(frame, tag).unwrap_or_default();
        let make = text(id::MAKE);
        let note = photo.maker_note(frame);
        let serial = photo.text(frame, id::BODY_SERIAL_NUMBER).or_else(|| note.as_ref()?.serial());
        let subseconds = subseconds(photo, frame);
        let known = frame.fields.first(Field::Taken).and_then(CaptureTime::parse);
        let time = known.filter(|known| known.has_clock()).map(|known| known.start + subseconds.unwrap_or_default());
        Self {
            camera: camera_name(&make, text(id::MODEL)),
            serial: serial.unwrap_or_default(),
            time,
            earliest: time.or(known.map(|known| known.start)),
            zone: time.and_then(|_| taken::zone(photo, frame)),
            has_subseconds: subseconds.is_some(),
            sequence: sequence(photo, frame, note.as_ref()),
        }
    }
}

fn camera_name(make: &str, model: String) -> String {
    let brand = make.split_whitespace().next().unwrap_or_default().to_lowercase();
    if model.to_lowercase().contains(&brand) { model } else { format!("{make} {model}").trim().into() }
}

/// The tag holds the digits after the decimal point.
fn subseconds(photo: &Photo, frame: &Frame) -> Option<TimeDelta> {
    let digits = photo.text(frame, id::SUB_SEC_TIME_ORIGINAL)?;
    let fraction: f64 = format!("0.{digits}").parse().ok()?;
    let microseconds = if fraction < 1.0 { (fraction * 1e6).round() as i64 } else { 0 };
    Some(TimeDelta::microseconds(microseconds))
}

fn sequence(photo: &Photo, frame: &Frame, note: Option<&Note>) -> Sequence {
    let mut sequence = note.map(Note::sequence).unwrap_or_default();
    if let Some(number) = photo.value(frame, id::IMAGE_NUMBER).and_then(|number| number.uint(0)) {
        sequence.counter = Some(number);
    }
    if sequence.burst.is_none() {
        sequence.burst = frame.blocks.xmp.iter().find_map(|block| block.content.get(ANDROID_BURST_ID)?.pop());
    }
    sequence
}

/// The lens as Exif names it, or else as the maker note names or describes it.
pub(crate) fn lens(photo: &Photo, frame: &Frame) -> Option<String> {
    photo.text(frame, id::LENS_MODEL).or_else(|| photo.maker_note(frame)?.lens())
}

/// Shutter, aperture, ISO, focal length and any compensation, as far as the frame records them.
pub(crate) fn exposure(photo: &Photo, frame: &Frame) -> Vec<String> {
    let number = |tag: u16| photo.value(frame, tag)?.real(0);
    let positive = |tag: u16| number(tag).filter(|&number| number > 0.0);
    let apex = |tag: u16| number(tag).filter(|stops| *stops != 0.0 && stops.abs() < 40.0);
    let parts = [
        positive(id::EXPOSURE_TIME).map(display::seconds).or_else(|| apex(id::SHUTTER_SPEED).map(display::apex_time)),
        positive(id::F_NUMBER).map(display::f_number).or_else(|| apex(id::APERTURE).map(display::apex_aperture)),
        positive(id::ISO).map(|speed| format!("ISO {speed:.0}")),
        positive(id::FOCAL_LENGTH).map(display::millimetres),
        apex(id::EXPOSURE_BIAS).map(display::stops),
    ];
    parts.into_iter().flatten().collect()
}
