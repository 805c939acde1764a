//! Starting a stand-in program that records what it is given.

use crate::platform::launch::{needs_windows_shell, open_with, start};
use crate::platform::path_from_bytes;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub(crate) struct Recorder {
    pub program: PathBuf,
}

impl Recorder {
    pub(crate) fn within(folder: &Path) -> Self {
        let program = folder.join("photo editor");
        let source = folder.join("source");
        let script = r#"echo $$ > "$0.pid"; printf '%s\0' "$@" > "$0.part"; mv "$0.part" "$0.arguments""#;
        fs::write(&source, format!("#!/bin/sh\n{script}\n")).unwrap();
        // A file that this process had open for writing could still be so in another test's child, and would not run.
        assert!(Command::new("install").arg(source).arg(&program).status().unwrap().success());
        Self { program }
    }

    pub(crate) fn arguments(&self) -> Vec<PathBuf> {
        let record = self.program.with_extension("arguments");
        wait_until(|| record.exists());
        let bytes = fs::read(record).unwrap();
        bytes
            .split(|&byte| byte == 0)
            .filter(|part| !part.is_empty())
            .map(|part| path_from_bytes(part.into()))
            .collect()
    }
}

/// The limit only keeps a failure from hanging.
#[track_caller]
fn wait_until(is_done: impl Fn() -> bool) {
    for _ in 0..3000 {
        if is_done() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("waited in vain");
}

fn file_in(folder: &Path, name: &str) -> PathBuf {
    fs::write(folder.join(name), "").unwrap();
    folder.join(name)
}

#[test]
fn each_file_is_one_argument_whatever_its_name() {
    let home = tempfile::tempdir().unwrap();
    let recorder = Recorder::within(home.path());
    let names = ["-rf.jpg", "a b;c.jpg", "$(echo x)`echo y`.jpg", "it's \"this\" & *.jpg", "two\nlines %f.jpg"];
    let files = names.map(|name| file_in(home.path(), name));
    open_with(&recorder.program, &files).unwrap();
    assert_eq!(recorder.arguments(), files);
}

#[test]
fn a_relative_path_is_made_absolute() {
    let home = tempfile::tempdir().unwrap();
    let recorder = Recorder::within(home.path());
    open_with(&recorder.program, &["Cargo.toml".into()]).unwrap();
    assert_eq!(recorder.arguments(), [std::env::current_dir().unwrap().join("Cargo.toml")]);
}

#[test]
fn what_cannot_be_opened_is_named_with_the_cause() {
    let home = tempfile::tempdir().unwrap();
    let photo = file_in(home.path(), "a.jpg");
    let refusal = |program: &Path, file: &Path| open_with(program, &[file.into()]).unwrap_err().to_string();
    assert_eq!(refusal(Path::new("true --help"), &photo), "there is no program “true --help”");
    assert!(refusal(&photo, &photo).ends_with("a.jpg” is not a program that you may run"));
    assert!(refusal(Path::new("true"), &home.path().join("b.jpg")).ends_with("b.jpg is no longer there"));
}

#[test]
fn a_program_that_fails_at_once_is_reported() {
    let fault = start(Command::new("false"), Duration::from_secs(60)).unwrap_err();
    assert_eq!(fault.to_string(), "“false” failed (exit status: 1)");
}

#[test]
fn a_program_that_ends_later_leaves_no_zombie() {
    let home = tempfile::tempdir().unwrap();
    let recorder = Recorder::within(home.path());
    start(Command::new(&recorder.program), Duration::ZERO).unwrap();
    assert!(recorder.arguments().is_empty());
    let id = fs::read_to_string(recorder.program.with_extension("pid")).unwrap().trim().parse().unwrap();
    wait_until(|| rustix::process::test_kill_process(rustix::process::Pid::from_raw(id).unwrap()).is_err());
}

#[test]
fn batch_files_are_known_however_they_are_spelled() {
    for name in ["edit.bat", "EDIT.CMD", "edit.bat. .", "cmd", "PowerShell.exe"] {
        assert!(needs_windows_shell(Path::new(name)), "{name}");
    }
    assert!(!needs_windows_shell(Path::new("combat.exe")));
}

#[cfg(not(target_os = "macos"))]
mod file_manager {
    use super::*;
    use crate::platform::launch::reveal_through;

    #[test]
    fn it_is_given_the_file_as_an_escaped_address() {
        let home = tempfile::tempdir().unwrap();
        let bus = Recorder::within(home.path());
        let file = path_from_bytes(b"/a b/c,d\"\xFF.jpg".into());
        reveal_through(Command::new(&bus.program), Command::new("false"), &file).unwrap();
        assert!(bus.arguments().contains(&"array:string:file:///a%20b/c%2Cd%22%FF.jpg".into()));
    }

    #[test]
    fn without_one_on_the_bus_the_folder_is_opened() {
        let home = tempfile::tempdir().unwrap();
        let opener = Recorder::within(home.path());
        reveal_through(Command::new("false"), Command::new(&opener.program), Path::new("/a; b/c.jpg")).unwrap();
        assert_eq!(opener.arguments(), [Path::new("/a; b")]);
    }
}
