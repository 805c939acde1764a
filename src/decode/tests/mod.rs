mod fax;
mod jpeg_streams;

use super::*;
use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Kind, Value, id, jpeg as segments};
use crate::error::{Fault, Result};
use crate::fixtures::*;
use std::io::Write;

fn pixels(ifd: NewIfd) -> Vec<[u8; 4]> {
    picture(&tiff(ByteOrder::Big, &[ifd]), 0).pixels
}

fn greys(ifd: NewIfd) -> Vec<u8> {
    pixels(ifd).iter().map(|pixel| pixel[0]).collect()
}

fn run(file: &[u8], request: Request) -> Result<Picture> {
    let photo = open(file);
    decode(&photo, &photo.frames[0], &request, &Progress::default())
}

/// Bits as written, padded with zeros.
fn packed(bits: &str) -> Vec<u8> {
    let bits: Vec<u8> = bits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    bits.chunks(8).map(|byte| byte.iter().enumerate().map(|(at, bit)| bit << (7 - at)).sum()).collect()
}

#[test]
fn each_byte_codec_gives_the_same_pixels() {
    const LEVELS: [u8; 12] = [1, 2, 3, 250, 1, 2, 3, 250, 1, 2, 3, 250];
    let mut deflate = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    deflate.write_all(&LEVELS).unwrap();
    let coded = [
        (1, LEVELS.to_vec()),
        (5, weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&LEVELS).unwrap()),
        (5, weezl::encode::Encoder::new(weezl::BitOrder::Lsb, 8).encode(&LEVELS).unwrap()),
        (8, deflate.finish().unwrap()),
        (32773, [&[128, 11][..], &LEVELS].concat()),
        (34925, b"\xFD\x37\x7A\x58\x5A\x00\x00\x00\xFF\x12\xD9\x41\x02\x00\x21\x01\x0C\x00\x00\x00\x8F\x98\x41\x9C\xE0\x00\x0B\x00\x09\x5D\x00\x00\x80\x9D\x7A\x82\x1F\x71\xE8\x00\x00\x00\x00\x00\x00\x01\x1D\x0C\x1C\x95\x5C\xD6\x06\x72\x9E\x7A\x01\x00\x00\x00\x00\x00\x59\x5A".to_vec()),
        (50000, ruzstd::encoding::compress_to_vec(&LEVELS[..], ruzstd::encoding::CompressionLevel::Fastest)),
    ];
    for (codec, data) in coded {
        assert_eq!(
            greys(raster((4, 3), 1, &[8], &[&data]).with_short(id::COMPRESSION, codec)),
            LEVELS,
            "compression {codec}"
        );
    }
    assert_eq!(greys(raster((4, 1), 1, &[8], &[&[254, 9, 0, 5]]).with_short(id::COMPRESSION, 32773)), [9, 9, 9, 5]);
    assert_eq!(
        greys(raster((6, 1), 1, &[4], &[&[0xC5, 0x02, 0b0101_1100]]).with_short(id::COMPRESSION, 32809)),
        [85, 85, 85, 102, 85, 85]
    );
    assert_eq!(
        greys(raster((2, 1), 32844, &[16], &[&[2, 0x40, 0, 128, 0]]).with_short(id::COMPRESSION, 34676)),
        [255, 0]
    );
}

#[test]
fn each_fax_coding_gives_the_same_page() {
    // Two rows of two white pixels, three black and three white.
    let (runs, end) = ("0111 10 1000", "000000000001");
    let coded = [
        (2, 0, [packed(runs), packed(runs)].concat()),
        (3, 0, packed(&format!("{end} {runs} {end} {runs}"))),
        (3, 4, packed(&format!("0000 {end} {runs} 00 {end} {runs}"))),
        (3, 1, packed(&format!("{end} 1 {runs} {end} 0 111"))),
        (4, 0, packed("001 0111 10 1  111")),
    ];
    for (codec, options, data) in coded {
        let reversed: Vec<u8> = data.iter().map(|byte| byte.reverse_bits()).collect();
        for (order, data) in [(1, &data), (2, &reversed)] {
            let ifd = raster((8, 2), 0, &[1], &[data])
                .with_short(id::COMPRESSION, codec)
                .with_short(id::FILL_ORDER, order)
                .with(id::T4_OPTIONS, Value::long(options));
            assert_eq!(
                greys(ifd),
                [255, 255, 0, 0, 0, 255, 255, 255].repeat(2),
                "compression {codec}, options {options}"
            );
        }
    }
}

#[test]
fn predictors_are_undone() {
    let lzw =
        |bytes: &[u8]| weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(bytes).unwrap();
    let predicted = |bits: &[u16], predictor: u16, bytes: &[u8]| {
        raster((2, 1), if bits.len() == 3 { 2 } else { 1 }, bits, &[&lzw(bytes)])
            .with_short(id::COMPRESSION, 5)
            .with_short(id::PREDICTOR, predictor)
    };
    assert_eq!(pixels(predicted(&[8; 3], 2, &[10, 20, 30, 1, 2, 255])), [[10, 20, 30, 255], [11, 22, 29, 255]]);
    assert_eq!(greys(predicted(&[16], 2, &[0x10, 0x10, 0x70, 0x70])), [0x10, 0x80]);
    // 0.5 and 1.0, high bytes first, then differenced.
    assert_eq!(
        greys(predicted(&[32], 3, &[0x3F, 0, 0xC1, 0x80, 0x80, 0, 0, 0]).with_short(id::SAMPLE_FORMAT, 3)),
        [128, 255]
    );
}

#[test]
fn samples_of_any_depth_and_kind_span_black_to_white() {
    for bits in 1..=32_usize {
        let row = match bits % 8 {
            0 => [vec![0; bits / 8], vec![255; bits / 8]].concat(),
            _ => packed(&("0".repeat(bits) + &"1".repeat(bits))),
        };
        assert_eq!(greys(raster((2, 1), 1, &[bits as u16], &[&row])), [0, 255], "{bits} bits");
    }
    let of = |format: u16, bits: u16, row: &[u8]| {
        greys(raster((3, 1), 1, &[bits], &[row]).with_short(id::SAMPLE_FORMAT, format))
    };
    assert_eq!(of(2, 8, &[0x80, 0, 0x7F]), [0, 128, 255]);
    assert_eq!(of(2, 16, &[-100_i16, 0, 300].map(i16::to_be_bytes).concat()), [0, 64, 255]);
    assert_eq!(of(3, 16, &[0, 0, 0x38, 0, 0x3C, 0]), [0, 128, 255]);
    assert_eq!(of(3, 24, &[0, 0, 0, 0x3E, 0, 0, 0x3F, 0, 0]), [0, 128, 255]);
    assert_eq!(of(3, 64, &[100.0, 150.0, 300.0].map(f64::to_be_bytes).concat()), [0, 64, 255]);
    assert_eq!(picture(&tiff(ByteOrder::Little, &[raster((1, 1), 1, &[16], &[&[0, 0x80]])]), 0).pixels[0][0], 128);
}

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

#[test]
fn planar_tiles_give_any_region_at_any_scale() {
    let wanted = scene(40, 24, 70);
    let tile = |index: usize| {
        let level = |at: usize| {
            wanted
                .pixels
                .get((index / 3 % 2 * 16 + at / 16) * 40 + index % 3 * 16 + at % 16)
                .map_or(0, |pixel| pixel[index / 6])
        };
        Vec::from_iter((0..256).map(level)).into()
    };
    let mut ifd = raster((40, 24), 2, &[8; 3], &[])
        .with_short(id::PLANAR_CONFIGURATION, 2)
        .with_short(id::TILE_WIDTH, 16)
        .with_short(id::TILE_LENGTH, 16);
    ifd = ifd.with_data(id::TILE_OFFSETS, id::TILE_BYTE_COUNTS, (0..18).map(tile).collect());
    let (file, region) = (tiff(ByteOrder::Little, &[ifd]), Rect { x: 13, y: 7, width: 22, height: 15 });
    assert_eq!(picture(&file, 0), wanted);
    assert_eq!(
        run(&file, Request { region: Some(region), ..Request::default() }).unwrap().bitmap,
        wanted.cropped(region)
    );
    assert_alike(
        &run(&file, Request { max_side: Some(10), ..Request::default() }).unwrap().bitmap,
        &wanted.resized(10, 6).unwrap(),
        1.5,
    );
}

#[test]
fn rows_shared_between_bands_shrink_to_their_mean() {
    let levels: Vec<u8> = (0..200).flat_map(|row| [row as u8; 5]).collect();
    let small = run(
        &tiff(ByteOrder::Big, &[raster((5, 200), 1, &[8], &[&levels])]),
        Request { max_side: Some(40), ..Request::default() },
    );
    assert_eq!(
        Vec::from_iter(small.unwrap().bitmap.pixels.iter().map(|pixel| pixel[0])),
        Vec::from_iter((0..40).map(|row| 5 * row + 2))
    );
}

#[test]
fn every_orientation_turns_picture_and_thumbnail_upright() {
    let upright: [&[u8]; 9] =
        [b"abcdef", b"cbafed", b"fedcba", b"defabc", b"adbecf", b"daebfc", b"fcebda", b"cfbead", b"abcdef"];
    for (code, wanted) in (1..).zip(upright) {
        let stored = raster((3, 2), 1, &[8], &[b"abcdef"]);
        let file = tiff(
            ByteOrder::Little,
            &[stored
                .clone()
                .with(id::NEW_SUBFILE_TYPE, Value::long(1))
                .with_short(id::ORIENTATION, code)
                .with_child(id::SUB_IFDS, stored)],
        );
        for rendition in [0, 1] {
            let bitmap = run(&file, Request { rendition: Some(rendition), ..Request::default() }).unwrap().bitmap;
            assert_eq!(Vec::from_iter(bitmap.pixels.iter().map(|pixel| pixel[0])), wanted, "orientation {code}");
            assert_eq!(bitmap.width, if (5..=8).contains(&code) { 2 } else { 3 });
        }
    }
}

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
    let data: Vec<u8> = (0..16).map(|at| [60, 100, 100, 40][at / 4 % 2 * 2 + at % 2]).collect();
    let ifd = sensor("Example")
        .with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![data.into()])
        .with_short(0xC61A, 20)
        .with_short(0xC61D, 180);
    let developed = pixels(
        ifd.with(0xC628, Value::rationals(&[(1, 2), (1, 1), (1, 4)]))
            .with(0xC62A, Value::of_words(Kind::SRATIONAL, [-585, 1000])),
    );
    assert_eq!(developed[5], [188, 188, 188, 255]);
}

#[test]
fn interlace_fields_weave_into_one_frame() {
    let field =
        |number: u16, rows: &[u8]| raster((1, rows.len() as u32), 1, &[8], &[rows]).with_short(id::INTERLACE, number);
    let file = tiff(ByteOrder::Big, &[field(1, &[1, 3, 5]), field(2, &[2, 4]), field(1, &[9]), field(2, &[8])]);
    let levels = |frame: usize| Vec::from_iter(picture(&file, frame).pixels.iter().map(|pixel| pixel[0]));
    assert_eq!((open(&file).frames.len(), levels(0), levels(1)), (2, vec![1, 2, 3, 4, 5], vec![9, 8]));
}

#[test]
fn four_fields_weave_by_either_numbering() {
    for codes in [[1, 128, 2, 129], [1, 129, 2, 130]] {
        let field = |at: usize| raster((1, 1), 1, &[8], &[&[at as u8]]).with_short(id::INTERLACE, codes[at]);
        let woven = picture(&tiff(ByteOrder::Big, &[0, 2, 1, 3].map(field)), 0);
        assert_eq!((woven.width, Vec::from_iter(woven.pixels.iter().map(|pixel| pixel[0]))), (2, vec![0, 1, 2, 3]));
    }
}

#[test]
fn profiles_convert_unless_told_not_to() {
    let adobe = icc::adobe_rgb_profile().unwrap();
    let plain = raster((1, 1), 2, &[8; 3], &[&[100, 150, 50]]);
    let marked = exif_ifd()
        .with_short(id::COLOR_SPACE, 0xFFFF)
        .with_child(id::INTEROP_IFD, NewIfd::default().with_text(1, "R03"));
    let through = |ifd: &NewIfd, output: Output| {
        run(&tiff(ByteOrder::Big, std::slice::from_ref(ifd)), Request { output, ..Request::default() })
            .unwrap()
            .bitmap
            .pixels[0]
    };
    for ifd in [plain.clone().with(id::ICC_PROFILE, opaque(&adobe)), plain.clone().with_child(id::EXIF_IFD, marked)] {
        assert!(
            through(&ifd, Output::Srgb).iter().zip([66, 151, 34, 255]).all(|(got, wanted)| got.abs_diff(wanted) <= 1),
            "{:?}",
            through(&ifd, Output::Srgb)
        );
        assert_eq!(through(&ifd, Output::Plain), [100, 150, 50, 255]);
    }
    assert!(through(&plain, Output::display(adobe.clone()).unwrap())[0] > 110);
    assert!(Output::display(b"nonsense".to_vec()).is_err());
    let piece = |number: u8, bytes: &[u8]| segments::segment(segments::APP2, &[segments::ICC.1, &[number, 2], bytes]);
    let split = jpeg_with(&[piece(2, &adobe[100..]), piece(1, &adobe[..100])]);
    assert_eq!(open(&split).icc_profile(&open(&split).frames[0]), Some(adobe));
    assert_ne!(picture(&split, 0), picture(&plain_jpeg(), 0));
}

#[test]
fn exif_thumbnails_open_in_each_form() {
    let ycbcr = raster((2, 1), 6, &[8; 3], &[&[90, 90, 128, 128]]).with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 1]));
    for (thumbnail, width) in [(thumbnail_ifd(plain_jpeg()), 32), (rgb(), 8), (ycbcr, 2)] {
        let file = jpeg_with(&[exif_segment(&[camera(), thumbnail])]);
        assert_eq!(
            run(&file, Request { rendition: open(&file).frames[0].thumbnail(), ..Request::default() })
                .unwrap()
                .bitmap
                .width,
            width
        );
    }
}

#[test]
fn a_truncated_picture_shows_what_there_is() {
    let file = tiff(ByteOrder::Big, &[raster((2, 3), 1, &[8], &[&[1, 2, 3, 4, 5, 6]])]);
    let cut = run(&file[..file.len() - 2], Request::default()).unwrap();
    assert_eq!(Vec::from_iter(cut.bitmap.pixels.iter().map(|pixel| pixel[0])), [1, 2, 3, 4, 128, 128]);
    assert!(cut.notices[0].contains("missing"));
    let file = scene(64, 64, 9).to_jpeg(90).unwrap();
    let cut = run(&file[..file.len() - 60], Request::default()).unwrap();
    assert_alike(&cut.bitmap.cropped(Rect::whole(64, 16)), &scene(64, 64, 9).cropped(Rect::whole(64, 16)), 3.0);
    assert!(cut.notices[0].contains("missing"));
}

#[test]
fn an_unsupported_picture_names_the_feature_and_falls_back() {
    let file = tiff(
        ByteOrder::Big,
        &[rgb()
            .with(id::NEW_SUBFILE_TYPE, Value::long(1))
            .with_child(id::SUB_IFDS, rgb().with_short(id::COMPRESSION, 34712))],
    );
    let shown = run(&file, Request::default()).unwrap();
    assert_eq!(
        (shown.rendition, &shown.notices[0][..]),
        (1, "Showing the thumbnail, not the main image: JPEG 2000 compression is not supported")
    );
}

#[test]
fn a_small_file_cannot_claim_a_huge_picture() {
    for (side, codec) in [(1 << 31, 1), (30_000, 1), (30_000, 5), (100_000, 4)] {
        let file =
            tiff(ByteOrder::Big, &[raster((side, side), 2, &[8; 3], &[&[0; 500]]).with_short(id::COMPRESSION, codec)]);
        assert!(matches!(run(&file, Request::default()), Err(Fault::OverLimit(_) | Fault::Malformed(_))));
    }
}

#[test]
fn a_decode_can_be_left() {
    let (photo, progress) = (open(&burst(1)), Progress::default());
    progress.cancel();
    assert!(matches!(decode(&photo, &photo.frames[0], &Request::default(), &progress), Err(Fault::Cancelled)));
}

#[test]
fn resolutions_give_the_pixels_shape() {
    let photo = open(&tiff(
        ByteOrder::Big,
        &[rgb()
            .with(id::X_RESOLUTION, Value::rationals(&[(200, 1)]))
            .with(id::Y_RESOLUTION, Value::rationals(&[(100, 1)]))],
    ));
    assert_eq!(pixel_aspect(&photo, &photo.frames[0].renditions[0]), 0.5);
}
