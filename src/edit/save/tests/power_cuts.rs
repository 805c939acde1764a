//! Simulates a power cut before each operation of a save.

use super::scenarios::{SCENARIOS, planned};
use super::*;
use crate::edit::save::record::Record;
use crate::edit::save::tests::platter::{self, Observed, Platter};

/// The files whose saves have a whole record in `pending`.
fn recorded_targets(cut: &Platter, pending: &Path) -> Vec<PathBuf> {
    let records = cut.files().into_iter().filter(|(path, _)| path.starts_with(pending));
    records.filter_map(|(_, bytes)| Some(Record::decode(&bytes?).ok()?.facts.target.to_path())).collect()
}

/// Commits `saves`, and returns what was seen.
fn observe(place: &Place, saves: &[Vec<Transaction>]) -> Observed {
    platter::observe(&place.folders(), |disk| {
        assert!(commit_on(disk, place.saver(), saves).iter().all(Result::is_ok));
    })
}

#[test]
fn a_power_cut_at_any_operation_leaves_the_old_file_or_the_new() {
    for scenario in SCENARIOS {
        let place = Place::with_each_kind();
        let saves = scenario.set_up(&place);
        let before = place.contents();
        let after = planned(&before, &saves.concat());
        for cut in observe(&place, &saves).cuts {
            cut.write_out(&place.folders());
            let recovery = place.journal().recover();
            assert!(recovery.waiting.iter().all(|waiting| waiting.file().is_none()), "{scenario:?}");

            // A record that never reached the disk cannot name its temporary file. The photo's next save removes it.
            let recorded = recorded_targets(&cut, &place.journal().pending_folder());
            let named: Vec<PathBuf> =
                recorded.iter().map(|target| crate::edit::save::lock::temporary_path(target)).collect();
            let mut now = place.contents();
            now.retain(|path, _| path.extension().is_none_or(|ending| ending != "tmp") || named.contains(path));
            for path in now.keys().chain(before.keys()).chain(after.keys()) {
                let found = now.get(path);
                assert!(found == before.get(path) || found == after.get(path), "{scenario:?}: {}", path.display());
            }
        }
    }
}

#[test]
fn a_tiff_is_whole_for_other_programs_before_anything_is_mended() {
    use super::scenarios::Scenario::{RevertTiff, Tiff, TiffWithFreeSpace};
    for scenario in [Tiff, TiffWithFreeSpace, RevertTiff] {
        let place = Place::with_each_kind();
        let saves = scenario.set_up(&place);
        let old = caption_in(&place.photo("a.tif"));
        let cuts = observe(&place, &saves).cuts;
        let new = caption_in(&place.photo("a.tif"));
        for cut in cuts {
            cut.write_out(&place.folders());
            assert!([&old, &new].contains(&&caption_in(&place.photo("a.tif"))), "{scenario:?}");
        }
    }
}

#[test]
fn a_finished_save_is_durable() {
    for scenario in SCENARIOS {
        let place = Place::with_each_kind();
        let saves = scenario.set_up(&place);
        let after = planned(&place.contents(), &saves.concat());
        observe(&place, &saves).durable.write_out(&place.folders());
        place.journal().recover();
        assert!(place.contents() == after, "{scenario:?}");
    }
}
