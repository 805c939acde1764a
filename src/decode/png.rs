//! Decodes a PNG a row at a time.
//!
//! An interlaced picture stores seven passes one after another. Each gets a decoder of its own, so that whole rows
//! come in order and the picture is never held at full size. That decompresses the data about twice over.

mod colours;
#[cfg(test)]
mod tests;

use crate::container::Source;
use crate::decode::bitmap::{DeepBitmap, Pixel, buffer};
use crate::decode::canvas::{Canvas, MISSING};
use crate::decode::icc::Output;
use crate::decode::progress::Progress;
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::decode::whole;
use crate::error::{Fault, Result};
use crate::format::png::picture::Picture;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

const READ_BYTES: usize = 64 << 10;

/// Which pixels a pass holds (PNG 3, 8.1).
#[derive(Clone, Copy)]
struct Pass {
    left: usize,
    top: usize,
    across: usize,
    down: usize,
}

const WHOLE: [Pass; 1] = [Pass { left: 0, top: 0, across: 1, down: 1 }];
const ADAM7: [Pass; 7] = [
    Pass { left: 0, top: 0, across: 8, down: 8 },
    Pass { left: 4, top: 0, across: 8, down: 8 },
    Pass { left: 0, top: 4, across: 4, down: 8 },
    Pass { left: 2, top: 0, across: 4, down: 4 },
    Pass { left: 0, top: 2, across: 2, down: 4 },
    Pass { left: 1, top: 0, across: 2, down: 2 },
    Pass { left: 0, top: 1, across: 1, down: 2 },
];

impl Pass {
    fn row_count(self, picture: &Picture) -> usize {
        if picture.width as usize <= self.left {
            return 0;
        }
        (picture.height as usize).saturating_sub(self.top).div_ceil(self.down)
    }
}

pub(super) fn picture(picture: &Picture, target: &Target) -> Result<Decoded> {
    let file = picture.bare_file();
    let Picture { width, height, .. } = *picture;
    whole::check_claim([width, height], file.len())?;

    let mut passes = open_passes(picture, &file, target)?;
    let has_alpha = passes.iter().any(|pass| matches!(pass.channels, 2 | 4));
    let canvas = Canvas::new(target.region, target.shrink(), has_alpha)?;
    paint(&mut passes, picture, &canvas, target)?;

    let is_whole = target.region.width == width && target.region.height == height;
    let damaged = passes.iter().any(|pass| pass.has_failed) || (is_whole && !picture.matches_checksums());
    Ok(Decoded { bitmap: canvas.finish(), profile: colours::profile(&picture.colours), damaged })
}

/// For a picture of sixteen bits. It is held whole, and must be whole.
pub(super) fn deep_picture(picture: &Picture, target: &Target) -> Result<DecodedDeep> {
    let undecodable = |error: png::DecodingError| Fault::malformed(format!("the PNG cannot be decoded: {error}"));
    let file = picture.bare_file();
    whole::check_claim([picture.width, picture.height], file.len())?;

    let mut decoder = png::Decoder::new(BufReader::with_capacity(READ_BYTES, Forward(file)));
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.ignore_checksums(true);
    let mut reader = decoder.read_info().map_err(undecodable)?;
    let channels = reader.output_color_type().0.samples();
    let mut bytes: Vec<u8> = buffer(reader.output_buffer_size().map_or(u64::MAX, |len| len as u64))?;
    reader.next_frame(&mut bytes).map_err(undecodable)?;
    target.progress.check()?;

    let mut bitmap = DeepBitmap::blank(picture.width, picture.height)?;
    for (pixel, samples) in bitmap.pixels.iter_mut().zip(bytes.as_chunks().0.chunks_exact(channels)) {
        let level = |index: usize| u16::from_be_bytes(samples[index]);
        let [red, green, blue] = if channels < 3 { [level(0); 3] } else { [0, 1, 2].map(level) };
        let alpha = if matches!(channels, 2 | 4) { level(channels - 1) } else { u16::MAX };
        *pixel = [red, green, blue, alpha];
    }
    if *target.output != Output::Plain {
        colours::tone_map_deep(&picture.colours, &mut bitmap.pixels);
    }
    Ok(DecodedDeep { bitmap, profile: colours::profile(&picture.colours), damaged: !picture.matches_checksums() })
}

/// Each is ready to give its first row.
fn open_passes(picture: &Picture, file: &Source, target: &Target) -> Result<Vec<PassReader>> {
    let mut passes = Vec::new();
    let mut rows_before = 0;
    let stored: &[Pass] = if picture.is_interlaced { &ADAM7 } else { &WHOLE };
    for &pass in stored {
        if pass.row_count(picture) > 0 {
            passes.push(PassReader::open(file, pass, rows_before)?);
            rows_before += pass.row_count(picture);
        }
    }

    target.progress.begin(passes.iter().map(|pass| pass.rows_before).sum::<usize>() + target.region.rows().end);
    for pass in &mut passes {
        pass.skip_earlier_passes(target.progress)?;
    }
    Ok(passes)
}

/// A row starts as the one above it, so that where a late pass is missing the earlier ones show as blocks.
fn paint(passes: &mut [PassReader], picture: &Picture, canvas: &Canvas, target: &Target) -> Result<()> {
    let mut brush = canvas.brush();
    let mut row = vec![MISSING; picture.width as usize];
    let mut shown = Vec::new();
    for y in 0..target.region.rows().end {
        target.progress.step()?;
        for (index, reader) in passes.iter_mut().enumerate() {
            if y % reader.pass.down != reader.pass.top {
                continue;
            }
            // Only the first pass has no other to stand in for it.
            let has_row = reader.read_over(&mut row);
            if has_row || index > 0 {
                continue;
            }
            if y == 0 {
                return Err(Fault::malformed("the PNG's picture data is missing or damaged from its start"));
            }
            row.fill(MISSING);
        }

        if y >= target.region.rows().start {
            shown.clear();
            shown.extend_from_slice(&row[target.region.columns()]);
            if *target.output != Output::Plain {
                colours::tone_map(&picture.colours, &mut shown);
            }
            brush.paint(y, &mut shown);
        }
    }
    Ok(())
}

struct PassReader {
    pass: Pass,
    /// Those of the earlier passes.
    rows_before: usize,
    rows: png::Reader<BufReader<Forward>>,
    /// Of eight bits each, after any palette and transparent colour are applied.
    channels: usize,
    has_failed: bool,
}

impl PassReader {
    fn open(file: &Source, pass: Pass, rows_before: usize) -> Result<Self> {
        let mut decoder = png::Decoder::new(BufReader::with_capacity(READ_BYTES, Forward(file.clone())));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        // They are checked apart, so that a picture with a wrong one still shows.
        decoder.ignore_checksums(true);
        let rows =
            decoder.read_info().map_err(|error| Fault::malformed(format!("the PNG cannot be decoded: {error}")))?;
        Ok(Self { pass, rows_before, channels: rows.output_color_type().0.samples(), rows, has_failed: false })
    }

    fn skip_earlier_passes(&mut self, progress: &Progress) -> Result<()> {
        for _ in 0..self.rows_before {
            progress.step()?;
            self.next_row();
        }
        Ok(())
    }

    fn next_row(&mut self) -> Option<&[u8]> {
        if self.has_failed {
            return None;
        }
        let row = self.rows.next_row().ok().flatten();
        self.has_failed = row.is_none();
        Some(row?.data())
    }

    /// Lays the pass's next row over `row`, each pixel as far as the next that is known. Returns whether it has one.
    fn read_over(&mut self, row: &mut [Pixel]) -> bool {
        let Pass { left, across, .. } = self.pass;
        let channels = self.channels;
        let Some(samples) = self.next_row() else { return false };

        if across == 1 {
            for (pixel, samples) in row.iter_mut().zip(samples.chunks_exact(channels)) {
                *pixel = pixel_of(samples);
            }
            return true;
        }
        for (block, samples) in row.chunks_mut(across).zip(samples.chunks_exact(channels)) {
            block.get_mut(left..).unwrap_or_default().fill(pixel_of(samples));
        }
        true
    }
}

fn pixel_of(samples: &[u8]) -> Pixel {
    match *samples {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, 255],
        [red, green, blue, alpha] => [red, green, blue, alpha],
        _ => MISSING,
    }
}

/// What is left of a file. The decoder asks that it can seek, and never does.
struct Forward(Source);

impl Read for Forward {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.clone().into_reader().read(buffer)?;
        self.0 = self.0.tail(count as u64);
        Ok(count)
    }
}

impl Seek for Forward {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
