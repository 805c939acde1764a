//! JPEG streams, alone and inside a TIFF.

use crate::container::build::NewIfd;
use crate::container::jpeg as segments;
use crate::container::{ByteOrder, Value, id};
use crate::decode::tests::{pixels, run};
use crate::decode::{Bitmap, Rect, Request};
use crate::testing::fixtures::{assert_alike, bytes, opaque, picture, plain_jpeg, raster, scene, tiff};

fn encoder(picture: &Bitmap) -> libjpeg_turbo_rs::Encoder<'_> {
    libjpeg_turbo_rs::Encoder::new(
        picture.pixels.as_flattened(),
        picture.width as usize,
        picture.height as usize,
        libjpeg_turbo_rs::PixelFormat::Rgba,
    )
    .quality(95)
}

#[test]
fn each_kind_of_jpeg_opens() {
    use libjpeg_turbo_rs::{PixelFormat, Subsampling, compress, compress_lossless};
    let wanted = scene(32, 16, 90);
    for file in [
        plain_jpeg(),
        encoder(&wanted).progressive(true).encode().unwrap(),
        encoder(&wanted).arithmetic(true).encode().unwrap(),
    ] {
        assert_alike(&picture(&file, 0), &wanted, 3.0);
    }
    assert_eq!(
        picture(&compress(&[77; 64], 8, 8, PixelFormat::Grayscale, 95, Subsampling::S444).unwrap(), 0).pixels[9],
        [77, 77, 77, 255]
    );
    assert_eq!(
        picture(&compress_lossless(&[3, 200, 41, 7], 2, 2, PixelFormat::Grayscale).unwrap(), 0).pixels[2],
        [41, 41, 41, 255]
    );
    let inks = compress(&[0, 255, 200, 255].repeat(64), 8, 8, PixelFormat::Cmyk, 100, Subsampling::S444).unwrap();
    assert_eq!(picture(&inks, 0).pixels[0], [0, 255, 200, 255]);
    // Adobe's YCCK holds the YCbCr of the inks themselves: here a half-grey of each, and no black.
    let mut ycck = compress(&[100, 128, 128, 255].repeat(64), 8, 8, PixelFormat::Cmyk, 100, Subsampling::S444).unwrap();
    let transform = memchr::memmem::find(&ycck, b"Adobe").unwrap() + 11;
    ycck[transform] = 2;
    assert_eq!(picture(&ycck, 0).pixels[0], [155, 155, 155, 255]);
}

#[test]
fn bands_of_a_large_jpeg_join_without_a_seam() {
    use libjpeg_turbo_rs::Subsampling;
    let mut wanted = scene(2050, 1030, 90);
    wanted.pixels.iter_mut().enumerate().for_each(|(at, pixel)| pixel[2] = (at / 2050 * 37 + at % 7 * 9) as u8);
    let plain = || encoder(&wanted).quality(60);
    for file in [
        plain().subsampling(Subsampling::S420),
        plain().subsampling(Subsampling::S422).optimize_huffman(true),
        plain().restart_blocks(43),
    ]
    .map(|each| each.encode().unwrap())
    {
        let whole = libjpeg_turbo_rs::decompress_to(&file, libjpeg_turbo_rs::PixelFormat::Rgba).unwrap().data;
        let whole = Bitmap { pixels: whole.as_chunks().0.to_vec(), ..wanted.clone() };
        let region = Rect { x: 1000, y: 701, width: 64, height: 99 };
        assert!(picture(&file, 0) == whole);
        assert!(
            run(&file, Request { region: Some(region), ..Request::default() }).unwrap().bitmap == whole.cropped(region)
        );
    }
}

/// The test picture's segments with these markers, and everything from its scan header on.
fn parts(markers: &[u8]) -> (Vec<Vec<u8>>, Vec<u8>) {
    let stream = segments::Jpeg::parse(plain_jpeg().into()).unwrap();
    let chosen = stream
        .segments
        .iter()
        .filter(|segment| markers.contains(&segment.marker))
        .map(|&segment| bytes(&stream.whole(segment)));
    (chosen.collect(), bytes(&stream.source.tail(stream.scan().unwrap().at)))
}

#[test]
fn jpeg_in_tiff_opens_in_its_new_and_old_styles() {
    let (start, wanted) = ([0xFF, segments::SOI], scene(32, 16, 90));
    let strip = |photometric: u16, codec: u16, data: &[u8]| {
        raster((32, 16), photometric, &[8; 3], &[data]).with_short(id::COMPRESSION, codec)
    };
    let ((tables, scan), frame) = (parts(&[segments::DQT, segments::DHT]), parts(&[segments::SOF0]).0.concat());
    let located = |ifd: NewIfd, tag: u16, marker: u8, class: u8| {
        let chosen = tables
            .iter()
            .filter(|table| table[1] == marker && table[4] >> 4 == class)
            .map(|table| table[5..].to_vec().into());
        let mut ifd = ifd;
        ifd.0.insert(tag, crate::container::build::Item::Data(chosen.collect()));
        ifd
    };
    let tagged = [
        (id::JPEG_Q_TABLES, segments::DQT, 0),
        (id::JPEG_DC_TABLES, segments::DHT, 0),
        (id::JPEG_AC_TABLES, segments::DHT, 1),
    ];
    let cases = [
        strip(6, 7, &[&start[..], &frame, &scan].concat())
            .with(id::JPEG_TABLES, opaque(&[&start[..], &tables.concat(), &[0xFF, segments::EOI]].concat())),
        strip(5, 6, &plain_jpeg()),
        strip(6, 6, &scan).with_data(
            id::JPEG_OFFSET,
            id::JPEG_LENGTH,
            vec![[&start[..], &tables.concat(), &frame, &[0xFF, segments::EOI]].concat().into()],
        ),
        tagged
            .into_iter()
            .fold(strip(6, 6, &scan[14..]), |ifd, (tag, marker, class)| located(ifd, tag, marker, class))
            .with(id::YCBCR_SUBSAMPLING, Value::shorts(&[frame[11] >> 4, frame[11] & 15].map(u16::from))),
    ];
    for ifd in cases {
        assert_alike(&picture(&tiff(ByteOrder::Big, &[ifd]), 0), &wanted, 3.0);
    }
}

#[test]
fn nsk_component_ids_name_the_colours() {
    let first_pixel = |ids: &[u8], levels: &[u8]| {
        let format =
            if ids.len() == 4 { libjpeg_turbo_rs::PixelFormat::Cmyk } else { libjpeg_turbo_rs::PixelFormat::Rgb };
        let mut data =
            libjpeg_turbo_rs::compress(&levels.repeat(64), 8, 8, format, 100, libjpeg_turbo_rs::Subsampling::S444)
                .unwrap();
        let stream = segments::Jpeg::parse(data.clone().into()).unwrap();
        let (frame, scan) = (stream.frame.clone().unwrap().segment.at as usize, stream.scan().unwrap().at as usize);
        ids.iter()
            .enumerate()
            .for_each(|(index, &id)| (data[frame + 10 + 3 * index], data[scan + 5 + 2 * index]) = (id, id));
        pixels(raster((8, 8), 5, &vec![8; ids.len()], &[&data]).with_short(id::COMPRESSION, 6))[0]
    };
    // A grey of 40 is stored as 40, 128, 128.
    assert_eq!(first_pixel(&[8, 9, 10], &[40; 3]), [40, 128, 128, 255]);
    assert_eq!(first_pixel(b"cmy", &[40; 3]), [215, 127, 127, 255]);
    assert_eq!(first_pixel(b"cmyk", &[255, 0, 55, 51]), [0, 204, 160, 255]);
    assert_eq!(first_pixel(&[1, 2, 3, 0x34], &[200, 128, 128, 204]), [160, 160, 160, 255]);
}

#[test]
fn a_height_in_a_dnl_marker_is_found() {
    let mut file = plain_jpeg();
    let at = memchr::memmem::find(&file, &[0xFF, segments::SOF0]).unwrap();
    file[at + 6] = 0;
    file.splice(file.len() - 2..file.len() - 2, [0xFF, 0xDC, 0, 4, 0, 16]);
    assert_alike(&picture(&file, 0), &scene(32, 16, 90), 3.0);
}
