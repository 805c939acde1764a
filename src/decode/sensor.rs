//! Develops sensor data: levels, white balance, colour matrix and tone. DNG's tags are used where they exist, and
//! otherwise the picture is taken to average to grey.

use crate::container::{ByteOrder, id};
use crate::decode::bitmap::{DeepBitmap, Rect, buffer};
use crate::decode::canvas::Canvas;
use crate::decode::colour::{Row, srgb_byte, srgb_word};
use crate::decode::demosaic::{FILTERS, Mosaic};
use crate::decode::layout::{Layout, Number, photometric};
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::decode::{raster, samples};
use crate::error::{Fault, Result};
use crate::photo::{Frame, Photo};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

const PLANE_COLOURS: u16 = 0xC616;
const LINEARIZATION: u16 = 0xC618;
const BLACK_REPEAT: u16 = 0xC619;
const BLACK_LEVEL: u16 = 0xC61A;
const WHITE_LEVEL: u16 = 0xC61D;
const COLOUR_MATRICES: [u16; 2] = [0xC622, 0xC621];
const AS_SHOT_NEUTRAL: u16 = 0xC628;
const BASELINE_EXPOSURE: u16 = 0xC62A;
const ACTIVE_AREA: u16 = 0xC68D;
const LINEAR_OPCODES: u16 = 0xC741;

const FULL: f32 = 65_535.0;
/// How much of red, green and blue each filter passes.
const PASSES: [[f32; 3]; FILTERS] =
    [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 1., 1.], [1., 0., 1.], [1., 1., 0.], [1., 1., 1.]];
const SRGB_TO_XYZ: [[f32; 3]; 3] = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]];

/// Linear samples from black to [`FULL`].
struct Sensor {
    data: Vec<u16>,
    width: usize,
    samples: usize,
    mosaic: Option<Mosaic>,
}

impl Sensor {
    fn filters(&self) -> Vec<u8> {
        let planes = if self.samples == 1 { vec![6] } else { (0..self.samples as u8).collect() };
        self.mosaic.as_ref().map_or(planes, |mosaic| mosaic.filters.clone())
    }

    fn levels(&self, x: usize, y: usize) -> [f32; FILTERS] {
        match &self.mosaic {
            Some(mosaic) => mosaic.levels(&self.data, self.width, x, y),
            None => std::array::from_fn(|at| {
                self.data[(y * self.width + x) * self.samples + at.min(self.samples - 1)].into()
            }),
        }
    }
}

pub(super) fn picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<Decoded> {
    let (sensor, damaged) = read(layout, target)?;
    let development =
        Development::new(&sensor, |tag| photo.value(frame, tag).map(|value| value.reals()).unwrap_or_default());
    let region = target.region;
    let canvas = Canvas::new(region, target.shrink(), false)?;
    target.progress.begin(region.rows().len());
    region.rows().into_par_iter().step_by(64).try_for_each(|top| {
        let mut brush = canvas.brush();
        (top..(top + 64).min(region.rows().end)).try_for_each(|y| {
            brush.paint(y, &mut region.columns().map(|x| development.pixel(sensor.levels(x, y))).collect::<Vec<_>>());
            target.progress.step()
        })
    })?;
    Ok(Decoded { bitmap: canvas.finish(), profile: None, damaged })
}

pub(super) fn deep_picture(photo: &Photo, frame: &Frame, layout: &Layout, target: &Target) -> Result<DecodedDeep> {
    let (sensor, damaged) = read(layout, target)?;
    let development =
        Development::new(&sensor, |tag| photo.value(frame, tag).map(|value| value.reals()).unwrap_or_default());

    let mut bitmap = DeepBitmap::blank(layout.width as u32, layout.height as u32)?;
    target.progress.begin(layout.height);
    bitmap.pixels.par_chunks_mut(layout.width).enumerate().try_for_each(|(y, row)| {
        for (x, pixel) in row.iter_mut().enumerate() {
            let [red, green, blue] = development.toned(sensor.levels(x, y)).map(srgb_word);
            *pixel = [red, green, blue, u16::MAX];
        }
        target.progress.step()
    })?;
    Ok(DecodedDeep { bitmap, profile: None, damaged })
}

fn read(layout: &Layout, target: &Target) -> Result<(Sensor, bool)> {
    let (tiff, ifd, width, samples) = (layout.tiff, layout.ifd, layout.width, layout.bits.len());
    if samples > 4 || (layout.photometric == photometric::CFA && samples != 1) {
        return Err(Fault::unsupported(format!("sensor data of {samples} samples a pixel")));
    }
    let area = tiff.uints(ifd, ACTIVE_AREA);
    let origin = (area.get(1).map_or(0, |&left| left as usize), area.first().map_or(0, |&top| top as usize));
    let mosaic = (layout.photometric == photometric::CFA).then(|| {
        let bytes = |tag: u16| Vec::from_iter(tiff.uints(ifd, tag).into_iter().map(|number| number.min(255) as u8));
        let (repeat, planes) = (bytes(id::CFA_REPEAT), bytes(PLANE_COLOURS));
        let pattern = Vec::from_iter(
            bytes(id::CFA_PATTERN).into_iter().map(|plane| planes.get(usize::from(plane)).copied().unwrap_or(plane)),
        );
        let side = |at: usize| repeat.get(at).map_or(2, |&side| usize::from(side));
        Mosaic::new(side(1), side(0), &pattern, origin)
    });
    let mosaic = mosaic.transpose()?;
    let (curves, lost_pixels) = (Curves::new(layout, origin), AtomicUsize::new(0));
    let data: Mutex<Vec<u16>> = Mutex::new(buffer((width * layout.height * samples) as u64)?);
    let damaged = raster::read_rows(layout, Rect::whole(width as u32, layout.height as u32), target.progress, || {
        |y: usize, row: Row, lost: &[std::ops::Range<usize>]| {
            let mut linear = match row {
                Row::Bytes(levels) => curves.linear_row(y, levels.iter().map(|&level| level.into())),
                Row::Words(levels) => curves.linear_row(y, levels.iter().copied()),
            };
            lost_pixels.fetch_add(lost.iter().map(|columns| columns.len()).sum(), Relaxed);
            lost.iter().for_each(|columns| linear[columns.start * samples..columns.end * samples].fill(0));
            data.lock().unwrap_or_else(PoisonError::into_inner)[y * linear.len()..][..linear.len()]
                .copy_from_slice(&linear);
        }
    })?;
    if lost_pixels.into_inner() > width * layout.height / 2 {
        return Err(Fault::malformed("most of the sensor data is missing"));
    }
    Ok((Sensor { data: data.into_inner().unwrap_or_else(PoisonError::into_inner), width, samples, mosaic }, damaged))
}

/// From stored to linear levels (DNG 1.4, chapter 5): a table for each sample of each cell of the black pattern.
struct Curves {
    tables: Vec<Vec<u16>>,
    /// Samples in one row of the pattern, and its rows.
    size: (usize, usize),
    /// Where in the pattern the picture's first sample falls.
    phase: (usize, usize),
}

impl Curves {
    fn new(layout: &Layout, origin: (usize, usize)) -> Self {
        let (reals, samples) = (|tag: u16| layout.tiff.reals(layout.ifd, tag), layout.bits.len());
        let (stored, blacks, whites, repeat) =
            (reals(LINEARIZATION), reals(BLACK_LEVEL), reals(WHITE_LEVEL), reals(BLACK_REPEAT));
        let side = |at: usize| repeat.get(at).map_or(1, |&side| (side as usize).clamp(1, 8));
        let (columns, rows, levels) = (side(1), side(0), 1_usize << samples::depth(layout));
        let polynomials =
            layout.tiff.get(layout.ifd, LINEAR_OPCODES).map(|list| polynomials(&list.bytes)).unwrap_or_default();
        let is_scaled = layout.bits[0] > 16 || layout.number != Number::Unsigned;
        let table = |index: usize| {
            let top = stored.last().copied().unwrap_or((levels - 1) as f64);
            let white = whites.get(index % samples).or(whites.first()).copied().filter(|_| !is_scaled).unwrap_or(top);
            let black = blacks.get(index).or(blacks.first()).copied().unwrap_or(0.0);
            let terms =
                polynomials.iter().find(|(planes, _)| planes.contains(&(index % samples))).map(|(_, terms)| terms);
            let linear = |level: usize| {
                let share =
                    (stored.get(level).or(stored.last()).copied().unwrap_or(level as f64) - black) / (white - black);
                (terms.map_or(share, |terms| terms.iter().rev().fold(0.0, |sum, term| sum * share + term))
                    * f64::from(FULL)) as u16
            };
            (0..levels).map(linear).collect()
        };
        let phase = ((columns - origin.0 % columns) * samples, rows - origin.1 % rows);
        Self { tables: (0..columns * rows * samples).map(table).collect(), size: (columns * samples, rows), phase }
    }

    fn linear_row(&self, y: usize, levels: impl Iterator<Item = u16>) -> Vec<u16> {
        let tables = self.tables[(y + self.phase.1) % self.size.1 * self.size.0..][..self.size.0]
            .iter()
            .cycle()
            .skip(self.phase.0);
        levels.zip(tables).map(|(level, table)| table[usize::from(level).min(table.len() - 1)]).collect()
    }
}

/// The MapPolynomial opcodes of a list, with the planes that each is for. Lossy DNG keeps its tone curve there.
fn polynomials(list: &[u8]) -> Vec<(std::ops::Range<usize>, Vec<f64>)> {
    const MAP_POLYNOMIAL: usize = 8;
    let number = |at: usize| ByteOrder::Big.uint_at(list, at, 4).map(|number| number as usize);
    let starts = std::iter::successors(Some(4), |&at| Some(at + 16 + number(at + 12)?));
    let polynomial = |at: usize| {
        let (plane, planes, degree) = (number(at + 32)?, number(at + 36)?, number(at + 48)?.min(8));
        let term = |power: usize| ByteOrder::Big.uint_at(list, at + 52 + 8 * power, 8).map(f64::from_bits);
        Some((plane..plane + planes, (0..=degree).map(term).collect::<Option<_>>()?))
    };
    starts.take(64).filter(|&at| number(at) == Some(MAP_POLYNOMIAL)).filter_map(polynomial).collect()
}

struct Development {
    /// Makes each channel of a neutral surface equal, and a full channel 1 or more.
    gains: Vec<f32>,
    /// Each channel's part in red, green and blue.
    mix: Vec<[f32; 3]>,
    exposure: f32,
}

impl Development {
    fn new(sensor: &Sensor, tag: impl Fn(u16) -> Vec<f64>) -> Self {
        let filters = sensor.filters();
        let height = sensor.data.len() / sensor.samples / sensor.width;
        let grid = |len: usize| (0..len).step_by((len / 100) | 1);
        let probes: Vec<[f32; FILTERS]> =
            grid(height).flat_map(|y| grid(sensor.width).map(move |x| sensor.levels(x, y))).collect();
        let matrix = COLOUR_MATRICES.into_iter().map(&tag).find(|matrix| matrix.len() == 3 * filters.len());
        // Each complementary filter sees two primaries, so its balance can be judged only once they are unmixed.
        let is_mixed = matrix.is_none() && filters.iter().any(|&filter| filter > 2);
        let response = |(channel, &filter): (usize, &u8)| match &matrix {
            Some(matrix) => [0, 1, 2]
                .map(|primary| (0..3).map(|at| matrix[3 * channel + at] as f32 * SRGB_TO_XYZ[at][primary]).sum()),
            // Real primary filters overlap, and unmixing them restores saturation.
            None => PASSES[usize::from(filter)].map(|passes| passes + if is_mixed { 0.0 } else { 0.05 }),
        };
        let responses: Vec<[f32; 3]> = filters.iter().enumerate().map(response).collect();
        let mut neutral: Vec<f32> = tag(AS_SHOT_NEUTRAL).into_iter().map(|level| level as f32).collect();
        if is_mixed {
            neutral = vec![1.0; filters.len()];
        } else if neutral.len() != filters.len() || neutral.iter().any(|&level| level <= 0.0) {
            neutral = (0..filters.len())
                .map(|channel| probes.iter().map(|probe| probe[channel]).sum::<f32>().max(1.0))
                .collect();
        }
        let strongest = neutral.iter().copied().fold(0.0, f32::max);
        let gains = neutral.iter().map(|level| strongest / level / FULL).collect();
        let balanced: Vec<[f32; 3]> =
            responses.iter().map(|row| row.map(|part| part / row.iter().sum::<f32>())).collect();
        let mut development = Self { gains, mix: unmix(&balanced), exposure: 1.0 };
        if is_mixed {
            let means =
                [0, 1, 2].map(|at| probes.iter().map(|&probe| development.linear(probe)[at]).sum::<f32>().max(1e-3));
            development.mix.iter_mut().for_each(|mix| *mix = [0, 1, 2].map(|at| mix[at] * means[1] / means[at]));
        }
        let mut brightest: Vec<f32> =
            probes.iter().map(|&probe| development.linear(probe).into_iter().fold(0.0, f32::max)).collect();
        brightest.sort_by(f32::total_cmp);
        development.exposure = match tag(BASELINE_EXPOSURE).first() {
            // Cameras meter grey well below a raw file's middle.
            Some(stops) => 1.5 * (*stops as f32).clamp(-4.0, 4.0).exp2(),
            None => (0.9 / brightest[brightest.len() * 99 / 100]).clamp(1.0, 8.0),
        };
        development
    }

    fn linear(&self, levels: [f32; FILTERS]) -> [f32; 3] {
        // Clipping all channels at the first one's limit keeps blown highlights white.
        let channels = self.gains.iter().zip(&self.mix).zip(levels);
        channels
            .fold([0.0; 3], |sum, ((gain, mix), level)| [0, 1, 2].map(|at| sum[at] + mix[at] * (level * gain).min(1.0)))
    }

    fn pixel(&self, levels: [f32; FILTERS]) -> [u8; 4] {
        let [red, green, blue] = self.toned(levels).map(srgb_byte);
        [red, green, blue, 255]
    }

    /// Linear light as it is to be shown.
    #[inline]
    fn toned(&self, levels: [f32; FILTERS]) -> [f32; 3] {
        // A shoulder that is 1:1 in the shadows and reaches white where the sensor does.
        let white = self.exposure.max(1.0);
        let tone = |light: f32| light * (1.0 + light / (white * white)) / (1.0 + light);
        self.linear(levels).map(|light| tone((light * self.exposure).max(0.0)))
    }
}

/// The least-squares inverse of the channels' responses to red, green and blue. Too few filters give grey.
fn unmix(responses: &[[f32; 3]]) -> Vec<[f32; 3]> {
    let normal = |row: usize, column: usize| responses.iter().map(|each| each[row % 3] * each[column % 3]).sum::<f32>();
    let cofactor = |row: usize, column: usize| {
        normal(row + 1, column + 1) * normal(row + 2, column + 2)
            - normal(row + 1, column + 2) * normal(row + 2, column + 1)
    };
    let determinant: f32 = (0..3).map(|column| normal(0, column) * cofactor(0, column)).sum();
    let solve = |response: &[f32; 3]| match determinant.abs() {
        1e-5.. => [0, 1, 2]
            .map(|row| (0..3).map(|column| cofactor(row, column) * response[column]).sum::<f32>() / determinant),
        _ => [1.0 / responses.len() as f32; 3],
    };
    responses.iter().map(solve).collect()
}
