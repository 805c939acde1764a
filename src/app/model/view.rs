//! Zoom and pan, and where a stored picture lands on screen once it is upright.

use eframe::egui::{Pos2, Rect, Vec2, pos2, vec2};

const MOST_ZOOM: f32 = 32.0;
/// Fitting enlarges a small picture no more than this.
const MOST_FIT: f32 = 2.0;

/// A rendition's geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct Shape {
    /// As stored.
    pub size: [u32; 2],
    /// A pixel's width over its height.
    pub aspect: f32,
    pub orientation: u8,
}

impl Shape {
    /// Upright and in proportion, in pixels. The finer direction keeps its resolution.
    pub(in crate::app) fn upright(self) -> Vec2 {
        let size = vec2(self.size[0] as f32 * self.aspect.max(1.0), self.size[1] as f32 / self.aspect.min(1.0));
        if (5..=8).contains(&self.orientation) { size.yx() } else { size }
    }

    /// The zoom at which it fits in `room` pixels.
    pub(in crate::app) fn fit(self, room: Vec2) -> f32 {
        (room / self.upright()).min_elem()
    }

    /// From a place in the stored picture to the same place upright, both from 0 to 1.
    pub(in crate::app) fn turn(self, Pos2 { x, y }: Pos2) -> Pos2 {
        let (x, y) = if (5..=8).contains(&self.orientation) { (y, x) } else { (x, y) };
        pos2(
            if matches!(self.orientation, 2 | 3 | 6 | 7) { 1.0 - x } else { x },
            if matches!(self.orientation, 3 | 4 | 7 | 8) { 1.0 - y } else { y },
        )
    }

    pub(in crate::app) fn unturn(self, place: Pos2) -> Pos2 {
        let orientation = match self.orientation {
            6 => 8,
            8 => 6,
            own_inverse => own_inverse,
        };
        Self { orientation, ..self }.turn(place)
    }
}

/// Shared by every pane and kept while stepping.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct View {
    /// Screen pixels to a picture pixel. None fits the picture.
    pub zoom: Option<f32>,
    /// The upright place, from 0 to 1, that is in the middle of the pane.
    centre: Pos2,
    /// The zoom that fitting gave when the picture was last drawn.
    fitted: f32,
}

impl Default for View {
    fn default() -> Self {
        Self { zoom: None, centre: pos2(0.5, 0.5), fitted: 1.0 }
    }
}

impl View {
    pub(in crate::app) fn fit(&mut self) {
        *self = Self { fitted: self.fitted, ..Self::default() };
    }

    pub(in crate::app) fn scale(&self) -> f32 {
        self.zoom.unwrap_or(self.fitted)
    }

    pub(in crate::app) fn toggle_actual_size(&mut self) {
        if self.zoom == Some(1.0) { self.fit() } else { self.zoom = Some(1.0) }
    }

    /// It stops at 100 % on the way through, and zooming out ends at the fit.
    pub(in crate::app) fn zoom_by(&mut self, factor: f32) {
        let (old, new) = (self.scale(), (self.scale() * factor).min(MOST_ZOOM));
        match new {
            _ if (old - 1.0) * (new - 1.0) < 0.0 && (self.fitted < 1.0 || factor > 1.0) => self.zoom = Some(1.0),
            _ if new <= self.fitted && factor < 1.0 => self.fit(),
            _ => self.zoom = Some(new),
        }
    }

    /// Changes the zoom and keeps the place under `pointer` where it is. `picture` is where the picture lies now.
    pub(in crate::app) fn zoom_at(&mut self, pointer: Pos2, pane: Rect, picture: Rect, change: impl FnOnce(&mut Self)) {
        let old = self.scale();
        change(self);
        if self.zoom.is_some() {
            let under = (pointer - picture.min) / picture.size();
            self.centre = (under - (pointer - pane.center()) / (picture.size() * self.scale() / old)).to_pos2();
        }
    }

    pub(in crate::app) fn pan(&mut self, by: Vec2, picture: Rect) {
        self.centre -= by / picture.size();
    }

    /// Where the upright picture lies, on whole pixels. It cannot be panned out of the pane.
    pub(in crate::app) fn place(&mut self, shape: Shape, pane: Rect, pixels_per_point: f32) -> Rect {
        self.fitted = shape.fit(pane.size() * pixels_per_point).min(MOST_FIT * pixels_per_point);
        let size = shape.upright() * self.scale() / pixels_per_point;
        let margin = (pane.size() / size / 2.0).min(Vec2::splat(0.5));
        self.centre = self.centre.clamp(margin.to_pos2(), pos2(1.0, 1.0) - margin);
        let corner = pane.center() - self.centre.to_vec2() * size;
        Rect::from_min_size((corner * pixels_per_point).round() / pixels_per_point, size)
    }
}
