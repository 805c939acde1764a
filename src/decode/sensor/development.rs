//! From a sensor's linear channels to the light that is shown: white balance, colour matrix, exposure and tone.

use crate::decode::sensor::curves::FULL;
use crate::decode::sensor::demosaic::FILTERS;
use crate::decode::sensor::photosites::Photosites;
use crate::photo::{Frame, Photo};

/// The second comes first, since it is usually the one for daylight.
const COLOUR_MATRICES: [u16; 2] = [0xC622, 0xC621];
const AS_SHOT_NEUTRAL: u16 = 0xC628;
const BASELINE_EXPOSURE: u16 = 0xC62A;

type Rgb = [f32; 3];
/// One for each channel.
type Levels = [f32; FILTERS];

/// How much of red, green and blue each filter passes.
const PASSES: [Rgb; FILTERS] =
    [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 1., 1.], [1., 0., 1.], [1., 1., 0.], [1., 1., 1.]];
/// The last of the filters that pass one primary.
const BLUE_FILTER: u8 = 2;
/// Real primary filters overlap by about this much, and unmixing them restores saturation.
const OVERLAP: f32 = 0.05;
const SRGB_TO_XYZ: [Rgb; 3] = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]];

/// About how many pixels along each side are looked at to judge balance and exposure.
const PROBES_A_SIDE: usize = 100;
/// Cameras meter grey well below a raw file's middle.
const METERING_GAIN: f32 = 1.5;
/// Where the brightest hundredth of a picture is put to start, if its file gives no exposure.
const HIGHLIGHT: f32 = 0.9;

pub(super) struct Development {
    /// Makes each channel of a neutral surface equal, and a full channel 1 or more.
    gains: Vec<f32>,
    /// Each channel's part in red, green and blue.
    mix: Vec<Rgb>,
    exposure: f32,
}

impl Development {
    pub(super) fn new(sensor: &Photosites, photo: &Photo, frame: &Frame) -> Self {
        let tag = |id: u16| photo.value(frame, id).map(|value| value.reals()).unwrap_or_default();
        let filters = sensor.filters();
        let probes = probes(sensor);
        let matrix = COLOUR_MATRICES.into_iter().map(tag).find(|matrix| matrix.len() == 3 * filters.len());

        let mut development = match matrix {
            None if filters.iter().any(|&filter| filter > BLUE_FILTER) => Self::complementary(&filters, &probes),
            _ => {
                let responses = match matrix {
                    Some(matrix) => matrix.chunks_exact(3).map(response_by_matrix).collect(),
                    None => responses_by_filter(&filters, OVERLAP),
                };
                Self::balanced(responses, &neutral(&tag(AS_SHOT_NEUTRAL), filters.len(), &probes))
            }
        };
        development.exposure = match tag(BASELINE_EXPOSURE).first() {
            Some(&stops) => METERING_GAIN * (stops as f32).clamp(-4.0, 4.0).exp2(),
            None => development.exposure_for(&probes),
        };
        development
    }

    /// `responses` are each channel's to red, green and blue, and `neutral` its level on a grey surface.
    fn balanced(mut responses: Vec<Rgb>, neutral: &[f32]) -> Self {
        for response in &mut responses {
            let total: f32 = response.iter().sum();
            *response = response.map(|part| part / total);
        }
        let strongest = neutral.iter().copied().fold(0.0, f32::max);
        let gains = neutral.iter().map(|level| strongest / level / FULL).collect();
        Self { gains, mix: unmix(&responses), exposure: 1.0 }
    }

    /// Each complementary filter sees two primaries, so the balance can be judged only once they are unmixed.
    fn complementary(filters: &[u8], probes: &[Levels]) -> Self {
        let mut development = Self::balanced(responses_by_filter(filters, 0.0), &vec![1.0; filters.len()]);

        let total_of = |primary: usize| probes.iter().map(|&probe| development.linear(probe)[primary]).sum::<f32>();
        let totals = [0, 1, 2].map(|primary| total_of(primary).max(1e-3));
        let [_, green, _] = totals;
        for mix in &mut development.mix {
            *mix = [0, 1, 2].map(|primary| mix[primary] * green / totals[primary]);
        }
        development
    }

    fn exposure_for(&self, probes: &[Levels]) -> f32 {
        let brightness = |&probe: &Levels| self.linear(probe).into_iter().fold(0.0, f32::max);
        let mut sorted: Vec<f32> = probes.iter().map(brightness).collect();
        sorted.sort_by(f32::total_cmp);
        (HIGHLIGHT / sorted[sorted.len() * 99 / 100]).clamp(1.0, 8.0)
    }

    #[inline]
    fn linear(&self, levels: Levels) -> Rgb {
        let mut light = [0.0; 3];
        for ((gain, mix), level) in self.gains.iter().zip(&self.mix).zip(levels) {
            // Clipping all channels at the first one's limit keeps blown highlights white.
            let clipped = (level * gain).min(1.0);
            for primary in 0..3 {
                light[primary] += mix[primary] * clipped;
            }
        }
        light
    }

    /// Linear light as it is to be shown.
    #[inline]
    pub(super) fn toned(&self, levels: Levels) -> Rgb {
        // A shoulder that is 1:1 in the shadows and reaches white where the sensor does.
        let white = self.exposure.max(1.0);
        let tone = |light: f32| light * (1.0 + light / (white * white)) / (1.0 + light);
        self.linear(levels).map(|light| tone((light * self.exposure).max(0.0)))
    }
}

fn probes(sensor: &Photosites) -> Vec<Levels> {
    // An odd step meets every cell of the usual patterns.
    let spread = |len: usize| (0..len).step_by((len / PROBES_A_SIDE) | 1);
    let mut probes = Vec::new();
    for y in spread(sensor.height) {
        for x in spread(sensor.width) {
            probes.push(sensor.levels(x, y));
        }
    }
    probes
}

/// Each channel's level on a grey surface: as the camera judged it, or else that of the picture as a whole.
fn neutral(as_shot: &[f64], channels: usize, probes: &[Levels]) -> Vec<f32> {
    let as_shot: Vec<f32> = as_shot.iter().map(|&level| level as f32).collect();
    if as_shot.len() != channels || as_shot.iter().any(|&level| level <= 0.0) {
        let total_of = |channel: usize| probes.iter().map(|probe| probe[channel]).sum::<f32>().max(1.0);
        return (0..channels).map(total_of).collect();
    }
    as_shot
}

/// From a channel's row of a colour matrix, which is its response to X, Y and Z.
fn response_by_matrix(row: &[f64]) -> Rgb {
    [0, 1, 2].map(|primary| row.iter().zip(SRGB_TO_XYZ).map(|(&part, from)| part as f32 * from[primary]).sum())
}

fn responses_by_filter(filters: &[u8], overlap: f32) -> Vec<Rgb> {
    filters.iter().map(|&filter| PASSES[usize::from(filter)].map(|passes| passes + overlap)).collect()
}

/// The least-squares inverse of the channels' responses to red, green and blue. Too few filters give grey.
fn unmix(responses: &[Rgb]) -> Vec<Rgb> {
    const LEAST_DETERMINANT: f32 = 1e-5;

    // The matrix of the normal equations. Its indices wrap round, which gives each cofactor its sign.
    let normal = |row: usize, column: usize| responses.iter().map(|each| each[row % 3] * each[column % 3]).sum::<f32>();
    let cofactor = |row: usize, column: usize| {
        normal(row + 1, column + 1) * normal(row + 2, column + 2)
            - normal(row + 1, column + 2) * normal(row + 2, column + 1)
    };
    let determinant: f32 = (0..3).map(|column| normal(0, column) * cofactor(0, column)).sum();
    if determinant.is_nan() || determinant.abs() < LEAST_DETERMINANT {
        return vec![[1.0 / responses.len() as f32; 3]; responses.len()];
    }

    let mut mix = Vec::new();
    for response in responses {
        let part = |row: usize| (0..3).map(|column| cofactor(row, column) * response[column]).sum::<f32>();
        mix.push([0, 1, 2].map(|row| part(row) / determinant));
    }
    mix
}
