//! A shot's place in its burst.

use crate::container::Value;
use crate::library::bursts;
use crate::library::bursts::Shot;
use crate::photo::Format;
use crate::tags::maker::tests::{array, canon, capture, file, file_with, olympus, sony};
use crate::testing::fixtures::{exif_ifd, shown};

fn bursts_of(files: &[Vec<u8>]) -> Vec<Vec<usize>> {
    let captures = Vec::from_iter(files.iter().map(|file| capture(file)));
    let shots = Vec::from_iter(captures.iter().map(|capture| Some(Shot { capture, format: Format::Jpeg })));
    bursts::find(&shots, 1.0).into_iter().map(|burst| burst.members).collect()
}

#[test]
fn each_maker_gives_the_place_in_a_burst() {
    let third = || Value::shorts(&[3]);
    for file in [
        canon("", &[(4, array(&[(9, 3)]))]),
        sony(&[(0xB04A, third())]),
        olympus(0x2020, &[(0x0600, Value::shorts(&[1, 3, 0]))]),
        file("CASIO", "", b"QVC\0\0\0", &[(0x301C, third())]),
        file("Panasonic", "", b"Panasonic\0\0\0", &[(0x002B, third())]),
        file("FUJIFILM", "", b"FUJIFILM\x0C\0\0\0", &[(0x1101, third())]),
    ] {
        assert_eq!(capture(&file).sequence.index, Some(3), "{}", capture(&file).camera);
    }
}

#[test]
fn a_trail_cameras_record_gives_its_event() {
    let mut note = b"RECONYXH2\0".to_vec();
    note.resize(54, 0);
    note.extend([2, 0, 10, 0, 0, 0, 4, 0]);
    let file = file_with("RECONYX", "HF2", exif_ifd(), &note);
    assert_eq!(shown(&file, "Sequence"), ["2 of 10"]);
    let sequence = capture(&file).sequence;
    assert_eq!((sequence.burst.as_deref(), sequence.index), (Some("4"), Some(2)));
}

#[test]
fn apples_burst_ids_part_the_shots_of_one_second() {
    let shot = |burst| file("Apple", "iPhone", b"Apple iOS\0\0\x01MM", &[(0x000B, Value::ascii(burst))]);
    assert_eq!(bursts_of(&["first", "second", "first", "second"].map(shot)), [[0, 2], [1, 3]]);
}

#[test]
fn two_bodies_of_one_model_make_two_bursts() {
    let shot = |serial| canon("EOS", &[(0x000C, Value::long(serial))]);
    assert_eq!(bursts_of(&[1, 2, 1, 2].map(shot)), [[0, 2], [1, 3]]);
}
