//! How and when a frame was shot.

use super::{Frame, Photo};
use crate::container::id;
use crate::metadata::Field;
use crate::tags::maker::{self, Sequence};
use crate::tags::{display, parse};
use chrono::{NaiveDateTime, TimeDelta};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Capture {
    /// Make and model, without saying the make twice.
    pub camera: String,
    pub serial: String,
    /// With subseconds, where the camera records them.
    pub time: Option<NaiveDateTime>,
    pub has_subseconds: bool,
    pub sequence: Sequence,
}

impl Capture {
    pub(crate) fn of(photo: &Photo, frame: &Frame) -> Self {
        let text = |tag: u16| photo.text(frame, tag).unwrap_or_default();
        let (make, model) = (text(id::MAKE), text(id::MODEL));
        let brand = make.split_whitespace().next().unwrap_or_default().to_lowercase();
        let camera =
            if model.to_lowercase().contains(&brand) { model } else { format!("{make} {model}").trim().into() };
        let fraction =
            photo.text(frame, id::SUB_SEC_TIME_ORIGINAL).and_then(|digits| format!("0.{digits}").parse::<f64>().ok());
        let subseconds =
            TimeDelta::microseconds((fraction.filter(|part| *part < 1.0).unwrap_or(0.0) * 1e6).round() as i64);
        let time = frame.fields.first(Field::Taken).and_then(parse::date_time).map(|time| time + subseconds);
        let note = photo.tiff().zip(photo.holder(frame, id::MAKER_NOTE));
        let note = note.and_then(|(tiff, ifd)| Some(maker::sequence(tiff, tiff.entry(ifd, id::MAKER_NOTE)?, &make)));
        let mut sequence = note.unwrap_or_default();
        sequence.counter = photo.value(frame, id::IMAGE_NUMBER).and_then(|number| number.uint(0)).or(sequence.counter);
        Self { camera, serial: text(id::BODY_SERIAL_NUMBER), time, has_subseconds: fraction.is_some(), sequence }
    }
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
