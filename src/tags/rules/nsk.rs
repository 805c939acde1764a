//! NSK TIFF 1.2, and the TIFF/IT-P1 that it lists.

use crate::container::id::*;
use crate::tags::rules::Need::{Mandatory, Optional};
use crate::tags::rules::Place::{Pictures, Top};
use crate::tags::rules::{Rule, When, rule};

/// The tag lists of 2.1.2.3, which 2.2.2 repeats as tables.
#[rustfmt::skip]
pub(crate) const NSK: &[Rule] = &[
    rule(Optional, Pictures, NEW_SUBFILE_TYPE, "2.1.2.3").only(&[0, 1]),
    rule(Mandatory, Pictures, IMAGE_WIDTH, "2.1.2.3"),
    rule(Mandatory, Pictures, IMAGE_LENGTH, "2.1.2.3"),
    rule(Mandatory, Pictures, BITS_PER_SAMPLE, "2.1.2.3").only(&[1, 8]),
    rule(Optional, Pictures, COMPRESSION, "2.1.2.3").only(&[1, 4, 5, 6]),
    rule(Mandatory, Pictures, PHOTOMETRIC, "2.1.2.3").only(&[0, 1, 2, 5]),
    rule(Optional, Pictures, IMAGE_DESCRIPTION, "2.1.2.3"),
    rule(Mandatory, Pictures, STRIP_OFFSETS, "2.1.2.3"),
    rule(Optional, Pictures, ORIENTATION, "2.1.2.3").only(&[1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Optional, Pictures, SAMPLES_PER_PIXEL, "2.1.2.3").only(&[1, 3, 4]),
    rule(Optional, Pictures, ROWS_PER_STRIP, "2.1.2.3"),
    rule(Mandatory, Pictures, STRIP_BYTE_COUNTS, "2.1.2.3"),
    rule(Mandatory, Pictures, X_RESOLUTION, "2.1.2.3"),
    rule(Mandatory, Pictures, Y_RESOLUTION, "2.1.2.3"),
    rule(Optional, Pictures, PLANAR_CONFIGURATION, "2.1.2.3").only(&[1, 2]),
    rule(Optional, Pictures, RESOLUTION_UNIT, "2.1.2.3").only(&[1, 2, 3]),
    rule(Optional, Pictures, DATE_TIME, "2.1.2.3"),
    rule(Mandatory, Pictures, JPEG_PROC, "2.1.2.3").when(When::OldJpeg).only(&[1]),
    rule(Optional, Pictures, YCBCR_POSITIONING, "2.1.2.3").only(&[1, 2]),
    rule(Mandatory, Top, IPTC, "2.1.2.3"),
];

/// TIFF/IT-P1 CMYK, as appendix B lists it.
#[rustfmt::skip]
pub(crate) const TIFF_IT_P1: &[Rule] = &[
    rule(Optional, Top, NEW_SUBFILE_TYPE, "B").only(&[0]),
    rule(Mandatory, Top, IMAGE_WIDTH, "B"),
    rule(Mandatory, Top, IMAGE_LENGTH, "B"),
    rule(Mandatory, Top, BITS_PER_SAMPLE, "B").only(&[8]),
    rule(Optional, Top, COMPRESSION, "B").only(&[1]),
    rule(Mandatory, Top, PHOTOMETRIC, "B").only(&[5]),
    rule(Optional, Top, IMAGE_DESCRIPTION, "B"),
    rule(Optional, Top, MAKE, "B"),
    rule(Mandatory, Top, STRIP_OFFSETS, "B"),
    rule(Optional, Top, ORIENTATION, "B").only(&[1]),
    rule(Mandatory, Top, SAMPLES_PER_PIXEL, "B").only(&[4]),
    rule(Optional, Top, ROWS_PER_STRIP, "B"),
    rule(Mandatory, Top, STRIP_BYTE_COUNTS, "B"),
    rule(Mandatory, Top, X_RESOLUTION, "B"),
    rule(Mandatory, Top, Y_RESOLUTION, "B"),
    rule(Optional, Top, PLANAR_CONFIGURATION, "B").only(&[1]),
    rule(Optional, Top, RESOLUTION_UNIT, "B").only(&[2, 3]),
    rule(Optional, Top, SOFTWARE, "B"),
    rule(Optional, Top, DATE_TIME, "B"),
    rule(Optional, Top, ARTIST, "B"),
    rule(Optional, Top, INK_SET, "B").only(&[1]),
    rule(Optional, Top, NUMBER_OF_INKS, "B").only(&[4]),
    rule(Optional, Top, DOT_RANGE, "B").only(&[0, 255]),
    rule(Optional, Top, COPYRIGHT, "B"),
    rule(Optional, Top, COLOR_CHARACTERIZATION, "B"),
];
