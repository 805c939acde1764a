//! A security classification: a level alone, or with NITF's further fields (ISO 12234-2, 5.2.44).

use crate::tags::def::Letters;

pub(crate) const SECURITY_LEVELS: Letters =
    &[("T", "Top secret"), ("S", "Secret"), ("C", "Confidential"), ("R", "Restricted"), ("U", "Unclassified")];

/// NITF's fields, in their order. TIFF/EP and NITF spell the third one differently.
#[rustfmt::skip]
pub(crate) const SECURITY_FIELDS: Letters = &[
    ("FSCLAS", "Classification"), ("FSCODE", "Codewords"), ("FSCLTH", "Control and handling"),
    ("FSCTLH", "Control and handling"), ("FSREL", "Release"), ("FSCAUT", "Authority"),
    ("FSCTLN", "Control number"), ("FSDWNG", "Downgrade"), ("FSDEVT", "Downgrading event"),
];

/// `parts` are the name and the content of each field in turn.
pub(super) fn describe(parts: &[&str]) -> String {
    let mut fields = Vec::new();
    for pair in parts.chunks(2) {
        match *pair {
            ["FSCLAS", level] | [level] => fields.push(spelled(SECURITY_LEVELS, level).to_owned()),
            [name, text] => fields.push(format!("{}: {}", spelled(SECURITY_FIELDS, name), text.trim())),
            _ => {}
        }
    }
    fields.join("; ")
}

/// A code's meaning, or else the code.
fn spelled(letters: Letters, code: &str) -> &str {
    match letters.iter().find(|(known, _)| *known == code.trim()) {
        Some((_, meaning)) => meaning,
        None => code,
    }
}
