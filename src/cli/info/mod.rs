//! `cutline info`: all that is known of a photo, for people or as JSON.

pub(super) mod json;
mod text;

use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::error::{Fault, Result};
use crate::photo::{Frame, Photo};
use clap::Args;
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::Path;

#[derive(Args)]
pub(super) struct Info {
    #[command(flatten)]
    inputs: Inputs,
    /// Print one JSON object a file
    #[arg(long)]
    json: bool,
    /// The frame to describe, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    frame: NonZeroUsize,
}

struct Description {
    output: Vec<u8>,
    /// For standard error. JSON holds its warnings itself.
    notes: Vec<String>,
}

pub(super) fn run(options: &Info, console: &mut Console) {
    let describe = |photo: Photo| describe(&photo, options);
    console.each_photo(&options.inputs, describe, |console, path, result| match result {
        Ok(description) => {
            console.raw(&description.output);
            for note in &description.notes {
                console.note_on(path, note);
            }
        }
        Err(fault) if options.json => fail_in_json(console, path, &fault),
        Err(fault) => console.fail(path, &fault),
    });
}

fn describe(photo: &Photo, options: &Info) -> Result<Description> {
    let frame_number = options.frame.get();
    let frame = photo.frame(frame_number - 1)?;
    if options.json {
        return Ok(Description { output: json::line(photo, frame), notes: Vec::new() });
    }
    Ok(Description { output: text::page(photo, frame, frame_number).into_bytes(), notes: warnings(photo, frame) })
}

fn warnings(photo: &Photo, frame: &Frame) -> Vec<String> {
    let mut warnings = photo.warnings.clone();
    if photo.charset.is_none()
        && let Some(guess) = frame.fields.legacy_charset
    {
        let name = guess.name();
        warnings.push(format!("some text declares no encoding; {name} is a guess, which --encoding overrules"));
    }
    warnings
}

pub(super) fn fail_in_json(console: &mut Console, path: &Path, fault: &Fault) {
    console.json(&json!({"file": path.to_string_lossy(), "error": fault.to_string()}));
    console.fail(path, fault);
}
