//! Moving on after a rating, and saving ratings at once.

use crate::app::state::command::Command;
use crate::app::state::file::Shot;
use crate::app::state::filter::{Filter, Labelled};
use crate::app::state::tests::session::Session;
use crate::metadata::Field;
use crate::metadata::choices::ColourLabel;
use crate::testing::fixtures::{edited, plain_jpeg, set};

fn culling(options: &[Command]) -> Session {
    let mut session = Session::with_captions(&["One", "Two", "Three", "Four"]);
    for &option in options {
        session.send(option);
    }
    session
}

#[test]
fn a_rating_stays_put_and_unsaved_by_default() {
    let mut session = culling(&[]);
    session.send(Command::Rate(3));
    session.finish();
    assert_eq!(session.state.current(), Some(Shot::first(0)));
    assert_eq!(session.stored("0.jpg", Field::Rating), "");
}

#[test]
fn a_fast_hand_has_every_rating_saved_on_its_own_photo() {
    let mut session = culling(&[Command::MoveOnAfterRating, Command::SaveRatingsAtOnce]);
    for stars in [3, -1, 5, 1, 2] {
        session.send(Command::Rate(stars));
    }
    assert_eq!(session.state.saves.queue.len(), 1);
    session.finish();
    let stored = ["0.jpg", "1.jpg", "2.jpg", "3.jpg"].map(|name| session.stored(name, Field::Rating));
    assert_eq!(stored, ["3", "-1", "5", "2"]);
    assert!(session.state.drafts.is_empty());
}

#[test]
fn a_rating_taken_back_while_it_is_written_is_taken_out_again() {
    let mut session = culling(&[Command::SaveRatingsAtOnce]);
    session.send(Command::Rate(3));
    session.run_up_to_writing();
    session.send(Command::Rate(0));
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Rating), "");
    assert!(session.state.drafts.is_empty());
}

#[test]
fn saving_a_rating_leaves_typed_text_for_the_next_save() {
    let mut session = culling(&[Command::SaveRatingsAtOnce]);
    session.type_in(Field::Caption, " and a ha");
    session.type_in(Field::Keywords, "harb");
    session.send(Command::Rate(4));
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Rating), "4");
    assert_eq!(session.stored("0.jpg", Field::Caption), "One");
    assert_eq!(session.stored("0.jpg", Field::Keywords), "");

    session.send(Command::Save);
    session.finish();
    assert_eq!(session.stored("0.jpg", Field::Caption), "One and a ha");
}

#[test]
fn a_question_about_a_rating_waits_and_holds_up_no_other() {
    let mut session = culling(&[Command::MoveOnAfterRating, Command::SaveRatingsAtOnce]);
    session.protect("0.jpg");
    session.send(Command::Rate(1));
    session.send(Command::Rate(2));
    session.finish();
    assert!(session.state.dialogs.is_empty());
    assert_eq!(session.state.drafts.question_count(), 1);
    assert_eq!(session.stored("1.jpg", Field::Rating), "2");
}

#[test]
fn labels_follow_the_culling_options() {
    let mut session = culling(&[Command::MoveOnAfterRating, Command::SaveRatingsAtOnce]);
    session.send(Command::Label(Some(ColourLabel::Red)));
    session.send(Command::Label(Some(ColourLabel::Blue)));
    session.finish();
    assert_eq!(["0.jpg", "1.jpg"].map(|name| session.stored(name, Field::Label)), ["Red", "Blue"]);
}

#[test]
fn the_same_label_again_takes_it_off() {
    let mut session = culling(&[Command::Label(Some(ColourLabel::Red)); 2]);
    session.finish();
    assert!(session.state.drafts.is_empty());
}

#[test]
fn the_filter_tells_colours_from_other_labels_and_from_none() {
    let labelled = |text| edited(&plain_jpeg(), &[set(Field::Label, text)]);
    let session = Session::on(&[labelled("red"), labelled("To do"), plain_jpeg()]);
    let state = &session.state;
    for (wanted, labelled) in
        [Labelled::With(ColourLabel::Red), Labelled::Otherwise, Labelled::Not].into_iter().enumerate()
    {
        let filter = Filter { labelled, ..Filter::default() };
        let passing: Vec<usize> =
            (0..3).filter(|&file| filter.accepts(&state.folder.files[file], &state.drafts)).collect();
        assert_eq!(passing, [wanted]);
    }
}
