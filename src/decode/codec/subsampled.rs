//! Brings subsampled chroma up to one sample a pixel (TIFF 6.0, section 21).

use crate::container::id;
use crate::decode::bitmap::buffer;
use crate::decode::codec::stream::{Rows, read_up_to, unpack};
use crate::decode::layout::{Layout, Place};
use crate::error::Result;
use std::io::Cursor;
use std::sync::atomic::AtomicBool;

pub(super) fn expand(layout: &Layout, place: Place, damaged: &AtomicBool) -> Result<Rows> {
    let (across, down) = layout.subsampling;
    if layout.planar && place.plane == 0 {
        return unpack(layout, place, place.width * place.rows, damaged);
    }
    // Chunky data comes in units: a block of luma, then one Cb and one Cr.
    let unit = if layout.planar { 1 } else { across * down + 2 };
    let (columns, rows) = (place.width.div_ceil(across), place.rows.div_ceil(down));
    let len = columns * rows * unit;
    let units = read_up_to(unpack(layout, Place { width: columns, rows, ..place }, len, damaged)?, len as u64)?;
    let rows = units.len() / (columns * unit);
    let cosited = layout.tiff.uint(layout.ifd, id::YCBCR_POSITIONING) == Some(2);
    let neighbours = |at: usize, factor: usize, count: usize| {
        let centre = if cosited { 0.0 } else { (factor - 1) as f32 / 2.0 };
        let place = ((at as f32 - centre) / factor as f32).clamp(0.0, (count - 1) as f32);
        (place as usize, (place as usize + 1).min(count - 1), place.fract())
    };
    let beside: Vec<_> = (0..place.width).map(|x| neighbours(x, across, columns)).collect();
    let channels = if layout.planar { 1 } else { 3 };
    let mut out: Vec<u8> = buffer((place.rows.min(rows * down) * place.width * channels) as u64)?;
    for (y, row) in out.chunks_exact_mut(place.width * channels).enumerate() {
        let (above, below, fall) = neighbours(y, down, rows);
        for (x, (pixel, &(left, right, lean))) in row.chunks_exact_mut(channels).zip(&beside).enumerate() {
            let chroma = |offset: usize| {
                let at = |row: usize, column: usize| f32::from(units[(row * columns + column) * unit + offset]);
                let along = |row: usize| at(row, left) + (at(row, right) - at(row, left)) * lean;
                (along(above) + (along(below) - along(above)) * fall + 0.5) as u8
            };
            if layout.planar {
                pixel[0] = chroma(0);
            } else {
                let luma = units[(y / down * columns + x / across) * unit + y % down * across + x % across];
                pixel.copy_from_slice(&[luma, chroma(unit - 2), chroma(unit - 1)]);
            }
        }
    }
    Ok(Box::new(Cursor::new(out)))
}
