//! Turns one stored strip or tile into a stream of rows of packed samples.

mod ccitt;
mod lzw;
mod old_jpeg;
mod run_length;
mod sgi_log;
mod stream;
mod subsampled;
pub(super) mod tiff_jpeg;

pub(super) use stream::{Rows, fill};

use crate::decode::codec::stream::{SMALL_SEGMENT, all_stored, stored, unpack};
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Place};
use crate::error::Result;
use std::io::{self, BufRead, Read};
use std::sync::atomic::AtomicBool;

/// Writers pad segments, so a sound stream may yield twice its rows and this much more. It is over [`SMALL_SEGMENT`], so
/// that such a stream is read piece by piece, and reports its faults.
const SURPLUS_BYTES: usize = SMALL_SEGMENT + 1;
/// The rows of a segment from row `skip` on. A stream that ends early has lost the rest.
pub(super) fn open(layout: &Layout, place: Place, skip: usize, damaged: &AtomicBool) -> Result<Rows> {
    let row_bytes = layout.row_bytes(place.plane, place.width);
    let skipped = (skip * row_bytes) as u64;
    if layout.codec == Codec::None && !layout.is_subsampled() {
        return Ok(Box::new(stored(layout, layout.data(place.index).tail(skipped))));
    }

    let mut rows = if layout.is_subsampled() {
        subsampled::expand(layout, place, damaged)?
    } else {
        unpack(layout, place, row_bytes * place.rows, damaged)?
    };
    // A fault here shows again when the rows are read.
    discard(&mut rows, skipped).ok();
    Ok(rows)
}

/// Reads up to `most` bytes, and returns how many there were.
fn discard(rows: &mut Rows, most: u64) -> io::Result<u64> {
    io::copy(&mut rows.take(most), &mut io::sink())
}

/// Whether a segment yields all its rows without a fault, and matches its checksum if it has one.
pub(super) fn is_whole(layout: &Layout, place: Place) -> Result<bool> {
    if let Codec::Ccitt(scheme) = layout.codec {
        return ccitt::is_whole(&all_stored(layout, place)?, scheme, place);
    }
    if matches!(layout.codec, Codec::Deflate | Codec::Lzma | Codec::Zstd) && !reaches_its_end(layout, place)? {
        return Ok(false);
    }

    let damaged = AtomicBool::new(false);
    let len = layout.row_bytes(place.plane, place.width) as u64 * place.rows as u64;
    let read = discard(&mut open(layout, place, 0, &damaged)?, len);
    Ok(read.is_ok_and(|read| read == len) && !damaged.into_inner())
}

/// A stream's end and its checksum follow the last row, where showing a picture stops.
fn reaches_its_end(layout: &Layout, place: Place) -> Result<bool> {
    let (_, padded_rows) = layout.segment;
    let padded_len = layout.row_bytes(place.plane, place.width).saturating_mul(padded_rows);
    let most = padded_len.saturating_mul(2).saturating_add(SURPLUS_BYTES);
    if layout.codec == Codec::Deflate {
        return Ok(deflate_ends_within(stored(layout, layout.data(place.index)), most as u64));
    }

    let mut rows = unpack(layout, place, most, &AtomicBool::new(false))?;
    Ok(discard(&mut rows, most as u64).is_ok_and(|len| len < most as u64))
}

/// Whether the stream ends, with the right checksum, before it has yielded `most` bytes.
fn deflate_ends_within(mut input: impl BufRead, most: u64) -> bool {
    let mut inflater = flate2::Decompress::new(true);
    let mut discarded = vec![0; 1 << 15];
    while inflater.total_out() < most {
        let read_before = inflater.total_in();
        let written_before = inflater.total_out();
        let Ok(bytes) = input.fill_buf() else { return false };
        let Ok(status) = inflater.decompress(bytes, &mut discarded, flate2::FlushDecompress::None) else {
            return false;
        };
        if status == flate2::Status::StreamEnd {
            return true;
        }

        let read = inflater.total_in() - read_before;
        let is_stuck = read == 0 && inflater.total_out() == written_before;
        if is_stuck {
            return false;
        }
        input.consume(read as usize);
    }
    false
}
