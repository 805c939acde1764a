//! `deliver`, and `export` with its metadata.

use crate::{Desk, PHOTO};

fn captioned_desk() -> Desk {
    let desk = Desk::new();
    desk.ok(&["cutline", "set", PHOTO, "--caption", "Dusk", "--gps", "51.5,-0.1", "--field", "label=Purple"]);
    desk
}

#[test]
fn a_filter_chooses_and_a_pattern_names() {
    let desk = captioned_desk();
    let before = desk.file(PHOTO);
    desk.ok(&[
        "cutline",
        "deliver",
        ".",
        "-o",
        "out",
        "--label",
        "purple",
        "--name",
        "n{sequence}",
        "--max-bytes",
        "20kB",
    ]);
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
    assert_eq!(desk.info("out/n0001.jpg", 1)["fields"]["caption"], "Dusk");
    assert!(desk.file("out/n0001.jpg").len() <= 20_000 && desk.file(PHOTO) == before);
}

#[test]
fn a_flag_overrules_its_preset() {
    let desk = captioned_desk();
    let printed = desk.ok(&["cutline", "deliver", PHOTO, "-o", "out", "--preset", "web", "--max-size", "64"]);
    assert!(printed.contains("64"), "{printed}");
    assert!(desk.info(&format!("out/{PHOTO}"), 1)["fields"]["gps"].is_null());
}

#[test]
fn a_dry_run_names_the_copies_and_makes_no_folder() {
    let desk = Desk::new();
    assert!(desk.ok(&["cutline", "deliver", PHOTO, "-o", "out", "--dry-run"]).contains(" -> out"));
    assert!(!desk.path("out").exists());
}

#[test]
fn an_original_is_never_replaced() {
    let desk = Desk::new();
    let before = desk.file(PHOTO);
    assert!(desk.fails(1, &["cutline", "deliver", PHOTO, "-o", "."]).contains("nothing was written"));
    assert_eq!(desk.file(PHOTO), before);
}

#[test]
fn wrong_options_are_wrong_usage() {
    let desk = Desk::new();
    for wrong in [["--preset", "none"], ["--quality", "101"], ["--max-bytes", "big"], ["--name", "{nothing}"]] {
        desk.fails(2, &["cutline", "deliver", PHOTO, "-o", "out", wrong[0], wrong[1]]);
    }
}

#[test]
fn export_carries_the_fields_only_when_asked() {
    let desk = captioned_desk();
    desk.ok(&["cutline", "export", PHOTO, "-o", "bare.tif", "--max-size", "64"]);
    desk.ok(&["cutline", "export", PHOTO, "-o", "full.tif", "--max-size", "64", "--metadata"]);
    assert!(desk.info("bare.tif", 1)["fields"]["caption"].is_null());
    assert_eq!(desk.info("full.tif", 1)["fields"]["caption"], "Dusk");
}

#[test]
fn export_refuses_sixteen_bits_from_eight() {
    let desk = Desk::new();
    assert!(desk.fails(1, &["cutline", "export", PHOTO, "-o", "deep.png", "--depth", "16"]).contains("8 bits"));
}

/// Holds a folder whose path is too long to be read, even by root.
#[cfg(target_os = "linux")]
fn desk_with_unreadable_folder() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("shoot/deep")).unwrap();
    for _ in 0..17 {
        std::fs::create_dir(desk.path("outer")).unwrap();
        std::fs::rename(desk.path("shoot/deep"), desk.path("outer").join("x".repeat(250))).unwrap();
        std::fs::rename(desk.path("outer"), desk.path("shoot/deep")).unwrap();
    }
    std::fs::copy(desk.path(PHOTO), desk.path("shoot/a.jpg")).unwrap();
    desk
}

#[test]
#[cfg(target_os = "linux")]
fn a_delivery_goes_on_past_a_folder_that_cannot_be_read() {
    let desk = desk_with_unreadable_folder();
    assert!(desk.fails(1, &["cutline", "deliver", "-r", "shoot", "-o", "out"]).starts_with("cutline: shoot/deep/"));
    assert!(desk.path("out/a.jpg").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn an_edit_names_the_folder_that_cannot_be_read_and_changes_nothing() {
    let desk = desk_with_unreadable_folder();
    let said = desk.fails(1, &["cutline", "set", "-r", "shoot", "--rating", "1"]);
    assert!(said.starts_with("cutline: shoot/deep/") && said.contains("all of it is left out"));
    assert!(desk.file("shoot/a.jpg") == desk.file(PHOTO));
}

#[test]
fn a_name_that_tells_a_removed_location_is_warned_of() {
    let desk = Desk::new();
    desk.ok(&["cutline", "set", PHOTO, "--city", "Porto"]);
    let output = desk.run(&["cutline", "deliver", PHOTO, "-o", "out", "--remove", "location", "--name", "{city}"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("their names still tell it"));
    assert!(desk.path("out/Porto.jpg").exists());
}
