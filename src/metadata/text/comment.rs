//! Text behind a code that names its encoding, as in UserComment (Exif 2.3, 4.6.5).

use crate::container::{ByteOrder, Value};
use crate::metadata::jis;
use crate::metadata::text::{Charset, decode_as, string, tidy, trim_nuls};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::cmp::Ordering;
use std::collections::BTreeSet;

const CODE_BYTES: usize = 8;
/// In UTF-16. As a byte it is also ASCII's `0`.
const HIGH_BYTE_OF_KANA: u8 = 0x30;

pub(crate) fn comment(value: &Value, chosen: Option<Charset>) -> String {
    let (code, body) = value.bytes.split_at_checked(CODE_BYTES).unwrap_or((&[], &value.bytes));
    let text = match trim_nuls(code).trim_ascii().to_ascii_uppercase().as_slice() {
        b"UNICODE" => unicode(body, value.order),
        b"JIS" if body.is_ascii() => jis::decode_pairs(trim_nuls(body)),
        b"JIS" | b"ASCII" | b"" => string(&Value::of_bytes(value.kind, body), chosen),
        _ => string(value, chosen),
    };
    tidy(text.split('\0').next().unwrap_or_default())
}

/// UTF-16 in either order whatever the file's, or Exif 3.0's UTF-8.
fn unicode(body: &[u8], file_order: ByteOrder) -> String {
    if let Some((marked, mark_len)) = Encoding::for_bom(body) {
        return decode_as(&body[mark_len..], Some(marked));
    }
    let used = trim_nuls(body);
    if is_utf8_text(used) && !is_utf16_kana(used) {
        return decode_as(used, None);
    }

    let charset = match likely_order(used).unwrap_or(file_order) {
        ByteOrder::Big => UTF_16BE,
        ByteOrder::Little => UTF_16LE,
    };
    let whole_units = &body[..body.len() - body.len() % 2];
    decode_as(whole_units, Some(charset))
}

fn is_utf8_text(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_ok_and(|text| !text.contains(|c: char| c.is_control() && !c.is_whitespace()))
}

/// Two or more kana, whose bytes can all pass for ASCII.
fn is_utf16_kana(bytes: &[u8]) -> bool {
    let has_high_bytes_from = |start: usize| every_other(bytes, start).all(|byte| byte == HIGH_BYTE_OF_KANA);
    bytes.len() >= 4 && (has_high_bytes_from(0) || has_high_bytes_from(1))
}

/// Text keeps to a few scripts, so its high bytes vary less than its low ones.
fn likely_order(utf16: &[u8]) -> Option<ByteOrder> {
    let variety = |start: usize| every_other(utf16, start).filter(|&byte| byte != 0).collect::<BTreeSet<u8>>().len();
    match variety(0).cmp(&variety(1)) {
        Ordering::Less => Some(ByteOrder::Big),
        Ordering::Greater => Some(ByteOrder::Little),
        Ordering::Equal => None,
    }
}

fn every_other(bytes: &[u8], start: usize) -> impl Iterator<Item = u8> {
    bytes.iter().copied().skip(start).step_by(2)
}
