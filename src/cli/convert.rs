//! `cutline convert`: packs a TIFF/EP burst, writes NSK TIFFs, or takes a burst apart.

use crate::archive::convert::{self, Conversion, DEFAULT_SERVICE_ID, NskData, Packer};
use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::error::{Fault, Result};
use crate::photo::Photo;
use clap::{Args, ValueEnum};
use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Convert {
    #[command(flatten)]
    inputs: Inputs,
    /// What to make
    #[arg(long)]
    to: Target,
    /// The file to write, or a folder where there are several
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The sender's id in an NSK TIFF
    #[arg(long, value_name = "ID", default_value = DEFAULT_SERVICE_ID)]
    service_id: String,
    /// How an NSK TIFF stores its picture [default: keep]
    #[arg(long)]
    data: Option<NskData>,
    /// The one frame to take, counted from 1 [default: the first for nsk, all for frames]
    #[arg(long, value_name = "N")]
    frame: Option<NonZeroUsize>,
    /// List what would not be carried, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Overwrite OUT if it exists
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// One burst of all the files, in the order given
    TiffEp,
    /// One NSK TIFF a file
    Nsk,
    /// One JPEG or TIFF a frame
    Frames,
}

pub(super) fn run(options: &Convert, console: &mut Console) {
    note_idle_flags(options, console);
    let files = console.expand(&options.inputs.paths, options.inputs.reading.recursive);
    let sources = Vec::from_iter(files.iter().map(PathBuf::as_path));
    let mut run = Run { options, sources: &sources, source_of: HashMap::new(), console };
    match options.to {
        Target::TiffEp => run.pack(),
        Target::Nsk => {
            for path in &sources {
                run.make_nsk(path);
            }
        }
        Target::Frames => {
            for path in &sources {
                run.extract_frames(path);
            }
        }
    }
}

fn note_idle_flags(options: &Convert, console: &Console) {
    if options.to != Target::Nsk && options.data.is_some() {
        console.note("--data is ignored: it applies only to --to nsk");
    }
    if options.to != Target::Nsk && options.service_id != DEFAULT_SERVICE_ID {
        console.note("--service-id is ignored: it applies only to --to nsk");
    }
    if options.to == Target::TiffEp && options.frame.is_some() {
        console.note("--frame is ignored: --to tiff-ep packs every frame");
    }
}

struct Run<'a> {
    options: &'a Convert,
    sources: &'a [&'a Path],
    /// Each output so far, with the source that it is made from.
    source_of: HashMap<PathBuf, PathBuf>,
    console: &'a mut Console,
}

impl Run<'_> {
    fn open(&mut self, path: &Path) -> Option<Photo> {
        self.console.attempt(path, Photo::open_as(path, self.options.inputs.reading.encoding))
    }

    fn pack(&mut self) {
        let mut packer = Packer::default();
        let mut is_whole = !self.sources.is_empty();
        for path in self.sources {
            let added = self.open(path).and_then(|photo| self.console.attempt(path, packer.add(&photo)));
            is_whole &= added.is_some();
        }

        let output = &self.options.output;
        let packed = if is_whole {
            packer.finish()
        } else {
            Err(Fault::refused("not written, since a source could not be converted"))
        };
        if let Some(burst) = self.console.attempt(output, packed) {
            self.deliver(&burst, output);
        }
    }

    fn make_nsk(&mut self, path: &Path) {
        let options = self.options;
        let Some(photo) = self.open(path) else { return };
        let frame = photo.frame(options.frame.map_or(0, |number| number.get() - 1));
        let data = options.data.unwrap_or_default();
        let converted = frame.and_then(|frame| convert::to_nsk(&photo, frame, &options.service_id, data));
        let Some(conversion) = self.console.attempt(path, converted) else { return };

        let mut to = options.output.clone();
        if self.sources.len() > 1 || to.is_dir() {
            to.push(path.with_extension("tif").file_name().unwrap_or_default());
        }
        if self.claim(&to, path) {
            self.deliver(&conversion, &to);
        }
    }

    fn extract_frames(&mut self, path: &Path) {
        let Some(photo) = self.open(path) else { return };
        let indices = match self.options.frame {
            Some(number) => number.get() - 1..number.get(),
            None => 0..photo.frames.len(),
        };
        for index in indices {
            let extracted = photo.frame(index).and_then(|frame| convert::extract(&photo, frame));
            let Some(conversion) = self.console.attempt(path, extracted) else { continue };
            let to = self.options.output.join(conversion.frame_name(&photo, index));
            if self.claim(&to, path) {
                self.deliver(&conversion, &to);
            }
        }
    }

    /// Whether the name is still free in this run. Two results must not replace each other, even with --force.
    fn claim(&mut self, to: &Path, source: &Path) -> bool {
        let Some(first) = self.source_of.get(to) else {
            self.source_of.insert(to.to_owned(), source.to_owned());
            return true;
        };
        let clash = format!(
            "two sources would get this one name, {} and {}; the second is left out, so convert it into another folder",
            first.display(),
            source.display()
        );
        if self.options.dry_run {
            self.console.note_on(to, &clash);
        } else {
            self.console.fail(to, &Fault::refused(clash));
        }
        false
    }

    /// Says what is lost, and then writes, unless this is a dry run.
    fn deliver(&mut self, conversion: &Conversion, to: &Path) {
        for loss in &conversion.losses {
            self.console.note_on(to, loss);
        }
        if conversion.extension == "tif" && has_other_extension_than_tiff(to) {
            self.console
                .note_on(to, "The file is a TIFF, whatever its name says. Other programs may need it to end in .tif.");
        }
        if self.options.dry_run {
            return self.note_if_taken(to);
        }
        let outcome = self.write(conversion, to);
        if self.console.attempt(to, outcome).is_some() {
            self.console.line(&to.to_string_lossy());
        }
    }

    fn note_if_taken(&self, to: &Path) {
        if to.symlink_metadata().is_err() {
            return;
        }
        let fate = if to.is_dir() {
            "as a folder, so nothing would be written"
        } else if self.sources.iter().any(|source| crate::store::same_file(source, to)) {
            "as one of the sources, which a conversion never replaces"
        } else if self.options.force {
            "and would be overwritten"
        } else {
            "and would be overwritten only with --force"
        };
        self.console.note_on(to, &format!("It exists already, {fate}."));
    }

    fn write(&self, conversion: &Conversion, to: &Path) -> Result<()> {
        if to != self.options.output {
            std::fs::create_dir_all(&self.options.output)?;
        }
        conversion.write(to, self.sources, self.options.force)
    }
}

fn has_other_extension_than_tiff(path: &Path) -> bool {
    path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("tif") && !ending.eq_ignore_ascii_case("tiff"))
}
