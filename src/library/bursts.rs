//! Groups separate files into bursts by camera, time and sequence numbers. File names only break ties.

use crate::photo::capture::Capture;
use chrono::TimeDelta;

pub(crate) const DEFAULT_GAP_SECONDS: f64 = 1.0;

/// Shots that say they belong together may be this far apart, as in a bracket of long exposures.
const NUMBERED_GAP: TimeDelta = TimeDelta::seconds(30);

/// A file with one frame.
pub(crate) struct Shot<'a> {
    pub capture: &'a Capture,
    /// A raw file and its JPEG are one shot twice, not a burst of two.
    pub is_raw: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Burst {
    /// Indices into the shots, in shooting order.
    pub members: Vec<usize>,
    pub reason: &'static str,
}

/// Why `next` continues the burst of `last`, if it does.
fn link(last: &Capture, next: &Capture, gap: TimeDelta) -> Option<&'static str> {
    let apart = next.time? - last.time?;
    let (one, other) = (&last.sequence, &next.sequence);
    if one.burst != other.burst {
        return None;
    }
    let is_near = apart <= gap;
    match (one.index.zip(other.index), one.counter.zip(other.counter)) {
        (Some((before, after)), _) => (after > before
            && (is_near || (apart <= NUMBERED_GAP && (after == before + 1 || one.burst.is_some()))))
        .then_some("sequence number"),
        _ if one.burst.is_some() => (apart <= NUMBERED_GAP).then_some("burst id"),
        (_, Some((before, after))) if after == before + 1 => is_near.then_some("sequence number"),
        (_, Some((before, after))) if after == before => None,
        // The same instant twice is one shot, copied.
        _ => (is_near && !(apart.is_zero() && last.has_subseconds && one.counter.is_none())).then_some("capture time"),
    }
}

/// Runs of two or more shots, earliest first.
pub(crate) fn find(shots: &[Option<Shot>], gap_seconds: f64) -> Vec<Burst> {
    let gap = TimeDelta::microseconds((gap_seconds.clamp(0.0, 3600.0) * 1e6) as i64);
    let mut dated: Vec<(usize, &Shot)> =
        shots.iter().enumerate().filter_map(|(index, shot)| Some((index, shot.as_ref()?))).collect();
    dated.retain(|(_, shot)| shot.capture.time.is_some() && !shot.capture.camera.is_empty());
    fn source<'a>(shot: &'a Shot) -> (&'a str, &'a str, bool) {
        (&shot.capture.camera, &shot.capture.serial, shot.is_raw)
    }
    dated.sort_by_key(|&(_, shot)| {
        let sequence = &shot.capture.sequence;
        (source(shot), shot.capture.time, &sequence.burst, sequence.counter, sequence.index)
    });
    let linked = |(_, last): &(usize, &Shot), (_, next): &(usize, &Shot)| {
        (source(last) == source(next)).then(|| link(last.capture, next.capture, gap))?
    };
    let mut runs: Vec<&[(usize, &Shot)]> =
        dated.chunk_by(|last, next| linked(last, next).is_some()).filter(|run| run.len() > 1).collect();
    runs.sort_by_key(|run| run[0].1.capture.time);
    let burst = |run: &[(usize, &Shot)]| Burst {
        members: run.iter().map(|(index, _)| *index).collect(),
        reason: linked(&run[0], &run[1]).unwrap_or_default(),
    };
    runs.into_iter().map(burst).collect()
}
