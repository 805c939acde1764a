//! The fax codings (TIFF 6.0, sections 10 and 11), and recovery from the faults that fax lines and programs leave.

use crate::decode::bitmap::buffer;
use crate::decode::compression::FaxScheme;
use crate::decode::layout::Place;
use crate::error::Result;
use hayro_ccitt::{DecodeSettings, EncodingMode};

/// An end-of-line code is at least this many zeros and then a one (ITU-T T.4, 4.1.2).
const EOL_ZEROS: usize = 11;
/// How many bytes of one strip are tried in vain as the start of a row.
const MAX_FALSE_STARTS: usize = 4096;

/// Packed rows in which a black run is ones. Rows after a fault that the coding cannot recover from are left out.
pub(super) fn decode(data: &[u8], scheme: FaxScheme, place: Place) -> Result<Vec<u8>> {
    let lenient = settings(scheme, place);
    let page = match scheme {
        // Each row builds on the one before, and nothing marks where one starts.
        FaxScheme::Group4 => Page::decode(data, &lenient)?,
        FaxScheme::Huffman => decode_huffman(data, &lenient)?,
        FaxScheme::Group3 | FaxScheme::Group3TwoD => decode_group3(data, &lenient)?,
    };
    Ok(page.into_bits())
}

/// Whether every row decodes as it is written, with nothing to recover from.
pub(super) fn is_whole(data: &[u8], scheme: FaxScheme, place: Place) -> Result<bool> {
    Ok(Page::decode(data, &DecodeSettings { strict: true, ..settings(scheme, place) })?.is_whole())
}

fn settings(scheme: FaxScheme, place: Place) -> DecodeSettings {
    DecodeSettings {
        columns: place.width as u32,
        rows: place.rows as u32,
        end_of_block: false,
        end_of_line: false,
        rows_are_byte_aligned: scheme == FaxScheme::Huffman,
        encoding: match scheme {
            FaxScheme::Huffman | FaxScheme::Group3 => EncodingMode::Group3_1D,
            FaxScheme::Group3TwoD => EncodingMode::Group3_2D,
            FaxScheme::Group4 => EncodingMode::Group4,
        },
        strict: false,
        cancel: None,
    }
}

/// A sound strip is read once. In any other, a bad row ends at the next end-of-line, and the rest of it is white.
fn decode_group3(data: &[u8], lenient: &DecodeSettings) -> Result<Page> {
    let as_written = Page::decode(data, &DecodeSettings { strict: true, ..lenient.clone() })?;
    if as_written.is_whole() {
        return Ok(as_written);
    }

    let mut data = data.to_vec();
    let mut best = as_written;
    if best.rows == 0 {
        // The strip starts with noise, unless it has no end-of-lines to go by.
        best = Page::decode(&data, lenient)?;
        blank_up_to_first_eol(&mut data);
    }
    for end_of_line in [false, true] {
        let page = Page::decode(&data, &DecodeSettings { end_of_line, ..lenient.clone() })?;
        if page.rows >= best.rows {
            best = page;
        }
    }
    Ok(best)
}

/// Zeros before an end-of-line are fill (T.4, 4.1.3).
fn blank_up_to_first_eol(data: &mut [u8]) {
    let mut zeros = 0;
    for at in 0..data.len() * 8 {
        if data[at / 8] & (0x80 >> (at % 8)) == 0 {
            zeros += 1;
        } else if zeros < EOL_ZEROS {
            zeros = 0;
        } else {
            data[..at / 8].fill(0);
            return;
        }
    }
}

/// After a bad row, which is left white, decoding goes on at the next byte that starts a sound one.
fn decode_huffman(data: &[u8], lenient: &DecodeSettings) -> Result<Page> {
    let as_written = Page::decode(data, lenient)?;
    if as_written.is_whole() {
        return Ok(as_written);
    }

    let mut page = Page::blank(lenient)?;
    let mut one_row = DecodeSettings { rows: 1, ..lenient.clone() };
    let mut rest = data;
    let mut false_starts = 0;
    while !rest.is_empty() && !page.is_whole() && false_starts < MAX_FALSE_STARTS {
        // No row takes more than a byte for each pixel, and its first run.
        let longest_row = &rest[..rest.len().min(page.width + 4)];
        let rows_before = page.rows;
        match hayro_ccitt::decode(longest_row, &mut page, &one_row) {
            Ok(used) if page.rows > rows_before => {
                rest = rest.get(used.max(1)..).unwrap_or_default();
                one_row.strict = false;
            }
            _ => {
                if !one_row.strict && page.rows == rows_before {
                    page.rows += 1;
                }
                rest = &rest[1..];
                one_row.strict = true;
                false_starts += 1;
            }
        }
    }
    Ok(page)
}

struct Page {
    bits: Vec<u8>,
    width: usize,
    height: usize,
    /// How many have been decoded.
    rows: usize,
}

impl Page {
    fn blank(settings: &DecodeSettings) -> Result<Self> {
        let width = settings.columns as usize;
        let height = settings.rows as usize;
        Ok(Self { bits: buffer((width.div_ceil(8) * height) as u64)?, width, height, rows: 0 })
    }

    /// As many rows as come before the end or a fault.
    fn decode(data: &[u8], settings: &DecodeSettings) -> Result<Self> {
        let mut page = Self::blank(settings)?;
        hayro_ccitt::decode(data, &mut page, settings).ok();
        Ok(page)
    }

    fn is_whole(&self) -> bool {
        self.rows == self.height
    }

    fn into_bits(mut self) -> Vec<u8> {
        self.bits.truncate(self.rows * self.width.div_ceil(8));
        self.bits
    }
}

impl hayro_ccitt::Decoder for Page {
    fn push_row(&mut self, changes: &[u32]) {
        let stride = self.width.div_ceil(8);
        let Some(row) = self.bits.get_mut(self.rows * stride..(self.rows + 1) * stride) else { return };
        self.rows += 1;
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(self.width, |&end| (end as usize).min(self.width));
            for x in run[0] as usize..end {
                row[x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
}
