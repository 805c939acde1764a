//! `cutline export`: one upright picture as PNG, JPEG or TIFF.

use crate::cli::arguments::Private;
use crate::cli::console::Console;
use crate::decode::{Output, Progress, Request};
use crate::error::{Fault, Result};
use crate::library::export::{self, Encoding, Rendered};
use crate::photo::{Frame, Photo};
use clap::{Args, ValueEnum};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Export {
    file: PathBuf,
    /// The file to write, ending in .png, .jpg or .tif
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The frame to export, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    frame: NonZeroUsize,
    /// Export the embedded thumbnail
    #[arg(long)]
    thumbnail: bool,
    /// Export this one of the renditions that `info` lists
    #[arg(long, value_name = "N", conflicts_with = "thumbnail")]
    rendition: Option<NonZeroUsize>,
    /// Shrink the longer side to this; nothing is enlarged
    #[arg(long, value_name = "PX")]
    max_size: Option<NonZeroU32>,
    /// Ignore colour profiles
    #[arg(long)]
    no_icc: bool,
    /// Carry the fields and the camera's facts, and embed the colour profile
    #[arg(long, conflicts_with = "no_icc")]
    metadata: bool,
    /// Leave these out of the metadata
    #[arg(long, value_name = "WHAT", value_delimiter = ',', requires = "metadata")]
    remove: Vec<Private>,
    /// Bits a channel. 16 needs a deeper source than 8, and keeps its colours, with their profile
    #[arg(long, value_name = "BITS", default_value = "8")]
    depth: Depth,
    /// Overwrite OUT if it exists
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Depth {
    #[value(name = "8")]
    Eight,
    #[value(name = "16")]
    Sixteen,
}

pub(super) fn run(flags: &Export, console: &mut Console) {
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
    let rendition = chosen_rendition(flags, frame)?;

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

/// None leaves the choice to the decoder.
fn chosen_rendition(flags: &Export, frame: &Frame) -> Result<Option<usize>> {
    if flags.thumbnail {
        let missing = || Fault::refused("the frame has no thumbnail; --max-size makes one");
        return Ok(Some(frame.thumbnail().ok_or_else(missing)?));
    }

    let Some(number) = flags.rendition else { return Ok(None) };
    if number.get() > frame.renditions.len() {
        return Err(Fault::refused(format!("the frame's renditions end at {}", frame.renditions.len())));
    }
    Ok(Some(number.get() - 1))
}
