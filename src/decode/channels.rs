//! What the channels of a JPEG stream stand for.

use crate::container::jpeg::{self, FrameHeader, Jpeg};

/// What a stream's channels hold, which decides what is done to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channels {
    /// Whatever the TIFF tags say; they pass unchanged.
    AsStored,
    Rgb,
    /// These become RGB.
    YCbCr,
    /// CMY or CMYK, with 0 for no ink.
    Inks,
    /// CMYK with 0 for full ink, as Adobe writes it.
    InvertedInks,
    /// Adobe's inverted CMY as YCbCr, beside inverted black.
    Ycck,
    /// NSK's: RGB as YCbCr, beside inverted black.
    YCbCrAndWhite,
}

impl Channels {
    /// Of a stream that stands alone, by the markers and conventions that readers agree on.
    pub(crate) fn of(jpeg: &Jpeg) -> Self {
        let ids: Vec<u8> =
            jpeg.frame.iter().flat_map(|frame| &frame.components).map(|component| component.id).collect();
        let is_lossless = jpeg.frame.as_ref().is_some_and(is_lossless);
        match (&ids[..], jpeg.adobe_transform()) {
            ([_, _, _, _], Some(2)) => Self::Ycck,
            ([_, _, _, _], _) => Self::InvertedInks,
            ([_, _, _], _) if jpeg.find(jpeg::JFIF).next().is_some() => Self::YCbCr,
            ([_, _, _], Some(0)) | (b"RGB", None) => Self::Rgb,
            ([_, _, _], _) if !is_lossless => Self::YCbCr,
            _ => Self::AsStored,
        }
    }

    /// The code that makes a decoder do the right thing when it finds it in an Adobe marker.
    pub(super) fn adobe_transform(self) -> u8 {
        match self {
            Self::YCbCr => 1,
            Self::Ycck | Self::YCbCrAndWhite => 2,
            _ => 0,
        }
    }
}

pub(super) fn is_lossless(frame: &FrameHeader) -> bool {
    frame.segment.marker & 3 == 3
}
