//! Right-click menus, the line above the picture, Describe's sections, and full screen.

use crate::app::state::action::{FolderAction, TagAction};
use crate::app::state::command::{Command, Tab};
use crate::app::state::file::Shot;
use crate::app::state::filter::Filter;
use crate::app::tests::window::{Window, captioned};
use crate::metadata::Field;
use eframe::egui::Key;
use eframe::egui::accesskit::Role;
use egui_kittest::kittest::Queryable;

fn two_photos() -> Window {
    Window::on(&[("a.jpg", captioned("Harbour at dawn", "sea")), ("b.jpg", captioned("Market", "town"))])
}

fn right_click(window: &mut Window, role: Role, label: &str) {
    window.see(label);
    window.ui.get_all_by_role_and_label(role, label).next().unwrap().click_secondary();
    window.settle();
}

#[test]
fn a_pictures_menu_runs_commands() {
    let mut window = two_photos();
    right_click(&mut window, Role::Image, "Picture of a.jpg");
    window.click("Edit caption");
    window.type_at_once(&["!"]);
    assert_eq!(window.state().form.get(Field::Caption).text, "Harbour at dawn!");
}

#[test]
fn a_right_click_selects_a_cell_and_opens_its_menu() {
    let mut window = two_photos();
    right_click(&mut window, Role::Button, "b.jpg");
    window.see("Copy fields");
    assert_eq!(window.state().current(), Some(Shot::first(1)));
}

#[test]
fn a_tags_menu_removes_it() {
    let mut window = two_photos();
    window.command(Command::Tab(Tab::Tags));
    window.send(TagAction::Search("Harbour".into()));
    right_click(&mut window, Role::Label, "Harbour at dawn");
    window.click("Remove");
    assert_eq!(window.state().drafts.count(), 1);
}

#[test]
fn the_captions_menu_saves_and_goes_on() {
    let mut window = two_photos();
    right_click(&mut window, Role::MultilineTextInput, "Caption");
    window.click("Save and go on");
    window.see("2 of 2");
}

#[test]
fn the_sign_of_a_filter_clears_it() {
    let mut window = two_photos();
    window.send(FolderAction::Filter(Filter { text: "market".into(), ..Filter::default() }));
    window.see("1 of 1");
    window.click("Clear the filters");
    window.see("2 of 2");
}

#[test]
fn an_open_section_is_open_in_the_next_run() {
    let mut window = two_photos();
    window.click("Place");
    let settings = window.home.path().join("config/settings.json");
    let is_stored = |text: String| text.replace(' ', "").contains("\"place\":true");
    window.wait("the settings", |_| std::fs::read_to_string(&settings).is_ok_and(is_stored));

    Window::within(window.home, "b.jpg").see("City");
}

#[test]
fn a_long_caption_leaves_the_other_fields_in_place() {
    let mut window = two_photos();
    let headline = |window: &Window| window.ui.get_by_role_and_label(Role::TextInput, "Headline").rect();
    let before = headline(&window);
    window.fill("Caption", &"word ".repeat(300));
    window.see("300 words, 1500 characters");
    assert_eq!(headline(&window), before);
}

#[test]
fn full_screen_takes_keys_from_the_caption_and_hides_the_panels() {
    let mut window = two_photos();
    window.ctrl(Key::E);
    window.press(Key::F11);
    window.type_at_once(&["4"]);
    window.see("1 of 2  ·  4 stars");
    assert!(window.ui.query_by_label("Describe").is_none());
    window.press(Key::Escape);
    window.see("Describe");
}

#[test]
fn an_empty_box_shows_no_value_that_could_be_the_photos() {
    let mut window = two_photos();
    window.click("Place");
    window.click("Capture");
    for text_box in window.ui.get_all_by_role(Role::TextInput) {
        let node = egui_kittest::kittest::NodeT::accesskit_node(&text_box);
        assert!(!node.placeholder().unwrap_or_default().contains(|letter: char| letter.is_ascii_digit()));
    }
}

#[test]
fn the_list_of_tags_to_add_is_tall_after_an_empty_search() {
    let mut window = two_photos();
    window.command(Command::Tab(Tab::Tags));
    window.click("Add a tag");
    window.send(TagAction::SearchToAdd("no such tag".into()));
    window.see("No tag matches.");
    window.send(TagAction::SearchToAdd(String::new()));

    let top = window.ui.get_by_label("Find a tag to add").rect().center();
    let layer_at = |depth: f32| window.ui.ctx.layer_id_at(top + eframe::egui::vec2(0.0, depth));
    assert_eq!(layer_at(250.0), layer_at(0.0));
}

#[test]
fn a_photos_menu_leaves_out_what_is_not_about_it() {
    let mut window = Window::on(&[("a.jpg", crate::testing::fixtures::plain_jpeg())]);
    window.wait("the picture", Window::shows_picture);
    right_click(&mut window, Role::Image, "Picture of a.jpg");
    window.ui.get_by_label_contains("Photos").click();
    window.see("Rename…");
    assert!(window.ui.query_by_label_contains("Import from a card").is_none());
}
