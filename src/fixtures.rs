//! Small files for tests, built from nothing.

use crate::archive::convert::picture::{Baseline, uncompressed};
use crate::archive::convert::{NskData, to_nsk};
use crate::container::build::{NewIfd, build, build_version};
use crate::container::{ByteOrder, Kind, Source, Value, id, jpeg};
use crate::decode::{self, Bitmap, Progress, Request};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::format::fixtures::in_each_container;
use crate::metadata::Field;
use crate::photo::{Photo, listing};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub(crate) const ORDERS: [ByteOrder; 2] = [ByteOrder::Little, ByteOrder::Big];
pub(crate) const TAKEN: &str = "2000:03:12 15:01:05";

/// The same cases on every run.
pub(crate) fn check_property<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

/// Smooth, and with no symmetry.
pub(crate) fn scene(width: u32, height: u32, blue: u8) -> Bitmap {
    let pixel = |at: u32| [(at % width * 255 / width) as u8, (at / width * 200 / height) as u8, blue, 255];
    Bitmap { width, height, pixels: (0..width * height).map(pixel).collect() }
}

pub(crate) fn bytes(source: &Source) -> Vec<u8> {
    source.all().unwrap().into_owned()
}

pub(crate) fn open(bytes: &[u8]) -> Photo {
    Photo::from_source(bytes.to_vec().into()).unwrap()
}

pub(crate) fn tiff(order: ByteOrder, chain: &[NewIfd]) -> Vec<u8> {
    bytes(&build(order, chain).unwrap())
}

pub(crate) fn rgb() -> NewIfd {
    uncompressed(&scene(8, 6, 40), 48)
}

/// An IFD around strips that are already coded.
pub(crate) fn raster(size: (u32, u32), photometric: u16, bits: &[u16], strips: &[&[u8]]) -> NewIfd {
    NewIfd::default()
        .with(id::IMAGE_WIDTH, Value::long(size.0))
        .with(id::IMAGE_LENGTH, Value::long(size.1))
        .with(id::BITS_PER_SAMPLE, Value::shorts(bits))
        .with_short(id::PHOTOMETRIC, photometric)
        .with_short(id::SAMPLES_PER_PIXEL, bits.len() as u16)
        .with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, strips.iter().map(|strip| strip.to_vec().into()).collect())
}

pub(crate) fn ep_frame(index: u8) -> NewIfd {
    let frame = crate::samples::tiff_ep_frame(&scene(32, 20, 50 * index), TAKEN).unwrap();
    frame.with_text(id::IMAGE_DESCRIPTION, &format!("Original caption {}", index + 1))
}

pub(crate) fn burst(frames: u8) -> Vec<u8> {
    tiff(ByteOrder::Little, &Vec::from_iter((0..frames).map(ep_frame)))
}

pub(crate) fn plain_jpeg() -> Vec<u8> {
    bytes(&Baseline::of(&scene(32, 16, 90).to_jpeg(90).unwrap().into()).unwrap().bytes)
}

pub(crate) fn jpeg_with(segments: &[Vec<u8>]) -> Vec<u8> {
    [&[0xFF, jpeg::SOI][..], &segments.concat(), &plain_jpeg()[2..]].concat()
}

pub(crate) fn exif_segment(chain: &[NewIfd]) -> Vec<u8> {
    jpeg::segment(jpeg::APP1, &[b"Exif\0\0", &tiff(ByteOrder::Big, chain)])
}

pub(crate) fn exif_ifd() -> NewIfd {
    NewIfd::default().with(id::EXIF_VERSION, opaque(b"0230")).with_text(id::DATE_TIME_ORIGINAL, TAKEN)
}

pub(crate) fn camera() -> NewIfd {
    NewIfd::default()
        .with_text(id::MAKE, "Example")
        .with_text(id::MODEL, "Model 1")
        .with_child(id::EXIF_IFD, exif_ifd())
}

pub(crate) fn exif_jpeg(top: NewIfd) -> Vec<u8> {
    jpeg_with(&[exif_segment(&[top])])
}

pub(crate) fn thumbnail_ifd(jpeg: Vec<u8>) -> NewIfd {
    NewIfd::default().with_short(id::COMPRESSION, 6).with_data(id::JPEG_OFFSET, id::JPEG_LENGTH, vec![jpeg.into()])
}

pub(crate) fn opaque(bytes: &[u8]) -> Value {
    Value::of_bytes(Kind::UNDEFINED, bytes)
}

pub(crate) fn iim(datasets: &[(u8, u8, &[u8])]) -> Vec<u8> {
    datasets
        .iter()
        .flat_map(|&(record, number, data)| {
            [&[0x1C, record, number][..], &(data.len() as u16).to_be_bytes(), data].concat()
        })
        .collect()
}

pub(crate) fn photoshop_segment(resources: &[(u16, &[u8])]) -> Vec<u8> {
    let resource = |&(id, data): &(u16, &[u8])| {
        [b"8BIM", &id.to_be_bytes()[..], &[0, 0], &(data.len() as u32).to_be_bytes(), data, &[0][..data.len() % 2]]
            .concat()
    };
    jpeg::segment(jpeg::APP13, &[jpeg::PHOTOSHOP.1, &resources.iter().flat_map(resource).collect::<Vec<u8>>()])
}

/// A packet with one description, which has these attributes and children.
pub(crate) fn packet(attributes: &str, children: &str) -> String {
    format!(
        "<?xpacket begin='' id='W5M0MpCehiHzreSzNTczkc9d'?><x:xmpmeta xmlns:x='adobe:ns:meta/'>\
         <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description rdf:about='uuid:1' \
         xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:tiff='http://ns.adobe.com/tiff/1.0/' \
         xmlns:exif='http://ns.adobe.com/exif/1.0/' xmlns:own='urn:own' {attributes}>{children}</rdf:Description>\
         </rdf:RDF></x:xmpmeta>\n<?xpacket end='w'?>"
    )
}

pub(crate) fn alt(name: &str, text: &str) -> String {
    format!("<{name}><rdf:Alt><rdf:li xml:lang='x-default'>{text}</rdf:li></rdf:Alt></{name}>")
}

pub(crate) fn xmp_segment(packet: &str) -> Vec<u8> {
    jpeg::segment(jpeg::APP1, &[jpeg::XMP.1, packet.as_bytes()])
}

pub(crate) fn gps_ifd() -> NewIfd {
    let angle = Value::rationals(&[(51, 1), (28, 1), (403_917, 10_000)]);
    NewIfd::default()
        .with(0, Value::of_bytes(Kind::BYTE, [2, 0, 0, 0]))
        .with_text(1, "N")
        .with(2, angle.clone())
        .with_text(3, "W")
        .with(4, angle)
}

/// A first image with these segments and an MPF index, then `second` as an image of this MP type.
pub(crate) fn multi_picture(segments: &[Vec<u8>], second: &[u8], kind: u32) -> Vec<u8> {
    let index = |first_len: u32, offset: u32| {
        let entries =
            [0x0003_0000, first_len, 0, 0, kind, second.len() as u32, offset, 0].map(u32::to_be_bytes).concat();
        jpeg::segment(
            jpeg::APP2,
            &[jpeg::MPF.1, &tiff(ByteOrder::Big, &[NewIfd::default().with(0xB002, opaque(&entries))])],
        )
    };
    let first = |index: Vec<u8>| jpeg_with(&[&[index][..], segments].concat());
    let len = first(index(0, 0)).len() as u32;
    [first(index(len, len - 10)), second.to_vec()].concat()
}

pub(crate) fn nsk() -> Vec<u8> {
    let source = open(&tiff(ByteOrder::Big, &[rgb().with_text(id::IMAGE_DESCRIPTION, "東京の朝")]));
    bytes(&to_nsk(&source, &source.frames[0], "G/TEST", NskData::Keep).unwrap().bytes)
}

pub(crate) fn sensor(make: &str) -> NewIfd {
    let mosaic = raster((4, 4), 32803, &[8], &[&[100; 16]]).with(id::CFA_REPEAT, Value::shorts(&[2, 2]));
    mosaic.with(id::CFA_PATTERN, Value::of_bytes(Kind::BYTE, [0, 1, 1, 2])).with_text(id::MAKE, make)
}

/// A maker's raw file whose XMP has these attributes, of the `xmp` and `photoshop` schemas.
pub(crate) fn raw_with(attributes: &str) -> Vec<u8> {
    let schemas = "xmlns:xmp='http://ns.adobe.com/xap/1.0/' xmlns:photoshop='http://ns.adobe.com/photoshop/1.0/'";
    let xmp = packet(&format!("{schemas} {attributes}"), "");
    tiff(ByteOrder::Big, &[sensor("NIKON").with(id::XMP, opaque(xmp.as_bytes()))])
}

/// ISO 12234-2, annex A: the tags, sizes and strips of its uncompressed or its JPEG example, with other words.
pub(crate) fn annex_a(is_jpeg: bool) -> Vec<u8> {
    let picture = scene(752, 512, 60);
    let main = match is_jpeg {
        true => Baseline::of(&picture.to_jpeg(80).unwrap().into()).unwrap().for_tiff_ep().unwrap(),
        false => uncompressed(&picture, 6768),
    };
    let dots = Value::rationals(&[(300, 1)]);
    let main = main.with_short(id::ORIENTATION, 8).with(id::X_RESOLUTION, dots.clone()).with(id::Y_RESOLUTION, dots);
    let texts = [id::IMAGE_DESCRIPTION, id::MAKE, id::MODEL, id::SOFTWARE, id::ARTIST, id::COPYRIGHT];
    let top = texts
        .into_iter()
        .fold(uncompressed(&scene(94, 64, 60), 18_048), |top, tag| top.with_text(tag, &format!("Text of tag {tag}")));
    let top = top
        .with(id::NEW_SUBFILE_TYPE, Value::long(1))
        .with_short(id::ORIENTATION, 8)
        .with_text(id::DATE_TIME, TAKEN)
        .with_text(id::DATE_TIME_ORIGINAL, TAKEN)
        .with(id::EXPOSURE_TIME, Value::rationals(&[(1, 60)]))
        .with(id::F_NUMBER, Value::rationals(&[(1, 16)]))
        .with(id::TIFF_EP_STANDARD_ID, Value::of_bytes(Kind::BYTE, [1, 0, 0, 0]))
        .with_child(id::SUB_IFDS, main);
    tiff(ByteOrder::Little, &[top])
}

/// One small file of each kind.
pub(crate) fn variety() -> Vec<Vec<u8>> {
    let note = [&b"OLYMP\0\x01\0"[..], &[0, 1, 2, 1, 0, 3, 0, 0, 0, 1, 0, 2, 0, 0, 0, 0, 0, 0]].concat();
    let top = camera()
        .with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(&note)))
        .with_child(id::GPS_IFD, gps_ifd());
    let segments = [
        exif_segment(&[top.clone().with_text(id::IMAGE_DESCRIPTION, "Old"), thumbnail_ifd(plain_jpeg())]),
        xmp_segment(&packet("tiff:Orientation='6'", &alt("dc:description", "Old"))),
        photoshop_segment(&[
            (0x0404, &iim(&[(2, 0, &[0, 4]), (2, 120, b"Old"), (2, 25, b"K\xF6ln")])),
            (0x0425, &[0; 16]),
        ]),
    ];
    let lzw = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&[7; 96]).unwrap();
    let tiled = raster((8, 6), 1, &[16], &[&lzw])
        .with_short(id::COMPRESSION, 5)
        .with_short(id::PREDICTOR, 2)
        .with_short(id::TILE_WIDTH, 8)
        .with_short(id::TILE_LENGTH, 6);
    let mut files = vec![
        burst(2),
        jpeg_with(&segments),
        multi_picture(&[], &exif_jpeg(camera().with_child(id::GPS_IFD, gps_ifd())), 0x0002_0002),
        nsk(),
        bytes(&build_version(ByteOrder::Big, 43, &[tiled, rgb().with_text(0xFDE8, "vendor words")]).unwrap()),
        tiff(ByteOrder::Little, &[sensor("Example"), raster((4, 2), 6, &[8; 3], &[&[90; 12]])]),
    ];
    files.extend(in_each_container(top, &packet("", &alt("dc:description", "Old")), 0));
    files
}

pub(crate) fn set(field: Field, text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::Set { field, values: field.parse(text).unwrap() })
}

/// The file as a save of `edits` would leave it.
pub(crate) fn edited(file: &[u8], edits: &[FrameEdit]) -> Vec<u8> {
    let photo = open(file);
    bytes(&Plan::new(&photo, edits).unwrap().photo_bytes(&photo))
}

pub(crate) fn field(file: &[u8], frame: usize, field: Field) -> String {
    open(file).frames[frame].fields.get(field).join("; ")
}

/// How the first frame's rows of this name read.
pub(crate) fn shown(file: &[u8], name: &str) -> Vec<String> {
    let photo = open(file);
    listing::rows(&photo, &photo.frames[0]).into_iter().filter(|row| row.title() == name).map(|row| row.text).collect()
}

pub(crate) fn picture(file: &[u8], frame: usize) -> Bitmap {
    let photo = open(file);
    decode::decode(&photo, &photo.frames[frame], &Request::default(), &Progress::default()).unwrap().bitmap
}

#[track_caller]
pub(crate) fn assert_alike(got: &Bitmap, wanted: &Bitmap, tolerance: f32) {
    assert_eq!((got.width, got.height), (wanted.width, wanted.height));
    let errors = got
        .pixels
        .as_flattened()
        .iter()
        .zip(wanted.pixels.as_flattened())
        .map(|(one, other)| f32::from(one.abs_diff(*other)));
    let mean = errors.sum::<f32>() / (3 * got.pixels.len()) as f32;
    assert!(mean <= tolerance, "the mean error is {mean}");
}

pub(crate) fn contains(haystack: &[u8], needle: impl AsRef<[u8]>) -> bool {
    memchr::memmem::find(haystack, needle.as_ref()).is_some()
}
