//! Where someone was at each moment, as GPX files record it, and the positions that photos get from that.

mod gpx;
pub(crate) mod placing;
#[cfg(test)]
pub(crate) mod tests;

use crate::metadata::position::Position;
use chrono::{NaiveDateTime, TimeDelta};
use std::fmt;
use std::sync::Arc;

pub(crate) use gpx::{TrackFile, read};

#[derive(Clone, Copy)]
struct Point {
    /// In UTC, as are all times here.
    time: NaiveDateTime,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub start: NaiveDateTime,
    pub end: NaiveDateTime,
}

impl Span {
    pub(crate) fn of(times: impl IntoIterator<Item = NaiveDateTime>) -> Option<Self> {
        let mut times = times.into_iter();
        let first = times.next()?;
        let mut span = Self { start: first, end: first };
        for time in times {
            span.start = span.start.min(time);
            span.end = span.end.max(time);
        }
        Some(span)
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const WHOLE: &str = "%Y-%m-%d %H:%M:%S";
        let end = if self.end.date() == self.start.date() { "%H:%M:%S" } else { WHOLE };
        write!(out, "{} to {} UTC", self.start.format(WHOLE), self.end.format(end))
    }
}

/// Points that were recorded without a break, in order of time.
#[derive(Clone)]
struct Segment {
    points: Arc<[Point]>,
    span: Span,
}

/// The points of one segment on either side of a moment. They are the same point if it is of that very moment.
#[derive(Clone, Copy)]
struct Leg {
    from: Point,
    to: Point,
}

/// Why a track has no position for a moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Miss {
    Before(TimeDelta),
    After(TimeDelta),
    BetweenSegments { nearest: TimeDelta },
    InGap { length: TimeDelta },
}

#[derive(Clone, Default)]
pub(crate) struct Track {
    /// In the order in which they start. They may overlap.
    segments: Vec<Segment>,
    /// For each segment, the latest end of it and those before it, so that a search knows where to stop.
    latest_ends: Vec<NaiveDateTime>,
}

impl Track {
    fn new(mut segments: Vec<Segment>) -> Self {
        segments.sort_by_key(|segment| segment.span.start);
        let mut latest = NaiveDateTime::MIN;
        let mut latest_ends = Vec::new();
        for segment in &segments {
            latest = latest.max(segment.span.end);
            latest_ends.push(latest);
        }
        Self { segments, latest_ends }
    }

    pub(crate) fn joined<'a>(tracks: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::new(tracks.into_iter().flat_map(|track| track.segments.iter().cloned()).collect())
    }

    pub(crate) fn span(&self) -> Option<Span> {
        Some(Span { start: self.segments.first()?.span.start, end: *self.latest_ends.last()? })
    }

    /// Where segments overlap, the one whose points lie closest around `time` counts.
    pub(crate) fn position_at(&self, time: NaiveDateTime, longest_gap: TimeDelta) -> Result<Position, Miss> {
        let started = self.segments.partition_point(|segment| segment.span.start <= time);
        let ended = self.latest_ends.partition_point(|end| *end < time);
        let legs = self.segments[ended..started].iter().filter_map(|segment| segment.leg_at(time));
        match legs.min_by_key(|leg| leg.length()) {
            Some(leg) if leg.length() <= longest_gap => Ok(leg.position_at(time)),
            Some(leg) => Err(Miss::InGap { length: leg.length() }),
            None => Err(self.miss_outside(time, started)),
        }
    }

    /// `started` segments have begun by `time`, and all of them have ended.
    fn miss_outside(&self, time: NaiveDateTime, started: usize) -> Miss {
        let since_end = self.latest_ends[..started].last().map(|end| time - *end);
        let until_start = self.segments.get(started).map(|next| next.span.start - time);
        match (since_end, until_start) {
            (Some(since), Some(until)) => Miss::BetweenSegments { nearest: since.min(until) },
            (Some(since), None) => Miss::After(since),
            (None, until) => Miss::Before(until.unwrap_or_default()),
        }
    }
}

impl Segment {
    fn new(mut points: Vec<Point>) -> Option<Self> {
        points.sort_by_key(|point| point.time);
        let span = Span::of(points.iter().map(|point| point.time))?;
        Some(Self { points: points.into(), span })
    }

    fn leg_at(&self, time: NaiveDateTime) -> Option<Leg> {
        let next = self.points.partition_point(|point| point.time < time);
        let to = *self.points.get(next)?;
        let from = if to.time == time { to } else { *self.points[..next].last()? };
        Some(Leg { from, to })
    }
}

impl Leg {
    fn length(self) -> TimeDelta {
        self.to.time - self.from.time
    }

    fn position_at(self, time: NaiveDateTime) -> Position {
        let from = self.from.position;
        let to = self.to.position;
        if self.length().is_zero() {
            return from;
        }

        let share = (time - self.from.time).as_seconds_f64() / self.length().as_seconds_f64();
        let between = |from: f64, to: f64| from + (to - from) * share;
        let eastward = within_half_a_turn(to.longitude - from.longitude);
        Position {
            latitude: between(from.latitude, to.latitude),
            longitude: within_half_a_turn(from.longitude + eastward * share),
            altitude: from.altitude.zip(to.altitude).map(|(from, to)| between(from, to)),
        }
    }
}

/// The way from 179° east to 179° west is 2° long.
fn within_half_a_turn(degrees: f64) -> f64 {
    if degrees.abs() > 180.0 { degrees - 360.0_f64.copysign(degrees) } else { degrees }
}

impl fmt::Display for Miss {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Before(by) => write!(out, "taken {} before the track starts", roughly(by)),
            Self::After(by) => write!(out, "taken {} after the track ends", roughly(by)),
            Self::BetweenSegments { nearest } => {
                write!(out, "taken between two parts of the track, {} from the nearer", roughly(nearest))
            }
            Self::InGap { length } => write!(out, "taken in a gap of {} in the track", roughly(length)),
        }
    }
}

const UNITS: [(u64, &str); 4] = [(24 * 3600, "d"), (3600, "h"), (60, "min"), (1, "s")];

/// In its largest unit and the next.
fn roughly(duration: TimeDelta) -> String {
    let seconds = duration.num_seconds().unsigned_abs();
    for ((largest, _), (next, _)) in UNITS.into_iter().zip(&UNITS[1..]) {
        if seconds >= largest {
            return seconds_in_words(seconds - seconds % next);
        }
    }
    seconds_in_words(seconds)
}

/// Such as "2 h 5 min". The sign is left out.
pub(crate) fn in_words(duration: TimeDelta) -> String {
    seconds_in_words(duration.num_seconds().unsigned_abs())
}

fn seconds_in_words(mut seconds: u64) -> String {
    let mut parts = Vec::new();
    for (size, unit) in UNITS {
        if seconds >= size {
            parts.push(format!("{} {unit}", seconds / size));
            seconds %= size;
        }
    }
    if parts.is_empty() { "less than a second".into() } else { parts.join(" ") }
}
