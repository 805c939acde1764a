//! Exif, by the clauses of version 2.32, and DCF.

use crate::container::id::*;
use crate::tags::gps;
use crate::tags::rules::Allowed::Table;
use crate::tags::rules::Need::{Forbidden, Mandatory, Optional, Recommended};
use crate::tags::rules::Place::{Exif, Gps, Interop, Pictures, Thumbnail, Top};
use crate::tags::rules::gps::{count_with_gps_rules, with_gps_rules};
use crate::tags::rules::{Rule, When, rule};

const GPS_DIFFERENTIAL: u16 = 30;
const INTEROP_INDEX: u16 = 1;
const INTEROP_VERSION: u16 = 2;
const LIGHT_SOURCES: &[u64] = &[0, 1, 2, 3, 4, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 255];

pub(crate) const EXIF: &[Rule] = &with_gps_rules::<{ count_with_gps_rules(OWN) }>(OWN, "4.6.6");

#[rustfmt::skip]
const OWN: &[Rule] = &[
    // Table 17: IFD0.
    rule(Mandatory, Top, X_RESOLUTION, "4.6.8"),
    rule(Mandatory, Top, Y_RESOLUTION, "4.6.8"),
    rule(Mandatory, Top, RESOLUTION_UNIT, "4.6.8").only(&[1, 2, 3]),
    rule(Mandatory, Top, YCBCR_POSITIONING, "4.6.8").when(When::InJpeg).only(&[1, 2]),
    rule(Mandatory, Top, EXIF_IFD, "4.6.8"),
    rule(Recommended, Top, IMAGE_DESCRIPTION, "4.6.8"),
    rule(Recommended, Top, MAKE, "4.6.8"),
    rule(Recommended, Top, MODEL, "4.6.8"),
    rule(Recommended, Top, ORIENTATION, "4.6.8"),
    rule(Recommended, Top, DATE_TIME, "4.6.8"),
    rule(Optional, Top, ORIENTATION, "4.6.4").only(&[1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Mandatory, Top, COMPRESSION, "4.6.8").when(When::InTiff).only(&[1]),
    // Editors often leave these behind from a TIFF, and readers go by the JPEG stream.
    rule(Forbidden, Top, IMAGE_WIDTH, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, IMAGE_LENGTH, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, BITS_PER_SAMPLE, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, COMPRESSION, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, PHOTOMETRIC, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, STRIP_OFFSETS, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, SAMPLES_PER_PIXEL, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, ROWS_PER_STRIP, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, STRIP_BYTE_COUNTS, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, PLANAR_CONFIGURATION, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, YCBCR_SUBSAMPLING, "4.6.8").when(When::InJpeg).lenient(),
    rule(Forbidden, Top, JPEG_OFFSET, "4.6.8").lenient(),
    rule(Forbidden, Top, JPEG_LENGTH, "4.6.8").lenient(),
    // Tables 17 and 21: an uncompressed picture or thumbnail.
    rule(Mandatory, Pictures, IMAGE_WIDTH, "4.6.8").when(When::PlainSamples),
    rule(Mandatory, Pictures, IMAGE_LENGTH, "4.6.8").when(When::PlainSamples),
    rule(Mandatory, Pictures, BITS_PER_SAMPLE, "4.6.8").when(When::PlainSamples).only(&[8]),
    rule(Mandatory, Pictures, PHOTOMETRIC, "4.6.8").when(When::PlainSamples).only(&[2, 6]),
    rule(Mandatory, Pictures, STRIP_OFFSETS, "4.6.8").when(When::PlainSamples),
    rule(Mandatory, Pictures, SAMPLES_PER_PIXEL, "4.6.8").when(When::PlainSamples).only(&[3]),
    rule(Mandatory, Pictures, ROWS_PER_STRIP, "4.6.8").when(When::PlainSamples),
    rule(Mandatory, Pictures, STRIP_BYTE_COUNTS, "4.6.8").when(When::PlainSamples),
    rule(Mandatory, Pictures, YCBCR_SUBSAMPLING, "4.6.8").when(When::YCbCr),
    // Table 18: the Exif IFD.
    rule(Mandatory, Exif, EXIF_VERSION, "4.6.8"),
    rule(Mandatory, Exif, COMPONENTS_CONFIGURATION, "4.6.8").when(When::InJpeg).only(&[0, 1, 2, 3, 4, 5, 6]),
    rule(Mandatory, Exif, FLASHPIX_VERSION, "4.6.8").lenient(),
    rule(Mandatory, Exif, COLOR_SPACE, "4.6.8").only(&[1, 0xFFFF]),
    rule(Mandatory, Exif, PIXEL_X_DIMENSION, "4.6.8").when(When::InJpeg),
    rule(Mandatory, Exif, PIXEL_Y_DIMENSION, "4.6.8").when(When::InJpeg),
    rule(Recommended, Exif, EXPOSURE_TIME, "4.6.8").when(When::ExifSince(220)),
    rule(Recommended, Exif, FLASH, "4.6.8").when(When::ExifSince(220)),
    rule(Recommended, Exif, EXPOSURE_MODE, "4.6.8").when(When::ExifSince(220)),
    rule(Recommended, Exif, WHITE_BALANCE, "4.6.8").when(When::ExifSince(220)),
    rule(Recommended, Exif, SCENE_CAPTURE_TYPE, "4.6.8").when(When::ExifSince(220)),
    rule(Recommended, Exif, COMPOSITE_IMAGE, "4.6.8").when(When::ExifSince(232)),
    rule(Forbidden, Exif, COMPONENTS_CONFIGURATION, "4.6.8").when(When::InTiff).lenient(),
    rule(Forbidden, Exif, COMPRESSED_BITS_PER_PIXEL, "4.6.8").when(When::InTiff).lenient(),
    rule(Forbidden, Exif, PIXEL_X_DIMENSION, "4.6.8").when(When::InTiff).lenient(),
    rule(Forbidden, Exif, PIXEL_Y_DIMENSION, "4.6.8").when(When::InTiff).lenient(),
    rule(Forbidden, Exif, INTEROP_IFD, "4.6.8").when(When::InTiff).lenient(),
    // Other codes are "reserved", and cameras use them.
    rule(Optional, Exif, EXPOSURE_PROGRAM, "4.6.5").only(&[0, 1, 2, 3, 4, 5, 6, 7, 8]).lenient(),
    rule(Optional, Exif, SENSITIVITY_TYPE, "4.6.5").only(&[0, 1, 2, 3, 4, 5, 6, 7]).lenient(),
    rule(Optional, Exif, METERING_MODE, "4.6.5").only(&[0, 1, 2, 3, 4, 5, 6, 255]).lenient(),
    rule(Optional, Exif, LIGHT_SOURCE, "4.6.5").only(LIGHT_SOURCES).lenient(),
    rule(Optional, Exif, FOCAL_PLANE_UNIT, "4.6.5").only(&[1, 2, 3]).lenient(),
    rule(Optional, Exif, SENSING_METHOD, "4.6.5").only(&[1, 2, 3, 4, 5, 7, 8]).lenient(),
    rule(Optional, Exif, FILE_SOURCE, "4.6.5").only(&[0, 1, 2, 3]).lenient(),
    rule(Optional, Exif, SCENE_TYPE, "4.6.5").only(&[1]).lenient(),
    rule(Optional, Exif, CUSTOM_RENDERED, "4.6.5").only(&[0, 1]).lenient(),
    rule(Optional, Exif, EXPOSURE_MODE, "4.6.5").only(&[0, 1, 2]).lenient(),
    rule(Optional, Exif, WHITE_BALANCE, "4.6.5").only(&[0, 1]).lenient(),
    rule(Optional, Exif, SCENE_CAPTURE_TYPE, "4.6.5").only(&[0, 1, 2, 3]).lenient(),
    rule(Optional, Exif, GAIN_CONTROL, "4.6.5").only(&[0, 1, 2, 3, 4]).lenient(),
    rule(Optional, Exif, CONTRAST, "4.6.5").only(&[0, 1, 2]).lenient(),
    rule(Optional, Exif, SATURATION, "4.6.5").only(&[0, 1, 2]).lenient(),
    rule(Optional, Exif, SHARPNESS, "4.6.5").only(&[0, 1, 2]).lenient(),
    rule(Optional, Exif, SUBJECT_DISTANCE_RANGE, "4.6.5").only(&[0, 1, 2, 3]).lenient(),
    rule(Optional, Exif, COMPOSITE_IMAGE, "4.6.5").only(&[0, 1, 2, 3]).lenient(),
    rule(Optional, Exif, OECF, "4.6.5").allowing(Table).lenient(),
    rule(Optional, Exif, SPATIAL_FREQUENCY_RESPONSE, "4.6.5").allowing(Table).lenient(),
    // Table 19 has every GPS tag as optional, though 4.6.6 requires the version.
    rule(Mandatory, Gps, gps::VERSION, "4.6.6").lenient(),
    rule(Optional, Gps, gps::ALTITUDE_REF, "4.6.6").only(&[0, 1, 2, 3]),
    rule(Optional, Gps, GPS_DIFFERENTIAL, "4.6.6").only(&[0, 1]),
    // Table 21: IFD1. A reader needs no resolution to show a thumbnail.
    rule(Mandatory, Thumbnail, COMPRESSION, "4.6.8").when(When::InJpeg).only(&[1, 6]),
    rule(Mandatory, Thumbnail, X_RESOLUTION, "4.6.8").lenient(),
    rule(Mandatory, Thumbnail, Y_RESOLUTION, "4.6.8").lenient(),
    rule(Mandatory, Thumbnail, RESOLUTION_UNIT, "4.6.8").lenient(),
    rule(Mandatory, Thumbnail, JPEG_OFFSET, "4.6.8").when(When::OldJpeg),
    rule(Mandatory, Thumbnail, JPEG_LENGTH, "4.6.8").when(When::OldJpeg),
    rule(Forbidden, Thumbnail, IMAGE_WIDTH, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, IMAGE_LENGTH, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, BITS_PER_SAMPLE, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, PHOTOMETRIC, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, STRIP_OFFSETS, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, SAMPLES_PER_PIXEL, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, ROWS_PER_STRIP, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, STRIP_BYTE_COUNTS, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, PLANAR_CONFIGURATION, "4.6.8").when(When::OldJpeg).lenient(),
    rule(Forbidden, Thumbnail, YCBCR_SUBSAMPLING, "4.6.8").when(When::OldJpeg).lenient(),
];

/// What DCF asks beyond Exif.
#[rustfmt::skip]
pub(crate) const DCF: &[Rule] = &[
    rule(Mandatory, Top, MAKE, "basic file"),
    rule(Mandatory, Top, MODEL, "basic file"),
    rule(Mandatory, Exif, DATE_TIME_ORIGINAL, "basic file"),
    rule(Mandatory, Exif, DATE_TIME_DIGITIZED, "basic file"),
    rule(Mandatory, Exif, INTEROP_IFD, "basic file"),
    rule(Mandatory, Interop, INTEROP_INDEX, "basic file"),
    rule(Mandatory, Interop, INTEROP_VERSION, "basic file"),
    rule(Optional, Thumbnail, COMPRESSION, "thumbnail").only(&[6]),
];
