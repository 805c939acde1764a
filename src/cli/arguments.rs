//! The commands and flags. Help, the manual pages and shell completions are all generated from these.

use crate::archive::check::Profile;
use crate::archive::convert::{DEFAULT_SERVICE_ID, NskData};
use crate::cli::find::Find;
use crate::cli::import::Import;
use crate::cli::rename::Rename;
use crate::cli::tag_flags::TagFlags;
use crate::cli::time::TimeEdits;
use crate::cli::track::TrackFlags;
use crate::library::bursts::DEFAULT_GAP_SECONDS;
use crate::metadata::text::Charset;
use crate::privacy::Secret;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::num::{NonZeroU32, NonZeroUsize};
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
    Deliver(Box<crate::cli::deliver::Deliver>),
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

fn charset(label: &str) -> Result<Charset, String> {
    let charset = encoding_rs::Encoding::for_label(label.as_bytes()).filter(|charset| charset.is_ascii_compatible());
    charset.ok_or_else(|| "use a name such as windows-1252, windows-1251, shift_jis or macintosh".into())
}

#[derive(Args)]
pub(super) struct Reading {
    /// Look in folders within folders too
    #[arg(short, long)]
    pub recursive: bool,
    /// Read text that declares no encoding, and is not UTF-8, in this one instead of guessing
    #[arg(long, value_name = "NAME", value_parser = charset)]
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

#[derive(Args)]
pub(super) struct Info {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print one JSON object a file
    #[arg(long)]
    pub json: bool,
    /// The frame to describe, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    pub frame: NonZeroUsize,
}

#[derive(Args)]
pub(super) struct Export {
    pub file: PathBuf,
    /// The file to write, ending in .png, .jpg or .tif
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The frame to export, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    pub frame: NonZeroUsize,
    /// Export the embedded thumbnail
    #[arg(long)]
    pub thumbnail: bool,
    /// Export this one of the renditions that `info` lists
    #[arg(long, value_name = "N", conflicts_with = "thumbnail")]
    pub rendition: Option<NonZeroUsize>,
    /// Shrink the longer side to this; nothing is enlarged
    #[arg(long, value_name = "PX")]
    pub max_size: Option<NonZeroU32>,
    /// Ignore colour profiles
    #[arg(long)]
    pub no_icc: bool,
    /// Carry the fields and the camera's facts, and embed the colour profile
    #[arg(long, conflicts_with = "no_icc")]
    pub metadata: bool,
    /// Leave these out of the metadata
    #[arg(long, value_name = "WHAT", value_delimiter = ',', requires = "metadata")]
    pub remove: Vec<Private>,
    /// Bits a channel. 16 needs a deeper source than 8, and keeps its colours, with their profile
    #[arg(long, value_name = "BITS", default_value = "8")]
    pub depth: Depth,
    /// Overwrite OUT if it exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Consent")]
pub(super) struct Consents {
    /// Save a file that follows a newer standard than Cutline does, keeping its unknown tags
    #[arg(long)]
    pub allow_newer: bool,
    /// Remove unknown tags: those named by --remove-tag, or else all of them
    #[arg(long)]
    pub drop_unknown: bool,
    /// Remove the Exif thumbnail if there is no other way to make room
    #[arg(long)]
    pub drop_thumbnail: bool,
    /// Save a read-only file, which stays read-only
    #[arg(long)]
    pub allow_read_only: bool,
    /// Change the capture time
    #[arg(long)]
    pub allow_capture_time: bool,
    /// Save a file with Content Credentials, which then no longer validate
    #[arg(long)]
    pub allow_signed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Depth {
    #[value(name = "8")]
    Eight,
    #[value(name = "16")]
    Sixteen,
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

#[derive(Args)]
#[command(next_help_heading = "Edits (empty text clears a field)")]
pub(super) struct Edits {
    /// What the picture shows
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub caption: Option<String>,
    /// A one-line summary
    #[arg(long, value_name = "TEXT")]
    pub headline: Option<String>,
    /// A short name
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// Who made the picture; repeat for several
    #[arg(long, value_name = "NAME")]
    pub creator: Vec<String>,
    /// The copyright notice
    #[arg(long, value_name = "TEXT")]
    pub copyright: Option<String>,
    /// Replace the keywords; repeat for several
    #[arg(long, value_name = "WORD")]
    pub keyword: Vec<String>,
    /// Add a keyword and keep the others
    #[arg(long, value_name = "WORD")]
    pub add_keyword: Vec<String>,
    /// Remove a keyword and keep the others
    #[arg(long, value_name = "WORD")]
    pub remove_keyword: Vec<String>,
    /// The credit line
    #[arg(long, value_name = "TEXT")]
    pub credit: Option<String>,
    /// Who first owned the picture
    #[arg(long, value_name = "TEXT")]
    pub source: Option<String>,
    /// Embargoes, limits and warnings
    #[arg(long, value_name = "TEXT")]
    pub instructions: Option<String>,
    /// Who wrote the caption
    #[arg(long, value_name = "TEXT")]
    pub caption_writer: Option<String>,
    /// The place within the city
    #[arg(long, value_name = "TEXT")]
    pub location: Option<String>,
    /// The city
    #[arg(long, value_name = "TEXT")]
    pub city: Option<String>,
    /// The state or province
    #[arg(long, value_name = "TEXT")]
    pub state: Option<String>,
    /// The country
    #[arg(long, value_name = "TEXT")]
    pub country: Option<String>,
    /// Stars, or -1 to reject
    #[arg(long, value_name = "-1..5", allow_hyphen_values = true)]
    pub rating: Option<String>,
    /// The Exif orientation
    #[arg(long, value_name = "1..8")]
    pub orientation: Option<String>,
    /// The position, in decimal degrees or degrees, minutes and seconds
    #[arg(long, value_name = "LAT,LON[,ALT]", allow_hyphen_values = true)]
    pub gps: Option<String>,
    /// The capture time, or as much as is known: 1952, 1952-06 or 1952-06-14
    #[arg(long, value_name = "YYYY-MM-DD HH:MM:SS")]
    pub taken: Option<String>,
    #[command(flatten)]
    pub time: TimeEdits,
    /// Set any field by its name in JSON and sheets; repeat for a list, and give no value to clear it
    #[arg(long, value_name = "NAME=VALUE")]
    pub field: Vec<String>,
    /// The language of the caption, title, copyright, alt text, event and usage terms given; the default's text stays
    #[arg(long, value_name = "TAG", conflicts_with_all = ["template", "from_csv"])]
    pub language: Option<String>,
    #[command(flatten)]
    pub tags: TagFlags,
    /// Give a JPEG or TIFF an IPTC (IIM) block with all its fields, as agencies require
    #[arg(long)]
    pub add_iptc: bool,
    /// Remove private facts from everywhere that Cutline understands
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    pub remove: Vec<Private>,
    /// Apply a template, whose text may hold variables, or the texts of a photo or an XMP file
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// Expand =code= and =code#2= from a tab-separated file: a code, then its replacements
    #[arg(long, value_name = "FILE")]
    pub codes: Option<PathBuf>,
    /// Take files and fields from a sheet, CSV or .xlsx; with PATHs, only those files' rows
    #[arg(long, value_name = "FILE")]
    pub from_csv: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Saving {
    /// Show what would change, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Keep each file's modification time
    #[arg(long)]
    pub keep_modified: bool,
    /// Leave none of these files' old values in the undo journal, so that neither this save nor earlier ones can be
    /// reverted
    #[arg(long)]
    pub no_journal: bool,
    #[command(flatten)]
    pub consents: Consents,
}

#[derive(Args)]
pub(super) struct Set {
    /// Files or folders
    #[arg(value_name = "PATH", required_unless_present = "from_csv")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// Edit only this frame, counted from 1
    #[arg(long, value_name = "N")]
    pub frame: Option<NonZeroUsize>,
    /// Write a copy and leave the original alone
    #[arg(short, long, value_name = "COPY")]
    pub output: Option<PathBuf>,
    /// Leave the file alone, and keep the edits in an XMP sidecar beside it
    #[arg(long, conflicts_with = "output")]
    pub sidecar: bool,
    /// Overwrite COPY if it exists
    #[arg(long, requires = "output")]
    pub force: bool,
    #[command(flatten)]
    pub saving: Saving,
    #[command(flatten)]
    pub edits: Edits,
    #[command(flatten)]
    pub tracks: TrackFlags,
}

#[derive(Args)]
pub(super) struct Revert {
    /// Files or folders
    #[arg(value_name = "PATH", required_unless_present = "last_batch")]
    pub paths: Vec<PathBuf>,
    /// Look in folders within folders too
    #[arg(short, long)]
    pub recursive: bool,
    /// Revert every file of the most recent save
    #[arg(long, conflicts_with = "paths")]
    pub last_batch: bool,
    /// Revert a read-only file, which stays read-only
    #[arg(long)]
    pub allow_read_only: bool,
}

#[derive(Args)]
pub(super) struct JournalOptions {
    /// Forget every save, so that none can be reverted; what waits to be recovered stays
    #[arg(long, conflicts_with_all = ["restore", "discard"])]
    pub clear: bool,
    /// Write the copy that is kept from before this interrupted save
    #[arg(long, value_name = "ID", requires = "output", conflicts_with = "discard")]
    pub restore: Option<String>,
    /// The file or folder to restore it to; nothing is overwritten
    #[arg(short, long, value_name = "FILE", requires = "restore")]
    pub output: Option<PathBuf>,
    /// Let this interrupted save go for good, with the copy that is kept for it
    #[arg(long, value_name = "ID")]
    pub discard: Option<String>,
}

#[derive(Args)]
pub(super) struct Bursts {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print one JSON object a burst
    #[arg(long)]
    pub json: bool,
    /// The longest pause between unnumbered frames of one burst
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_GAP_SECONDS)]
    pub gap: f64,
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The standard to check against, instead of the one that the file claims
    #[arg(long)]
    pub profile: Option<Profile>,
    /// Print one JSON object a file
    #[arg(long)]
    pub json: bool,
    /// Print one self-contained HTML page
    #[arg(long, conflicts_with = "json")]
    pub html: bool,
    /// Decode every picture too, to find damage inside compressed data
    #[arg(long)]
    pub deep: bool,
    /// First mend what has one safe answer, as an ordinary save
    #[arg(long)]
    pub fix: bool,
    #[command(flatten)]
    pub saving: Saving,
}

#[derive(Args)]
pub(super) struct Mix {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Write NAME.mix.xml here for each file; without it, one file's record goes to standard output
    #[arg(short, long, value_name = "FOLDER")]
    pub output: Option<PathBuf>,
    /// The frame to describe, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    pub frame: NonZeroUsize,
    /// Take source, producer and targets from this file instead of the saved archive profile
    #[arg(long, value_name = "FILE")]
    pub archive_profile: Option<PathBuf>,
    /// Check each file's digest against this record, or against its record in this folder
    #[arg(long, value_name = "RECORDS", conflicts_with = "output")]
    pub verify: Option<PathBuf>,
    /// Overwrite records that exist
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Target {
    /// One burst of all the files, in the order given
    TiffEp,
    /// One NSK TIFF a file
    Nsk,
    /// One JPEG or TIFF a frame
    Frames,
}

#[derive(Args)]
pub(super) struct Convert {
    #[command(flatten)]
    pub inputs: Inputs,
    /// What to make
    #[arg(long)]
    pub to: Target,
    /// The file to write, or a folder where there are several
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The sender's id in an NSK TIFF
    #[arg(long, value_name = "ID", default_value = DEFAULT_SERVICE_ID)]
    pub service_id: String,
    /// How an NSK TIFF stores its picture [default: keep]
    #[arg(long)]
    pub data: Option<NskData>,
    /// The one frame to take, counted from 1 [default: the first for nsk, all for frames]
    #[arg(long, value_name = "N")]
    pub frame: Option<NonZeroUsize>,
    /// List what would not be carried, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Overwrite OUT if it exists
    #[arg(long)]
    pub force: bool,
}
