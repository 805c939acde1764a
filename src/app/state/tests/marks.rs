//! What the window says of files at a glance: badges, a stack's rating, and the files left out.

use crate::app::state::command::Command;
use crate::app::state::marks::{best_rating, troubles};
use crate::app::state::tests::session::Session;
use crate::container::id;
use crate::testing::fixtures::{alt, camera, exif_jpeg, exif_segment, jpeg_with, packet, plain_jpeg, xmp_segment};
use std::fs;

fn told_of(file: Vec<u8>) -> String {
    troubles(&Session::on(&[file]).state, &[0]).into_iter().map(|trouble| trouble.text).collect()
}

fn rating_of_stack(ratings: [i8; 2]) -> Option<i8> {
    let mut session = Session::with_captions(&["", ""]);
    for stars in ratings {
        session.send(Command::Rate(stars));
        session.send(Command::Next);
    }
    best_rating(&session.state, &[0, 1])
}

#[test]
fn a_breach_of_a_standard_gets_no_badge() {
    let session = Session::on(&[exif_jpeg(camera())]);
    assert!(session.state.current_summary().unwrap().check_errors > 0);
    assert!(troubles(&session.state, &[0]).is_empty());
}

#[test]
fn a_file_that_is_cut_short_gets_a_badge() {
    let mut file = plain_jpeg();
    file.truncate(file.len() - 40);
    assert!(told_of(file).starts_with("Cut short"));
}

#[test]
fn an_unreadable_file_gets_a_badge() {
    assert!(told_of(b"no photo".to_vec()).starts_with("Cannot be read"));
}

#[test]
fn disagreeing_copies_are_named() {
    let exif = exif_segment(&[camera().with_text(id::IMAGE_DESCRIPTION, "One")]);
    let xmp = xmp_segment(&packet("", &alt("dc:description", "Another")));
    assert_eq!(told_of(jpeg_with(&[exif, xmp])), "Copies disagree: Caption");
}

#[test]
fn a_stack_shows_its_best_rating() {
    assert_eq!(rating_of_stack([-1, 5]), Some(5));
}

#[test]
fn a_stack_is_rejected_only_when_all_of_it_is() {
    assert_eq!(rating_of_stack([-1, 0]), Some(0));
    assert_eq!(rating_of_stack([-1, -1]), Some(-1));
}

#[test]
fn files_that_cannot_be_opened_are_counted_even_without_photos() {
    let mut session = Session::on(&[]);
    for name in ["a.gif", "b.GIF", "c.mov"] {
        fs::write(session.path(name), "no photo").unwrap();
    }
    session.notice_changes();
    assert_eq!(session.state.folder.unopenable_text().unwrap(), "Cutline cannot open 3 files here: 2 GIF, 1 MOV.");
}
