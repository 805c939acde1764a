//! Open with, and a stand-in program that records what it is given.

use crate::app::state::command::Command;
use crate::app::tests::window::Window;
use crate::platform::launch::tests::Recorder;
use crate::store::StoredPath;
use crate::testing::fixtures::{burst, plain_jpeg};
use eframe::egui::Key;

const JPEG: &str = "-a; $b.jpg";
const RAW: &str = "-a; $b.dng";

fn asking_about_a_pair() -> Window {
    let mut window = Window::on(&[(JPEG, plain_jpeg()), (RAW, burst(1))]);
    window.command(Command::OpenWith);
    window
}

fn start_recorder(window: &mut Window) -> Recorder {
    let recorder = Recorder::within(window.home.path());
    window.fill("Program", &format!("\"{}\"", recorder.program.display()));
    window.press(Key::Enter);
    window.until("the program to start", |state| state.dialogs.is_empty());
    recorder
}

#[test]
fn a_pair_gives_its_raw_file() {
    let mut window = asking_about_a_pair();
    assert_eq!(start_recorder(&mut window).arguments(), [window.path(RAW)]);
}

#[test]
fn the_file_on_show_can_be_given_instead() {
    let mut window = asking_about_a_pair();
    window.click("The file on show");
    assert_eq!(start_recorder(&mut window).arguments(), [window.path(JPEG)]);
}

#[test]
fn a_program_is_remembered_until_it_is_forgotten() {
    let mut window = asking_about_a_pair();
    let recorder = start_recorder(&mut window);
    assert_eq!(window.state().settings.programs, [StoredPath::new(&recorder.program)]);
    window.command(Command::OpenWith);
    window.click("Forget photo editor");
    assert!(window.state().settings.programs.is_empty());
}

#[test]
fn a_missing_program_is_named_and_not_remembered() {
    let mut window = asking_about_a_pair();
    window.fill("Program", "no-such-editor");
    window.press(Key::Enter);
    window.see("There is no program “no-such-editor”");
    assert!(window.state().settings.programs.is_empty());
}

#[test]
fn unsaved_edits_are_mentioned() {
    let mut window = Window::on(&[(JPEG, plain_jpeg())]);
    window.press(Key::Num3);
    window.command(Command::OpenWith);
    window.see("will not see your unsaved edits to 1 file");
}
