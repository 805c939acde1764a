//! A picture that is neither a JPEG stream nor a TIFF's strips, as its container describes it to a decoder.

use crate::container::Source;
use crate::format::heif::image::{Image, Nclx};
use crate::format::jxl::codestream::Codestream;
use crate::format::png;
use crate::format::webp::WebpPicture;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Coded {
    pub stream: CodedStream,
    pub samples: Samples,
}

#[derive(Clone)]
pub(crate) enum CodedStream {
    /// An item of a HEIF or an AVIF.
    Item(Arc<Image>),
    Webp(Arc<WebpPicture>),
    JpegXl(Arc<Codestream>),
    Png(Arc<png::picture::Picture>),
}

impl Coded {
    /// The compressed picture, without any metadata.
    pub(crate) fn data(&self) -> Source {
        match &self.stream {
            CodedStream::Item(image) => image.data(),
            CodedStream::Webp(picture) => picture.data(),
            CodedStream::JpegXl(codestream) => codestream.bytes.clone(),
            CodedStream::Png(picture) => picture.data(),
        }
    }

    /// The colour codes that its container states.
    pub(crate) fn nclx(&self) -> Option<Nclx> {
        let CodedStream::Item(image) = &self.stream else { return None };
        image.nclx.or_else(|| image.first_part()?.nclx)
    }
}

/// How a picture is stored, as far as its headers tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Samples {
    /// Such as `HEVC` or `Deflate`.
    pub compression: &'static str,
    pub model: ColourModel,
    /// Of each sample.
    pub bits: u8,
    pub has_alpha: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColourModel {
    Grey,
    Rgb,
    /// Each sample picks a colour from a table.
    Palette,
    /// With how many pixels across and down share one chroma sample.
    YCbCr {
        across: u8,
        down: u8,
    },
}
