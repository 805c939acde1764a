//! `deliver`: JPEGs for a client.

use crate::cli::arguments::{Inputs, Private};
use crate::cli::console::Console;
use crate::cli::filter::FilterFlags;
use crate::decode::Progress;
use crate::error::{Fault, Result};
use crate::library::deliver::options::{parse_bytes, parse_quality};
use crate::library::deliver::presets::Presets;
use crate::library::deliver::{Delivery, Options, Original, Outcome};
use crate::metadata::text::counted;
use crate::platform;
use crate::tags::display::byte_count;
use clap::Args;
use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Deliver {
    #[command(flatten)]
    inputs: Inputs,
    /// The folder to write to; it is made if it is missing
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Start from this preset: Full size, Wire, Email, Web, or one kept in the window. Other flags overrule it
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Shrink the longer side to this; nothing is enlarged
    #[arg(long, value_name = "PX")]
    max_size: Option<NonZeroU32>,
    /// Keep each file within this size, metadata included: 400000, 500kB or 2MB
    #[arg(long, value_name = "N", value_parser = parse_bytes)]
    max_bytes: Option<NonZeroU64>,
    /// Compress every picture anew, from 1 to 100; with --max-bytes, the highest quality to try
    #[arg(long, value_name = "Q", value_parser = parse_quality)]
    quality: Option<u8>,
    /// Name the copies by this pattern, such as {date}-{sequence}
    #[arg(long, value_name = "PATTERN")]
    name: Option<String>,
    /// Leave these out of the copies
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    remove: Vec<Private>,
    /// Print the names, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    filters: FilterFlags,
}

pub(super) fn run(flags: &Deliver, console: &mut Console) {
    let options = match flags.options() {
        Ok(options) => options,
        Err(fault) => return console.usage(&fault.to_string()),
    };
    if let Some(warning) = options.warning() {
        console.note(warning);
    }

    let paths = console.expand_readable(&flags.inputs.paths, flags.inputs.reading.recursive);
    let charset = flags.inputs.reading.encoding;
    let originals: Vec<Original> = paths.into_iter().map(|path| Original { path, charset }).collect();

    let planned = Delivery::plan(&originals, &flags.filters.query(), &options, &flags.output, &Progress::default());
    let Some(delivery) = console.attempt(&flags.output, planned) else { return };
    for refusal in delivery.refusals.iter().chain(&delivery.clashes) {
        console.fail(&refusal.path, &refusal.fault);
    }

    if !delivery.clashes.is_empty() {
        console.note(&format!("nothing was written: {} would clash", counted(delivery.clashes.len(), "name")));
    } else if delivery.items.is_empty() {
        console.note("there is nothing to deliver");
    } else if flags.dry_run {
        foretell(&delivery, console);
    } else {
        console.begin(delivery.items.len());
        let written = delivery.write(&Progress::default(), &|| console.advance());
        for outcome in console.attempt(&flags.output, written).unwrap_or_default() {
            report(outcome, console);
        }
    }
}

impl Deliver {
    fn options(&self) -> Result<Options> {
        let preset = match &self.preset {
            Some(name) => preset_named(name)?,
            None => Options::default(),
        };
        let options = Options {
            max_size: self.max_size.or(preset.max_size),
            max_bytes: self.max_bytes.or(preset.max_bytes),
            quality: self.quality.or(preset.quality),
            pattern: self.name.clone().or(preset.pattern),
            remove_location: preset.remove_location || self.remove.iter().any(|what| matches!(what, Private::Location)),
            remove_serials: preset.remove_serials || self.remove.iter().any(|what| matches!(what, Private::Serials)),
        };
        options.check()?;
        Ok(options)
    }
}

fn preset_named(name: &str) -> Result<Options> {
    let presets = match platform::data_folder() {
        Some(folder) => Presets::load(&folder)?,
        None => Presets::default(),
    };
    if let Some(preset) = presets.named(name) {
        return Ok(preset.options);
    }
    let names: Vec<String> = presets.all().into_iter().map(|preset| preset.name).collect();
    Err(Fault::refused(format!("there is no preset “{name}”; there are {}", names.join(", "))))
}

fn foretell(delivery: &Delivery, console: &mut Console) {
    for item in &delivery.items {
        console.line(&format!("{} -> {}", item.source().display(), item.to.display()));
        for remark in &item.remarks {
            console.note_on(item.source(), remark);
        }
    }
}

fn report(Outcome { source, to, result }: Outcome, console: &mut Console) {
    let written = match result {
        Ok(written) => written,
        // The usual hint would name a flag that this command lacks.
        Err(Fault::Exists) => return console.fail(&to, &Fault::refused(Fault::Exists.to_string())),
        Err(fault) => return console.fail(&source, &fault),
    };
    let compression = written.quality.map_or("not compressed again".into(), |quality| format!("quality {quality}"));
    let facts = format!("{} × {}, {}, {compression}", written.width, written.height, byte_count(written.bytes));
    console.line(&format!("{} -> {} ({facts})", source.display(), to.display()));
    for remark in &written.remarks {
        console.note_on(&source, remark);
    }
}
