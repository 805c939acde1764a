//! Removal from PNG, WebP and JPEG XL, whose blocks may be compressed, spelled in hex or under a checksum.

use crate::container::{ByteOrder, id};
use crate::format::jxl::fixtures as jxl;
use crate::format::png::fixtures::{chunk, compressed_text, png_with, raw_profile, text};
use crate::format::webp::fixtures as webp;
use crate::privacy::tests::{LATITUDE, SERIAL, camera_with_note, located_exif, remaining, removed};
use crate::privacy::{Place, Secret};
use crate::testing::fixtures::{camera, contains, open, packet, tiff};

/// A file for each way in which these containers store Exif.
fn homes_of(exif: &[u8]) -> Vec<Vec<u8>> {
    vec![
        png_with(&[chunk(b"eXIf", exif)]),
        png_with(&[raw_profile("exif", exif)]),
        png_with(&[chunk(b"eXIf", exif), raw_profile("APP1", &[b"Exif\0\0", exif].concat())]),
        webp::with_metadata(exif, &packet("", "")),
        jxl::boxed(&[jxl::exif_box(exif)]),
        jxl::boxed(&[jxl::packed(&jxl::exif_box(exif))]),
    ]
}

/// The file's bytes, and those of its streams and blocks once unpacked.
fn unpacked(file: &[u8]) -> Vec<u8> {
    let container = open(file).container;
    let streams = container.streams().iter().map(|stream| &stream.source);
    let blocks = container.blocks().iter().map(|block| &block.bytes);
    let mut all = file.to_vec();
    for source in streams.chain(blocks) {
        all.extend_from_slice(&source.all().unwrap());
    }
    all
}

#[track_caller]
fn assert_loses(file: &[u8], secret: Secret, private: impl AsRef<[u8]>) {
    assert!(contains(&unpacked(file), &private));
    let result = removed(file, &[secret]);
    assert!(!contains(&unpacked(&result), &private));
    assert_eq!(open(&result).warnings, open(file).warnings);
}

#[test]
fn no_byte_of_the_gps_ifd_stays_in_any_home() {
    for file in homes_of(&located_exif()) {
        assert_loses(&file, Secret::Location, LATITUDE);
    }
}

#[test]
fn a_maker_note_loses_its_serial_number_in_any_home() {
    let note = format!("Serial Number: {SERIAL}\n");
    for file in homes_of(&tiff(ByteOrder::Big, &[camera_with_note("Maker", "Model", note.as_bytes())])) {
        assert_loses(&file, Secret::Serials, SERIAL);
    }
}

#[test]
fn photoshops_copy_of_exif_in_a_png_loses_its_position() {
    let exif = located_exif();
    let resources = [b"8BIM\x04\x22\0\0", &(exif.len() as u32).to_be_bytes()[..], &exif].concat();
    assert_loses(&png_with(&[raw_profile("8bim", &resources)]), Secret::Location, LATITUDE);
}

#[test]
fn a_text_goes_if_its_keyword_names_a_position_or_a_place() {
    for keyword in ["exif:GPSLatitude", "exif:thumbnail:GPSLatitude", "dng:gps.latitude", "GPS Position", "City"] {
        assert_loses(&png_with(&[compressed_text(keyword, "48.8584")]), Secret::Location, "48.8584");
    }
}

#[test]
fn a_text_goes_if_its_keyword_names_a_serial_number() {
    for keyword in ["exif:BodySerialNumber", "aux:SerialNumber", "dng:serial.number", "Lens Serial No."] {
        assert_loses(&png_with(&[text(keyword, "X77")]), Secret::Serials, "X77");
    }
}

#[test]
fn the_listing_of_a_maker_note_goes_with_either_secret() {
    for secret in [Secret::Location, Secret::Serials] {
        assert_loses(&png_with(&[text("exif:MakerNote", "52, 56, 49")]), secret, "52, 56, 49");
    }
}

#[test]
fn other_texts_stay() {
    let file = png_with(&[text("exif:SubjectLocation", "8, 4"), text("Software", "GPS Tool"), text("Capacity", "7")]);
    assert_eq!(removed(&file, &[Secret::Location, Secret::Serials]), file);
}

#[test]
fn a_serial_number_from_a_tag_is_zeroed_in_a_text() {
    let exif = tiff(ByteOrder::Big, &[camera().with_text(id::CAMERA_SERIAL_NUMBER, SERIAL)]);
    let file = png_with(&[chunk(b"eXIf", &exif), compressed_text("Source", format!("Camera {SERIAL}"))]);
    assert_loses(&file, Secret::Serials, SERIAL);
}

#[test]
fn a_serial_number_from_one_text_is_zeroed_in_another() {
    let file = png_with(&[text("SerialNumber", SERIAL), text("Source", format!("Camera {SERIAL}"))]);
    assert_loses(&file, Secret::Serials, SERIAL);
}

#[test]
fn a_raw_profile_of_an_unknown_kind_is_named() {
    assert_eq!(remaining(&png_with(&[raw_profile("app12", b"anything")]), Secret::Location), [Place::UnknownPart]);
}
