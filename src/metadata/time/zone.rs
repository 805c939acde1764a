//! The zone that a camera's clock was in.

use crate::metadata::time::is_digits;
use crate::tags::possible::ZONE_MINUTES;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::fmt;

/// How far a clock was ahead of UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Zone {
    minutes: i16,
}

impl Zone {
    pub(crate) fn of_minutes(minutes: i64) -> Option<Self> {
        if ZONE_MINUTES.contains(&minutes) { Some(Self { minutes: minutes as i16 }) } else { None }
    }

    /// `+01:00`, `+0100`, `-5`, `Z`, `UTC` or `UTC+5:30`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_uppercase().replace('−', "-");
        if matches!(text.as_str(), "Z" | "UTC" | "GMT") {
            return Self::of_minutes(0);
        }

        let offset = text.trim_start_matches("UTC").trim_start_matches("GMT").trim_start();
        let digits = offset.strip_prefix(['+', '-'])?;
        let (hours, minutes) = match digits.split_once(':') {
            Some(parts) => parts,
            None if digits.len() == "hhmm".len() => digits.split_at_checked(2)?,
            None => (digits, "00"),
        };
        if !is_digits(hours) || !is_digits(minutes) || minutes.len() != 2 {
            return None;
        }

        let minutes = minutes.parse::<i64>().ok().filter(|minutes| *minutes < 60)?;
        let size = i64::from(hours.parse::<u8>().ok()?) * 60 + minutes;
        Self::of_minutes(if offset.starts_with('-') { -size } else { size })
    }

    /// Parts a time from the zone that it ends in. A hyphen starts a zone only after a clock.
    pub(crate) fn split_off(text: &str) -> (&str, Option<Self>) {
        for (at, mark) in text.match_indices(['+', '-', 'Z', 'U', 'G']) {
            let (local, suffix) = text.split_at(at);
            if (mark != "-" || ends_in_clock(local))
                && let Some(zone) = Self::parse(suffix)
            {
                return (local.trim_end(), Some(zone));
            }
        }
        (text, None)
    }

    pub(crate) fn offset(self) -> TimeDelta {
        TimeDelta::minutes(self.minutes.into())
    }

    /// None for a zone such as India's, which TIFF/EP cannot hold.
    pub(crate) fn whole_hours(self) -> Option<i64> {
        if self.minutes % 60 == 0 { Some(i64::from(self.minutes / 60)) } else { None }
    }
}

/// A date has three numbers, so a fourth is an hour.
fn ends_in_clock(text: &str) -> bool {
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    text.contains(':') && numbers.count() > 3
}

impl fmt::Display for Zone {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.minutes < 0 { '-' } else { '+' };
        let size = self.minutes.unsigned_abs();
        write!(formatter, "{sign}{:02}:{:02}", size / 60, size % 60)
    }
}
