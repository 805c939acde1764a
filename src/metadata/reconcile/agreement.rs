//! Whether two copies of a field say the same, given what each one's home can hold.

use crate::metadata::Field;
use crate::metadata::placeholders::is_masked;
use crate::metadata::position::Position;
use crate::metadata::reconcile::{FieldCopy, Origin};
use crate::metadata::text::composed;
use std::collections::BTreeSet;

/// About two metres, which covers the rounding of other programs.
const SAME_PLACE_DEGREES: f64 = 2e-5;

/// Whether `part` says what `whole` says, or as much of it as its home can hold.
pub(crate) fn agrees(field: Field, part: &FieldCopy, whole: &[String]) -> bool {
    if items_agree(field, part.origin, &part.values, whole) {
        return true;
    }
    if composed(&part.values.join("; ")) == composed(&whole.join("; ")) {
        return true;
    }
    field == Field::Keywords && items_agree(field, part.origin, &sorted(&part.values), &sorted(whole))
}

fn sorted(words: &[String]) -> Vec<String> {
    let distinct: BTreeSet<String> = words.iter().map(|word| composed(word)).collect();
    distinct.into_iter().collect()
}

fn items_agree(field: Field, origin: Origin, parts: &[String], wholes: &[String]) -> bool {
    parts.len() == wholes.len() && parts.iter().zip(wholes).all(|(part, whole)| item_agrees(field, origin, part, whole))
}

fn item_agrees(field: Field, origin: Origin, part: &str, whole: &str) -> bool {
    if part == whole {
        return true;
    }
    match (field, origin) {
        (Field::Taken, _) => whole.starts_with(part),
        (Field::Gps, _) => is_same_place(part, whole),
        // Windows knows no rejection.
        (Field::Rating, _) => origin == Origin::Windows && part == "0" && whole == "-1",
        (_, Origin::Exif) => is_masked(part, whole),
        (_, Origin::Iptc) => is_masked(part, whole) || is_cut(part, whole, field.iim_limit().unwrap_or(usize::MAX)),
        _ => false,
    }
}

fn is_same_place(one: &str, other: &str) -> bool {
    let (Some(one), Some(other)) = (Position::parse(one), Position::parse(other)) else { return false };
    (one.latitude - other.latitude).abs() < SAME_PLACE_DEGREES
        && (one.longitude - other.longitude).abs() < SAME_PLACE_DEGREES
}

/// Whether `part` is the start of `whole`, and one more letter might have passed the limit.
fn is_cut(part: &str, whole: &str, limit: usize) -> bool {
    let Some(rest) = whole.strip_prefix(part) else { return false };
    let mut after_next_letter = rest.trim_start().chars();
    after_next_letter.next();

    let with_next_letter = &whole[..whole.len() - after_next_letter.as_str().len()];
    most_bytes(with_next_letter) > limit
}

/// A limit counts bytes in the block's encoding, which may be up to three a character, plus shifts and line breaks.
fn most_bytes(text: &str) -> usize {
    text.len() + 2 * text.chars().filter(|&c| !c.is_ascii() || c == '\n').count()
}

/// Whether a word is only what its home has made of `keywords`: one that is cut or parted, or several in one.
pub(super) fn is_respelling(word: &str, origin: Origin, keywords: &[String]) -> bool {
    match origin {
        Origin::Windows => keywords.iter().flat_map(|keyword| keyword.split(';')).any(|piece| piece.trim() == word),
        Origin::Iptc => {
            let is_keyword = |piece: &str| keywords.iter().any(|keyword| keyword == piece.trim());
            keywords.iter().any(|keyword| item_agrees(Field::Keywords, origin, word, keyword))
                || word.split([',', ';']).all(is_keyword)
        }
        _ => false,
    }
}
