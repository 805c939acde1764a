//! What a caller asks of a decode, and what it gets.

use crate::decode::bitmap::{Bitmap, Rect};
use crate::decode::icc::Output;

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// An index into the frame's renditions. None takes the best that decodes.
    pub rendition: Option<usize>,
    /// Bounds the longer side that the whole picture would have. Nothing is enlarged.
    pub max_side: Option<u32>,
    /// Part of the picture as stored, in the rendition's own pixels.
    pub region: Option<Rect>,
    /// Leave the picture as stored, for a caller that turns it itself.
    pub unturned: bool,
    pub output: Output,
}

pub(crate) struct Picture {
    pub bitmap: Bitmap,
    /// The index of the rendition that it shows.
    pub rendition: usize,
    /// What the viewer should know: damage, or why a better rendition was passed over.
    pub notices: Vec<String>,
    /// Whether part of its data is missing or unreadable.
    pub is_damaged: bool,
}
