//! The capture tags of TIFF/EP (ISO 12234-2, table 1), which sit in IFD0. Where Exif has a tag of the same number,
//! the count, the values or the units often differ.

use crate::container::Kind;
use crate::tags::exif;
use crate::tags::row::*;

#[rustfmt::skip]
const SENSING: Choices = &[
    (0, "Undefined"), (1, "Monochrome area sensor"), (2, "One-chip colour area sensor"),
    (3, "Two-chip colour area sensor"), (4, "Three-chip colour area sensor"), (5, "Colour sequential area sensor"),
    (6, "Monochrome linear sensor"), (7, "Trilinear sensor"), (8, "Colour sequential linear sensor"),
];

#[rustfmt::skip]
pub(super) const TAGS: &[TagDef] = &[
    tag(0x828D, "CFARepeatPatternDim", SHORT, 2, "Rows and columns in one repeat of the sensor's colour filters").layout(),
    tag(0x828E, "CFAPattern", BYTE, ANY, "The filter colours of one repeat, row by row").with(fmt::filters).layout(),
    tag(0x828F, "BatteryLevel", &[Kind::RATIONAL, Kind::ASCII], ANY, "How full the battery was").range(fmt::percent),
    tag(0x829A, "ExposureTime", RATIO, 1, "How long the shutter was open, or the range that it lay in").up_to(2).range(fmt::seconds),
    tag(0x829D, "FNumber", RATIO, 1, "The aperture, or the range that it lay in").up_to(2).range(fmt::f_number),
    tag(0x8822, "ExposureProgram", SHORT, 1, "How the camera chose the exposure").of(exif::PROGRAM).or(Beyond::VendorCodes),
    tag(0x8824, "SpectralSensitivity", ASCII, ANY, "How each channel responds to each wavelength"),
    tag(0x8827, "ISOSpeedRatings", SHORT, 1, "The ISO speed, then the limits of its latitude").up_to(3),
    tag(0x8828, "OECF", DATA, ANY, "A table of output levels against exposure").show(Show::Matrix).block(),
    tag(0x8829, "Interlace", SHORT, 1, "Which field of an interlaced frame this is").with(fmt::interlace).layout(),
    tag(0x882A, "TimeZoneOffset", SSHORT, 1, "Hours from GMT at capture, then at the last change").up_to(2).with(fmt::time_zones).within(-12.0, 14.0),
    tag(0x882B, "SelfTimerMode", SHORT, 1, "The self-timer's delay; 0 is off").unit("s"),
    tag(0x9003, "DateTimeOriginal", ASCII, 20, "When the picture was taken").show(Show::DateTime),
    tag(0x9102, "CompressedBitsPerPixel", RATIO, 1, "Average stored bits for each pixel"),
    tag(0x9201, "ShutterSpeedValue", &[Kind::RATIONAL, Kind::SRATIONAL], 1, "The exposure time in APEX stops").range(fmt::apex_time),
    tag(0x9202, "ApertureValue", RATIO, 1, "The aperture in APEX stops").range(fmt::apex_aperture).within(0.0, 99.99),
    tag(0x9203, "BrightnessValue", SRATIO, 1, "The metered brightness in APEX stops, or its range").up_to(2).range(fmt::stops),
    tag(0x9204, "ExposureBiasValue", SRATIO, 1, "Exposure compensation, or its range").up_to(2).range(fmt::stops).within(-99.99, 99.99),
    tag(0x9205, "MaxApertureValue", RATIO, 1, "The lens's widest aperture in APEX stops").range(fmt::apex_aperture).within(0.0, 99.99),
    tag(0x9206, "SubjectDistance", SRATIO, 1, "The focus distance or its range; -1 is infinity").up_to(2).range(fmt::distance).or(Beyond::Infinity),
    tag(0x9207, "MeteringMode", SHORT, 1, "Which part of the scene was metered").of(&[(0, "Unidentified"), (1, "Average"), (2, "Centre-weighted average"), (3, "Spot"), (4, "Multi-spot"), (5, "Pattern"), (6, "Partial"), (255, "Other")]).or(Beyond::VendorCodes),
    tag(0x9208, "LightSource", SHORT, 1, "The kind of light, or with bit 15 set its temperature in kelvins").of(exif::OLD_LIGHT).or(Beyond::Kelvins),
    tag(0x9209, "Flash", SHORT, 1, "Whether the flash fired, its mode, and whether its light came back").with(fmt::flash).within(0.0, 63.0),
    tag(0x920A, "FocalLength", RATIO, 1, "The lens's focal length, or its range").up_to(2).range(fmt::millimetres),
    tag(0x920B, "FlashEnergy", RATIO, 1, "The flash's output, or its range").up_to(2).range(fmt::flash_energy),
    tag(0x920C, "SpatialFrequencyResponse", DATA, ANY, "A table of contrast against fineness of detail").show(Show::Matrix).block(),
    tag(0x920D, "Noise", DATA, ANY, "A table of the camera's measured noise").show(Show::Matrix).block(),
    tag(0x920E, "FocalPlaneXResolution", RATIO, 1, "Sensor pixels to the unit, across"),
    tag(0x920F, "FocalPlaneYResolution", RATIO, 1, "Sensor pixels to the unit, down"),
    tag(0x9210, "FocalPlaneResolutionUnit", SHORT, 1, "The unit of the sensor's resolution").of(&[(1, "Inch"), (2, "Metre"), (3, "Centimetre"), (4, "Millimetre"), (5, "Micrometre")]),
    tag(0x9211, "ImageNumber", INT, 1, "The picture's number, such as its place in a burst"),
    tag(0x9212, "SecurityClassification", ASCII, ANY, "How secret the picture is, as a letter or NITF fields").show(Show::Security),
    tag(0x9213, "ImageHistory", ASCII, ANY, "What has been done to the picture, oldest first").history(),
    tag(0x9214, "SubjectLocation", SHORT, 2, "The subject as a point, a circle or a rectangle").up_to(4).with(fmt::subject_area),
    tag(0x9215, "ExposureIndex", RATIO, 1, "The speed that the meter was set to, or its range").up_to(2).range(fmt::number),
    tag(0x9216, "TIFF/EPStandardID", BYTE, 4, "The version of TIFF/EP that the file follows").version(),
    tag(0x9217, "SensingMethod", SHORT, 1, "The kind of sensor").of(SENSING),
];
