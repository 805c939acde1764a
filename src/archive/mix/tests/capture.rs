//! What a record says of the device, the time and the sampling.

use crate::archive::mix::tests::{record_of, record_with, said};
use crate::archive::mix::{ArchiveProfile, Record};
use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value, id, jpeg};
use crate::edit::{Edit, FrameEdit};
use crate::metadata::Field;
use crate::testing::fixtures::*;

fn at_dpi(ifd: NewIfd, dots: u32) -> NewIfd {
    let dots = Value::rationals(&[(dots, 1)]);
    ifd.with(id::X_RESOLUTION, dots.clone()).with(id::Y_RESOLUTION, dots).with_short(id::RESOLUTION_UNIT, 2)
}

fn scan() -> NewIfd {
    at_dpi(rgb(), 2).with_text(id::MODEL, "Flatbed")
}

fn file(ifd: NewIfd) -> Vec<u8> {
    tiff(ByteOrder::Big, &[ifd])
}

/// A camera's JPEG of 32 pixels' width, with 200 pixels to the millimetre on its sensor.
fn with_focal_plane(recorded_width: u16) -> Vec<u8> {
    let density = Value::rationals(&[(200, 1)]);
    let exif = exif_ifd().with(0xA20E, density.clone()).with(0xA20F, density).with_short(0xA210, 4);
    exif_jpeg(at_dpi(NewIfd::default(), 72).with_child(id::EXIF_IFD, exif.with_short(0xA002, recorded_width)))
}

fn sampling(record: &Record) -> [String; 3] {
    ["samplingFrequencyPlane", "samplingFrequencyUnit", "xSamplingFrequency"].map(|name| said(record, name))
}

#[test]
fn an_aspect_ratio_is_no_frequency_and_none_is_missing() {
    let record = record_of(&jpeg_with(&[jpeg::segment(jpeg::APP0, &[b"JFIF\0\x01\x02\0\0\x01\0\x01\0\0"])]));
    assert_eq!(sampling(&record), ["", "no absolute unit of measurement", ""]);
    assert_eq!(record.missing(), ["dateTimeCreated"]);
}

#[test]
fn a_frequency_with_an_unknown_unit_is_left_out() {
    let record = record_of(&file(scan().with_short(id::RESOLUTION_UNIT, 9)));
    assert_eq!(sampling(&record), ["", "", ""]);
    assert!(record.missing().contains(&"samplingFrequencyUnit"));
}

#[test]
fn a_scan_is_sampled_in_the_object_plane() {
    assert_eq!(sampling(&record_of(&file(scan()))), ["object plane", "in.", "2/1"]);
}

#[test]
fn a_camera_is_sampled_in_its_focal_plane() {
    assert_eq!(sampling(&record_of(&with_focal_plane(32))), ["camera/scanner focal plane", "cm", "2000/1"]);
}

#[test]
fn a_scaled_copy_has_only_a_printing_size_and_lacks_its_plane() {
    let record = record_of(&with_focal_plane(4000));
    assert_eq!(sampling(&record), ["", "in.", "72/1"]);
    assert!(record.missing().contains(&"samplingFrequencyPlane"));
}

#[test]
fn a_focal_plane_resolution_without_the_size_that_it_counts_is_not_trusted() {
    let density = Value::rationals(&[(760, 1)]);
    let exif = exif_ifd().with(0xA20E, density.clone()).with(0xA20F, density);
    assert_eq!(sampling(&record_of(&exif_jpeg(camera().with_child(id::EXIF_IFD, exif)))), ["", "", ""]);
}

#[test]
fn the_profile_can_name_the_plane() {
    let profile = ArchiveProfile { sampling_plane: "source object plane".into(), ..Default::default() };
    assert_eq!(sampling(&record_with(&file(scan()), &profile))[0], "source object plane");
}

#[test]
fn the_sources_size_gives_a_frequency_where_the_file_has_none() {
    let profile = ArchiveProfile { source_width_mm: Some(16.0), source_height_mm: Some(8.0), ..Default::default() };
    assert_eq!(sampling(&record_with(&plain_jpeg(), &profile)), ["object plane", "cm", "320000/16000"]);
}

#[test]
fn a_scan_has_its_own_source_size() {
    assert_eq!(said(&record_of(&file(scan())), "sourceXDimensionValue"), "101.6");
}

#[test]
fn a_source_size_that_does_not_fit_the_scan_is_warned_of() {
    let warnings = |width: f64| {
        record_with(&file(scan()), &ArchiveProfile { source_width_mm: Some(width), ..Default::default() }).warnings
    };
    assert!(warnings(100.0).is_empty());
    assert!(warnings(36.0)[0].contains("101.6 × 76.2 mm"));
}

#[test]
fn a_linear_sensor_is_a_scanners() {
    assert_eq!(said(&record_of(&file(rgb().with_short(0x9217, 7))), "scannerSensor"), "ColorTriLinear");
}

#[test]
fn a_scan_of_a_print_from_1952_was_created_when_it_was_digitised() {
    let digitised = Edit::SetTag { group: "Exif".into(), tag: "0x9004".into(), text: "2025:01:01 12:00:00".into() };
    let file = edited(&exif_jpeg(camera()), &[FrameEdit::everywhere(digitised), set(Field::Taken, "1952-06")]);
    assert_eq!(said(&record_of(&file), "dateTimeCreated"), "2025-01-01T12:00:00");
}

#[test]
fn a_position_without_its_datum_is_given_and_the_datum_named() {
    let record = record_of(&exif_jpeg(camera().with_child(id::GPS_IFD, gps_ifd())));
    assert_eq!(said(&record, "gpsLongitudeRef"), "W");
    assert!(record.missing().contains(&"gpsMapDatum"));
}
