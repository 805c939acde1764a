//! The journal's saves follow their photo.

use super::*;
use crate::edit::save::tests::faults::{OneFailure, disk_with};
use crate::edit::save::{History, Journal, SaveOptions, Saver};
use crate::library::revert::{self, RevertOptions};
use crate::metadata::Field;
use crate::photo::Photo;
use crate::testing::fixtures::{plain_jpeg, raw_with, set};

impl Place {
    fn with_photos(paths: &[&str]) -> Self {
        let place = Self::with(&[]);
        for path in paths {
            fs::write(place.path(path), if path.ends_with("nef") { raw_with("") } else { plain_jpeg() }).unwrap();
        }
        place
    }

    fn journal(&self) -> Journal {
        Journal::within(&self.path("data"))
    }

    fn saver(&self) -> Saver {
        Saver::new(Some(self.journal()), SaveOptions::default())
    }

    fn caption(&self, photo: &str, text: &str) {
        let plan = crate::edit::Plan::new(&Photo::open(&self.path(photo)).unwrap(), &[set(Field::Caption, text)]);
        self.saver().commit_one(&plan.unwrap().transactions).unwrap();
    }

    #[track_caller]
    fn revert(&self, photo: &str) {
        revert::revert(&self.journal(), &[self.path(photo)], RevertOptions::default())
            .unwrap()
            .remove(0)
            .outcome
            .unwrap();
    }

    fn count_saves_of(&self, photo: &str) -> usize {
        History::read(&self.journal()).unwrap().saves_of(&self.path(photo)).unwrap().len()
    }
}

#[test]
fn every_save_of_a_photo_and_of_a_sidecar_is_reverted_on_another_volume() {
    let place = Place::with_photos(&["in/a.jpg", "in/a.nef"]);
    let originals: Vec<String> = place.files().into_values().collect();
    for text in ["One", "Two"] {
        place.caption("in/a.jpg", text);
        place.caption("in/a.nef", text);
    }
    place.run_on(disk_with(on_two_volumes), &place.plan(Kind::Move, &["in/a.jpg"]));
    for photo in ["out/a.jpg", "out/a.nef", "out/a.jpg", "out/a.nef"] {
        place.revert(photo);
    }
    assert_eq!(place.files().into_values().collect::<Vec<_>>(), originals);
}

#[test]
fn identical_photos_that_swap_names_keep_their_own_pasts() {
    let place = Place::with_photos(&["in/a.nef", "in/b.nef"]);
    place.caption("in/a.nef", "Earlier");
    place.caption("in/a.nef", "Same");
    place.caption("in/b.nef", "Same");
    place.run(&place.plan_rename(&[("in/a.nef", "b"), ("in/b.nef", "a")]));
    place.revert("in/b.nef");
    assert!(place.files()["in/b.xmp"].contains("Earlier") && place.files()["in/a.xmp"].contains("Same"));
}

#[test]
fn a_photo_that_takes_anothers_old_name_does_not_take_its_saves() {
    let place = Place::with_photos(&["in/a.jpg", "in/b.jpg"]);
    place.caption("in/b.jpg", "Saved");
    place.run(&place.plan_rename(&[("in/a.jpg", "b"), ("in/b.jpg", "c")]));
    assert_eq!(["in/b.jpg", "in/c.jpg"].map(|photo| place.count_saves_of(photo)), [0, 1]);
}

#[test]
fn a_batch_is_reverted_after_its_photos_have_left_their_folder() {
    let place = Place::with_photos(&["in/a.jpg"]);
    place.caption("in/a.jpg", "Saved");
    place.run(&place.plan(Kind::Move, &["in/a.jpg"]));
    let batch = place.journal().saves().unwrap()[0].batch;
    revert::revert_batch(&place.journal(), batch, None, RevertOptions::default()).unwrap();
    assert_eq!(fs::read(place.path("out/a.jpg")).unwrap(), plain_jpeg());
}

#[test]
fn a_failure_at_any_operation_loses_no_save() {
    for nth in 1.. {
        let place = Place::with_photos(&["in/a.jpg"]);
        place.caption("in/a.jpg", "One");
        place.caption("in/a.jpg", "Two");
        let failure = OneFailure::at(nth);
        place.run_on(disk_with(failure.hook()), &place.plan_rename(&[("in/a.jpg", "b")]));

        let photo = place.names().remove(0);
        place.revert(&photo);
        place.revert(&photo);
        assert_eq!(fs::read(place.path(&photo)).unwrap(), plain_jpeg(), "operation {nth}");
        assert_eq!(fs::read_dir(place.path("data/journal/saves")).unwrap().count(), 0, "operation {nth}");
        if !failure.has_happened() {
            break;
        }
    }
}

#[cfg(unix)]
#[test]
fn a_file_whose_save_was_interrupted_is_not_moved() {
    let place = Place::with_photos(&["in/a.jpg"]);
    crate::edit::save::tests::damage(place.saver(), &place.path("in/a.jpg"));
    let report = place.run_on(Disk::default(), &place.plan(Kind::Move, &["in/a.jpg"]));
    assert!(causes(&report)[0].contains("must be recovered first") && place.path("in/a.jpg").exists());
}
