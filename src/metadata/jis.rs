//! NSK TIFF's text: ASCII, with JIS X 0208 pairs between shift-out and shift-in (NSK TIFF 1.2, dataset 1:90).

use crate::error::{Fault, Result};
use encoding_rs::EUC_JP;

/// The value of dataset 1:90 that declares it.
pub(crate) const DECLARATION: &[u8] = crate::tags::iim::JIS_DECLARATION;

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
const ESCAPE: u8 = 0x1B;
/// EUC-JP is JIS X 0208 with this bit set in both bytes of a pair.
const EUC_BIT: u8 = 0x80;

/// What the bytes stand for at one place in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shift {
    Ascii,
    Pairs,
}

/// Also reads high-bit pairs and ISO-2022-JP's escapes, as some senders write them.
pub(crate) fn decode(bytes: &[u8]) -> String {
    decode_from(Shift::Ascii, bytes)
}

/// Exif's JIS text, which is all pairs unless it has shifts of its own.
pub(crate) fn decode_pairs(bytes: &[u8]) -> String {
    let has_shifts = bytes.contains(&ESCAPE) || bytes.contains(&SHIFT_OUT);
    decode_from(if has_shifts { Shift::Ascii } else { Shift::Pairs }, bytes)
}

fn decode_from(mut shift: Shift, bytes: &[u8]) -> String {
    let mut euc = Vec::with_capacity(bytes.len());
    let mut rest = bytes;
    loop {
        rest = match rest {
            [] => return EUC_JP.decode_without_bom_handling(&euc).0.into_owned(),
            [SHIFT_OUT, rest @ ..] | [ESCAPE, b'$', b'B' | b'@', rest @ ..] => {
                shift = Shift::Pairs;
                rest
            }
            [SHIFT_IN, rest @ ..] | [ESCAPE, b'(', b'B' | b'J', rest @ ..] => {
                shift = Shift::Ascii;
                rest
            }
            [ESCAPE, b'$', b')', _, rest @ ..] | [ESCAPE, b'&' | b'!', _, rest @ ..] => rest,
            [byte, rest @ ..] => {
                euc.push(if shift == Shift::Pairs && byte.is_ascii_graphic() { byte | EUC_BIT } else { *byte });
                rest
            }
        }
    }
}

fn pair(character: char) -> Option<[u8; 2]> {
    // The web's table maps these code points to their Windows look-alikes.
    let character = match character {
        '\u{301C}' => '\u{FF5E}',
        '\u{2016}' => '\u{2225}',
        '¢' => '￠',
        '£' => '￡',
        '¬' => '￢',
        '\u{2014}' => '\u{2015}',
        other => other,
    };
    let mut buffer = [0; 4];
    match *EUC_JP.encode(character.encode_utf8(&mut buffer)).0 {
        // Rows 1 to 8 and 16 to 84; the rest are vendors' additions.
        [high @ (0xA1..=0xA8 | 0xB0..=0xF4), low] => Some([high & !EUC_BIT, low & !EUC_BIT]),
        _ => None,
    }
}

/// Ends unshifted. A character that JIS X 0208 lacks is an error that names it.
pub(crate) fn encode(text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut shift = Shift::Ascii;
    for character in text.chars() {
        let needed = if character.is_ascii() { Shift::Ascii } else { Shift::Pairs };
        if shift != needed {
            bytes.push(if needed == Shift::Ascii { SHIFT_IN } else { SHIFT_OUT });
            shift = needed;
        }
        match character {
            '\n' => bytes.extend(b"\r\n"),
            _ if character.is_ascii() => bytes.push(character as u8),
            _ => bytes.extend(pair(character).ok_or_else(|| lacking(character))?),
        }
    }

    if shift == Shift::Pairs {
        bytes.push(SHIFT_IN);
    }
    Ok(bytes)
}

fn lacking(character: char) -> Fault {
    let code = u32::from(character);
    Fault::refused(format!("NSK TIFF's character set, JIS X 0208, has no “{character}” (U+{code:04X})"))
}
