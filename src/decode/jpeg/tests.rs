use crate::decode::Progress;
use crate::decode::bitmap::{Bitmap, Rect};
use crate::decode::canvas::Canvas;
use crate::decode::jpeg::reduced::Reducer;
use crate::decode::jpeg::scan::Scan;
use libjpeg_turbo_rs::{Encoder, PixelFormat, Subsampling};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Neither is a multiple of a unit.
const WIDTH: u32 = 104;
const HEIGHT: u32 = 72;

/// Noise in the brightness, which uses every coefficient, over slow changes of colour.
fn detailed_pixels() -> Vec<u8> {
    let mut pixels = Vec::new();
    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            let noise = (y * WIDTH + x).pow(2).wrapping_mul(2_654_435_761) >> 26;
            pixels.extend([40 + x + noise, 60 + y + noise, 170 - x + noise].map(|level| level as u8));
        }
    }
    pixels
}

fn encoder(pixels: &[u8]) -> Encoder<'_> {
    Encoder::new(pixels, WIDTH as usize, HEIGHT as usize, PixelFormat::Rgb).quality(97)
}

fn whole(shrink: u32) -> Rect {
    Rect::whole(WIDTH / shrink, HEIGHT / shrink)
}

fn reduced(stream: &[u8], shrink: u32, region: Rect, progress: &Progress) -> Option<Bitmap> {
    let scan = Scan::parse(stream)?;
    let canvas = Canvas::new(region, 1, false).unwrap();
    Reducer::new(&scan, shrink as usize)?.paint(&canvas, region.rows(), progress)?;
    Some(canvas.finish())
}

/// The library's picture at full size, averaged over squares.
fn averaged(stream: &[u8], shrink: u32) -> Bitmap {
    let mut full = libjpeg_turbo_rs::decompress_to(stream, PixelFormat::Rgba).unwrap().data;
    let canvas = Canvas::new(whole(1), shrink, false).unwrap();
    let mut brush = canvas.brush();
    for (y, row) in full.as_chunks_mut().0.chunks_mut(WIDTH as usize).enumerate() {
        brush.paint(y, row);
    }
    drop(brush);
    canvas.finish()
}

fn assert_reduces_to_the_average(stream: &[u8]) {
    for shrink in [2, 4, 8] {
        let found = reduced(stream, shrink, whole(shrink), &Progress::default()).unwrap();
        let wanted = averaged(stream, shrink);
        let levels = found.pixels.as_flattened().iter().zip(wanted.pixels.as_flattened());
        let worst = levels.map(|(found, wanted)| found.abs_diff(*wanted)).max().unwrap();
        assert!(worst <= 2, "a level is off by {worst} at 1/{shrink}");
    }
}

#[test]
fn each_usual_sampling_reduces_to_the_average_of_the_full_picture() {
    let pixels = detailed_pixels();
    for sampling in [Subsampling::S444, Subsampling::S422, Subsampling::S440, Subsampling::S420] {
        assert_reduces_to_the_average(&encoder(&pixels).subsampling(sampling).encode().unwrap());
    }
}

#[test]
fn grey_reduces_to_the_average_of_the_full_picture() {
    let levels: Vec<u8> = detailed_pixels().into_iter().step_by(3).collect();
    let encoder = Encoder::new(&levels, WIDTH as usize, HEIGHT as usize, PixelFormat::Grayscale);
    assert_reduces_to_the_average(&encoder.quality(97).encode().unwrap());
}

#[test]
fn restart_markers_and_tables_of_its_own_change_nothing_in_a_reduced_picture() {
    let pixels = detailed_pixels();
    let picture = |encoder: Encoder| reduced(&encoder.encode().unwrap(), 4, whole(4), &Progress::default()).unwrap();
    assert_eq!(picture(encoder(&pixels).restart_blocks(3)), picture(encoder(&pixels)));
    assert_eq!(picture(encoder(&pixels).optimize_huffman(true)), picture(encoder(&pixels)));
}

#[test]
fn a_reduced_region_is_that_part_of_the_whole() {
    let pixels = detailed_pixels();
    let region = Rect { x: 7, y: 19, width: 30, height: 11 };
    for stream in [encoder(&pixels).encode().unwrap(), encoder(&pixels).restart_blocks(5).encode().unwrap()] {
        let all = reduced(&stream, 2, whole(2), &Progress::default()).unwrap();
        assert_eq!(reduced(&stream, 2, region, &Progress::default()), Some(all.cropped(region)));
    }
}

#[test]
fn data_that_is_cut_short_is_left_to_the_lenient_decoder() {
    let stream = encoder(&detailed_pixels()).encode().unwrap();
    assert_eq!(reduced(&stream[..stream.len() - 40], 4, whole(4), &Progress::default()), None);
}

#[test]
fn cancelling_stops_a_reduction() {
    let progress = Progress::default();
    progress.cancel();
    assert_eq!(reduced(&encoder(&detailed_pixels()).encode().unwrap(), 4, whole(4), &progress), None);
}

#[test]
fn a_changed_byte_gives_a_whole_reduced_picture_or_none() {
    let sound = encoder(&detailed_pixels()).restart_blocks(5).encode().unwrap();
    let config = Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(0..900_usize, any::<u8>()), |(at, byte)| {
        let mut stream = sound.clone();
        stream[at] = byte;
        let picture = reduced(&stream, 4, whole(4), &Progress::default());
        prop_assert!(picture.is_none_or(|picture| picture.is_opaque()));
        Ok(())
    });
    outcome.unwrap();
}
