//! From a camera's clock to a place on a track, or to the reason why there is none.

use crate::edit::shift::Shift;
use crate::edit::{Edit, FrameEdit};
use crate::error::{Fault, Result};
use crate::library::track::{Miss, Track};
use crate::metadata::position::Position;
use crate::metadata::text::printable;
use crate::metadata::time::{CaptureTime, Zone};
use crate::metadata::{Field, Values};
use crate::photo::capture::Capture;
use crate::photo::reading::Fields;
use chrono::{NaiveDateTime, TimeDelta, Timelike};
use std::fmt;

pub(crate) const DEFAULT_LONGEST_GAP: &str = "10m";

/// What a frame says of when and where it was taken.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sighting {
    /// By the camera's clock.
    pub time: Option<NaiveDateTime>,
    pub zone: Option<Zone>,
    pub position: Option<Position>,
}

impl Sighting {
    /// As it will be once `edits` are made, so that a corrected time counts before it is saved.
    pub(crate) fn after(edits: &[FrameEdit], frame: usize, capture: &Capture, fields: &Fields) -> Self {
        let mut taken = fields.get(Field::Taken).to_vec();
        let mut position = fields.get(Field::Gps).to_vec();
        let mut zone = capture.zone;
        for FrameEdit { edit, .. } in edits.iter().filter(|edit| edit.applies_to(frame)) {
            taken = edit.outcome(Field::Taken, &taken).unwrap_or(taken);
            position = edit.outcome(Field::Gps, &position).unwrap_or(position);
            if let Edit::SetZone { zone: new } = edit {
                zone = *new;
            }
        }

        let fraction = TimeDelta::nanoseconds(capture.time.map_or(0, |time| time.nanosecond().into()));
        let taken = CaptureTime::parse(&taken.concat()).filter(|taken| taken.has_clock());
        Self { time: taken.map(|taken| taken.start + fraction), zone, position: Position::parse(&position.concat()) }
    }

    /// Whether `position` would take the place of another.
    pub(crate) fn is_elsewhere_than(&self, position: Position) -> bool {
        self.position.is_some_and(|own| as_values(own) != as_values(position))
    }
}

fn as_values(position: Position) -> Values {
    vec![position.to_string()]
}

/// An offer, as from a sheet: it is whole, unlike a position that is being typed, and does nothing if it is no news.
pub(crate) fn edit_for(position: Position) -> Edit {
    Edit::Offer { field: Field::Gps, values: as_values(position) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unplaced {
    NoTime,
    NoZone,
    OffTrack(Miss),
}

impl fmt::Display for Unplaced {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoTime => out.write_str("it has no capture time with a time of day"),
            Self::NoZone => out.write_str("it does not say which time zone its clock was in"),
            Self::OffTrack(miss) => miss.fmt(out),
        }
    }
}

/// How the camera's clock is matched to a track.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matching {
    /// None takes each photo's own.
    pub zone: Option<Zone>,
    /// How far the clock was ahead.
    pub clock_error: TimeDelta,
    pub longest_gap: TimeDelta,
}

impl Matching {
    /// From what a person typed. The zone and the clock error may be blank.
    pub(crate) fn parse(zone: &str, clock_error: &str, longest_gap: &str) -> Result<Self> {
        let refusal = |form: &str, text: &str| Fault::refused(format!("{form}, not “{}”", printable(text)));

        let mut matching =
            Self { zone: Zone::parse(zone), clock_error: TimeDelta::zero(), longest_gap: TimeDelta::zero() };
        if matching.zone.is_none() && !zone.trim().is_empty() {
            return Err(refusal("the camera's zone is from -12:00 to +14:00, with its sign", zone));
        }
        if !clock_error.trim().is_empty() {
            matching.clock_error = parse_duration(clock_error)
                .ok_or_else(|| refusal("the clock's error looks like +45s, -2m 10s or +1:00:30", clock_error))?;
        }
        matching.longest_gap = parse_duration(longest_gap)
            .filter(|gap| *gap >= TimeDelta::zero())
            .ok_or_else(|| refusal("the longest gap looks like 90s, 10m or 2h", longest_gap))?;
        Ok(matching)
    }

    pub(crate) fn time_in_utc(&self, sighting: &Sighting) -> Result<NaiveDateTime, Unplaced> {
        let time = sighting.time.ok_or(Unplaced::NoTime)?;
        let zone = self.zone.or(sighting.zone).ok_or(Unplaced::NoZone)?;
        (time - zone.offset()).checked_sub_signed(self.clock_error).ok_or(Unplaced::NoTime)
    }

    pub(crate) fn place(&self, track: &Track, sighting: &Sighting) -> Result<Position, Unplaced> {
        track.position_at(self.time_in_utc(sighting)?, self.longest_gap).map_err(Unplaced::OffTrack)
    }

    /// The zones that put the most photos on the track, if that is more than are on it now.
    pub(crate) fn better_zones(&self, track: &Track, sightings: &[Sighting]) -> Vec<Zone> {
        /// Enough to tell zones apart, and few enough to follow typing.
        const SAMPLE: usize = 500;
        /// The zones in use that are not whole hours, in minutes.
        const ODD_ZONES: [i64; 11] = [-570, -210, -150, 210, 270, 330, 345, 390, 570, 630, 765];

        let count_placed = |zone: Option<Zone>| {
            let sample = sightings.iter().step_by(1 + sightings.len() / SAMPLE);
            sample.filter(|sighting| Self { zone, ..*self }.place(track, sighting).is_ok()).count()
        };
        let mut most = count_placed(self.zone);
        let mut best = Vec::new();
        for zone in (-12..=14).map(|hours| hours * 60).chain(ODD_ZONES).filter_map(Zone::of_minutes) {
            let placed = count_placed(Some(zone));
            if placed > most {
                most = placed;
                best = vec![zone];
            } else if placed == most && !best.is_empty() {
                best.push(zone);
            }
        }
        best.sort_by_key(|zone| zone.offset());
        best
    }
}

/// Years are refused, since they differ in length.
fn parse_duration(text: &str) -> Option<TimeDelta> {
    let shift = Shift::parse(text).ok().filter(|shift| shift.years == 0)?;
    TimeDelta::try_seconds(shift.seconds)
}

/// Such as "the zone +02:00" or "a zone from +01:00 to +03:00". `zones` are in order.
pub(crate) fn name_zones(zones: &[Zone]) -> Option<String> {
    match zones {
        [] => None,
        [only] => Some(format!("the zone {only}")),
        [one, other] => Some(format!("the zone {one} or {other}")),
        [first, .., last] => Some(format!("one of {} zones from {first} to {last}", zones.len())),
    }
}
