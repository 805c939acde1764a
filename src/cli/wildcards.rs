//! Does for the paths on the command line what a Unix shell does, where the system's own shells do not.

use crate::cli::arguments::Arguments;
use crate::platform;
use clap::CommandFactory;
use std::ffi::OsString;
use std::path::Path;

/// Stands in for one argument, to see what it is taken for. No real argument can be this.
const MARKER: &str = "\0";

/// Replaces each pattern by the files that it matches. An option's value, such as the caption `Who?`, is no pattern.
pub(super) fn expand(arguments: Vec<OsString>) -> Vec<OsString> {
    let mut expanded = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        let matches = platform::expand_wildcards(Path::new(argument));
        if matches.is_empty() || !is_positional(&arguments, index) {
            expanded.push(argument.clone());
            continue;
        }
        for path in matches {
            let looks_like_a_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
            expanded.push(if looks_like_a_flag { Path::new(".").join(path).into() } else { path.into() });
        }
    }
    expanded
}

/// Every positional argument of every command is a path.
fn is_positional(arguments: &[OsString], index: usize) -> bool {
    let mut marked = arguments.to_vec();
    marked[index] = MARKER.into();

    let mut program = Arguments::command();
    let Ok(all_matches) = program.try_get_matches_from_mut(marked) else { return false };
    let (command, matches) = match all_matches.subcommand() {
        Some((name, matches)) => (program.find_subcommand(name).unwrap_or(&program), matches),
        None => (&program, &all_matches),
    };
    let mut values = command.get_positionals().filter_map(|paths| matches.get_raw(paths.get_id().as_str())).flatten();
    values.any(|value| value == MARKER)
}
