//! XMP properties in the Tags tab, and regions.

use crate::app::state::action::TagAction;
use crate::app::state::command::{Command, Tab};
use crate::app::state::filter::Filter;
use crate::app::state::tags::TagName;
use crate::app::tests::window::Window;
use crate::edit::{Edit, FrameEdit};
use crate::testing::fixtures::{edited, plain_jpeg, shown};
use eframe::egui::Key;

fn in_tags_tab(values: &[(&str, &str)]) -> Window {
    let mut edits = Vec::new();
    for &(path, text) in values {
        edits.push(FrameEdit::everywhere(Edit::SetTag { group: "XMP".into(), tag: path.into(), text: text.into() }));
    }
    let mut window = Window::on(&[("a.jpg", edited(&plain_jpeg(), &edits))]);
    window.command(Command::Tab(Tab::Tags));
    window
}

#[test]
fn a_new_list_item_is_added_by_name() {
    let mut window = in_tags_tab(&[("Iptc4xmpExt:LocationShown[1]/Iptc4xmpExt:City", "Basel")]);
    window.click("Add a tag");
    window.send(TagAction::SearchToAdd("shown city".into()));
    window.click("Add Location Shown 2: City");
    window.fill("Tag value", "Bern");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!(shown(&window.file("a.jpg"), "Iptc4xmpExt:LocationShown[2]/Iptc4xmpExt:City"), ["Bern"]);
}

#[test]
fn a_whole_item_is_removed_at_once() {
    let name = "plus:Licensor[1]/plus:LicensorName";
    let mut window = in_tags_tab(&[
        (name, "First"),
        ("plus:Licensor[1]/plus:LicensorCity", "Basel"),
        ("plus:Licensor[2]/plus:LicensorName", "Second"),
    ]);
    window.send(TagAction::Open(TagName::by_path(name)));
    window.click("Remove the whole item");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!(shown(&window.file("a.jpg"), name), ["Second"]);
}

#[test]
fn the_search_finds_the_name_of_a_face() {
    let mut window = in_tags_tab(&[("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Name", "Robin")]);
    window.see("Regions: Robin");
    let state = window.state();
    let filter = Filter { text: "robin".into(), ..Filter::default() };
    assert!(filter.accepts(state.file(state.current().unwrap()), &state.drafts));
}
