//! Which pixels of a picture each pixel of the result is the mean of. A view can be carried through a turn and a crop
//! and shared out among tiles, so every part is shrunk as soon as it is decoded.

use crate::decode::bitmap::Rect;
use crate::format::heif::image::Image;
use std::ops::Range;

/// A run of cells side by side. There is at least one, and none is empty.
#[derive(Clone)]
pub(super) struct Axis {
    edges: Vec<u32>,
}

/// What of an axis falls on a tile or a layer.
pub(super) struct AxisPart {
    /// Counted from the tile's or layer's own edge.
    pub axis: Axis,
    pub first_cell: usize,
}

impl Axis {
    fn new(start: u32, len: u32, factor: u32) -> Self {
        let end = start + len;
        Self { edges: (start..end).step_by(factor as usize).chain([end]).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.edges.len() - 1
    }

    pub(super) fn cell(&self, index: usize) -> Range<usize> {
        self.edges[index] as usize..self.edges[index + 1] as usize
    }

    pub(super) fn span(&self) -> Range<usize> {
        self.edges[0] as usize..self.edges[self.len()] as usize
    }

    /// None if it does not meet the `len` pixels from `start`.
    pub(super) fn part(&self, start: i64, len: u32) -> Option<AxisPart> {
        let low = start.max(self.span().start as i64);
        let high = (start + i64::from(len)).min(self.span().end as i64);
        if low >= high {
            return None;
        }

        let first_cell = self.edges.partition_point(|&edge| i64::from(edge) <= low) - 1;
        let last_edge = self.edges.partition_point(|&edge| i64::from(edge) < high);
        let inside = |&edge: &u32| (i64::from(edge).clamp(low, high) - start) as u32;
        let edges = self.edges[first_cell..=last_edge].iter().map(inside).collect();
        Some(AxisPart { axis: Self { edges }, first_cell })
    }

    fn mirror(&mut self, side: u32) {
        self.edges.reverse();
        for edge in &mut self.edges {
            *edge = side - *edge;
        }
    }

    fn shift(&mut self, by: u32) {
        for edge in &mut self.edges {
            *edge += by;
        }
    }
}

#[derive(Clone)]
pub(super) struct View {
    pub columns: Axis,
    pub rows: Axis,
}

impl View {
    /// Squares with the side `factor`, and what is left of them at the right and the bottom.
    pub(super) fn new(region: Rect, factor: u32) -> Self {
        Self { columns: Axis::new(region.x, region.width, factor), rows: Axis::new(region.y, region.height, factor) }
    }

    /// Of the result.
    pub(super) fn size(&self) -> (u32, u32) {
        (self.columns.len() as u32, self.rows.len() as u32)
    }

    pub(super) fn region(&self) -> Rect {
        let (columns, rows) = (self.columns.span(), self.rows.span());
        Rect { x: columns.start as u32, y: rows.start as u32, width: columns.len() as u32, height: rows.len() as u32 }
    }

    pub(super) fn shrinks(&self) -> bool {
        self.size() != (self.region().width, self.region().height)
    }

    /// The same pixels, before the image is cropped and turned.
    pub(super) fn in_content_of(&self, image: &Image) -> Self {
        let mut view = self.clone();
        let [width, height] = image.size();
        let [across, down] = image.turn.moved([1.0, 1.0]);
        if across < 0.0 {
            view.columns.mirror(width);
        }
        if down < 0.0 {
            view.rows.mirror(height);
        }
        if image.turn.is_sideways() {
            std::mem::swap(&mut view.columns, &mut view.rows);
        }

        view.columns.shift(image.crop.x);
        view.rows.shift(image.crop.y);
        view
    }

    /// Nearly the same part of a picture that has the size `to` where this one has `from`.
    pub(super) fn stretched(&self, from: [u32; 2], to: [u32; 2]) -> Self {
        let stretch = |axis: &Axis, from: u32, to: u32| {
            let start = axis.span().start as u64 * u64::from(to) / u64::from(from);
            let end = (axis.span().end as u64 * u64::from(to)).div_ceil(from.into());
            let len = (end - start) as u32;
            Axis::new(start as u32, len, (len / axis.len() as u32).max(1))
        };
        Self { columns: stretch(&self.columns, from[0], to[0]), rows: stretch(&self.rows, from[1], to[1]) }
    }
}
