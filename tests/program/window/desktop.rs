//! What a test needs of a desktop, and the waiting and cleaning up that all desktops share.

use crate::Desk;
use rustix::process::{Pid, Signal, kill_process};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

/// This only keeps a failure from hanging, and is ample for a slow and busy machine.
const LONGEST_WAIT: Duration = Duration::from_secs(240);
const LONGEST_FAREWELL: Duration = Duration::from_secs(10);

pub const SCREEN: Area = Area { left: 0, top: 0, width: 1400, height: 900 };
/// It lies within the picture, and partly under any dialog.
pub const PATCH: Area = Area { left: 400, top: 300, width: 300, height: 200 };

pub struct Area {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

pub trait Desktop {
    /// A program that will find this desktop and no other.
    fn command(&self, program: &str) -> Command;

    /// Of the window that has the focus.
    fn title(&self) -> String;

    /// Takes an X key name, such as `Right` or `ctrl+s`.
    fn press(&self, key: &str);

    fn write(&self, text: &str);

    /// [`PATCH`] as a binary PPM file of 8 bits.
    fn capture_patch(&self) -> Vec<u8>;

    /// The pixels of [`PATCH`], or none if the screen could not be read.
    fn patch(&self) -> Vec<[u8; 3]> {
        let file = self.capture_patch();
        match file.len().checked_sub(PATCH.width * PATCH.height * 3) {
            Some(header_length) => file[header_length..].as_chunks().0.to_vec(),
            None => Vec::new(),
        }
    }

    fn open(&self, name: &str) -> Running {
        Running::start(self.command("cutline").arg(name))
    }

    /// Empty if it fails, so that a poll can go on.
    fn output(&self, program: &str, arguments: &[&str]) -> Vec<u8> {
        let output = self.command(program).args(arguments).output();
        output.unwrap_or_else(|error| panic!("{program} cannot be run: {error}")).stdout
    }

    #[track_caller]
    fn run(&self, program: &str, arguments: &[&str]) {
        let status = self.command(program).args(arguments).status();
        assert!(matches!(status, Ok(status) if status.success()), "{program} {arguments:?}: {status:?}");
    }
}

/// A program that reaches neither the display nor the session bus of whoever runs the tests.
pub fn isolated(desk: &Desk, program: &str) -> Command {
    let mut command = desk.command(program);
    command.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", desk.path("no-bus").display()));
    command.env("NO_AT_BRIDGE", "1").env("GTK_A11Y", "none").env("GSETTINGS_BACKEND", "memory");
    command.env("LC_ALL", "C.UTF-8");
    for name in ["LANGUAGE", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "GDK_BACKEND", "XMODIFIERS", "AT_SPI_BUS_ADDRESS"] {
        command.env_remove(name);
    }
    command
}

/// Ends its process even if the test fails.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("{:?} cannot be run: {error}", command.get_program())))
    }

    /// None while it runs.
    pub fn status(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Asking first lets a server remove its socket.
        if self.status().is_none() {
            kill_process(Pid::from_child(&self.0), Signal::TERM).ok();
        }
        if !happens_within(LONGEST_FAREWELL, || self.status().is_some()) {
            self.0.kill().ok();
            self.0.wait().ok();
        }
    }
}

#[track_caller]
pub fn until(what: &str, is_done: impl FnMut() -> bool) {
    assert!(happens_within(LONGEST_WAIT, is_done), "waited in vain for {what}");
}

fn happens_within(limit: Duration, mut is_done: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !is_done() {
        if start.elapsed() > limit {
            return false;
        }
        std::thread::sleep(Duration::from_millis(200));
    }
    true
}
