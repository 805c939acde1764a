//! Copies, moves and renames that go well.

use super::*;
use crate::edit::save::tests::faults::disk_with;
use crate::testing::fixtures::check_property;

#[test]
fn a_move_takes_the_whole_shot_on_one_volume_or_across_two() {
    for disk in [Disk::default(), disk_with(on_two_volumes)] {
        let place = Place::with(&["in/a.jpg", "in/a.NEF", "in/a.NEF.xmp", "in/b.jpg"]);
        place.run_on(disk, &place.plan(Kind::Move, &["in/a.jpg"]));
        assert_eq!(place.names(), ["in/b.jpg", "out/a.NEF", "out/a.NEF.xmp", "out/a.jpg"]);
    }
}

#[test]
fn a_copy_leaves_its_source_and_nothing_to_undo() {
    let place = Place::with(&["in/a.nef", "in/a.xmp"]);
    place.run(&place.plan(Kind::Copy, &["in/a.nef"]));
    assert_eq!(place.names(), ["in/a.nef", "in/a.xmp", "out/a.nef", "out/a.xmp"]);
    assert!(!place.can_undo());
}

#[test]
fn a_missing_folder_is_made() {
    let place = Place::with(&["in/a.jpg"]);
    place.run(&Plan::into_folder(Kind::Move, &place.shots(&["in/a.jpg"]), &place.path("new/deeper")));
    assert!(place.path("new/deeper/a.jpg").is_file());
}

#[test]
fn a_sidecar_that_is_made_after_the_preview_goes_along() {
    let place = Place::with(&["in/a.nef"]);
    let plan = place.plan_rename(&[("in/a.nef", "b")]);
    fs::write(place.path("in/a.xmp"), "").unwrap();
    place.run(&plan);
    assert_eq!(place.names(), ["in/b.nef", "in/b.xmp"]);
}

#[test]
fn a_change_of_case_alone_is_made() {
    let place = Place::with(&["in/img.jpg", "in/img.nef"]);
    place.run(&place.plan_rename(&[("in/img.jpg", "IMG")]));
    assert_eq!(place.names(), ["in/IMG.jpg", "in/IMG.nef"]);
}

#[cfg(unix)]
#[test]
fn a_move_across_volumes_keeps_the_mode() {
    use std::os::unix::fs::PermissionsExt;
    let place = Place::with(&["in/a.jpg"]);
    fs::set_permissions(place.path("in/a.jpg"), fs::Permissions::from_mode(0o440)).unwrap();
    place.run_on(disk_with(on_two_volumes), &place.plan(Kind::Move, &["in/a.jpg"]));
    assert_eq!(place.path("out/a.jpg").metadata().unwrap().permissions().mode() & 0o777, 0o440);
}

#[test]
fn a_stop_comes_between_two_shots() {
    let (place, plan) = Scenario::Move.set_up();
    let progress = Progress::default();
    let report = transfer::carry_out(&plan, &place.surroundings(Disk::default()), &progress, || progress.cancel());
    assert!(report.is_ok_and(|report| report.is_stopped && report.failures.is_empty()));
    assert_eq!(place.names(), ["in/b.jpg", "in/b.jpg.xmp", "out/a.jpg", "out/a.nef", "out/a.xmp"]);
}

#[test]
fn any_renumbering_in_place_works_and_is_undone() {
    use proptest::strategy::{Just, Strategy};
    const KINDS: [&[&str]; 3] = [&["jpg"], &["nef", "xmp"], &["jpg", "nef", "jpg.xmp"]];
    check_property(12, Just((0..8).collect::<Vec<usize>>()).prop_shuffle(), |numbers| {
        let place = Place::with(&[]);
        let mut wanted = Files::new();
        let mut names = Vec::new();
        for (old, new) in numbers.iter().enumerate().take(6) {
            let endings = KINDS[old % KINDS.len()];
            for ending in endings {
                fs::write(place.path(&format!("in/{old}.{ending}")), format!("{old} {ending}")).unwrap();
                wanted.insert(format!("in/{new}.{ending}"), format!("{old} {ending}"));
            }
            names.push((format!("in/{old}.{}", endings[0]), new.to_string()));
        }
        let before = place.files();

        place.run(&place.plan_rename(&names.iter().map(|(old, new)| (&**old, &**new)).collect::<Vec<_>>()));
        assert_eq!(place.files(), wanted);
        place.run(&place.plan_undo());
        assert_eq!(place.files(), before);
    });
}
