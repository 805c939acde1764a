//! Turns one stored strip or tile into a stream of rows of packed samples.

mod ccitt;
mod lzw;
mod run_length;
mod sgi_log;
mod stream;
mod subsampled;
pub(super) mod tiff_jpeg;

pub(super) use stream::{Rows, fill};

use crate::decode::codec::stream::{SMALL_SEGMENT, read_up_to, stored, unpack};
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Place};
use crate::error::Result;
use std::io::{BufRead, Read};
use std::sync::atomic::AtomicBool;

/// Writers pad segments, so a sound stream may yield twice its rows and this much more. It is over [`SMALL_SEGMENT`], so
/// that such a stream is read piece by piece, and reports its faults.
const SURPLUS_BYTES: usize = SMALL_SEGMENT + 1;
/// The rows of a segment from row `skip` on. A stream that ends early has lost the rest.
pub(super) fn open(layout: &Layout, place: Place, skip: usize, damaged: &AtomicBool) -> Result<Rows> {
    let skipped = (skip * layout.row_bytes(place.plane, place.width)) as u64;
    if layout.codec == Codec::None && layout.subsampling == (1, 1) {
        return Ok(Box::new(stored(layout, layout.data(place.index).tail(skipped))));
    }
    let mut rows = match layout.subsampling {
        (1, 1) => unpack(layout, place, layout.row_bytes(place.plane, place.width) * place.rows, damaged)?,
        _ => subsampled::expand(layout, place, damaged)?,
    };
    std::io::copy(&mut rows.by_ref().take(skipped), &mut std::io::sink()).ok();
    Ok(rows)
}

/// Whether a segment yields all its rows without a fault, and matches its checksum if it has one.
pub(super) fn is_whole(layout: &Layout, place: Place) -> Result<bool> {
    let row_bytes = layout.row_bytes(place.plane, place.width) as u64;
    let data = layout.data(place.index);
    match layout.codec {
        Codec::Ccitt(scheme) => {
            return ccitt::is_whole(&read_up_to(stored(layout, data.clone()), data.len())?, scheme, place);
        }
        Codec::Deflate | Codec::Lzma | Codec::Zstd if !reaches_its_end(layout, place)? => return Ok(false),
        _ => {}
    }

    let damaged = AtomicBool::new(false);
    let len = row_bytes * place.rows as u64;
    let read = std::io::copy(&mut open(layout, place, 0, &damaged)?.take(len), &mut std::io::sink());
    Ok(read.is_ok_and(|read| read == len) && !damaged.into_inner())
}

/// A stream's end and its checksum follow the last row, where showing a picture stops.
fn reaches_its_end(layout: &Layout, place: Place) -> Result<bool> {
    let padded_len = layout.row_bytes(place.plane, place.width).saturating_mul(layout.segment.1);
    let most = padded_len.saturating_mul(2).saturating_add(SURPLUS_BYTES);
    if layout.codec == Codec::Deflate {
        return Ok(deflate_ends_within(stored(layout, layout.data(place.index)), most as u64));
    }
    let mut all = unpack(layout, place, most, &AtomicBool::new(false))?.take(most as u64);
    Ok(std::io::copy(&mut all, &mut std::io::sink()).is_ok_and(|len| len < most as u64))
}

/// Whether the stream ends, with the right checksum, before it has yielded `most` bytes.
fn deflate_ends_within(mut input: impl BufRead, most: u64) -> bool {
    let mut inflater = flate2::Decompress::new(true);
    let mut discarded = vec![0; 1 << 15];
    while inflater.total_out() < most {
        let (read, written) = (inflater.total_in(), inflater.total_out());
        let Ok(bytes) = input.fill_buf() else { return false };
        match inflater.decompress(bytes, &mut discarded, flate2::FlushDecompress::None) {
            Ok(flate2::Status::StreamEnd) => return true,
            Ok(_) if inflater.total_in() > read || inflater.total_out() > written => {}
            _ => return false,
        }
        input.consume((inflater.total_in() - read) as usize);
    }
    false
}
