//! What the decoders share that can only give a whole picture at once.

use crate::container::limits;
use crate::decode::bitmap::{Bitmap, Rect};
use crate::decode::canvas::Canvas;
use crate::decode::target::Target;
use crate::error::{Fault, Result};

/// Refuses a picture that is far larger than its data could fill, before any memory is set aside for it.
pub(super) fn check_claim([width, height]: [u32; 2], stored: u64) -> Result<()> {
    let possible = limits::FREE_PIXELS.saturating_add(stored.saturating_mul(limits::PIXELS_PER_BYTE));
    if u64::from(width) * u64::from(height) > possible {
        return Err(Fault::malformed(format!("{stored} bytes cannot hold a picture of {width} × {height}")));
    }
    Ok(())
}

/// The target's region of a picture, shrunk as far as the target allows.
pub(super) fn part_wanted(mut whole: Bitmap, has_alpha: bool, target: &Target) -> Result<Bitmap> {
    if target.shrink() == 1 && target.region == Rect::whole(whole.width, whole.height) {
        return Ok(whole);
    }

    let canvas = Canvas::new(target.region, target.shrink(), has_alpha)?;
    let mut brush = canvas.brush();
    let rows = target.region.rows();
    for (y, row) in whole.rows_mut().enumerate().take(rows.end).skip(rows.start) {
        brush.paint(y, &mut row[target.region.columns()]);
    }
    drop(brush);
    Ok(canvas.finish())
}
