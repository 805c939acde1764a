//! Reads an IFD's layout from its tags, corrects it by its codec, and refuses what cannot be so.

use crate::container::{IfdId, Tiff, id, limits};
use crate::decode::channels::Channels;
use crate::decode::codec::tiff_jpeg;
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Number, photometric};
use crate::error::{Fault, Result};
use crate::photo::Photo;

pub(super) fn layout_of(photo: &Photo, ifd: IfdId) -> Result<Layout<'_>> {
    read(photo.tiff().ok_or_else(|| Fault::malformed("the file describes no picture"))?, ifd)
}

fn read(tiff: &Tiff, ifd: IfdId) -> Result<Layout<'_>> {
    let number = |tag: u16| tiff.uint(ifd, tag);
    let side = |tag: u16| number(tag).filter(|&side| side > 0).map(|side| side.min(limits::SIDE.into()) as usize);
    let (width, height) =
        side(id::IMAGE_WIDTH).zip(side(id::IMAGE_LENGTH)).ok_or_else(|| Fault::malformed("the picture has no size"))?;
    let codec = Codec::of(tiff, ifd)?;
    let mut bits = tiff.uints(ifd, id::BITS_PER_SAMPLE);
    let samples = number(id::SAMPLES_PER_PIXEL).unwrap_or(bits.len() as u64).max(1);
    if samples > limits::SAMPLES as u64 {
        return Err(Fault::OverLimit(format!("{samples} samples in a pixel")));
    }
    bits.resize(samples as usize, bits.first().copied().unwrap_or(if codec.is_jpeg() { 8 } else { 1 }));
    if let Some(odd) = bits.iter().find(|&&bits| !(1..=32).contains(&bits) && bits != 64) {
        return Err(Fault::unsupported(format!("a sample of {odd} bits")));
    }
    let assumed = match samples {
        3.. if codec == Codec::OldJpeg => photometric::YCBCR,
        3.. => photometric::RGB,
        _ if bits[0] == 1 => photometric::WHITE_IS_ZERO,
        _ => photometric::BLACK_IS_ZERO,
    };
    let tile = side(id::TILE_WIDTH).zip(side(id::TILE_LENGTH));
    // Early writers of tiles kept their offsets in the strip tags.
    let either =
        |tiles: u16, strips: u16| tiff.uints(ifd, if tiff.has(ifd, tiles) && tile.is_some() { tiles } else { strips });
    let mut layout = Layout {
        tiff,
        ifd,
        width,
        height,
        photometric: number(id::PHOTOMETRIC).unwrap_or(assumed),
        bits: bits.into_iter().map(|bits| bits as u8).collect(),
        number: match number(id::SAMPLE_FORMAT) {
            Some(2) => Number::Signed,
            Some(3) => Number::Float,
            Some(5 | 6) => return Err(Fault::unsupported("a picture of complex numbers")),
            _ => Number::Unsigned,
        },
        planar: number(id::PLANAR_CONFIGURATION) == Some(2) && samples > 1,
        tiled: tile.is_some(),
        segment: tile.unwrap_or((width, side(id::ROWS_PER_STRIP).unwrap_or(height).min(height))),
        codec,
        predictor: number(id::PREDICTOR).filter(|_| codec.takes_predictor()).unwrap_or(1),
        subsampling: (1, 1),
        channels: Channels::AsStored,
        offsets: either(id::TILE_OFFSETS, id::STRIP_OFFSETS),
        counts: either(id::TILE_BYTE_COUNTS, id::STRIP_BYTE_COUNTS),
    };
    follow_codec(&mut layout)?;
    check_plausible(&layout)?;
    Ok(layout)
}

/// Some codecs decide the samples, whatever the tags say.
fn follow_codec(layout: &mut Layout) -> Result<()> {
    if layout.codec == Codec::SgiLog {
        let is_grey = layout.photometric == photometric::LOG_L;
        (layout.bits, layout.number, layout.planar) = (vec![8; if is_grey { 1 } else { 3 }], Number::Unsigned, false);
        layout.photometric = if is_grey { photometric::BLACK_IS_ZERO } else { photometric::RGB };
    }
    if layout.codec == Codec::OldJpeg && layout.offsets.len() == 1 {
        layout.planar = false;
    }
    if !layout.tiled && layout.offsets.len() == layout.planes() {
        layout.segment.1 = layout.height;
    }
    if layout.photometric == photometric::YCBCR && layout.bits.len() == 3 && (layout.planar || !layout.codec.is_jpeg())
    {
        layout.subsampling = match layout.tiff.uints(layout.ifd, id::YCBCR_SUBSAMPLING)[..] {
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => (across as usize, down as usize),
            [] => (2, 2),
            _ => return Err(Fault::malformed("the chroma subsampling is not 1, 2 or 4")),
        };
        if layout.subsampling != (1, 1) && layout.bits != [8, 8, 8] {
            return Err(Fault::unsupported("subsampled YCbCr of other than 8 bits"));
        }
    }
    if layout.codec.is_jpeg() {
        layout.channels = tiff_jpeg::channels(layout);
        layout.photometric = match layout.channels {
            Channels::Rgb | Channels::YCbCr if layout.photometric != photometric::LINEAR_RAW => photometric::RGB,
            Channels::Inks => photometric::SEPARATED,
            _ => layout.photometric,
        };
    }
    if layout.number == Number::Float
        && !layout.bits.iter().all(|bits| *bits == layout.bits[0] && [16, 24, 32, 64].contains(bits))
    {
        return Err(Fault::unsupported(format!("a floating-point sample of {} bits", layout.bits[0])));
    }
    Ok(())
}

/// A small file must not be able to claim a huge picture.
fn check_plausible(layout: &Layout) -> Result<()> {
    if layout.offsets.is_empty() {
        return Err(Fault::malformed("the picture has no strips or tiles"));
    }
    let stored =
        (0..layout.offsets.len()).map(|index| layout.data(index).len()).sum::<u64>().min(layout.tiff.source.len());
    let pixels = (layout.across() * layout.segment.0) as u64
        * if layout.tiled { layout.down() * layout.segment.1 } else { layout.height } as u64;
    let bytes = pixels.saturating_mul(layout.bits.iter().map(|&bits| u64::from(bits)).sum()) / 8;
    let possible = stored.saturating_mul(layout.codec.best_ratio());
    if pixels > limits::FREE_PIXELS + stored * limits::PIXELS_PER_BYTE || bytes > 3 * limits::FREE_PIXELS + possible {
        return Err(Fault::malformed(format!(
            "{stored} bytes cannot hold a picture of {} × {}",
            layout.width, layout.height
        )));
    }
    Ok(())
}
