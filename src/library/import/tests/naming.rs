//! Where an import may write, and what it calls things.

use super::*;
use crate::testing::fixtures::plain_jpeg;

#[test]
fn shots_are_numbered_in_capture_order_and_take_the_template() {
    let place = Place::with_shoot();
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), ["0001.JPG", "0001.NEF", "0001.xmp", "0002.JPG"]);
    for name in ["job/0001.JPG", "job/0001.NEF", "job/0002.JPG"] {
        assert_eq!(place.caption(name), "Desk .");
    }
}

#[test]
fn the_backup_holds_untouched_originals_and_the_card_is_as_it_was() {
    let place = Place::with_shoot();
    let card = place.contents("card");
    place.import();
    let originals = [("A.JPG", jpeg(30)), ("B.JPG", jpeg(9)), ("B.NEF", raw(9))];
    assert!(place.contents("backup") == originals.map(|(name, bytes)| (name.to_owned(), bytes)).into());
    assert!(place.contents("card") == card);
}

#[test]
fn nothing_is_written_in_the_source_or_twice_in_one_folder() {
    for (destination, backup) in [("card/out", "b"), ("job", "card"), ("new/../card/100/x", "b"), ("job", "x/../job")] {
        let mut place = Place::with_shoot();
        place.order.destination = place.path(destination);
        place.order.backup = Some(place.path(backup));
        assert!(place.import_on(&Disk::default()).is_err(), "{destination} {backup}");
        assert_eq!(place.names("").len(), 3);
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_an_import_into_its_source() {
    let mut place = Place::with_shoot();
    std::os::unix::fs::symlink(place.path("card/100"), place.path("link")).unwrap();
    place.order.destination = place.path("link/new");
    assert!(place.import_on(&Disk::default()).unwrap_err().to_string().contains("is in the source"));
}

#[test]
fn two_photos_that_want_one_name_stop_the_import_before_it_writes() {
    let place = Place::with(&[("100/A.JPG", jpeg(1)), ("100/B.JPG", jpeg(2)), ("101/a.jpg", jpeg(3))]);
    let report = place.import();
    assert_eq!(troubles(&report), [Trouble::Clash]);
    assert!(!report.is_all_safe() && !place.path("job").exists() && !place.path("backup").exists());
}

#[test]
fn a_file_in_the_destination_is_never_replaced() {
    let place = Place::with(&[("A.JPG", jpeg(1))]);
    place.write("job/A.JPG", b"another");
    assert_eq!(troubles(&place.import()), [Trouble::Clash]);
    assert_eq!(place.contents("job")["A.JPG"], b"another");
}

#[test]
fn a_photo_does_not_become_the_companion_of_another_shots_file() {
    for (name, bytes) in [("job/A.JPG", jpeg(2)), ("job/A.xmp", b"left over".to_vec())] {
        let place = Place::with(&[("A.NEF", raw(1))]);
        place.write(name, &bytes);
        assert_eq!(troubles(&place.import()), [Trouble::Clash], "{name}");
    }
}

#[test]
fn a_raw_file_from_the_second_slot_joins_its_jpeg() {
    let place = Place::with(&[("A.NEF", raw(1))]);
    place.write("job/A.JPG", &jpeg(1));
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), ["A.JPG", "A.NEF"]);
}

#[test]
fn the_backup_keeps_both_shots_of_one_name() {
    let mut place = Place::with(&[("100/A.JPG", jpeg(1)), ("101/A.JPG", jpeg(2)), ("101/A.NEF", raw(2))]);
    place.name_by("{sequence}");
    place.import();
    place.import();
    assert_eq!(place.names("backup"), ["A-2.JPG", "A-2.NEF", "A.JPG"]);
}

#[test]
fn a_photo_that_the_pattern_cannot_name_keeps_its_own_and_is_named() {
    let mut place = Place::with(&[("scan.jpg", plain_jpeg()), ("A.JPG", jpeg(1))]);
    place.name_by("{date}_{sequence}");
    let report = place.import();
    assert_eq!(place.names("job"), ["2024-05-06_0001.JPG", "scan.jpg"]);
    assert!(report.is_all_safe() && report.notes[0].why.contains("needs a capture time"));
}
