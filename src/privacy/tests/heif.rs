//! Removal from a HEIF, as a whole plan: its streams through the seam, and its other parts where they lie.

use crate::container::boxes::framed;
use crate::container::{ByteOrder, Value, id};
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::privacy::tests::{LATITUDE, SERIAL, camera_with_note, located_exif, remaining, removed, table};
use crate::privacy::{Place, Secret};
use crate::testing::fixtures::*;

fn heif_with(more: &[NewItem]) -> Vec<u8> {
    let main = NewItem::picture(b"jpeg", &plain_jpeg(), [32, 16]);
    NewHeif::of([&[main], more].concat()).bytes()
}

fn exif_with_serial_in_note() -> Vec<u8> {
    let note = [&b"Unknown maker: "[..], SERIAL.as_bytes(), b"."].concat();
    let top = camera_with_note("Maker", "Model", &note).with_text(id::CAMERA_SERIAL_NUMBER, SERIAL);
    tiff(ByteOrder::Big, &[top])
}

fn movie_with_position() -> Vec<u8> {
    framed(b"moov", &framed(b"udta", &framed(b"\xA9xyz", b"\0\x11\0\0+48.8584+002.2945/")))
}

#[track_caller]
fn assert_loses(file: &[u8], secret: Secret, private: impl AsRef<[u8]>) {
    assert!(contains(file, &private));
    assert!(!contains(&removed(file, &[secret]), &private));
}

#[test]
fn no_byte_of_the_gps_ifd_stays() {
    assert_loses(&heif_with(&[NewItem::exif(&located_exif(), 1)]), Secret::Location, LATITUDE);
}

#[test]
fn a_serial_number_that_only_the_maker_note_has_is_blanked() {
    const CANON_SERIAL_NUMBER: u16 = 0x000C;
    let serial = (CANON_SERIAL_NUMBER, Value::long(u32::from_be_bytes(*b"S3R1")));
    let note = table(0, &[(6, Value::ascii("type")), (7, Value::ascii("firmware")), (8, Value::long(1)), serial]);
    let exif = tiff(ByteOrder::Big, &[camera_with_note("Canon", "Canon EOS R6", &note)]);
    assert_loses(&heif_with(&[NewItem::exif(&exif, 1)]), Secret::Serials, "S3R1");
}

#[test]
fn an_exif_item_that_must_move_leaves_no_serial_number_behind() {
    assert_loses(&heif_with(&[NewItem::exif(&exif_with_serial_in_note(), 1).in_idat()]), Secret::Serials, SERIAL);
}

#[test]
fn both_secrets_go_in_one_save() {
    let second = NewItem::picture(b"hvc1", b"second", [32, 16]);
    let items = [second, NewItem::exif(&exif_with_serial_in_note(), 1).in_idat(), NewItem::exif(&located_exif(), 2)];
    let result = removed(&heif_with(&items), &[Secret::Location, Secret::Serials]);
    assert!(!contains(&result, SERIAL) && !contains(&result, LATITUDE));
}

#[test]
fn a_further_picture_loses_the_position_in_its_xmp() {
    let second = NewItem::picture(b"hvc1", b"second", [32, 16]);
    let file = heif_with(&[second, NewItem::xmp(&packet("own:GPSLatitude='48,51.5N'", ""), 2)]);
    assert_loses(&file, Secret::Location, "48,51.5N");
}

#[test]
fn a_depth_map_loses_its_position_and_keeps_its_parameters() {
    let depth = NewItem::picture(b"hvc1", b"depth", [8, 4]).refers(b"auxl", &[1]);
    let file = heif_with(&[depth, NewItem::xmp(&packet("own:Latitude='48.8584' own:far='7'", ""), 2)]);
    let result = removed(&file, &[Secret::Location]);
    assert!(!contains(&result, "48.8584") && contains(&result, "own:far='7'"));
}

#[test]
fn a_thumbnail_that_is_a_jpeg_loses_its_own_location() {
    let jpeg = jpeg_with(&[xmp_segment(&packet("own:Latitude='48.8584'", ""))]);
    let thumbnail = NewItem::picture(b"jpeg", &jpeg, [32, 16]).refers(b"thmb", &[1]);
    assert_loses(&heif_with(&[thumbnail]), Secret::Location, "48.8584");
}

#[test]
fn a_motion_photos_video_loses_its_position() {
    let video = [framed(b"ftyp", b"mp42\0\0\0\0"), movie_with_position()].concat();
    for holder in [b"mpvd", b"sefd"] {
        let file = [heif_with(&[]), framed(holder, &video)].concat();
        assert_loses(&file, Secret::Location, "+48.8584");
        assert_eq!(remaining(&file, Secret::Location), []);
    }
}

#[test]
fn a_sequence_loses_the_position_in_its_user_data() {
    assert_loses(&[heif_with(&[]), movie_with_position()].concat(), Secret::Location, "+48.8584");
}

#[test]
fn an_old_exif_block_in_free_space_loses_its_position() {
    assert_loses(&[heif_with(&[]), framed(b"free", &located_exif())].concat(), Secret::Location, LATITUDE);
}

#[test]
fn an_old_exif_block_that_no_item_has_loses_its_position() {
    assert_loses(&[heif_with(&[]), framed(b"mdat", &located_exif())].concat(), Secret::Location, LATITUDE);
}

#[test]
fn coded_data_that_happens_to_spell_the_serial_number_stays() {
    let coded = format!("coded {SERIAL} data");
    let second = NewItem::picture(b"hvc1", coded.as_bytes(), [32, 16]);
    let file = heif_with(&[second, NewItem::exif(&exif_with_serial_in_note(), 1)]);
    assert!(contains(&removed(&file, &[Secret::Serials]), &coded));
}

#[test]
fn an_unknown_box_is_named() {
    let file = [heif_with(&[]), framed(b"mine", b"anything at all")].concat();
    assert_eq!(remaining(&file, Secret::Location), [Place::UnknownPart]);
}

#[test]
fn an_exif_item_that_cannot_be_read_is_named() {
    assert_eq!(remaining(&heif_with(&[NewItem::exif(b"no stream", 1)]), Secret::Location), [Place::Unreadable]);
}

#[test]
fn a_file_without_secrets_is_not_changed() {
    let file = heif_with(&[NewItem::exif(&tiff(ByteOrder::Big, &[camera()]), 1)]);
    assert_eq!(removed(&file, &[Secret::Location, Secret::Serials]), file);
}
