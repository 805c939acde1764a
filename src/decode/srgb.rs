//! From light, CIE XYZ and CIE Lab to the levels of sRGB.

use std::sync::LazyLock;

type Matrix = [[f32; 3]; 3];

const FROM_XYZ: Matrix = [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]];
/// From XYZ relative to D50, adapted by the Bradford transform.
const FROM_XYZ_D50: Matrix =
    [[3.133_856, -1.616_867, -0.490_615], [-0.978_768, 1.916_142, 0.033_454], [0.071_945, -0.228_991, 1.405_243]];
/// The X and Z of D50's white, whose Y is 1.
const D50_X: f32 = 0.96422;
const D50_Z: f32 = 0.82521;

/// `a` and `b` are offset by 128. White is taken as the viewer's own.
pub(super) fn lab_to_srgb(lightness: u8, a: u8, b: u8) -> [u8; 3] {
    let y_root = (f32::from(lightness) / 2.55 + 16.0) / 116.0;
    let x_root = y_root + (f32::from(a) - 128.0) / 500.0;
    let z_root = y_root - (f32::from(b) - 128.0) / 200.0;

    let xyz = [D50_X * lab_cube(x_root), lab_cube(y_root), D50_Z * lab_cube(z_root)];
    apply(&FROM_XYZ_D50, xyz).map(srgb_byte)
}

/// Undoes Lab's cube root, which is a straight line near black.
fn lab_cube(root: f32) -> f32 {
    if root > 6.0 / 29.0 { root.powi(3) } else { (116.0 * root - 16.0) / 903.3 }
}

pub(super) fn xyz_to_linear(xyz: [f32; 3]) -> [f32; 3] {
    apply(&FROM_XYZ, xyz)
}

fn apply(matrix: &Matrix, [x, y, z]: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| row[0] * x + row[1] * y + row[2] * z)
}

/// Linear light, from 0 to 1, as an sRGB level.
pub(super) fn srgb_byte(light: f32) -> u8 {
    const STEPS: usize = 8191;
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..=STEPS).map(|step| (255.0 * srgb_signal(step as f32 / STEPS as f32) + 0.5) as u8).collect()
    });
    TABLE[((light * STEPS as f32 + 0.5) as usize).min(STEPS)]
}

/// Linear light, from 0 to 1, as an sRGB level of sixteen bits.
pub(super) fn srgb_word(light: f32) -> u16 {
    (f32::from(u16::MAX) * srgb_signal(light) + 0.5) as u16
}

/// sRGB's curve, from 0 to 1.
pub(super) fn srgb_signal(light: f32) -> f32 {
    if light < 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
