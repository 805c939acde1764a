//! Subfolders, long listings, filters across them, and the folder pane's tree.

use crate::app::state::action::FolderAction;
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::filter::Filter;
use crate::app::state::folder_tree::FolderTreeAction;
use crate::app::state::tests::session::{Session, captioned};
use crate::metadata::Field;
use crate::testing::fixtures::{camera, edited, exif_jpeg, plain_jpeg, set};
use std::fs;

fn write(session: &Session, name: &str, bytes: &[u8]) {
    fs::create_dir_all(session.path(name).parent().unwrap()).unwrap();
    fs::write(session.path(name), bytes).unwrap();
}

/// The open folder has these files, each captioned with its own name.
fn with_files(names: &[&str]) -> Session {
    let mut session = Session::on(&[]);
    for name in names {
        write(&session, name, &captioned(name));
    }
    session.notice_changes();
    session
}

fn run(session: &mut Session, command: Command) {
    session.send(command);
    session.finish();
}

fn with_subfolders(names: &[&str]) -> Session {
    let mut session = with_files(names);
    run(&mut session, Command::IncludeSubfolders);
    session
}

fn shown(session: &Session) -> Vec<String> {
    let folder = &session.state.folder;
    let name = |&file: &usize| folder.name_of(&folder.files[file].path).replace('\\', "/");
    session.state.arrangement.order.iter().map(name).collect()
}

fn tree(session: &Session) -> Vec<String> {
    session.state.folder_tree.rows.iter().skip(1).map(|row| " ".repeat(row.level - 1) + &row.name).collect()
}

/// A folder of empty files, which is not open yet.
fn with_many(count: usize) -> Session {
    let session = Session::on(&[]);
    for number in 0..count {
        fs::write(session.path(&format!("{number}.jpg")), "").unwrap();
    }
    session
}

fn do_listing_task(session: &mut Session) -> bool {
    let index = session.tasks.iter().position(|task| matches!(task, Task::List(_) | Task::ListMore(_)));
    index.inspect(|&index| session.do_task(index)).is_some()
}

#[test]
fn each_folders_photos_stay_together() {
    let names = ["a.jpg", "z.jpg", "b/a.jpg", "b/z.jpg", "b/m/a.jpg", "b 2/a.jpg", "b 10/a.jpg"];
    assert_eq!(shown(&with_subfolders(&names)), names);
}

#[test]
fn leaving_subfolders_out_again_keeps_the_place() {
    let mut session = with_subfolders(&["a.jpg", "b.jpg", "in/c.jpg"]);
    run(&mut session, Command::Next);
    run(&mut session, Command::IncludeSubfolders);
    assert_eq!(shown(&session), ["a.jpg", "b.jpg"]);
    assert_eq!(session.text(Field::Caption), "b.jpg");
}

#[test]
fn opening_one_photo_never_includes_subfolders() {
    let mut session = with_subfolders(&["a.jpg", "in/b.jpg"]);
    session.send(FolderAction::Open(vec![session.path("a.jpg")]));
    session.finish();
    assert_eq!(shown(&session), ["a.jpg"]);
}

#[test]
fn browsing_keeps_subfolders_included() {
    let mut session = with_subfolders(&["a.jpg", "in/deep/b.jpg"]);
    session.send(FolderAction::Browse(session.path("in")));
    session.finish();
    assert_eq!(shown(&session), ["deep/b.jpg"]);
}

#[test]
fn an_edit_reaches_only_one_of_two_namesakes() {
    let mut session = with_subfolders(&["one/a.jpg", "two/a.jpg"]);
    run(&mut session, Command::Next);
    session.type_in(Field::Caption, "!");
    run(&mut session, Command::Save);
    assert_eq!(session.stored("one/a.jpg", Field::Caption), "one/a.jpg");
    assert_eq!(session.stored("two/a.jpg", Field::Caption), "two/a.jpg!");
}

#[test]
fn a_review_tells_namesakes_apart() {
    let mut session = with_subfolders(&["one/a.jpg", "two/a.jpg"]);
    for command in [Command::SelectAll, Command::Rate(3), Command::Review] {
        run(&mut session, command);
    }
    let Some(Dialog::Save(planned)) = session.state.dialogs.last() else { panic!("there is no review") };
    let places: Vec<&str> = planned.forecast.changes.iter().map(|change| &change.place[..3]).collect();
    assert_eq!(places, ["one", "two"]);
}

#[test]
fn a_burst_and_its_copy_in_another_folder_are_two_bursts() {
    let mut session = Session::on(&[]);
    for name in ["one/a.jpg", "one/b.jpg", "two/a.jpg", "two/b.jpg"] {
        write(&session, name, &edited(&exif_jpeg(camera()), &[set(Field::Taken, "2020-01-02 03:04:05")]));
    }
    run(&mut session, Command::IncludeSubfolders);
    assert_eq!(session.state.arrangement.cells.len(), 2);
    assert_eq!(shown(&session), ["one/a.jpg", "one/b.jpg", "two/a.jpg", "two/b.jpg"]);
}

#[test]
fn a_draft_follows_its_file_to_another_subfolder() {
    let mut session = with_subfolders(&["one/a.jpg", "two/b.jpg"]);
    session.type_in(Field::Caption, "!");
    fs::rename(session.path("one/a.jpg"), session.path("two/a.jpg")).unwrap();
    session.notice_changes();
    assert_eq!(session.state.drafts.paths(), [session.path("two/a.jpg")]);
    assert_eq!(session.state.folder.total, 2);
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_not_followed() {
    let mut session = with_files(&["in/a.jpg"]);
    std::os::unix::fs::symlink(session.path(""), session.path("in/loop")).unwrap();
    run(&mut session, Command::IncludeSubfolders);
    assert_eq!(shown(&session), ["in/a.jpg"]);
}

/// Makes a folder whose innermost has too long a path. Unlike a permission, that stops an administrator too.
#[cfg(unix)]
fn nest_too_deeply(session: &Session, name: &str) {
    fs::create_dir(session.path(name)).unwrap();
    for _ in 0..25 {
        fs::create_dir(session.path("outer")).unwrap();
        fs::rename(session.path(name), session.path("outer").join("x".repeat(200))).unwrap();
        fs::rename(session.path("outer"), session.path(name)).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn an_unreadable_subfolder_is_named_and_the_rest_is_shown() {
    let mut session = with_files(&["a/a.jpg", "z/z.jpg"]);
    nest_too_deeply(&session, "m");
    run(&mut session, Command::IncludeSubfolders);
    assert_eq!(shown(&session), ["a/a.jpg", "z/z.jpg"]);
    assert!(session.state.notices.list.iter().any(|notice| notice.text.starts_with("The folder m/")));
}

#[test]
fn the_start_of_a_long_folder_shows_before_the_rest_is_listed() {
    let mut session = with_many(700);
    session.send(FolderAction::Open(vec![session.home.path().join("shoot")]));
    do_listing_task(&mut session);
    assert!(session.state.loading.is_listing && (100..700).contains(&shown(&session).len()));
    assert_eq!(shown(&session)[..3], ["0.jpg", "1.jpg", "2.jpg"]);

    while do_listing_task(&mut session) {}
    assert_eq!((shown(&session).len(), session.state.folder.total), (700, 700));
}

#[test]
fn one_photo_of_a_long_folder_stays_on_show_and_finds_its_neighbour() {
    let mut session = with_many(700);
    session.send(FolderAction::Open(vec![session.path("650.jpg")]));
    while do_listing_task(&mut session) {}
    session.send(Command::Previous);
    assert_eq!(session.state.title(), "649.jpg — Cutline");
}

#[test]
fn opening_something_else_ends_a_long_listing() {
    let mut session = with_many(700);
    write(&session, "in/a.jpg", &plain_jpeg());
    session.send(FolderAction::Open(vec![session.home.path().join("shoot")]));
    do_listing_task(&mut session);
    session.send(FolderAction::Open(vec![session.path("in")]));
    while do_listing_task(&mut session) {}
    assert_eq!(shown(&session), ["a.jpg"]);
}

#[test]
fn the_search_ignores_accents_in_saved_and_unsaved_text() {
    let mut session = with_subfolders(&["a.jpg", "b.jpg", "in/c.jpg"]);
    write(&session, "in/c.jpg", &captioned("Café"));
    session.notice_changes();
    session.type_in(Field::Caption, " CAFÈ");
    session.send(FolderAction::Filter(Filter { text: "cafe".into(), ..Filter::default() }));
    assert_eq!(shown(&session), ["a.jpg", "in/c.jpg"]);
}

#[test]
fn half_a_date_filters_by_what_is_whole_of_it() {
    let dated = |taken: &str| edited(&plain_jpeg(), &[set(Field::Taken, taken)]);
    let mut session = Session::on(&[dated("1951"), dated("1952-06"), dated("1953-01-01")]);
    session.send(FolderAction::Filter(Filter { from: "1952-".into(), to: "19".into(), ..Filter::default() }));
    assert_eq!(shown(&session), ["1.jpg", "2.jpg"]);
}

#[test]
fn a_hidden_pane_lists_nothing() {
    let session = with_files(&["in/a.jpg"]);
    assert!(session.state.folder_tree.children.is_empty());
}

#[test]
fn the_tree_lists_a_branch_only_when_it_is_unfolded() {
    let mut session = with_files(&["in/deep/a.jpg", ".hidden/a.jpg"]);
    run(&mut session, Command::FolderPane);
    assert_eq!(tree(&session), ["shoot", " in"]);
    session.send(FolderTreeAction::Toggle(session.path("in")));
    session.finish();
    assert_eq!(tree(&session), ["shoot", " in", "  deep"]);
}

#[test]
fn the_tree_shows_a_new_folder_in_the_open_one() {
    let mut session = with_files(&["a.jpg"]);
    run(&mut session, Command::FolderPane);
    fs::create_dir(session.path("new")).unwrap();
    session.notice_changes();
    assert_eq!(tree(&session), ["shoot", " new"]);
}
