//! The finer pixels that a zoomed pane needs: first those in view, and later the whole picture, for panning.

use crate::app::state::file::FrameVersion;
use crate::app::ui::cache::{Cache, CacheEntry, Content, Picture, Slot};
use crate::app::ui::view::Sight;
use crate::app::ui::wanted::Urgency;
use crate::app::workers::pictures::Want;
use crate::app::workers::tiles::Shape;
use crate::decode::Rect;
use eframe::egui::{self, Rangef};
use std::ops::Range;
use std::rc::Rc;

/// A rendition up to this size is decoded whole in the end, so that panning needs no more decoding.
const WHOLE_PIXELS: u64 = 32 << 20;
/// What is decoded beyond each edge of the pane, as a share of its size, where the whole picture will not follow.
const PANNING_MARGIN: f32 = 0.25;
/// Where it will, only enough for a neighbour whose pane is a little larger.
const STEPPING_MARGIN: f32 = 0.04;

/// What a pane shows of a rendition, at a zoom that its base picture is too coarse for.
pub(crate) struct CloseUp {
    rendition: usize,
    size: [u32; 2],
    /// As stored, from 0 to 1.
    visible: egui::Rect,
    shrink: u32,
}

impl CloseUp {
    /// None if `base` is fine enough. `shape` is its own, with any unsaved rotation.
    pub(crate) fn over(base: &Picture, shape: Shape, sight: Sight) -> Option<Self> {
        let zoom = sight.view.zoom?;
        if base.shape_rendition == base.rendition && base.scale >= zoom.min(1.0) * 0.98 {
            return None;
        }
        let shrink = 1 << ((1.0 / zoom) as u32).max(1).ilog2();
        Some(Self { rendition: base.shape_rendition, size: shape.size, visible: sight.visible(shape), shrink })
    }

    /// What there is to paint, coarsest first. Whatever is lacking is asked for.
    pub(crate) fn layers(&self, cache: &mut Cache, version: &FrameVersion, is_panning: bool) -> Vec<Rc<Picture>> {
        let mut contents = Vec::new();
        if self.is_small() {
            // A region would be overtaken by the pointer again and again.
            let is_awaited = is_panning && !self.is_cached(cache, version);
            let urgency = if is_awaited || self.is_all_in_view() { Urgency::OnShow } else { Urgency::Later };
            contents.extend(cache.get(version, self.whole(), urgency));
            if cache.has(version, self.whole()) {
                return self.pictures_among(contents);
            }
            if urgency == Urgency::OnShow {
                contents.extend(cache.peek(version, Slot::CloseUp).map(|entry| entry.content.clone()));
                return self.pictures_among(contents);
            }
        }
        contents.extend(self.get_region(cache, version, Urgency::OnShow));
        self.pictures_among(contents)
    }

    /// For a frame that a step would put on show.
    pub(crate) fn prefetch(&self, cache: &mut Cache, version: &FrameVersion) {
        if self.is_small() && (self.is_all_in_view() || cache.has(version, self.whole())) {
            cache.get(version, self.whole(), Urgency::Next);
        } else {
            self.get_region(cache, version, Urgency::Next);
        }
    }

    fn get_region(&self, cache: &mut Cache, version: &FrameVersion, urgency: Urgency) -> Option<Content> {
        let want = Want::CloseUp { rendition: self.rendition, region: self.region(), shrink: self.shrink };
        cache.get_or_similar(version, want, urgency, |entry| self.is_covered_by(entry))
    }

    fn pictures_among(&self, contents: Vec<Content>) -> Vec<Rc<Picture>> {
        let mut pictures = Vec::new();
        for content in contents {
            if let Content::Picture(picture) = content
                && picture.rendition == self.rendition
            {
                pictures.push(picture);
            }
        }
        pictures
    }

    fn whole(&self) -> Want {
        Want::Whole { rendition: self.rendition, shrink: self.shrink }
    }

    fn is_small(&self) -> bool {
        let [width, height] = self.size.map(u64::from);
        let shrink = u64::from(self.shrink);
        (width / shrink) * (height / shrink) <= WHOLE_PIXELS && width * height <= 4 * WHOLE_PIXELS
    }

    fn is_all_in_view(&self) -> bool {
        self.region() == Rect::whole(self.size[0], self.size[1])
    }

    fn is_cached(&self, cache: &Cache, version: &FrameVersion) -> bool {
        cache.peek(version, Slot::CloseUp).is_some_and(|entry| self.is_covered_by(entry))
    }

    fn is_covered_by(&self, entry: &CacheEntry) -> bool {
        let Want::CloseUp { rendition, region, shrink } = entry.job.want else { return false };
        let needed = self.around(0.0, 1);
        rendition == self.rendition
            && shrink == self.shrink
            && contains(region.columns(), needed.columns())
            && contains(region.rows(), needed.rows())
    }

    fn region(&self) -> Rect {
        if self.is_small() {
            self.around(STEPPING_MARGIN, 32 * self.shrink)
        } else {
            self.around(PANNING_MARGIN, 256 * self.shrink)
        }
    }

    /// The pixels in view, with a `margin` as a share of their extent, out to multiples of `grid`.
    fn around(&self, margin: f32, grid: u32) -> Rect {
        let columns = span(self.visible.x_range(), self.size[0], margin, grid);
        let rows = span(self.visible.y_range(), self.size[1], margin, grid);
        Rect { x: columns.start, y: rows.start, width: columns.end - columns.start, height: rows.end - rows.start }
    }
}

fn span(range: Rangef, len: u32, margin: f32, grid: u32) -> Range<u32> {
    let widened = range.expand(margin * range.span());
    let start = ((widened.min * len as f32) as u32 / grid * grid).min(len - 1);
    let end = ((widened.max * len as f32).ceil() as u32).next_multiple_of(grid).clamp(start + 1, len);
    start..end
}

fn contains(outer: Range<usize>, inner: Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
