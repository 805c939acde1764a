//! `cutline find`.

use crate::{Desk, PHOTO};
use std::fs;

/// Copies of one photo under `archive`, each changed by its flags.
fn archive(photos: &[(&str, &[&str])]) -> Desk {
    let desk = Desk::new();
    for (name, flags) in photos {
        let name = format!("archive/{name}");
        fs::create_dir_all(desk.path(&name).parent().unwrap()).unwrap();
        fs::write(desk.path(&name), desk.file(PHOTO)).unwrap();
        if !flags.is_empty() {
            desk.ok(&[&["cutline", "set", &name, "--allow-capture-time"], *flags].concat());
        }
    }
    desk
}

fn found(desk: &Desk, flags: &[&str]) -> Vec<String> {
    let output = desk.ok(&[&["cutline", "find", "archive", "-r"], flags].concat());
    output.lines().map(|line| line.replace('\\', "/").replace("archive/", "")).collect()
}

#[test]
fn words_are_found_in_fields_translations_and_names() {
    let desk = archive(&[
        ("a/1.jpg", &["--caption", "Café on the quay"]),
        ("a/2.jpg", &["--language", "de", "--caption", "Im CAFÉ"]),
        ("b/3.jpg", &[]),
        ("b/café.jpg", &[]),
    ]);
    assert_eq!(found(&desk, &["--text", "cafe"]), ["a/1.jpg", "a/2.jpg", "b/café.jpg"]);
}

#[test]
fn every_filter_must_hold() {
    let desk = archive(&[
        ("1.jpg", &["--rating", "4", "--copyright", "", "--taken", "1952-06-14"]),
        ("2.jpg", &["--rating", "2", "--copyright", "", "--taken", "1952-06-14"]),
        ("3.jpg", &["--rating", "4", "--copyright", "Mine", "--taken", "1952-06-14"]),
        ("4.jpg", &["--rating", "4", "--copyright", "", "--taken", "1953"]),
    ]);
    let filters = ["--min-rating", "3", "--missing", "copyright", "--from", "1952-06", "--to", "1952"];
    assert_eq!(found(&desk, &filters), ["1.jpg"]);
}

#[test]
fn a_camera_is_found_by_part_of_its_name() {
    let desk = archive(&[("1.jpg", &["--tag", "IFD0:Model=Pinhole 9"]), ("2.jpg", &[])]);
    assert_eq!(found(&desk, &["--camera", "pinhole"]), ["1.jpg"]);
}

#[test]
fn json_is_that_of_info() {
    let desk = Desk::new();
    assert_eq!(desk.ok(&["cutline", "find", "--json", PHOTO]), desk.ok(&["cutline", "info", "--json", PHOTO]));
}

#[test]
fn a_bad_file_is_named_and_the_search_goes_on() {
    let desk = archive(&[("2.jpg", &[])]);
    fs::write(desk.path("archive/1.jpg"), "no photo").unwrap();
    let output = desk.run(&["cutline", "find", "archive"]);
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stdout.ends_with(b"2.jpg\n") && String::from_utf8_lossy(&output.stderr).contains("1.jpg"));
}

#[cfg(unix)]
#[test]
fn a_name_cannot_command_the_terminal_but_reaches_xargs_whole() {
    let desk = archive(&[("a\u{1b}[2J\n.jpg", &[])]);
    assert_eq!(desk.ok(&["cutline", "find", "archive"]), "archive/a\\u{1b}[2J\\n.jpg\n");
    assert_eq!(desk.ok(&["cutline", "find", "archive", "-0"]), "archive/a\u{1b}[2J\n.jpg\0");
}

#[test]
fn a_filter_that_makes_no_sense_is_wrong_usage() {
    let desk = Desk::new();
    assert!(desk.fails(2, &["cutline", "find", ".", "--missing", "captoin"]).contains("caption"));
    assert!(desk.fails(2, &["cutline", "find", ".", "--from", "1953", "--to", "1952"]).contains("later"));
}

#[test]
fn a_file_that_several_paths_lead_to_is_listed_once() {
    let desk = archive(&[("1.jpg", &[]), ("a/2.jpg", &[])]);
    assert_eq!(found(&desk, &["archive", "archive/a", "archive/a/../1.jpg"]), ["1.jpg", "a/2.jpg"]);
}
