//! Saves of JPEG files whose maker notes point out of their Exif block.

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value, id, jpeg};
use crate::metadata::Field;
use crate::testing::fixtures::*;

/// Where the TIFF header lies in a file that starts with its Exif segment.
const EXIF_START: u32 = 12;
const LONG: u16 = 4;
const UNDEFINED: u16 = 7;
const IFD: u16 = 13;
/// Stands for the offset in a note until the file's length is known.
const OFFSET: u32 = 0xA1B2_C3D4;

struct Row {
    tag: u16,
    kind: u16,
    count: u32,
    slot: u32,
}

fn word(tag: u16, slot: u32) -> Row {
    Row { tag, kind: LONG, count: 1, slot }
}

fn block(tag: u16, count: u32, slot: u32) -> Row {
    Row { tag, kind: UNDEFINED, count, slot }
}

fn table(rows: &[Row]) -> Vec<u8> {
    let mut bytes = (rows.len() as u16).to_be_bytes().to_vec();
    for row in rows {
        bytes.extend(row.tag.to_be_bytes());
        bytes.extend(row.kind.to_be_bytes());
        bytes.extend(row.count.to_be_bytes());
        bytes.extend(row.slot.to_be_bytes());
    }
    bytes.extend([0; 4]);
    bytes
}

fn minolta_note(len: u32) -> Vec<u8> {
    table(&[word(0x0000, 0), block(0x0081, len, OFFSET)])
}

fn with_note(top: NewIfd, make: &str, note: &[u8]) -> NewIfd {
    top.with_text(id::MAKE, make).with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(note)))
}

fn camera_jpeg(make: &str, note: &[u8]) -> Vec<u8> {
    exif_jpeg(with_note(camera(), make, note))
}

fn position(file: &[u8], part: &[u8]) -> u32 {
    memchr::memmem::find(file, part).unwrap() as u32
}

fn word_at(file: &[u8], at: u32) -> u32 {
    ByteOrder::Big.uint_at(file, at as usize, 4).unwrap() as u32
}

/// Fills in [`OFFSET`], and returns where it is stored.
fn set_offset(file: &mut [u8], offset: u32) -> u32 {
    let at = position(file, &OFFSET.to_be_bytes());
    file[at as usize..][..4].copy_from_slice(&offset.to_be_bytes());
    at
}

fn captioned(file: &[u8]) -> Vec<u8> {
    edited(file, &[set(Field::Caption, &"New words. ".repeat(20))])
}

/// Puts `trailer` behind the picture, with the note's offset counting from `base`, and follows it after a save.
#[track_caller]
fn assert_still_reached(mut file: Vec<u8>, base: u32, trailer: &[u8]) {
    let offset = file.len() as u32 - base;
    let stored_at = set_offset(&mut file, offset);
    file.extend(trailer);

    let saved = captioned(&file);
    assert_eq!(&saved[(base + word_at(&saved, stored_at)) as usize..], trailer);
}

fn preview_len() -> u32 {
    plain_jpeg().len() as u32
}

#[test]
fn a_preview_that_is_a_value_of_the_note_is_still_reached() {
    assert_still_reached(camera_jpeg("Minolta", &minolta_note(preview_len())), EXIF_START, &plain_jpeg());
}

#[test]
fn a_preview_with_its_first_bytes_blanked_is_still_reached() {
    for blanked in [1, 2, 16] {
        let mut preview = plain_jpeg();
        preview[..blanked].fill(0);
        assert_still_reached(camera_jpeg("Minolta", &minolta_note(preview_len())), EXIF_START, &preview);
    }
}

#[test]
fn a_preview_in_a_nested_ifd_is_still_reached() {
    let main = table(&[Row { tag: 0x2020, kind: IFD, count: 1, slot: 30 }]);
    let settings = table(&[word(0x0101, OFFSET), word(0x0102, preview_len())]);
    let file = camera_jpeg("OLYMPUS", &[b"OLYMPUS\0MM\x03\0".to_vec(), main, settings].concat());
    let base = position(&file, b"OLYMPUS\0MM");
    assert_still_reached(file, base, &plain_jpeg());
}

#[test]
fn a_preview_is_still_reached_whatever_its_offset_counts_from() {
    let note = [b"AOC\0MM".to_vec(), table(&[word(3, preview_len()), word(4, OFFSET)])].concat();
    let file = camera_jpeg("PENTAX", &note);
    for base in [0, EXIF_START, position(&file, b"AOC\0")] {
        assert_still_reached(file.clone(), base, &plain_jpeg());
    }
}

#[test]
fn a_preview_in_canons_record_is_still_reached() {
    let record = [48, 2, preview_len(), 32, 16, OFFSET].map(u32::to_be_bytes).concat();
    let note = |record_at: u32| [table(&[block(0x00B6, 24, record_at)]), record.clone()].concat();
    let record_at = position(&camera_jpeg("Canon", &note(0)), &record) - EXIF_START;
    assert_still_reached(camera_jpeg("Canon", &note(record_at)), EXIF_START, &plain_jpeg());
}

#[test]
fn canons_decision_data_is_still_reached() {
    assert_still_reached(camera_jpeg("Canon", &table(&[word(0x0083, OFFSET)])), 0, b"\xFF\xFF\xFF\xFFproof");
}

#[test]
fn a_preview_of_a_note_that_is_no_ifd_is_still_reached() {
    let note = [*b"STMN", *b"100\0", OFFSET.to_be_bytes(), preview_len().to_be_bytes()].concat();
    assert_still_reached(camera_jpeg("SAMSUNG", &note), 0, &plain_jpeg());
}

#[test]
fn a_preview_of_a_second_exif_block_is_still_reached() {
    let second = exif_segment(&[with_note(camera(), "Minolta", &minolta_note(preview_len()))]);
    let mut file = jpeg_with(&[exif_segment(&[camera()]), second.clone()]);
    let second_at = position(&file, &second);
    let offset = file.len() as u32 - second_at - 10;
    let stored_at = set_offset(&mut file, offset) - second_at;
    file.extend(plain_jpeg());

    let saved = captioned(&file);
    let second_at = memchr::memmem::rfind(&saved, b"Exif\0\0").unwrap() as u32 - 4;
    assert_eq!(saved[(second_at + 10 + word_at(&saved, second_at + stored_at)) as usize..], plain_jpeg());
}

#[test]
fn a_preview_of_an_exif_block_in_several_segments_is_still_reached() {
    let top = with_note(camera(), "Minolta", &minolta_note(preview_len()));
    let stream = tiff(ByteOrder::Big, &[top, thumbnail_ifd([plain_jpeg(), vec![7; 70_000]].concat())]);
    assert_still_reached(jpeg_with(&[jpeg::segments(jpeg::APP1, b"Exif\0\0", &stream)]), EXIF_START, &plain_jpeg());
}

#[test]
fn a_preview_that_an_ifd_finds_behind_the_picture_is_still_reached() {
    let preview =
        NewIfd::default().with(id::JPEG_OFFSET, Value::long(OFFSET)).with(id::JPEG_LENGTH, Value::long(preview_len()));
    let mut file = jpeg_with(&[exif_segment(&[camera(), preview])]);
    let offset = file.len() as u32 - EXIF_START;
    set_offset(&mut file, offset);
    file.extend(plain_jpeg());

    let saved = captioned(&file);
    let photo = open(&saved);
    let tiff = photo.tiff().unwrap();
    let offset = tiff.uint(tiff.chain[1], id::JPEG_OFFSET).unwrap() as u32;
    assert_eq!(saved[(EXIF_START + offset) as usize..], plain_jpeg());
}

#[test]
fn a_note_whose_preview_was_stripped_is_left_as_it_is() {
    let mut file = camera_jpeg("Minolta", &minolta_note(50_000));
    let stored_at = set_offset(&mut file, 2_000_000);
    assert_eq!(word_at(&captioned(&file), stored_at), 2_000_000);
}

#[test]
fn a_number_that_only_looks_like_an_offset_is_left_as_it_is() {
    let mut file = camera_jpeg("Example", &table(&[word(3, 4), word(4, OFFSET)]));
    let number = file.len() as u32 - EXIF_START;
    let stored_at = set_offset(&mut file, number);
    file.extend(b"some other trailer");
    assert_eq!(word_at(&captioned(&file), stored_at), number);
}

#[test]
fn an_offset_that_dangled_never_leads_into_new_data() {
    for (past_the_end, len) in [(0, 40), (100, 40), (600, 40), (100, 500_000)] {
        let mut file = camera_jpeg("Minolta", &minolta_note(len));
        let stream_len = open(&file).tiff().unwrap().source.len() as u32;
        let stored_at = set_offset(&mut file, stream_len + past_the_end);

        let saved = captioned(&file);
        let start = (EXIF_START + word_at(&saved, stored_at)) as usize;
        let found = &saved[start.min(saved.len())..saved.len().min(start + 40)];
        assert!(found.iter().all(|&byte| byte == 0) || contains(&file, found), "{past_the_end} bytes past the end");
    }
}

#[test]
fn an_offset_that_dangled_in_a_tiff_leads_to_no_new_data() {
    for len in [40, 200_000] {
        let mut file = tiff(ByteOrder::Big, &[with_note(rgb(), "Example", &minolta_note(len))]);
        let offset = file.len() + 10;
        set_offset(&mut file, offset as u32);
        assert!(captioned(&file)[offset..offset + len as usize].iter().all(|&byte| byte == 0));
    }
}

#[test]
fn a_value_that_a_nested_ifd_keeps_outside_the_note_survives() {
    let main = table(&[Row { tag: 0x2010, kind: IFD, count: 1, slot: 30 }]);
    let equipment = table(&[block(0x0203, 12, OFFSET)]);
    let note = [b"OLYMPUS\0MM\x03\0".to_vec(), main, equipment].concat();
    let mut top = with_note(camera(), "OLYMPUS", &note);
    top = top.with_child(id::GPS_IFD, gps_ifd().with_text(0x0012, "Shared words"));
    let mut file = exif_jpeg(top);
    let value_at = position(&file, b"Shared words");
    let offset = value_at - position(&file, b"OLYMPUS\0MM");
    set_offset(&mut file, offset);

    let saved = edited(&file, &[set(Field::Gps, "")]);
    assert!(saved[value_at as usize..].starts_with(b"Shared words"));
}
