//! The tag editor and a file's standard.

use crate::app::state::action::TagAction;
use crate::app::state::command::{Command, Tab};
use crate::app::state::tags::TagName;
use crate::app::tests::window::Window;
use crate::container::{ByteOrder, Value, id};
use crate::testing::fixtures::{burst, ep_frame, shown, tiff};
use eframe::egui::Key;

fn with_open_tag(file: Vec<u8>, tag: u16) -> Window {
    let mut window = Window::on(&[("a.tif", file)]);
    window.command(Command::Tab(Tab::Tags));
    window.send(TagAction::Open(TagName::by_id("IFD0", tag)));
    window
}

#[test]
fn a_value_that_breaks_the_standard_is_warned_of_as_it_is_typed() {
    let mut window = with_open_tag(burst(1), id::TIME_ZONE_OFFSET);
    window.fill("Tag value", "13");
    window.see("This departs from TIFF/EP, 5.2.48");
}

#[test]
fn a_choice_that_the_standard_lacks_is_marked() {
    let mut window = with_open_tag(burst(1), id::ORIENTATION);
    window.click("Tag value");
    window.see("Mirrored (not in TIFF/EP)");
}

#[test]
fn removing_a_mandatory_tag_is_warned_of() {
    let mut window = with_open_tag(burst(1), id::X_RESOLUTION);
    window.click("Remove");
    window.see("XResolution is mandatory");
}

#[test]
fn a_colour_temperature_can_be_typed() {
    let mut window = with_open_tag(burst(1), id::LIGHT_SOURCE);
    window.fill("Tag value", "5500 K");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!(shown(&window.file("a.tif"), "LightSource"), ["5500 K"]);
}

#[test]
fn a_forbidden_tag_can_be_removed() {
    let file = tiff(ByteOrder::Big, &[ep_frame(0).with(id::TRANSFER_FUNCTION, Value::shorts(&[0; 256]))]);
    let mut window = with_open_tag(file, id::TRANSFER_FUNCTION);
    window.click("Remove");
    window.ctrl(Key::S);
    window.saved();
    assert!(shown(&window.file("a.tif"), "TransferFunction").is_empty());
}
