//! Starts other programs on photos. Paths are absolute, so that none passes for an option, and no shell sees them.

#[cfg(all(test, unix))]
pub(crate) mod tests;

use crate::error::{Fault, Result};
use std::io;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

/// A program that still runs after this long has started well.
const STARTUP: Duration = Duration::from_millis(500);

/// `program` is a path, or a name to look for on the PATH.
pub(crate) fn open_with(program: &Path, files: &[PathBuf]) -> Result<()> {
    if cfg!(windows) && needs_windows_shell(program) {
        return Err(Fault::refused(
            "a batch file or a shell would read file names as commands; choose the program itself",
        ));
    }

    let is_bundle = cfg!(target_os = "macos") && program.extension().is_some_and(|ending| ending == "app");
    let mut command = Command::new(if is_bundle { Path::new("/usr/bin/open") } else { program });
    if is_bundle {
        command.arg("-a").arg(program);
    }
    for file in files {
        command.arg(existing(file)?);
    }
    start(command, STARTUP)
}

/// Windows runs a batch file through cmd.exe, and ignores dots and spaces at the end of a name.
fn needs_windows_shell(program: &Path) -> bool {
    let name = program.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(['.', ' ']);
    let is_shell = ["cmd", "powershell", "pwsh"].contains(&name.trim_end_matches(".exe"));
    is_shell || name.ends_with(".bat") || name.ends_with(".cmd")
}

fn existing(file: &Path) -> Result<PathBuf> {
    if file.symlink_metadata().is_err() {
        return Err(Fault::refused(format!("{} is no longer there", file.display())));
    }
    Ok(absolute(file)?)
}

/// Fails if the program cannot be started, or itself fails within `patience`. It outlives the window.
fn start(mut command: Command, patience: Duration) -> Result<()> {
    let name = command.get_program().display().to_string();
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Ctrl+C in the terminal that Cutline came from must not end someone's retouching.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);

    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Fault::refused(format!("there is no program “{name}”")),
        io::ErrorKind::PermissionDenied => Fault::refused(format!("“{name}” is not a program that you may run")),
        io::ErrorKind::ArgumentListTooLong => Fault::refused("that is too many files to give to a program at once"),
        _ => Fault::refused(format!("“{name}” cannot be started: {error}")),
    })?;

    // A child that nobody waits for stays in the process table once it has ended.
    let (sender, ended) = channel();
    std::thread::spawn(move || sender.send(child.wait()));
    match ended.recv_timeout(patience) {
        Ok(Ok(status)) if !status.success() => Err(Fault::refused(format!("“{name}” failed ({status})"))),
        _ => Ok(()),
    }
}

/// Opens the file manager on the folder of `file`, with the file selected where the manager can do that.
pub(crate) fn show_in_folder(file: &Path) -> Result<()> {
    reveal(&existing(file)?)
}

#[cfg(all(unix, not(target_os = "macos")))]
fn reveal(file: &Path) -> Result<()> {
    reveal_through(Command::new("dbus-send"), Command::new("xdg-open"), file)
}

/// Asks the desktop's file manager by freedesktop.org's interface for them, or else has the folder opened.
#[cfg(all(unix, not(target_os = "macos")))]
fn reveal_through(mut bus: Command, mut opener: Command, file: &Path) -> Result<()> {
    const LONGER_THAN_THE_REPLY: Duration = Duration::from_secs(10);
    const FINDING_A_MANAGER: Duration = Duration::from_secs(3);

    bus.args(["--session", "--print-reply", "--reply-timeout=8000", "--dest=org.freedesktop.FileManager1"]);
    bus.args(["/org/freedesktop/FileManager1", "org.freedesktop.FileManager1.ShowItems"]);
    bus.arg(format!("array:string:{}", file_uri(file))).arg("string:");
    if start(bus, LONGER_THAN_THE_REPLY).is_ok() {
        return Ok(());
    }
    opener.arg(crate::platform::folder_of(file));
    start(opener, FINDING_A_MANAGER).map_err(|fault| Fault::refused(format!("no file manager answered, and {fault}")))
}

/// Commas are escaped too, since dbus-send parts a list at them.
#[cfg(all(unix, not(target_os = "macos")))]
fn file_uri(file: &Path) -> String {
    let mut uri = "file://".to_owned();
    for byte in crate::platform::path_bytes(file) {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

#[cfg(target_os = "macos")]
fn reveal(file: &Path) -> Result<()> {
    let mut command = Command::new("/usr/bin/open");
    command.arg("-R").arg(file);
    start(command, STARTUP)
}

/// Explorer parts its arguments at commas unless they are quoted, and no path holds a quote. Its exit status is 1
/// even when all went well.
#[cfg(windows)]
fn reveal(file: &Path) -> Result<()> {
    use std::os::windows::process::CommandExt;

    let mut argument = std::ffi::OsString::from("/select,\"");
    argument.push(file);
    argument.push("\"");
    Command::new("explorer.exe").raw_arg(argument).status()?;
    Ok(())
}
