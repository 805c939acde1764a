//! What the tests of planning share.

mod any_tree;
mod consent;
mod copies;
mod credentials;
mod homes;
mod incomplete;
mod jpeg_blocks;
mod keywords;
mod layout;
mod new_exif;
mod privacy;
mod properties;
mod sidecars;
mod single_tags;
mod taken;
mod translations;
mod unreadable;

use super::*;
use crate::container::build::{NewIfd, build_version};
use crate::container::{ByteOrder, Kind, Source, Value, id, jpeg, trailer};
use crate::edit::Edit;
use crate::metadata::Field::{self, *};
use crate::photo::{Format, history, listing};
use crate::testing::fixtures::*;

fn plan(file: &[u8], edits: &[FrameEdit]) -> Plan {
    Plan::new(&open(file), edits).unwrap()
}

fn refusal(file: &[u8], edit: FrameEdit) -> String {
    Plan::new(&open(file), &[edit]).unwrap_err().to_string()
}

fn tag(group: &str, tag: &str, text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::SetTag { group: group.into(), tag: tag.into(), text: text.into() })
}

fn history_of(file: &[u8], frame: usize) -> String {
    let photo = open(file);
    history::text(&photo, &photo.frames[frame])
}
