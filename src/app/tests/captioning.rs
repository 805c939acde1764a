//! Codes, keyword lists, find and replace, and spelling.

use crate::app::state::aids::AidAction;
use crate::app::state::command::Command;
use crate::app::tests::window::{Window, captioned, home_with};
use crate::app::ui::panels::field_assistant::FieldAssistant;
use crate::app::ui::text::Assistant;
use crate::captioning::dictionaries::DictionaryChoice;
use crate::container::id;
use crate::metadata::Field;
use crate::testing::fixtures::{alt, camera, exif_segment, field, jpeg_with, packet, plain_jpeg, xmp_segment};
use eframe::egui::{Event, Key, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;
use std::fs;

fn text(window: &Window, field: Field) -> &str {
    &window.state().form.get(field).text
}

fn choose(window: &mut Window, command: Command, name: &str, content: &str) {
    fs::write(window.path(name), content).unwrap();
    window.command(command);
    window.fill("File name", name);
    window.press(Key::Enter);
}

fn reopened(window: Window) -> Window {
    window.ui.state().store_now();
    let Window { ui, home } = window;
    drop(ui);
    Window::within(home, "a.jpg")
}

fn with_roster() -> Window {
    let mut window = Window::on(&[("a.jpg", captioned("scores", ""))]);
    choose(&mut window, Command::ChooseRoster, "team.txt", "h7\tZoë Seven\tforward\n");
    window.until("the roster", |state| state.aids.roster.is_some());
    window
}

#[test]
fn codes_typed_at_speed_expand_with_the_caret_after_them() {
    let mut window = with_roster();
    window.type_at_once(&["<ctrl+E>", "<Home>", "=h7= (=h7#2=) "]);
    assert_eq!(text(&window, Field::Caption), "Zoë Seven (forward) scores");
}

#[test]
fn an_unknown_code_stays_and_is_named() {
    let mut window = with_roster();
    window.fill("Headline", "=h8= and =h7=!");
    assert_eq!(text(&window, Field::Headline), "=h8= and Zoë Seven!");
    window.see("Not in the roster: =h8=");
}

#[test]
fn the_roster_is_remembered_and_read_again_when_it_changes() {
    let mut window = reopened(with_roster());
    window.until("the roster", |state| state.aids.roster.is_some());
    fs::write(window.path("team.txt"), "h7\tSubstitute\nh8\tEight\n").unwrap();
    window.see("Read 2 codes");
    window.fill("Caption", "=h7=");
    assert_eq!(text(&window, Field::Caption), "Substitute");
}

fn with_keyword_list() -> Window {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    choose(&mut window, Command::ImportKeywordList, "list.txt", "[Who]\n\tPeople\n\t\tRobinson, Ada\n");
    window.see("Imported 2 keywords");
    window
}

#[test]
fn a_completion_from_the_kept_list_sets_the_keyword_and_its_path() {
    let mut window = reopened(with_keyword_list());
    window.until("the list", |state| state.aids.keyword_list.count() == 2);
    window.fill("Keywords", "");
    window.type_at_once(&["rob", "<Down>", "sea, calm;", "<ctrl+S>"]);
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Keywords), "Robinson, Ada; sea, calm");
    assert_eq!(field(&window.file("a.jpg"), 0, Field::KeywordPaths), "People|Robinson, Ada");
}

#[test]
fn removing_a_keyword_takes_its_unsaved_path_along() {
    let mut window = with_keyword_list();
    window.fill("Keywords", "rob");
    window.press(Key::ArrowDown);
    window.click("Remove Robinson, Ada");
    assert!(window.state().value(window.state().current().unwrap(), Field::KeywordPaths).is_empty());
}

fn replaced_in_two_photos() -> Window {
    let mut window = Window::on(&[("a.jpg", captioned("Ann wins", "ann")), ("b.jpg", captioned("Anna and Ann", ""))]);
    window.command(Command::SelectAll);
    window.command(Command::Replace);
    window.fill("Find", "Ann");
    window.fill("Replace with", "Jo");
    window.click("Whole words");
    window.see("Anna and Jo");
    assert!(window.state().drafts.is_empty());
    window.click("Replace all");
    window
}

#[test]
fn a_reviewed_replacement_reaches_every_text_field_of_the_selection() {
    let mut window = replaced_in_two_photos();
    window.command(Command::SaveAll);
    window.saved();
    assert_eq!(["a.jpg", "b.jpg"].map(|name| field(&window.file(name), 0, Field::Caption)), ["Jo wins", "Anna and Jo"]);
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Keywords), "Jo");
}

#[test]
fn a_replacement_marks_a_field_whose_copies_disagree() {
    let other_copy = xmp_segment(&packet("", &alt("dc:description", "Another text")));
    let file = jpeg_with(&[exif_segment(&[camera().with_text(id::IMAGE_DESCRIPTION, "Ann wins")]), other_copy]);
    let mut window = Window::on(&[("a.jpg", file)]);
    window.command(Command::Replace);
    window.fill("Find", "Ann");
    window.see("Caption ≠");
}

#[test]
fn one_undo_takes_a_whole_replacement_back() {
    let mut window = replaced_in_two_photos();
    assert_eq!(window.state().drafts.count(), 2);
    window.ctrl(Key::Z);
    assert!(window.state().drafts.is_empty());
}

fn with_dictionary() -> Window {
    let home = home_with(&[("a.jpg", captioned("teh gull", ""))]);
    let folder = home.path().join("data/dictionaries");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("tiny.aff"), "SET UTF-8\n").unwrap();
    fs::write(folder.join("tiny.dic"), "2\nthe\ngull\n").unwrap();

    let mut window = Window::within(home, "a.jpg");
    window.send(AidAction::ChooseDictionary(DictionaryChoice::Named("tiny".into())));
    window.until("the dictionary", |state| state.aids.spelling.dictionary.is_some() && !state.is_waiting_for_photo());
    window
}

fn right_click_first_word(window: &mut Window) {
    let caption = window.ui.get_by_role_and_label(eframe::egui::accesskit::Role::MultilineTextInput, "Caption");
    let pos = caption.rect().min + vec2(14.0, 12.0);
    window.ui.event(Event::PointerMoved(pos));
    for pressed in [true, false] {
        window.ui.event(Event::PointerButton {
            pos,
            button: PointerButton::Secondary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    window.see("Add to my words");
}

fn mark_count(window: &Window, text: &str, typing_at: Option<usize>) -> usize {
    let palette = crate::app::ui::theme::Palette::of(&eframe::egui::Visuals::dark());
    FieldAssistant::new(window.state(), palette, Field::Caption).marks(text, typing_at).len()
}

#[test]
fn the_menu_of_a_misspelled_word_corrects_it() {
    let mut window = with_dictionary();
    right_click_first_word(&mut window);
    window.wait("a suggestion", |window| window.ui.query_by_label("the").is_some());
    window.click("the");
    assert_eq!(text(&window, Field::Caption), "the gull");
}

#[test]
fn the_word_being_typed_is_not_marked() {
    let window = with_dictionary();
    assert_eq!([mark_count(&window, "teh gul", Some(7)), mark_count(&window, "teh gul ", Some(8))], [1, 2]);
}

#[test]
fn an_added_word_is_known_in_the_next_run() {
    let mut window = with_dictionary();
    right_click_first_word(&mut window);
    window.click("Add to my words");
    window.wait("the list to be kept", |window| window.home.path().join("data/words.json").exists());

    let mut window = reopened(window);
    window.until("the dictionary", |state| state.aids.spelling.dictionary.is_some());
    assert!(window.shows_picture());
    assert_eq!(mark_count(&window, "teh gul", None), 1);
}

#[test]
fn without_a_dictionary_settings_say_what_to_install() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::Settings);
    window.see("No dictionary is installed");
}
