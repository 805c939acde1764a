//! Values that are impossible under any standard. The editor refuses them, `check` reports them, and a conversion
//! leaves them out. What only one standard forbids is in `rules`.

use crate::container::Value;
use crate::tags::def::{Sense, TagDef};
use crate::tags::display;
use crate::tags::iim::{DatasetDef, Form};
use chrono::NaiveDate;
use std::ops::RangeInclusive;

/// From Baker Island to Kiritimati.
pub(crate) const ZONE_MINUTES: RangeInclusive<i64> = -12 * 60..=14 * 60;

impl TagDef {
    /// Why no file can hold this value, as a phrase that follows the tag's name.
    pub(crate) fn impossibility(&self, value: &Value) -> Option<String> {
        let text = || String::from_utf8_lossy(value.first_string());
        match self.sense {
            Sense::Within(low, high) => {
                let wrong = value.reals().into_iter().find(|number| !(low..=high).contains(number))?;
                let [wrong, low, high] = [wrong, low, high].map(display::number);
                Some(format!("is {wrong}, outside {low} to {high}"))
            }
            Sense::Angle(most) if display::sexagesimal(value)? > most => Some(format!("is over {most}°")),
            Sense::Clock if !is_clock(&value.reals()) => Some("is not a time of day".into()),
            Sense::Day if !is_blank(&text()) && !is_exif_day(&text()) => Some("is not a date as YYYY:MM:DD".into()),
            Sense::Zone if !is_blank(&text()) && !is_exif_zone(&text()) => {
                Some("is not a time zone from -12:00 to +14:00".into())
            }
            _ => None,
        }
    }
}

impl DatasetDef {
    /// Why no block can hold this data, as a phrase that follows the dataset's name (IIM 4.2, chapters 5 and 6).
    pub(crate) fn impossibility(&self, data: &[u8]) -> Option<String> {
        let text = String::from_utf8_lossy(data);
        let text = text.trim_end_matches('\0');
        match self.form {
            Form::Date if !is_iim_day(text) => Some("is not a date as CCYYMMDD".into()),
            Form::Time if !is_iim_time(text) => Some("is not a time and zone as HHMMSS±HHMM".into()),
            _ if !self.codes.is_empty() && !self.codes.iter().any(|(code, _)| *code == text) => {
                let codes: Vec<&str> = self.codes.iter().map(|(code, _)| *code).collect();
                Some(format!("is not one of {}", codes.join(", ")))
            }
            _ => None,
        }
    }
}

/// Exif leaves what is unknown blank, with or without its colons (Exif 2.32, 4.6.5).
pub(crate) fn is_blank(text: &str) -> bool {
    text.trim_matches([' ', ':']).is_empty()
}

/// The end of the day and a leap second count.
fn is_clock(parts: &[f64]) -> bool {
    match *parts {
        [24.0, minutes, seconds] => minutes == 0.0 && seconds == 0.0,
        [hours, minutes, seconds] => hours < 24.0 && minutes < 60.0 && seconds < 61.0,
        // A part is missing or has no denominator, which is a fault of another kind.
        _ => true,
    }
}

/// The numbers in `text`, if it has digits wherever `model` has a 0 and is otherwise the same. Each mark in the
/// model ends a number, and a `|` does so without standing in the text.
fn numbers_in(text: &str, model: &str) -> Option<Vec<u32>> {
    let mut letters = text.chars();
    let mut numbers = Vec::new();
    let mut number = 0;
    for wanted in model.chars() {
        if wanted == '0' {
            number = number * 10 + letters.next()?.to_digit(10)?;
            continue;
        }
        if wanted != '|' && letters.next()? != wanted {
            return None;
        }
        numbers.push(std::mem::take(&mut number));
    }
    numbers.push(number);
    letters.next().is_none().then_some(numbers)
}

fn is_day(year: u32, month: u32, day: u32) -> bool {
    NaiveDate::from_ymd_opt(year as i32, month, day).is_some()
}

/// Receivers without a fix write zeros.
fn is_exif_day(text: &str) -> bool {
    match numbers_in(text, "0000:00:00").as_deref() {
        Some([0, 0, 0]) => true,
        Some(&[year, month, day]) => is_day(year, month, day),
        _ => false,
    }
}

/// `YYYY:MM:DD HH:MM:SS`. Zeros or blanks say that it is unknown, and hours run to 24 (ISO 12234-2, 5.2.46).
pub(crate) fn is_tiff_date(text: &str) -> bool {
    match numbers_in(text, "0000:00:00 00:00:00").as_deref() {
        Some([0, 0, 0, 0, 0, 0]) => true,
        Some(&[year, month, day, hour, minute, second]) => {
            is_day(year, month, day) && hour <= 24 && minute < 60 && second < 60
        }
        _ => text.len() == "YYYY:MM:DD HH:MM:SS".len() && is_blank(text),
    }
}

/// An unknown day, month or year is zeros (IIM 4.2, 2:55).
fn is_iim_day(text: &str) -> bool {
    match numbers_in(text, "0000|00|00").as_deref() {
        Some(&[_, month, 0]) => month <= 12,
        Some(&[year, month, day]) => is_day(year, month, day),
        _ => false,
    }
}

fn is_iim_time(text: &str) -> bool {
    let Some((clock, zone)) = text.split_at_checked("HHMMSS".len()) else { return false };
    let Some(clock) = numbers_in(clock, "00|00|00") else { return false };
    is_clock(&Vec::from_iter(clock.into_iter().map(f64::from))) && is_zone(zone, "00|00")
}

fn is_exif_zone(text: &str) -> bool {
    is_zone(text, "00:00")
}

fn is_zone(text: &str, model: &str) -> bool {
    let Some(digits) = text.strip_prefix(['+', '-']) else { return false };
    let Some(&[hours, minutes]) = numbers_in(digits, model).as_deref() else { return false };
    let size = i64::from(hours * 60 + minutes);
    minutes < 60 && ZONE_MINUTES.contains(&if text.starts_with('-') { -size } else { size })
}

#[cfg(test)]
mod tests {
    use crate::container::Value;
    use crate::tags::{Space, iim};

    fn is_possible(space: Space, name: &str, value: Value) -> bool {
        space.find_named(name).unwrap().impossibility(&value).is_none()
    }

    fn three(numbers: [u32; 3]) -> Value {
        Value::rationals(&numbers.map(|number| (number, 1)))
    }

    #[test]
    fn a_latitude_ends_at_the_pole() {
        assert!(is_possible(Space::Gps, "GPSLatitude", three([90, 0, 0])));
        assert!(!is_possible(Space::Gps, "GPSLatitude", three([90, 0, 1])));
    }

    #[test]
    fn a_clock_has_a_leap_second_and_no_hour_45() {
        assert!(is_possible(Space::Gps, "GPSTimeStamp", three([23, 59, 60])));
        assert!(!is_possible(Space::Gps, "GPSTimeStamp", three([45, 10, 10])));
    }

    #[test]
    fn a_day_is_one_of_the_calendar_or_blank() {
        for (text, wanted) in [
            ("2024:02:29", true),
            ("    :  :  ", true),
            ("0000:00:00", true),
            ("2023:02:29", false),
            ("helloworld", false),
        ] {
            assert_eq!(is_possible(Space::Gps, "GPSDateStamp", Value::ascii(text)), wanted, "{text}");
        }
    }

    #[test]
    fn a_zone_is_one_on_earth_or_blank() {
        for (text, wanted) in [("+14:00", true), ("   :  ", true), ("-12:30", false), ("+05:60", false)] {
            assert_eq!(is_possible(Space::Exif, "OffsetTime", Value::ascii(text)), wanted, "{text}");
        }
    }

    #[test]
    fn datasets_hold_their_codes_dates_and_times() {
        let cases = [
            (iim::id(1, 60), "9", true),
            (iim::id(1, 60), "X", false),
            (iim::id(2, 55), "19520600", true),
            (iim::id(2, 55), "19521340", false),
            (iim::id(2, 60), "150000+0900", true),
            (iim::id(2, 60), "450000+0900", false),
            (iim::id(2, 60), "150000", false),
        ];
        for (id, text, wanted) in cases {
            assert_eq!(iim::find(id).unwrap().impossibility(text.as_bytes()).is_none(), wanted, "{text}");
        }
    }
}
