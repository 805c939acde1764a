//! Zoom and pan.

use crate::app::state::command::Zoom;
use crate::app::state::file::Shot;
use crate::app::workers::tiles::Shape;
use eframe::egui::{Pos2, Rect, Vec2, pos2};

const ZOOM_STEP: f32 = 1.5;
const MOST_ZOOM: f32 = 32.0;
/// Fitting enlarges a small picture no more than this.
const MOST_FIT: f32 = 2.0;

/// Shared by every pane and kept while stepping.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    /// Screen pixels to a picture pixel. None fits the picture.
    pub zoom: Option<f32>,
    /// The upright place, from 0 to 1, that is in the middle of the pane.
    centre: Pos2,
    /// The zoom that fitting gave when the picture was last drawn.
    fitted: f32,
    last_drawn: Option<Drawn>,
}

/// Which picture is drawn, and how it is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Drawn {
    pub shot: Shot,
    pub rendition: usize,
    pub shape: Shape,
}

impl Default for View {
    fn default() -> Self {
        Self { zoom: None, centre: pos2(0.5, 0.5), fitted: 1.0, last_drawn: None }
    }
}

impl View {
    pub(crate) fn obey(&mut self, zoom: Zoom) {
        match zoom {
            Zoom::Fit => self.fit(),
            Zoom::ActualSize if self.zoom == Some(1.0) => self.fit(),
            Zoom::ActualSize => self.zoom = Some(1.0),
            Zoom::In => self.zoom_by(ZOOM_STEP),
            Zoom::Out => self.zoom_by(1.0 / ZOOM_STEP),
        }
    }

    fn fit(&mut self) {
        *self = Self { fitted: self.fitted, ..Self::default() };
    }

    pub(crate) fn scale(&self) -> f32 {
        self.zoom.unwrap_or(self.fitted)
    }

    pub(crate) fn toggle_close_up(&mut self) {
        match self.zoom {
            Some(_) => self.fit(),
            // A picture that already shows at half size or more would hardly change at 100 %.
            None => self.zoom = Some((2.0 * self.scale()).max(1.0)),
        }
    }

    /// It stops at 100 % on the way through, and zooming out ends at the fit.
    pub(crate) fn zoom_by(&mut self, factor: f32) {
        let old = self.scale();
        let new = (old * factor).min(MOST_ZOOM);
        let passes_actual_size = (old - 1.0) * (new - 1.0) < 0.0;
        if passes_actual_size && (self.fitted < 1.0 || factor > 1.0) {
            self.zoom = Some(1.0);
        } else if new <= self.fitted && factor < 1.0 {
            self.fit();
        } else {
            self.zoom = Some(new);
        }
    }

    /// Changes the zoom and keeps the place under `pointer` where it is. `picture` is where the picture lies now.
    pub(crate) fn zoom_at(&mut self, pointer: Pos2, pane: Rect, picture: Rect, change: impl FnOnce(&mut Self)) {
        let old = self.scale();
        change(self);
        if self.zoom.is_some() {
            let under = (pointer - picture.min) / picture.size();
            self.centre = (under - (pointer - pane.center()) / (picture.size() * self.scale() / old)).to_pos2();
        }
    }

    pub(crate) fn pan(&mut self, by: Vec2, picture: Rect) {
        self.centre -= by / picture.size();
    }

    /// Keeps the same detail in the middle when the picture that was last drawn has been turned since.
    pub(crate) fn follow_turn(&mut self, drawn: Drawn) {
        if let Some(last) = self.last_drawn.replace(drawn)
            && last.shot == drawn.shot
            && last.rendition == drawn.rendition
            && last.shape.orientation != drawn.shape.orientation
        {
            self.centre = drawn.shape.turn(last.shape.unturn(self.centre));
        }
    }

    /// Where the upright picture lies, on whole pixels. It cannot be panned out of the pane.
    pub(crate) fn place(&mut self, shape: Shape, pane: Rect, pixels_per_point: f32) -> Rect {
        self.fitted = shape.fit(pane.size() * pixels_per_point).min(MOST_FIT * pixels_per_point);
        let size = shape.upright() * self.scale() / pixels_per_point;
        let margin = (pane.size() / size / 2.0).min(Vec2::splat(0.5));
        self.centre = self.centre.clamp(margin.to_pos2(), pos2(1.0, 1.0) - margin);
        let corner = pane.center() - self.centre.to_vec2() * size;
        Rect::from_min_size((corner * pixels_per_point).round() / pixels_per_point, size)
    }
}

/// A pane, and the view through it.
#[derive(Clone, Copy)]
pub(crate) struct Sight {
    pub view: View,
    pub pane: Rect,
    pub pixels_per_point: f32,
}

impl Sight {
    /// What the pane would show of a picture, as it is stored, from 0 to 1.
    pub(crate) fn visible(mut self, shape: Shape) -> Rect {
        let picture = self.view.place(shape, self.pane, self.pixels_per_point);
        let seen = self.pane.intersect(picture);
        let stored = |at: Pos2| shape.unturn(((at - picture.min) / picture.size()).to_pos2());
        Rect::from_two_pos(stored(seen.min), stored(seen.max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(file: usize, orientation: u8) -> Drawn {
        Drawn { shot: Shot::first(file), rendition: 0, shape: Shape { size: [6000, 4000], aspect: 1.0, orientation } }
    }

    fn centre_after(next: Drawn) -> Pos2 {
        let mut view = View { zoom: Some(1.0), centre: pos2(0.25, 0.125), ..View::default() };
        view.follow_turn(drawn(0, 1));
        view.follow_turn(next);
        view.centre
    }

    #[test]
    fn a_turn_keeps_the_same_detail_in_the_middle() {
        assert_eq!(centre_after(drawn(0, 6)), pos2(0.875, 0.25));
    }

    #[test]
    fn a_step_to_a_turned_photo_keeps_the_upright_place() {
        assert_eq!(centre_after(drawn(1, 6)), pos2(0.25, 0.125));
    }
}
