//! LogL and 32-bit LogLuv: run-length coded byte planes of log luminance and CIE u′v′.

use crate::decode::layout::Place;
use crate::decode::srgb::{srgb_byte, xyz_to_linear};

/// Codes to one unit of u′ or v′.
const CHROMATICITY_SCALE: f32 = 410.0;

/// Rows of sRGB bytes: one a pixel for LogL, three for LogLuv.
pub(super) fn decode(mut data: &[u8], channels: usize, place: Place) -> Vec<u8> {
    let mut out = Vec::new();
    for _ in 0..place.rows {
        if add_row(&mut out, &mut data, channels, place.width).is_none() {
            break;
        }
    }
    out
}

/// None, with nothing added, if the data ends within the row.
fn add_row(out: &mut Vec<u8>, data: &mut &[u8], channels: usize, width: usize) -> Option<()> {
    let high_bytes = take_plane(data, width)?;
    let low_bytes = take_plane(data, width)?;
    let luminances = high_bytes.into_iter().zip(low_bytes).map(|(high, low)| luminance([high, low]));
    if channels == 1 {
        out.extend(luminances.map(srgb_byte));
        return Some(());
    }

    let u_codes = take_plane(data, width)?;
    let v_codes = take_plane(data, width)?;
    for (y, (u, v)) in luminances.zip(u_codes.into_iter().zip(v_codes)) {
        out.extend(colour(y, u, v));
    }
    Some(())
}

/// The code counts 256ths of a stop, from 64 stops below white. Negative light is black.
fn luminance(code: [u8; 2]) -> f32 {
    let code = i16::from_be_bytes(code);
    if code > 0 { ((f32::from(code) + 0.5) / 256.0 - 64.0).exp2() } else { 0.0 }
}

fn colour(y: f32, u_code: u8, v_code: u8) -> [u8; 3] {
    let u = (f32::from(u_code) + 0.5) / CHROMATICITY_SCALE;
    let v = (f32::from(v_code) + 0.5) / CHROMATICITY_SCALE;
    let x = y * 9.0 * u / (4.0 * v);
    let z = y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v);
    xyz_to_linear([x, y, z]).map(srgb_byte)
}

/// One byte of each pixel in a row. A code under 128 counts literal bytes, and any other starts a run of two or more.
fn take_plane(data: &mut &[u8], width: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(width);
    while bytes.len() < width {
        let code = usize::from(*data.split_off_first()?);
        if code < 128 {
            bytes.extend(data.split_off(..code)?);
        } else {
            bytes.extend(std::iter::repeat_n(*data.split_off_first()?, code - 128 + 2));
        }
    }
    bytes.truncate(width);
    Some(bytes)
}
