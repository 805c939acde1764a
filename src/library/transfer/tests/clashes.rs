//! What a plan finds in a shot's way, before anything moves.

use super::*;
use crate::testing::fixtures::{camera, exif_jpeg};

#[track_caller]
fn assert_blocked(plan: &Plan, words: &str) {
    assert!(matches!(&obstacles(plan)[..], [only] if only.contains(words)), "{:?}", obstacles(plan));
}

#[test]
fn a_name_that_is_taken_is_a_clash() {
    let place = Place::with(&["in/a.jpg", "in/b.jpg"]);
    assert_blocked(&place.plan_rename(&[("in/a.jpg", "b")]), "b.jpg exists already");
}

#[test]
fn names_that_differ_only_in_case_or_in_the_coding_of_an_accent_clash() {
    for (taken, wanted) in [("in/B.JPG", "b"), ("in/e\u{301}.jpg", "é")] {
        let place = Place::with(&["in/a.jpg", taken]);
        assert_blocked(&place.plan_rename(&[("in/a.jpg", wanted)]), "exists already");
    }
}

#[test]
fn of_two_shots_that_want_one_name_the_first_gets_it() {
    let plan = Place::with(&["in/a.jpg", "in/b.jpg"]).plan_rename(&[("in/a.jpg", "x"), ("in/b.jpg", "X")]);
    assert_blocked(&plan, "a.jpg would be named x.jpg too");
    assert!(plan.shots[0].goes());
}

#[test]
fn a_photo_adopts_no_strangers_raw_file_or_sidecar() {
    for stranger in ["in/x.nef", "in/X.xmp", "in/x.jpg.xmp", "in/x.jpg.pp3"] {
        let place = Place::with(&["in/a.jpg", stranger]);
        assert_blocked(&place.plan_rename(&[("in/a.jpg", "x")]), "would be taken to belong with");
    }
}

#[test]
fn two_shots_of_one_plan_do_not_become_one() {
    let place = Place::with(&["in/a.jpg", "in/b.nef"]);
    assert_blocked(&place.plan_rename(&[("in/a.jpg", "x"), ("in/b.nef", "x")]), "would be taken to belong with");
}

#[test]
fn a_file_of_the_same_stem_that_would_stay_a_stranger_is_no_clash() {
    let place = Place::with(&["in/a.jpg", "in/x.png", "in/x.png.xmp", "in/x.txt", "in/x.1.xmp"]);
    place.run(&place.plan_rename(&[("in/a.jpg", "x")]));
}

#[test]
fn files_that_a_setting_parts_may_still_move_together() {
    let place = Place { reach: Reach::OwnSidecars, ..Place::with(&["in/a.jpg", "in/a.nef", "in/a.xmp"]) };
    place.run(&place.plan(Kind::Move, &["in/a.jpg", "in/a.nef"]));
    assert_eq!(place.names(), ["out/a.jpg", "out/a.nef", "out/a.xmp"]);
}

#[test]
fn a_jpeg_may_join_its_own_raw_file() {
    let place = Place::with(&["out/a.xmp"]);
    for path in ["in/a.jpg", "out/a.nef"] {
        fs::write(place.path(path), exif_jpeg(camera())).unwrap();
    }
    place.run(&place.plan(Kind::Move, &["in/a.jpg"]));
}

#[test]
fn a_clash_at_the_end_of_a_chain_holds_up_all_of_it() {
    let place = Place::with(&["in/1.jpg", "in/2.jpg", "in/3.jpg", "in/4.jpg"]);
    assert_eq!(place.plan_rename(&[("in/1.jpg", "2"), ("in/2.jpg", "3"), ("in/3.jpg", "4")]).count_blocked(), 3);
}

#[test]
fn a_photo_that_has_its_name_already_is_left_alone() {
    let plan = Place::with(&["in/a.jpg"]).plan_rename(&[("in/a.jpg", "a")]);
    assert_eq!((plan.going().count(), plan.count_blocked()), (0, 0));
}

#[test]
fn a_copy_into_its_own_folder_is_a_clash() {
    assert_blocked(&Place::with(&["out/a.jpg"]).plan(Kind::Copy, &["out/a.jpg"]), "exists already");
}

#[test]
fn a_file_cannot_be_the_folder() {
    let place = Place::with(&["in/a.jpg", "out/file"]);
    let plan = Plan::into_folder(Kind::Move, &place.shots(&["in/a.jpg"]), &place.path("out/file/within"));
    assert_blocked(&plan, "is a file, not a folder");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_renamed_but_not_moved() {
    let place = Place::with(&["in/real.png"]);
    std::os::unix::fs::symlink("real.png", place.path("in/a.png")).unwrap();
    assert_blocked(&place.plan(Kind::Move, &["in/a.png"]), "symbolic link");
    place.run(&place.plan_rename(&[("in/a.png", "b")]));
    assert!(place.path("in/b.png").is_symlink() && place.files()["in/b.png"] == "in/real.png");
}

#[cfg(unix)]
#[test]
fn a_read_only_folder_is_an_obstacle_to_whoever_cannot_write_in_it() {
    use std::os::unix::fs::PermissionsExt;
    let place = Place::with(&["in/a.jpg"]);
    fs::set_permissions(place.path("out"), fs::Permissions::from_mode(0o555)).unwrap();
    // The superuser can write anywhere.
    let can_write = fs::write(place.path("out/probe"), "").is_ok();
    assert_eq!(place.plan(Kind::Move, &["in/a.jpg"]).count_blocked(), usize::from(!can_write));
}
