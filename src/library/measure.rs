//! What can be measured in a picture's pixels.

use crate::decode::Bitmap;

pub(crate) const BINS: usize = 64;

/// For red, green and blue, how many pixels fall in each band of levels.
pub(crate) type Histogram = [[u32; BINS]; 3];

/// About how many pixels a histogram counts.
const SAMPLED_PIXELS: usize = 40_000;
/// Sharpness is summed in squares of this side.
const TILE: usize = 32;

/// From a sample of the pixels that are not transparent.
pub(crate) fn histogram(bitmap: &Bitmap) -> Histogram {
    // An odd step does not keep to the same columns of an even width.
    let step = (bitmap.pixels.len() / SAMPLED_PIXELS) | 1;

    let mut counts = [[0; BINS]; 3];
    for &[red, green, blue, alpha] in bitmap.pixels.iter().step_by(step) {
        if alpha == 0 {
            continue;
        }
        for (bins, level) in counts.iter_mut().zip([red, green, blue]) {
            bins[usize::from(level) * BINS / 256] += 1;
        }
    }
    counts
}

/// Edge strength in the crispest tenth of the picture, so that a soft background does not count against a sharp
/// subject. Scores compare only between frames of one scene at one size.
pub(crate) fn sharpness(bitmap: &Bitmap) -> f32 {
    let mut tiles = edge_energy_by_tile(bitmap);
    tiles.sort_unstable();

    let crispest = &tiles[tiles.len() * 9 / 10..];
    let energy: u64 = crispest.iter().sum();
    let pixels = crispest.len() * TILE * TILE;
    (energy as f32 / pixels as f32).sqrt()
}

/// The squared Laplacian of the green channel, summed over each tile.
fn edge_energy_by_tile(bitmap: &Bitmap) -> Vec<u64> {
    let width = bitmap.width as usize;
    let rows = Vec::from_iter(bitmap.rows());
    let tiles_across = width.div_ceil(TILE);
    let green = |[_, green, _, _]: [u8; 4]| i64::from(green);

    let mut tiles = vec![0; tiles_across * rows.len().div_ceil(TILE)];
    for (y, three_rows) in rows.windows(3).enumerate() {
        let [above, row, below] = three_rows else { continue };
        for x in 1..width.saturating_sub(1) {
            let neighbours = green(above[x]) + green(below[x]) + green(row[x - 1]) + green(row[x + 1]);
            let laplacian = 4 * green(row[x]) - neighbours;
            tiles[y / TILE * tiles_across + x / TILE] += laplacian.pow(2) as u64;
        }
    }
    tiles
}
