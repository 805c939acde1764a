//! What each standard allows a save to do. Other code asks these values, and never which format it has.

use crate::metadata::iim::Recoding;

/// How edits reach the disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Writing {
    /// New IFDs go into the file where it lies.
    Patch,
    /// The whole file is written anew.
    Replace,
    /// The file is never written.
    Sidecar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextCoding {
    Utf8,
    /// Tags hold ASCII only, and IIM holds JIS X 0208.
    Jis,
}

/// Where a capture time goes that the file has no tag for yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CaptureHome {
    ExifIfd,
    FirstIfd,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Policy {
    pub writing: Writing,
    /// Whether its tags are an Exif block beside the picture. Otherwise they lay the picture out.
    pub embeds_exif: bool,
    pub text: TextCoding,
    pub capture_home: CaptureHome,
    /// Whether a field may gain a tag that TIFF's baseline lacks, such as Copyright.
    pub adds_any_tag: bool,
    /// Whether a field with no tag gains an IIM block.
    pub adds_iim: bool,
    /// Whether it has a place for a new IIM block that other programs would read.
    pub takes_iim: bool,
    /// Whether XMP is added only for a value with no other home.
    pub avoids_xmp: bool,
    /// Whether a mandatory text tag that is cleared stays, as the empty string.
    pub keeps_mandatory_tags: bool,
    /// The GPSVersionID of a new GPS IFD.
    pub gps_version: [u8; 4],
}

pub(super) const TIFF: Policy = Policy {
    writing: Writing::Patch,
    embeds_exif: false,
    text: TextCoding::Utf8,
    capture_home: CaptureHome::ExifIfd,
    adds_any_tag: true,
    adds_iim: false,
    takes_iim: true,
    avoids_xmp: false,
    keeps_mandatory_tags: false,
    gps_version: [2, 3, 0, 0],
};

pub(super) const EMBEDDED_EXIF: Policy = Policy { writing: Writing::Replace, embeds_exif: true, ..TIFF };

pub(super) const WITHOUT_IIM: Policy = Policy { takes_iim: false, ..EMBEDDED_EXIF };

/// ISO 12234-2 has a tag for IIM and none for XMP, and keeps the capture tags in IFD0.
pub(super) const TIFF_EP: Policy = Policy {
    capture_home: CaptureHome::FirstIfd,
    adds_iim: true,
    avoids_xmp: true,
    keeps_mandatory_tags: true,
    gps_version: [2, 0, 0, 0],
    ..TIFF
};

pub(super) const NSK: Policy = Policy { text: TextCoding::Jis, adds_any_tag: false, avoids_xmp: true, ..TIFF };

pub(super) const MAKER_RAW: Policy = Policy { writing: Writing::Sidecar, ..TIFF };

impl Policy {
    pub(crate) fn iim_recoding(&self) -> Recoding {
        if self.text == TextCoding::Jis { Recoding::StayJis } else { Recoding::ToUtf8 }
    }
}
