//! Checks and MIX records of HEIF files.

use crate::archive::check::check;
use crate::archive::mix;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::format::heif::tests::{SIZE, jpeg_item, layouts, phone_with};
use crate::testing::fixtures::open;

#[test]
fn a_check_finds_a_missing_tile_and_nothing_in_a_sound_file() {
    let findings = |file: Vec<u8>| check(&open(&file), None).findings;
    assert!(layouts().into_iter().all(|file| findings(file).is_empty()));
    let damaged = NewHeif::of(vec![NewItem::grid(2, &[2, 9], [60, 16]), jpeg_item()]).bytes();
    assert!(findings(damaged)[0].message.contains("a tile or layer is not among the items"));
}

#[test]
fn a_check_finds_xmp_that_cannot_be_read() {
    let file = phone_with(&[NewItem::xmp("<x:xmpmeta><unclosed>", 1)]).bytes();
    assert_eq!(check(&open(&file), None).findings[0].message, "Its XMP cannot be read.");
}

#[test]
fn a_record_describes_the_coded_picture() {
    const TEN_BIT_422: [u8; 4] = [0x81, 0x40, 0b0100_1000, 0];
    let picture = NewItem::picture(b"av01", b"never decoded", SIZE).with(b"av1C", &TEN_BIT_422);
    let picture = picture.with(b"colr", b"nclx\0\x09\0\x10\0\x09\0");
    let photo = open(&NewHeif { brand: *b"avif", ..NewHeif::of(vec![picture]) }.bytes());
    let record = mix::record(&photo, &photo.frames[0], &mix::ArchiveProfile::default()).unwrap().to_xml();
    for words in [">image/avif<", ">AV1<", ">YCbCr<", "bitsPerSampleValue>10<", "imageWidth>32<", ">2627<", ">940<"] {
        assert!(record.contains(words), "{words}");
    }
}
