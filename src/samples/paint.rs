//! Paints the sample scenes: a lake among mountains at several hours, with balloons and a boat.

use crate::decode::Bitmap;
use rayon::prelude::*;

type Colour = [f32; 3];

#[derive(Clone, Copy)]
pub(super) struct Light {
    zenith: Colour,
    horizon: Colour,
    sun: Colour,
    land: Colour,
    /// Across from the left and up from the shore, in picture heights.
    sun_at: (f32, f32),
    has_stars: bool,
}

pub(super) const DAWN: Light = Light {
    zenith: [48., 84., 148.],
    horizon: [255., 190., 140.],
    sun: [255., 240., 200.],
    land: [30., 40., 72.],
    sun_at: (0.72, 0.27),
    has_stars: false,
};
pub(super) const NOON: Light = Light {
    zenith: [44., 122., 204.],
    horizon: [208., 232., 244.],
    sun: [255., 255., 244.],
    land: [24., 74., 68.],
    sun_at: (0.2, 0.56),
    has_stars: false,
};
pub(super) const DUSK: Light = Light {
    zenith: [58., 40., 104.],
    horizon: [252., 136., 84.],
    sun: [255., 214., 140.],
    land: [36., 22., 52.],
    sun_at: (0.38, 0.22),
    has_stars: false,
};
pub(super) const NIGHT: Light = Light {
    zenith: [8., 14., 40.],
    horizon: [56., 88., 132.],
    sun: [232., 238., 250.],
    land: [8., 14., 28.],
    sun_at: (0.66, 0.48),
    has_stars: true,
};

#[derive(Clone)]
pub(super) struct Scene {
    pub light: Light,
    /// Chooses the mountains.
    pub seed: u32,
    /// Each balloon's place across (0 to 1), height above the shore, and radius.
    pub balloons: Vec<(f32, f32, f32)>,
    /// The boat's place across.
    pub boat: Option<f32>,
}

/// How far down the picture the shore lies.
const SHORE: f32 = 0.68;

fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    std::array::from_fn(|at| from[at] + (to[at] - from[at]) * share.clamp(0.0, 1.0))
}

fn hash(seed: u32, index: i32) -> f32 {
    let mixed = (index as u32).wrapping_mul(0x9E37_79B1) ^ seed.wrapping_mul(0x85EB_CA6B);
    let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D);
    ((mixed ^ mixed >> 13).wrapping_mul(0x297A_2D39) >> 8) as f32 / (1 << 24) as f32
}

/// A ragged line between 0 and 1.
fn ridge(seed: u32, x: f32) -> f32 {
    let octave = |level: u32| {
        let x = x * (1 << level) as f32;
        let [left, right] = [0, 1].map(|step| hash(seed + level, x.floor() as i32 + step));
        (left + (right - left) * (x - x.floor())) / (2 << level) as f32
    };
    (0..6).map(octave).sum()
}

impl Scene {
    pub(super) fn paint(&self, width: u32, height: u32) -> Bitmap {
        let (span, step) = (width as f32 / height as f32, 1.0 / height as f32);
        let pixel = |index: u32| {
            let (x, y) = ((index % width) as f32, (index / width) as f32);
            let samples = [(0.125, 0.375), (0.375, 0.875), (0.625, 0.125), (0.875, 0.625)]
                .map(|(dx, dy)| self.colour((x + dx) * step, SHORE - (y + dy) * step, span));
            let [red, green, blue] =
                [0, 1, 2].map(|at| (samples.iter().map(|sample| sample[at]).sum::<f32>() / 4.0) as u8);
            [red, green, blue, 255]
        };
        Bitmap { width, height, pixels: (0..width * height).into_par_iter().map(pixel).collect() }
    }

    /// `up` is the height above the shore; below it lies the lake.
    fn colour(&self, x: f32, up: f32, span: f32) -> Colour {
        const WATERLINE: f32 = -0.14;
        if let Some(colour) = self.boat.and_then(|across| self.boat_at(x - across * span, up - WATERLINE)) {
            return colour;
        }
        if up >= 0.0 {
            return self.above(x, up, span);
        }
        let ripple = (ridge(77, (-up).sqrt() * 70.0) - 0.5) * 0.12 * -up;
        let boat = self.boat.and_then(|across| self.boat_at(x + ripple - across * span, WATERLINE - up));
        mix(
            boat.unwrap_or_else(|| self.above(x + ripple, -up * 1.15, span)),
            mix(self.light.zenith, self.light.land, 0.5),
            0.22 - up * 0.9,
        )
    }

    fn above(&self, x: f32, up: f32, span: f32) -> Colour {
        let light = &self.light;
        if let Some(colour) = self.balloons.iter().enumerate().find_map(|(index, &(across, high, radius))| {
            balloon(index, (x - across * span) / radius, (up - high) / radius)
        }) {
            return mix(colour, light.horizon, 0.1);
        }
        let from_sun = (x - light.sun_at.0 * span).hypot(up - light.sun_at.1);
        let sky = mix(
            mix(light.horizon, light.zenith, (up / SHORE).powf(0.9) * 1.15 - 0.15),
            light.sun,
            0.6 * (-from_sun * 8.0).exp(),
        );
        let pines = 0.03 * hash(self.seed, (x * 70.0) as i32) * (1.0 - ((x * 70.0).fract() * 2.0 - 1.0).abs());
        for layer in (0..4).rev() {
            let nearness = layer as f32 / 3.0;
            let top = (0.33 - 0.28 * nearness) * ridge(self.seed * 31 + layer * 7, x * (2.6 + nearness) + 3.0)
                + 0.035 * (1.0 - nearness);
            if up < top + if layer == 3 { pines } else { 0.0 } {
                let slope = mix(mix(light.zenith, light.horizon, 0.42), light.land, 0.15 + 0.85 * nearness);
                return mix(slope, light.horizon, (top - up) * 2.2 * (1.0 - nearness));
            }
        }
        let cell = ((x * 420.0) as i32).wrapping_mul(7919) + (up * 420.0) as i32;
        match from_sun {
            ..0.035 => light.sun,
            _ if light.has_stars && hash(5, cell) > 0.9975 => mix(sky, light.sun, up * 2.0 * hash(6, cell)),
            _ => sky,
        }
    }

    fn boat_at(&self, x: f32, up: f32) -> Option<Colour> {
        let is_hull = (0.0..0.014).contains(&up) && x.abs() < 0.05 + up;
        let is_mast = (0.0..0.17).contains(&up) && x.abs() < 0.0012;
        let is_mainsail = up > 0.022 && x < -0.003 && -x < 0.062 * (1.0 - (up / 0.168).powi(2));
        let is_jib = up > 0.02 && x > 0.004 && x < 0.066 * (1.0 - up / 0.15);
        let sail = mix([255.0; 3], self.light.horizon, 0.35 + x.abs() * 4.0);
        (is_hull || is_mast)
            .then_some(self.light.land)
            .or(is_mainsail.then_some(sail))
            .or(is_jib.then_some([226., 84., 60.]))
    }
}

/// In units of its radius, from the middle of its envelope.
fn balloon(index: usize, x: f32, up: f32) -> Option<Colour> {
    const STRIPES: [[Colour; 2]; 2] = [[[222., 62., 52.], [252., 238., 214.]], [[250., 190., 60.], [32., 130., 150.]]];
    let half_width =
        if up > -0.45 { (1.0 - up * up).max(0.0).sqrt() } else { 0.893 + (up + 0.45) * (0.5 - (up + 0.45) * 0.3) };
    if up > -1.32 && x.abs() < half_width {
        let turn = (x / half_width).asin();
        let stripe = STRIPES[index % 2][(turn * 2.86 + 8.5) as usize % 2];
        return Some(mix([30., 24., 56.], stripe, 0.62 + 0.38 * (turn - 0.55).cos() + 0.06 * up));
    }
    let is_rope = (-1.55..-1.3).contains(&up) && (x.abs() - (0.12 + (up + 1.55) * 0.42)).abs() < 0.012;
    (is_rope || ((-1.74..-1.55).contains(&up) && x.abs() < 0.135)).then_some([78., 52., 40.])
}
