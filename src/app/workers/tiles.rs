//! A decoded picture in the form that the GPU takes, and its geometry once it is upright.

use crate::decode::{self, Bitmap};
use crate::format::Turn;
use crate::library::measure::Histogram;
use eframe::egui::{Color32, ColorImage, Pos2, Rect, Vec2, pos2, vec2};

/// OpenGL 3 and OpenGL ES 3 both promise textures this large.
const TILE_SIDE: u32 = 2048;
/// Most of a close-up may be out of view, and only the tiles in view are uploaded.
const CLOSE_UP_TILE_SIDE: u32 = 1024;

/// A rendition's geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    /// As stored.
    pub size: [u32; 2],
    /// A pixel's width over its height.
    pub aspect: f32,
    pub orientation: u8,
}

impl Shape {
    pub(crate) fn is_sideways(self) -> bool {
        Turn::of_code(self.orientation).is_sideways()
    }

    pub(crate) fn longer_side(self) -> u32 {
        self.size[0].max(self.size[1])
    }

    /// Upright and in proportion, in pixels. The finer direction keeps its resolution.
    pub(crate) fn upright(self) -> Vec2 {
        let size = vec2(self.size[0] as f32 * self.aspect.max(1.0), self.size[1] as f32 / self.aspect.min(1.0));
        if self.is_sideways() { size.yx() } else { size }
    }

    /// The zoom at which it fits in `room` pixels.
    pub(crate) fn fit(self, room: Vec2) -> f32 {
        (room / self.upright()).min_elem()
    }

    /// From a place in the stored picture to the same place upright, both from 0 to 1.
    pub(crate) fn turn(self, stored: Pos2) -> Pos2 {
        let mut place = if self.is_sideways() { pos2(stored.y, stored.x) } else { stored };
        if matches!(self.orientation, 2 | 3 | 6 | 7) {
            place.x = 1.0 - place.x;
        }
        if matches!(self.orientation, 3 | 4 | 7 | 8) {
            place.y = 1.0 - place.y;
        }
        place
    }

    pub(crate) fn unturn(self, upright: Pos2) -> Pos2 {
        let orientation = match self.orientation {
            6 => 8,
            8 => 6,
            own_inverse => own_inverse,
        };
        Self { orientation, ..self }.turn(upright)
    }
}

pub(crate) struct Tile<T> {
    /// In the stored picture, from 0 to 1.
    pub place: Rect,
    pub image: T,
}

/// A decoded picture, cut into pieces that any GPU can hold.
pub(crate) struct Tiled<T> {
    pub tiles: Vec<Tile<T>>,
    pub shape: Shape,
    pub rendition: usize,
    /// The rendition that `shape` is of. A thumbnail takes the shape of the picture that it stands for.
    pub shape_rendition: usize,
    /// Pixels here to each of the rendition's.
    pub scale: f32,
    pub is_opaque: bool,
    pub bytes: usize,
    pub notices: Vec<String>,
    pub histogram: Option<Box<Histogram>>,
}

impl<T> Tiled<T> {
    /// What its tiles cover of the stored picture, from 0 to 1.
    pub(crate) fn extent(&self) -> Rect {
        self.tiles.iter().fold(Rect::NOTHING, |all, tile| all.union(tile.place))
    }
}

impl Tiled<ColorImage> {
    pub(crate) fn whole(bitmap: &Bitmap, shape: Shape, rendition: usize) -> Self {
        Self::in_tiles(bitmap, shape, rendition, decode::Rect::whole(shape.size[0], shape.size[1]), TILE_SIDE)
    }

    /// `bitmap` shows `region` of the rendition.
    pub(crate) fn part(bitmap: &Bitmap, shape: Shape, rendition: usize, region: decode::Rect) -> Self {
        Self::in_tiles(bitmap, shape, rendition, region, CLOSE_UP_TILE_SIDE)
    }

    fn in_tiles(bitmap: &Bitmap, shape: Shape, rendition: usize, region: decode::Rect, side: u32) -> Self {
        let is_opaque = bitmap.is_opaque();
        let place = |x: u32, y: u32| {
            let across = f64::from(region.x) + f64::from(x) / f64::from(bitmap.width) * f64::from(region.width);
            let down = f64::from(region.y) + f64::from(y) / f64::from(bitmap.height) * f64::from(region.height);
            pos2((across / f64::from(shape.size[0])) as f32, (down / f64::from(shape.size[1])) as f32)
        };

        let mut tiles = Vec::new();
        for y in (0..bitmap.height).step_by(side as usize) {
            for x in (0..bitmap.width).step_by(side as usize) {
                let width = side.min(bitmap.width - x);
                let height = side.min(bitmap.height - y);
                let image = cut(bitmap, decode::Rect { x, y, width, height }, is_opaque);
                tiles.push(Tile { place: Rect::from_min_max(place(x, y), place(x + width, y + height)), image });
            }
        }

        let scale = bitmap.width.max(bitmap.height) as f32 / region.width.max(region.height) as f32;
        let bytes = 4 * bitmap.pixels.len();
        Self {
            tiles,
            shape,
            rendition,
            shape_rendition: rendition,
            scale,
            is_opaque,
            bytes,
            notices: Vec::new(),
            histogram: None,
        }
    }

    pub(crate) fn map_tiles<T>(self, convert: impl Fn(ColorImage) -> T) -> Tiled<T> {
        let Self { tiles, shape, rendition, shape_rendition, scale, is_opaque, bytes, notices, histogram } = self;
        let tiles = tiles.into_iter().map(|tile| Tile { place: tile.place, image: convert(tile.image) }).collect();
        Tiled { tiles, shape, rendition, shape_rendition, scale, is_opaque, bytes, notices, histogram }
    }
}

fn cut(bitmap: &Bitmap, part: decode::Rect, is_opaque: bool) -> ColorImage {
    let mut pixels = Vec::with_capacity(part.columns().len() * part.rows().len());
    for row in bitmap.rows().skip(part.y as usize).take(part.height as usize) {
        let row = &row[part.columns()];
        if is_opaque {
            pixels.extend_from_slice(bytemuck::cast_slice(row));
        } else {
            pixels.extend(row.iter().map(|&[r, g, b, a]| Color32::from_rgba_unmultiplied(r, g, b, a)));
        }
    }
    ColorImage::new([part.width as usize, part.height as usize], pixels)
}
