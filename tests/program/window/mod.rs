//! The real window, on a display of its own, worked with real key events. One script runs on each desktop.

mod colour;
mod desktop;
mod file_dialog;
mod wayland;
mod x11;

use crate::{BURST, Desk};
use desktop::{Desktop, until};
use std::collections::HashSet;
use wayland::Wayland;
use x11::X11;

const CAPTION: &str = "Grüße über die Förde";

fn show_step_caption_and_save(desk: &Desk, desktop: &impl Desktop) {
    let mut window = desktop.open(BURST);
    until("the burst", || desktop.title().contains("(1/"));
    until("a picture", || HashSet::<[u8; 3]>::from_iter(desktop.patch()).len() > 500);

    desktop.press("Right");
    until("the second frame", || desktop.title().contains("(2/"));

    desktop.press("ctrl+e");
    desktop.press("ctrl+a");
    desktop.write(CAPTION);
    until("the edit", || desktop.title().starts_with('•'));

    desktop.press("ctrl+s");
    until("the save", || desktop.title().starts_with(BURST));

    desktop.press("ctrl+q");
    until("the window to close", || window.status().is_some());
    assert!(window.status().unwrap().success());
    assert_eq!(desk.info(BURST, 2)["fields"]["caption"], CAPTION);
    assert_ne!(desk.info(BURST, 1)["fields"]["caption"], CAPTION);
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and ImageMagick"]
fn a_burst_is_shown_stepped_captioned_and_saved_on_x11() {
    let desk = Desk::new();
    show_step_caption_and_save(&desk, &X11::start(&desk));
}

#[test]
#[ignore = "needs Sway, wtype and grim"]
fn a_burst_is_shown_stepped_captioned_and_saved_on_wayland() {
    let desk = Desk::new();
    show_step_caption_and_save(&desk, &Wayland::start(&desk));
}
