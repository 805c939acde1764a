//! A disk that fails, and other programs that get in the way.

use super::*;
use crate::edit::save::tests::faults::{OneFailure, at_nth, disk_full, disk_with, is_rename};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What `before` becomes, if the report is true.
fn as_reported(place: &Place, before: &Files, report: &Report) -> Files {
    let mut files = Files::new();
    for (name, contents) in before {
        let moved = report.moved.iter().find(|file| file.from == place.path(name));
        let now = moved.map(|file| file.to.strip_prefix(&place.root).unwrap().to_str().unwrap().replace('\\', "/"));
        files.insert(now.unwrap_or_else(|| name.clone()), contents.clone());
    }
    files
}

#[test]
fn a_failure_at_any_operation_leaves_each_shot_whole_where_it_is_said_to_be() {
    for scenario in SCENARIOS {
        for nth in 1.. {
            let (place, plan) = scenario.set_up();
            let before = place.files();
            let failure = OneFailure::at(nth);
            let fail = failure.hook();
            let disk =
                disk_with(move |operation: Operation| scenario.volumes(operation).and_then(|()| fail(operation)));

            let report = place.run_on(disk, &plan);

            assert_eq!(place.files(), as_reported(&place, &before, &report), "{scenario:?}, operation {nth}");
            assert_eq!(report.moved.len(), report.done.iter().map(|shot| shot.files.len()).sum::<usize>());
            assert_eq!(report.done.len() + report.failures.len(), 2, "{scenario:?}, operation {nth}");
            assert_eq!(failure.has_happened(), !report.failures.is_empty() || !report.warnings.is_empty());
            if !failure.has_happened() {
                assert!(nth > 5);
                break;
            }
        }
    }
}

#[test]
fn a_disk_that_fails_for_good_loses_no_file_and_the_undo_gathers_them() {
    for scenario in [Scenario::Move, Scenario::Chain, Scenario::Swap] {
        for working in 1..5 {
            let (place, plan) = scenario.set_up();
            let before = place.files();
            let seen = AtomicUsize::new(0);
            let disk =
                disk_with(move |_: Operation| if seen.fetch_add(1, Relaxed) < working { Ok(()) } else { disk_full() });

            let report = place.run_on(disk, &plan);

            assert_eq!(place.files(), as_reported(&place, &before, &report), "{scenario:?}, {working}");
            place.run(&place.plan_undo());
            assert_eq!(place.files(), before, "{scenario:?}, {working}");
        }
    }
}

#[test]
fn a_shot_that_cannot_be_put_back_together_says_where_its_files_are() {
    let place = Place::with(&["in/a.jpg", "in/a.nef"]);
    let seen = AtomicUsize::new(0);
    let disk = disk_with(move |_: Operation| if seen.fetch_add(1, Relaxed) == 0 { Ok(()) } else { disk_full() });
    let failure = place.run_on(disk, &place.plan(Kind::Move, &["in/a.jpg"])).failures.remove(0);
    assert!(!failure.is_as_it_was && failure.why.contains("a.jpg could not be put back, and is now"));
}

#[test]
fn a_failed_copy_leaves_no_part_of_its_shot() {
    let place = Place::with(&["in/a.jpg", "in/a.nef"]);
    place.run_on(disk_with(at_nth(2, is_rename, disk_full)), &place.plan(Kind::Copy, &["in/a.jpg"]));
    assert_eq!(place.names(), ["in/a.jpg", "in/a.nef"]);
}

#[test]
fn a_file_that_appears_at_the_last_moment_is_not_overwritten() {
    let place = Place::with(&["in/a.jpg", "in/a.nef"]);
    let stranger = place.path("out/a.nef");
    let disk = disk_with(at_nth(2, is_rename, move || fs::write(&stranger, "stranger")));
    let report = place.run_on(disk, &place.plan(Kind::Move, &["in/a.jpg"]));
    assert_eq!(causes(&report), ["a file of that name exists already"]);
    assert_eq!(place.files().into_values().collect::<Vec<_>>(), ["in/a.jpg", "in/a.nef", "stranger"]);
}

/// Runs `act` when the copy on the other volume has its name, and its source is about to go.
fn move_across_with(place: &Place, act: impl Fn() -> io::Result<()> + Send + Sync + 'static) -> Report {
    let act = at_nth(1, |operation| matches!(operation, Operation::SyncFolder(_)), act);
    let disk = disk_with(move |operation: Operation| on_two_volumes(operation).and_then(|()| act(operation)));
    place.run_on(disk, &place.plan(Kind::Move, &["in/a.jpg"]))
}

#[test]
fn a_source_that_changes_during_its_move_is_kept() {
    let place = Place::with(&["in/a.jpg"]);
    let source = place.path("in/a.jpg");
    let report = move_across_with(&place, move || fs::write(&source, "newer and longer"));
    assert!(causes(&report)[0].contains("another program changed it"));
    assert_eq!(place.files(), Files::from([("in/a.jpg".into(), "newer and longer".into())]));
}

#[test]
fn a_source_is_kept_if_its_target_vanishes() {
    let place = Place::with(&["in/a.jpg"]);
    let copy = place.path("out/a.jpg");
    assert_eq!(move_across_with(&place, move || fs::remove_file(&copy)).failures.len(), 1);
    assert_eq!(place.names(), ["in/a.jpg"]);
}

#[test]
fn a_file_that_is_being_saved_stays() {
    let place = Place::with(&["in/a.nef", "in/a.xmp"]);
    let saving = fs::File::open(place.path("in/a.xmp")).unwrap();
    saving.lock().unwrap();
    let report = place.run_on(Disk::default(), &place.plan(Kind::Move, &["in/a.nef"]));
    assert!(causes(&report)[0].contains("is saving this file"));
    assert_eq!(place.names(), ["in/a.nef", "in/a.xmp"]);
}

#[test]
fn a_shot_does_not_take_the_stem_of_one_that_failed_to_leave() {
    let place = Place::with(&["in/a.jpg", "in/b.nef"]);
    let plan = place.plan_rename(&[("in/a.jpg", "b"), ("in/b.nef", "c")]);
    let report = place.run_on(disk_with(at_nth(1, is_rename, disk_full)), &plan);
    assert_eq!(causes(&report)[0], "b.nef is still in its way");
}
