//! Turns what a PNG's colour chunks say into an ICC profile and a tone map.

use crate::decode::bitmap::Pixel;
use crate::decode::heif::colour;
use crate::decode::heif::tone::{TOP_LEVEL, ToneMap};
use crate::format::heif::image::Nclx;
use crate::format::png::picture::Colours;
use moxcms::{Chromaticity, ColorPrimaries, ColorProfile, curve_from_gamma};

/// What writers put beside an sRGB chunk, or in its place (PNG 3, 11.3.2.5).
const SRGB_GAMMA: f32 = 0.45455;
const SRGB_CHROMATICITIES: [f32; 8] = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
const TOLERANCE: f32 = 0.005;

/// The profile that the pixels are in after any tone mapping. None means sRGB.
pub(super) fn profile(colours: &Colours) -> Option<Vec<u8>> {
    if let Some(nclx) = code_points(colours) {
        return colour::profile(if ToneMap::of(nclx).is_some() { ToneMap::result(nclx) } else { nclx });
    }
    if let Some(profile) = &colours.profile {
        return Some(profile.all().ok()?.into_owned());
    }
    if colours.is_srgb {
        return None;
    }
    of_calibration(colours)?.encode().ok()
}

/// Does nothing to a picture of ordinary range.
pub(super) fn tone_map(colours: &Colours, row: &mut [Pixel]) {
    let Some(map) = code_points(colours).and_then(ToneMap::of) else { return };
    for pixel in row {
        let levels = [0, 1, 2].map(|channel| u32::from(pixel[channel]) * TOP_LEVEL as u32 / 255);
        pixel[..3].copy_from_slice(&map.pixel(levels)[..3]);
    }
}

pub(super) fn tone_map_deep(colours: &Colours, pixels: &mut [[u16; 4]]) {
    let Some(map) = code_points(colours).and_then(ToneMap::of) else { return };
    for pixel in pixels {
        let levels = [0, 1, 2].map(|channel| u32::from(pixel[channel]) * TOP_LEVEL as u32 / u32::from(u16::MAX));
        pixel[..3].copy_from_slice(&map.deep_pixel(levels)[..3]);
    }
}

/// Video's narrow range is left to the other chunks.
fn code_points(colours: &Colours) -> Option<Nclx> {
    let [primaries, transfer, matrix, 1] = colours.code_points?.map(u16::from) else { return None };
    Some(Nclx { primaries, transfer, matrix, is_full_range: true })
}

/// None if gAMA and cHRM only approximate sRGB, or make no sense.
fn of_calibration(colours: &Colours) -> Option<ColorProfile> {
    let gamma = colours.gamma.filter(|gamma| (0.1..=10.0).contains(gamma) && (gamma - SRGB_GAMMA).abs() > TOLERANCE);
    let chromaticities = colours.chromaticities.filter(are_own_chromaticities);
    if gamma.is_none() && chromaticities.is_none() {
        return None;
    }

    let mut profile = unnamed_srgb();
    if let Some(gamma) = gamma {
        set_power(&mut profile, 1.0 / gamma);
    }
    if let Some(numbers) = chromaticities {
        let [white, red, green, blue] = [0, 2, 4, 6].map(|at| Chromaticity { x: numbers[at], y: numbers[at + 1] });
        profile.update_rgb_colorimetry(white.to_xyyb(), ColorPrimaries { red, green, blue });
    }
    Some(profile)
}

fn are_own_chromaticities(numbers: &[f32; 8]) -> bool {
    let [_, white_y, red_x, red_y, green_x, green_y, blue_x, blue_y] = *numbers;
    let gamut_area = ((green_x - red_x) * (blue_y - red_y) - (blue_x - red_x) * (green_y - red_y)).abs() / 2.0;
    let make_sense = numbers.iter().all(|number| *number <= 1.0) && white_y > 0.1 && gamut_area > 0.01;
    make_sense && numbers.iter().zip(SRGB_CHROMATICITIES).any(|(own, srgb)| (own - srgb).abs() > TOLERANCE)
}

/// With its name or its code points, it would still be taken for sRGB after it is changed.
fn unnamed_srgb() -> ColorProfile {
    let mut profile = ColorProfile::new_srgb();
    profile.description = None;
    profile.cicp = None;
    profile
}

fn set_power(profile: &mut ColorProfile, power: f32) {
    profile.red_trc = Some(curve_from_gamma(power));
    profile.green_trc = Some(curve_from_gamma(power));
    profile.blue_trc = Some(curve_from_gamma(power));
}
