//! Reads an IFD's layout from its tags, corrects it by its codec, and refuses what cannot be so.

use crate::container::{IfdId, Tiff, id, limits};
use crate::decode::channels::Channels;
use crate::decode::codec::tiff_jpeg;
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Number, photometric, predictor};
use crate::error::{Fault, Result};
use crate::photo::Photo;

/// The PlanarConfiguration of a picture that stores each sample of its pixels apart.
const SEPARATE_PLANES: u64 = 2;

pub(super) fn layout_of(photo: &Photo, ifd: IfdId) -> Result<Layout<'_>> {
    let tiff = photo.tiff().ok_or_else(|| Fault::malformed("the file describes no picture"))?;
    let mut layout = as_tagged(tiff, ifd)?;

    if layout.codec == Codec::SgiLog {
        follow_sgi_log(&mut layout);
    }
    follow_segment_count(&mut layout);
    layout.subsampling = subsampling(&layout)?;
    if layout.codec.is_jpeg() {
        follow_jpeg(&mut layout);
    }

    check_floats(&layout)?;
    check_plausible(&layout)?;
    Ok(layout)
}

fn as_tagged(tiff: &Tiff, ifd: IfdId) -> Result<Layout<'_>> {
    let side = |tag: u16| {
        let side = tiff.uint(ifd, tag).filter(|&side| side > 0)?;
        Some(side.min(limits::SIDE.into()) as usize)
    };
    let (Some(width), Some(height)) = (side(id::IMAGE_WIDTH), side(id::IMAGE_LENGTH)) else {
        return Err(Fault::malformed("the picture has no size"));
    };
    let tile = side(id::TILE_WIDTH).zip(side(id::TILE_LENGTH));
    let strip = (width, side(id::ROWS_PER_STRIP).unwrap_or(height).min(height));
    // Early writers of tiles kept their offsets in the strip tags.
    let either = |tile_tag: u16, strip_tag: u16| {
        let tag = if tile.is_some() && tiff.has(ifd, tile_tag) { tile_tag } else { strip_tag };
        tiff.uints(ifd, tag)
    };

    let codec = Codec::of(tiff, ifd)?;
    let bits = sample_bits(tiff, ifd, codec)?;
    let stated_predictor = if codec.takes_predictor() { tiff.uint(ifd, id::PREDICTOR) } else { None };
    Ok(Layout {
        tiff,
        ifd,
        width,
        height,
        photometric: tiff.uint(ifd, id::PHOTOMETRIC).unwrap_or(assumed_photometric(&bits, codec)),
        number: sample_format(tiff, ifd)?,
        planar: tiff.uint(ifd, id::PLANAR_CONFIGURATION) == Some(SEPARATE_PLANES) && bits.len() > 1,
        bits,
        tiled: tile.is_some(),
        segment: tile.unwrap_or(strip),
        codec,
        predictor: stated_predictor.unwrap_or(predictor::NONE),
        subsampling: (1, 1),
        channels: Channels::AsStored,
        offsets: either(id::TILE_OFFSETS, id::STRIP_OFFSETS),
        counts: either(id::TILE_BYTE_COUNTS, id::STRIP_BYTE_COUNTS),
    })
}

/// One depth for each sample, of which there is at least one.
fn sample_bits(tiff: &Tiff, ifd: IfdId, codec: Codec) -> Result<Vec<u8>> {
    let mut bits = tiff.uints(ifd, id::BITS_PER_SAMPLE);
    let samples = tiff.uint(ifd, id::SAMPLES_PER_PIXEL).unwrap_or(bits.len() as u64).max(1);
    if samples > limits::SAMPLES as u64 {
        return Err(Fault::OverLimit(format!("{samples} samples in a pixel")));
    }

    let default = if codec.is_jpeg() { 8 } else { 1 };
    bits.resize(samples as usize, bits.first().copied().unwrap_or(default));
    if let Some(odd) = bits.iter().find(|bits| !matches!(bits, 1..=32 | 64)) {
        return Err(Fault::unsupported(format!("a sample of {odd} bits")));
    }
    Ok(bits.into_iter().map(|bits| bits as u8).collect())
}

fn assumed_photometric(bits: &[u8], codec: Codec) -> u64 {
    match bits {
        [_, _, _, ..] if codec == Codec::OldJpeg => photometric::YCBCR,
        [_, _, _, ..] => photometric::RGB,
        [1, ..] => photometric::WHITE_IS_ZERO,
        _ => photometric::BLACK_IS_ZERO,
    }
}

fn sample_format(tiff: &Tiff, ifd: IfdId) -> Result<Number> {
    match tiff.uint(ifd, id::SAMPLE_FORMAT) {
        Some(2) => Ok(Number::Signed),
        Some(3) => Ok(Number::Float),
        Some(5 | 6) => Err(Fault::unsupported("a picture of complex numbers")),
        _ => Ok(Number::Unsigned),
    }
}

/// This codec gives bytes of sRGB, whatever the tags say.
fn follow_sgi_log(layout: &mut Layout) {
    layout.number = Number::Unsigned;
    layout.planar = false;
    if layout.photometric == photometric::LOG_L {
        layout.bits = vec![8];
        layout.photometric = photometric::BLACK_IS_ZERO;
    } else {
        layout.bits = vec![8; 3];
        layout.photometric = photometric::RGB;
    }
}

/// A lone strip holds all there is.
fn follow_segment_count(layout: &mut Layout) {
    if layout.codec == Codec::OldJpeg && layout.segment_count() == 1 {
        layout.planar = false;
    }
    if !layout.tiled && layout.segment_count() == layout.planes() {
        layout.segment = (layout.width, layout.height);
    }
}

fn subsampling(layout: &Layout) -> Result<(usize, usize)> {
    let is_undone_by_codec = layout.codec.is_jpeg() && !layout.planar;
    if layout.photometric != photometric::YCBCR || layout.bits.len() != 3 || is_undone_by_codec {
        return Ok((1, 1));
    }

    let factors = match layout.tiff.uints(layout.ifd, id::YCBCR_SUBSAMPLING)[..] {
        [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => (across as usize, down as usize),
        [] => (2, 2),
        _ => return Err(Fault::malformed("the chroma subsampling is not 1, 2 or 4")),
    };
    if factors != (1, 1) && layout.bits != [8, 8, 8] {
        return Err(Fault::unsupported("subsampled YCbCr of other than 8 bits"));
    }
    Ok(factors)
}

/// From here on the photometric interpretation is that of what the JPEG decoder gives.
fn follow_jpeg(layout: &mut Layout) {
    layout.channels = tiff_jpeg::channels(layout);
    layout.photometric = match layout.channels {
        Channels::Rgb | Channels::YCbCr if layout.photometric != photometric::LINEAR_RAW => photometric::RGB,
        Channels::Inks => photometric::SEPARATED,
        _ => layout.photometric,
    };
}

fn check_floats(layout: &Layout) -> Result<()> {
    let first = layout.bits[0];
    let is_known = matches!(first, 16 | 24 | 32 | 64) && layout.bits.iter().all(|&bits| bits == first);
    if layout.number == Number::Float && !is_known {
        return Err(Fault::unsupported(format!("a floating-point sample of {first} bits")));
    }
    Ok(())
}

/// A small file must not be able to claim a huge picture.
fn check_plausible(layout: &Layout) -> Result<()> {
    if layout.offsets.is_empty() {
        return Err(Fault::malformed("the picture has no strips or tiles"));
    }
    let in_segments: u64 = (0..layout.segment_count()).map(|index| layout.data(index).len()).sum();
    let stored = in_segments.min(layout.tiff.source.len());

    let (segment_width, segment_height) = layout.segment;
    let padded_width = layout.across() * segment_width;
    let padded_height = if layout.tiled { layout.down() * segment_height } else { layout.height };
    let pixels = padded_width as u64 * padded_height as u64;
    let pixel_bits: u64 = layout.bits.iter().map(|&bits| u64::from(bits)).sum();
    let bytes = pixels.saturating_mul(pixel_bits) / 8;

    let most_pixels = limits::FREE_PIXELS + stored * limits::PIXELS_PER_BYTE;
    let most_bytes = 3 * limits::FREE_PIXELS + stored.saturating_mul(layout.codec.best_ratio());
    if pixels > most_pixels || bytes > most_bytes {
        let Layout { width, height, .. } = layout;
        return Err(Fault::malformed(format!("{stored} bytes cannot hold a picture of {width} × {height}")));
    }
    Ok(())
}
