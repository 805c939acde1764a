//! What holds for every maker's table.

use crate::container::{ByteOrder, Kind, Value};
use crate::tags::maker::TABLES;
use crate::tags::maker::field::Field;
use crate::tags::maker::tests::{capture, file, lens, marks};
use crate::testing::fixtures::{check_property, shown};
use proptest::prelude::*;

#[test]
fn tables_are_sorted_and_every_row_is_explained() {
    fn check(fields: &[Field]) {
        assert!(fields.is_sorted_by_key(|field| field.id), "{:?}", fields.first().map(|field| field.name));
        for field in fields {
            assert!(!field.name.is_empty() && !field.about.is_empty());
            check(field.members());
        }
    }
    for table in TABLES {
        check(table.fields);
    }
}

#[test]
fn any_value_in_any_known_tag_is_read_without_a_panic() {
    let headers: [(&str, &[u8]); 9] = [
        ("Apple", b"Apple iOS\0\0\x01MM"),
        ("Canon", b""),
        ("CASIO", b"QVC\0\0\0"),
        ("FUJIFILM", b"FUJIFILM\x0C\0\0\0"),
        ("NIKON", b""),
        ("OLYMPUS", b"OLYMP\0\x01\0"),
        ("Panasonic", b"Panasonic\0\0\0"),
        ("PENTAX", b"AOC\0MM"),
        ("SONY", b"SONY DSC \0\0\0"),
    ];
    let byte = prop_oneof![Just(0u8), Just(0x80), Just(0xFF), any::<u8>()];
    check_property(24, (1..=12u16, prop::collection::vec(byte, 8..160)), |(kind, mut bytes)| {
        bytes.truncate(bytes.len() / 8 * 8);
        // As the size that Canon's arrays start with.
        let size = (bytes.len() as u16).to_be_bytes();
        bytes[..2].copy_from_slice(&size);
        let value = Value { kind: Kind(kind), order: ByteOrder::Big, bytes };
        for (make, header) in headers {
            let table = TABLES.iter().find(|table| table.title.eq_ignore_ascii_case(make)).unwrap();
            let entries = Vec::from_iter(table.fields.iter().map(|field| (field.id, value.clone())));
            let file = file(make, "EOS", header, &entries);
            assert_eq!(shown(&file, "0x7FF0"), ["1"], "{make}");
            capture(&file);
            lens(&file);
            assert!(marks(&file).iter().all(|mark| mark.x.is_finite() && mark.y.is_finite()));
        }
    });
}
