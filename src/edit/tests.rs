use super::sheet::{self, Sheet};
use super::template::Facts;
use super::*;
use crate::error::Result;
use crate::photo::Photo;
use crate::testing::fixtures::*;

/// Reads `text` as a sheet that lies beside a.jpg.
fn read(text: &[u8]) -> Result<Sheet> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.jpg"), plain_jpeg()).unwrap();
    std::fs::write(folder.path().join("sheet.csv"), text).unwrap();
    Sheet::read(&folder.path().join("sheet.csv"), None)
}

fn offer(caption: &str) -> FrameEdit {
    FrameEdit::everywhere(set(Field::Caption, caption).edit.into_offer())
}

#[test]
fn sheets_are_read_as_spreadsheets_save_them() {
    let wide = Vec::from_iter("\u{FEFF}file\tcaption\r\na.jpg\tCafé, 6°\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    for text in [
        "file,caption,city\na.jpg,\"Café, 6°\",\n".as_bytes(),
        "\u{FEFF}sep=;\r\nFile Name;Description\r\na.jpg;Café, 6°\r\n;\r\n".as_bytes(),
        b"Shoot list\r\rcaption,file\r\"Caf\xE9, 6\xB0\", a.jpg ",
        &wide,
    ] {
        let sheet = read(text).unwrap();
        assert_eq!((&sheet.files[0].1[..], sheet.problems.len()), (&[offer("Café, 6°")][..], 0));
    }
}

#[test]
fn a_row_that_could_be_misread_is_reported_by_its_line() {
    for (row, words) in [
        ("b.jpg,Words", "there is no file"),
        ("a.jpg,One, two", "more cells"),
        ("a.jpg,#NAME?", "spreadsheet's error"),
        (",Words", "names no file"),
    ] {
        let sheet = read(format!("file,caption\n{row}\n").as_bytes()).unwrap();
        assert!(sheet.problems[0].starts_with("line 2: ") && sheet.problems[0].contains(words), "{:?}", sheet.problems);
        assert!(sheet.files.is_empty());
    }
    assert!(read(b"file,caption\na.jpg,\"Open\na.jpg,Next\n").is_err());
    assert!(read(b"file,caption\na.jpg,Caf\xC3\xA9 \xFF").unwrap_err().to_string().contains("line 2: "));
}

#[test]
fn a_caption_like_a_formula_stays_text_and_comes_back() {
    for caption in ["=1+1", "-5 degrees", "@home", "'=quoted", "+44 \"20\",\nnext line"] {
        let mut photo: Photo = open(&edited(&plain_jpeg(), &[set(Field::Caption, caption)]));
        photo.path = "a.jpg".into();
        let row = sheet::rows(&photo).unwrap();
        assert!(row["a.jpg,".len()..].trim_start_matches('"').starts_with('\''), "{row}");
        assert_eq!(read((sheet::header() + &row).as_bytes()).unwrap().files[0].1, [offer(caption)]);
    }
}

#[test]
fn a_template_in_format_one_replaces_appends_and_fills() {
    let stored = br#"{"version": 1, "name": "Desk", "fields": [
        {"field": "copyright", "text": "(c) {year} {creator} {{x}}", "mode": "replace"},
        {"field": "caption", "text": "({filename}, {frame}, {camera})", "mode": "append"},
        {"field": "creator", "text": "Staff", "mode": "fill"},
        {"field": "city", "text": "Leith", "mode": "fill"}]}"#;
    let template: Template = crate::store::from_json(stored).unwrap();
    let known = |field: Field| match field {
        Field::Taken => vec!["2000-03-12 15:01:05".into()],
        Field::Creator | Field::Caption => vec![field.name().into()],
        _ => Vec::new(),
    };
    let facts = Facts { path: "shoot/a.jpg".as_ref(), frame: 1, camera: "Model".into(), field: &known };
    let wanted = [
        (Field::Copyright, "(c) 2000 creator {x}"),
        (Field::Caption, "caption (a.jpg, 2, Model)"),
        (Field::City, "Leith"),
    ];
    assert_eq!(template.expand(&facts).unwrap().edits, wanted.map(|(field, text)| set(field, text).edit));
    let undated = Facts { field: &|_| Vec::new(), ..facts };
    assert!(template.expand(&undated).unwrap_err().to_string().contains("needs a capture time"));
}

#[test]
fn a_stored_file_from_a_later_format_is_refused() {
    let fault = crate::store::from_json::<Template>(br#"{"version": 2, "fields": []}"#).unwrap_err();
    assert!(fault.to_string().contains("newer Cutline"));
}
