//! Taking a finished move or rename back.

use super::*;

#[test]
fn each_undo_goes_one_further_back() {
    let place = Place::with(&["in/a.jpg", "in/a.nef"]);
    place.run(&place.plan_rename(&[("in/a.jpg", "b")]));
    place.run(&place.plan(Kind::Move, &["in/b.jpg"]));
    for wanted in [["in/b.jpg", "in/b.nef"], ["in/a.jpg", "in/a.nef"]] {
        place.run(&place.plan_undo());
        assert_eq!(place.names(), wanted);
    }
    assert!(!place.can_undo());
}

#[test]
fn a_photo_whose_old_name_is_taken_waits_for_a_later_undo() {
    let place = Place::with(&["in/a.jpg", "in/b.jpg"]);
    place.run(&place.plan(Kind::Move, &["in/a.jpg", "in/b.jpg"]));
    fs::write(place.path("in/a.jpg"), "stranger").unwrap();

    place.run_on(Disk::default(), &place.plan_undo());
    assert_eq!(place.files().into_values().collect::<Vec<_>>(), ["stranger", "in/b.jpg", "in/a.jpg"]);

    fs::remove_file(place.path("in/a.jpg")).unwrap();
    place.run(&place.plan_undo());
    assert_eq!(place.names(), ["in/a.jpg", "in/b.jpg"]);
}

#[test]
fn a_sidecar_that_was_made_since_goes_back_with_its_photo() {
    let place = Place::with(&["in/a.nef"]);
    place.run(&place.plan_rename(&[("in/a.nef", "b")]));
    fs::write(place.path("in/b.xmp"), "").unwrap();
    place.run(&place.plan_undo());
    assert_eq!(place.names(), ["in/a.nef", "in/a.xmp"]);
}

#[test]
fn an_undo_whose_photos_are_gone_names_them_and_undoes_nothing_older() {
    let place = Place::with(&["in/a.jpg", "in/b.jpg"]);
    place.run(&place.plan_rename(&[("in/a.jpg", "x")]));
    place.run(&place.plan_rename(&[("in/b.jpg", "y")]));
    fs::remove_file(place.path("in/y.jpg")).unwrap();

    let plan = place.plan_undo();
    assert_eq!(plan.gone, [place.path("in/y.jpg")]);
    place.run(&plan);
    assert_eq!(place.names(), ["in/x.jpg"]);
    assert_eq!(place.plan_undo().going().count(), 1);
}

#[test]
fn a_folder_that_is_away_is_waited_for() {
    let place = Place::with(&["in/a.jpg"]);
    place.run(&place.plan(Kind::Move, &["in/a.jpg"]));
    fs::rename(place.path("out"), place.path("away")).unwrap();
    assert!(obstacles(&place.plan_undo())[0].contains("is not there"));
}

#[test]
fn an_old_folder_that_was_removed_is_made_again() {
    let place = Place::with(&["in/a.jpg"]);
    place.run(&place.plan(Kind::Move, &["in/a.jpg"]));
    fs::remove_dir(place.path("in")).unwrap();
    place.run(&place.plan_undo());
    assert_eq!(place.names(), ["in/a.jpg"]);
}

#[test]
fn a_record_of_version_one_is_read() {
    let place = Place::with(&["in/b.jpg"]);
    let made = serde_json::json!({"shot": 0, "file": 0, "from": place.path("in/a.jpg"), "to": place.path("in/b.jpg"), "is-sidecar": false});
    fs::create_dir_all(place.path("data/moves")).unwrap();
    let record = serde_json::json!({"version": 1, "is-finished": true, "moves": [made]});
    fs::write(place.path("data/moves/7.json"), record.to_string()).unwrap();
    place.run(&place.plan_undo());
    assert_eq!(place.names(), ["in/a.jpg"]);
}

#[test]
fn a_move_whose_record_cannot_be_written_goes_ahead_and_says_so() {
    let place = Place::with(&["in/a.jpg"]);
    fs::create_dir(place.path("data")).unwrap();
    fs::write(place.path("data/moves"), "").unwrap();
    let report = place.run_on(Disk::default(), &place.plan(Kind::Move, &["in/a.jpg"]));
    assert!(report.done.len() == 1 && !report.can_be_undone && report.warnings[0].contains("undo"));
}
