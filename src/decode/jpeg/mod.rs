//! JPEG streams, as whole pictures and as the strips or tiles of a TIFF.

mod bands;
mod bits;
mod entropy;
mod huffman;
mod paint;
mod patterns;
mod reduced;
mod scan;
mod stream;
#[cfg(test)]
mod tests;

use crate::container::Source;
use crate::container::jpeg::Jpeg;
use crate::decode::channels::Channels;
use crate::decode::colour::Converter;
use crate::decode::jpeg::paint::Painter;
use crate::decode::jpeg::stream::{Samples, Stream};
use crate::decode::target::{Decoded, Target};
use crate::error::{Fault, Result};

/// The samples of a strip or tile.
pub(super) fn samples(source: &Source, channels: Channels) -> Result<Samples> {
    let jpeg = Jpeg::parse(source.clone())?;
    Stream::new(&jpeg, channels)?.samples()
}

/// A stream that is a whole picture. The transform shrinks it by up to eight at almost no cost.
pub(super) fn picture(source: &Source, channels: Option<Channels>, target: &Target) -> Result<Decoded> {
    let jpeg = Jpeg::parse(source.clone())?;
    let stream = Stream::new(&jpeg, channels.unwrap_or_else(|| Channels::of(&jpeg)))?;
    let frame = &stream.frame;
    let (converter, profile) =
        Converter::for_jpeg(frame.components.len(), frame.precision, jpeg.icc_profile(), target.output)?;
    let Some(region) = target.region.within(frame.width, frame.height) else {
        return Err(Fault::malformed("the JPEG is smaller than its tags say"));
    };

    let painter = Painter { stream: &stream, converter: &converter, target: Target { region, ..*target } };
    let painted = painter.paint(stream.possible_shrink(target.shrink()))?;
    Ok(Decoded { bitmap: painted.bitmap, profile, damaged: painted.damaged })
}
