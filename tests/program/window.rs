//! The real window, on a display of its own, worked with real key events.

use super::*;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

/// Ends its process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

/// The limit only keeps a failure from hanging.
#[track_caller]
fn until(what: &str, mut is_done: impl FnMut() -> bool) {
    let mut tries = (0..600).inspect(|_| std::thread::sleep(Duration::from_millis(100)));
    assert!(tries.any(|_| is_done()), "waited in vain for {what}");
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and ImageMagick"]
fn a_burst_is_shown_stepped_captioned_and_saved() {
    let desk = Desk::new();
    let server = desk
        .command("Xvfb")
        .args(["-displayfd", "1", "-noreset", "-screen", "0", "1400x900x24"])
        .stdout(Stdio::piped())
        .spawn();
    let mut server = Running(server.expect("Xvfb cannot be run"));
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let on_display = |arguments: &[&str]| {
        let mut command = desk.command(arguments[0]);
        command.args(&arguments[1..]).env("DISPLAY", format!(":{number}"));
        command
    };
    let output = |arguments: &[&str]| String::from_utf8(on_display(arguments).output().unwrap().stdout).unwrap();
    let title = || output(&["xdotool", "getactivewindow", "getwindowname"]);
    let _manager = Running(on_display(&["openbox"]).spawn().unwrap());
    until("the window manager", || !output(&["xdotool", "get_desktop"]).is_empty());
    let mut window = Running(on_display(&["cutline", BURST]).spawn().unwrap());

    until("the burst", || title().contains("(1/"));
    let colours = ["import", "-window", "root", "-crop", "300x200+400+300", "-format", "%k", "info:"];
    until("a picture", || output(&colours).trim().parse().is_ok_and(|count: u32| count > 500));
    output(&["xdotool", "key", "Right"]);
    until("the second frame", || title().contains("(2/"));
    output(&["xdotool", "key", "--delay", "200", "ctrl+e", "ctrl+a"]);
    output(&["xdotool", "type", "Over the bay"]);
    until("the edit", || title().starts_with('•'));
    output(&["xdotool", "key", "ctrl+s"]);
    until("the save", || title().starts_with(BURST));
    output(&["xdotool", "key", "ctrl+q"]);
    until("the window to close", || window.0.try_wait().unwrap().is_some_and(|status| status.success()));
    assert_eq!(desk.info(BURST, 2)["fields"]["caption"], "Over the bay");
    assert_ne!(desk.info(BURST, 1)["fields"]["caption"], "Over the bay");
}
