//! The bytes that a segment's codec yields.

use crate::container::{Source, id};
use crate::decode::bitmap::buffer;
use crate::decode::codec::{ccitt, lzw, run_length, sgi_log, tiff_jpeg};
use crate::decode::compression::Codec;
use crate::decode::layout::{Layout, Place};
use crate::error::{Fault, Result};
use std::io::{BufRead, BufReader, Cursor, Read};
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) type Rows = Box<dyn Read>;

/// Segments up to this size are decoded in one go, which is faster and lets the codec's state go at once.
pub(super) const SMALL_SEGMENT: usize = 1 << 20;
/// The most that a Zstandard or LZMA stream may ask for as its window.
const WINDOW_BYTES: u32 = 256 << 20;

/// The `len` bytes that a segment's codec yields.
pub(super) fn unpack(layout: &Layout, place: Place, len: usize, damaged: &AtomicBool) -> Result<Rows> {
    let data = layout.data(place.index);
    let input = stored(layout, data.clone());
    let whole = |bytes: Vec<u8>| -> Rows { Box::new(Cursor::new(bytes)) };
    let rows: Rows = match layout.codec {
        Codec::None => return Ok(Box::new(input)),
        Codec::Jpeg | Codec::OldJpeg => {
            let (bytes, is_damaged) = tiff_jpeg::rows(layout, place)?;
            damaged.fetch_or(is_damaged, Ordering::Relaxed);
            return Ok(whole(bytes));
        }
        Codec::Ccitt(scheme) => return Ok(whole(ccitt::decode(&read_up_to(input, data.len())?, scheme, place)?)),
        Codec::ThunderScan => return Ok(whole(run_length::thunderscan(&read_up_to(input, data.len())?, place))),
        Codec::SgiLog => return Ok(whole(sgi_log::decode(&read_up_to(input, data.len())?, layout.bits.len(), place))),
        Codec::Lzw => Box::new(lzw::Reader::new(input)),
        Codec::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(input)),
        Codec::PackBits => Box::new(run_length::PackBits::new(input)),
        Codec::Lzma => Box::new(lzma_rust2::XzReader::new_mem_limit(input, false, WINDOW_BYTES >> 10)),
        Codec::Zstd => Box::new(
            ruzstd::decoding::StreamingDecoder::new_with_max_window_size(input, WINDOW_BYTES.into())
                .map_err(|error| Fault::malformed(format!("the Zstandard data is damaged: {error}")))?,
        ),
    };
    if len <= SMALL_SEGMENT {
        Ok(whole(read_up_to(rows, len as u64)?))
    } else {
        Ok(Box::new(BufReader::with_capacity(1 << 16, rows)))
    }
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
    while let Some(count @ 1..) =
        buffer.get_mut(filled..).filter(|rest| !rest.is_empty()).and_then(|rest| input.read(rest).ok())
    {
        filled += count;
    }
    filled
}

/// The stored bytes with the first pixel in the high bit, whatever FillOrder says.
pub(super) fn stored(layout: &Layout, data: Source) -> impl BufRead + use<> {
    struct Input(Box<dyn Read>, bool);
    impl Read for Input {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let count = self.0.read(buffer)?;
            if self.1 {
                buffer[..count].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            Ok(count)
        }
    }
    let (capacity, reversed) =
        (data.len().min(1 << 16) as usize, layout.tiff.uint(layout.ifd, id::FILL_ORDER) == Some(2));
    BufReader::with_capacity(capacity, Input(Box::new(data.into_reader()), reversed))
}
