//! The command line: a thin front on the same code that the window uses.

mod arguments;
mod bursts;
mod check;
mod codes;
mod console;
mod convert;
mod deliver;
mod edit_flags;
mod export;
mod filter;
mod find;
mod import;
mod info;
mod journal;
mod manual;
mod mix;
mod rename;
mod revert;
mod saving;
mod set;
mod table;
mod tag_flags;
mod time;
mod track;
mod wildcards;

use arguments::{Arguments, Command};
use clap::Parser;
use console::Console;
use std::process::ExitCode;

pub(crate) fn run() -> ExitCode {
    let Arguments { paths, command } = Arguments::parse_from(wildcards::expand(std::env::args_os().collect()));
    let Some(command) = command else { return open_window(paths) };
    let mut console = Console::new();
    let waiting = journal::recover(&console);
    if !matches!(command, Command::Journal(_)) {
        journal::mention(&waiting, &console);
    }

    match command {
        Command::Info(options) => info::run(&options, &mut console),
        Command::Export(options) => export::run(&options, &mut console),
        Command::Deliver(flags) => deliver::run(&flags, &mut console),
        Command::Table(inputs) => table::run(&inputs, &mut console),
        Command::Find(options) => find::run(&options, &mut console),
        Command::Bursts(options) => bursts::run(&options, &mut console),
        Command::Set(options) => set::run(&options, &mut console),
        Command::Import(options) => import::run(&options, &mut console),
        Command::Revert(options) => revert::run(&options, &mut console),
        Command::Rename(options) => rename::run(&options, &mut console),
        Command::Journal(options) => journal::run(&options, &waiting, &mut console),
        Command::Check(options) => check::run(&options, &mut console),
        Command::Mix(options) => mix::run(&options, &mut console),
        Command::Convert(options) => convert::run(&options, &mut console),
        Command::Samples { folder } => {
            console.attempt(&folder, crate::samples::write(&folder));
        }
        Command::Manual { folder } => {
            console.attempt(&folder, manual::write(&folder));
        }
    }
    console.finish()
}

#[cfg(feature = "gui")]
fn open_window(paths: Vec<std::path::PathBuf>) -> ExitCode {
    let opened = match crate::platform::has_display() {
        true => crate::app::run(paths),
        false => Err("there is no display to open a window on".into()),
    };
    opened.map_or_else(|why| without_window(&why), |()| ExitCode::SUCCESS)
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Vec<std::path::PathBuf>) -> ExitCode {
    without_window("this build has no window")
}

fn without_window(why: &str) -> ExitCode {
    let console = Console::new();
    console.note(why);
    console.note("the subcommands need none: try `cutline info FILE`, or `cutline --help` for all of them");
    ExitCode::FAILURE
}
