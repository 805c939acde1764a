//! How settings read, and when they are hidden.

use crate::container::{Kind, Value};
use crate::photo::listing;
use crate::tags::maker::tests::{array, canon, file, nikon};
use crate::testing::fixtures::{open, shown};

#[test]
fn a_code_for_nothing_is_hidden() {
    let file = canon("Canon EOS 600D", &[(1, array(&[(5, 1), (16, 0x7FFF), (32, 0xFFFF)])), (4, array(&[]))]);
    assert_eq!(shown(&file, "CameraSettings.DriveMode"), ["Continuous"]);
    for name in
        ["CameraSettings.ISO", "CameraSettings.FocusContinuous", "ShotInfo.AFPointsUsed", "ShotInfo.SubjectDistance"]
    {
        assert!(shown(&file, name).is_empty(), "{name}");
    }
}

#[test]
fn a_code_that_is_merely_unknown_is_shown() {
    assert_eq!(shown(&canon("", &[(1, array(&[(5, 77)]))]), "CameraSettings.DriveMode"), ["Unknown (77)"]);
}

#[test]
fn an_unset_speed_or_distance_is_hidden() {
    let file = nikon(&[(0x0002, Value::shorts(&[0, 0])), (0x0085, Value::rationals(&[(0, 0)]))]);
    let photo = open(&file);
    assert!(listing::rows(&photo, &photo.frames[0]).iter().all(|row| row.group != listing::MAKER_NOTE));
}

#[test]
fn an_array_that_misstates_its_size_is_not_unpacked() {
    assert!(shown(&canon("", &[(1, array(&[(0, 3), (5, 1)]))]), "CameraSettings.DriveMode").is_empty());
}

#[test]
fn canons_distance_has_the_unit_of_its_body() {
    let distance = |id| {
        let file = canon("Canon PowerShot", &[(4, array(&[(19, 1236)])), (0x0010, Value::long(id))]);
        shown(&file, "ShotInfo.SubjectDistance").concat()
    };
    assert!(distance(0x0104_0000).starts_with("1.24 m"));
    assert!(distance(0x0123_0000).starts_with("12.36 m"));
}

#[test]
fn canons_grouped_custom_functions_are_found() {
    let words = Value::of_words(Kind::LONG, [48, 1, 1, 36, 2, 0x0700, 2, 9, 9, 0x060F, 1, 1]);
    assert_eq!(shown(&canon("", &[(0x0099, words)]), "CustomFunctions.MirrorLockup"), ["On"]);
}

#[test]
fn pentax_gives_its_drive_and_stabiliser() {
    let bytes = |bytes: [u8; 4]| Value::of_bytes(Kind::BYTE, bytes);
    let file = file("PENTAX", "K10D", b"AOC\0MM", &[(0x0034, bytes([1, 2, 0, 0])), (0x005C, bytes([1, 1, 0, 0]))]);
    assert_eq!(shown(&file, "DriveMode"), ["Continuous, 2 s self-timer"]);
    assert_eq!(shown(&file, "ShakeReductionInfo.ShakeReduction"), ["On"]);
}
