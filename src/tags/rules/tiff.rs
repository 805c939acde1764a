//! TIFF 6.0, whose section numbers are the clauses here. It has all that TIFF 5 requires.

use crate::container::id::*;
use crate::tags::rules::Allowed::{MultipleOf, Subsampling};
use crate::tags::rules::Need::{Mandatory, Optional};
use crate::tags::rules::Place::Pictures;
use crate::tags::rules::{Rule, When, rule};

/// The baseline of part 1, then what each extension of part 2 asks of a file that uses it.
#[rustfmt::skip]
pub(crate) const BASELINE: &[Rule] = &[
    rule(Mandatory, Pictures, IMAGE_WIDTH, "3"),
    rule(Mandatory, Pictures, IMAGE_LENGTH, "3"),
    rule(Mandatory, Pictures, PHOTOMETRIC, "3"),
    rule(Mandatory, Pictures, STRIP_OFFSETS, "3").when(When::Strips),
    rule(Mandatory, Pictures, STRIP_BYTE_COUNTS, "3").when(When::Strips),
    rule(Mandatory, Pictures, X_RESOLUTION, "3"),
    rule(Mandatory, Pictures, Y_RESOLUTION, "3"),
    rule(Optional, Pictures, RESOLUTION_UNIT, "8").only(&[1, 2, 3]),
    rule(Optional, Pictures, ORIENTATION, "8").only(&[1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Optional, Pictures, FILL_ORDER, "8").only(&[1, 2]),
    rule(Optional, Pictures, PLANAR_CONFIGURATION, "8").only(&[1, 2]),
    rule(Optional, Pictures, EXTRA_SAMPLES, "8").only(&[0, 1, 2]),
    rule(Mandatory, Pictures, COLOR_MAP, "5").when(When::Palette),
    rule(Mandatory, Pictures, BITS_PER_SAMPLE, "6").when(When::Colour),
    rule(Optional, Pictures, THRESHHOLDING, "8").only(&[1, 2, 3]),
    rule(Optional, Pictures, SUBFILE_TYPE, "8").only(&[1, 2, 3]).lenient(),
    rule(Optional, Pictures, GRAY_RESPONSE_UNIT, "8").only(&[1, 2, 3, 4, 5]),
    rule(Optional, Pictures, T4_OPTIONS, "11").between(0.0, 7.0),
    // 3 is from Adobe's technical note on floating point, and the rest are DNG's.
    rule(Optional, Pictures, PREDICTOR, "14").only(&[1, 2, 3, 34892, 34893, 34894, 34895]),
    rule(Mandatory, Pictures, TILE_WIDTH, "15").when(When::Tiles),
    rule(Optional, Pictures, TILE_WIDTH, "15").when(When::Tiles).allowing(MultipleOf(16)).lenient(),
    rule(Mandatory, Pictures, TILE_LENGTH, "15").when(When::Tiles),
    rule(Optional, Pictures, TILE_LENGTH, "15").when(When::Tiles).allowing(MultipleOf(16)).lenient(),
    rule(Mandatory, Pictures, TILE_OFFSETS, "15").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_BYTE_COUNTS, "15").when(When::Tiles),
    rule(Optional, Pictures, INK_SET, "16").only(&[1, 2]),
    // 5 and 6, complex numbers, came after TIFF 6.0.
    rule(Optional, Pictures, SAMPLE_FORMAT, "19").only(&[1, 2, 3, 4, 5, 6]),
    rule(Optional, Pictures, YCBCR_SUBSAMPLING, "21").when(When::YCbCr).allowing(Subsampling),
    rule(Optional, Pictures, YCBCR_POSITIONING, "21").when(When::YCbCr).only(&[1, 2]),
    // Section 21 asks for it, and section 20 gives it a default.
    rule(Mandatory, Pictures, REFERENCE_BLACK_WHITE, "21").when(When::YCbCr).lenient(),
    // A whole JPEG stream says the same, and that is what readers go by.
    rule(Mandatory, Pictures, JPEG_PROC, "22").when(When::OldJpeg).only(&[1, 14]).lenient(),
];
