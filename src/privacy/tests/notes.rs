use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Tiff, Value, id, jpeg};
use crate::privacy::notes::nikon_cipher::Key;
use crate::privacy::tests::{SERIAL, assert_blanks_only, blanked, camera_with_note, remaining, table};
use crate::privacy::{Place, Secret};
use crate::testing::fixtures::{camera, contains, exif_jpeg, jpeg_with, opaque, rgb, tiff};

const SHUTTER_COUNT: u32 = 70_123;
const LENS_DATA: &[u8] = b"the lens and its focus";

fn file_with_note(make: &str, model: &str, header: &[u8], entries: &[(u16, Value)]) -> Vec<u8> {
    let entries = [&[(0x7FF0, Value::ascii("kept as it is"))], entries].concat();
    let note = [header, &table(header.len(), &entries)].concat();
    exif_jpeg(camera_with_note(make, model, &note))
}

fn record_with(at: usize, private: &[u8]) -> Value {
    opaque(&[&vec![7; at], private, &[7; 9]].concat())
}

fn encrypted_lens_data(serial: &str) -> Vec<u8> {
    let mut data = LENS_DATA.to_vec();
    Key::new(serial.as_bytes(), &SHUTTER_COUNT.to_be_bytes()).apply(&mut data);
    [b"0204".as_slice(), &data].concat()
}

fn nikon(entries: &[(u16, Value)]) -> Vec<u8> {
    let note = [b"Nikon\0\x02\x10\0\0MM\0*\0\0\0\x08".as_slice(), &table(8, entries)].concat();
    exif_jpeg(camera_with_note("NIKON CORPORATION", "NIKON D90", &note))
}

#[test]
fn a_serial_number_tag_is_blanked_in_each_makers_note() {
    let makers: [(&str, &[u8], u16); 10] = [
        ("Canon", b"", 0x0096),
        ("OLYMPUS", b"OLYMP\0\x01\0", 0x0404),
        ("Panasonic", b"Panasonic\0\0\0", 0x0052),
        ("PENTAX", b"AOC\0MM", 0x0229),
        ("LEICA CAMERA AG", b"LEICA\0\x06\0", 0x0500),
        ("SIGMA", b"SIGMA\0\0\0\x01\0", 0x0002),
        ("SAMSUNG", b"", 0xA002),
        ("SONY", b"SONY DSC \0\0\0", 0x2031),
        ("RICOH", b"Ricoh\0\0\0", 0x0005),
        ("motorola", b"MOT\0\x01\x01\x01\x01", 0x5501),
    ];
    for (make, header, tag) in makers {
        let file = file_with_note(make, "Model", header, &[(tag, Value::ascii(SERIAL))]);
        assert_blanks_only(&file, Secret::Serials, SERIAL);
    }
}

#[test]
fn a_serial_number_inside_its_entry_is_blanked() {
    let file = file_with_note("Canon", "EOS", b"", &[(0x000C, Value::long(0x1234_5678))]);
    assert_blanks_only(&file, Secret::Serials, [0x12, 0x34, 0x56, 0x78]);
}

#[test]
fn canons_lens_number_is_blanked_in_both_its_records() {
    let lens = [0, 0, 0x27, 0xCE, 0xD3];
    let file =
        file_with_note("Canon", "EOS", b"", &[(0x000D, record_with(99, &lens)), (0x4019, record_with(0, &lens))]);
    assert!(!contains(&blanked(&file, Secret::Serials), lens));
}

#[test]
fn olympus_equipment_is_reached() {
    let equipment = table(12 + 18, &[(0x0100, Value::ascii("S0036")), (0x0202, Value::ascii(SERIAL))]);
    let note = [b"OLYMPUS\0MM\x03\0".as_slice(), &table(12, &[(0x2010, opaque(&equipment))])].concat();
    assert_blanks_only(&exif_jpeg(camera_with_note("OLYMPUS", "E-P3", &note)), Secret::Serials, SERIAL);
}

#[test]
fn sonys_enciphered_number_is_blanked() {
    let file = file_with_note("SONY", "ILCE-7M3", b"", &[(0x9050, record_with(0x88, b"cipher"))]);
    assert_blanks_only(&file, Secret::Serials, "cipher");
}

#[test]
fn the_enciphered_block_of_an_unknown_sony_is_named() {
    let file = file_with_note("SONY", "ILCE-77", b"", &[(0x9050, record_with(0x88, b"cipher"))]);
    assert_eq!(blanked(&file, Secret::Serials), file);
    assert_eq!(remaining(&file, Secret::Serials), [Place::EncryptedNote]);
}

#[test]
fn what_nikon_encrypted_decrypts_with_the_blank_number() {
    let with_serial = |serial: &str| {
        let lens_data = opaque(&encrypted_lens_data(serial));
        nikon(&[(0x001D, Value::ascii(serial)), (0x0098, lens_data), (0x00A7, Value::long(SHUTTER_COUNT))])
    };
    assert_eq!(blanked(&with_serial(SERIAL), Secret::Serials), with_serial("0000000"));
}

#[test]
fn a_nikon_number_stays_and_is_named_when_the_rest_of_the_key_is_missing() {
    let file = nikon(&[(0x001D, Value::ascii(SERIAL)), (0x0098, opaque(&encrypted_lens_data(SERIAL)))]);
    assert_eq!(blanked(&file, Secret::Serials), file);
    assert_eq!(remaining(&file, Secret::Serials), [Place::EncryptedNote]);
}

#[test]
fn a_place_name_in_a_note_goes_with_the_location_only() {
    let file = file_with_note("Panasonic", "TZ10", b"Panasonic\0\0\0", &[(0x006D, opaque(b"Greenwich"))]);
    assert_blanks_only(&file, Secret::Location, "Greenwich");
    assert_eq!(blanked(&file, Secret::Serials), file);
}

#[test]
fn a_trail_cameras_record_is_blanked() {
    let mut note = b"RECONYXUF\0".to_vec();
    note.resize(0x4B, 1);
    note.extend(b"UXR6AB12345678\0 a label");
    assert_blanks_only(&exif_jpeg(camera_with_note("RECONYX", "XR6", &note)), Secret::Serials, "UXR6AB12345678");
}

#[test]
fn the_copy_of_a_note_in_a_dng_is_blanked() {
    let note = table(700, &[(0x0006, Value::ascii("a picture")), (0x0096, Value::ascii(SERIAL))]);
    let len = (note.len() as u32 + 6).to_be_bytes();
    let data = [b"Adobe\0MakN".as_slice(), &len, b"MM", &700u32.to_be_bytes(), &note].concat();
    let ifd = rgb().with_text(id::MAKE, "Canon").with(id::DNG_PRIVATE_DATA, opaque(&data));
    assert_blanks_only(&tiff(ByteOrder::Little, &[ifd]), Secret::Serials, SERIAL);
}

#[test]
fn an_unknown_note_loses_copies_of_a_known_number_and_is_named() {
    let note = format!("some maker's own {SERIAL} layout");
    let camera = camera_with_note("Example", "1", note.as_bytes()).with_text(id::CAMERA_SERIAL_NUMBER, SERIAL);
    let file = exif_jpeg(camera);
    assert!(contains(&blanked(&file, Secret::Serials), "own 0000000 layout"));
    assert_eq!(remaining(&file, Secret::Serials), [Place::UnknownNote]);
}

#[test]
fn a_stale_copy_that_no_tag_refers_to_is_blanked() {
    let exif = tiff(ByteOrder::Big, &[camera().with_text(id::CAMERA_SERIAL_NUMBER, SERIAL)]);
    let file = jpeg_with(&[jpeg::segment(jpeg::APP1, &[b"Exif\0\0", &exif, b"stale ", SERIAL.as_bytes()])]);
    assert!(contains(&blanked(&file, Secret::Serials), "stale 0000000"));
}

#[test]
fn an_offset_that_leads_into_the_picture_is_not_followed() {
    let build = |at: u32| {
        let mut note = table(0, &[(0x0001, Value::long(1)), (0x0096, opaque(&[1; 8]))]);
        note[22..26].copy_from_slice(&at.to_be_bytes());
        note.truncate(30);
        let ifd = rgb().with_text(id::MAKE, "Canon");
        tiff(ByteOrder::Big, &[ifd.with_child(id::EXIF_IFD, NewIfd::default().with(id::MAKER_NOTE, opaque(&note)))])
    };
    let parsed = Tiff::parse(build(0).into()).unwrap();
    let file = build(parsed.uint(0, id::STRIP_OFFSETS).unwrap() as u32 + 40);
    assert_eq!(blanked(&file, Secret::Serials), file);
    assert_eq!(remaining(&file, Secret::Serials), [Place::Unreadable]);
}
