//! `cutline find`: the photos that match, as paths or as JSON.

use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::cli::filter::FilterFlags;
use crate::cli::info;
use crate::error::Result;
use crate::metadata::text::printable;
use crate::photo::Photo;
use crate::platform;
use clap::Args;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Find {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object a file, as `info` does
    #[arg(long)]
    json: bool,
    /// End each path with a zero byte and escape nothing, for `xargs -0`
    #[arg(short = '0', long, conflicts_with = "json")]
    null: bool,
    #[command(flatten)]
    filter: FilterFlags,
}

pub(super) fn run(options: &Find, console: &mut Console) {
    let query = options.filter.query();
    if query.period.is_backwards() {
        console.usage("--from is later than --to");
        return;
    }

    let is_terminal = console.is_terminal();
    let describe = |photo: Photo| -> Result<Vec<u8>> {
        if !query.accepts(&photo) {
            Ok(Vec::new())
        } else if options.json {
            Ok(info::json::line(&photo, photo.frame(0)?))
        } else if options.null && !is_terminal {
            Ok([photo.path.as_os_str().as_encoded_bytes(), b"\0"].concat())
        } else {
            Ok(format!("{}\n", printable(&photo.path.to_string_lossy())).into_bytes())
        }
    };
    let mut files = console.expand_readable(&options.inputs.paths, options.inputs.reading.recursive);
    if options.inputs.paths.len() > 1 {
        drop_repeats(&mut files);
    }
    console.each_of(&files, options.inputs.reading.encoding, describe, |console, path, result| match result {
        Ok(bytes) if bytes.is_empty() => {}
        Ok(bytes) => console.raw(&bytes),
        Err(fault) if options.json => info::fail_in_json(console, path, &fault),
        Err(fault) => console.fail(path, &fault),
    });
}

/// Keeps each file's first mention, however its folder is spelled. A link under another name is another file to list.
fn drop_repeats(files: &mut Vec<PathBuf>) {
    let mut real_folders: HashMap<PathBuf, PathBuf> = HashMap::new();
    let mut seen = HashSet::new();
    files.retain(|file| {
        let folder = platform::folder_of(file);
        let resolve = || folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let real_folder = real_folders.entry(folder.to_owned()).or_insert_with(resolve);
        seen.insert(real_folder.join(file.file_name().unwrap_or_default()))
    });
}
