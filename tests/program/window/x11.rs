//! An X11 desktop: Xvfb with Openbox, worked by xdotool and read by ImageMagick.

use crate::Desk;
use crate::window::desktop::{Desktop, PATCH, Running, SCREEN, isolated, until};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

pub struct X11<'a> {
    desk: &'a Desk,
    /// Such as `:3`.
    pub display: String,
    /// Fields are dropped in order, so this ends before the server.
    manager: Option<Running>,
    _server: Running,
}

impl<'a> X11<'a> {
    pub fn start(desk: &'a Desk) -> Self {
        let size = format!("{}x{}x24", SCREEN.width, SCREEN.height);
        // `-r` turns off key repeat, which a busy machine would set off between a press and its release.
        let options = ["-displayfd", "1", "-noreset", "-r", "-screen", "0", &size];
        let mut server = Running::start(isolated(desk, "Xvfb").args(options).stdout(Stdio::piped()));
        let first_line = BufReader::new(server.0.stdout.take().unwrap()).lines().next();
        let display = format!(":{}", first_line.expect("Xvfb ended at once").unwrap());
        let mut desktop = Self { desk, display, manager: None, _server: server };

        // For a letter that the layout lacks, xdotool changes a key and changes it back before a slow program has looked.
        desktop.run("setxkbmap", &["de"]);
        desktop.manager = Some(Running::start(&mut desktop.command("openbox")));
        until("the window manager", || !desktop.output("xdotool", &["get_desktop"]).is_empty());
        desktop
    }
}

impl Desktop for X11<'_> {
    fn command(&self, program: &str) -> Command {
        let mut command = isolated(self.desk, program);
        command.env("DISPLAY", &self.display);
        command
    }

    fn title(&self) -> String {
        String::from_utf8_lossy(&self.output("xdotool", &["getactivewindow", "getwindowname"])).into_owned()
    }

    fn press(&self, key: &str) {
        self.run("xdotool", &["key", key]);
    }

    fn write(&self, text: &str) {
        self.run("xdotool", &["type", text]);
    }

    fn capture_patch(&self) -> Vec<u8> {
        let area = format!("{}x{}+{}+{}", PATCH.width, PATCH.height, PATCH.left, PATCH.top);
        self.output("import", &["-silent", "-window", "root", "-crop", &area, "-depth", "8", "ppm:-"])
    }
}
