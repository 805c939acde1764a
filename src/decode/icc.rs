//! Colour management: from a picture's profile to sRGB or to a display's.

use crate::container::{Role, id};
use crate::decode::bitmap::Bitmap;
use crate::photo::{Frame, Photo};
use crate::tags::display::profile_name;
use moxcms::{CmsError, ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};
use rayon::prelude::*;
use std::sync::Arc;

/// Values of Exif's ColorSpace.
const ADOBE_RGB: u64 = 2;
const UNCALIBRATED: u64 = 0xFFFF;
const INTEROP_INDEX: u16 = 1;
/// How many pixels one thread converts at a time.
const CHUNK_PIXELS: usize = 1 << 14;

pub(super) type Transform = Arc<Transform8BitExecutor>;

/// The colours that a decode should give.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Output {
    /// Profiles are ignored.
    Plain,
    #[default]
    Srgb,
    /// Those of this ICC profile.
    #[cfg(any(feature = "gui", test))]
    Display(Arc<Vec<u8>>),
}

impl Output {
    /// Fails, with the reason, unless `profile` describes an RGB device.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn display(profile: Vec<u8>) -> Result<Self, String> {
        let parsed = ColorProfile::new_from_slice(&profile).map_err(|_| "it is not an ICC profile")?;
        let transform = transform_between(&ColorProfile::new_srgb(), Layout::Rgba, &parsed, Layout::Rgba);
        if parsed.color_space == DataColorSpace::Rgb && transform.is_ok() {
            Ok(Self::Display(Arc::new(profile)))
        } else {
            Err("it does not describe an RGB display".into())
        }
    }
}

/// DCF marks Adobe RGB with an uncalibrated colour space and the index R03; some cameras use the value 2.
pub(crate) fn is_adobe_rgb(photo: &Photo, frame: &Frame) -> bool {
    let index = || photo.tiff()?.get(photo.ifd(frame, Role::Interop)?, INTEROP_INDEX);
    match photo.value(frame, id::COLOR_SPACE).and_then(|space| space.uint(0)) {
        Some(ADOBE_RGB) => true,
        Some(UNCALIBRATED) => index().is_some_and(|index| index.first_string() == b"R03"),
        _ => false,
    }
}

/// An ICC profile of Adobe RGB, for formats that have no marker for it.
pub(crate) fn adobe_rgb_profile() -> Option<Vec<u8>> {
    ColorProfile::new_adobe_rgb().encode().ok()
}

/// The profile that new files in sRGB carry.
pub(crate) fn srgb_profile() -> Option<Vec<u8>> {
    let mut profile = ColorProfile::new_srgb();
    // These codes would tell of video's matrix and narrow range.
    profile.cicp = None;
    profile.encode().ok()
}

/// Whether converting from this profile to sRGB would change no colour that the eye could tell.
pub(crate) fn is_like_srgb(profile: &[u8]) -> bool {
    const LEVELS: [u8; 6] = [0, 48, 96, 144, 200, 255];
    const TOLERANCE: u8 = 3;

    if has_srgbs_name(profile) {
        return true;
    }
    let Ok(from) = ColorProfile::new_from_slice(profile) else { return false };
    let Ok(transform) = transform_between(&from, Layout::Rgb, &ColorProfile::new_srgb(), Layout::Rgb) else {
        return false;
    };

    let mut colours = Vec::new();
    for red in LEVELS {
        for green in LEVELS {
            for blue in LEVELS {
                colours.extend([red, green, blue]);
            }
        }
    }
    let mut converted = vec![0; colours.len()];
    if transform.transform(&colours, &mut converted).is_err() {
        return false;
    }
    colours.iter().zip(converted).all(|(old, new)| old.abs_diff(new) <= TOLERANCE)
}

fn has_srgbs_name(profile: &[u8]) -> bool {
    profile_name(profile).is_some_and(|name| name.starts_with("sRGB IEC61966"))
}

fn transform_between(
    from: &ColorProfile,
    input: Layout,
    to: &ColorProfile,
    output: Layout,
) -> Result<Transform, CmsError> {
    from.create_transform_8bit(input, to, output, TransformOptions::default())
}

pub(super) fn inks_to_srgb(profile: &[u8]) -> Option<Transform> {
    let profile = ColorProfile::new_from_slice(profile).ok()?;
    if profile.color_space != DataColorSpace::Cmyk {
        return None;
    }
    // Four inks are laid out as RGBA is.
    transform_between(&profile, Layout::Rgba, &ColorProfile::new_srgb(), Layout::Rgb).ok()
}

/// `is_adobe_rgb` counts only for a picture without a profile.
pub(super) fn convert(
    bitmap: &mut Bitmap,
    profile: Option<&[u8]>,
    is_adobe_rgb: bool,
    output: &Output,
) -> Result<(), CmsError> {
    let is_srgb = match profile {
        Some(profile) => has_srgbs_name(profile),
        None => !is_adobe_rgb,
    };
    let to = match output {
        Output::Plain => return Ok(()),
        Output::Srgb if is_srgb => return Ok(()),
        Output::Srgb => ColorProfile::new_srgb(),
        #[cfg(any(feature = "gui", test))]
        Output::Display(profile) => ColorProfile::new_from_slice(profile)?,
    };
    let from = match profile {
        _ if is_srgb => ColorProfile::new_srgb(),
        Some(profile) => ColorProfile::new_from_slice(profile)?,
        None => ColorProfile::new_adobe_rgb(),
    };

    match from.color_space {
        DataColorSpace::Rgb => convert_colours(bitmap, &from, &to),
        DataColorSpace::Gray => convert_greys(bitmap, &from, &to),
        // The profile belongs to another rendition of the frame.
        _ => Ok(()),
    }
}

fn convert_colours(bitmap: &mut Bitmap, from: &ColorProfile, to: &ColorProfile) -> Result<(), CmsError> {
    let transform = transform_between(from, Layout::Rgba, to, Layout::Rgba)?;
    bitmap.pixels.par_chunks_mut(CHUNK_PIXELS).try_for_each(|pixels| {
        let before = pixels.concat();
        transform.transform(&before, pixels.as_flattened_mut())
    })
}

fn convert_greys(bitmap: &mut Bitmap, from: &ColorProfile, to: &ColorProfile) -> Result<(), CmsError> {
    let levels: Vec<u8> = (0..=255).collect();
    let mut greys = [[0; 3]; 256];
    transform_between(from, Layout::Gray, to, Layout::Rgb)?.transform(&levels, greys.as_flattened_mut())?;

    for pixel in &mut bitmap.pixels {
        for channel in 0..3 {
            pixel[channel] = greys[usize::from(pixel[channel])][channel];
        }
    }
    Ok(())
}
