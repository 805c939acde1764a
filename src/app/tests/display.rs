//! Which display profile is in use, and what Settings says of it.

use crate::app::state::command::Command;
use crate::app::state::display::{DisplayAction, ProfileSource, SystemProfile};
use crate::app::state::settings::Settings;
use crate::app::tests::window::Window;
use crate::decode::{Output, icc};
use crate::testing::fixtures::plain_jpeg;

fn in_settings() -> Window {
    let mut window = Window::on(&[("a.jpg", plain_jpeg())]);
    window.command(Command::Settings);
    window
}

fn system_offers_a_wide_profile() -> DisplayAction {
    let output = Output::display(icc::adobe_rgb_profile().unwrap()).unwrap();
    DisplayAction::SystemAnswered(SystemProfile::Usable { name: "Wide".into(), output })
}

#[test]
fn the_systems_profile_is_used_and_named() {
    let mut window = in_settings();
    window.send(system_offers_a_wide_profile());
    window.see("In use: Wide, from the system");
    assert_ne!(window.state().output, Output::Srgb);
}

#[test]
fn choosing_srgb_wins_over_the_system() {
    let mut window = in_settings();
    window.send(system_offers_a_wide_profile());
    window.click("sRGB");
    window.send(system_offers_a_wide_profile());
    window.see("In use: sRGB.");
    assert_eq!(window.state().output, Output::Srgb);
}

#[test]
fn a_chosen_file_wins_over_the_system() {
    let mut window = in_settings();
    let chosen = Output::display(icc::srgb_profile().unwrap()).unwrap();
    window.send(DisplayAction::FileLoaded { path: "/mine.icc".into(), output: chosen.clone() });
    window.send(system_offers_a_wide_profile());
    window.see("In use: mine.icc");
    assert_eq!(window.state().output, chosen);
}

#[test]
fn an_unusable_profile_leaves_srgb_and_a_note() {
    let mut window = in_settings();
    window.send(DisplayAction::SystemAnswered(SystemProfile::Unusable { why: "it is torn".into() }));
    window.see("In use: sRGB, since");
    assert!(window.state().notices.list[0].text.contains("it is torn"));
    assert_eq!(window.state().output, Output::Srgb);
}

#[test]
fn earlier_settings_without_a_profile_follow_the_system() {
    let settings: Settings = serde_json::from_str(r#"{"version": 1, "display-profile": null}"#).unwrap();
    assert_eq!(settings.profile_source(), ProfileSource::System);
}
