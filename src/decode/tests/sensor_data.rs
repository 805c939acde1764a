//! Developing what a sensor saw.

use crate::container::{Kind, Value, id};
use crate::decode::tests::pixels;
use crate::testing::fixtures::{raster, sensor};

#[test]
fn any_filter_pattern_develops_to_the_scenes_colours() {
    // Thirds of red, green and blue, which average to grey.
    let seen = |filter: u8, x: usize| {
        [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 0], [1, 1, 1]][usize::from(filter)][x / 12] * 60
    };
    for (columns, pattern) in [(2, &[1, 0, 2, 1][..]), (2, &[3, 4, 5, 1]), (2, &[0, 1, 6, 2]), (3, &[0, 1, 2, 1, 2, 0])]
    {
        let data: Vec<u8> =
            (0..36 * 6).map(|at| seen(pattern[at / 36 % 2 * columns + at % 36 % columns], at % 36)).collect();
        let ifd = raster((36, 6), 32803, &[8], &[&data])
            .with(id::CFA_REPEAT, Value::shorts(&[2, columns as u16]))
            .with(id::CFA_PATTERN, Value::of_bytes(Kind::BYTE, pattern));
        let developed = pixels(ifd);
        for channel in 0..3 {
            let pixel = developed[3 * 36 + 12 * channel + 6];
            assert!(
                (0..3).all(|other| other == channel || pixel[other] < pixel[channel].saturating_sub(80)),
                "{pattern:?} gives {pixel:?}"
            );
        }
    }
}

#[test]
fn dng_levels_and_white_balance_make_grey_grey() {
    const BLACK_LEVEL: u16 = 0xC61A;
    const WHITE_LEVEL: u16 = 0xC61D;
    const AS_SHOT_NEUTRAL: u16 = 0xC628;
    const BASELINE_EXPOSURE: u16 = 0xC62A;

    let data: Vec<u8> = [60, 100, 60, 100, 100, 40, 100, 40].repeat(2);
    let ifd = sensor("Example")
        .with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![data.into()])
        .with_short(BLACK_LEVEL, 20)
        .with_short(WHITE_LEVEL, 180)
        .with(AS_SHOT_NEUTRAL, Value::rationals(&[(1, 2), (1, 1), (1, 4)]))
        .with(BASELINE_EXPOSURE, Value::of_words(Kind::SRATIONAL, [-585, 1000]));
    assert_eq!(pixels(ifd)[5], [188, 188, 188, 255]);
}
