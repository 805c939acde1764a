//! Readings that several makers' tables share.

use crate::container::Value;
use crate::tags::{Choices, display};

/// Printable ASCII up to the first NUL, whatever type it is stored as, unless it is blank.
pub(super) fn word(value: &Value) -> Option<String> {
    let bytes = value.first_string().trim_ascii();
    if bytes.is_empty() || !bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return None;
    }
    Some(String::from_utf8_lossy(bytes).into_owned())
}

/// Zeros are what a camera writes for a part that is not fitted, and what a removal of serial numbers leaves.
pub(super) fn serial(value: &Value) -> Option<String> {
    word(value).filter(|serial| serial.contains(|digit| matches!(digit, '1'..='9')))
}

/// The label of one of a value's numbers.
pub(super) fn label(value: &Value, item: usize, choices: Choices) -> Option<String> {
    Some(display::label(choices, value.int(item)?))
}

/// A number of steps from normal.
pub(super) fn steps(steps: f64) -> String {
    format!("{}{}", if steps > 0.0 { "+" } else { "" }, display::rounded(steps, 2))
}

/// A compensation in stops. A larger one than any camera offers is left of a damaged note.
pub(super) fn bias(value: &Value) -> Option<String> {
    const MOST_STOPS: f64 = 20.0;
    value.real(0).filter(|stops| stops.abs() <= MOST_STOPS).map(display::stops)
}

pub(super) fn metres(metres: f64) -> String {
    format!("{} m", display::rounded(metres, if metres < 1.0 { 3 } else { 2 }))
}

/// A distance in millimetres. The largest numbers stand for infinity.
pub(super) fn distance_in_mm(millimetres: f64) -> String {
    const INFINITY: f64 = 0x2000_0000 as f64;
    if millimetres >= INFINITY { "Infinity".into() } else { metres(millimetres / 1000.0) }
}

pub(super) fn zoom(ratio: f64) -> String {
    if ratio <= 1.0 { "None".into() } else { format!("{}×", display::rounded(ratio, 2)) }
}

pub(super) fn kelvin(temperature: f64) -> String {
    format!("{temperature} K")
}

pub(super) fn celsius(temperature: f64) -> String {
    format!("{} °C", display::rounded(temperature, 1))
}

pub(super) fn iso(speed: f64) -> String {
    format!("ISO {speed:.0}")
}

pub(super) fn percent(percent: f64) -> String {
    format!("{percent:.0} %")
}

pub(super) fn hex(code: f64) -> String {
    format!("0x{:X}", code as u64)
}

pub(super) fn place_in_burst(place: f64) -> String {
    if place == 0.0 { "Not in a burst".into() } else { place.to_string() }
}

pub(super) fn size(value: &Value) -> Option<String> {
    Some(format!("{} × {}", value.uint(0)?, value.uint(1)?))
}

/// A place given as fractions of the picture's width and height.
pub(super) fn spot(across: f64, down: f64) -> Option<String> {
    if !(0.0..=1.0).contains(&across) || !(0.0..=1.0).contains(&down) {
        return None;
    }
    Some(format!("{} across, {} down", percent(100.0 * across), percent(100.0 * down)))
}

/// Such as "18–55 mm f/3.5–5.6", from the short and the long end. A zero is unknown.
pub(super) fn lens(lengths: [f64; 2], apertures: [f64; 2]) -> Option<String> {
    let lengths = span(lengths)?;
    Some(match span(apertures) {
        Some(apertures) => format!("{lengths} mm f/{apertures}"),
        None => format!("{lengths} mm"),
    })
}

fn span([short, long]: [f64; 2]) -> Option<String> {
    if short <= 0.0 {
        return None;
    }
    let (first, last) = (display::rounded(short, 1), display::rounded(long, 1));
    Some(if long <= 0.0 || first == last { first } else { format!("{first}–{last}") })
}
