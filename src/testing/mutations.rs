//! Damaged files get an answer and never a panic: a short, seeded run of what the fuzzers do.

use crate::container::{ByteOrder, Kind, Value, id};
use crate::edit::Plan;
use crate::format::{png, raw};
use crate::metadata::Field;
use crate::testing::{exercise, fixtures};
use proptest::prelude::*;

fn seeds() -> Vec<Vec<u8>> {
    let mut files = fixtures::variety();
    files.extend(raw::fixtures::variety());
    files.extend([png::fixtures::animation(), png::fixtures::png_with(&png::fixtures::caption_homes("Old"))]);
    files
}

fn all(bytes: &[u8]) {
    exercise::parse(bytes);
    exercise::decode(bytes);
    exercise::save(bytes);
}

#[test]
fn a_file_cut_at_any_length_gets_an_answer() {
    for file in seeds() {
        for len in (0..file.len()).step_by(1 + file.len() / 150) {
            all(&file[..len]);
        }
        assert!(exercise::open(&file).is_some());
    }
}

#[test]
fn mutated_files_get_an_answer_and_save_soundly() {
    let files = seeds();
    let byte = prop_oneof![any::<u8>(), Just(0), Just(1), Just(0x7F), Just(0xFF)];
    let mutations = (0..files.len(), prop::collection::vec((any::<prop::sample::Index>(), byte), 1..6));
    fixtures::check_property(1500, mutations, |(file, changes)| {
        let mut bytes = files[file].clone();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        all(&bytes);
    });
}

#[test]
fn an_edit_wins_over_a_repair_of_the_same_tag() {
    let unended = fixtures::rgb().with(id::IMAGE_DESCRIPTION, Value::of_bytes(Kind::ASCII, *b"No terminator"));
    let mut file = fixtures::tiff(ByteOrder::Big, &[unended]);
    // This length makes `save` add the repairs to its edits.
    file.resize(file.len().next_multiple_of(4) + 3, 0);
    exercise::save(&file);
}

#[test]
fn a_sidecar_is_never_spliced_into_a_raw_file_that_has_no_name() {
    let raw = fixtures::tiff(ByteOrder::Big, &[fixtures::sensor("NIKON")]);
    exercise::save(&raw);
    let edits = [fixtures::set(Field::Caption, "New")];
    assert!(Plan::new(&fixtures::open(&raw), &edits).is_err());
}

/// Not a test of its own: `fuzz/run.sh` calls it for a first corpus.
#[test]
#[ignore = "writes seeds into fuzz/corpus"]
fn write_fuzz_seeds() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/corpus/seeds");
    std::fs::create_dir_all(&folder).unwrap();
    for (index, file) in seeds().iter().enumerate() {
        std::fs::write(folder.join(index.to_string()), file).unwrap();
    }
}
