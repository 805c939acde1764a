//! Pictures that are made of others: grids of tiles, overlays of layers, and colours with their alpha.

use crate::decode::bitmap::{Bitmap, Pixel};
use crate::decode::canvas::MISSING;
use crate::decode::heif::item::Decoders;
use crate::decode::heif::view::{Axis, AxisPart, View};
use crate::decode::heif::{Painter, Role, area};
use crate::error::{Fault, Result};
use crate::format::heif::image::{Image, Layer};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// The most pixels in the tiles that are being decoded at one time, however many processors there are.
const PIXELS_AT_ONCE: u64 = 32 << 20;

/// What of a view falls on one tile or layer.
struct Part<'a> {
    image: &'a Image,
    view: View,
    /// Where its pixels go in the result.
    left: usize,
    top: usize,
}

impl<'a> Part<'a> {
    fn of(whole: &View, image: &'a Image, [x, y]: [i64; 2], [width, height]: [u32; 2]) -> Option<Self> {
        let AxisPart { axis: columns, first_cell: left } = whole.columns.part(x, width)?;
        let AxisPart { axis: rows, first_cell: top } = whole.rows.part(y, height)?;
        Some(Self { image, view: View { columns, rows }, left, top })
    }
}

impl Painter<'_> {
    pub(super) fn grid(
        &self,
        columns: usize,
        tiles: &[Image],
        view: &View,
        role: Role,
        decoders: &mut Decoders,
    ) -> Result<Bitmap> {
        // A tile that is missing has no size.
        let size = tiles.iter().map(Image::size).find(|size| !size.contains(&0)).unwrap_or_default();
        let [width, height] = size.map(|side| side as usize);
        if width * columns < view.columns.span().end || height * (tiles.len() / columns) < view.rows.span().end {
            return Err(Fault::malformed("the picture's tiles do not cover it"));
        }
        let mut parts = Vec::new();
        for (index, tile) in tiles.iter().enumerate() {
            let corner = [index % columns * width, index / columns * height];
            parts.extend(Part::of(view, tile, corner.map(|at| at as i64), size));
        }

        let mosaic = Mutex::new(Bitmap::blank(view.size().0, view.size().1)?);
        let next = AtomicUsize::new(0);
        let work = |decoders: &mut Decoders| -> Result<()> {
            while let Some(part) = parts.get(next.fetch_add(1, Relaxed)) {
                let tile = self.tile(part, size, role, decoders).inspect_err(|_| next.store(parts.len(), Relaxed))?;
                add_tile(&mut mosaic.lock().unwrap_or_else(PoisonError::into_inner), view, part, &tile);
            }
            Ok(())
        };

        self.target.progress.begin(parts.len());
        let workers = decoders.threads.min(parts.len()).min((PIXELS_AT_ONCE / area(size)) as usize);
        if workers > 1 {
            let threads = decoders.threads / workers;
            (0..workers).into_par_iter().try_for_each(|_| work(&mut Decoders::new(threads)))?;
        } else {
            work(decoders)?;
        }
        Ok(mosaic.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn tile(&self, part: &Part, size: [u32; 2], role: Role, decoders: &mut Decoders) -> Result<Bitmap> {
        let drawn = if part.image.size() == size {
            self.image(part.image, &part.view, role, decoders)
        } else {
            Err(Fault::malformed("the picture's tiles differ in size"))
        };
        self.target.progress.step()?;

        match (self.unless_damaged(drawn)?, role) {
            (Some(tile), _) => Ok(tile),
            (None, Role::Colours(_)) => filled(&part.view, MISSING),
            (None, Role::Alpha) => filled(&part.view, [255; 4]),
        }
    }

    pub(super) fn overlay(
        &self,
        fill: [u16; 4],
        layers: &[Layer],
        view: &View,
        role: Role,
        decoders: &mut Decoders,
    ) -> Result<Bitmap> {
        let mut canvas = None;
        let fill = fill.map(|level| (level >> 8) as u8);
        for Layer { x, y, image } in layers {
            if image.size().contains(&0) {
                self.is_damaged.store(true, Relaxed);
            }
            let Some(part) = Part::of(view, image, [(*x).into(), (*y).into()], image.size()) else { continue };
            let role = match role {
                Role::Colours(outer) => Role::Colours(image.nclx.or(outer)),
                Role::Alpha => Role::Alpha,
            };
            let drawn = self.image(image, &part.view, role, decoders);
            if layers.len() == 1 && fill[3] == 0 && part.view.size() == view.size() {
                return drawn;
            }

            let layer = match self.unless_damaged(drawn)? {
                Some(layer) => layer,
                None => filled(&part.view, MISSING)?,
            };
            let below = match &mut canvas {
                Some(below) => below,
                None => canvas.insert(filled(view, fill)?),
            };
            add_layer(below, &part, &layer);
        }
        canvas.map_or_else(|| filled(view, fill), Ok)
    }
}

fn filled(view: &View, colour: Pixel) -> Result<Bitmap> {
    let mut bitmap = Bitmap::blank(view.size().0, view.size().1)?;
    bitmap.pixels.fill(colour);
    Ok(bitmap)
}

/// A cell that lies across a seam takes from each tile by the share that the tile has of it.
fn add_tile(mosaic: &mut Bitmap, whole: &View, part: &Part, tile: &Bitmap) {
    let share = |whole: &Axis, own: &Axis, first: usize, cell: usize| {
        own.cell(cell).len() as f32 / whole.cell(first + cell).len() as f32
    };
    let (width, stride) = (tile.width as usize, mosaic.width as usize);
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

fn add_layer(canvas: &mut Bitmap, part: &Part, layer: &Bitmap) {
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
