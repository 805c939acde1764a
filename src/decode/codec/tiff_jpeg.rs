//! The JPEG segments of a TIFF: makes a whole stream of each, and fits what it decodes to into the picture's rows.

use crate::container::jpeg::{self, Jpeg};
use crate::container::{ByteOrder, Source, id};
use crate::decode::channels::Channels;
use crate::decode::codec::old_jpeg;
use crate::decode::compression::Codec;
use crate::decode::jpeg as decoder;
use crate::decode::layout::{Layout, Place, photometric};
use crate::decode::ycbcr::YCbCr;
use crate::error::{Fault, Result};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const MARKER_BYTES: u64 = 2;

/// A segment with the tables that all of them share.
pub(crate) fn stream(layout: &Layout, place: Place) -> Result<Source> {
    let data = layout.data(place.index);
    if layout.codec == Codec::OldJpeg && !Jpeg::starts(&data.peek(0, MARKER_BYTES)) {
        return old_jpeg::stream(layout, place, data);
    }

    let mut parts = vec![data.slice(0, MARKER_BYTES)];
    if let Some(value) = layout.tiff.get(layout.ifd, id::JPEG_TABLES)
        && let Ok(tables) = Jpeg::parse(value.bytes.into())
    {
        parts.extend(tables.segments.iter().map(|&segment| tables.whole(segment)));
    }
    parts.push(data.tail(MARKER_BYTES));
    Ok(Source::join(parts))
}

/// What the channels of this picture's streams are.
pub(crate) fn channels(layout: &Layout) -> Channels {
    let Ok(first) = stream(layout, layout.place(0)).and_then(Jpeg::parse) else { return Channels::AsStored };
    let Some(frame) = &first.frame else { return Channels::AsStored };

    let ids: Vec<u8> = frame.components.iter().map(|component| component.id).collect();
    let is_subsampled = frame.components.iter().any(|component| component.across != 1 || component.down != 1);
    let has_jfif = first.find(jpeg::JFIF).next().is_some();
    let says_ycbcr = is_subsampled || has_jfif || first.adobe_transform() == Some(Channels::YCbCr.adobe_transform());
    let is_old = layout.codec == Codec::OldJpeg;
    // Other readers take JPEG's own levels for granted in a plain TIFF, so writers are careless with these tags.
    let tags_count = is_old || layout.tiff.has(0, id::TIFF_EP_STANDARD_ID);

    match (layout.photometric, &ids[..]) {
        // NSK TIFF 1.2, 4.2: the ids name the stream's colours, and the tag names the original's.
        (_, [8, 9, 10]) if is_old => Channels::Rgb,
        (_, b"cmy" | b"cmyk") if is_old => Channels::Inks,
        (photometric::SEPARATED, [1, 2, 3, 0x34]) if is_old => Channels::YCbCrAndWhite,
        (photometric::YCBCR, [_, _, _]) if tags_count && !YCbCr::of(layout).is_jpegs() => Channels::AsStored,
        (photometric::YCBCR, [_, _, _]) => Channels::YCbCr,
        (photometric::RGB | photometric::SEPARATED, [1, 2, 3]) if is_old => Channels::YCbCr,
        (photometric::RGB | photometric::LINEAR_RAW, [_, _, _]) if says_ycbcr => Channels::YCbCr,
        _ => Channels::AsStored,
    }
}

/// The segment's rows, with deep samples as 16 bits in the file's byte order.
pub(super) fn rows(layout: &Layout, place: Place, damaged: &AtomicBool) -> Result<Vec<u8>> {
    let samples = decoder::samples(&stream(layout, place)?, layout.channels)?;
    let bits = layout.plane_bits(place.plane);
    let depth = usize::from(bits[0] / 8);
    let row_bytes = place.width * bits.len() * depth;

    // DNG folds a row of sensor data into several channels, or two rows into one.
    let is_folded = samples.channels != bits.len() || (samples.width > place.width && samples.height < place.rows);
    if samples.depth != depth || (is_folded && samples.data.len() < row_bytes * place.rows) {
        return Err(Fault::malformed("the JPEG data does not match the tags that describe it"));
    }
    damaged.fetch_or(samples.damaged, Relaxed);

    let mut bytes = samples.data;
    if depth == 2 && layout.tiff.order == ByteOrder::Little {
        for sample in bytes.chunks_exact_mut(2) {
            sample.reverse();
        }
    }
    if is_folded || samples.width == place.width {
        return Ok(bytes);
    }

    // Each row is cut or padded to the width that the tags give.
    let mut fitted = Vec::new();
    for row in bytes.chunks_exact(samples.width * samples.channels * depth).take(place.rows) {
        let end = fitted.len() + row_bytes;
        fitted.extend_from_slice(row);
        fitted.resize(end, 0);
    }
    Ok(fitted)
}
