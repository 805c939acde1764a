//! `cutline import`.

use super::*;

fn with_card() -> Desk {
    let desk = Desk::new();
    for (folder, sample) in [("card/100", PHOTO), ("card/101", BURST)] {
        std::fs::create_dir_all(desk.path(folder)).unwrap();
        std::fs::write(desk.path(folder).join("A.JPG"), desk.file(sample)).unwrap();
    }
    desk
}

const NUMBERED: [&str; 9] = ["cutline", "import", "card", "-o", "job", "--backup", "safe", "--name", "{sequence}"];

#[test]
fn the_last_line_says_that_the_card_is_safe() {
    let printed = with_card().ok(&NUMBERED);
    assert_eq!(printed.lines().last(), Some("Everything in card is safely imported and backed up."));
}

#[test]
fn a_dry_run_shows_the_names_and_writes_nothing() {
    let desk = with_card();
    assert!(desk.ok(&[&NUMBERED[..], &["--dry-run"]].concat()).contains("0002.JPG"));
    assert!(!desk.path("job").exists() && !desk.path("safe").exists());
}

#[test]
fn a_clash_fails_and_says_what_solves_it() {
    let desk = with_card();
    assert!(desk.fails(1, &NUMBERED[..5]).contains("{sequence}"));
    assert!(!desk.path("job").exists());
}

#[test]
fn a_pattern_that_makes_a_folder_is_wrong_usage() {
    assert!(with_card().fails(2, &[&NUMBERED[..8], &["a/{sequence}"]].concat()).contains("no folders"));
}

#[test]
fn a_culled_photo_is_told_of_and_comes_back_only_when_asked_for() {
    let desk = with_card();
    desk.ok(&NUMBERED);
    std::fs::remove_file(desk.path("job/0001.JPG")).unwrap();
    assert!(desk.ok(&NUMBERED).lines().last().unwrap().starts_with("NOT everything"));
    assert!(!desk.path("job/0001.JPG").exists());
    desk.ok(&[&NUMBERED[..], &["--again"]].concat());
    assert!(desk.path("job/0001.JPG").exists());
}
