//! Importing into a folder that has been imported into.

use super::*;
use crate::library::import::marks::Mark;
use crate::library::import::record::RecordFile;
use crate::testing::fixtures::variety;

#[test]
fn a_second_run_copies_nothing() {
    let place = Place::with_shoot();
    place.import();
    let before = place.contents("");
    let report = place.import();
    assert!(report.is_all_safe() && report.copied.is_empty() && report.present.photos == 2);
    assert!(place.contents("") == before);
}

#[test]
fn a_copy_is_found_after_it_is_edited_renamed_and_moved_within() {
    let place = Place::with_shoot();
    place.import();
    place.edit("job/0002.JPG", &[set(Field::Caption, "The winner"), set(Field::Taken, "2020-01-01 10:00:00")]);
    fs::create_dir(place.path("job/keepers")).unwrap();
    fs::rename(place.path("job/0002.JPG"), place.path("job/keepers/winner.jpg")).unwrap();
    let report = place.import();
    assert!(report.is_all_safe() && report.copied.is_empty(), "{report:?}");
}

#[test]
fn no_edit_changes_the_mark_of_a_picture() {
    for file in variety() {
        let place = Place::with(&[("a", file)]);
        let before = Mark::of_picture(&place.path("card/a")).unwrap();
        place.edit("card/a", &[set(Field::Caption, "A longer caption than before"), set(Field::Rating, "4")]);
        let format = Photo::open(&place.path("card/a")).unwrap().format;
        assert_eq!(Mark::of_picture(&place.path("card/a")).unwrap(), before, "{format:?}");
    }
}

#[test]
fn a_culled_photo_is_not_copied_again_and_not_called_safe() {
    let place = Place::with_shoot();
    place.import();
    fs::remove_file(place.path("job/0002.JPG")).unwrap();
    let report = place.import();
    assert_eq!(troubles(&report), [Trouble::Gone]);
    assert!(!report.is_all_safe() && !place.path("job/0002.JPG").exists());
}

#[test]
fn a_copy_that_was_cut_short_is_made_again_once() {
    let place = Place::with(&[("A.JPG", jpeg(1))]);
    place.import();
    place.write("job/A.JPG", &jpeg(1)[..jpeg(1).len() - 20]);
    assert_eq!(troubles(&place.import()), [Trouble::Remark]);
    assert_eq!(troubles(&place.import()), []);
    assert_eq!(place.names("job"), ["A-2.JPG", "A.JPG"]);
    assert!(place.contents("job")["A-2.JPG"] == jpeg(1));
}

#[test]
fn a_copy_with_one_wrong_byte_far_from_its_mark_is_made_again() {
    let unended_jpeg = jpeg(1).strip_suffix(b"\xFF\xD9").unwrap().to_vec();
    for (name, again, start) in [("A.NEF", "A-2.NEF", raw(1)), ("A.JPG", "A-2.JPG", unended_jpeg)] {
        let ending_in = |last: u8| [start.clone(), vec![0; 200_000], vec![last]].concat();
        let place = Place::with(&[(name, ending_in(1))]);
        place.import();
        place.write(&format!("job/{name}"), &ending_in(2));
        assert!(place.import().is_all_safe());
        assert!(place.contents("job")[again] == ending_in(1), "{name}");
    }
}

#[test]
fn a_change_behind_a_jpegs_end_is_no_damage() {
    let place = Place::with(&[("A.JPG", [&jpeg(1)[..], b"trailer"].concat())]);
    place.import();
    place.write("job/A.JPG", &[&jpeg(1)[..], b"a longer trailer"].concat());
    let report = place.import();
    assert!(report.is_all_safe() && report.copied.is_empty(), "{report:?}");
}

#[test]
fn a_culled_photo_whose_name_went_to_another_stays_gone() {
    let place = Place::with(&[("A.NEF", raw(1)), ("B.NEF", raw(2))]);
    place.import();
    fs::rename(place.path("job/B.NEF"), place.path("job/A.NEF")).unwrap();
    assert_eq!(troubles(&place.import()), [Trouble::Gone]);
}

#[test]
fn a_sidecar_that_changed_on_the_card_is_named_and_joins_no_other_photo() {
    let place = Place::with(&[("A.NEF", raw(1)), ("A.xmp", b"one".to_vec()), ("A-2.NEF", raw(2))]);
    place.import();
    place.write("card/A.xmp", b"two");
    let report = place.import();
    assert!(report.notes.iter().any(|note| note.why.ends_with("so it is copied as A-3.xmp")), "{report:?}");
    assert_eq!(place.names("job"), ["A-2.NEF", "A-3.xmp", "A.NEF", "A.xmp"]);
}

#[test]
fn neither_a_source_nor_a_backup_within_the_destination_passes_for_a_copy() {
    let mut place = Place::with(&[("A.JPG", jpeg(1))]);
    place.order.destination = place.path("");
    place.import();
    fs::remove_file(place.path("A.JPG")).unwrap();
    assert_eq!(troubles(&place.import()), [Trouble::Gone]);
}

#[test]
fn what_is_gone_comes_back_under_its_number_when_asked_for() {
    let mut place = Place::with_shoot();
    place.import();
    let names = place.names("job");
    for name in ["job/0001.JPG", "job/0002.JPG"] {
        fs::remove_file(place.path(name)).unwrap();
    }
    place.order.brings_back_gone = true;
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), names);
}

#[test]
fn a_second_card_goes_on_numbering() {
    let place = Place::with_shoot();
    place.import();
    place.change_card(&[("100/B.JPG", jpeg(1))]);
    assert_eq!(place.import().copied.photos, 1);
    assert!(place.path("job/0003.JPG").exists());
}

#[test]
fn a_fuller_card_adds_only_what_is_new_whatever_the_old_files_are_called() {
    let place = Place::with_shoot();
    place.import();
    fs::rename(place.path("card/101/A.JPG"), place.path("card/101/Z.JPG")).unwrap();
    place.fill_card(&[("101/C.JPG", jpeg(40))]);
    assert_eq!(place.import().copied.photos, 1);
    assert_eq!(place.names("job"), ["0001.JPG", "0001.NEF", "0001.xmp", "0002.JPG", "0003.JPG"]);
}

#[test]
fn a_file_that_differs_only_far_from_its_start_is_new() {
    let video = |last: u8| [vec![0; 100_000], vec![last]].concat();
    let place = Place::with(&[("V.MOV", video(1))]);
    place.import();
    place.change_card(&[("V.MOV", video(2))]);
    place.import();
    assert!(place.contents("job")["V-2.MOV"] == video(2) && place.contents("backup")["V-2.MOV"] == video(2));
}

#[test]
fn the_same_shot_on_two_cards_is_copied_once() {
    let mut place = Place::with(&[("A.JPG", jpeg(1))]);
    place.write("second/A.JPG", &jpeg(1));
    place.order.sources.push(place.path("second"));
    place.name_by("{sequence}");
    assert!(place.import().is_all_safe());
    assert_eq!(place.names("job"), ["0001.JPG"]);
}

#[test]
fn a_photo_that_was_copied_by_hand_is_no_clash() {
    let place = Place::with(&[("A.JPG", jpeg(1))]);
    place.write("job/A.JPG", &jpeg(1));
    let report = place.import();
    assert!(report.is_all_safe() && report.copied.is_empty());
}

#[test]
fn a_backup_that_was_left_out_is_made_later() {
    let mut place = Place::with_shoot();
    let backup = place.order.backup.take();
    place.import();
    place.order.backup = backup;
    assert!(place.import().is_all_safe());
    assert!(place.contents("backup")["B.JPG"] == jpeg(9));
}

#[test]
fn two_imports_do_not_share_a_destination() {
    let place = Place::with_shoot();
    place.import();
    let _other = RecordFile::open(&place.order.destination).unwrap();
    assert!(place.import_on(&Disk::default()).unwrap_err().to_string().contains("under way"));
}

#[test]
fn a_newer_record_is_not_misread() {
    let place = Place::with_shoot();
    place.write("job/.cutline-imports", br#"{"version": 2}"#);
    assert!(place.import_on(&Disk::default()).unwrap_err().to_string().contains("newer Cutline"));
}

#[test]
fn a_record_of_version_one_is_still_understood() {
    let place = Place::with(&[("V.MOV", b"video".to_vec())]);
    place.write("job/renamed.mov", b"video");
    let line = concat!(
        r#"{"version":1,"stage":1,"copied":[{"source":"V.MOV","mark":"32a2e099f82d0423","#,
        r#""digest":"000000000000000582cdea47366233f4","copy":"V.MOV","picture":"32a2e099f82d0423","number":null}]}"#
    );
    place.write("job/.cutline-imports", line.as_bytes());
    let report = place.import();
    assert!(report.is_all_safe() && report.copied.is_empty());
}
