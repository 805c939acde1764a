//! Failures, stops and power cuts at every step. A second run must end as an undisturbed one does.

use super::*;
use crate::edit::save::disk::Operation;
use crate::edit::save::tests::faults::{OneFailure, at_nth, disk_with};
use crate::edit::save::tests::platter;
use std::sync::Arc;

const IMPORTED: [&str; 4] = ["0001.JPG", "0001.NEF", "0001.xmp", "0002.JPG"];

/// Whatever has a name is whole, and has its template.
fn assert_nothing_half_done(place: &Place) {
    let originals = [jpeg(9), raw(9), jpeg(30)];
    for (name, bytes) in place.contents("backup") {
        assert!(name.starts_with('.') || originals.contains(&bytes), "{name}");
    }
    for name in place.names("job").iter().filter(|name| !name.starts_with('.') && !name.ends_with("xmp")) {
        let path = format!("job/{name}");
        assert_eq!(place.caption(&path), "Desk .", "{name}");
        assert_eq!(crate::library::import::templating::defect(&place.path(&path)), None);
    }
}

fn assert_finished(place: &Place) {
    let mut names = place.names("job");
    names.retain(|name| !name.starts_with(".cutline-importing"));
    assert_eq!(names, IMPORTED);
    assert_eq!(place.names("backup"), ["A.JPG", "B.JPG", "B.NEF"]);
    let second = Photo::open(&place.path("job/0002.JPG")).unwrap();
    assert!(second.frames[0].fields.get(Field::Taken).concat().ends_with(":30"));
    assert_nothing_half_done(place);
}

fn has_only_remarks(report: &Report) -> bool {
    troubles(report).iter().all(|trouble| *trouble == Trouble::Remark)
}

fn assert_second_run_finishes(place: &Place) {
    assert_nothing_half_done(place);
    let report = place.import();
    assert!(report.is_all_safe() && has_only_remarks(&report), "{report:?}");
    assert_finished(place);
    assert!(!place.path("job/.cutline-importing").exists());
}

#[test]
fn after_a_failure_at_any_operation_a_second_run_finishes() {
    for nth in 1.. {
        let place = Place::with_shoot();
        let failure = OneFailure::at(nth);
        let outcome = place.import_on(&disk_with(failure.hook()));
        if !failure.has_happened() {
            assert!(nth > 30);
            return;
        }
        if outcome.is_ok_and(|report| report.is_all_safe()) {
            assert_finished(&place);
        }
        assert_second_run_finishes(&place);
    }
}

#[test]
fn after_a_stop_at_any_operation_a_second_run_finishes() {
    for nth in (1..).step_by(2) {
        let place = Place::with_shoot();
        let progress = Arc::new(Progress::default());
        let for_hook = progress.clone();
        let stop = move || {
            for_hook.cancel();
            Ok(())
        };
        let report = import(&place.order, &disk_with(at_nth(nth, |_| true, stop)), &progress, &mut |_| {}).unwrap();
        if progress.check().is_ok() {
            return;
        }
        assert!(report.was_stopped && !report.is_all_safe() && has_only_remarks(&report), "{report:?}");
        assert_second_run_finishes(&place);
    }
}

#[test]
fn after_the_card_is_pulled_at_any_operation_a_second_run_finishes() {
    for nth in (1..).step_by(2) {
        let place = Place::with_shoot();
        let card = place.path("card");
        let away = place.path("away");
        let report = place.import_on(&disk_with(at_nth(nth, |_| true, move || fs::rename(&card, &away)))).unwrap();
        if fs::rename(place.path("away"), place.path("card")).is_err() {
            return;
        }
        if report.is_all_safe() {
            assert_finished(&place);
        }
        assert_second_run_finishes(&place);
    }
}

fn watched_folders(place: &Place) -> Vec<PathBuf> {
    ["job", "backup", "job/.cutline-importing/1", "job/.cutline-importing/2"].map(|name| place.path(name)).into()
}

fn restore(place: &Place, state: &platter::Platter) {
    let folders = watched_folders(place);
    for folder in &folders {
        fs::create_dir_all(folder).unwrap();
    }
    state.write_out(&folders);
}

#[test]
fn after_a_power_cut_at_any_operation_a_second_run_finishes() {
    let place = Place::with_shoot();
    let card = place.contents("card");
    let observed = platter::observe(&watched_folders(&place), |disk| drop(place.import_on(&disk).unwrap()));
    for cut in observed.cuts {
        restore(&place, &cut);
        assert_second_run_finishes(&place);
    }
    assert!(place.contents("card") == card);
}

#[test]
fn what_is_called_safe_survives_a_power_cut() {
    let place = Place::with_shoot();
    let folders = watched_folders(&place);
    let observed = platter::observe(&folders, |disk| assert!(place.import_on(&disk).unwrap().is_all_safe()));
    restore(&place, &observed.durable);
    assert_finished(&place);
}

#[test]
fn numbers_are_kept_for_a_card_while_another_is_imported() {
    let place = Place::with_shoot();
    let refuses_names = |operation: Operation| match operation {
        Operation::Rename { .. } => Err(std::io::ErrorKind::StorageFull.into()),
        _ => Ok(()),
    };
    place.import_on(&disk_with(refuses_names)).unwrap();
    fs::rename(place.path("card"), place.path("first")).unwrap();
    place.fill_card(&[("C.JPG", jpeg(1))]);
    place.import();
    assert_eq!(place.names("job"), ["0003.JPG"]);
}

#[test]
fn a_copy_that_reads_back_wrong_is_not_imported() {
    let place = Place::with(&[("A.JPG", jpeg(1))]);
    let spoils_photos = |operation: Operation| match operation {
        Operation::SyncFile(file) if file.metadata()?.len() == jpeg(1).len() as u64 => {
            crate::platform::write_all_at(file, b"rot", 100)
        }
        _ => Ok(()),
    };
    let report = place.import_on(&disk_with(spoils_photos)).unwrap();
    assert_eq!(troubles(&report), [Trouble::NotCopied, Trouble::NotBackedUp]);
    assert!(place.names("job").is_empty() && place.names("backup").is_empty());
}
