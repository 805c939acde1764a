//! NSK TIFF's IPTC block (NSK TIFF 1.2, chapter 3).

use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::notes::{Notes, Spot};
use crate::container::{Kind, id};
use crate::metadata::iim::{Dataset, Iim};
use crate::tags::iim::{self, Form};
use crate::tags::rules::nsk_datasets as rules;
use std::collections::HashSet;

const SHIFT_TO_JIS: u8 = 0x0E;
const SHIFT_TO_ASCII: u8 = 0x0F;

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    let Some(top) = frame.frame.top() else { return };
    let Some(value) = frame.tiff.get(top, id::IPTC) else { return };
    let spot = Spot::Tag(top, id::IPTC);
    if value.kind != Kind::BYTE {
        notes.error(spot, "2.1.2.3", format!("The IPTC tag is of type {}, not BYTE.", value.kind));
    }

    let block = Iim::parse(&value.bytes, None);
    check_block(&block, spot, notes);
    let mut seen = HashSet::new();
    for dataset in &block.datasets {
        check_dataset(dataset, spot, notes);
        if !seen.insert(dataset.id) && iim::find(dataset.id).is_some_and(|def| !def.is_repeatable()) {
            let message = format!("Dataset {} may occur only once.", iim::label(dataset.id));
            notes.error(spot, rules::clause(dataset.id), message);
        }
    }
}

fn check_block(block: &Iim, spot: Spot, notes: &mut Notes) {
    if !block.unparsed.is_empty() {
        notes.error(spot, "3.2.1", "Part of the IPTC block cannot be read.");
    }
    if !block.datasets.is_sorted_by_key(|dataset| dataset.id >> 8) {
        notes.error(spot, "3.2.1", "The IPTC records are out of order.");
    }
    for dataset in rules::MANDATORY {
        if block.raw(dataset).is_none() {
            notes.error(spot, "3.2.5", format!("Dataset {} is mandatory, and missing.", iim::label(dataset)));
        }
    }
    for dataset in rules::IN_SMALLEST_EXAMPLE {
        if block.raw(dataset).is_none() {
            let label = iim::label(dataset);
            notes.warning(
                spot,
                "3.2.5",
                format!("Dataset {label} is missing, though the standard's smallest example has it."),
            );
        }
    }
}

fn check_dataset(Dataset { id, data }: &Dataset, spot: Spot, notes: &mut Notes) {
    let label = iim::label(*id);
    let clause = rules::clause(*id);
    if !rules::is_listed(*id) {
        notes.warning(spot, clause, format!("Dataset {label} is not among NSK TIFF's."));
    }
    let Some(def) = iim::find(*id) else { return };
    if let Some(why) = rules::objection(def, data).or_else(|| def.impossibility(data)) {
        return notes.error(spot, clause, format!("Dataset {label} {why}."));
    }
    if def.form != Form::Text {
        return;
    }

    let last_shift = data.iter().rfind(|&&byte| byte == SHIFT_TO_JIS || byte == SHIFT_TO_ASCII);
    if !data.is_ascii() {
        notes.warning(spot, "3.1.2", format!("Dataset {label} has 8-bit bytes rather than shifted JIS."));
    } else if last_shift == Some(&SHIFT_TO_JIS) {
        notes.warning(spot, "3.1.2", format!("Dataset {label} ends without shifting back from JIS."));
    }
}
