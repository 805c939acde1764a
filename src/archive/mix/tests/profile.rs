//! What one profile gives to many items.

use crate::archive::mix::tests::{record_with, said};
use crate::archive::mix::{ArchiveProfile, Record};
use crate::metadata::Field;
use crate::store;
use crate::testing::fixtures::*;

fn with_source_id(source_id: &str, identifier: &str) -> Record {
    let file = edited(&plain_jpeg(), &[set(Field::Caption, "A quay"), set(Field::Identifier, identifier)]);
    record_with(&file, &ArchiveProfile { source_id: source_id.into(), ..Default::default() })
}

#[test]
fn the_source_id_is_the_items_identifier() {
    let record = with_source_id("", "N-17");
    assert_eq!(said(&record, "sourceIDValue"), "N-17");
    assert!(record.warnings.is_empty());
}

#[test]
fn variables_make_each_items_source_id() {
    assert_eq!(said(&with_source_id("{identifier}/{filename}", "N-17"), "sourceIDValue"), "N-17/plate.tif");
}

#[test]
fn an_empty_variable_leaves_no_stump_of_an_id() {
    let record = with_source_id("Box 4/{identifier}", "");
    assert_eq!(said(&record, "sourceIDValue"), "");
    assert!(record.warnings[0].contains("{identifier} is empty"));
}

#[test]
fn a_fixed_source_id_is_left_out_and_quoted() {
    let record = with_source_id("N-16", "");
    assert_eq!(said(&record, "sourceIDValue"), "");
    assert!(record.warnings[0].contains("“N-16” is left out"));
}

#[test]
fn a_fixed_source_id_does_not_displace_the_items_own() {
    assert_eq!(said(&with_source_id("N-16", "N-17"), "sourceIDValue"), "N-17");
}

#[test]
fn a_misspelt_variable_in_the_source_id_is_explained() {
    assert!(with_source_id("{identifer}", "").warnings[0].contains("is no variable"));
}

#[test]
fn an_id_for_the_item_at_hand_is_used_and_not_stored() {
    let profile = ArchiveProfile { item_id: "N-18".into(), ..Default::default() };
    assert_eq!(said(&record_with(&plain_jpeg(), &profile), "sourceIDValue"), "N-18");
    assert!(!contains(&store::to_json(&profile).unwrap(), "N-18"));
}

#[test]
fn braces_that_hold_no_variable_stay_as_they_are() {
    for producer in ["Studio {north}", "Studio {{north}}"] {
        let profile = ArchiveProfile { producer: producer.into(), ..Default::default() };
        assert_eq!(said(&record_with(&plain_jpeg(), &profile), "imageProducer"), producer);
    }
}
