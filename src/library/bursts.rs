//! Groups separate files into bursts by camera, time and sequence numbers. File names only break ties.

use crate::photo::Format;
use crate::photo::capture::Capture;
use chrono::{NaiveDateTime, TimeDelta};

pub(crate) const DEFAULT_GAP_SECONDS: f64 = 1.0;

const LONGEST_GAP_SECONDS: f64 = 3600.0;

/// Shots that say they belong together may be this far apart, as in a bracket of long exposures.
const NUMBERED_GAP: TimeDelta = TimeDelta::seconds(30);

/// A file with one frame.
pub(crate) struct Shot<'a> {
    pub capture: &'a Capture,
    /// A raw file and its JPEG, or a photo and its exports, are one shot several times and no burst.
    pub format: Format,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Burst {
    /// Indices into the shots, in shooting order.
    pub members: Vec<usize>,
    pub reason: &'static str,
}

const BY_NUMBER: &str = "sequence number";
const BY_ID: &str = "burst id";
const BY_TIME: &str = "capture time";

/// A shot that can be in a burst, because its camera and time are known.
struct Candidate<'a> {
    index: usize,
    capture: &'a Capture,
    time: NaiveDateTime,
    series: Series<'a>,
}

/// What the shots of a burst share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Series<'a> {
    camera: &'a str,
    serial: &'a str,
    format: &'static str,
}

/// Runs of two or more shots, earliest first.
pub(crate) fn find(shots: &[Option<Shot>], gap_seconds: f64) -> Vec<Burst> {
    let gap = TimeDelta::microseconds((gap_seconds.clamp(0.0, LONGEST_GAP_SECONDS) * 1e6) as i64);
    let candidates = in_shooting_order(shots);

    let mut runs = Vec::from_iter(candidates.chunk_by(|last, next| link(last, next, gap).is_some()));
    runs.sort_by_key(|run| run.first().map(|first| first.time));

    let mut bursts = Vec::new();
    for run in runs {
        if let [first, second, ..] = run
            && let Some(reason) = link(first, second, gap)
        {
            bursts.push(Burst { members: run.iter().map(|shot| shot.index).collect(), reason });
        }
    }
    bursts
}

/// One series after another.
fn in_shooting_order<'a>(shots: &[Option<Shot<'a>>]) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for (index, shot) in shots.iter().enumerate() {
        if let Some(Shot { capture, format }) = *shot
            && let Some(time) = capture.time
            && !capture.camera.is_empty()
        {
            let series = Series { camera: &capture.camera, serial: &capture.serial, format: format.name() };
            candidates.push(Candidate { index, capture, time, series });
        }
    }
    candidates.sort_by_key(|shot| {
        let sequence = &shot.capture.sequence;
        (shot.series, shot.time, &sequence.burst, sequence.counter, sequence.index)
    });
    candidates
}

/// Why `next` continues the burst of `last`, if it does. What the camera says counts for more than the clock.
fn link(last: &Candidate, next: &Candidate, gap: TimeDelta) -> Option<&'static str> {
    let before = &last.capture.sequence;
    let after = &next.capture.sequence;
    if last.series != next.series || before.burst != after.burst {
        return None;
    }
    let apart = next.time - last.time;
    let is_near = apart <= gap;
    let shares_id = before.burst.is_some();

    if let (Some(earlier), Some(later)) = (before.index, after.index) {
        let belongs = shares_id || later.checked_sub(earlier) == Some(1);
        let follows = later > earlier && (is_near || (belongs && apart <= NUMBERED_GAP));
        return if follows { Some(BY_NUMBER) } else { None };
    }
    if shares_id {
        return if apart <= NUMBERED_GAP { Some(BY_ID) } else { None };
    }
    if !is_near {
        return None;
    }

    if let (Some(earlier), Some(later)) = (before.counter, after.counter) {
        return match later.checked_sub(earlier) {
            Some(0) => None,
            Some(1) => Some(BY_NUMBER),
            _ => Some(BY_TIME),
        };
    }
    // The same instant twice is one shot, copied.
    let is_copy = apart.is_zero() && last.capture.has_subseconds && before.counter.is_none();
    if is_copy { None } else { Some(BY_TIME) }
}
