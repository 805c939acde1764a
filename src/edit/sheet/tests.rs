//! Sheets that have been through a spreadsheet.

use crate::edit::sheet::Sheet;
use crate::edit::{Edit, FrameEdit};
use crate::error::Result;
use crate::metadata::Field::{self, Caption, Rating, Taken};
use crate::testing::fixtures::{camera, exif_jpeg};

/// A worksheet of notes, then one with a title, a header in row 3, a good row 4, and 03/04/2019 as text in row 6.
const WORKBOOK: &[u8] = include_bytes!("captions.xlsx");

/// Reads a sheet that lies beside a.jpg, which was taken at 2000-03-12 15:01:05.
fn read(contents: &[u8]) -> Result<Sheet> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.jpg"), exif_jpeg(camera())).unwrap();
    std::fs::write(folder.path().join("sheet"), contents).unwrap();
    Sheet::read(&folder.path().join("sheet"), None)
}

fn offer(field: Field, text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::Offer { field, values: vec![text.into()] })
}

#[test]
fn a_respelled_date_leaves_the_rest_of_its_row_in_force() {
    let sheet = read(b"file,caption,taken\na.jpg,Boats,3/12/00 3:01 PM\n").unwrap();
    assert_eq!(sheet.files[0].1, [offer(Caption, "Boats")]);
}

#[test]
fn a_zone_after_a_time_is_set() {
    let sheet = read(b"file,taken\na.jpg,2001-02-03T04:05:06-05:00\n").unwrap();
    let zone = FrameEdit::everywhere(Edit::of_zone("-5").unwrap());
    assert_eq!(sheet.files[0].1, [offer(Taken, "2001-02-03 04:05:06"), zone]);
}

#[test]
fn a_workbook_gives_its_texts_numbers_and_dates() {
    let wanted = [offer(Caption, "Café\nat dawn"), offer(Rating, "4"), offer(Taken, "2021-03-04 10:00:07")];
    assert_eq!(read(WORKBOOK).unwrap().files[0].1, wanted);
}

#[test]
fn a_workbooks_ambiguous_date_is_refused_by_its_row() {
    let problems = read(WORKBOOK).unwrap().problems;
    assert!(matches!(&problems[..], [problem] if problem.starts_with("line 6: “03/04/2019” could be")), "{problems:?}");
}

#[test]
fn a_workbook_that_is_cut_short_is_refused() {
    assert!(read(&WORKBOOK[..WORKBOOK.len() / 2]).unwrap_err().to_string().contains("workbook cannot be read"));
}
