//! A TIFF's own conversion from YCbCr to RGB (TIFF 6.0, sections 20 and 21).

use crate::container::id;
use crate::decode::layout::Layout;

/// The shares of red, green and blue in JPEG's luma.
const JPEG_SHARES: [f32; 3] = [0.299, 0.587, 0.114];
const JPEG_SCALES: [Scale; 3] =
    [Scale { zero: 0.0, gain: 1.0 }, Scale { zero: 128.0, gain: 1.0 }, Scale { zero: 128.0, gain: 1.0 }];
/// Shares that differ by less are the same ones, rounded another way.
const SHARE_TOLERANCE: f32 = 0.002;

#[derive(Clone, Copy)]
pub(super) struct YCbCr {
    /// The shares of red, green and blue in luma.
    shares: [f32; 3],
    /// Of luma, Cb and Cr.
    scales: [Scale; 3],
}

/// From one channel's codes to its levels.
#[derive(Clone, Copy, PartialEq)]
struct Scale {
    /// The code of level zero.
    zero: f32,
    gain: f32,
}

impl Scale {
    fn level(self, code: u8) -> f32 {
        (f32::from(code) - self.zero) * self.gain
    }
}

impl YCbCr {
    pub(super) fn of(layout: &Layout) -> Self {
        Self {
            shares: tagged_shares(layout).unwrap_or(JPEG_SHARES),
            scales: tagged_scales(layout).unwrap_or(JPEG_SCALES),
        }
    }

    /// Whether this is the conversion that a JPEG decoder makes by itself.
    pub(super) fn is_jpegs(&self) -> bool {
        self.scales == JPEG_SCALES
            && self.shares.iter().zip(JPEG_SHARES).all(|(own, usual)| (own - usual).abs() < SHARE_TOLERANCE)
    }

    #[inline]
    pub(super) fn to_rgb(self, codes: [u8; 3]) -> [u8; 3] {
        let [luma, cb, cr] = [0, 1, 2].map(|channel| self.scales[channel].level(codes[channel]));
        let [red_share, green_share, blue_share] = self.shares;

        let red = luma + cr * (2.0 - 2.0 * red_share);
        let blue = luma + cb * (2.0 - 2.0 * blue_share);
        let green = (luma - red_share * red - blue_share * blue) / green_share;
        [red, green, blue].map(|level| (level + 0.5) as u8)
    }
}

fn tagged_shares(layout: &Layout) -> Option<[f32; 3]> {
    match layout.tiff.reals(layout.ifd, id::YCBCR_COEFFICIENTS)[..] {
        [red, green, blue] if green > 0.0 => Some([red as f32, green as f32, blue as f32]),
        _ => None,
    }
}

/// None unless ReferenceBlackWhite makes sense.
fn tagged_scales(layout: &Layout) -> Option<[Scale; 3]> {
    let codes = layout.tiff.reals(layout.ifd, id::REFERENCE_BLACK_WHITE);
    let [black, white, cb_zero, cb_top, cr_zero, cr_top] = codes[..] else { return None };
    // A chroma zero at code 0 is the tag's default for RGB, copied by mistake.
    let makes_sense = cb_zero > 0.0 && white > black + 1.0 && cb_top > cb_zero + 1.0 && cr_top > cr_zero + 1.0;
    if !makes_sense {
        return None;
    }

    // Deep samples have been narrowed to bytes by the time that they are converted.
    let are_deep = codes.iter().any(|&code| code > 256.0);
    let to_byte = if are_deep { 255.0 / (2_f64.powi(layout.bits[0].into()) - 1.0) } else { 1.0 };
    let scale = |zero: f64, top: f64, top_level: f64| Scale {
        zero: (zero * to_byte) as f32,
        gain: (top_level / ((top - zero) * to_byte)) as f32,
    };
    Some([scale(black, white, 255.0), scale(cb_zero, cb_top, 127.0), scale(cr_zero, cr_top, 127.0)])
}
