//! Manual pages and shell completions, generated from the command definitions for packagers.

use crate::cli::arguments::Arguments;
use crate::error::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use std::path::Path;

pub(super) fn write(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    clap_mangen::generate_to(Arguments::command().disable_help_subcommand(true), folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut Arguments::command(), "cutline", folder)?;
    }
    Ok(())
}
