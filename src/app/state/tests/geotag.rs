//! The review of a track, and the drafts that it becomes.

use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::geotag::{GeotagAction, GeotagDialog, GeotagForm, Outcome};
use crate::app::state::tests::session::Session;
use crate::edit::FrameEdit;
use crate::library::track::placing::Unplaced;
use crate::library::track::tests::{taken_at, walk};
use crate::metadata::Field;
use crate::testing::fixtures::{burst, edited, field, set};
use std::fs;

fn dialog(session: &Session) -> &GeotagDialog {
    let Some(Dialog::Geotag(dialog)) = session.state.dialogs.last() else { panic!("it is not open") };
    dialog
}

fn change(session: &mut Session, change: impl FnOnce(&mut GeotagForm)) {
    let mut form = dialog(session).form.clone();
    change(&mut form);
    session.send(GeotagAction::Change(form));
}

fn review_walk(session: &mut Session, zone: &str) {
    let track = session.home.path().join("walk.gpx");
    fs::write(&track, walk()).unwrap();
    session.send(Command::Geotag);
    session.send(GeotagAction::AddTracks(vec![track]));
    change(session, |form| form.zone = zone.into());
    session.do_task(session.tasks.len() - 1);
}

fn position(session: &Session, name: &str) -> String {
    session.state.drafts.value(session.state.folder.get(&session.path(name)).unwrap(), 0, Field::Gps).concat()
}

fn raw_file(more: &[FrameEdit]) -> Vec<u8> {
    edited(&edited(&burst(1), &[set(Field::Taken, "2024-05-06 12:05:00")]), more)
}

#[test]
fn the_positions_are_unsaved_edits_that_one_undo_takes_back() {
    let mut session = Session::on(&[taken_at("12:05:00"), taken_at("12:10:00"), taken_at("12:20:00")]);
    review_walk(&mut session, "+02:00");
    session.send(GeotagAction::Apply);
    assert_eq!(["0.jpg", "1.jpg", "2.jpg"].map(|name| position(&session, name)), ["47.5, 8", "48, 8", ""]);
    assert_eq!(session.stored("0.jpg", Field::Gps), "");
    session.send(Command::Undo);
    assert!(session.state.drafts.is_empty());
}

#[test]
fn without_a_zone_nothing_can_be_applied_and_one_is_suggested() {
    let mut session = Session::on(&[taken_at("12:05:00")]);
    review_walk(&mut session, "");
    session.send(GeotagAction::Apply);
    let review = &dialog(&session).review;
    assert_eq!(review.rows[0].outcome, Outcome::Unplaced(Unplaced::NoZone));
    assert_eq!(review.better_zones.iter().map(ToString::to_string).collect::<Vec<_>>(), ["+02:00"]);
}

#[test]
fn every_file_of_a_shot_gets_its_position() {
    let mut session = Session::named(&[("a.jpg", taken_at("12:05:00")), ("a.dng", raw_file(&[]))]);
    review_walk(&mut session, "+02:00");
    assert_eq!(dialog(&session).review.rows.len(), 1);
    session.send(GeotagAction::Apply);
    assert_eq!([position(&session, "a.jpg"), position(&session, "a.dng")], ["47.5, 8"; 2]);
}

#[test]
fn a_position_in_any_file_of_a_shot_is_replaced_only_when_asked() {
    let mut session =
        Session::named(&[("a.jpg", taken_at("12:05:00")), ("a.dng", raw_file(&[set(Field::Gps, "1, 2")]))]);
    review_walk(&mut session, "+02:00");
    assert_eq!(dialog(&session).review.rows[0].outcome, Outcome::Kept);
    change(&mut session, |form| form.replaces = true);
    session.send(GeotagAction::Apply);
    assert_eq!(position(&session, "a.dng"), "47.5, 8");
}

#[test]
fn each_frame_of_a_burst_is_saved_with_its_own_position() {
    let taken = |frame, time| FrameEdit { frame: Some(frame), ..set(Field::Taken, time) };
    let file = edited(&burst(2), &[taken(0, "2024-05-06 12:01:00"), taken(1, "2024-05-06 12:02:00")]);
    let mut session = Session::named(&[("a.tif", file)]);
    review_walk(&mut session, "+02:00");
    session.send(GeotagAction::Apply);
    session.send(Command::SaveAll);
    session.finish();
    let saved = fs::read(session.path("a.tif")).unwrap();
    assert_eq!([0, 1].map(|frame| field(&saved, frame, Field::Gps)), ["47.1, 8", "47.2, 8"]);
}

#[test]
fn the_review_waits_for_photos_that_are_not_read() {
    let mut session = Session::listed(&[taken_at("12:05:00"), taken_at("12:06:00")]);
    review_walk(&mut session, "+02:00");
    session.do_task(0);
    assert!(!dialog(&session).can_be_applied());
    session.finish();
    assert_eq!(dialog(&session).review.count(Outcome::is_change), 2);
}

#[test]
fn a_half_typed_clock_error_leaves_nothing_to_apply() {
    let mut session = Session::on(&[taken_at("12:05:00")]);
    review_walk(&mut session, "+02:00");
    change(&mut session, |form| form.clock_error = "+4".into());
    assert!(!dialog(&session).can_be_applied());
}
