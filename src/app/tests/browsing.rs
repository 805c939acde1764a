//! Opening folders, and the keys that move through them.

use crate::app::tests::window::Window;
use crate::app::ui::commands::{self, COMMANDS};
use crate::testing::fixtures::*;
use std::fs;

#[test]
fn a_photo_whose_name_has_no_ending_is_the_one_shown() {
    let window = Window::on(&[("scan", burst(1)), ("a.jpg", plain_jpeg())]);
    assert_eq!(window.state().title(), "scan — Cutline");
}

#[test]
fn the_grid_notices_new_files() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    fs::write(window.path("b.jpg"), plain_jpeg()).unwrap();
    window.until("the new file", |state| state.arrangement.cells.len() == 2);
    fs::remove_file(window.path("a.jpg")).unwrap();
    window.until("the old file to go", |state| state.arrangement.cells.len() == 1);
}

#[test]
fn no_two_commands_share_their_keys() {
    for row in COMMANDS {
        assert!(
            row.keys.is_none_or(|keys| commands::for_key(keys.logical_key, keys.modifiers) == Some(row.command)),
            "{}",
            row.label
        );
    }
}
