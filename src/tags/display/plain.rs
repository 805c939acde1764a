//! A value with no meaning put on it: its numbers, or its bytes.

use crate::container::{Kind, Value};
use crate::tags::display::quantities::{byte_count, number};

/// Longer arrays are abbreviated.
pub(super) const SHOWN_ITEMS: usize = 16;
/// Fewer printable bytes may well be so by chance.
const SHORTEST_WORD: usize = 3;

pub(super) fn plain(value: &Value) -> String {
    if value.kind == Kind::UNDEFINED {
        return word_or_bytes(value);
    }

    let count = value.count();
    let items: Vec<String> = (0..count.min(SHOWN_ITEMS)).map(|index| item(value, index)).collect();
    let shown = items.join(", ");
    if count > SHOWN_ITEMS { format!("{shown} … ({count} values)") } else { shown }
}

fn item(value: &Value, index: usize) -> String {
    if let Some(whole) = value.int(index) {
        whole.to_string()
    } else if let Some(real) = value.real(index) {
        number(real)
    } else {
        "undefined".into()
    }
}

fn word_or_bytes(value: &Value) -> String {
    let letters = value.first_string();
    let is_word = letters.len() >= SHORTEST_WORD && letters.iter().all(|byte| (b' '..=b'~').contains(byte));
    if is_word && value.bytes[letters.len()..].iter().all(|&byte| byte == 0) {
        return letters.escape_ascii().to_string();
    }

    let count = value.count();
    if count <= SHOWN_ITEMS {
        return hex_bytes(&value.bytes);
    }
    format!("{} … ({})", hex_bytes(&value.bytes[..SHOWN_ITEMS]), byte_count(count as u64))
}

pub(crate) fn hex_bytes(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
