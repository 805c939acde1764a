//! Numbers with their units, as photographers say them.

/// A shorter exposure is said as a fraction of a second.
const LONGEST_FRACTION: f64 = 0.26;
/// No camera gets this far from 1 s or f/1, so such a number stands for "unknown".
const MOST_STOPS: f64 = 40.0;

pub(crate) fn byte_count(len: u64) -> String {
    match len {
        1 => "1 byte".into(),
        0..10_000 => format!("{len} bytes"),
        10_000..1_000_000 => format!("{:.0} kB", len as f64 / 1e3),
        _ => format!("{:.1} MB", len as f64 / 1e6),
    }
}

/// A number with at most `places` decimals and no trailing zeros.
pub(crate) fn rounded(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

pub(crate) fn number(number: f64) -> String {
    let is_extreme = number != 0.0 && !(1e-4..1e15).contains(&number.abs());
    if is_extreme { format!("{number:.3e}") } else { rounded(number, 4) }
}

pub(crate) fn seconds(time: f64) -> String {
    if time > 0.0 && time < LONGEST_FRACTION {
        format!("1/{:.0} s", 1.0 / time)
    } else {
        format!("{} s", rounded(time, 1))
    }
}

pub(crate) fn f_number(number: f64) -> String {
    format!("f/{}", rounded(number, if number < 1.0 { 2 } else { 1 }))
}

pub(crate) fn apex_time(stops: f64) -> String {
    if stops.abs() < MOST_STOPS { seconds((-stops).exp2()) } else { "Unknown".into() }
}

pub(crate) fn apex_aperture(stops: f64) -> String {
    if stops.abs() < MOST_STOPS { f_number((stops / 2.0).exp2()) } else { "Unknown".into() }
}

pub(crate) fn stops(stops: f64) -> String {
    // What rounds to zero has no sign.
    let plus = if stops >= 0.005 { "+" } else { "" };
    format!("{plus}{} EV", rounded(stops, 2))
}

pub(crate) fn millimetres(length: f64) -> String {
    format!("{} mm", rounded(length, 1))
}

/// TIFF/EP writes infinity as -1/1, and Exif as the largest numerator.
pub(crate) fn distance(metres: f64) -> String {
    if metres == 0.0 {
        "Unknown".into()
    } else if (0.0..4e9).contains(&metres) {
        format!("{} m", rounded(metres, 2))
    } else {
        "Infinity".into()
    }
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.0} %", share * 100.0)
}

pub(crate) fn flash_energy(energy: f64) -> String {
    format!("{} BCPS", number(energy))
}
