//! The file dialog of Linux desktops: the portal's if it has one, and otherwise zenity's.

use crate::platform::file_dialog::{ALL_FILES, Choice, FileDialog, SUITABLE_FILES};
use crate::platform::path_from_bytes;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

/// Both answer some failures as they answer Cancel. Nobody sees a dialog and cancels it sooner than this.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);
const ZENITY_CANCELLED: i32 = 1;
/// ASCII's unit separator. Names hold zenity's own, `|`, far more often.
const SEPARATOR: u8 = 0x1F;

pub(super) fn show(dialog: &FileDialog) -> Result<Vec<PathBuf>, String> {
    if has_portal()
        && let Ok(paths) = checked(|| Ok(dialog.show_with_rfd()))
    {
        return Ok(paths);
    }
    checked(|| show_with_zenity(dialog))
}

/// Fails on an answer that no user can have given.
fn checked(show: impl FnOnce() -> Result<Vec<PathBuf>, String>) -> Result<Vec<PathBuf>, String> {
    let start = Instant::now();
    let paths = show()?;
    if paths.is_empty() && start.elapsed() < QUICKEST_CANCEL {
        return Err("it closed at once".into());
    }
    if paths.iter().any(|path| !path.is_absolute()) {
        return Err("it answered with no path".into());
    }
    Ok(paths)
}

/// A portal may run without a file dialog. Asking also starts it, which may take longer than [`QUICKEST_CANCEL`].
fn has_portal() -> bool {
    if std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_none() {
        return false;
    }
    let answer = Command::new("dbus-send")
        .args(["--session", "--print-reply", "--dest=org.freedesktop.portal.Desktop"])
        .args(["/org/freedesktop/portal/desktop", "org.freedesktop.DBus.Properties.Get"])
        .args(["string:org.freedesktop.portal.FileChooser", "string:version"])
        .output();
    match answer {
        Ok(answer) => answer.status.success(),
        // Without dbus-send only trying can tell.
        Err(_) => true,
    }
}

fn show_with_zenity(dialog: &FileDialog) -> Result<Vec<PathBuf>, String> {
    // Without CHARSET, GLib prints a question mark for each letter that the locale lacks.
    match Command::new("zenity").args(zenity_arguments(dialog)).env("CHARSET", "UTF-8").output() {
        Ok(output) => zenity_answer(&output),
        Err(error) if error.kind() == ErrorKind::NotFound => Err("no portal shows one, and zenity is missing".into()),
        Err(error) => Err(format!("zenity cannot be run: {error}")),
    }
}

fn zenity_arguments(dialog: &FileDialog) -> Vec<OsString> {
    let mut arguments = vec!["--file-selection".to_owned(), format!("--title={}", dialog.title)];
    let mut name = "";
    match dialog.choice {
        Choice::File => {}
        Choice::Files => arguments.extend(["--multiple".into(), format!("--separator={}", char::from(SEPARATOR))]),
        Choice::Folder => arguments.push("--directory".into()),
        Choice::NewFile { name: suggested } => {
            arguments.extend(["--save".into(), "--confirm-overwrite".into()]);
            name = suggested;
        }
    }
    if !dialog.endings.is_empty() {
        let patterns: Vec<String> = dialog.endings_in_both_cases().iter().map(|ending| format!("*.{ending}")).collect();
        arguments.push(format!("--file-filter={SUITABLE_FILES} | {}", patterns.join(" ")));
        arguments.push(format!("--file-filter={ALL_FILES} | *"));
    }

    // An empty name leaves a slash at the end, which makes zenity start inside the folder.
    let mut start = OsString::from("--filename=");
    start.push(dialog.folder.join(name));
    arguments.into_iter().map(OsString::from).chain([start]).collect()
}

fn zenity_answer(output: &Output) -> Result<Vec<PathBuf>, String> {
    if output.status.code() == Some(ZENITY_CANCELLED) {
        // GTK ends with the same status when it has no display. It does not translate this message.
        if String::from_utf8_lossy(&output.stderr).contains("open display") {
            return Err("zenity cannot open the display".into());
        }
        return Ok(Vec::new());
    }
    if !output.status.success() {
        return Err(format!("zenity ended with {}", output.status));
    }

    let names = output.stdout.strip_suffix(b"\n").unwrap_or(&output.stdout);
    Ok(names.split(|&byte| byte == SEPARATOR).map(|name| path_from_bytes(name.into())).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::os::unix::process::ExitStatusExt;
    use std::process::ExitStatus;

    fn answer(code: i32, stdout: &str, stderr: &str) -> Result<Vec<PathBuf>, String> {
        zenity_answer(&Output { status: ExitStatus::from_raw(code << 8), stdout: stdout.into(), stderr: stderr.into() })
    }

    #[test]
    fn names_may_hold_bars_and_line_breaks() {
        let paths = answer(0, "/a|b.jpg\u{1F}/c\nd.jpg\n", "").unwrap();
        assert_eq!(paths, [PathBuf::from("/a|b.jpg"), PathBuf::from("/c\nd.jpg")]);
    }

    #[test]
    fn a_cancel_with_warnings_is_no_failure() {
        assert_eq!(answer(1, "", "Gtk-WARNING: no icon theme"), Ok(Vec::new()));
    }

    #[test]
    fn a_missing_display_is_no_cancel() {
        assert!(answer(1, "", "Gtk-WARNING **: cannot open display: ").is_err());
    }

    #[test]
    fn a_refused_option_is_a_failure() {
        assert!(answer(255, "", "This option is not available.").is_err());
    }

    #[test]
    fn an_answer_that_is_no_path_is_a_failure() {
        assert!(checked(|| answer(0, "", "")).is_err());
        assert!(checked(|| answer(0, "(null)\n", "")).is_err());
    }

    #[test]
    fn a_new_file_is_suggested_in_its_folder_and_never_replaces_unasked() {
        let choice = Choice::NewFile { name: "b.jpg" };
        let arguments = zenity_arguments(&FileDialog { title: "Save", choice, folder: "/a".as_ref(), endings: &[] });
        assert_eq!(
            arguments,
            ["--file-selection", "--title=Save", "--save", "--confirm-overwrite", "--filename=/a/b.jpg"]
        );
    }
}
