//! What can be measured in a picture's pixels.

use crate::decode::Bitmap;

pub(crate) const BINS: usize = 64;

/// For red, green and blue, how many pixels fall in each band of levels.
pub(crate) type Histogram = [[u32; BINS]; 3];

/// From a sample of the pixels.
pub(crate) fn histogram(bitmap: &Bitmap) -> Histogram {
    let mut counts = [[0; BINS]; 3];
    for pixel in bitmap.pixels.iter().step_by((bitmap.pixels.len() / 40_000) | 1).filter(|pixel| pixel[3] > 0) {
        counts.iter_mut().zip(pixel).for_each(|(bins, &level)| bins[usize::from(level) * BINS / 256] += 1);
    }
    counts
}

/// Edge strength in the crispest tenth of the picture, so that a soft background does not count against a sharp
/// subject. Scores compare only between frames of one scene at one size.
pub(crate) fn sharpness(bitmap: &Bitmap) -> f32 {
    const TILE: usize = 32;
    let (width, rows) = (bitmap.width as usize, Vec::from_iter(bitmap.rows()));
    let across = width.div_ceil(TILE);
    let mut tiles = vec![0_u64; across * rows.len().div_ceil(TILE)];
    for (y, three) in rows.windows(3).enumerate() {
        let green = |row: usize, x: usize| i64::from(three[row][x][1]);
        for x in 1..width.saturating_sub(1) {
            let laplacian = 4 * green(1, x) - green(0, x) - green(2, x) - green(1, x - 1) - green(1, x + 1);
            tiles[y / TILE * across + x / TILE] += laplacian.pow(2) as u64;
        }
    }
    tiles.sort_unstable();
    let crispest = &tiles[tiles.len() * 9 / 10..];
    (crispest.iter().sum::<u64>() as f32 / (crispest.len() * TILE * TILE) as f32).sqrt()
}
