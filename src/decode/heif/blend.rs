//! Puts decoded parts together: tiles side by side, layers over each other, and colours with their alpha.

use crate::decode::bitmap::{Bitmap, Pixel};
use crate::decode::heif::view::{Axis, AxisPart, View};
use crate::error::Result;
use crate::format::heif::image::Image;

/// What of a view falls on one tile or layer.
pub(super) struct Part<'a> {
    pub image: &'a Image,
    pub view: View,
    /// Where its pixels go in the result.
    left: usize,
    top: usize,
}

impl<'a> Part<'a> {
    pub(super) fn of(whole: &View, image: &'a Image, [x, y]: [i64; 2], [width, height]: [u32; 2]) -> Option<Self> {
        let AxisPart { axis: columns, first_cell: left } = whole.columns.part(x, width)?;
        let AxisPart { axis: rows, first_cell: top } = whole.rows.part(y, height)?;
        Some(Self { image, view: View { columns, rows }, left, top })
    }
}

pub(super) fn filled(view: &View, colour: Pixel) -> Result<Bitmap> {
    let mut bitmap = Bitmap::blank(view.size().0, view.size().1)?;
    bitmap.pixels.fill(colour);
    Ok(bitmap)
}

/// A cell that lies across a seam takes from each tile by the share that the tile has of it.
pub(super) fn add_tile(mosaic: &mut Bitmap, whole: &View, part: &Part, tile: &Bitmap) {
    let share = |whole: &Axis, own: &Axis, first: usize, cell: usize| {
        own.cell(cell).len() as f32 / whole.cell(first + cell).len() as f32
    };
    let width = tile.width as usize;
    let stride = mosaic.width as usize;
    for (y, from) in tile.rows().enumerate() {
        let to = &mut mosaic.pixels[(part.top + y) * stride + part.left..][..width];
        let down = share(&whole.rows, &part.view.rows, part.top, y);
        let mut add = |x: usize| {
            add_share(&mut to[x], from[x], down * share(&whole.columns, &part.view.columns, part.left, x));
        };
        if down < 1.0 || width < 3 {
            (0..width).for_each(add);
        } else {
            add(0);
            add(width - 1);
            to[1..width - 1].copy_from_slice(&from[1..width - 1]);
        }
    }
}

fn add_share(sum: &mut Pixel, pixel: Pixel, share: f32) {
    for channel in 0..3 {
        sum[channel] = sum[channel].saturating_add((f32::from(pixel[channel]) * share + 0.5) as u8);
    }
    sum[3] = sum[3].max(pixel[3]);
}

pub(super) fn add_layer(canvas: &mut Bitmap, part: &Part, layer: &Bitmap) {
    for (to, from) in canvas.rows_mut().skip(part.top).zip(layer.rows()) {
        for (below, &above) in to[part.left..].iter_mut().zip(from) {
            *below = if above[3] == 255 { above } else { laid_over(above, *below) };
        }
    }
}

fn laid_over(above: Pixel, below: Pixel) -> Pixel {
    let upper = u32::from(above[3]) * 255;
    let lower = u32::from(below[3]) * u32::from(255 - above[3]);
    let both = (upper + lower).max(1);
    let mixed = |channel: usize| {
        ((u32::from(above[channel]) * upper + u32::from(below[channel]) * lower + both / 2) / both) as u8
    };
    [mixed(0), mixed(1), mixed(2), ((both + 127) / 255) as u8]
}

/// `alpha` is grey, and of the same size.
pub(super) fn add_alpha(bitmap: &mut Bitmap, alpha: &Bitmap) {
    for (pixel, grey) in bitmap.pixels.iter_mut().zip(&alpha.pixels) {
        pixel[3] = grey[0];
    }
}

pub(super) fn divide_by_alpha(bitmap: &mut Bitmap) {
    for [colours @ .., alpha] in &mut bitmap.pixels {
        if (1..255).contains(alpha) {
            let alpha = u16::from(*alpha);
            *colours = colours.map(|level| ((u16::from(level) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
}
