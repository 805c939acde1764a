//! `cutline find`: the photos that match, as paths or as JSON.

use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::cli::filter::FilterFlags;
use crate::cli::info;
use crate::error::Result;
use crate::library::folder::{Listing, Walk};
use crate::metadata::text::printable;
use crate::photo::Photo;
use clap::Args;
use std::path::{Path, PathBuf};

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
            let frame = photo.frame(0)?;
            Ok(info::as_json(&photo, frame, &info::warnings(&photo, frame)))
        } else if options.null && !is_terminal {
            Ok([photo.path.as_os_str().as_encoded_bytes(), b"\0"].concat())
        } else {
            Ok(format!("{}\n", printable(&photo.path.to_string_lossy())).into_bytes())
        }
    };
    let files = list(&options.inputs, console);
    console.each_of(&files, options.inputs.reading.encoding, describe, |console, path, result| match result {
        Ok(bytes) if bytes.is_empty() => {}
        Ok(bytes) => console.raw(&bytes),
        Err(fault) if options.json => info::fail_in_json(console, path, &fault),
        Err(fault) => console.fail(path, &fault),
    });
}

fn list(inputs: &Inputs, console: &mut Console) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in &inputs.paths {
        if path.is_dir() {
            files.extend(list_folder(path, inputs.reading.recursive, console));
        } else {
            files.push(path.clone());
        }
    }
    files
}

/// A search changes nothing, so unlike an edit it goes on past a folder that cannot be read.
fn list_folder(top: &Path, recursive: bool, console: &mut Console) -> Vec<PathBuf> {
    let mut all = Listing::default();
    let mut is_complete = true;
    for (folder, listing) in Walk::new(top, recursive) {
        match listing {
            Ok(listing) => all.absorb(listing),
            Err(error) => {
                is_complete = false;
                console.fail(&folder, &error.into());
            }
        }
    }
    if is_complete {
        console.remark_on_listing(top, &all, recursive);
    }
    all.photos
}
