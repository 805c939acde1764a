//! Angles and times of day, which GPS tags hold as three numbers.

use crate::container::Value;
use crate::tags::display::quantities::rounded;

/// Three numbers as one, each a sixtieth of the one before. Receivers write 0/0 for a part that they do not use.
pub(crate) fn sexagesimal(value: &Value) -> Option<f64> {
    Some(value.real(0)? + value.real(1).unwrap_or(0.0) / 60.0 + value.real(2).unwrap_or(0.0) / 3600.0)
}

/// Degrees or hours, with minutes and seconds that are under sixty however the file split them.
struct Parts {
    whole: u64,
    minutes: u64,
    seconds: f64,
}

impl Parts {
    fn of(value: &Value) -> Option<Self> {
        // In hundredths of a second.
        const MINUTE: u64 = 6000;
        const WHOLE: u64 = 60 * MINUTE;

        let total = (sexagesimal(value)? * WHOLE as f64).round() as u64;
        Some(Self { whole: total / WHOLE, minutes: total / MINUTE % 60, seconds: (total % MINUTE) as f64 / 100.0 })
    }
}

pub(crate) fn angle(value: &Value) -> Option<String> {
    let Parts { whole: degrees, minutes, seconds } = Parts::of(value)?;
    Some(format!("{degrees}° {minutes}′ {}″", rounded(seconds, 2)))
}

pub(crate) fn clock(value: &Value) -> Option<String> {
    let Parts { whole: hours, minutes, seconds } = Parts::of(value)?;
    let zero = if seconds < 10.0 { "0" } else { "" };
    Some(format!("{hours:02}:{minutes:02}:{zero}{} UTC", rounded(seconds, 2)))
}
