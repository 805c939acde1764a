//! A capture time, which may be known only to the year, month or day, and the zone that its clock was in.

mod zone;

pub(crate) use zone::Zone;

use chrono::{Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use std::fmt;
use std::ops::RangeInclusive;

/// The years in which a number standing alone is taken for a date.
pub(crate) const LIKELY_YEARS: RangeInclusive<i32> = 1000..=2999;
/// Every format gives the year four digits.
const LAST_YEAR: i32 = 9999;
pub(crate) const SECONDS_A_DAY: i64 = 24 * 3600;

/// The last part of a time that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precision {
    Year,
    Month,
    Day,
    Minute,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CaptureTime {
    /// The first moment that it could mean.
    pub start: NaiveDateTime,
    pub precision: Precision,
}

impl CaptureTime {
    /// From the year down, as far as is known. A month or day of 0 is unknown, as in IIM 2:55.
    pub(crate) fn from_parts(parts: &[u32]) -> Option<Self> {
        let precision = match parts {
            [_year] | [_year, 0] | [_year, 0, 0, ..] => Precision::Year,
            [_year, _month] | [_year, _month, 0, ..] => Precision::Month,
            [_year, _month, _day] => Precision::Day,
            [_year, _month, _day, _hour, _minute] => Precision::Minute,
            [_year, _month, _day, _hour, _minute, _second] => Precision::Second,
            _ => return None,
        };
        let year = i32::try_from(parts[0]).ok().filter(|year| *year <= LAST_YEAR)?;
        if precision <= Precision::Day && !LIKELY_YEARS.contains(&year) {
            return None;
        }

        let month = if precision >= Precision::Month { parts[1] } else { 1 };
        let day = if precision >= Precision::Day { parts[2] } else { 1 };
        let midnight = NaiveDate::from_ymd_opt(year, month, day)?.and_time(NaiveTime::MIN);
        let clock = if precision >= Precision::Minute { since_midnight(&parts[3..])? } else { TimeDelta::zero() };
        Some(Self { start: midnight.checked_add_signed(clock)?, precision })
    }

    /// A field's value, or any other text with the year first.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Some(StoredTime::parse(text)?.time)
    }

    /// What a person enters. A clock without seconds is on the minute, since Exif cannot leave them out.
    pub(crate) fn typed(text: &str) -> Option<Self> {
        let stored = StoredTime::parse(text)?;
        let drops_a_clock = !stored.time.has_clock() && text.trim().len() > "YYYY-MM-DD".len() && text.contains(':');
        if stored.zone.is_some() || !stored.fraction.is_empty() || drops_a_clock {
            return None;
        }
        Some(stored.time.with_seconds())
    }

    pub(crate) fn with_seconds(self) -> Self {
        if self.has_clock() { Self { precision: Precision::Second, ..self } } else { self }
    }

    pub(crate) fn has_clock(self) -> bool {
        self.precision >= Precision::Minute
    }

    /// Whether `other` says all that this says, and perhaps more.
    pub(crate) fn contains(self, other: Self) -> bool {
        other.to_string().starts_with(&self.to_string())
    }

    /// None where the result would claim more than is known: a date moves by whole days only.
    pub(crate) fn plus_seconds(self, seconds: i64) -> Option<Self> {
        let is_whole_days = self.precision == Precision::Day && seconds % SECONDS_A_DAY == 0;
        if !self.has_clock() && !is_whole_days {
            return None;
        }
        self.moved_to(self.start.checked_add_signed(TimeDelta::try_seconds(seconds)?)?)
    }

    /// 29 February becomes the 28th in a year that lacks it.
    pub(crate) fn plus_years(self, years: i32) -> Option<Self> {
        let months = Months::new(years.unsigned_abs().checked_mul(12)?);
        let start =
            if years < 0 { self.start.checked_sub_months(months) } else { self.start.checked_add_months(months) };
        self.moved_to(start?)
    }

    fn moved_to(self, start: NaiveDateTime) -> Option<Self> {
        let years = if self.has_clock() { 0..=LAST_YEAR } else { LIKELY_YEARS };
        if !years.contains(&start.year()) {
            return None;
        }
        Some(Self { start, ..self }.with_seconds())
    }

    /// As a sentence would give it: "June 1952", or "14 Jun 1952, 09:30:00".
    pub(crate) fn in_words(self) -> String {
        let pattern = match self.precision {
            Precision::Year => "%Y",
            Precision::Month => "%B %Y",
            Precision::Day => "%-d %b %Y",
            Precision::Minute => "%-d %b %Y, %H:%M",
            Precision::Second => "%-d %b %Y, %H:%M:%S",
        };
        self.start.format(pattern).to_string()
    }
}

/// The field's spelling.
impl fmt::Display for CaptureTime {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let pattern = match self.precision {
            Precision::Year => "%Y",
            Precision::Month => "%Y-%m",
            Precision::Day => "%Y-%m-%d",
            Precision::Minute => "%Y-%m-%d %H:%M",
            Precision::Second => "%Y-%m-%d %H:%M:%S",
        };
        self.start.format(pattern).fmt(formatter)
    }
}

fn since_midnight(clock: &[u32]) -> Option<TimeDelta> {
    let hour = match clock {
        // ISO 8601's end of the day.
        [24, 0] | [24, 0, 0] => return Some(TimeDelta::days(1)),
        // Some phones count hours from 1 to 24, so theirs is the first hour of the date that they give.
        [24, ..] => 0,
        _ => *clock.first()?,
    };
    let time = NaiveTime::from_hms_opt(hour, *clock.get(1)?, clock.get(2).copied().unwrap_or(0))?;
    Some(time - NaiveTime::MIN)
}

/// A time as a tag or an XMP property holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StoredTime {
    pub time: CaptureTime,
    /// The digits after the seconds.
    pub fraction: String,
    pub zone: Option<Zone>,
}

impl StoredTime {
    /// The year comes first, in any common punctuation. Exif 2.3, 4.6.5 leaves unknown parts blank.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (local, zone) = Zone::split_off(text.trim());
        let mut parts: Vec<&str> =
            local.split(['-', ':', '/', '.', ' ', 'T']).filter(|part| !part.is_empty()).collect();
        if parts.first()?.len() != "YYYY".len() || !parts.iter().all(|part| is_digits(part)) {
            return None;
        }

        let fraction = match parts[..] {
            [_year, _month, _day, _hour, _minute, _second, _fraction] => parts.pop()?,
            _ => "",
        };
        let numbers: Vec<u32> = parts.iter().map(|part| part.parse().ok()).collect::<Option<_>>()?;
        Some(Self { time: CaptureTime::from_parts(&numbers)?, fraction: fraction.into(), zone })
    }

    /// XMP part 1, 8.2.1.2: a date stops at any part, and only a clock has a zone.
    pub(crate) fn for_xmp(&self) -> String {
        let mut text = self.time.to_string().replace(' ', "T");
        if self.time.precision == Precision::Second && !self.fraction.is_empty() {
            text += &format!(".{}", self.fraction);
        }
        if let Some(zone) = self.zone
            && self.time.has_clock()
        {
            text += &zone.to_string();
        }
        text
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
