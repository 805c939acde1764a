//! Prints what was measured.

use std::time::Duration;

pub(super) fn time(what: &str, time: Duration) {
    println!("  {what}: {} ms", time.as_millis());
}

pub(super) fn times(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let Some(longest) = times.last() else { return };
    let [median, longest] = [&times[times.len() / 2], longest].map(|time| time.as_secs_f64() * 1e3);
    println!("  {what}: median {median:.1} ms, longest {longest:.1} ms of {}", times.len());
}
