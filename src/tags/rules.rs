//! What each standard requires of a tag, as data. `archive::check` applies these; a repair and a save consult them.

use super::TagDef;
use crate::container::Value;
use crate::container::id::*;
use crate::error::{Fault, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Mandatory,
    Recommended,
    Optional,
    Forbidden,
}

/// Which IFDs of a frame a rule speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// The IFD in the main chain.
    Top,
    /// Every IFD that describes a picture.
    Pictures,
    Thumbnail,
    Exif,
    Interop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum When {
    Always,
    Strips,
    Tiles,
    YCbCr,
    Cfa,
    Palette,
    /// More than one sample in a pixel.
    Colour,
    OldJpeg,
    /// No picture of the frame is compressed.
    Uncompressed,
    /// The file is a JPEG.
    InJpeg,
    /// The file is a TIFF.
    InTiff,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub tag: u16,
    pub need: Need,
    pub place: Place,
    pub when: When,
    /// The only values allowed; empty allows any.
    pub values: &'static [u64],
    /// Whether values above 32767 are open to vendors.
    pub vendor_values: bool,
    pub clause: &'static str,
}

const fn rule(need: Need, place: Place, tag: u16, clause: &'static str) -> Rule {
    Rule { tag, need, place, when: When::Always, values: &[], vendor_values: false, clause }
}

impl Rule {
    const fn when(self, when: When) -> Self {
        Self { when, ..self }
    }

    const fn only(self, values: &'static [u64]) -> Self {
        Self { values, ..self }
    }

    const fn or_vendor(self) -> Self {
        Self { vendor_values: true, ..self }
    }
}

/// The value that TIFF 6.0 gives a tag that is left out.
pub(crate) fn default_value(tag: u16) -> Option<u16> {
    match tag {
        NEW_SUBFILE_TYPE => Some(0),
        COMPRESSION | SAMPLES_PER_PIXEL | PLANAR_CONFIGURATION | YCBCR_POSITIONING => Some(1),
        RESOLUTION_UNIT => Some(2),
        _ => None,
    }
}

/// What a text tag that TIFF/EP requires holds when its value is unknown (ISO 12234-2, 5.2.35 to 5.2.47).
pub(crate) fn unknown_text(tag: u16) -> Value {
    Value::ascii(if matches!(tag, DATE_TIME | DATE_TIME_ORIGINAL) { "0000:00:00 00:00:00" } else { "" })
}

pub(crate) fn is_mandatory_in_tiff_ep(tag: u16) -> bool {
    TIFF_EP.iter().any(|rule| rule.tag == tag && rule.need == Mandatory && rule.when == When::Always)
}

use Need::{Forbidden, Mandatory, Optional, Recommended};
use Place::{Exif, Interop, Pictures, Thumbnail, Top};

/// ISO 12234-2.
#[rustfmt::skip]
pub(crate) const TIFF_EP: &[Rule] = &[
    rule(Mandatory, Top, TIFF_EP_STANDARD_ID, "5.2.1"),
    rule(Mandatory, Pictures, IMAGE_WIDTH, "5.2.2"),
    rule(Mandatory, Pictures, IMAGE_LENGTH, "5.2.3"),
    rule(Mandatory, Pictures, NEW_SUBFILE_TYPE, "5.2.4").only(&[0, 1]),
    rule(Optional, Top, SUB_IFDS, "5.2.5"),
    rule(Mandatory, Pictures, X_RESOLUTION, "5.2.6"),
    rule(Mandatory, Pictures, Y_RESOLUTION, "5.2.7"),
    rule(Mandatory, Pictures, RESOLUTION_UNIT, "5.2.8").only(&[1, 2, 3]),
    rule(Optional, Top, 0x920E, "5.2.9"),
    rule(Optional, Top, 0x920F, "5.2.10"),
    rule(Optional, Top, 0x9210, "5.2.11").only(&[1, 2, 3, 4, 5]),
    rule(Optional, Pictures, ORIENTATION, "5.2.12").only(&[1, 3, 6, 8, 9]),
    rule(Mandatory, Pictures, PHOTOMETRIC, "5.2.13").only(&[1, 2, 6]).or_vendor(),
    rule(Optional, Thumbnail, PHOTOMETRIC, "5.2.13").only(&[1, 2, 6]),
    rule(Mandatory, Pictures, PLANAR_CONFIGURATION, "5.2.14").only(&[1, 2]),
    rule(Optional, Pictures, PLANAR_CONFIGURATION, "5.2.14").when(When::Cfa).only(&[1]),
    rule(Optional, Top, INTERLACE, "5.2.15"),
    // Table 1 recommends it, 5.2.16 requires it, and annex A leaves it out.
    rule(Recommended, Top, 0x9217, "5.2.16").only(&[0, 1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Mandatory, Pictures, CFA_REPEAT, "5.2.17").when(When::Cfa),
    rule(Mandatory, Pictures, CFA_PATTERN, "5.2.18").when(When::Cfa).only(&[0, 1, 2, 3, 4, 5, 6]),
    rule(Mandatory, Pictures, SAMPLES_PER_PIXEL, "5.2.19").only(&[1, 3]).or_vendor(),
    rule(Mandatory, Pictures, BITS_PER_SAMPLE, "5.2.20"),
    rule(Mandatory, Pictures, STRIP_OFFSETS, "5.2.21").when(When::Strips),
    rule(Mandatory, Pictures, ROWS_PER_STRIP, "5.2.22").when(When::Strips),
    rule(Mandatory, Pictures, STRIP_BYTE_COUNTS, "5.2.23").when(When::Strips),
    rule(Forbidden, Pictures, STRIP_OFFSETS, "5.1").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_WIDTH, "5.2.24").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_LENGTH, "5.2.25").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_OFFSETS, "5.2.26").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_BYTE_COUNTS, "5.2.27").when(When::Tiles),
    rule(Forbidden, Thumbnail, TILE_OFFSETS, "4.3"),
    rule(Mandatory, Pictures, COMPRESSION, "5.2.28").only(&[1, 7]).or_vendor(),
    rule(Optional, Thumbnail, COMPRESSION, "5.2.28").only(&[1]),
    rule(Optional, Pictures, 0x9102, "5.2.29"),
    rule(Forbidden, Pictures, 0x9102, "5.1").when(When::Uncompressed),
    rule(Optional, Pictures, JPEG_TABLES, "5.2.30"),
    rule(Mandatory, Pictures, YCBCR_SUBSAMPLING, "5.2.31").when(When::YCbCr).only(&[1, 2, 4]),
    rule(Mandatory, Pictures, YCBCR_POSITIONING, "5.2.32").when(When::YCbCr).only(&[2]),
    rule(Mandatory, Pictures, YCBCR_COEFFICIENTS, "5.2.33").when(When::YCbCr),
    rule(Mandatory, Pictures, REFERENCE_BLACK_WHITE, "5.2.34").when(When::YCbCr),
    rule(Mandatory, Top, MAKE, "5.2.35"),
    rule(Mandatory, Top, MODEL, "5.2.36"),
    rule(Mandatory, Top, SOFTWARE, "5.2.37"),
    rule(Optional, Top, IMAGE_NUMBER, "5.2.38"),
    rule(Mandatory, Top, IMAGE_DESCRIPTION, "5.2.39"),
    rule(Optional, Top, ARTIST, "5.2.40"),
    rule(Mandatory, Top, COPYRIGHT, "5.2.41"),
    rule(Optional, Top, IMAGE_HISTORY, "5.2.42"),
    rule(Optional, Top, IPTC, "5.2.43"),
    rule(Optional, Top, 0x9212, "5.2.44"),
    rule(Optional, Top, GPS_IFD, "5.2.45"),
    rule(Mandatory, Top, DATE_TIME_ORIGINAL, "5.2.46"),
    rule(Mandatory, Top, DATE_TIME, "5.2.47"),
    rule(Optional, Top, TIME_ZONE_OFFSET, "5.2.48"),
    rule(Optional, Top, EXPOSURE_TIME, "5.2.49"),
    rule(Optional, Top, SHUTTER_SPEED, "5.2.50"),
    rule(Optional, Top, F_NUMBER, "5.2.51"),
    rule(Optional, Top, APERTURE, "5.2.52"),
    rule(Optional, Top, 0x9205, "5.2.53"),
    rule(Optional, Top, 0x9203, "5.2.54"),
    rule(Optional, Top, EXPOSURE_BIAS, "5.2.55"),
    rule(Optional, Top, 0x8822, "5.2.56").only(&[0, 1, 2, 3, 4, 5, 6, 7, 8]).or_vendor(),
    rule(Optional, Top, 0x9207, "5.2.57").only(&[0, 1, 2, 3, 4]).or_vendor(),
    rule(Optional, Top, 0x9209, "5.2.58").only(&[0, 1, 5, 7, 9, 13, 15, 16, 24, 25, 29, 31, 32]),
    rule(Optional, Top, 0x920B, "5.2.59"),
    rule(Optional, Top, FOCAL_LENGTH, "5.2.60"),
    rule(Optional, Top, 0x9206, "5.2.61"),
    rule(Optional, Top, SUBJECT_LOCATION, "5.2.62"),
    rule(Optional, Top, 0x882B, "5.2.63"),
    rule(Optional, Top, 0x828F, "5.2.64"),
    rule(Optional, Top, 0x9208, "5.2.65").only(&[0, 1, 2, 3, 10, 17, 18, 19, 20, 21, 22]).or_vendor(),
    rule(Optional, Top, ICC_PROFILE, "5.2.66"),
    rule(Optional, Top, 0x9215, "5.2.67"),
    rule(Optional, Top, ISO, "5.2.68"),
    rule(Optional, Top, 0x8828, "5.2.69"),
    rule(Optional, Top, 0x8824, "5.2.70"),
    rule(Optional, Top, 0x920C, "5.2.71"),
    rule(Optional, Top, 0x920D, "5.2.72"),
    rule(Forbidden, Pictures, TRANSFER_FUNCTION, "4.5"),
    rule(Forbidden, Pictures, WHITE_POINT, "4.5"),
    rule(Forbidden, Pictures, PRIMARY_CHROMATICITIES, "4.5"),
];

/// TIFF 6.0, part 1. Clauses are its section numbers.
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
    rule(Mandatory, Pictures, TILE_WIDTH, "15").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_LENGTH, "15").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_OFFSETS, "15").when(When::Tiles),
    rule(Mandatory, Pictures, TILE_BYTE_COUNTS, "15").when(When::Tiles),
];

/// Exif's tables of tag support, as far as all its versions agree.
#[rustfmt::skip]
pub(crate) const EXIF: &[Rule] = &[
    rule(Mandatory, Top, X_RESOLUTION, "IFD0"),
    rule(Mandatory, Top, Y_RESOLUTION, "IFD0"),
    rule(Mandatory, Top, RESOLUTION_UNIT, "IFD0").only(&[1, 2, 3]),
    rule(Mandatory, Top, YCBCR_POSITIONING, "IFD0").when(When::InJpeg).only(&[1, 2]),
    rule(Mandatory, Top, EXIF_IFD, "IFD0"),
    rule(Optional, Top, ORIENTATION, "IFD0").only(&[1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Mandatory, Exif, EXIF_VERSION, "Exif IFD"),
    rule(Mandatory, Exif, 0x9101, "Exif IFD").when(When::InJpeg).only(&[0, 1, 2, 3, 4, 5, 6]),
    rule(Recommended, Exif, 0xA000, "Exif IFD"),
    rule(Mandatory, Exif, COLOR_SPACE, "Exif IFD").only(&[1, 0xFFFF]),
    rule(Mandatory, Exif, 0xA002, "Exif IFD").when(When::InJpeg),
    rule(Mandatory, Exif, 0xA003, "Exif IFD").when(When::InJpeg),
    rule(Mandatory, Thumbnail, COMPRESSION, "IFD1").when(When::InJpeg).only(&[1, 6]),
    rule(Mandatory, Top, STRIP_OFFSETS, "IFD0").when(When::InTiff),
];

/// What DCF asks beyond Exif.
#[rustfmt::skip]
pub(crate) const DCF: &[Rule] = &[
    rule(Mandatory, Top, MAKE, "basic file"),
    rule(Mandatory, Top, MODEL, "basic file"),
    rule(Mandatory, Exif, DATE_TIME_ORIGINAL, "basic file"),
    rule(Mandatory, Exif, 0x9004, "basic file"),
    rule(Mandatory, Exif, INTEROP_IFD, "basic file"),
    rule(Mandatory, Interop, 0x0001, "basic file"),
    rule(Mandatory, Interop, 0x0002, "basic file"),
    rule(Optional, Thumbnail, COMPRESSION, "thumbnail").only(&[6]),
];

/// NSK TIFF 1.2, from the tag tables of its chapter 2.
#[rustfmt::skip]
pub(crate) const NSK: &[Rule] = &[
    rule(Optional, Pictures, NEW_SUBFILE_TYPE, "2").only(&[0, 1]),
    rule(Mandatory, Pictures, IMAGE_WIDTH, "2"),
    rule(Mandatory, Pictures, IMAGE_LENGTH, "2"),
    rule(Mandatory, Pictures, BITS_PER_SAMPLE, "2").only(&[1, 8]),
    rule(Optional, Pictures, COMPRESSION, "2").only(&[1, 4, 5, 6]),
    rule(Mandatory, Pictures, PHOTOMETRIC, "2").only(&[0, 1, 2, 5]),
    rule(Optional, Pictures, IMAGE_DESCRIPTION, "2"),
    rule(Mandatory, Pictures, STRIP_OFFSETS, "2"),
    rule(Optional, Pictures, ORIENTATION, "2").only(&[1, 2, 3, 4, 5, 6, 7, 8]),
    rule(Optional, Pictures, SAMPLES_PER_PIXEL, "2").only(&[1, 3, 4]),
    rule(Optional, Pictures, ROWS_PER_STRIP, "2"),
    rule(Mandatory, Pictures, STRIP_BYTE_COUNTS, "2"),
    rule(Mandatory, Pictures, X_RESOLUTION, "2"),
    rule(Mandatory, Pictures, Y_RESOLUTION, "2"),
    rule(Optional, Pictures, PLANAR_CONFIGURATION, "2").only(&[1, 2]),
    rule(Optional, Pictures, RESOLUTION_UNIT, "2").only(&[1, 2, 3]),
    rule(Optional, Pictures, DATE_TIME, "2"),
    rule(Mandatory, Pictures, JPEG_PROC, "2").when(When::OldJpeg).only(&[1]),
    rule(Optional, Pictures, YCBCR_POSITIONING, "2").only(&[1, 2]),
    rule(Mandatory, Top, IPTC, "2"),
];

/// TIFF/IT-P1 CMYK, as appendix B of NSK TIFF 1.2 lists it.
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
    rule(Optional, Top, 332, "B").only(&[1]),
    rule(Optional, Top, 334, "B").only(&[4]),
    rule(Optional, Top, 336, "B").only(&[0, 255]),
    rule(Optional, Top, COPYRIGHT, "B"),
    rule(Optional, Top, 0x84ED, "B"),
];

impl Rule {
    pub(crate) fn allows(&self, value: u64) -> bool {
        self.values.is_empty() || self.values.contains(&value) || (self.vendor_values && value > 32_767)
    }
}

/// Refuses a value that TIFF/EP does not allow, though TIFF or Exif may.
pub(crate) fn check_tiff_ep_value(def: &TagDef, value: &Value) -> Result<()> {
    let refuse = |why: String| Err(Fault::refused(format!("{} {why} (ISO 12234-2)", def.name)));
    for rule in TIFF_EP.iter().filter(|rule| rule.tag == def.id && rule.when == When::Always && rule.place != Thumbnail)
    {
        if rule.need == Forbidden {
            return refuse("is not allowed in TIFF/EP".into());
        }
        if !value.uints().into_iter().all(|number| rule.allows(number)) {
            return refuse(format!(
                "takes one of {} in TIFF/EP",
                rule.values.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
            ));
        }
    }
    Ok(())
}
