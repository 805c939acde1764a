//! Wildcards, and the many names that one file has.

use crate::windows::SET_CITY;
use crate::{Desk, PHOTO};
use std::fs;
use std::hash::Hasher;
use twox_hash::XxHash3_64;

fn found(desk: &Desk, pattern: &str) -> Vec<String> {
    desk.ok(&["cutline", "find", pattern]).lines().map(str::to_owned).collect()
}

#[test]
fn a_wildcard_matches_in_any_case_and_in_folders() {
    let desk = Desk::new();
    for name in [r"day 1\a.jpg", r"day 1\._a.jpg", r"day 2\B.JPG", r"day 10\c.jpg"] {
        desk.add_photo(name);
    }
    assert_eq!(found(&desk, r"day ?\*.jpg"), [r"day 1\a.jpg", r"day 2\B.JPG"]);
}

#[test]
fn brackets_in_a_pattern_stand_for_themselves() {
    let desk = Desk::new();
    desk.add_photo("a[1].jpg");
    desk.add_photo("a1.jpg");
    assert_eq!(found(&desk, "a[1]*"), ["a[1].jpg"]);
}

#[test]
fn a_match_is_never_taken_for_a_flag() {
    let desk = Desk::new();
    desk.add_photo("-r.jpeg");
    assert_eq!(found(&desk, "*.jpeg"), [r".\-r.jpeg"]);
}

#[test]
fn the_value_of_an_option_is_no_pattern() {
    let desk = Desk::new();
    desk.ok(&["cutline", "set", "--city", "2-*", "2-*"]);
    assert_eq!(desk.city(PHOTO), "2-*");
}

#[test]
fn a_pattern_that_matches_nothing_fails() {
    assert!(Desk::new().fails(1, &["cutline", "info", "*.nef"]).contains("*.nef: no file matches"));
}

#[test]
fn no_message_shows_a_verbatim_path() {
    let desk = Desk::new();
    desk.add_photo("taken.jpg");
    let commands: [&[&str]; 6] = [
        &SET_CITY,
        &["cutline", "revert", "--last-batch"],
        &["cutline", "rename", PHOTO, "--name", "taken"],
        &["cutline", "rename", PHOTO, "--name", "free"],
        &["cutline", "rename", "--undo"],
        &["cutline", "import", ".", "-o", "inside"],
    ];
    for command in commands {
        let output = desk.run(command);
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!said.is_empty() && !said.contains(r"\?\"), "{command:?}: {said}");
    }
}

#[test]
fn a_record_with_verbatim_paths_is_still_found() {
    const BODY_AT: usize = 20;
    let desk = Desk::new();
    let original = desk.file(PHOTO);
    desk.ok(&SET_CITY);

    let record = fs::read(desk.only_record()).unwrap();
    let (head, body) = record[..record.len() - size_of::<u64>()].split_at(BODY_AT);
    let (facts, splices) = body.split_at(body.iter().position(|&byte| byte == b'\n').unwrap());
    let mut facts: serde_json::Value = serde_json::from_slice(facts).unwrap();
    let verbatim = desk.path(PHOTO).canonicalize().unwrap().into_os_string().into_string().unwrap();
    facts["photo"] = verbatim.as_str().into();
    facts["target"] = verbatim.as_str().into();
    let body = [facts.to_string().as_bytes(), splices].concat();
    fs::write(desk.only_record(), [head, &body, &XxHash3_64::oneshot(&body).to_be_bytes()].concat()).unwrap();

    let mut key = XxHash3_64::new();
    verbatim.encode_utf16().for_each(|unit| key.write(&unit.to_le_bytes()));
    assert!(desk.only_record().to_string_lossy().contains(&format!("{:x}", key.finish())));
    assert!(!desk.ok(&["cutline", "revert", "--last-batch"]).contains(r"\?\"));
    assert!(desk.file(PHOTO) == original);
}

#[test]
#[ignore = "needs Windows: Wine 8 cannot resolve so long a path"]
fn a_path_of_over_260_characters_is_saved_and_renamed() {
    let desk = Desk::new();
    let folder = vec!["x".repeat(100); 3].join(r"\");
    let photo = format!(r"{folder}\a.jpg");
    desk.add_photo(&photo);
    desk.ok(&["cutline", "set", &photo, "--city", "Leith"]);
    desk.ok(&["cutline", "rename", &photo, "--name", "b"]);
    assert_eq!(desk.city(&format!(r"{folder}\b.jpg")), "Leith");
}

/// The 8.3 name of [`PHOTO`].
fn short_name(desk: &Desk) -> String {
    let listing = desk.ok(&["cmd", "/c", "dir", "/x", PHOTO]);
    listing.split_whitespace().find(|word| word.contains('~') && word.ends_with(".JPG")).unwrap().to_owned()
}

#[test]
fn a_file_under_four_names_is_saved_once() {
    let desk = Desk::new();
    fs::hard_link(desk.path(PHOTO), desk.path("link.jpg")).unwrap();
    let printed = desk.ok(&[&SET_CITY[..], &["link.jpg", &PHOTO.to_uppercase(), &short_name(&desk)]].concat());
    assert_eq!(printed.lines().count(), 1, "{printed}");
}

#[test]
fn no_output_replaces_its_source_in_another_case_or_by_its_short_name() {
    let desk = Desk::new();
    let original = desk.file(PHOTO);
    for name in [PHOTO.to_uppercase(), short_name(&desk)] {
        desk.fails(1, &["cutline", "export", PHOTO, "-o", &name, "--force"]);
    }
    assert!(desk.file(PHOTO) == original);
}

#[test]
fn a_save_under_another_spelling_keeps_the_name() {
    let desk = Desk::new();
    let names = desk.names();
    desk.ok(&["cutline", "set", &PHOTO.to_uppercase(), "--city", "Leith"]);
    desk.ok(&["cutline", "set", &short_name(&desk), "--city", "Perth"]);
    assert_eq!(desk.names(), names);
    assert_eq!(desk.city(PHOTO), "Perth");
}

#[test]
fn a_rename_can_change_only_the_case() {
    let desk = Desk::new();
    desk.add_photo("quay.jpg");
    desk.ok(&["cutline", "rename", "quay.jpg", "--name", "QUAY"]);
    assert!(desk.names().contains(&"QUAY.jpg".to_owned()));
}

#[test]
fn a_rename_spares_a_file_whose_name_differs_in_case() {
    let desk = Desk::new();
    fs::write(desk.path("QUAY.JPG"), "another").unwrap();
    desk.fails(1, &["cutline", "rename", PHOTO, "--name", "quay"]);
    assert!(desk.path(PHOTO).exists() && desk.file("QUAY.JPG") == b"another");
}

/// No listing shows that this name is taken, so it is the rename itself that must refuse.
#[test]
fn a_rename_spares_a_file_whose_short_name_it_wants() {
    let desk = Desk::new();
    let original = desk.file(PHOTO);
    desk.ok(&["cutline", "set", PHOTO, "--city", "Leith", "-o", "other.jpg"]);
    desk.fails(1, &["cutline", "rename", "other.jpg", "--name", short_name(&desk).trim_end_matches(".JPG")]);
    assert!(desk.path("other.jpg").exists() && desk.file(PHOTO) == original);
}
