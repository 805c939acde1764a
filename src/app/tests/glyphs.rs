//! The window's own text needs no font of the system's.

use crate::app::tests::window::{Window, captioned};
use crate::app::ui::commands::{self, COMMANDS};
use crate::app::ui::theme::{SIGN_FONT, SYMBOL_FONT};
use eframe::egui;
use epaint_default_fonts::UBUNTU_LIGHT;
use skrifa::{FontRef, MetadataProvider};
use std::fs;
use std::path::Path;
use std::process::Command;

/// These hold tables of encodings, or captions and dates as users would write them.
const NOT_OWN_TEXT: [&str; 5] = ["jis.rs", "date_spellings.rs", "testing", "fixtures.rs", "samples"];
/// Draws its stars with egui, which has the symbol font. Labels for users' text do not have it.
const DRAWS_STARS: &str = "field_controls.rs";

fn has(font: &[u8], letter: char) -> bool {
    letter.is_ascii() || FontRef::new(font).unwrap().charmap().map(letter).is_some()
}

fn add_lacking(path: &Path, lacking: &mut Vec<String>) {
    if path.file_stem().unwrap() == "tests" || NOT_OWN_TEXT.iter().any(|name| path.ends_with(name)) {
        return;
    }
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            add_lacking(&entry.unwrap().path(), lacking);
        }
    } else if path.extension().is_some_and(|ending| ending == "rs") {
        let source = fs::read_to_string(path).unwrap();
        let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for letter in line.chars().filter(|&letter| !is_provided_for(path, letter)) {
                lacking.push(format!("{letter} in {}", path.display()));
            }
        }
    }
}

fn is_provided_for(path: &Path, letter: char) -> bool {
    has(UBUNTU_LIGHT, letter) || (path.ends_with(DRAWS_STARS) && has(SYMBOL_FONT, letter)) || has(SIGN_FONT, letter)
}

#[test]
fn every_sign_in_the_source_is_in_a_carried_font() {
    let mut lacking = Vec::new();
    add_lacking(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut lacking);
    assert!(lacking.is_empty(), "{lacking:#?}");
}

#[test]
fn every_name_of_a_key_is_in_a_carried_font() {
    let ctx = egui::Context::default();
    ctx.set_os(egui::os::OperatingSystem::Nix);
    for row in COMMANDS {
        let keys = commands::keys(&ctx, row.command);
        assert!(keys.chars().all(|letter| has(UBUNTU_LIGHT, letter)), "{keys}");
    }
}

#[test]
fn a_caption_that_no_carried_font_has_is_shown() {
    Window::on(&[("a.jpg", captioned("湖の夕暮れ", "湖"))]).settle();
}

/// fontconfig reads its variable once, so this takes a process of its own.
#[test]
fn a_system_without_fonts_does_not_end_the_window() {
    let config = tempfile::NamedTempFile::new().unwrap();
    fs::write(&config, "<fontconfig/>").unwrap();
    let mut tests = Command::new(std::env::current_exe().unwrap());
    tests.arg("a_caption_that_no_carried_font_has_is_shown").env("FONTCONFIG_FILE", config.path());
    let report = String::from_utf8(tests.output().unwrap().stdout).unwrap();
    assert!(report.contains("ok. 1 passed"), "{report}");
}
