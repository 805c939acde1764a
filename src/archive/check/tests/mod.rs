//! Each violation is planted in a conforming file, and must be all that is newly found.

mod deep;
mod exif;
mod nsk;
mod rows;
mod structure;
mod tiff;
mod tiff_ep;

use super::*;
use crate::archive::check::Severity::{Error, Warning};
use crate::container::build::{Item, NewIfd};
use crate::container::{ByteOrder, Kind, Value, id, jpeg};
use crate::testing::fixtures::*;

/// What a file has that `clean` lacks.
fn new_findings(clean: &[u8], broken: &[u8], profile: Profile) -> Vec<Finding> {
    let before = check(&open(clean), Some(profile));
    assert_eq!(before.errors(), 0, "the model does not conform: {:?}", before.findings);
    let mut after = check(&open(broken), Some(profile)).findings;
    after.retain(|finding| !before.findings.contains(finding));
    after
}

/// The new findings of this severity all have these words, and a warning comes with no error.
#[track_caller]
fn assert_only(clean: &[u8], broken: &[u8], profile: Profile, severity: Severity, words: &str) {
    let mut found = new_findings(clean, broken, profile);
    found.retain(|finding| finding.severity <= severity);
    let is_wanted = |finding: &Finding| finding.severity == severity && finding.message.contains(words);
    assert!(!found.is_empty() && found.iter().all(is_wanted), "{words}: {found:#?}");
}

#[track_caller]
fn assert_passes(file: &[u8], profile: Profile) {
    let verdict = check(&open(file), Some(profile));
    assert_eq!(verdict.errors(), 0, "{:#?}", verdict.findings);
}

fn single(top: NewIfd) -> Vec<u8> {
    tiff(ByteOrder::Little, &[top])
}

fn child(ifd: &mut NewIfd, tag: u16) -> &mut NewIfd {
    let Some(Item::Children(children)) = ifd.0.get_mut(&tag) else { panic!("no IFD at tag {tag}") };
    &mut children[0]
}

fn without(mut ifd: NewIfd, tags: &[u16]) -> NewIfd {
    ifd.0.retain(|tag, _| !tags.contains(tag));
    ifd
}

fn with_resolution(ifd: NewIfd) -> NewIfd {
    let dots = Value::rationals(&[(72, 1)]);
    ifd.with(id::X_RESOLUTION, dots.clone()).with(id::Y_RESOLUTION, dots).with_short(id::RESOLUTION_UNIT, 2)
}

fn with_strip(ifd: NewIfd, bytes: &[u8]) -> NewIfd {
    ifd.with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![bytes.to_vec().into()])
}

/// An uncompressed picture in one strip, with every tag that any profile asks of it.
fn blank(size: (u32, u32), photometric: u16, bits: &[u16]) -> NewIfd {
    let row_bytes = (size.0 * u32::from(bits.iter().sum::<u16>())).div_ceil(8);
    with_resolution(raster(size, photometric, bits, &[&vec![0; (row_bytes * size.1) as usize]]))
        .with(id::NEW_SUBFILE_TYPE, Value::long(0))
        .with(id::ROWS_PER_STRIP, Value::long(size.1))
        .with_short(id::COMPRESSION, 1)
        .with_short(id::PLANAR_CONFIGURATION, 1)
}

fn colour() -> NewIfd {
    blank((32, 16), 2, &[8; 3])
}

fn grey() -> NewIfd {
    blank((32, 16), 1, &[8])
}

fn palette() -> NewIfd {
    blank((32, 16), 3, &[4]).with(id::COLOR_MAP, Value::shorts(&[0; 48]))
}

fn mosaic() -> NewIfd {
    blank((4, 4), 32803, &[8])
        .with(id::CFA_REPEAT, Value::shorts(&[2, 2]))
        .with(id::CFA_PATTERN, Value::of_bytes(Kind::BYTE, [0, 1, 1, 2]))
}

/// One tile of 16 × 16, which needs 768 bytes.
fn tiled(bytes: usize) -> NewIfd {
    without(blank((16, 16), 2, &[8; 3]), &[id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, id::ROWS_PER_STRIP])
        .with_short(id::TILE_WIDTH, 16)
        .with_short(id::TILE_LENGTH, 16)
        .with_data(id::TILE_OFFSETS, id::TILE_BYTE_COUNTS, vec![vec![0; bytes].into()])
}

/// Subsampled 2 by 2, which needs 768 bytes.
fn ycbcr() -> NewIfd {
    with_strip(blank((32, 16), 6, &[8; 3]), &[0; 768])
        .with(id::YCBCR_COEFFICIENTS, Value::rationals(&[(299, 1000), (587, 1000), (114, 1000)]))
        .with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 2]))
        .with_short(id::YCBCR_POSITIONING, 2)
        .with(id::REFERENCE_BLACK_WHITE, Value::rationals(&[0, 255, 128, 255, 128, 255].map(|level| (level, 1))))
}

/// A stream whose headers say 32 × 16, with components of these ids and sampling factors.
fn stream_of(components: &[(u8, u8)]) -> Vec<u8> {
    let count = [components.len() as u8];
    let described: Vec<u8> = components.iter().flat_map(|&(id, sampling)| [id, sampling, 0]).collect();
    let selected: Vec<u8> = components.iter().flat_map(|&(id, _)| [id, 0]).collect();
    let frame = jpeg::segment(jpeg::SOF0, &[&[8, 0, 16, 0, 32], &count, &described]);
    let scan = jpeg::segment(jpeg::SOS, &[&count, &selected, &[0, 63, 0]]);
    [&[0xFF, jpeg::SOI][..], &quantization_table(), &huffman_tables(), &frame, &scan, &[0, 0xFF, jpeg::EOI]].concat()
}

fn stream() -> Vec<u8> {
    stream_of(&[(1, 0x22), (2, 0x11), (3, 0x11)])
}

fn quantization_table() -> Vec<u8> {
    jpeg::segment(jpeg::DQT, &[&[0], &[1; 64]])
}

fn huffman_tables() -> Vec<u8> {
    jpeg::segment(jpeg::DHT, &[&[0, 1], &[0; 16], &[0x10, 1], &[0; 16]])
}

fn jpeg_strip(stream: &[u8]) -> NewIfd {
    with_strip(ycbcr(), stream).with_short(id::COMPRESSION, 7)
}

/// `bytes` with the first `old` in them made `new`.
fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = memchr::memmem::find(bytes, old).unwrap();
    [&bytes[..at], new, &bytes[at + old.len()..]].concat()
}
