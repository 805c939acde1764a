//! Variables, and templates made from other files.

use crate::edit::Edit;
use crate::edit::template::{Expansion, Facts, Line, Mode, Template};
use crate::error::Result;
use crate::metadata::Field::{self, Caption, Copyright, Creator, Headline, Taken, Title};
use crate::testing::fixtures::{alt, camera, edited, exif_jpeg, packet, set};

fn expand(lines: &[(Field, &str)], photo: &[(Field, &str)]) -> Result<Expansion> {
    let fields = lines.iter().map(|&(field, text)| Line { field, text: text.into(), mode: Mode::Replace }).collect();
    let known =
        |wanted: Field| photo.iter().filter(|(field, _)| *field == wanted).map(|(_, text)| (*text).into()).collect();
    let facts = Facts { path: "a.jpg".as_ref(), frame: 0, camera: String::new(), field: &known };
    Template { name: String::new(), fields }.expand(&facts)
}

fn setting(field: Field, text: &str) -> Edit {
    set(field, text).edit
}

fn loaded(contents: &[u8]) -> Result<Template> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("source"), contents).unwrap();
    Template::load(&folder.path().join("source"))
}

#[test]
fn variables_see_the_templates_own_values_in_any_order() {
    let mut lines = [(Copyright, "© {year} {creator}"), (Creator, "Staff"), (Taken, "1952")];
    for _ in 0..lines.len() {
        lines.rotate_left(1);
        let expansion = expand(&lines, &[(Creator, "Other")]).unwrap();
        assert!(expansion.edits.contains(&setting(Copyright, "© 1952 Staff")) && expansion.warnings.is_empty());
    }
}

#[test]
fn a_fields_own_name_is_the_photos_value() {
    let expansion = expand(&[(Caption, "FILE: {caption}")], &[(Caption, "Boats")]).unwrap();
    assert_eq!((expansion.edits, expansion.warnings.len()), (vec![setting(Caption, "FILE: Boats")], 0));
}

#[test]
fn a_circle_is_reported_and_reads_the_old_values() {
    let expansion = expand(&[(Title, "{headline}"), (Headline, "{title}")], &[(Title, "T"), (Headline, "H")]).unwrap();
    assert_eq!(expansion.edits, [setting(Title, "H"), setting(Headline, "T")]);
    assert!(matches!(&expansion.warnings[..], [warning] if warning.contains("circle")));
}

#[test]
fn an_empty_variable_is_reported() {
    let warnings = expand(&[(Copyright, "© {creator}")], &[]).unwrap().warnings;
    assert_eq!(warnings, ["{creator} is empty in the template's copyright"]);
}

#[test]
fn a_partial_date_gives_only_what_is_known() {
    let photo = [(Taken, "1952-06")];
    assert_eq!(expand(&[(Title, "{date}, {month}")], &photo).unwrap().edits, [setting(Title, "1952-06, 06")]);
    assert!(expand(&[(Title, "{day}")], &photo).unwrap_err().to_string().contains("dated only 1952-06"));
}

#[test]
fn a_template_is_made_from_a_photo_or_an_xmp_file() {
    let photo = edited(&exif_jpeg(camera()), &[set(Title, "A {b}")]);
    let xmp = packet("", &alt("dc:title", "A {b}"));
    for source in [&photo[..], xmp.as_bytes()] {
        let lines = loaded(source).unwrap().fields;
        assert!(lines.contains(&Line { field: Title, text: "A {{b}}".into(), mode: Mode::Replace }));
        assert!(lines.iter().all(|line| line.field != Taken));
    }
}

#[test]
fn a_file_without_text_fields_makes_no_template() {
    assert!(loaded(packet("", "").as_bytes()).unwrap_err().to_string().contains("no text fields"));
}
