//! The codes and bounds of the GPS IFD, on which ISO 12234-2 (5.2.45) and Exif (4.6.6) agree.

use crate::tags::gps::{LATITUDE_REF, LONGITUDE_REF};
use crate::tags::rules::Allowed::Letters;
use crate::tags::rules::Need::Optional;
use crate::tags::rules::Place::Gps;
use crate::tags::rules::{Rule, rule};

const STATUS: u16 = 9;
const MEASURE_MODE: u16 = 10;
const SPEED_REF: u16 = 12;
const TRACK_REF: u16 = 14;
const TRACK: u16 = 15;
const IMG_DIRECTION_REF: u16 = 16;
const IMG_DIRECTION: u16 = 17;
const DEST_LATITUDE_REF: u16 = 19;
const DEST_LONGITUDE_REF: u16 = 21;
const DEST_BEARING_REF: u16 = 23;
const DEST_BEARING: u16 = 24;
const DEST_DISTANCE_REF: u16 = 25;

const SHARED: usize = 14;

#[rustfmt::skip]
const fn shared(clause: &'static str) -> [Rule; SHARED] {
    [
        rule(Optional, Gps, LATITUDE_REF, clause).allowing(Letters(&["N", "S"])),
        rule(Optional, Gps, LONGITUDE_REF, clause).allowing(Letters(&["E", "W"])),
        rule(Optional, Gps, STATUS, clause).allowing(Letters(&["A", "V"])),
        rule(Optional, Gps, MEASURE_MODE, clause).allowing(Letters(&["2", "3"])),
        rule(Optional, Gps, SPEED_REF, clause).allowing(Letters(&["K", "M", "N"])),
        rule(Optional, Gps, TRACK_REF, clause).allowing(Letters(&["T", "M"])),
        rule(Optional, Gps, TRACK, clause).between(0.0, 359.99),
        rule(Optional, Gps, IMG_DIRECTION_REF, clause).allowing(Letters(&["T", "M"])),
        rule(Optional, Gps, IMG_DIRECTION, clause).between(0.0, 359.99),
        rule(Optional, Gps, DEST_LATITUDE_REF, clause).allowing(Letters(&["N", "S"])),
        rule(Optional, Gps, DEST_LONGITUDE_REF, clause).allowing(Letters(&["E", "W"])),
        rule(Optional, Gps, DEST_BEARING_REF, clause).allowing(Letters(&["T", "M"])),
        rule(Optional, Gps, DEST_BEARING, clause).between(0.0, 359.99),
        rule(Optional, Gps, DEST_DISTANCE_REF, clause).allowing(Letters(&["K", "M", "N"])),
    ]
}

/// How many rows [`with_gps_rules`] makes of `own`.
pub(super) const fn count_with_gps_rules(own: &[Rule]) -> usize {
    own.len() + SHARED
}

/// A standard's `own` rows, then the shared ones under its `clause`.
pub(super) const fn with_gps_rules<const COUNT: usize>(own: &[Rule], clause: &'static str) -> [Rule; COUNT] {
    let shared = shared(clause);
    let mut all = [shared[0]; COUNT];
    let (first, last) = all.split_at_mut(own.len());
    first.copy_from_slice(own);
    last.copy_from_slice(&shared);
    all
}
