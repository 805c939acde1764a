//! NSK TIFF's IPTC block (NSK TIFF 1.2, chapter 3).

use super::{Notes, Subject, at};
use crate::container::{Kind, id as tag};
use crate::metadata::iim::Iim;
use crate::metadata::jis;
use crate::tags::iim::{self, Form, id};

/// The datasets that every file has, with the only values allowed where there are such.
const ENVELOPE: [(u16, &[&[u8]]); 10] = [
    (id(1, 0), &[&[0, 2]]),
    (id(1, 20), &[&[0, 3]]),
    (id(1, 22), &[&[0, 2], &[0, 0]]),
    (id(1, 30), &[]),
    (id(1, 40), &[]),
    (id(1, 60), &[]),
    (id(1, 70), &[]),
    (id(1, 80), &[]),
    (id(1, 90), &[jis::DECLARATION]),
    (id(2, 0), &[&[0, 1]]),
];
/// The rest of record 1 and record 2, by number.
const OPTIONAL: [&[u8]; 2] = [
    &[5, 50],
    &[
        5, 7, 10, 15, 20, 22, 25, 30, 35, 40, 45, 47, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 101, 103, 105, 110,
        115, 120, 122, 130, 135,
    ],
];

pub(super) fn check(subject: &Subject, notes: &mut Notes) {
    let Some((top, value)) = subject.frame.top().and_then(|top| Some((top, subject.tiff.get(top, tag::IPTC)?))) else {
        return;
    };
    let (spot, block) = (at(top, tag::IPTC), Iim::parse(&value.bytes, None));
    if value.kind != Kind::BYTE {
        notes.error(spot, "2", format!("The IPTC tag is of type {}, not BYTE.", value.kind));
    }
    if !block.unparsed.is_empty() {
        notes.error(spot, "3.2.1", "Part of the IPTC block cannot be read.");
    }
    if block.datasets.windows(2).any(|pair| pair[0].id >> 8 > pair[1].id >> 8) {
        notes.error(spot, "3.2.1", "The IPTC records are out of order.");
    }
    for (dataset, allowed) in ENVELOPE {
        match block.raw(dataset) {
            None => notes.error(spot, "3.2.5", format!("Dataset {} is mandatory, and missing.", iim::label(dataset))),
            Some(data) if !allowed.is_empty() && !allowed.contains(&data) => {
                notes.error(
                    spot,
                    "3.2.2",
                    format!("Dataset {} must be {}.", iim::label(dataset), crate::tags::display::hex_bytes(allowed[0])),
                );
            }
            Some(_) => {}
        }
    }
    for dataset in [id(2, 90), id(2, 103)].into_iter().filter(|&dataset| block.raw(dataset).is_none()) {
        notes.warning(
            spot,
            "3.2.5",
            format!("Dataset {} is missing, though the standard's smallest example has it.", iim::label(dataset)),
        );
    }
    for dataset in &block.datasets {
        let ([record, number], label, data) = (dataset.id.to_be_bytes(), iim::label(dataset.id), &dataset.data);
        let is_optional = usize::from(record)
            .checked_sub(1)
            .and_then(|index| OPTIONAL.get(index))
            .is_some_and(|all| all.contains(&number));
        if !is_optional && dataset.id != id(4, 10) && !ENVELOPE.iter().any(|(known, _)| *known == dataset.id) {
            notes.warning(spot, "3.2.3", format!("Dataset {label} is not among NSK TIFF's."));
        }
        match iim::find(dataset.id) {
            Some(def) if data.len() > def.limit => {
                notes.error(spot, "3.2.3", format!("Dataset {label} has {} bytes, over its {}.", data.len(), def.limit))
            }
            Some(def) if def.form == Form::Raster && data.len() != def.limit => {
                notes.error(spot, "3.2.4", format!("Dataset {label} must have {} bytes.", def.limit))
            }
            Some(def) if def.form == Form::Date && !(data.len() == 8 && data.iter().all(u8::is_ascii_digit)) => {
                notes.error(spot, "3.2.2", format!("Dataset {label} is not a date of eight digits."));
            }
            Some(def) if def.form == Form::Text && !data.is_ascii() => {
                notes.warning(spot, "3.1.2", format!("Dataset {label} has 8-bit bytes rather than shifted JIS."))
            }
            _ => {}
        }
    }
}
