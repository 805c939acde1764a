//! The name that an ICC profile gives itself.

use crate::container::{ByteOrder, Value};
use crate::tags::display::quantities::byte_count;

/// The count of tags follows the header, and then a row for each: its name, offset and length (ICC.1, 7.3).
const HEADER_BYTES: usize = 128;
const ROW_BYTES: usize = 12;

pub(crate) fn icc_name(value: &Value) -> Option<String> {
    Some(profile_name(&value.bytes).unwrap_or_else(|| byte_count(value.bytes.len() as u64)))
}

/// An ICC profile's description: ASCII in version 2, the first translation in version 4 (ICC.1, 9.2.41).
pub(crate) fn profile_name(profile: &[u8]) -> Option<String> {
    let description = find_tag(profile, b"desc")?;
    let text = if description.starts_with(b"mluc") { first_translation(description)? } else { ascii(description)? };

    let name = text.split('\0').next()?.trim();
    if name.is_empty() { None } else { Some(name.to_owned()) }
}

/// From a tag's start to the end of the profile.
fn find_tag<'a>(profile: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let count = number_at(profile, HEADER_BYTES)?;
    let mut rows = profile.get(HEADER_BYTES + 4..)?.chunks_exact(ROW_BYTES).take(count);
    let row = rows.find(|row| row.starts_with(name))?;
    profile.get(number_at(row, 4)?..)
}

fn first_translation(tag: &[u8]) -> Option<String> {
    let len = number_at(tag, 20)?;
    let offset = number_at(tag, 24)?;
    let (text, _) = encoding_rs::UTF_16BE.decode_without_bom_handling(tag.get(offset..)?.get(..len)?);
    Some(text.into_owned())
}

fn ascii(tag: &[u8]) -> Option<String> {
    let len = number_at(tag, 8)?;
    Some(String::from_utf8_lossy(tag.get(12..)?.get(..len)?).into_owned())
}

fn number_at(bytes: &[u8], at: usize) -> Option<usize> {
    ByteOrder::Big.uint_at(bytes, at, 4).map(|number| number as usize)
}
