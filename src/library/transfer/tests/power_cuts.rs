//! Simulates a power cut before each operation of a move or a rename.

use super::*;
use crate::edit::save::tests::platter::{self, Observed};
use std::path::Path;
use std::sync::{Arc, OnceLock};

const RECORD: &str = "data/moves/1.json";

/// Also returns the record as it was at the first operation.
fn observe(scenario: Scenario, place: &Place, plan: &Plan) -> (Observed, Vec<u8>) {
    let record = Arc::new(OnceLock::new());
    let seen = record.clone();
    let path = place.path(RECORD);
    let hook = move |operation: Operation| {
        seen.get_or_init(|| fs::read(&path).unwrap());
        scenario.volumes(operation)
    };
    let observed =
        platter::observe_with(&place.folders(), hook, |disk| assert_eq!(place.run_on(disk, plan).done.len(), 2));
    (observed, record.get().unwrap().clone())
}

fn visible(mut files: Files) -> Files {
    files.retain(|name, _| !name.contains("/."));
    files
}

#[test]
fn a_power_cut_at_any_operation_leaves_each_file_whole_and_visible_under_its_ending() {
    for scenario in SCENARIOS {
        let (place, plan) = scenario.set_up();
        let before = place.files();
        for cut in observe(scenario, &place, &plan).0.cuts {
            cut.write_out(&place.folders());
            let now = visible(place.files());
            for (name, contents) in &before {
                let is_it = |(other, found): (&String, &String)| {
                    found == contents && Path::new(other).extension() == Path::new(name).extension()
                };
                assert!(now.iter().any(is_it), "{scenario:?}: {name} is not in {now:?}");
            }
            assert!(now.values().all(|contents| before.contains_key(contents)), "{scenario:?}: {now:?}");
        }
    }
}

#[test]
fn what_a_power_cut_interrupted_can_be_undone() {
    for scenario in SCENARIOS {
        let (place, plan) = scenario.set_up();
        let before = place.files();
        let (observed, record) = observe(scenario, &place, &plan);
        for cut in observed.cuts {
            cut.write_out(&place.folders());
            fs::write(place.path(RECORD), &record).unwrap();
            place.run(&place.plan_undo());

            // A file that was left in both folders stays in both.
            let mut now = place.files();
            now.retain(|name, _| name.starts_with("in/"));
            assert_eq!(now, before, "{scenario:?}");
        }
    }
}

#[test]
fn a_finished_move_is_durable() {
    for scenario in SCENARIOS {
        let (place, plan) = scenario.set_up();
        let (observed, _) = observe(scenario, &place, &plan);
        let after = place.files();
        observed.durable.write_out(&place.folders());
        assert_eq!(place.files(), after, "{scenario:?}");
    }
}
