//! A rough look at all of a picture, from a few of its rows. It is only for showing while the true decode runs, and no
//! `Request` can ask for it, so it cannot reach an export or a measurement.

use crate::decode::bitmap::{Bitmap, Pixel};
use crate::decode::canvas::MISSING;
use crate::decode::colour::{Converter, Row};
use crate::decode::icc::{self, Output};
use crate::decode::layout::Layout;
use crate::decode::layout_tags::layout_of;
use crate::decode::progress::Progress;
use crate::decode::raster::reader::{Reader, can_stop_early};
use crate::decode::raster::{convert_row, is_seekable, stored_profile, value_range};
use crate::error::{Fault, Result};
use crate::photo::{Frame, Photo, Pixels};
use std::ops::Range;

const MOST_ROWS: usize = 400;
/// With fewer, nothing could be made out.
const LEAST_ROWS: usize = 16;
/// It reads no more than one part in so many, or it would not be much quicker than the true decode.
const LEAST_SAVING: usize = 8;
/// Bounds the time that a very wide picture takes.
const MOST_PIXELS_READ: usize = 12 << 20;
const MOST_COLUMNS: usize = 1024;

/// Of the frame's best rendition, as it is stored. Its pixels need not be square. It uses this thread alone, since the
/// true decode has the others.
pub(crate) fn coarse(photo: &Photo, frame: &Frame, output: &Output, progress: &Progress) -> Result<Bitmap> {
    let no_shortcut = || Fault::unsupported("a coarse picture of this kind of file");
    let pixels = frame.renditions.first().map(|rendition| &rendition.pixels);
    let Some(&Pixels::Raster(ifd)) = pixels else { return Err(no_shortcut()) };
    let layout = layout_of(photo, ifd)?;
    let rows = sampled_rows(&layout);
    if rows.len() < LEAST_ROWS || layout.is_sensor_data() {
        return Err(no_shortcut());
    }

    let (converter, profile) = Converter::for_tiff(&layout, stored_profile(photo, frame, &layout), output)?;
    let reader = Reader::new(&layout, 0..layout.width, value_range(&layout)?, progress)?;
    let run = layout.width.div_ceil(MOST_COLUMNS);
    let mut bitmap = Bitmap::blank((layout.width / run) as u32, rows.len() as u32)?;
    let mut pixels = vec![MISSING; layout.width];
    for (y, out) in rows.into_iter().zip(bitmap.rows_mut()) {
        let mut sink = |_: usize, row: Row, lost: &[Range<usize>]| convert_row(&converter, row, lost, &mut pixels);
        reader.read_band(y..y + 1, &mut sink)?;
        narrow(&pixels, out);
    }
    reader.finish()?;

    // The true picture will tell of a profile that cannot be used.
    icc::convert(&mut bitmap, profile.as_deref(), icc::is_adobe_rgb(photo, frame), output).ok();
    Ok(bitmap)
}

/// One row for each of some equal bands: of those that can be read without any above them, the nearest to its middle.
fn sampled_rows(layout: &Layout) -> Vec<usize> {
    let pitch = if is_seekable(layout) { 1 } else { layout.segment.1 };
    let entrances = layout.height.div_ceil(pitch);
    let rows_decoded_for_one = if can_stop_early(layout) { 1 } else { pitch };
    let affordable = (layout.height / LEAST_SAVING).min(MOST_PIXELS_READ / layout.width);
    let count = MOST_ROWS.min(entrances).min(affordable / rows_decoded_for_one);

    let mut rows = Vec::new();
    for band in 0..count {
        let middle = (2 * band + 1) * layout.height / (2 * count);
        rows.push(((middle + (pitch - 1) / 2) / pitch).min(entrances - 1) * pitch);
    }
    rows
}

/// Each pixel of `out` is the mean of its share of `row`, which is no shorter.
fn narrow(row: &[Pixel], out: &mut [Pixel]) {
    let count = out.len();
    for (x, mean) in out.iter_mut().enumerate() {
        let share = &row[x * row.len() / count..(x + 1) * row.len() / count];
        let mut sums = [0_u32; 4];
        for pixel in share {
            for (sum, &level) in sums.iter_mut().zip(pixel) {
                *sum += u32::from(level);
            }
        }
        *mean = sums.map(|sum| (sum / share.len() as u32) as u8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::container::{ByteOrder, id};
    use crate::testing::fixtures::{open, plain_jpeg, raster, tiff};
    use std::io::Write;

    const NONE: u16 = 1;
    const DEFLATE: u16 = 8;

    /// Two columns of 256 rows. The left one's level is its row's number, and the right one is white.
    fn ramp(compression: u16, strip_rows: u16) -> Vec<u8> {
        let levels: Vec<u8> = (0..=255).flat_map(|y| [y, 255]).collect();
        let stored = |strip: &[u8]| {
            if compression == NONE {
                return strip.to_vec();
            }
            let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(strip).unwrap();
            encoder.finish().unwrap()
        };
        let strips: Vec<Vec<u8>> = levels.chunks(2 * usize::from(strip_rows)).map(stored).collect();
        let ifd = raster((2, 256), 1, &[8], &Vec::from_iter(strips.iter().map(Vec::as_slice)));
        tiff(ByteOrder::Big, &[ifd.with_short(id::COMPRESSION, compression).with_short(id::ROWS_PER_STRIP, strip_rows)])
    }

    fn coarse_greys(file: &[u8]) -> Result<Vec<u8>> {
        let photo = open(file);
        let bitmap = coarse(&photo, &photo.frames[0], &Output::Srgb, &Progress::default())?;
        Ok(bitmap.pixels.iter().map(|pixel| pixel[0]).collect())
    }

    fn every_eighth_row_from_the_fifth() -> Vec<u8> {
        (4..=255).step_by(8).flat_map(|y| [y, 255]).collect()
    }

    #[test]
    fn compressed_strips_give_rows_from_top_to_bottom() {
        assert_eq!(coarse_greys(&ramp(DEFLATE, 4)).unwrap(), every_eighth_row_from_the_fifth());
    }

    #[test]
    fn one_uncompressed_strip_is_entered_anywhere() {
        assert_eq!(coarse_greys(&ramp(NONE, 256)).unwrap(), every_eighth_row_from_the_fifth());
    }

    #[test]
    fn one_compressed_strip_has_no_shortcut() {
        assert!(coarse_greys(&ramp(DEFLATE, 256)).is_err());
    }

    #[test]
    fn a_jpeg_has_no_shortcut() {
        assert!(coarse_greys(&plain_jpeg()).is_err());
    }
}
