//! The fax codings (TIFF 6.0, sections 10 and 11).

use super::{Place, buffer};
use crate::error::Result;
use hayro_ccitt::{DecodeSettings, EncodingMode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// Group 3's codes with no end-of-line, each row starting on a byte.
    Huffman,
    Group3,
    Group3TwoD,
    Group4,
}

struct Sink {
    bits: Vec<u8>,
    width: usize,
    rows: usize,
}

impl hayro_ccitt::Decoder for Sink {
    fn push_row(&mut self, changes: &[u32]) {
        let stride = self.width.div_ceil(8);
        let Some(row) = self.bits.get_mut(self.rows * stride..(self.rows + 1) * stride) else { return };
        self.rows += 1;
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(self.width, |&end| (end as usize).min(self.width));
            (run[0] as usize..end).for_each(|x| row[x / 8] |= 0x80 >> (x % 8));
        }
    }
}

/// Packed rows in which a black run is ones. Rows after a fault that the coding cannot recover from are left out.
pub(super) fn decode(data: &[u8], scheme: Scheme, place: Place) -> Result<Vec<u8>> {
    let settings = DecodeSettings {
        columns: place.width as u32,
        rows: place.rows as u32,
        end_of_block: false,
        end_of_line: false,
        rows_are_byte_aligned: scheme == Scheme::Huffman,
        encoding: match scheme {
            Scheme::Huffman | Scheme::Group3 => EncodingMode::Group3_1D,
            Scheme::Group3TwoD => EncodingMode::Group3_2D,
            Scheme::Group4 => EncodingMode::Group4,
        },
        strict: false,
        cancel: None,
    };
    let stride = place.width.div_ceil(8);
    let mut sink = Sink { bits: buffer((stride * place.rows) as u64)?, width: place.width, rows: 0 };
    hayro_ccitt::decode(data, &mut sink, &settings).ok();
    sink.bits.truncate(sink.rows * stride);
    Ok(sink.bits)
}
