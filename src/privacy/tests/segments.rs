use crate::container::build::NewIfd;
use crate::container::jpeg::{self, segment};
use crate::container::{ByteOrder, id, photoshop};
use crate::privacy::tests::{SERIAL, assert_blanks_only, blanked, remaining};
use crate::privacy::{Place, Secret};
use crate::testing::fixtures::{camera, contains, jpeg_with, opaque, packet, photoshop_segment, tiff, xmp_segment};
use md5::{Digest, Md5};

fn file_with(marker: u8, parts: &[&[u8]]) -> Vec<u8> {
    jpeg_with(&[segment(marker, parts)])
}

fn little(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn with_extended_xmp(extension: &str) -> Vec<u8> {
    let digest: String = Md5::digest(extension).iter().map(|byte| format!("{byte:02X}")).collect();
    let mut segments = vec![xmp_segment(&packet(&format!("own:HasExtendedXMP='{digest}'"), ""))];
    let len = (extension.len() as u32).to_be_bytes();
    for (index, piece) in extension.as_bytes().chunks(20).enumerate().rev() {
        let offset = (20 * index as u32).to_be_bytes();
        segments.push(segment(jpeg::APP1, &[jpeg::EXTENDED_XMP.1, digest.as_bytes(), &len, &offset, piece]));
    }
    jpeg_with(&segments)
}

fn flir_with(kind: u32, record: &[u8]) -> Vec<u8> {
    let header = [b"FFF\0".as_slice(), &[0; 16], &little(&[100, 32, 1])].concat();
    let file = [&header, &little(&[kind, 0, 0, 64, record.len() as u32, 0, 0, 0]), record].concat();
    let pieces = file.chunks(40).map(|piece| segment(jpeg::APP1, &[b"FLIR\0\x01\0\0", piece]));
    jpeg_with(&Vec::from_iter(pieces))
}

#[test]
fn picture_info_keeps_its_other_lines() {
    let file = file_with(0xEC, &[b"[camera info]\r\nSerial#=#", SERIAL.as_bytes(), b"\r\nVersion=v1\r\n"]);
    assert_blanks_only(&file, Secret::Serials, SERIAL);
}

#[test]
fn kodak_meta_is_reached() {
    let meta = tiff(ByteOrder::Big, &[NewIfd::default().with(0xC354, opaque(SERIAL.as_bytes()))]);
    assert_blanks_only(&file_with(0xE3, &[b"Meta\0\0", &meta]), Secret::Serials, SERIAL);
}

#[test]
fn a_ciff_heap_inside_another_is_reached() {
    let inner = [b"\x01\0\x0B\x58BODY\0\0\0\0".as_slice(), &little(&[0])].concat();
    let outer = [&inner, b"\x01\0\x0A\x30".as_slice(), &little(&[16, 0, 16])].concat();
    assert_blanks_only(&file_with(jpeg::APP0, &[b"II\x0E\0\0\0HEAPJPGM", &outer]), Secret::Serials, "BODY");
}

#[test]
fn gopro_settings_are_reached() {
    let file = file_with(0xE6, &[b"GoPro\0DEVC\0\x01\0\x10CASNc\x01\0\x07", SERIAL.as_bytes(), b"\0"]);
    assert_blanks_only(&file, Secret::Serials, SERIAL);
}

#[test]
fn hp_settings_are_reached() {
    let file = file_with(0xE6, &[b"TDHD\x01\0\0\0\0\0\0\0CMSN", &little(&[5, 7]), SERIAL.as_bytes()]);
    assert_blanks_only(&file, Secret::Serials, SERIAL);
}

#[test]
fn a_flashpix_property_is_reached() {
    let numbers = little(&[48, 0, 1, 0x2400_0002, 16, 30, 7]);
    let file = file_with(jpeg::APP2, &[b"FPXR\0\0\x02\0\0\0\0\0\0\xFE\xFF", &[0; 42], &numbers, SERIAL.as_bytes()]);
    assert_blanks_only(&file, Secret::Serials, SERIAL);
}

#[test]
fn a_thermal_cameras_serial_number_is_blanked() {
    let with_serial = |serial: &[u8]| flir_with(0x20, &[&[1; 0x104], serial, &[1; 8]].concat());
    assert_eq!(blanked(&with_serial(&[b'7'; 16]), Secret::Serials), with_serial(&[0; 16]));
}

#[test]
fn a_thermal_cameras_position_is_blanked() {
    let with_position = |byte: u8| flir_with(0x2B, &[[byte; 4].as_slice(), b"2200", &[byte; 28], b"rest"].concat());
    assert_eq!(blanked(&with_position(9), Secret::Location), with_position(0));
}

#[test]
fn extended_xmp_gets_a_digest_that_matches_in_every_place() {
    let position = "exif:GPSLatitude='51,28.67N'";
    let file = with_extended_xmp(&packet(position, "<own:Kept>é</own:Kept>"));
    let wanted = with_extended_xmp(&packet(&" ".repeat(position.len()), "<own:Kept>é</own:Kept>"));
    assert_eq!(blanked(&file, Secret::Location), wanted);
}

#[test]
fn a_drones_target_goes_from_xmp_under_an_odd_signature() {
    let target = "<own:LRFTargetLat>51.4778</own:LRFTargetLat>";
    let file = file_with(jpeg::APP1, &[b"XMP\0", packet("exif:ISOSpeedLatitudeyyy='3'", target).as_bytes()]);
    assert_blanks_only(&file, Secret::Location, target);
}

#[test]
fn damaged_xmp_is_named() {
    assert_eq!(remaining(&jpeg_with(&[xmp_segment("<a><b>")]), Secret::Location), [Place::DamagedXmp]);
}

#[test]
fn photoshops_copy_of_the_exif_data_is_reached() {
    let copy = tiff(ByteOrder::Big, &[camera().with_text(id::CAMERA_SERIAL_NUMBER, SERIAL)]);
    let result = blanked(&jpeg_with(&[photoshop_segment(&[(photoshop::EXIF, &copy)])]), Secret::Serials);
    assert!(!contains(&result, SERIAL) && contains(&result, "Model 1"));
}

#[test]
fn an_unknown_segment_is_named() {
    assert_eq!(remaining(&file_with(0xE7, &[b"Someone's own"]), Secret::Location), [Place::UnknownSegment]);
}
