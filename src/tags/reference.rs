//! Holds the tables to the standards, and docs/tags.md to the tables.

use crate::tags::row::*;
use super::{Access, Space, dng, exif, gps, iim, maker, panasonic_raw, private, rules, tiff, tiff_ep};
use crate::container::Kind;
use crate::metadata::xmp::Shape;
use crate::metadata::xmp::schema::{self, PropertyDef};
use std::fmt::Write;

const TABLES: [(&str, &[TagDef]); 9] = [
    ("TIFF 6.0 and its technical notes", tiff::TAGS),
    ("TIFF 5.0, where it differs", tiff::TIFF_5),
    ("TIFF/EP capture tags", tiff_ep::TAGS),
    ("Exif", exif::TAGS),
    ("Exif interoperability", exif::INTEROP),
    ("GPS", gps::TAGS),
    ("DNG", dng::TAGS),
    ("Panasonic RW2", panasonic_raw::TAGS),
    ("Other registered tags", private::TAGS),
];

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

fn reference() -> Result<String, std::fmt::Error> {
    let mut page = String::from(
        "# Tag reference\n\nGenerated from the tables in `src/tags` and `src/metadata/xmp/schema`. To regenerate it, run `UPDATE_DOCS=1 cargo test reference`.\n\n\
         The tag editor changes the tags marked as editable. Maker notes are read-only.\n",
    );
    for (title, table) in TABLES {
        writeln!(
            page,
            "\n## {title}\n\n| Tag | Name | Type | Count | Editable | Meaning |\n|---|---|---|---|---|---|"
        )?;
        for def in table {
            let kinds = Vec::from_iter(def.kinds.iter().map(Kind::to_string)).join(", ");
            let count = match def.count {
                (_, u32::MAX) => "any".into(),
                (fewest, most) if fewest == most => most.to_string(),
                (fewest, most) => format!("{fewest}–{most}"),
            };
            let editable = if def.access == Access::Free { "yes" } else { "" };
            writeln!(page, "| 0x{:04X} | {} | {kinds} | {count} | {editable} | {} |", def.id, def.name, def.about)?;
        }
    }
    maker_notes(&mut page)?;
    writeln!(
        page,
        "\n## IPTC IIM datasets\n\n| Dataset | Name | Most bytes | Repeats | Meaning |\n|---|---|---|---|---|"
    )?;
    for def in iim::DATASETS {
        let repeats = if def.is_repeatable() { "yes" } else { "" };
        writeln!(page, "| {} | {} | {} | {repeats} | {} |", iim::label(def.id), def.name, def.limit, def.about)?;
    }
    writeln!(page, "\n## IPTC Photo Metadata 2025.1\n\nThese are XMP properties. The members of structures follow.")?;
    property_tables(&mut page)?;
    Ok(page)
}

/// Only the names, since there are hundreds and none can be edited.
fn maker_notes(page: &mut String) -> std::fmt::Result {
    writeln!(
        page,
        "\n## Maker notes\n\nThe window explains each value. One that lies within another is named after both, as in \
         `ShotInfo.WhiteBalance`.\n\n| Maker | Within | Values |\n|---|---|---|"
    )?;
    for table in maker::TABLES {
        let mut groups = vec![("", table.fields)];
        groups.extend(table.fields.iter().map(|field| (field.name, field.members())));
        let mut lines = Vec::new();
        for (within, fields) in groups {
            let mut names = Vec::from_iter(fields.iter().filter(|row| row.members().is_empty()).map(|row| row.name));
            names.sort_unstable();
            names.dedup();
            let line = format!("| {} | {within} | {} |", table.title, names.join(", "));
            if !names.is_empty() && !lines.contains(&line) {
                lines.push(line);
            }
        }
        writeln!(page, "{}", lines.join("\n"))?;
    }
    Ok(())
}

/// One table of the top-level properties, then one for each structure, under the names of all that have its members.
fn property_tables(page: &mut String) -> std::fmt::Result {
    let mut defs: Vec<&PropertyDef> = schema::all().collect();
    property_table(page, &defs)?;

    let mut next = 0;
    while let Some(def) = defs.get(next) {
        defs.extend(def.members());
        next += 1;
    }
    let paths = |def: &PropertyDef| Vec::from_iter(def.members().iter().map(|member| member.path));
    let mut written = vec![Vec::new()];
    for def in &defs {
        if !written.contains(&paths(def)) {
            let owners = Vec::from_iter(defs.iter().filter(|other| paths(other) == paths(def)).map(|other| other.name));
            writeln!(page, "\n### {}", owners.join(", "))?;
            property_table(page, &Vec::from_iter(def.members()))?;
            written.push(paths(def));
        }
    }
    Ok(())
}

fn property_table(page: &mut String, defs: &[&PropertyDef]) -> std::fmt::Result {
    writeln!(page, "\n| Path | Name | Holds | Meaning |\n|---|---|---|---|")?;
    for def in defs {
        let shape = match def.shape {
            Shape::Simple => "",
            Shape::Alt => ", by language",
            Shape::Seq => ", in an ordered list",
            Shape::Bag => ", in a list",
        };
        let codes = Vec::from_iter(def.choices().iter().filter_map(|(value, _)| value.rsplit('/').next()));
        let holds = if codes.is_empty() { def.allowed().to_owned() } else { codes.join(", ") };
        writeln!(page, "| {} | {} | {holds}{shape} | {} |", def.path, def.name, def.about)?;
    }
    Ok(())
}

#[test]
fn the_reference_in_docs_is_current() {
    let (path, page) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tags.md"), reference().unwrap());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == page, "docs/tags.md is out of date: run UPDATE_DOCS=1 cargo test reference");
}
