//! Tests of the built program. Those marked `ignore` need other programs; `.ci/run` installs them and runs those too.

mod commands;
mod converting;
mod deliver;
mod fields;
mod finding;
mod importing;
mod other_readers;
mod records;
mod renaming;
mod safety;
mod tracks;
#[cfg(all(target_os = "linux", feature = "gui"))]
mod window;
#[cfg(windows)]
mod windows;

use std::path::PathBuf;
use std::process::{Command, Output};

const BURST: &str = "1-balloon-burst.tif";
const PHOTO: &str = "2-dusk-rotated-right.jpg";
const NEWER: &str = "5-moonrise-newer-version.tif";

/// A copy of the samples, with a home folder of its own.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(desk.path("")).unwrap();
        for sample in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/samples")).unwrap().flatten() {
            std::fs::write(desk.path("").join(sample.file_name()), std::fs::read(sample.path()).unwrap()).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("photos").join(name)
    }

    fn file(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(if program == "cutline" { env!("CARGO_BIN_EXE_cutline") } else { program });
        command.current_dir(self.path(""));
        for name in ["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA", "APPDATA"] {
            command.env(name, self.0.path().join(name));
        }
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
            command.env_remove(name);
        }
        command
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let output = self.command(arguments[0]).args(&arguments[1..]).output();
        output.unwrap_or_else(|error| panic!("{} cannot be run: {error}", arguments[0]))
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    fn ok(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// The standard error of a command that must end with `status`.
    #[track_caller]
    fn fails(&self, status: i32, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert_eq!(output.status.code(), Some(status), "{arguments:?}");
        String::from_utf8_lossy(&output.stderr).into_owned()
    }

    fn info(&self, name: &str, frame: usize) -> serde_json::Value {
        serde_json::from_str(&self.ok(&["cutline", "info", "--json", "--frame", &frame.to_string(), name])).unwrap()
    }
}
