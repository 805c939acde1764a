//! Sets and removes single IIM datasets.

use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::log::{Change, Verb};
use crate::edit::plan::single_tags::hex_number;
use crate::error::{Fault, Result};
use crate::format::BlockKind;
use crate::metadata::iim::Iim;
use crate::metadata::{Field, text};
use crate::tags::iim::{self, DatasetDef, Form};
use crate::tags::{display, parse};

/// Why a dataset cannot be given a value.
pub(crate) fn dataset_lock(def: Option<&DatasetDef>) -> Option<&'static str> {
    match def {
        Some(def) if describes_block(def) => Some("it says how the IPTC block is laid out"),
        Some(def) if matches!(def.form, Form::Raster | Form::Binary) => Some("it is not text"),
        Some(_) => None,
        None => Some("Cutline does not know what it holds"),
    }
}

/// A record's version, or the encoding of its text. Neither may be removed.
pub(crate) fn describes_block(def: &DatasetDef) -> bool {
    def.form == Form::Charset || def.id.to_be_bytes()[1] == 0
}

/// A dataset's number, in either spelling.
fn number(name: &str) -> Option<u16> {
    match name.split_once(':') {
        Some((record, dataset)) => Some(iim::id(record.parse().ok()?, dataset.parse().ok()?)),
        None => hex_number(name),
    }
}

/// By its number, in either spelling, or by its name in any case and with any punctuation.
pub(super) fn find(name: &str) -> Option<&'static DatasetDef> {
    let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    iim::DATASETS.iter().find(|def| Some(def.id) == number(name) || letters(def.name) == letters(name))
}

/// One text for each time that the dataset is to occur. Semicolons part those of a repeatable one.
pub(crate) fn dataset_values(def: &DatasetDef, text: &str) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for part in if def.is_repeatable() { text.split(';').collect() } else { vec![text] } {
        values.push(dataset_text(def, part)?);
    }
    values.retain(|value| !value.is_empty());
    Ok(values)
}

/// `text` as the dataset stores it.
fn dataset_text(def: &DatasetDef, text: &str) -> Result<String> {
    let text = Field::Caption.values([text])?.concat();
    let refusal = |allowed: &str| Fault::refused(format!("{} takes {allowed}, not “{text}”", def.name));
    let (stored, allowed) = match def.form {
        _ if text.is_empty() => return Ok(text),
        Form::Number if text.parse::<u16>().is_err() => return Err(refusal("a whole number from 0 to 65535")),
        Form::Date => (text.replace(['-', ':'], ""), "a date such as 2026-05-31".into()),
        Form::Time => (text.replace([':', ' '], ""), "a time and zone such as 14:30:00+01:00".into()),
        _ => (parse::code_for(def.codes, &text).unwrap_or(&text).to_owned(), parse::one_of_letters(def.codes)),
    };
    match def.impossibility(stored.as_bytes()) {
        Some(_) => Err(refusal(&allowed)),
        None => Ok(stored),
    }
}

impl PlanBuilder<'_> {
    pub(super) fn edit_dataset(&mut self, open: &mut OpenFrame, name: &str, text: Option<&str>) -> Result<()> {
        let Some(text) = text else { return self.remove_dataset(open, name) };
        let def = find(name).ok_or_else(|| no_such_dataset(name))?;
        if let Some(why) = dataset_lock(Some(def)) {
            return Err(Fault::refused(format!("{} is locked: {why}", def.name)));
        }
        let values = dataset_values(def, text)?;
        let new = values.join("; ");

        let old = open.blocks.iim.first().map(|block| shown_values(&block.content, def.id)).unwrap_or_default();
        if old == values {
            return Ok(());
        }
        if open.blocks.iim.is_empty() && !self.policy.takes_iim {
            return Err(self.photo.format.has_no_place_for(BlockKind::Iim));
        }
        if open.blocks.iim.is_empty() {
            self.add_iim_block(open);
        }
        if open.blocks.iim.is_empty() {
            self.add_iptc(open)?;
        }
        if open.blocks.iim.is_empty() {
            return Err(Fault::refused("the place for an IPTC block holds data that cannot be read"));
        }

        let recoding = self.policy.iim_recoding();
        for block in &mut open.blocks.iim {
            if def.form == Form::Number {
                let numbers = values.iter().filter_map(|value| value.parse::<u16>().ok());
                block.content_mut().set_raw(def.id, numbers.map(|number| number.to_be_bytes().to_vec()).collect());
                continue;
            }
            let was_cut = block.content_mut().set_texts(def.id, &values, recoding)?;
            if was_cut {
                return Err(Fault::refused(format!("{} takes at most {} bytes", def.name, def.limit)));
            }
        }
        let verb = if values.is_empty() { Verb::Removed } else { Verb::Set };
        self.log.record(verb, Change { frame: open.index, what: def.name.into(), old: old.join("; "), new });
        Ok(())
    }

    /// Every occurrence goes. One that Cutline does not know is named by its number.
    fn remove_dataset(&mut self, open: &mut OpenFrame, name: &str) -> Result<()> {
        let def = find(name);
        let id = def.map(|def| def.id).or(number(name)).ok_or_else(|| no_such_dataset(name))?;
        let what = def.map_or_else(|| iim::label(id), |def| def.name.into());
        if def.is_some_and(describes_block) {
            return Err(Fault::refused(format!("{what} is locked: it says how the IPTC block is laid out")));
        }

        let mut old = Vec::new();
        for block in &mut open.blocks.iim {
            let values = shown_values(&block.content, id);
            if !values.is_empty() {
                block.content_mut().set_raw(id, Vec::new());
                old = values;
            }
        }
        if !old.is_empty() {
            self.log.record(Verb::Removed, Change { frame: open.index, what, old: old.join("; "), new: String::new() });
        }
        Ok(())
    }
}

fn no_such_dataset(name: &str) -> Fault {
    Fault::refused(format!("IPTC has no dataset named “{name}”"))
}

fn shown_values(block: &Iim, id: u16) -> Vec<String> {
    let mut values = Vec::new();
    for dataset in block.datasets.iter().filter(|dataset| dataset.id == id) {
        values.push(match (iim::find(id).map(|def| def.form), &dataset.data[..]) {
            (Some(Form::Text | Form::Date | Form::Time), data) => text::tidy(&block.decode(data)),
            (Some(Form::Number), &[high, low]) => u16::from_be_bytes([high, low]).to_string(),
            (_, data) => display::byte_count(data.len() as u64),
        });
    }
    values
}
