//! A Wayland desktop: Sway without a screen, worked by wtype and read by grim.

use crate::Desk;
use crate::window::desktop::{Desktop, PATCH, Running, SCREEN, isolated, until};
use serde_json::Value;
use std::fs;
use std::os::unix::fs::chown;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// The user and group that Sway runs as when the tests run as root, which it refuses.
const NOBODY: u32 = 65534;
const CONTROL_SOCKET: &str = "control";
/// Key repeat is off, since a busy machine would set it off between a press and its release.
const CONFIGURATION: &str = "xwayland disable
swaybg_command -
swaynag_command -
input * repeat_rate 0
for_window [app_id=\".*\"] floating enable
";

/// Fields are dropped in order: the client, the compositor, and then its folder.
pub struct Wayland<'a> {
    desk: &'a Desk,
    display: String,
    keyboard: Option<Running>,
    _compositor: Running,
    runtime: TempDir,
}

impl<'a> Wayland<'a> {
    pub fn start(desk: &'a Desk) -> Self {
        // Another user may not reach TMPDIR, and a socket's path must be short.
        let runtime = tempfile::tempdir_in("/tmp").unwrap();
        let mut compositor = start_sway(runtime.path());
        until("the compositor's socket", || {
            assert_eq!(compositor.status(), None, "Sway ended at once");
            display_in(runtime.path()).is_some()
        });
        let display = display_in(runtime.path()).unwrap();
        let mut desktop = Self { desk, display, keyboard: None, _compositor: compositor, runtime };
        until("the screen", || desktop.ask("get_outputs")[0]["rect"]["width"] == SCREEN.width);

        // Each wtype is a keyboard while it runs. Were it the only one, its first keys would come before a window had
        // asked for any. This one waits for text that never comes.
        desktop.keyboard = Some(Running::start(desktop.command("wtype").arg("-").stdin(Stdio::piped())));
        until("the keyboard", || desktop.ask("get_inputs")[0]["type"] == "keyboard");
        desktop
    }

    /// Null if Sway does not answer in time.
    fn ask(&self, question: &str) -> Value {
        serde_json::from_slice(&self.output("swaymsg", &["--raw", "--type", question])).unwrap_or_default()
    }
}

fn start_sway(runtime: &Path) -> Running {
    let configuration = runtime.join("configuration");
    fs::write(&configuration, format!("{CONFIGURATION}output * resolution {}x{}\n", SCREEN.width, SCREEN.height))
        .unwrap();

    let mut sway = Command::new("sway");
    // Sway looks at the machine's graphics driver even when it uses none.
    sway.arg("--unsupported-gpu").arg("--config").arg(&configuration).current_dir(runtime);
    sway.env_clear().env("PATH", "/usr/local/bin:/usr/bin:/bin").env("HOME", runtime);
    sway.env("XDG_RUNTIME_DIR", runtime).env("SWAYSOCK", runtime.join(CONTROL_SOCKET));
    sway.env("WLR_BACKENDS", "headless").env("WLR_RENDERER", "pixman");
    if rustix::process::geteuid().is_root() {
        for path in [runtime, &configuration] {
            chown(path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        sway.uid(NOBODY).gid(NOBODY);
    }
    Running::start(&mut sway)
}

/// The name of the compositor's socket, once it is there.
fn display_in(runtime: &Path) -> Option<String> {
    let mut names = fs::read_dir(runtime).unwrap().flatten().map(|entry| entry.file_name().into_string().unwrap());
    names.find(|name| name.starts_with("wayland-") && !name.ends_with(".lock"))
}

fn focused(node: &Value) -> Option<&Value> {
    if node["focused"] == true {
        return Some(node);
    }
    let lists = [node["nodes"].as_array()?, node["floating_nodes"].as_array()?];
    lists.into_iter().flatten().find_map(focused)
}

impl Desktop for Wayland<'_> {
    fn command(&self, program: &str) -> Command {
        let mut command = isolated(self.desk, program);
        command.env("XDG_RUNTIME_DIR", self.runtime.path()).env("WAYLAND_DISPLAY", &self.display);
        command.env("SWAYSOCK", self.runtime.path().join(CONTROL_SOCKET));
        command
    }

    /// Only of a window with Cutline's app id, by which a desktop finds its launcher and icon.
    fn title(&self) -> String {
        match focused(&self.ask("get_tree")) {
            Some(window) if window["app_id"] == "cutline" => window["name"].as_str().unwrap_or_default().to_owned(),
            _ => String::new(),
        }
    }

    fn press(&self, key: &str) {
        match key.split_once('+') {
            Some((modifier, key)) => self.run("wtype", &["-M", modifier, "-k", key, "-m", modifier]),
            None => self.run("wtype", &["-k", key]),
        }
    }

    /// wtype puts the text's letters on the keys from Esc onwards, and egui takes a letter that it has no name for as
    /// the key that it lies on. So such letters must be the 2nd to 13th different ones, which lie on the digits' row.
    fn write(&self, text: &str) {
        self.run("wtype", &[text]);
    }

    fn capture_patch(&self) -> Vec<u8> {
        let area = format!("{},{} {}x{}", PATCH.left, PATCH.top, PATCH.width, PATCH.height);
        self.output("grim", &["-g", &area, "-t", "ppm", "-"])
    }
}
