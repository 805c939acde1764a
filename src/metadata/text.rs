//! Bytes to text, where files do not always say how.

mod comment;

pub(crate) use comment::comment;

use crate::container::Value;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

pub(crate) type Charset = &'static Encoding;

/// The encoding of undeclared text, or none for UTF-8. A user's `chosen` encoding replaces the guess.
pub(crate) fn legacy_charset(bytes: &[u8], chosen: Option<Charset>) -> Option<Charset> {
    if is_utf8(bytes) {
        return None;
    }
    Some(chosen.unwrap_or_else(|| guess(bytes)))
}

/// Writers cut text at a byte limit, which can split the last character. It still counts if an earlier one is whole.
pub(crate) fn is_utf8(bytes: &[u8]) -> bool {
    match std::str::from_utf8(bytes) {
        Ok(_) => true,
        Err(error) => {
            let is_cut = error.error_len().is_none();
            is_cut && !bytes[..error.valid_up_to()].is_ascii()
        }
    }
}

fn guess(bytes: &[u8]) -> Charset {
    // A lone © or é gives a detector nothing to go on, and is nearly always Western.
    const FEWEST_TELLING_BYTES: usize = 4;
    const MOST_BYTES_READ: usize = 1 << 16;

    if bytes.iter().filter(|byte| !byte.is_ascii()).count() < FEWEST_TELLING_BYTES {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(MOST_BYTES_READ)], true);
    detector.guess(None, Utf8Detection::Deny)
}

pub(crate) fn decode_as(bytes: &[u8], charset: Option<Charset>) -> String {
    match charset {
        Some(charset) => charset.decode_without_bom_handling(bytes).0.into_owned(),
        None => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// The strings of an ASCII-typed value, which NULs separate, and the legacy encoding that they were read in.
pub(crate) fn strings(value: &Value, chosen: Option<Charset>) -> (Vec<String>, Option<Charset>) {
    let bytes = trim_nuls(&value.bytes);
    let charset = legacy_charset(bytes, chosen);
    // What follows the first NUL is often left-over memory, which says nothing about the text before it.
    let first_charset = if std::str::from_utf8(value.first_string()).is_ok() { None } else { charset };

    let mut strings = Vec::new();
    for part in bytes.split(|&byte| byte == 0) {
        strings.push(decode_as(part, if strings.is_empty() { first_charset } else { charset }));
    }
    (strings, first_charset)
}

/// Cameras leave old bytes behind the terminator. Real further strings follow one NUL and are clean.
pub(crate) fn real_string_count(strings: &[impl AsRef<str>]) -> usize {
    let is_clean = |string: &str| !string.is_empty() && !string.contains(char::is_control);
    1 + strings.iter().skip(1).take_while(|string| is_clean(string.as_ref())).count()
}

/// The first string of a value, trimmed.
pub(crate) fn string(value: &Value, chosen: Option<Charset>) -> String {
    let bytes = value.first_string();
    tidy(&decode_as(bytes, legacy_charset(bytes, chosen)))
}

pub(crate) fn trim_nuls(bytes: &[u8]) -> &[u8] {
    match bytes.iter().rposition(|&byte| byte != 0) {
        Some(last) => &bytes[..=last],
        None => &[],
    }
}

/// Without surrounding space, and with one kind of line break.
pub(crate) fn tidy(text: &str) -> String {
    text.trim_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// In composed Unicode (NFC), for comparing: one system writes é as one character, and another as two.
pub(crate) fn composed(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

/// The text of Windows' XP tags, which is little-endian in any file.
pub(crate) fn wide(value: &Value) -> String {
    tidy(decode_as(&value.bytes, Some(UTF_16LE)).split('\0').next().unwrap_or_default())
}

/// Text that is safe to print: control characters and direction overrides are spelled out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |character: char| character.is_control() || is_direction_override(character);
    if !text.contains(is_unsafe) {
        return text.into();
    }

    let mut safe = String::new();
    for character in text.chars() {
        if is_unsafe(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe.into()
}

/// Whether it can make text read in another order than it is stored in.
pub(crate) fn is_direction_override(character: char) -> bool {
    matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `1 file`, `2 files`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
