//! Cutline without a console window, for Explorer and the Start menu. Windows fixes that choice in each executable, so
//! `cutline.exe` stays a console program whose subcommands print and can be waited for.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    cutline::run()
}
