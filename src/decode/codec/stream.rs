//! The bytes that a segment's codec yields.

use crate::container::{Source, id};
use crate::decode::bitmap::buffer;
use crate::decode::codec::{ccitt, lzw, run_length, sgi_log, tiff_jpeg};
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Place};
use crate::error::{Fault, Result};
use std::io::{BufRead, BufReader, Cursor, Read};
use std::sync::atomic::AtomicBool;

pub(crate) type Rows = Box<dyn Read>;

/// Segments up to this size are decoded in one go, which is faster and lets the codec's state go at once.
pub(super) const SMALL_SEGMENT: usize = 1 << 20;
/// The most that a Zstandard or LZMA stream may ask for as its window.
const WINDOW_BYTES: u32 = 256 << 20;
const READ_BYTES: usize = 1 << 16;
/// The FillOrder that has a byte's first pixel in its low bit.
const LOW_BIT_FIRST: u64 = 2;

/// The `len` bytes that a segment's codec yields.
pub(super) fn unpack(layout: &Layout, place: Place, len: usize, damaged: &AtomicBool) -> Result<Rows> {
    let input = || stored(layout, layout.data(place.index));
    match layout.codec {
        Codec::None => Ok(Box::new(input())),
        Codec::Jpeg | Codec::OldJpeg => Ok(in_memory(tiff_jpeg::rows(layout, place, damaged)?)),
        Codec::Ccitt(scheme) => Ok(in_memory(ccitt::decode(&all_stored(layout, place)?, scheme, place)?)),
        Codec::ThunderScan => Ok(in_memory(run_length::thunderscan(&all_stored(layout, place)?, place))),
        Codec::SgiLog => Ok(in_memory(sgi_log::decode(&all_stored(layout, place)?, layout.bits.len(), place))),
        Codec::Lzw => buffered(lzw::Reader::new(input()), len),
        Codec::Deflate => buffered(flate2::bufread::ZlibDecoder::new(input()), len),
        Codec::PackBits => buffered(run_length::PackBits::new(input()), len),
        Codec::Lzma => buffered(lzma_rust2::XzReader::new_mem_limit(input(), false, WINDOW_BYTES / 1024), len),
        Codec::Zstd => {
            let decoder = ruzstd::decoding::StreamingDecoder::new_with_max_window_size(input(), WINDOW_BYTES.into())
                .map_err(|error| Fault::malformed(format!("the Zstandard data is damaged: {error}")))?;
            buffered(decoder, len)
        }
    }
}

fn in_memory(bytes: Vec<u8>) -> Rows {
    Box::new(Cursor::new(bytes))
}

fn buffered(decoder: impl Read + 'static, len: usize) -> Result<Rows> {
    if len <= SMALL_SEGMENT {
        return Ok(in_memory(read_up_to(decoder, len as u64)?));
    }
    Ok(Box::new(BufReader::with_capacity(READ_BYTES, decoder)))
}

/// As much of `len` bytes as can be had before the end or a fault.
pub(super) fn read_up_to(mut input: impl Read, len: u64) -> Result<Vec<u8>> {
    let mut bytes = buffer(len)?;
    let filled = fill(&mut input, &mut bytes);
    bytes.truncate(filled);
    Ok(bytes)
}

/// Reads until `buffer` is full or the input fails, and returns how much it got.
pub(crate) fn fill(input: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> usize {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) | Err(_) => break,
            Ok(count) => filled += count,
        }
    }
    filled
}

/// As [`stored`], for a codec that needs its whole segment at once.
pub(super) fn all_stored(layout: &Layout, place: Place) -> Result<Vec<u8>> {
    let data = layout.data(place.index);
    let len = data.len();
    read_up_to(stored(layout, data), len)
}

/// The stored bytes with the first pixel in the high bit, whatever FillOrder says.
pub(super) fn stored(layout: &Layout, data: Source) -> impl BufRead + use<> {
    let capacity = data.len().min(READ_BYTES as u64) as usize;
    let is_reversed = layout.tiff.uint(layout.ifd, id::FILL_ORDER) == Some(LOW_BIT_FIRST);
    BufReader::with_capacity(capacity, HighBitFirst { input: Box::new(data.into_reader()), is_reversed })
}

struct HighBitFirst {
    input: Box<dyn Read>,
    is_reversed: bool,
}

impl Read for HighBitFirst {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.input.read(buffer)?;
        if self.is_reversed {
            for byte in &mut buffer[..count] {
                *byte = byte.reverse_bits();
            }
        }
        Ok(count)
    }
}
