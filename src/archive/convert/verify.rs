//! What a new file must pass before it is written: the checker, and a comparison with its source's picture.

use crate::archive::check::{Finding, Profile, Severity, check};
use crate::archive::convert::original::{Original, shown_orientation, view_of};
use crate::archive::convert::picture::Picture;
use crate::decode::{Bitmap, over_white};
use crate::error::{Fault, Result};
use crate::photo::Photo;
use std::borrow::Cow;

/// How far apart two pictures' levels may be, of 255.
struct Tolerance {
    mean: f64,
    worst: u8,
}

/// Two ways through a colour profile round differently.
const ROUNDING: Tolerance = Tolerance { mean: 1.0, worst: 12 };
/// JPEG blurs fine detail, most of all in colour, so pictures are first shrunk by [`BLOCK_SIDE`].
const COMPRESSION: Tolerance = Tolerance { mean: 6.0, worst: 128 };
const BLOCK_SIDE: u32 = 8;

/// The errors in a file that must be known as a `profile` without being told.
pub(super) fn errors(new: &Photo, profile: Profile) -> Result<Vec<Finding>> {
    let verdict = check(new, None);
    if !verdict.profiles.contains(&profile) {
        return Err(Fault::refused(format!("With this data, the file would be taken for {}.", new.format.label())));
    }
    Ok(verdict.findings.into_iter().filter(|finding| finding.severity == Severity::Error).collect())
}

pub(super) fn breach(error: &Finding) -> Fault {
    Fault::refused(format!("As it is, it would break {}: {}", error.reference(), error.message))
}

pub(super) fn same_picture(original: &Original, picture: &Picture, new: &Photo) -> Result<()> {
    let [frame] = &new.frames[..] else { return Err(Fault::refused("It would not read as one frame.")) };
    let orientation = if picture.is_turned { 1 } else { original.orientation() };
    if shown_orientation(frame) != orientation {
        return Err(Fault::refused("It would be turned another way."));
    }
    let Some(view) = original.view() else { return Ok(()) };

    let mut expected = Cow::Borrowed(view);
    if picture.is_turned {
        expected = Cow::Owned(view.clone().turned(original.orientation()));
    }
    let is_rough = picture.is_compressed_anew || original.is_view_reduced();
    if let Ok(shown) = view_of(new, frame)
        && frame.renditions[shown.rendition].is_main()
        && are_alike(&expected, shown.bitmap, is_rough)?
    {
        return Ok(());
    }
    Err(Fault::refused(if picture.left_out.is_empty() {
        "As it is, it would show a different picture.".into()
    } else {
        format!(
            "A copy of its data would look different, since the new file cannot keep {}.",
            picture.left_out.join(", ")
        )
    }))
}

fn are_alike(expected: &Bitmap, shown: Bitmap, is_rough: bool) -> Result<bool> {
    if (expected.width, expected.height) != (shown.width, shown.height) {
        return Ok(false);
    }
    if expected.pixels.as_flattened() == shown.pixels.as_flattened() {
        return Ok(true);
    }
    if !is_rough {
        return Ok(are_within(expected, &shown, &ROUNDING));
    }
    let width = shown.width.div_ceil(BLOCK_SIDE);
    let height = shown.height.div_ceil(BLOCK_SIDE);
    Ok(are_within(&expected.clone().resized(width, height)?, &shown.resized(width, height)?, &COMPRESSION))
}

/// Transparency counts as white, which is how a new file holds it.
fn are_within(one: &Bitmap, other: &Bitmap, tolerance: &Tolerance) -> bool {
    let mut sum = 0;
    for (pixel, other) in one.pixels.iter().zip(&other.pixels).filter(|(pixel, other)| pixel != other) {
        for channel in 0..3 {
            let error = over_white(pixel[channel], pixel[3]).abs_diff(over_white(other[channel], other[3]));
            if error > tolerance.worst {
                return false;
            }
            sum += u64::from(error);
        }
    }
    sum as f64 <= tolerance.mean * 3.0 * one.pixels.len() as f64
}
