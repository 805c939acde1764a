//! The tables hold what the standards list.

use crate::container::Kind;
use crate::tags::row::*;
use crate::tags::tests::TABLES;
use crate::tags::{Space, rules};

/// Tags that share their types and their fewest and most values, as ISO 12234-2 lists them. 0 is any count.
type Listed = (&'static [Kind], (u32, u32), &'static [u16]);

#[rustfmt::skip]
const TABLE_1: &[Listed] = &[
    (LONG, (1, 1), &[254, 34853, 37393]),
    (LONG, (0, 0), &[324, 330]),
    (INT, (1, 1), &[256, 257, 278, 322, 323]),
    (INT, (0, 0), &[273, 279, 325]),
    (SHORT, (0, 0), &[258]),
    (SHORT, (1, 1), &[259, 262, 274, 277, 284, 296, 531, 34850, 34857, 34859, 37383, 37384, 37385, 37392, 37399]),
    (SHORT, (2, 2), &[530, 33421]),
    (SHORT, (3, 3), &[34855]),
    (SHORT, (2, 4), &[37396]),
    (SSHORT, (1, 2), &[34858]),
    (ASCII, (0, 0), &[270, 271, 272, 305, 315, 33432, 34852, 37394, 37395]),
    (ASCII, (20, 20), &[306, 36867]),
    (RATIO, (1, 1), &[282, 283, 37122, 37377, 37378, 37381, 37390, 37391]),
    (RATIO, (1, 2), &[33434, 33437, 37386, 37387, 37397]),
    (RATIO, (3, 3), &[529]),
    (RATIO, (6, 6), &[532]),
    (SRATIO, (1, 2), &[37379, 37380, 37382]),
    (DATA, (0, 0), &[347, 34675, 34856, 37388, 37389]),
    (BYTE, (0, 0), &[33422]),
    (BYTE, (4, 4), &[37398]),
    (&[Kind::RATIONAL, Kind::ASCII], (0, 0), &[33423]),
    (&[Kind::LONG, Kind::ASCII], (0, 0), &[33723]),
];

#[rustfmt::skip]
const TABLE_2: &[Listed] = &[
    (BYTE, (4, 4), &[0]),
    (BYTE, (1, 1), &[5]),
    (ASCII, (2, 2), &[1, 3, 9, 10, 12, 14, 16, 19, 21, 23, 25]),
    (ASCII, (0, 0), &[8, 18]),
    (RATIO, (3, 3), &[2, 4, 7, 20, 22]),
    (RATIO, (1, 1), &[6, 11, 13, 15, 17, 24, 26]),
];

fn assert_holds(space: Space, table: &[Listed], total: usize) {
    assert_eq!(table.iter().map(|(.., ids)| ids.len()).sum::<usize>(), total);
    for &(kinds, (fewest, most), ids) in table {
        for &id in ids {
            let def = space.find(id).unwrap_or_else(|| panic!("tag {id} is missing"));
            assert!(kinds.iter().all(|kind| def.kinds.contains(kind)), "{}: types", def.name);
            assert!(def.count.0 <= fewest.max(1) && most <= def.count.1, "{}: count", def.name);
            assert!(most == 0 || def.count.1 == most, "{}: too many values are allowed", def.name);
        }
    }
}

#[test]
fn the_tables_hold_all_of_iso_12234_2() {
    assert_holds(Space::TiffEp, TABLE_1, 72);
    assert_holds(Space::Gps, TABLE_2, 27);
}

#[test]
fn every_tag_of_tiff_ep_has_a_rule() {
    for &id in TABLE_1.iter().flat_map(|(.., ids)| *ids) {
        assert!(rules::TIFF_EP.iter().any(|rule| rule.tag == id), "tag {id} has no rule");
    }
}

#[test]
fn tables_are_sorted_and_every_tag_is_explained() {
    for (title, table) in TABLES {
        assert!(table.is_sorted_by(|one, next| one.id < next.id), "{title}");
        assert!(table.iter().all(|def| !def.name.is_empty() && !def.about.is_empty()), "{title}");
    }
}
