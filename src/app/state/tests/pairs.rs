//! A raw file and its JPEG are one photo.

use crate::app::state::action::{
    DialogAction, EditAction, FolderAction, Selecting, TagAction, TemplateAction, ViewAction,
};
use crate::app::state::command::Command;
use crate::app::state::dialog::{Correction, TimeDialog};
use crate::app::state::file::Shot;
use crate::app::state::filter::{Filter, Stars};
use crate::app::state::replacing::{ReplaceAction, ReplaceForm};
use crate::app::state::settings::{Setting, Settings};
use crate::app::state::tests::session::{Session, captioned};
use crate::app::state::{marks, pair_facts};
use crate::captioning::replace::Replacement;
use crate::edit::Edit;
use crate::edit::template::{Line, Mode, Template};
use crate::metadata::Field;
use crate::testing::fixtures::{camera, edited, exif_jpeg, packet, plain_jpeg, raw_with, set};
use std::fs;

/// `0.jpg`, `1.jpg` and so on, each with a raw file that has these properties.
fn pairs_of(jpegs: &[Vec<u8>], raw_properties: &str) -> Session {
    let mut session = Session::on(jpegs);
    for number in 0..jpegs.len() {
        fs::write(session.path(&format!("{number}.nef")), raw_with(raw_properties)).unwrap();
    }
    session.notice_changes();
    session
}

fn two_pairs() -> Session {
    pairs_of(&[plain_jpeg(), plain_jpeg()], "")
}

/// `0.nef` has just been listed.
fn with_unread_raw(jpeg: Vec<u8>) -> Session {
    let mut session = Session::on(&[jpeg]);
    fs::write(session.path("0.nef"), raw_with("")).unwrap();
    session.send(FolderAction::ChangedOnDisk);
    while session.state.arrangement.pairing.is_empty() {
        session.do_task(0);
    }
    assert!(session.state.file(shot(&session, "0.nef")).is_unread());
    session
}

fn shot(session: &Session, name: &str) -> Shot {
    Shot::first(session.state.folder.find(&session.path(name)).unwrap())
}

fn shown(session: &Session) -> Vec<&str> {
    session.state.arrangement.order.iter().map(|&file| session.state.folder.files[file].name.as_str()).collect()
}

/// Of `0.jpg` and `0.nef`, with their unsaved edits.
fn both(session: &Session, field: Field) -> [String; 2] {
    ["0.jpg", "0.nef"].map(|name| session.state.value(shot(session, name), field).join("; "))
}

fn both_stored(session: &Session, field: Field) -> [String; 2] {
    ["0.jpg", "0.nef"].map(|name| session.stored(name, field))
}

fn last_notice(session: &Session) -> &str {
    &session.state.notices.list.last().unwrap().text
}

#[test]
fn a_pair_is_shown_once_as_its_jpeg() {
    let session = two_pairs();
    assert_eq!(shown(&session), ["0.jpg", "1.jpg"]);
    assert_eq!(pair_facts::badge(&session.state, 0).unwrap(), "NEF+JPG");
}

#[test]
fn the_setting_parts_them() {
    let mut session = two_pairs();
    session.send(Setting::PairFiles(false));
    session.send(Command::Rate(2));
    assert_eq!(shown(&session), ["0.jpg", "0.nef", "1.jpg", "1.nef"]);
    assert_eq!(both(&session, Field::Rating), ["2", ""]);
}

#[test]
fn settings_from_before_pairs_join_them() {
    assert!(serde_json::from_str::<Settings>(r#"{"stack-bursts": false}"#).unwrap().pair_files);
}

#[test]
fn opening_the_raw_file_shows_the_raw_file() {
    let mut session = two_pairs();
    session.send(FolderAction::Open(vec![session.path("1.nef")]));
    session.finish();
    assert_eq!(shown(&session), ["0.jpg", "1.nef"]);
    assert_eq!(session.state.current(), Some(shot(&session, "1.nef")));
}

#[test]
fn a_pair_whose_jpeg_is_unreadable_shows_its_raw_file() {
    assert_eq!(shown(&pairs_of(&[plain_jpeg(), b"no photo".to_vec()], "")), ["0.jpg", "1.nef"]);
}

#[test]
fn switching_files_keeps_the_selection_and_the_burst() {
    let mut session = pairs_of(&[exif_jpeg(camera()), exif_jpeg(camera())], "");
    session.send(Command::SelectAll);
    session.send(Command::OtherFile);
    assert_eq!(shown(&session), ["0.nef", "1.jpg"]);
    assert_eq!(session.state.shown_targets().len(), 2);
    assert_eq!(session.state.burst().len(), 2);
}

#[test]
fn save_and_next_writes_both_files_and_goes_to_the_next_photo() {
    let mut session = two_pairs();
    session.type_in(Field::Caption, "Harbour");
    assert_eq!(session.state.form.unsaved_photos, 1);
    session.send(Command::SaveAndNext);
    session.finish();

    assert_eq!(both_stored(&session, Field::Caption), ["Harbour", "Harbour"]);
    assert_eq!(last_notice(&session), "Saved 0.jpg and 0.nef.");
    assert_eq!(session.state.current(), Some(shot(&session, "1.jpg")));
}

#[test]
fn a_position_that_was_saved_to_both_files_is_no_difference() {
    let mut session = two_pairs();
    session.type_in(Field::Gps, "51.50072919, -0.12462543");
    session.send(Command::Save);
    session.finish();
    assert!(session.state.drafts.is_empty());
    assert_eq!(pair_facts::differing_fields(&session.state, 0), []);
}

#[test]
fn ratings_that_are_saved_at_once_reach_both_files() {
    let mut session = two_pairs();
    session.send(Setting::SaveRatingsAtOnce(true));
    session.send(Command::Rate(4));
    session.finish();
    assert_eq!(both_stored(&session, Field::Rating), ["4", "4"]);
}

#[test]
fn undo_and_discard_reach_both_files() {
    for command in [Command::Undo, Command::Discard] {
        let mut session = two_pairs();
        session.type_in(Field::Caption, "Harbour");
        session.send(command);
        assert!(session.state.drafts.is_empty(), "{command:?}");
    }
}

#[test]
fn a_burst_edit_reaches_the_other_photos_raw_files() {
    let mut session = pairs_of(&[exif_jpeg(camera()), exif_jpeg(camera())], "");
    session.type_in(Field::Caption, "Goal");
    session.send(Command::WholeBurst);
    session.send(Command::Save);
    session.finish();
    assert_eq!(session.stored("1.nef", Field::Caption), "Goal");
    assert_eq!(last_notice(&session), "Saved 2 photos (4 files).");
}

#[test]
fn each_file_turns_from_its_own_orientation() {
    let mut session = pairs_of(&[edited(&plain_jpeg(), &[set(Field::Orientation, "6")])], "");
    session.send(Command::RotateRight);
    assert_eq!(both(&session, Field::Orientation), ["3", "6"]);
    session.send(EditAction::Make(Edit::Set { field: Field::Orientation, values: vec!["4".into()] }));
    assert_eq!(both(&session, Field::Orientation), ["4", "5"]);
}

#[test]
fn a_template_gives_both_files_the_same_words() {
    let mut session = two_pairs();
    let line = Line { field: Field::Title, text: "{filename}".into(), mode: Mode::Replace };
    session.send(Command::Templates);
    session.send(TemplateAction::Change(Template { name: String::new(), fields: vec![line] }));
    session.send(TemplateAction::Apply);
    assert_eq!(both(&session, Field::Title), ["0.jpg", "0.jpg"]);
    assert!(last_notice(&session).starts_with("Applied to 1 photo."));
}

#[test]
fn find_and_replace_reaches_both_files() {
    let mut session = two_pairs();
    session.type_in(Field::Caption, "Old town");
    let replacement = Replacement { find: "Old".into(), with: "New".into(), ..Replacement::default() };
    session.send(Command::Replace);
    session.send(ReplaceAction::Change(ReplaceForm { replacement, field: None }));
    session.send(ReplaceAction::Apply);
    assert_eq!(both(&session, Field::Caption), ["New town", "New town"]);
}

#[test]
fn a_tag_is_removed_only_from_the_file_on_show() {
    let mut session = two_pairs();
    session.send(TagAction::RemoveItem(vec!["dc:subject[1]".into()]));
    assert_eq!(session.state.drafts.paths(), [session.path("0.jpg")]);
}

#[test]
fn a_filter_accepts_a_photo_if_any_of_its_files_passes() {
    let mut session = Session::with_captions(&["", ""]);
    fs::write(session.path("1.nef"), raw_with("")).unwrap();
    fs::write(session.path("1.xmp"), packet("xmlns:xmp='http://ns.adobe.com/xap/1.0/' xmp:Rating='4'", "")).unwrap();
    session.notice_changes();
    session.send(FolderAction::Filter(Filter { stars: Stars::AtLeast(3), ..Filter::default() }));
    assert_eq!(shown(&session), ["1.jpg"]);
}

#[test]
fn a_photo_whose_files_differ_is_marked_and_not_shown_as_rejected() {
    let session = pairs_of(&[edited(&plain_jpeg(), &[set(Field::Rating, "-1")])], "xmp:Rating='4'");
    assert_eq!(marks::best_rating(&session.state, &[0]), Some(4));
    assert_eq!(marks::troubles(&session.state, &[0])[0].text, "The photo's files differ: Rating");
}

#[test]
fn the_box_holds_the_text_of_the_file_on_show_though_the_other_differs() {
    let mut session = pairs_of(&[captioned("Quay")], "");
    session.type_in(Field::Caption, " at dawn");
    assert_eq!(both(&session, Field::Caption), ["Quay at dawn", "Quay at dawn"]);
}

#[test]
fn a_slip_of_the_finger_does_not_clear_what_only_the_raw_file_has() {
    let mut session = pairs_of(&[plain_jpeg()], "photoshop:Headline='Kept'");
    session.type_in(Field::Headline, "x");
    session.backspace(Field::Headline);
    assert_eq!(both(&session, Field::Headline), ["", "Kept"]);
}

#[test]
fn with_several_photos_a_raw_file_that_differs_makes_the_box_mixed() {
    let mut session = pairs_of(&[plain_jpeg(), plain_jpeg()], "photoshop:Headline='Kept'");
    session.send(ViewAction::Select(shot(&session, "1.jpg"), Selecting::Range));
    assert!(session.state.form.get(Field::Headline).is_mixed);
}

#[test]
fn a_raw_file_that_arrives_does_not_cut_a_keyword_short() {
    let mut session = Session::with_captions(&[""]);
    session.type_in(Field::Keywords, "har");
    fs::write(session.path("0.nef"), raw_with("")).unwrap();
    session.notice_changes();
    session.type_in(Field::Keywords, "bour;");
    assert_eq!(both(&session, Field::Keywords), ["harbour", "harbour"]);

    session.send(Command::Undo);
    assert!(session.state.drafts.is_empty());
}

#[test]
fn a_raw_file_that_vanishes_does_not_hold_up_the_jpeg() {
    let mut session = two_pairs();
    session.type_in(Field::Caption, "Har");
    fs::remove_file(session.path("0.nef")).unwrap();
    session.notice_changes();
    session.type_in(Field::Caption, "bour");
    session.send(Command::SaveAndNext);
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Caption), "Harbour");
    assert!(session.state.dialogs.is_empty());
}

#[test]
fn an_unreadable_raw_file_gets_no_draft() {
    let mut session = Session::with_captions(&[""]);
    fs::write(session.path("0.nef"), "no photo").unwrap();
    session.notice_changes();
    session.type_in(Field::Caption, "Harbour");
    assert_eq!(session.state.drafts.paths(), [session.path("0.jpg")]);
}

#[test]
fn a_raw_file_that_is_not_read_yet_is_turned_too() {
    let mut session = with_unread_raw(plain_jpeg());
    session.send(Command::RotateRight);
    session.finish();
    assert_eq!(both(&session, Field::Orientation), ["6", "6"]);
}

#[test]
fn a_raw_file_that_is_not_read_yet_is_shifted_too() {
    let mut session = with_unread_raw(exif_jpeg(camera()));
    session.send(Command::ShiftTime);
    session.send(DialogAction::ChangeTime(TimeDialog { correction: Correction::Amount, typed: "+1:00".into() }));
    session.send(DialogAction::CorrectTime);
    assert_eq!(session.state.drafts.paths(), [session.path("0.jpg"), session.path("0.nef")]);
}

#[test]
fn text_typed_before_the_photo_is_read_reaches_both_files_whole() {
    let mut session = pairs_of(&[captioned("Quay")], "");
    session.send(FolderAction::Open(vec![session.path("")]));
    session.do_task(0);
    session.type_in(Field::Caption, "at dawn");
    session.send(Command::Save);
    session.finish();
    assert_eq!(both_stored(&session, Field::Caption), ["Quay at dawn", "Quay at dawn"]);
}
