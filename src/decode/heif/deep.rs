//! A whole HEIF or AVIF picture in sixteen bits. Unlike a picture for the screen, it fails where any part is damaged.

use crate::decode::bitmap::{DeepBitmap, Rect};
use crate::decode::heif::item::Decoders;
use crate::decode::heif::painter::{Painter, Role};
use crate::decode::heif::view::View;
use crate::error::{Fault, Result};
use crate::format::heif::image::{Content, Crop, Image};

impl Painter<'_> {
    /// Cropped and turned, with its alpha.
    pub(super) fn deep_image(&self, image: &Image, role: Role, decoders: &mut Decoders) -> Result<DeepBitmap> {
        let role = role.within(image);
        let Crop { x, y, width, height } = image.crop;
        if width == 0 || height == 0 {
            return Err(Fault::malformed("a part of the picture is missing"));
        }
        let content = self.deep_content(image, role, decoders)?;
        let mut bitmap = content.cropped(Rect { x, y, width, height }).turned(image.turn.code());

        if let Some(plane) = &image.alpha {
            let alpha = self.deep_image(plane, Role::Alpha, decoders)?.resized(bitmap.width, bitmap.height)?;
            for (pixel, grey) in bitmap.pixels.iter_mut().zip(&alpha.pixels) {
                pixel[3] = grey[0];
            }
            if image.is_premultiplied {
                bitmap.divide_by_alpha();
            }
        }
        Ok(bitmap)
    }

    /// It has the image's stored size.
    fn deep_content(&self, image: &Image, role: Role, decoders: &mut Decoders) -> Result<DeepBitmap> {
        let mut planes = match &image.content {
            Content::Hevc { config, data } => {
                let mut planes = self.planes(image, data, |most| decoders.hevc(config, data, most))?;
                planes.nclx.is_full_range |= matches!(role, Role::Alpha);
                planes
            }
            Content::Av1 { config, data } => {
                self.planes(image, data, |most| decoders.av1(config, data, most, self.target.progress))?
            }
            Content::Grid { columns, tiles } => return self.deep_grid(image, *columns as usize, tiles, role, decoders),
            Content::Overlay { layers, .. } => {
                return match &layers[..] {
                    [only] if only.x == 0 && only.y == 0 && only.image.size() == image.stored_size => {
                        self.deep_image(&only.image, role, decoders)
                    }
                    _ => Err(Fault::unsupported("an overlay of pictures in 16 bits")),
                };
            }
            Content::Jpeg(_) => return Err(Fault::unsupported("a JPEG item in 16 bits")),
            Content::Undecodable(why) => return Err(Fault::malformed(why)),
        };
        let converter = self.converter(&mut planes, role)?;
        let [width, height] = image.stored_size;
        planes.to_deep_bitmap(&View::new(Rect::whole(width, height), 1), &converter)
    }

    fn deep_grid(
        &self,
        image: &Image,
        columns: usize,
        tiles: &[Image],
        role: Role,
        decoders: &mut Decoders,
    ) -> Result<DeepBitmap> {
        let size = tiles.first().map(Image::size).unwrap_or_default();
        let [across, down] = size.map(|side| side as usize);
        let [width, height] = image.stored_size;
        let covers = across * columns >= width as usize && down * (tiles.len() / columns.max(1)) >= height as usize;
        if !covers || tiles.iter().any(|tile| tile.size() != size) {
            return Err(Fault::malformed("the picture's tiles do not cover it"));
        }

        let mut mosaic = DeepBitmap::blank(width, height)?;
        self.target.progress.begin(tiles.len());
        for (index, tile) in tiles.iter().enumerate() {
            let tile = self.deep_image(tile, role, decoders)?;
            for (to, from) in mosaic.rows_mut().skip(index / columns * down).zip(tile.rows()) {
                for (to, from) in to.iter_mut().skip(index % columns * across).zip(from) {
                    *to = *from;
                }
            }
            self.target.progress.step()?;
        }
        Ok(mosaic)
    }
}
