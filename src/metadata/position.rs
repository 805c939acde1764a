//! A place on Earth, and how Exif and XMP store it.

mod typed;

use crate::container::Value;
use crate::tags::display::rounded;
use std::fmt;

/// An altitude beyond this is a mistake.
const MOST_METRES: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Position {
    pub latitude: f64,
    pub longitude: f64,
    /// Metres above sea level.
    pub altitude: Option<f64>,
}

/// `LAT,LON[,ALT]`, to about a tenth of a metre.
impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}", rounded(self.latitude, 6), rounded(self.longitude, 6))?;
        if let Some(altitude) = self.altitude {
            write!(out, ", {}", rounded(altitude, 2))?;
        }
        Ok(())
    }
}

impl Position {
    pub(crate) fn new(latitude: f64, longitude: f64, altitude: Option<f64>) -> Option<Self> {
        if !Axis::Latitude.reaches(latitude) || !Axis::Longitude.reaches(longitude) {
            return None;
        }
        Some(Self { latitude, longitude, altitude: altitude.filter(|metres| metres.abs() < MOST_METRES) })
    }

    /// Reads decimal degrees or degrees, minutes and seconds, with signs or with compass letters before or after, and
    /// with decimal points or commas.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        typed::position(text)
    }

    #[cfg(feature = "gui")]
    pub(crate) fn map_address(&self) -> String {
        let (latitude, longitude) = (rounded(self.latitude, 6), rounded(self.longitude, 6));
        format!("https://www.openstreetmap.org/?mlat={latitude}&mlon={longitude}#map=16/{latitude}/{longitude}")
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Axis {
    Latitude,
    Longitude,
}

impl Axis {
    pub(crate) fn reaches(self, degrees: f64) -> bool {
        match self {
            Self::Latitude => degrees.abs() <= 90.0,
            Self::Longitude => degrees.abs() <= 180.0,
        }
    }

    pub(crate) fn has_side(self, letter: char) -> bool {
        match self {
            Self::Latitude => matches!(letter, 'N' | 'S'),
            Self::Longitude => matches!(letter, 'E' | 'W'),
        }
    }
}

/// One coordinate as it is written.
#[derive(Default)]
struct Coordinate {
    /// Degrees, and perhaps minutes and seconds.
    numbers: Vec<f64>,
    /// Its compass letter.
    side: Option<char>,
}

impl Coordinate {
    fn degrees(&self, axis: Axis) -> Option<f64> {
        let (whole, parts) = self.numbers.split_first()?;
        if let Some(side) = self.side
            && (!axis.has_side(side) || whole.is_sign_negative())
        {
            return None;
        }
        if !parts.iter().all(|part| (0.0..60.0).contains(part)) {
            return None;
        }

        let fraction = match parts {
            [] => 0.0,
            [minutes] => minutes / 60.0,
            [minutes, seconds] => minutes / 60.0 + seconds / 3600.0,
            _ => return None,
        };
        let size = whole.abs() + fraction;
        let is_negative = whole.is_sign_negative() || matches!(self.side, Some('S' | 'W'));
        Some(if is_negative { -size } else { size })
    }
}

/// The compass letter of an angle.
pub(crate) fn side(angle: f64, axis: Axis) -> &'static str {
    match axis {
        Axis::Latitude if angle < 0.0 => "S",
        Axis::Latitude => "N",
        Axis::Longitude if angle < 0.0 => "W",
        Axis::Longitude => "E",
    }
}

/// Degrees, minutes and seconds of an angle's size.
pub(crate) fn to_exif(angle: f64) -> Value {
    const UNITS_A_SECOND: u64 = 10_000;
    const UNITS_A_MINUTE: u64 = 60 * UNITS_A_SECOND;
    const UNITS_A_DEGREE: u64 = 60 * UNITS_A_MINUTE;

    let units = (angle.abs() * UNITS_A_DEGREE as f64).round() as u64;
    let degrees = (units / UNITS_A_DEGREE) as u32;
    let minutes = (units % UNITS_A_DEGREE / UNITS_A_MINUTE) as u32;
    let rest = (units % UNITS_A_MINUTE) as u32;
    Value::rationals(&[(degrees, 1), (minutes, 1), (rest, UNITS_A_SECOND as u32)])
}

/// XMP's `DDD,MM.mmk`.
pub(crate) fn to_xmp(angle: f64, axis: Axis) -> String {
    const UNITS_A_MINUTE: u64 = 1_000_000;
    const UNITS_A_DEGREE: u64 = 60 * UNITS_A_MINUTE;

    let units = (angle.abs() * UNITS_A_DEGREE as f64).round() as u64;
    let degrees = units / UNITS_A_DEGREE;
    let minutes = (units % UNITS_A_DEGREE) as f64 / UNITS_A_MINUTE as f64;
    format!("{degrees},{minutes:.6}{}", side(angle, axis))
}

pub(crate) fn from_xmp(text: &str, axis: Axis) -> Option<f64> {
    let side = text.chars().next_back().filter(char::is_ascii_alphabetic);
    let mut numbers = Vec::new();
    for part in text.trim_end_matches(char::is_alphabetic).split(',') {
        numbers.push(part.trim().parse().ok()?);
    }
    Coordinate { numbers, side }.degrees(axis)
}
