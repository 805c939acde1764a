//! Which files a delivery writes, and which it leaves alone.

use crate::decode::Progress;
use crate::library::deliver::Options;
use crate::library::deliver::tests::{Shoot, grainy_tiff};
use crate::testing::fixtures::*;
use std::fs;

#[test]
fn two_photos_of_one_name_stop_everything() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("A.tif", grainy_tiff()), ("b.jpg", plain_jpeg())]);
    let delivery = shoot.plan(&Options::default());
    assert_eq!(delivery.clashes.len(), 1);
    assert!(delivery.write(&Progress::default(), &|| ()).is_err());
    assert_eq!(shoot.names(), [""; 0]);
}

fn clashes_with(occupants: &[&str]) -> usize {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    fs::create_dir(shoot.home.path().join("out")).unwrap();
    for name in occupants {
        fs::write(shoot.home.path().join("out").join(name), "theirs").unwrap();
    }
    shoot.plan(&Options::default()).clashes.len()
}

#[test]
fn a_name_that_is_there_in_another_case_is_taken() {
    assert_eq!(clashes_with(&["A.JPG"]), 1);
}

#[test]
fn a_copy_does_not_inherit_a_sidecar_that_is_left_over() {
    assert_eq!([clashes_with(&["a.jpg.xmp"]), clashes_with(&["a.xmp"]), clashes_with(&["a.xmp", "a.nef"])], [1, 1, 0]);
}

#[test]
fn a_copy_that_cannot_be_written_is_named() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("b.jpg", plain_jpeg())]);
    let mut delivery = shoot.plan(&Options::default());
    delivery.items[1].to = shoot.home.path().join("out/missing/b.jpg");
    let outcomes = delivery.write(&Progress::default(), &|| ()).unwrap();
    assert!(outcomes[1].result.as_ref().is_err_and(|fault| fault.to_string().contains("b.jpg cannot be written")));
}

#[test]
fn a_file_that_appears_after_planning_is_not_overwritten() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    let delivery = shoot.plan(&Options::default());
    fs::create_dir(shoot.home.path().join("out")).unwrap();
    fs::write(&delivery.items[0].to, "theirs").unwrap();
    assert!(delivery.write(&Progress::default(), &|| ()).unwrap()[0].result.is_err());
    assert_eq!(fs::read(&delivery.items[0].to).unwrap(), b"theirs");
}

#[test]
fn a_cancelled_delivery_begins_no_picture() {
    let progress = Progress::default();
    progress.cancel();
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    assert!(shoot.plan(&Options::default()).write(&progress, &|| ()).unwrap().is_empty());
}

#[test]
fn each_frame_of_a_burst_is_delivered() {
    let shoot = Shoot::of(&[("a.tif", burst(2))]);
    assert!(shoot.deliver(&Options::default()).remove(0).result.unwrap().remarks[0].contains("2 frames"));
    assert_eq!(shoot.names(), ["a-1.jpg", "a-2.jpg"]);
}
