//! Writes docs/tags.md from the tables.

use crate::container::Kind;
use crate::metadata::xmp::Shape;
use crate::metadata::xmp::schema::{self, PropertyDef};
use crate::tags::tests::TABLES;
use crate::tags::{Access, TagDef, iim, maker};
use std::fmt::{self, Write};

fn reference() -> Result<String, fmt::Error> {
    let mut page = String::from(
        "# Tag reference\n\nGenerated from the tables in `src/tags` and `src/metadata/xmp/schema`. To regenerate it, run `UPDATE_DOCS=1 cargo test reference`.\n\n\
         The tag editor changes the tags marked as editable. Maker notes are read-only.\n",
    );
    for (title, table) in TABLES {
        tag_table(&mut page, title, table)?;
    }
    maker_notes(&mut page)?;
    datasets(&mut page)?;
    properties(&mut page)?;
    Ok(page)
}

fn tag_table(page: &mut String, title: &str, table: &[TagDef]) -> fmt::Result {
    writeln!(page, "\n## {title}\n\n| Tag | Name | Type | Count | Editable | Meaning |\n|---|---|---|---|---|---|")?;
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
    Ok(())
}

fn datasets(page: &mut String) -> fmt::Result {
    writeln!(page, "\n## IPTC IIM datasets\n")?;
    writeln!(page, "| Dataset | Name | Most bytes | Repeats | Meaning |\n|---|---|---|---|---|")?;
    for def in iim::DATASETS {
        let repeats = if def.is_repeatable() { "yes" } else { "" };
        writeln!(page, "| {} | {} | {} | {repeats} | {} |", iim::label(def.id), def.name, def.limit, def.about)?;
    }
    Ok(())
}

/// Only the names, since there are hundreds and none can be edited.
fn maker_notes(page: &mut String) -> fmt::Result {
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
fn properties(page: &mut String) -> fmt::Result {
    writeln!(page, "\n## IPTC Photo Metadata 2025.1\n\nThese are XMP properties. The members of structures follow.")?;
    property_table(page, &Vec::from_iter(schema::all()))?;

    let structures = structures();
    let mut written = Vec::new();
    for structure in &structures {
        let paths = member_paths(structure);
        if written.contains(&paths) {
            continue;
        }
        let alike = structures.iter().filter(|other| member_paths(other) == paths);
        writeln!(page, "\n### {}", Vec::from_iter(alike.map(|other| other.name)).join(", "))?;
        property_table(page, &Vec::from_iter(structure.members()))?;
        written.push(paths);
    }
    Ok(())
}

/// Every property that has members, the outermost first.
fn structures() -> Vec<&'static PropertyDef> {
    let mut defs: Vec<&PropertyDef> = schema::all().collect();
    let mut next = 0;
    while let Some(def) = defs.get(next) {
        defs.extend(def.members());
        next += 1;
    }
    defs.retain(|def| !def.members().is_empty());
    defs
}

fn member_paths(structure: &PropertyDef) -> Vec<&'static str> {
    structure.members().iter().map(|member| member.path).collect()
}

fn property_table(page: &mut String, defs: &[&PropertyDef]) -> fmt::Result {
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
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tags.md");
    let page = reference().unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == page, "docs/tags.md is out of date: run UPDATE_DOCS=1 cargo test reference");
}
