//! Delivering JPEGs to a client: the dialog, the order that it makes, and the work that it asks for.

use crate::app::state::notices::Failure;
use crate::app::state::scope::Scope;
use crate::error::{Fault, Result};
use crate::library::companions::Reach;
use crate::library::deliver::options::{parse_bytes, parse_quality, spell_bytes};
use crate::library::deliver::presets::Presets;
use crate::library::deliver::{Options, Original};
use crate::library::naming::NameFacts;
use std::num::NonZeroU32;
use std::path::PathBuf;

/// The dialog's boxes, as they are typed. An empty one sets no limit.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DeliverForm {
    pub scope: Scope,
    pub folder: String,
    pub max_size: String,
    pub max_bytes: String,
    pub quality: String,
    pub pattern: String,
    pub remove_location: bool,
    pub remove_serials: bool,
    /// The name to keep these options under.
    pub preset_name: String,
}

impl DeliverForm {
    pub(crate) fn options(&self) -> Result<Options> {
        let options = Options {
            max_size: filled(&self.max_size).map(parse_side).transpose()?,
            max_bytes: filled(&self.max_bytes).map(parse_bytes).transpose()?,
            quality: filled(&self.quality).map(parse_quality).transpose()?,
            pattern: filled(&self.pattern).map(str::to_owned),
            remove_location: self.remove_location,
            remove_serials: self.remove_serials,
        };
        options.check()?;
        Ok(options)
    }

    pub(crate) fn take(&mut self, options: Options) {
        self.max_size = options.max_size.map(|side| side.to_string()).unwrap_or_default();
        self.max_bytes = options.max_bytes.map(|bytes| spell_bytes(bytes.get())).unwrap_or_default();
        self.quality = options.quality.map(|quality| quality.to_string()).unwrap_or_default();
        self.pattern = options.pattern.unwrap_or_default();
        self.remove_location = options.remove_location;
        self.remove_serials = options.remove_serials;
    }
}

fn filled(text: &str) -> Option<&str> {
    let text = text.trim();
    if text.is_empty() { None } else { Some(text) }
}

fn parse_side(text: &str) -> Result<NonZeroU32> {
    let number = text.strip_suffix("px").unwrap_or(text).trim();
    number.parse().map_err(|_| Fault::refused("the longer side is a whole number of pixels, such as 2048"))
}

pub(crate) struct DeliverDialog {
    pub form: DeliverForm,
    pub presets: Presets,
    /// Why the presets could not be read or changed.
    pub preset_problem: Option<String>,
    /// The photo whose name is the example, once it is read.
    pub example: Option<Example>,
}

pub(crate) struct Example {
    pub path: PathBuf,
    pub facts: NameFacts,
}

impl DeliverDialog {
    /// The preset that has exactly the options on show. Of several, the one that is named.
    pub(crate) fn matching_preset(&self) -> Option<String> {
        let options = self.form.options().ok()?;
        let mut matching = self.presets.all();
        matching.retain(|preset| preset.options == options);
        let named = matching.iter().find(|preset| preset.is_named(&self.form.preset_name));
        Some(named.or(matching.first())?.name.clone())
    }
}

#[derive(Clone)]
pub(crate) struct DeliveryOrder {
    /// One file a shot.
    pub originals: Vec<Original>,
    pub reach: Reach,
    pub options: Options,
    pub folder: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnsavedEdits {
    SaveFirst,
    LeaveOut,
}

pub(crate) struct WaitingDelivery {
    pub order: DeliveryOrder,
    pub unsaved: UnsavedEdits,
}

#[derive(Default)]
pub(crate) struct Deliveries {
    /// The dialog opens again as it was left.
    pub last_form: Option<DeliverForm>,
    /// These start once no save is under way.
    pub waiting: Vec<WaitingDelivery>,
    pub running: usize,
}

impl Deliveries {
    pub(crate) fn is_busy(&self) -> bool {
        self.running > 0 || !self.waiting.is_empty()
    }
}

#[derive(Default)]
pub(crate) struct DeliveryReport {
    pub folder: PathBuf,
    pub planned: usize,
    pub delivered: usize,
    pub was_stopped: bool,
    pub failures: Vec<Failure>,
    /// If there are any, nothing was written.
    pub clashes: Vec<Failure>,
    /// On copies that were delivered all the same.
    pub remarks: Vec<Failure>,
}

pub(crate) enum DeliverAction {
    Change(Box<DeliverForm>),
    ChoosePreset(String),
    KeepPreset,
    DeletePreset,
    ChooseFolder,
    Start,
    Answer(UnsavedEdits),

    PresetsRead(Result<Presets, String>),
    ExampleRead(Box<Example>),
    Ended(Result<Box<DeliveryReport>, String>),
}

pub(crate) enum DeliverTask {
    ReadPresets,
    /// No options deletes it.
    ChangePreset {
        name: String,
        options: Option<Options>,
    },
    ReadExample(PathBuf),
    Write(Box<DeliveryOrder>),
}
