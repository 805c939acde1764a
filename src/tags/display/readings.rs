//! The readings of tags that each have a form of their own. One that gives nothing leaves the plain numbers to show.

use crate::container::{ByteOrder, Value};
use crate::tags::display::plain::{hex_bytes, plain};
use crate::tags::display::quantities::rounded;

const FILTERS: [&str; 7] = ["Red", "Green", "Blue", "Cyan", "Magenta", "Yellow", "White"];
const COMPONENTS: [&str; 7] = ["", "Y", "Cb", "Cr", "R", "G", "B"];
const MOST_HEX_BYTES: usize = 32;
const MOST_FILTERS_IN_A_ROW: usize = 64;
const MOST_ROWS_OF_FILTERS: usize = 16;

pub(crate) fn hex(value: &Value) -> Option<String> {
    if value.bytes.len() > MOST_HEX_BYTES {
        return None;
    }
    Some(hex_bytes(&value.bytes).replace(' ', ""))
}

/// Exif's four digits (`0232` is 2.32), or the four bytes of TIFF/EP, DNG and GPS.
pub(crate) fn version(value: &Value) -> Option<String> {
    let first: &[u8; 4] = value.bytes.first_chunk()?;
    if first.iter().all(u8::is_ascii_digit) {
        let [tens, units, tenths, hundredths] = first.map(|digit| digit - b'0');
        let last = if hundredths == 0 { String::new() } else { hundredths.to_string() };
        return Some(format!("{}.{tenths}{last}", tens * 10 + units));
    }
    if value.kind.is_text() {
        return Some(value.first_string().escape_ascii().to_string().replace(' ', "."));
    }
    let parts: Vec<String> = value.uints().iter().take(4).map(u64::to_string).collect();
    Some(parts.join("."))
}

/// The labels of the bits that are set, or `none`.
pub(crate) fn bits(code: u64, labels: &[(u32, &str)], none: &str) -> String {
    let set: Vec<&str> = labels.iter().filter(|(bit, _)| code >> bit & 1 == 1).map(|(_, label)| *label).collect();
    if set.is_empty() { none.into() } else { set.join(", ") }
}

pub(crate) fn subfile_type(value: &Value) -> Option<String> {
    Some(bits(value.uint(0)?, &[(0, "Reduced copy"), (1, "Page"), (2, "Mask")], "Full picture"))
}

pub(crate) fn fax_options(value: &Value) -> Option<String> {
    Some(bits(value.uint(0)?, &[(0, "2-D coding"), (1, "Uncompressed mode"), (2, "Fill bits")], "None"))
}

pub(crate) fn subsampling(value: &Value) -> Option<String> {
    let ratio = match (value.uint(0)?, value.uint(1)?) {
        (1, 1) => "4:4:4",
        (1, 2) => "4:4:0",
        (2, 1) => "4:2:2",
        (2, 2) => "4:2:0",
        (4, 1) => "4:1:1",
        (4, 2) => "4:1:0",
        _ => return None,
    };
    Some(format!("{ratio} ({})", plain(value)))
}

/// ISO 12234-2, 5.2.58; Exif adds bit 6.
pub(crate) fn flash(value: &Value) -> Option<String> {
    const FIRED: u64 = 1;
    const NO_UNIT: u64 = 1 << 5;
    const RED_EYE_REDUCTION: u64 = 1 << 6;

    let code = value.uint(0)?;
    if code & NO_UNIT != 0 {
        return Some("No flash unit".into());
    }

    let mut parts = vec![if code & FIRED != 0 { "Fired" } else { "Did not fire" }];
    let mode = code >> 3 & 0b11;
    match mode {
        1 => parts.push("forced on"),
        2 => parts.push("switched off"),
        3 => parts.push("auto mode"),
        _ => {}
    }
    let returned_light = code >> 1 & 0b11;
    match returned_light {
        2 => parts.push("no return sensed"),
        3 => parts.push("return sensed"),
        _ => {}
    }
    if code & RED_EYE_REDUCTION != 0 {
        parts.push("red-eye reduction");
    }
    Some(parts.join(", "))
}

/// The names of the first `most` codes, if all of those have one.
fn named(codes: &[u8], most: usize, names: &[&str]) -> Option<String> {
    let mut words = Vec::new();
    for &code in codes.iter().take(most) {
        words.push(*names.get(usize::from(code))?);
    }
    Some(words.join(" "))
}

pub(crate) fn filters(value: &Value) -> Option<String> {
    named(&value.bytes, MOST_FILTERS_IN_A_ROW, &FILTERS)
}

/// Exif's form: columns and rows, then the colours.
pub(crate) fn sized_filters(value: &Value) -> Option<String> {
    let (size, codes) = value.bytes.split_at_checked(4)?;
    let mut rows = Vec::new();
    for row in codes.chunks(columns_of(size, codes.len())?).take(MOST_ROWS_OF_FILTERS) {
        rows.push(named(row, MOST_FILTERS_IN_A_ROW, &FILTERS)?);
    }
    Some(rows.join(" / "))
}

/// Writers store a pattern's size in either byte order.
fn columns_of(size: &[u8], cells: usize) -> Option<usize> {
    for order in [ByteOrder::Little, ByteOrder::Big] {
        let columns = order.uint(&size[..2]) as usize;
        let rows = order.uint(&size[2..]) as usize;
        if columns > 0 && columns * rows == cells {
            return Some(columns);
        }
    }
    None
}

pub(crate) fn components(value: &Value) -> Option<String> {
    Some(named(&value.bytes, 4, &COMPONENTS)?.trim().to_owned())
}

pub(crate) fn interlace(value: &Value) -> Option<String> {
    Some(match value.uint(0)? {
        0 => "Not interlaced".into(),
        field @ 1..128 => format!("Field {field}"),
        code => format!("Field {} down, {} across", (code & 127) + 1, (code >> 7) + 1),
    })
}

pub(crate) fn time_zones(value: &Value) -> Option<String> {
    let zone = |index: usize| value.int(index).map(|hours| format!("UTC{hours:+03}:00"));
    let taken = zone(0)?;
    Some(match zone(1) {
        Some(changed) => format!("{taken} when taken, {changed} when changed"),
        None => taken,
    })
}

pub(crate) fn utc_offset(value: &Value) -> Option<String> {
    match value.first_string() {
        zone @ [b'+' | b'-', a, b, b':', c, d] if [a, b, c, d].into_iter().all(u8::is_ascii_digit) => {
            Some(format!("UTC{}", zone.escape_ascii()))
        }
        _ => None,
    }
}

pub(crate) fn subseconds(value: &Value) -> Option<String> {
    let digits = value.first_string().trim_ascii();
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    Some(format!("0.{} s", digits.escape_ascii()))
}

pub(crate) fn subject_area(value: &Value) -> Option<String> {
    Some(match value.uints()[..] {
        [x, y] => format!("At {x}, {y}"),
        [x, y, diameter] => format!("A circle {diameter} across at {x}, {y}"),
        [x, y, width, height] => format!("{width} × {height} at {x}, {y}"),
        _ => return None,
    })
}

/// The shortest and longest focal lengths, then the widest aperture at each.
pub(crate) fn lens(value: &Value) -> Option<String> {
    let lengths = span(value, 0)?;
    Some(match span(value, 2) {
        Some(apertures) => format!("{lengths} mm f/{apertures}"),
        None => format!("{lengths} mm"),
    })
}

/// The two numbers from `first` on. A zero is unknown.
fn span(value: &Value, first: usize) -> Option<String> {
    let known = |index: usize| value.real(index).filter(|&number| number > 0.0).map(|number| rounded(number, 1));
    let short = known(first)?;
    Some(match known(first + 1) {
        Some(long) if long != short => format!("{short}–{long}"),
        _ => short,
    })
}
