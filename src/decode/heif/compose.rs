//! Draws an image of any kind, down through those that it is made of: tiles, layers and alpha.

use crate::decode::bitmap::Bitmap;
use crate::decode::canvas::MISSING;
use crate::decode::heif::blend::{Part, add_alpha, add_layer, add_tile, divide_by_alpha, filled};
use crate::decode::heif::item::Decoders;
use crate::decode::heif::painter::{Painter, Role, area};
use crate::decode::heif::view::View;
use crate::error::{Fault, Result};
use crate::format::heif::image::{Content, Image, Layer};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// The most pixels in the tiles that are being decoded at one time, however many processors there are.
const PIXELS_AT_ONCE: u64 = 32 << 20;

impl Painter<'_> {
    /// `view` lies within the image as cropped and turned.
    pub(super) fn image(&self, image: &Image, view: &View, role: Role, decoders: &mut Decoders) -> Result<Bitmap> {
        let role = role.within(image);
        let mut bitmap = self.content(image, &view.in_content_of(image), role, decoders)?.turned(image.turn.code());

        if let Some(plane) = &image.alpha
            && let Some(alpha) = self.unless_damaged(self.alpha(plane, image.size(), view, decoders))?
        {
            add_alpha(&mut bitmap, &alpha);
            if image.is_premultiplied {
                divide_by_alpha(&mut bitmap);
            }
        }
        Ok(bitmap)
    }

    fn content(&self, image: &Image, view: &View, role: Role, decoders: &mut Decoders) -> Result<Bitmap> {
        match &image.content {
            Content::Hevc { config, data } => {
                let mut planes = self.planes(image, data, |most| decoders.hevc(config, data, most))?;
                // Writers fill an alpha plane's whole range, whatever their encoder says of it.
                planes.nclx.is_full_range |= matches!(role, Role::Alpha);
                self.pixels(planes, view, role, decoders.threads)
            }
            Content::Av1 { config, data } => {
                let planes = self.planes(image, data, |most| decoders.av1(config, data, most, self.target.progress))?;
                self.pixels(planes, view, role, decoders.threads)
            }
            Content::Jpeg(stream) => self.jpeg(stream, view, role),
            Content::Grid { columns, tiles } => self.grid(*columns as usize, tiles, view, role, decoders),
            Content::Overlay { fill, layers } => self.overlay(*fill, layers, view, role, decoders),
            Content::Undecodable(why) => Err(match why.strip_suffix(" is not supported") {
                // Such a picture may well be sound.
                Some(feature) => Fault::unsupported(feature),
                None => Fault::malformed(why),
            }),
        }
    }

    /// The plane's levels for a view of the picture that it covers, which has the size `covered`.
    fn alpha(&self, plane: &Image, covered: [u32; 2], view: &View, decoders: &mut Decoders) -> Result<Bitmap> {
        if plane.size() == covered {
            return self.image(plane, view, Role::Alpha, decoders);
        }
        if plane.size().contains(&0) {
            return Err(Fault::malformed("the picture's alpha has no size"));
        }
        let (width, height) = view.size();
        self.image(plane, &view.stretched(covered, plane.size()), Role::Alpha, decoders)?.resized(width, height)
    }

    fn grid(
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

    fn overlay(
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
