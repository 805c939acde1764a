use super::*;
use crate::archive::report;
use crate::error::Fault;
use std::io::Write;

fn deep(file: &[u8]) -> Verdict {
    check_deeply(&open(file), None, &Progress::default()).unwrap()
}

fn coded(picture: NewIfd, compression: u16, strip: &[u8]) -> Vec<u8> {
    single(with_strip(picture, strip).with_short(id::COMPRESSION, compression))
}

fn samples() -> Vec<u8> {
    (0..=255).chain(0..=255).collect()
}

/// Stored as it is, so that a changed byte breaks nothing but the checksum.
fn deflated() -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(&samples()).unwrap();
    encoder.finish().unwrap()
}

fn cut_jpeg() -> Vec<u8> {
    let whole = scene(128, 128, 0).to_jpeg(90).unwrap();
    [&whole[..whole.len() - 200], &[0xFF, jpeg::EOI]].concat()
}

#[track_caller]
fn assert_found_only_deeply(sound: &[u8], damaged: &[u8], words: &str) {
    assert_eq!(deep(sound).errors(), check(&open(sound), None).errors(), "{:#?}", deep(sound).findings);
    let shallow = check(&open(damaged), None);
    assert_eq!(shallow.errors(), check(&open(sound), None).errors(), "{:#?}", shallow.findings);

    let mut found = deep(damaged).findings;
    found.retain(|finding| !shallow.findings.contains(finding));
    assert!(matches!(&found[..], [one] if one.severity == Error && one.message.contains(words)), "{found:#?}");
}

#[test]
fn a_strip_that_ends_early_is_found_in_each_coding() {
    let lzw = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&samples()).unwrap();
    let pack_bits = [0x81, 7].repeat(4);
    // Each bit is a white row like the one above it.
    let group_4 = vec![0xFF, 0xFF];
    for (picture, compression, strip) in
        [(grey(), 5, lzw), (grey(), 8, deflated()), (grey(), 32773, pack_bits), (blank((32, 16), 0, &[1]), 4, group_4)]
    {
        let cut = coded(picture.clone(), compression, &strip[..strip.len() / 2]);
        assert_found_only_deeply(&coded(picture, compression, &strip), &cut, "strip 1 of 1");
    }
}

#[test]
fn a_changed_byte_is_found_by_its_checksum() {
    let changed = replaced(&deflated(), &[100, 101], &[100, 0]);
    assert_found_only_deeply(&coded(grey(), 8, &deflated()), &coded(grey(), 8, &changed), "is damaged");
}

#[test]
fn damage_is_found_in_a_jpeg_and_in_its_thumbnail() {
    let sound = scene(128, 128, 0).to_jpeg(90).unwrap();
    assert_found_only_deeply(&sound, &cut_jpeg(), "The main image");

    let with_thumbnail = |stream: Vec<u8>| jpeg_with(&[exif_segment(&[camera(), thumbnail_ifd(stream)])]);
    assert_found_only_deeply(&with_thumbnail(sound), &with_thumbnail(cut_jpeg()), "128 × 128 is damaged");
}

#[test]
fn damage_in_a_later_frame_is_said_to_be_there() {
    let page = |strip: &[u8]| with_strip(grey(), strip).with_short(id::COMPRESSION, 8);
    let pages = |last: &[u8]| tiff(ByteOrder::Big, &[page(&deflated()), page(last)]);
    assert_found_only_deeply(&pages(&deflated()), &pages(&deflated()[..99]), "in frame 2");
}

#[test]
fn an_unknown_compression_is_unchecked_and_no_error() {
    let verdict = deep(&coded(grey(), 40000, b"data"));
    assert_eq!(verdict.errors(), 0);
    assert!(verdict.headline().ends_with("0 pictures decoded, 1 unchecked"), "{}", verdict.headline());
    assert_eq!(report::json(&report::CheckedFile::new("a.tif".as_ref(), Ok(verdict)))["deep"]["unchecked"], 1);
}

#[test]
fn a_cancelled_check_gives_no_verdict() {
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(check_deeply(&open(&single(grey())), None, &progress), Err(Fault::Cancelled)));
}

#[test]
fn a_deflate_stream_that_fills_its_rows_and_never_ends_is_found() {
    let whole = deflated();
    let without_checksum = &whole[..whole.len() - 4];
    assert_found_only_deeply(&coded(grey(), 8, &whole), &coded(grey(), 8, without_checksum), "is damaged");
}

#[test]
fn a_deflate_stream_with_bytes_to_spare_is_judged_by_its_checksum() {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(&samples().repeat(200)).unwrap();
    let padded = encoder.finish().unwrap();
    let mut zeroed = padded.clone();
    zeroed[padded.len() / 2..].fill(0);
    assert_found_only_deeply(&coded(grey(), 8, &padded), &coded(grey(), 8, &zeroed), "is damaged");
}
