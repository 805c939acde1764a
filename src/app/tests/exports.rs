//! Sheets, reports, repairs and conversions.

use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::export::ConversionKind;
use crate::app::tests::window::{Window, captioned};
use crate::container::{ByteOrder, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;
use std::fs;

#[test]
fn the_check_tab_repairs_and_the_archive_menu_writes() {
    let mut window = Window::on(&[(
        "a.tif",
        tiff(ByteOrder::Big, &[ep_frame(0).with_text(id::DATE_TIME_ORIGINAL, "2000-03-12 15:01:05"), ep_frame(1)]),
    )]);
    window.ctrl(Key::Num4);
    window.click("Repair 1…");
    window.see("After saving");
    window.click("Save");
    window.see("TIFF/EP: no findings");
    window.command(Command::Record);
    window.see("messageDigest");
    window.press(Key::Escape);
    for (command, name, frames) in [
        (Command::Convert(ConversionKind::PackBurst), "packed.tif", 2),
        (Command::Convert(ConversionKind::Nsk), "nsk.tif", 1),
    ] {
        window.command(command);
        window.until(
            "the conversion",
            |state| matches!(&state.dialogs[..], [Dialog::Convert(dialog)] if dialog.made.is_some()),
        );
        window.click("Choose where…");
        assert_eq!(open(&window.write_as(name)).frames.len(), frames);
    }
    window.command(Command::CheckReport);
    assert!(contains(&window.write_as("report.html"), "a.tif"));
}

#[test]
fn the_check_tab_and_its_report_decode_the_pictures_when_asked() {
    let cut_short = raster((8, 8), 1, &[8], &[&[0xF1, 7]]).with_short(id::COMPRESSION, 32773);
    let mut window = Window::on(&[("a.tif", tiff(ByteOrder::Big, &[cut_short]))]);
    window.ctrl(Key::Num4);
    window.click("Decode the pictures, to find damage");
    window.see("cannot be decoded in full");
    window.command(Command::CheckReport);
    assert!(contains(&window.write_as("report.html"), "cannot be decoded in full"));
}

#[test]
fn a_sheet_goes_out_and_comes_back_through_a_preview() {
    let mut window = Window::on(&[("a.jpg", captioned("Before", ""))]);
    window.command(Command::ExportSheet);
    let sheet = String::from_utf8(window.write_as("sheet.csv")).unwrap();
    fs::write(window.path("sheet.csv"), sheet.replace("Before", "Afterwards")).unwrap();
    window.command(Command::ImportSheet);
    window.fill("File name", "sheet.csv");
    window.press(Key::Enter);
    window.see("Afterwards");
    window.click("Save");
    window.wait("the import", |window| field(&window.file("a.jpg"), 0, Field::Caption) == "Afterwards");
}

fn import_sheet(window: &mut Window) {
    fs::write(window.path("sheet.csv"), "file,caption\na.jpg,From the sheet\n").unwrap();
    window.command(Command::ImportSheet);
    window.fill("File name", "sheet.csv");
    window.click("Choose");
}

#[test]
fn a_file_that_changes_during_the_review_of_a_sheet_is_asked_about() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    import_sheet(&mut window);
    window.see("From the sheet");
    fs::write(window.path("a.jpg"), captioned("Theirs", "")).unwrap();
    window.click("Save");

    window.see("Changed by another program");
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Caption), "Theirs");

    window.click("Reload and review");
    window.see("From the sheet");
    window.click("Save");
    window.wait("the save", |window| field(&window.file("a.jpg"), 0, Field::Caption) == "From the sheet");
}

#[test]
fn a_sheet_asks_about_a_file_that_changed_after_editing_began() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.fill("Headline", "Typed");
    fs::write(window.path("a.jpg"), captioned("Theirs", "")).unwrap();
    import_sheet(&mut window);
    window.see("Changed by another program");
}

#[test]
fn a_sheet_never_replaces_one_of_its_photos() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::ExportSheet);
    window.fill("File name", "a.jpg");
    window.click("Write");
    window.click("Replace");
    window.see("which it is made from");
    assert_eq!(window.file("a.jpg"), plain_jpeg());
}

#[test]
fn a_template_is_taken_from_an_xmp_file() {
    let mut window = Window::on(&[("a.jpg", exif_jpeg(camera()))]);
    fs::write(window.path("desk.xmp"), packet("", &alt("dc:title", "Harbour Press"))).unwrap();
    window.command(Command::Templates);
    window.click("Take from a photo or XMP file…");
    window.fill("File name", "desk.xmp");
    window.click("Choose");
    window.see("Harbour Press");
}

#[test]
fn a_single_photo_becomes_a_tiff_ep() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::Convert(ConversionKind::PackBurst));
    window.until(
        "the conversion",
        |state| matches!(&state.dialogs[..], [Dialog::Convert(dialog)] if dialog.made.is_some()),
    );
    window.click("Choose where…");
    assert_eq!(open(&window.write_as("a.tif")).format, crate::photo::Format::TiffEp);
}
