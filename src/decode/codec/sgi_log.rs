//! LogL and 32-bit LogLuv: run-length coded byte planes of log luminance and CIE u′v′.

use crate::decode::colour::{srgb_byte, xyz_to_linear};
use crate::decode::layout::Place;

/// Rows of sRGB bytes: one a pixel for LogL, three for LogLuv.
pub(super) fn decode(mut data: &[u8], channels: usize, place: Place) -> Vec<u8> {
    let mut out = Vec::new();
    for _ in 0..place.rows {
        let planes: Option<Vec<Vec<u8>>> = (0..=channels).map(|_| plane(&mut data, place.width)).collect();
        let Some(planes) = planes else { break };
        for (x, (&high, &low)) in planes[0].iter().zip(&planes[1]).enumerate().take(place.width) {
            let log = i16::from_be_bytes([high, low]);
            let y = if log > 0 { ((f32::from(log) + 0.5) / 256.0 - 64.0).exp2() } else { 0.0 };
            if channels == 1 {
                out.push(srgb_byte(y));
                continue;
            }
            let [u, v] = [2, 3].map(|index| (f32::from(planes[index][x]) + 0.5) / 410.0);
            out.extend(
                xyz_to_linear([y * 9.0 * u / (4.0 * v), y, y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v)]).map(srgb_byte),
            );
        }
    }
    out
}

fn plane(data: &mut &[u8], width: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(width);
    while bytes.len() < width {
        match usize::from(*data.split_off_first()?) {
            count @ ..128 => bytes.extend(data.split_off(..count)?),
            count => bytes.extend(std::iter::repeat_n(*data.split_off_first()?, count - 126)),
        }
    }
    Some(bytes)
}
