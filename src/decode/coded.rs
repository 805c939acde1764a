//! Hands a picture that is neither a JPEG stream nor a TIFF's strips to its decoder.

use crate::decode::target::{Decoded, Target};
use crate::decode::{heif, jpeg_xl, png, webp};
use crate::error::Result;
use crate::format::{Coded, CodedStream};

pub(super) fn picture(coded: &Coded, target: &Target) -> Result<Decoded> {
    match &coded.stream {
        CodedStream::Item(image) => heif::picture(image, target),
        CodedStream::Webp(picture) => webp::picture(picture, target),
        CodedStream::JpegXl(codestream) => jpeg_xl::picture(codestream, target),
        CodedStream::Png(picture) => png::picture(picture, target),
    }
}
