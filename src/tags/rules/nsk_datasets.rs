//! The IIM datasets of NSK TIFF 1.2 (chapter 3), and what it asks of each one's bytes.

use crate::tags::display::hex_bytes;
use crate::tags::iim::{DatasetDef, Form, JIS_DECLARATION, id};

pub(crate) const MANDATORY: [u16; 10] =
    [id(1, 0), id(1, 20), id(1, 22), id(1, 30), id(1, 40), id(1, 60), id(1, 70), id(1, 80), id(1, 90), id(2, 0)];
/// The rest of the smallest example in 3.2.5.
pub(crate) const IN_SMALLEST_EXAMPLE: [u16; 2] = [id(2, 90), id(2, 103)];

#[rustfmt::skip]
const OPTIONAL_IN_RECORD_2: [u8; 32] = [
    5, 7, 10, 15, 20, 22, 25, 30, 35, 40, 45, 47, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 101, 103, 105, 110, 115,
    120, 122, 130, 135,
];

pub(crate) fn is_listed(dataset: u16) -> bool {
    match dataset.to_be_bytes() {
        [1, 5 | 50] | [4, 10] => true,
        [2, number] if OPTIONAL_IN_RECORD_2.contains(&number) => true,
        _ => MANDATORY.contains(&dataset),
    }
}

/// The clause on the dataset's record.
pub(crate) fn clause(dataset: u16) -> &'static str {
    match dataset >> 8 {
        1 => "3.2.2",
        4 => "3.2.4",
        _ => "3.2.3",
    }
}

/// What NSK TIFF has against these bytes, as a phrase to follow the dataset's name. Dates, times and priorities
/// are as in IIM, which [`DatasetDef::impossibility`] judges.
pub(crate) fn objection(def: &DatasetDef, data: &[u8]) -> Option<String> {
    if data.len() > def.limit {
        return Some(format!("has {} bytes, over its {}", data.len(), def.limit));
    }
    if !is_listed(def.id) {
        return None;
    }
    if let Some(fixed @ [usual, ..]) = fixed_values(def.id) {
        return if fixed.contains(&data) { None } else { Some(format!("must be {}", hex_bytes(usual))) };
    }

    let (is_right, wanted) = match (def.form, def.id.to_be_bytes()) {
        (Form::Raster, _) => (data.len() == def.limit, "460 × 128 bits"),
        (_, [1, 30] | [2, 45]) => {
            (!data.is_empty() && data.iter().all(|byte| (b' '..=b'~').contains(byte)), "an id in ASCII")
        }
        (_, [1, 40] | [2, 50]) => (are_digits(data, 8), "a number of eight digits"),
        (_, [2, 75]) => (matches!(data, b"a" | b"p" | b"b"), "a, p or b"),
        (_, [2, 100]) => (data.len() == 3 && data.iter().all(u8::is_ascii_alphabetic), "a code of three letters"),
        (_, [2, 130]) => (matches!(data, [b'0'..=b'9', b'A'..=b'Z']), "a digit and a letter"),
        (_, [2, 135]) => {
            (data.len() >= 2 && data.iter().all(u8::is_ascii_alphabetic), "a code of two or three letters")
        }
        _ => return None,
    };
    if is_right { None } else { Some(format!("is not {wanted}")) }
}

/// The only values that a dataset may have, today's first.
fn fixed_values(dataset: u16) -> Option<&'static [&'static [u8]]> {
    match dataset.to_be_bytes() {
        [1, 0] => Some(&[&[0, 2]]),
        [1, 20] => Some(&[&[0, 3]]),
        [1, 22] => Some(&[&[0, 2], &[0, 0]]),
        [1, 90] => Some(&[JIS_DECLARATION]),
        [2, 0] => Some(&[&[0, 1]]),
        _ => None,
    }
}

fn are_digits(data: &[u8], count: usize) -> bool {
    data.len() == count && data.iter().all(u8::is_ascii_digit)
}
