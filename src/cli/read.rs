//! The subcommands that only read photos: `export`, `table` and `bursts`.

use super::arguments::{Bursts, Depth, Export, Inputs};
use super::console::Console;
use crate::decode::{Output, Progress, Request};
use crate::edit::sheet;
use crate::error::{Fault, Result};
use crate::library::bursts::{self, Shot};
use crate::library::export::{self, Encoding, Rendered};
use crate::photo::capture::Capture;
use crate::photo::{Format, Photo};
use std::path::PathBuf;

pub(super) fn export(flags: &Export, console: &mut Console) {
    let Some(encoding) = Encoding::of(&flags.output) else {
        return console.usage("OUT must end in .png, .jpg, .jpeg, .tif or .tiff");
    };
    if flags.depth == Depth::Sixteen && encoding == Encoding::Jpeg {
        return console.usage("a JPEG holds 8 bits; for --depth 16, OUT must end in .png or .tif");
    }
    let Some(picture) = console.attempt(&flags.file, render(flags, encoding)) else { return };
    for notice in &picture.notices {
        console.note_on(&flags.file, notice);
    }
    console.attempt(&flags.output, picture.write(&flags.file, &flags.output, flags.force));
}

fn render(flags: &Export, encoding: Encoding) -> Result<Rendered> {
    let photo = Photo::open(&flags.file)?;
    let frame = photo.frame(flags.frame.get() - 1)?;
    let rendition = match flags.rendition.map(|number| number.get() - 1) {
        _ if flags.thumbnail => {
            Some(frame.thumbnail().ok_or_else(|| Fault::refused("the frame has no thumbnail; --max-size makes one"))?)
        }
        Some(index) if index >= frame.renditions.len() => {
            return Err(Fault::refused(format!("the frame's renditions end at {}", frame.renditions.len())));
        }
        chosen => chosen,
    };
    let output = if flags.no_icc { Output::Plain } else { Output::Srgb };
    let options = export::Options {
        encoding,
        request: Request { rendition, max_side: flags.max_size.map(Into::into), output, ..Request::default() },
        orientation: None,
        is_deep: flags.depth == Depth::Sixteen,
        carries_fields: flags.metadata,
        left_out: flags.remove.iter().map(|private| private.secret()).collect(),
    };
    export::render(&photo, frame, &options, &Progress::default())
}

pub(super) fn table(inputs: &Inputs, console: &mut Console) {
    let print = |console: &mut Console, lines: &str| match console.is_terminal() {
        true => lines.split_terminator("\r\n").for_each(|line| console.line(line)),
        false => console.raw(lines.as_bytes()),
    };
    let mark = if console.is_terminal() { "" } else { sheet::BYTE_ORDER_MARK };
    print(console, &format!("{mark}{}", sheet::header()));
    console.each_photo(
        inputs,
        |photo| sheet::rows(&photo),
        |console, path, rows| {
            if let Some(rows) = console.attempt(path, rows) {
                print(console, &rows);
            }
        },
    );
}

pub(super) fn bursts(options: &Bursts, console: &mut Console) {
    let mut files: Vec<(PathBuf, Capture, Format)> = Vec::new();
    let read = |photo: Photo| {
        Ok(if let [frame] = &photo.frames[..] { Some((Capture::of(&photo, frame), photo.format)) } else { None })
    };
    console.each_photo(&options.inputs, read, |console, path, read| {
        if let (Err(fault), true) = (&read, options.json) {
            console.json(&serde_json::json!({"file": path.to_string_lossy(), "error": fault.to_string()}));
        }
        files.extend(console.attempt(path, read).flatten().map(|(capture, format)| (path.to_owned(), capture, format)));
    });
    let shots: Vec<Option<Shot>> =
        files.iter().map(|(_, capture, format)| Some(Shot { capture, format: *format })).collect();
    for burst in bursts::find(&shots, options.gap) {
        let names: Vec<_> = burst.members.iter().map(|&index| files[index].0.to_string_lossy()).collect();
        if options.json {
            console.json(&serde_json::json!({"files": names, "reason": burst.reason}));
        } else {
            console.line(&format!("{} frames, by {}:", names.len(), burst.reason));
            names.iter().for_each(|name| console.line(&format!("  {name}")));
        }
    }
}
