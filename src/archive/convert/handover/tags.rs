//! The tags and datasets that are handed over beside the fields.

use crate::archive::convert::dialect::{Dialect, StatedTag};
use crate::archive::convert::frames::{SRGB, UNCALIBRATED};
use crate::archive::convert::handover::NewPicture;
use crate::archive::convert::metadata::{Metadata, conforming};
use crate::container::build::NewIfd;
use crate::container::{Kind, Value, id};
use crate::metadata::Field;
use crate::metadata::iim::{Iim, Recoding};
use crate::photo::capture;
use crate::photo::taken::IIM_CREATED;
use crate::photo::{Frame, Photo};
use crate::privacy::Secret;
use crate::tags::Space;
use crate::tags::iim::{self, Form};

const PIXEL_X_DIMENSION: u16 = 0xA002;
const PIXEL_Y_DIMENSION: u16 = 0xA003;
const LENS_MODEL: u16 = 0xA434;
const UPRIGHT: u16 = 1;
const INCH: u16 = 2;

/// The tags of the Exif IFD that tell how the picture was taken, whatever becomes of its pixels.
#[rustfmt::skip]
const CAMERA_FACTS: &[&str] = &[
    "ExposureTime", "FNumber", "ExposureProgram", "ISOSpeedRatings", "SensitivityType", "StandardOutputSensitivity",
    "RecommendedExposureIndex", "ISOSpeed", "DateTimeDigitized", "OffsetTimeDigitized", "SubSecTimeOriginal",
    "SubSecTimeDigitized", "ShutterSpeedValue", "ApertureValue", "BrightnessValue", "ExposureBiasValue",
    "MaxApertureValue", "SubjectDistance", "MeteringMode", "LightSource", "Flash", "FocalLength", "Temperature",
    "Humidity", "Pressure", "WaterDepth", "ExposureIndex", "SensingMethod", "FileSource", "SceneType", "CustomRendered",
    "ExposureMode", "WhiteBalance", "DigitalZoomRatio", "FocalLengthIn35mmFilm", "SceneCaptureType", "GainControl",
    "Contrast", "Saturation", "Sharpness", "SubjectDistanceRange", "BodySerialNumber", "LensSpecification", "LensMake",
    "LensModel", "LensSerialNumber", "CompositeImage",
];

/// The program that wrote the block, its version, and the picture's type and orientation (IIM 4.2, record 2).
const DATASETS_OF_OLD_FILE: [u16; 4] = [iim::id(2, 65), iim::id(2, 70), iim::id(2, 130), iim::id(2, 131)];

pub(super) fn camera_facts(photo: &Photo, frame: &Frame) -> NewIfd {
    let mut facts = NewIfd::default();
    for def in CAMERA_FACTS.iter().filter_map(|name| Space::Exif.find_named(name)) {
        let Some(value) = photo.value(frame, def.id) else { continue };
        let holder = photo.tiff().zip(photo.holder(frame, def.id));
        let space = holder.map_or(Space::Exif, |(tiff, ifd)| photo.space(tiff.ifds[ifd].role));
        let value = StatedTag::new(photo, frame, space, def.id, value).value_in(Dialect::Exif);
        if let Some(value) = value.and_then(|value| conforming(def, value, photo.charset)) {
            facts.set(def.id, value);
        }
    }

    // Many cameras name the lens only in their maker note, which stays behind.
    if !facts.0.contains_key(&LENS_MODEL)
        && let Some(lens) = capture::lens(photo, frame)
    {
        facts.set(LENS_MODEL, Value::ascii(&lens));
    }
    facts
}

pub(super) fn exif_ifd(metadata: &Metadata, picture: NewPicture) -> NewIfd {
    let exif = metadata.tags.clone().with(id::EXIF_VERSION, Value::of_bytes(Kind::UNDEFINED, *b"0232"));
    exif.with_short(id::COLOR_SPACE, if picture.is_srgb { SRGB } else { UNCALIBRATED })
}

pub(super) fn with_size(exif: NewIfd, picture: NewPicture) -> NewIfd {
    exif.with(PIXEL_X_DIMENSION, Value::long(picture.width)).with(PIXEL_Y_DIMENSION, Value::long(picture.height))
}

pub(super) fn first_ifd(photo: &Photo, frame: &Frame) -> NewIfd {
    let mut top = NewIfd::default().with_short(id::ORIENTATION, UPRIGHT);
    for tag in [id::MAKE, id::MODEL] {
        if let Some(text) = photo.text(frame, tag) {
            top.set(tag, Value::ascii(&text));
        }
    }

    let implied = photo.container.mandatory_tags().first_ifd;
    let stated = |tag: u16| photo.value(frame, tag).or_else(|| implied.get(&tag).cloned());
    let resolution = stated(id::X_RESOLUTION)
        .and_then(|value| conforming(Space::Image.find(id::X_RESOLUTION)?, value, None))
        .filter(|value| value.real(0).is_some_and(|pixels| pixels > 0.0));
    if let Some(resolution) = resolution {
        let unit = stated(id::RESOLUTION_UNIT).and_then(|unit| unit.uint(0)).filter(|unit| (1..=3).contains(unit));
        top.set(id::X_RESOLUTION, resolution.clone());
        top.set(id::Y_RESOLUTION, resolution);
        top.set(id::RESOLUTION_UNIT, Value::shorts(&[unit.map_or(INCH, |unit| unit as u16)]));
    }
    top
}

/// The texts of the source's description record that are no field, such as a contact or further categories.
pub(super) fn other_datasets(frame: &Frame, left_out: &[Secret]) -> Option<Iim> {
    let source = &frame.blocks.iim.first()?.content;
    let is_wanted = |dataset: u16| {
        let is_field = dataset == IIM_CREATED.clock || Field::all().any(|field| field.homes().dataset == Some(dataset));
        let is_secret = left_out.iter().any(|secret| secret.datasets().contains(&dataset));
        let is_text = iim::find(dataset).is_some_and(|def| def.form == Form::Text);
        is_text && !is_field && !is_secret && !DATASETS_OF_OLD_FILE.contains(&dataset)
    };

    let mut block = Iim::empty_in_utf8();
    for dataset in (iim::id(2, 1)..iim::id(3, 0)).filter(|&dataset| is_wanted(dataset)) {
        let texts = source.texts(dataset);
        if !texts.is_empty() {
            block.set_texts(dataset, &texts, Recoding::ToUtf8).ok()?;
        }
    }
    if block == Iim::empty_in_utf8() { None } else { Some(block) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_camera_fact_names_a_tag() {
        for name in CAMERA_FACTS {
            assert!(Space::Exif.find_named(name).is_some(), "{name}");
        }
    }
}
