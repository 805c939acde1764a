//! The system's file dialog, as zenity shows it, and Cutline's own when zenity fails.

use crate::window::colour::{GREEN, GREEN_PHOTO, desk_with_green_photo, shows};
use crate::window::desktop::{Desktop, Running, until};
use crate::window::x11::X11;
use crate::{BURST, Desk, PHOTO};
use std::fs;
use std::time::Duration;

fn open_zenity(desktop: &X11) {
    until("the burst", || desktop.title().starts_with(BURST));
    desktop.press("ctrl+o");
    until("zenity", || desktop.title().starts_with("Open photos"));
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and zenity"]
fn a_photo_is_opened_through_zenity() {
    const NAME: &str = "über a|b.jpg";
    let desk = Desk::new();
    fs::copy(desk.path(PHOTO), desk.path(NAME)).unwrap();
    let desktop = X11::start(&desk);
    let _window = desktop.open(BURST);
    open_zenity(&desktop);

    desktop.press("ctrl+l");
    desktop.write(NAME);
    // GTK ignores Enter until it has looked at the name.
    until("the chosen photo", || {
        let title = desktop.title();
        if title.starts_with("Open photos") {
            desktop.press("Return");
        }
        title.starts_with(NAME)
    });
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and zenity"]
fn cancelling_zenity_leaves_the_window_as_it_was() {
    let desk = Desk::new();
    let desktop = X11::start(&desk);
    let _window = desktop.open(BURST);
    open_zenity(&desktop);

    // A dialog that closes sooner than a person could close it counts as failed.
    std::thread::sleep(Duration::from_secs(1));
    desktop.press("Escape");
    until("the window", || desktop.title().starts_with(BURST));
    until("a step, which a dialog would hold back", || {
        desktop.press("Right");
        let title = desktop.title();
        title.contains("Cutline") && !title.contains("(1/")
    });
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and ImageMagick"]
fn cutlines_own_dialog_stands_in_for_a_zenity_that_fails() {
    let desk = desk_with_green_photo();
    let programs = desk.path("programs");
    fs::create_dir(&programs).unwrap();
    // It succeeds, and answers with nothing.
    std::os::unix::fs::symlink("/bin/true", programs.join("zenity")).unwrap();
    let desktop = X11::start(&desk);
    let _window = Running::start(desktop.command("cutline").arg(GREEN_PHOTO).env("PATH", &programs));
    until("the photo", || desktop.title().starts_with(GREEN_PHOTO) && shows(&desktop, GREEN));

    desktop.press("ctrl+o");
    until("a dialog over the photo", || desktop.patch().iter().any(|&[red, green, _]| red.abs_diff(green) < 20));
    desktop.write(PHOTO);
    desktop.press("Return");
    until("the chosen photo", || desktop.title().starts_with(PHOTO));
}
