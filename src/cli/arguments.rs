//! The list of subcommands, and the flags that several of them share. Each has its own flags in its own file. Help,
//! the manual pages and shell completions are all generated from these.

use crate::cli::bursts::Bursts;
use crate::cli::check::Check;
use crate::cli::convert::Convert;
use crate::cli::deliver::Deliver;
use crate::cli::export::Export;
use crate::cli::find::Find;
use crate::cli::import::Import;
use crate::cli::info::Info;
use crate::cli::journal::JournalOptions;
use crate::cli::mix::Mix;
use crate::cli::rename::Rename;
use crate::cli::revert::Revert;
use crate::cli::set::Set;
use crate::metadata::text::Charset;
use crate::privacy::Secret;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// View photos and edit their captions without harming them
///
/// With no subcommand, Cutline opens its window. Exit status: 0 done; 1 a file failed, or check found an error;
/// 2 wrong usage; 3 consent needed.
#[derive(Parser)]
#[command(name = "cutline", version, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
    /// Files or a folder to open in the window
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List a photo's frames, fields, history and tags
    Info(Info),
    /// Write the upright picture as PNG, JPEG or TIFF
    Export(Export),
    /// Write JPEGs for a client: upright, in sRGB, within limits, and with their fields
    Deliver(Box<Deliver>),
    /// Change fields and tags
    Set(Box<Set>),
    /// Undo the last save, byte for byte; repeat to go further back
    Revert(Revert),
    /// Copy a card into a folder and a backup, verified, with new names and a template
    Import(Import),
    /// Rename photos by a pattern, with their raw files and sidecars, or undo that
    Rename(Rename),
    /// Print fields as CSV, for a spreadsheet and for `set --from-csv`
    Table(Inputs),
    /// List the photos that match words, a rating, a label, dates or a camera
    Find(Find),
    /// Find the files that were shot as bursts
    Bursts(Bursts),
    /// Check files against their standards
    Check(Check),
    /// Write NISO Z39.87 records as MIX 2.0 XML, or verify files against theirs
    Mix(Mix),
    /// Pack photos into a TIFF/EP burst, write an NSK TIFF, or take a burst apart
    Convert(Convert),
    /// Show or empty the undo journal, and see to interrupted saves that wait in it
    Journal(JournalOptions),
    /// Write a few sample photos to try Cutline on
    Samples { folder: PathBuf },
    /// Write the manual pages and shell completions
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

fn parse_charset(label: &str) -> Result<Charset, String> {
    match encoding_rs::Encoding::for_label(label.as_bytes()) {
        Some(charset) if charset.is_ascii_compatible() => Ok(charset),
        _ => Err("use a name such as windows-1252, windows-1251, shift_jis or macintosh".into()),
    }
}

#[derive(Args)]
pub(super) struct Reading {
    /// Look in folders within folders too
    #[arg(short, long)]
    pub recursive: bool,
    /// Read text that declares no encoding, and is not UTF-8, in this one instead of guessing
    #[arg(long, value_name = "NAME", value_parser = parse_charset)]
    pub encoding: Option<Charset>,
}

#[derive(Args)]
pub(super) struct Inputs {
    /// Files or folders
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Private {
    /// GPS data, and the location, city, state and country
    Location,
    /// The camera's and the lens's serial numbers
    Serials,
}

impl Private {
    pub(super) fn secret(self) -> Secret {
        match self {
            Self::Location => Secret::Location,
            Self::Serials => Secret::Serials,
        }
    }
}
