//! Colour models, alpha and subsampled chroma.

use crate::container::build::NewIfd;
use crate::container::{Value, id};
use crate::decode::tests::pixels;
use crate::testing::fixtures::raster;

#[test]
fn each_colour_model_gives_known_pixels() {
    let one = |photometric: u16, samples: &[u8]| raster((1, 1), photometric, &vec![8; samples.len()], &[samples]);
    let extra = |ifd: NewIfd, kinds: &[u16]| ifd.with(id::EXTRA_SAMPLES, Value::shorts(kinds));
    let full = |ifd: NewIfd| ifd.with(id::YCBCR_SUBSAMPLING, Value::shorts(&[1, 1]));
    let studio = Value::rationals(&[16, 235, 128, 240, 128, 240].map(|level| (level, 1)));
    let cases = [
        (one(0, &[55]), [200, 200, 200, 255]),
        (raster((1, 1), 4, &[1], &[&[0x80]]), [255, 255, 255, 255]),
        (raster((1, 1), 1, &[1], &[&[0x80]]).with(id::GRAY_RESPONSE_CURVE, Value::shorts(&[0, 200])), [0, 0, 0, 255]),
        (
            raster((1, 1), 3, &[1], &[&[0x80]]).with(id::COLOR_MAP, Value::shorts(&[0, 0xFFFF, 0, 0x8080, 0, 0])),
            [255, 128, 0, 255],
        ),
        (extra(one(2, &[200, 100, 50, 128]), &[2]), [200, 100, 50, 128]),
        (extra(one(2, &[100, 50, 0, 128]), &[1]), [199, 99, 0, 128]),
        (extra(one(2, &[200, 100, 50, 7, 9]), &[0, 0]), [200, 100, 50, 255]),
        (extra(one(1, &[90, 10]), &[2]), [90, 90, 90, 10]),
        (one(5, &[255, 0, 55]), [0, 255, 200, 255]),
        (one(5, &[255, 0, 55, 51]), [0, 204, 160, 255]),
        (full(one(6, &[76, 85, 255])), [254, 0, 0, 255]),
        (full(one(6, &[235, 128, 128])).with(id::REFERENCE_BLACK_WHITE, studio), [255, 255, 255, 255]),
        (
            full(one(6, &[54, 99, 255]))
                .with(id::YCBCR_COEFFICIENTS, Value::rationals(&[(2125, 10_000), (7154, 10_000), (721, 10_000)])),
            [254, 0, 0, 255],
        ),
        (one(8, &[138, 81, 70]), [255, 0, 0, 255]),
        (one(9, &[255, 128, 128]), [255, 255, 255, 255]),
    ];
    for (index, (ifd, wanted)) in cases.into_iter().enumerate() {
        let got = pixels(ifd)[0];
        assert!(
            got.iter().zip(wanted).all(|(got, wanted)| got.abs_diff(wanted) <= 1),
            "case {index}: {got:?}, not {wanted:?}"
        );
    }
}

#[test]
fn chroma_positioning_decides_where_a_sample_lands() {
    let blues = |positioning: u16| {
        let ifd = raster((4, 1), 6, &[8; 3], &[&[100, 100, 128, 128, 100, 100, 168, 128]])
            .with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 1]));
        Vec::from_iter(pixels(ifd.with_short(id::YCBCR_POSITIONING, positioning)).iter().map(|pixel| pixel[2]))
    };
    assert_eq!(blues(1), [100, 118, 153, 171]);
    assert_eq!(blues(2), [100, 135, 171, 171]);
}
