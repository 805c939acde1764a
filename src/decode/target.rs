//! What each decoder is asked for, and what it answers with.

use crate::decode::bitmap::{Bitmap, DeepBitmap, Rect};
use crate::decode::icc::Output;
use crate::decode::progress::Progress;

/// What a decoder is asked for: `region` of the stored picture, at no less than `size`.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub region: Rect,
    pub size: (u32, u32),
    pub output: &'a Output,
    pub progress: &'a Progress,
}

impl Target<'_> {
    /// The largest whole factor that the region can shrink by.
    pub(super) fn shrink(&self) -> u32 {
        (self.region.width / self.size.0).min(self.region.height / self.size.1).max(1)
    }
}

pub(super) struct Decoded {
    pub bitmap: Bitmap,
    /// The profile that the bitmap's colours are still in.
    pub profile: Option<Vec<u8>>,
    pub damaged: bool,
}

/// As `Decoded`, in sixteen bits, and always whole.
pub(super) struct DecodedDeep {
    pub bitmap: DeepBitmap,
    pub profile: Option<Vec<u8>>,
    pub damaged: bool,
}
