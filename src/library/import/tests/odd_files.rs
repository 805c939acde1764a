//! Whatever else a card holds.

use super::*;
use crate::container::jpeg;
use crate::edit::Destination;
use crate::testing::fixtures::{alt, jpeg_with, packet};

#[test]
fn videos_and_all_other_files_are_copied_too() {
    let names =
        ["DCIM/A.WAV", "DCIM/V.MOV", "DCIM/V.THM", "MISC/INDEX.CTG", "MISC/.notes", "._A.JPG", ".Trashes/x.jpg"];
    let mut place = Place::with(&names.map(|name| (name, name.as_bytes().to_vec())));
    place.fill_card(&[("DCIM/A.JPG", jpeg(1))]);
    place.name_by("{sequence}");
    let report = place.import();

    let others = ["Other files/INDEX.CTG", "Other files/_notes", "V.MOV", "V.THM"];
    assert_eq!(place.names("job"), [&["0001.JPG", "0001.WAV"][..], &others].concat());
    assert_eq!(place.names("backup"), [&["A.JPG", "A.WAV"][..], &others].concat());
    assert_eq!((report.copied.photos, report.copied.other_files), (1, 4));
    assert!(place.import().copied.is_empty());
}

#[test]
fn two_videos_of_one_name_are_both_kept() {
    let place = Place::with(&[("100/V.MOV", b"one".to_vec()), ("101/V.MOV", b"two".to_vec())]);
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), ["V-2.MOV", "V.MOV"]);
}

#[test]
fn a_sidecar_on_the_card_comes_along_and_takes_the_template() {
    let sidecar = packet("", &alt("dc:description", "Quay")).into_bytes();
    let mut place = Place::with(&[("A.NEF", raw(1)), ("A.xmp", sidecar.clone())]);
    place.name_by("{sequence}");
    place.use_template();
    place.import();
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), ["0001.NEF", "0001.xmp"]);
    assert_eq!(place.caption("job/0001.NEF"), "Quay Desk Quay.");
    assert_eq!(place.contents("backup")["A.xmp"], sidecar);
}

fn signed() -> Vec<u8> {
    let boxed = |kind: &[u8], body: &[u8]| [&(8 + body.len() as u32).to_be_bytes()[..], kind, body].concat();
    let description = boxed(b"jumd", &[&b"c2pa"[..], &[0; 12], b"\x03label\0"].concat());
    jpeg_with(&[jpeg::segment(0xEB, &[b"JP\0\x01\0\0\0\x01", &boxed(b"jumb", &description)])])
}

fn cut_short() -> Vec<u8> {
    let whole = jpeg(1);
    whole[..whole.len() - 40].to_vec()
}

#[test]
fn a_photo_that_cannot_take_the_template_is_copied_as_it_is_and_named() {
    for bytes in [signed(), cut_short(), b"no photo".to_vec(), Vec::new()] {
        let mut place = Place::with(&[("A.JPG", bytes.clone())]);
        place.use_template();
        let report = place.import();
        assert_eq!(troubles(&report), [Trouble::NoTemplate]);
        assert!(report.is_all_safe() && place.contents("job")["A.JPG"] == bytes);
    }
}

#[test]
fn a_damaged_photo_is_named_without_a_template_too() {
    for bytes in [cut_short(), b"no photo".to_vec()] {
        assert_eq!(troubles(&Place::with(&[("A.JPG", bytes)]).import()), [Trouble::Remark]);
    }
}

#[test]
fn the_template_can_go_to_sidecars_alone() {
    let mut place = Place::with(&[("A.JPG", jpeg(1))]);
    place.use_template();
    place.order.edits_go_to = Destination::Sidecar;
    place.import();
    assert!(place.contents("job")["A.JPG"] == jpeg(1));
    assert_eq!(place.caption("job/A.JPG"), "Desk .");
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_is_named_and_the_card_is_not_safe() {
    let place = Place::with(&[("A.JPG", jpeg(1))]);
    std::os::unix::fs::symlink("nowhere", place.path("card/B.JPG")).unwrap();
    let report = place.import();
    assert_eq!(place.names("job"), ["A.JPG"]);
    assert_eq!(report.verdict("card"), "NOT everything in card is safe: 1 file could not be copied.");
}

#[test]
fn an_empty_source_is_not_called_safe() {
    let place = Place::with(&[(".DS_Store", Vec::new())]);
    assert!(place.import_on(&Disk::default()).is_err());
}
