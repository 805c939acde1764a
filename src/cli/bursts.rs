//! `cutline bursts`: the files that were shot as bursts.

use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::cli::info::fail_in_json;
use crate::error::Result;
use crate::library::bursts::{self, DEFAULT_GAP_SECONDS, Shot};
use crate::photo::capture::Capture;
use crate::photo::{Format, Photo};
use clap::Args;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Bursts {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object a burst
    #[arg(long)]
    json: bool,
    /// The longest pause between unnumbered frames of one burst
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_GAP_SECONDS)]
    gap: f64,
}

/// A file with one frame. One with several is a burst in itself.
struct SingleFrame {
    path: PathBuf,
    capture: Capture,
    format: Format,
}

impl SingleFrame {
    fn of(photo: Photo) -> Result<Option<Self>> {
        let [frame] = &photo.frames[..] else { return Ok(None) };
        Ok(Some(Self { path: photo.path.clone(), capture: Capture::of(&photo, frame), format: photo.format }))
    }

    fn shot(&self) -> Shot<'_> {
        Shot { capture: &self.capture, format: self.format }
    }
}

pub(super) fn run(options: &Bursts, console: &mut Console) {
    let mut files = Vec::new();
    console.each_photo(&options.inputs, SingleFrame::of, |console, path, read| match read {
        Ok(file) => files.extend(file),
        Err(fault) if options.json => fail_in_json(console, path, &fault),
        Err(fault) => console.fail(path, &fault),
    });

    let shots: Vec<Option<Shot>> = files.iter().map(|file| Some(file.shot())).collect();
    for burst in bursts::find(&shots, options.gap) {
        let names: Vec<_> = burst.members.iter().map(|&index| files[index].path.to_string_lossy()).collect();
        if options.json {
            console.json(&json!({"files": names, "reason": burst.reason}));
        } else {
            console.line(&format!("{} frames, by {}:", names.len(), burst.reason));
            for name in names {
                console.line(&format!("  {name}"));
            }
        }
    }
}
