//! The GPS IFD (ISO 12234-2, table 2, and the tags that Exif has added).

use crate::tags::row::*;

pub(crate) const VERSION: u16 = 0;
pub(crate) const LATITUDE_REF: u16 = 1;
pub(crate) const LATITUDE: u16 = 2;
pub(crate) const LONGITUDE_REF: u16 = 3;
pub(crate) const LONGITUDE: u16 = 4;
pub(crate) const ALTITUDE_REF: u16 = 5;
pub(crate) const ALTITUDE: u16 = 6;

const NORTH_SOUTH: Show = Show::Letter(&[("N", "North"), ("S", "South")]);
const EAST_WEST: Show = Show::Letter(&[("E", "East"), ("W", "West")]);
const WHICH_NORTH: Show = Show::Letter(&[("T", "True north"), ("M", "Magnetic north")]);
const HEIGHT: Choices =
    &[(0, "Above sea level"), (1, "Below sea level"), (2, "Above the ellipsoid"), (3, "Below the ellipsoid")];

#[rustfmt::skip]
pub(super) const TAGS: &[TagDef] = &[
    tag(0, "GPSVersionID", BYTE, 4, "The version of the GPS tags").version(),
    tag(1, "GPSLatitudeRef", ASCII, 2, "Which side of the equator").show(NORTH_SOUTH),
    tag(2, "GPSLatitude", RATIO, 3, "Latitude in degrees, minutes and seconds").with(fmt::angle).means(Sense::Angle(90.0)),
    tag(3, "GPSLongitudeRef", ASCII, 2, "Which side of Greenwich").show(EAST_WEST),
    tag(4, "GPSLongitude", RATIO, 3, "Longitude in degrees, minutes and seconds").with(fmt::angle).means(Sense::Angle(180.0)),
    tag(5, "GPSAltitudeRef", BYTE, 1, "What the altitude is measured from").of(HEIGHT),
    tag(6, "GPSAltitude", RATIO, 1, "The camera's altitude").unit("m"),
    tag(7, "GPSTimeStamp", RATIO, 3, "The time of the fix, in UTC").with(fmt::clock).means(Sense::Clock),
    tag(8, "GPSSatellites", ASCII, ANY, "The satellites used"),
    tag(9, "GPSStatus", ASCII, 2, "Whether the receiver had a fix").show(Show::Letter(&[("A", "Measuring"), ("V", "Interrupted")])),
    tag(10, "GPSMeasureMode", ASCII, 2, "Whether the fix includes height").show(Show::Letter(&[("2", "Two-dimensional"), ("3", "Three-dimensional")])),
    tag(11, "GPSDOP", RATIO, 1, "Dilution of precision; lower is better"),
    tag(12, "GPSSpeedRef", ASCII, 2, "The unit of speed").show(Show::Letter(&[("K", "km/h"), ("M", "mph"), ("N", "Knots")])),
    tag(13, "GPSSpeed", RATIO, 1, "How fast the receiver moved"),
    tag(14, "GPSTrackRef", ASCII, 2, "Which north the track is from").show(WHICH_NORTH),
    tag(15, "GPSTrack", RATIO, 1, "Which way the receiver moved").unit("°").within(0.0, 359.99),
    tag(16, "GPSImgDirectionRef", ASCII, 2, "Which north the camera's direction is from").show(WHICH_NORTH),
    tag(17, "GPSImgDirection", RATIO, 1, "Which way the camera pointed").unit("°").within(0.0, 359.99),
    tag(18, "GPSMapDatum", ASCII, ANY, "The survey that the coordinates follow"),
    tag(19, "GPSDestLatitudeRef", ASCII, 2, "The destination's side of the equator").show(NORTH_SOUTH),
    tag(20, "GPSDestLatitude", RATIO, 3, "The destination's latitude").with(fmt::angle).means(Sense::Angle(90.0)),
    tag(21, "GPSDestLongitudeRef", ASCII, 2, "The destination's side of Greenwich").show(EAST_WEST),
    tag(22, "GPSDestLongitude", RATIO, 3, "The destination's longitude").with(fmt::angle).means(Sense::Angle(180.0)),
    tag(23, "GPSDestBearingRef", ASCII, 2, "Which north the bearing is from").show(WHICH_NORTH),
    tag(24, "GPSDestBearing", RATIO, 1, "The bearing to the destination").unit("°").within(0.0, 359.99),
    tag(25, "GPSDestDistanceRef", ASCII, 2, "The unit of distance").show(Show::Letter(&[("K", "Kilometres"), ("M", "Miles"), ("N", "Nautical miles")])),
    tag(26, "GPSDestDistance", RATIO, 1, "The distance to the destination"),
    tag(27, "GPSProcessingMethod", DATA, ANY, "How the position was found").show(Show::Comment),
    tag(28, "GPSAreaInformation", DATA, ANY, "The name of the area").show(Show::Comment),
    tag(29, "GPSDateStamp", ASCII, 11, "The date of the fix in UTC, as YYYY:MM:DD").means(Sense::Day),
    tag(30, "GPSDifferential", SHORT, 1, "Whether a ground station corrected the fix").of(&[(0, "Not corrected"), (1, "Corrected")]),
    tag(31, "GPSHPositioningError", RATIO, 1, "How far out the position may be").unit("m"),
];
