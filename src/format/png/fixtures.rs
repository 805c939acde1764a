//! PNG files for tests, built from their chunks.

use crate::container::{ByteOrder, id};
use crate::format::png::chunks::{SIGNATURE, framed};
use crate::format::png::text::{RawProfile, TextForm, deflate};
use crate::testing::fixtures::{alt, camera, iim, packet, scene, tiff};

pub(crate) const SIZE: [u32; 2] = [32, 16];
pub(crate) const RGB: u8 = 2;

pub(crate) fn chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    framed(kind, data).unwrap()
}

pub(crate) fn header([width, height]: [u32; 2], bits: u8, colour_type: u8, interlacing: u8) -> Vec<u8> {
    let rest = [bits, colour_type, 0, 0, interlacing];
    chunk(b"IHDR", &[&width.to_be_bytes()[..], &height.to_be_bytes(), &rest].concat())
}

/// The IDAT chunk of these rows, unfiltered.
pub(crate) fn picture_data<'a>(rows: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    let filtered: Vec<u8> = rows.into_iter().flat_map(|row| [&[0], row].concat()).collect();
    chunk(b"IDAT", &deflate(&filtered).unwrap())
}

/// Adds the signature and IEND.
pub(crate) fn file_of(chunks: &[Vec<u8>]) -> Vec<u8> {
    [SIGNATURE, &chunks.concat(), &chunk(b"IEND", &[])].concat()
}

/// The test scene, with these chunks before and after its data.
pub(crate) fn png_around(before: &[Vec<u8>], after: &[Vec<u8>]) -> Vec<u8> {
    let [width, height] = SIZE;
    let data = picture_data(scene(width, height, 0).to_rgb().chunks(3 * width as usize));
    file_of(&[header(SIZE, 8, RGB, 0), before.concat(), data, after.concat()])
}

pub(crate) fn png_with(chunks: &[Vec<u8>]) -> Vec<u8> {
    png_around(chunks, &[])
}

/// A `tEXt` chunk.
pub(crate) fn text(keyword: &str, text: impl AsRef<[u8]>) -> Vec<u8> {
    form(keyword).chunk(text.as_ref()).unwrap()
}

/// A `zTXt` chunk.
pub(crate) fn compressed_text(keyword: &str, text: impl AsRef<[u8]>) -> Vec<u8> {
    TextForm { is_compressed: true, ..form(keyword) }.chunk(text.as_ref()).unwrap()
}

/// An `iTXt` chunk.
pub(crate) fn international_text(keyword: &str, language: &str, text: &str) -> Vec<u8> {
    TextForm { language: language.into(), ..form(keyword).international() }.chunk(text.as_bytes()).unwrap()
}

fn form(keyword: &str) -> TextForm {
    TextForm { keyword: keyword.into(), ..TextForm::default() }
}

pub(crate) fn xmp(packet: &str) -> Vec<u8> {
    international_text("XML:com.adobe.xmp", "", packet)
}

/// A block as ImageMagick stores it.
pub(crate) fn raw_profile(name: &str, bytes: &[u8]) -> Vec<u8> {
    let profile = RawProfile { name: name.into(), bytes: bytes.to_vec() };
    compressed_text(&format!("Raw profile type {name}"), profile.to_text())
}

/// Two frames, of which the test scene is the first.
pub(crate) fn animation() -> Vec<u8> {
    let numbers = |numbers: &[u32]| Vec::from_iter(numbers.iter().flat_map(|number| number.to_be_bytes()));
    let control = |sequence: u32, [width, height]: [u32; 2]| {
        chunk(b"fcTL", &[numbers(&[sequence, width, height, 0, 0]), vec![0, 1, 0, 10, 0, 0]].concat())
    };
    let red_dot = chunk(b"fdAT", &[numbers(&[2]), deflate(&[0, 255, 0, 0]).unwrap()].concat());
    png_around(&[chunk(b"acTL", &numbers(&[2, 0])), control(0, SIZE)], &[control(1, [1, 1]), red_dot])
}

/// One chunk for each home that a caption can have.
pub(crate) fn caption_homes(caption: &str) -> Vec<Vec<u8>> {
    let exif = tiff(ByteOrder::Big, &[camera().with_text(id::IMAGE_DESCRIPTION, caption)]);
    let signed_exif = [b"Exif\0\0", &exif[..]].concat();
    let packet = packet("", &alt("dc:description", caption));
    let datasets = iim(&[(2, 120, caption.as_bytes())]);
    let resources = [b"8BIM\x04\x04\0\0", &(datasets.len() as u32).to_be_bytes()[..], &datasets].concat();
    vec![
        chunk(b"eXIf", &exif),
        chunk(b"eXIf", &signed_exif),
        xmp(&packet),
        text("XML:com.adobe.xmp", &packet),
        compressed_text("XML:com.adobe.xmp", &packet),
        raw_profile("exif", &signed_exif),
        raw_profile("APP1", &exif),
        raw_profile("APP1", &[b"http://ns.adobe.com/xap/1.0/\0", packet.as_bytes()].concat()),
        raw_profile("xmp", packet.as_bytes()),
        raw_profile("iptc", &datasets),
        raw_profile("iptc", &resources),
        raw_profile("8bim", &resources),
        text("Description", caption),
        compressed_text("Description", caption),
        international_text("Description", "en", caption),
    ]
}

/// An `iCCP` chunk.
pub(crate) fn profile(icc: &[u8]) -> Vec<u8> {
    chunk(b"iCCP", &[b"Profile\0\0", &deflate(icc).unwrap()[..]].concat())
}
