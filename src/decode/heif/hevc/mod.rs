//! HEVC items, through `hpvcd`. Their headers are read here first, to bound what it allocates.

mod headers;

use crate::decode::heif::hevc::headers::{Sequence, has_wavefront};
use crate::decode::heif::planes::{Plane, Planes};
use crate::error::{Fault, Result};
use crate::format::heif::image::Nclx;
use hpvcd::{DecodeError, VideoDecoder, VideoFrame};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Kinds of NAL unit (ITU-T H.265, table 7-1).
const LAST_SLICE_KIND: u8 = 31;
const SEQUENCE_PARAMETERS: u8 = 33;
const PICTURE_PARAMETERS: u8 = 34;
const END_OF_SEQUENCE: u8 = 36;
/// The fields of `hvcC` that come before the size of the lengths (ISO 14496-15, 8.3.3.1).
const CONFIG_FIELDS: usize = 21;

pub(super) struct Decoder {
    threads: usize,
    inner: Option<VideoDecoder>,
}

impl Decoder {
    pub(super) fn new(threads: usize) -> Self {
        Self { threads, inner: None }
    }

    /// After a failure it must not be used again.
    pub(super) fn decode(&mut self, config: &[u8], data: &[u8], most_pixels: u64) -> Result<Planes> {
        let units = first_picture(config, data).ok_or_else(|| Fault::malformed("the HEVC data is cut short"))?;
        let sequence = checked_sequence(&units, most_pixels)?;

        // `hpvcd` passes a panic of its threads on to the caller, except in a wavefront: there the rows below wait for
        // ever on the one that died. With one thread, it does all its work on the caller's.
        let mut parameters = units.iter().filter(|unit| kind(unit) == PICTURE_PARAMETERS);
        let threads = if parameters.any(|unit| has_wavefront(unit) != Some(false)) { 1 } else { self.threads };
        self.inner.take_if(|decoder| decoder.threads() != threads);
        let decoder = self.inner.get_or_insert_with(|| VideoDecoder::with_threads(threads));

        Ok(planes(contained(decoder, &units)?, &sequence))
    }
}

fn contained(decoder: &mut VideoDecoder, units: &[&[u8]]) -> Result<VideoFrame> {
    let outcome = catch_unwind(AssertUnwindSafe(|| run(decoder, units)));
    match outcome.map_err(|_| Fault::malformed("the picture data broke its decoder"))? {
        Ok(Some(frame)) => Ok(frame),
        Ok(None) => Err(Fault::malformed("the HEVC data holds no picture")),
        Err(DecodeError::Unsupported(tool)) => Err(Fault::unsupported(format!("HEVC with {tool}"))),
        Err(error @ (DecodeError::AllocationFailed { .. } | DecodeError::LimitExceeded { .. })) => {
            Err(Fault::OverLimit(error.to_string()))
        }
        Err(error) => Err(Fault::malformed(format!("the HEVC data is damaged: {error}"))),
    }
}

fn run(decoder: &mut VideoDecoder, units: &[&[u8]]) -> Result<Option<VideoFrame>, DecodeError> {
    for unit in units {
        decoder.process_nal(kind(unit), unit)?;
    }
    // This decodes the picture, and lets the next tile start afresh.
    decoder.process_nal(END_OF_SEQUENCE, &[END_OF_SEQUENCE << 1, 1])?;
    Ok(decoder.take_frames(true).pop())
}

fn planes(frame: VideoFrame, sequence: &Sequence) -> Planes {
    let colour = frame.color();
    let nclx = Nclx {
        primaries: colour.primaries as u16,
        transfer: colour.transfer as u16,
        matrix: colour.matrix as u16,
        is_full_range: colour.full_range,
    };
    let bits = frame.bit_depth();
    let width = frame.width();
    let height = frame.height();
    let (luma_stride, _) = frame.coded_dims();
    let (chroma_stride, _) = frame.coded_chroma_dims();
    let plane = |samples: Vec<u16>, stride: usize, step: [usize; 2]| Plane {
        samples,
        start: sequence.top / step[1] * stride + sequence.left / step[0],
        stride,
        width: width.div_ceil(step[0]),
        height: height.div_ceil(step[1]),
        step,
    };

    let coded = frame.planes;
    let chroma = sequence.chroma_step.map(|step| [coded.cb, coded.cr].map(|part| plane(part, chroma_stride, step)));
    Planes { luma: plane(coded.y, luma_stride, [1, 1]), chroma, bits, nclx }
}

fn kind(unit: &[u8]) -> u8 {
    unit[0] >> 1 & 63
}

/// The parameter sets and slices of the first picture of the base layer, each of three bytes or more.
fn first_picture<'a>(config: &'a [u8], mut data: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let mut config = config.get(CONFIG_FIELDS..)?;
    let length_bytes = (take_number(&mut config, 1)? & 3) + 1;
    let mut units = Vec::new();
    for _array in 0..take_number(&mut config, 1)? {
        let _kind = take_number(&mut config, 1)?;
        for _ in 0..take_number(&mut config, 2)? {
            units.push(take_unit(&mut config, 2)?);
        }
    }
    while data.len() > length_bytes {
        units.push(take_unit(&mut data, length_bytes)?);
    }

    let mut wanted = Vec::new();
    let mut has_slice = false;
    for unit in units {
        let &[first, second, body, ..] = unit else { continue };
        let is_base_layer = first & 1 == 0 && second >> 3 == 0;
        if !is_base_layer {
            continue;
        }
        if kind(unit) <= LAST_SLICE_KIND {
            let starts_picture = body >> 7 == 1;
            if has_slice && starts_picture {
                break;
            }
            has_slice = true;
            wanted.push(unit);
        } else if !has_slice && matches!(kind(unit), SEQUENCE_PARAMETERS | PICTURE_PARAMETERS) {
            wanted.push(unit);
        }
    }
    Some(wanted)
}

fn take_number(bytes: &mut &[u8], len: usize) -> Option<usize> {
    Some(bytes.split_off(..len)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn take_unit<'a>(bytes: &mut &'a [u8], length_bytes: usize) -> Option<&'a [u8]> {
    let len = take_number(bytes, length_bytes)?;
    bytes.split_off(..len)
}

/// The last of the sequence parameter sets, none of which may ask for too much.
fn checked_sequence(units: &[&[u8]], most_pixels: u64) -> Result<Sequence> {
    let unreadable = || Fault::malformed("the HEVC data has no header that can be read");
    let mut last = None;
    for unit in units.iter().filter(|unit| kind(unit) == SEQUENCE_PARAMETERS) {
        let sequence = Sequence::read(unit).ok_or_else(unreadable)?;
        if sequence.pixels > most_pixels {
            return Err(Fault::malformed("the HEVC picture is far larger than the file says"));
        }
        if !matches!(sequence.luma_bits, 8 | 10 | 12) {
            return Err(Fault::unsupported(format!("HEVC of {} bits", sequence.luma_bits)));
        }
        if sequence.chroma_step.is_some() && sequence.chroma_bits != sequence.luma_bits {
            return Err(Fault::unsupported("HEVC whose luma and chroma differ in depth"));
        }
        last = Some(sequence);
    }
    last.ok_or_else(unreadable)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decode::heif::tests::pcm::Pcm;

    #[test]
    fn a_panic_inside_the_decoder_is_an_error() {
        // `hpvcd` indexes past a unit that is shorter than its own header.
        let outcome = contained(&mut VideoDecoder::with_threads(2), &[&[SEQUENCE_PARAMETERS << 1]]);
        assert_eq!(outcome.err().unwrap().to_string(), "the picture data broke its decoder");
    }

    #[test]
    fn only_a_wavefront_is_kept_to_one_thread() {
        for (has_wavefront, threads) in [(false, 2), (true, 1)] {
            let coded = Pcm { has_wavefront, ..Pcm::default() };
            let mut decoder = Decoder::new(2);
            decoder.decode(&coded.config(), &coded.data(|_, _| [128; 3]), 1024).unwrap();
            assert_eq!(decoder.inner.unwrap().threads(), threads);
        }
    }
}
