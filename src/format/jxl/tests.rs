//! Reading, showing and rewriting JPEG XL files.

use crate::container::boxes::framed;
use crate::container::{ByteOrder, Source, Splice, id};
use crate::edit::{FrameEdit, Plan};
use crate::error::Fault;
use crate::format::jxl::JxlFile;
use crate::format::jxl::brotli::unpacked;
use crate::format::jxl::fixtures::*;
use crate::format::{Container, Ending, PartKind};
use crate::metadata::Field::{Caption, Orientation, Rating, Title};
use crate::photo::{Photo, credentials};
use crate::testing::fixtures::*;
use zune_core::colorspace::ColorSpace;

fn parsed(file: &[u8]) -> JxlFile {
    JxlFile::parse(file.to_vec().into()).unwrap()
}

fn old_exif() -> Vec<u8> {
    exif_box(&tiff(ByteOrder::Big, &[camera().with_text(id::IMAGE_DESCRIPTION, "Old words")]))
}

fn old_xmp() -> Vec<u8> {
    framed(b"xml ", packet("", &alt("dc:description", "Old words")).as_bytes())
}

fn open_sized(mut whole_box: Vec<u8>) -> Vec<u8> {
    whole_box[..4].fill(0);
    whole_box
}

fn piece(number: u32, bytes: &[u8]) -> Vec<u8> {
    framed(b"jxlp", &[&number.to_be_bytes(), bytes].concat())
}

fn layouts() -> Vec<Vec<u8>> {
    let stream = plain();
    let large = [&b"\0\0\0\x01jxlc"[..], &(stream.len() as u64 + 16).to_be_bytes(), &stream].concat();
    vec![
        plain(),
        boxed(&[]),
        boxed(&[old_exif(), old_xmp()]),
        boxed(&[packed(&old_exif()), packed(&old_xmp())]),
        container(&[large]),
        container(&[open_sized(framed(b"jxlc", &stream))]),
        container(&[framed(b"jxlc", &stream), open_sized(old_xmp())]),
        container(&[piece(0, &stream[..5]), old_exif(), piece(1 << 31 | 1, &stream[5..])]),
    ]
}

fn needs_sidecar(file: &[u8], edit: FrameEdit) -> String {
    match Plan::new(&open(file), &[edit]) {
        Err(Fault::NeedsSidecar(why)) => why,
        other => panic!("{:?}", other.err()),
    }
}

#[test]
fn every_layout_shows_its_picture() {
    for file in layouts() {
        assert_eq!(picture(&file, 0), scene(32, 16, 40));
    }
}

#[test]
fn a_caption_is_saved_in_every_layout_and_the_codestream_stays() {
    for file in layouts() {
        let saved = edited(&file, &[set(Caption, "New words")]);
        assert_eq!(field(&saved, 0, Caption), "New words");
        assert!(!contains(&saved, "Old words"));
        assert_eq!((bytes(&parsed(&saved).codestream.bytes), parsed(&saved).warnings()), (plain(), vec![]));
    }
}

#[test]
fn a_save_can_be_undone_byte_for_byte() {
    for file in layouts() {
        let plan = Plan::new(&open(&file), &[set(Caption, "New")]).unwrap();
        let splices = &plan.transactions[0].splices;
        assert_eq!(bytes(&Source::from(file.clone()).spliced(splices).spliced(&Splice::invert(splices))), file);
    }
}

#[test]
fn alpha_is_shown() {
    let mut bitmap = scene(32, 16, 0);
    bitmap.pixels[5][3] = 7;
    assert_eq!(picture(&bare(&bitmap), 0), bitmap);
}

#[test]
fn grey_is_shown() {
    let file = encoded(&[10, 20, 30, 40], [2, 2], ColorSpace::Luma);
    assert_eq!(picture(&file, 0).pixels[2], [30, 30, 30, 255]);
}

#[test]
fn compressed_boxes_are_read() {
    for each in [old_exif(), old_xmp()] {
        assert_eq!(field(&boxed(&[packed(&each)]), 0, Caption), "Old words");
    }
}

#[test]
fn xmp_that_unpacks_to_many_times_the_files_size_is_read() {
    // One more block of Brotli, which repeats the packet's last space 16,384 times (RFC 7932, 9.2 and 5).
    let header = [(1, 1), (0, 3), (16_383, 16), (0, 13)];
    let one_symbol_codes = [(1, 4), (0, 8), (1, 4), (391, 10), (1, 4), (16, 6)];
    let repeats = bit_fields(&[&header[..], &one_symbol_codes, &[(16_384 - 2118, 24), (0, 1)]].concat());
    let start = packed(&[old_xmp(), b" ".to_vec()].concat());
    let file = boxed(&[framed(b"brob", &[&start[8..start.len() - 1], &repeats].concat())]);
    assert!(parsed(&file).blocks()[0].bytes.len() > 4 * file.len() as u64);
    assert_eq!(field(&file, 0, Caption), "Old words");
}

#[test]
fn unpacking_stops_at_what_earlier_boxes_have_left_of_the_limit() {
    let stream = Source::from(packed(&framed(b"xml ", &[b' '; 600]))).tail(12);
    let mut allowance = 1000;
    assert_eq!(unpacked(stream.clone(), &mut allowance).unwrap().len(), 600);
    assert!(matches!(unpacked(stream, &mut allowance), Err(Fault::OverLimit(_))));
}

#[test]
fn xmp_that_cannot_be_unpacked_is_never_replaced() {
    let file = boxed(&[framed(b"brob", &packed(&old_xmp())[8..40])]);
    assert!(needs_sidecar(&file, set(Rating, "3")).contains("cannot be read"));
}

#[test]
fn exif_that_cannot_be_unpacked_is_never_replaced() {
    let file = boxed(&[framed(b"brob", &packed(&old_exif())[8..40])]);
    assert!(needs_sidecar(&file, set(Caption, "New")).contains("Exif cannot be read"));
}

#[test]
fn the_codestream_turns_the_picture_whatever_exif_says() {
    let exif = exif_box(&tiff(ByteOrder::Big, &[camera().with_short(id::ORIENTATION, 3)]));
    let file = container(&[exif, framed(b"jxlc", &turned_in_p3(6))]);
    assert_eq!(picture(&file, 0), picture(&turned_in_p3(1), 0).turned(6));
}

#[test]
fn a_colour_space_given_by_numbers_is_applied() {
    let red = |file: &[u8]| picture(file, 0).pixels[24][0];
    assert!(red(&turned_in_p3(1)) > red(&plain()) + 10);
}

#[test]
fn a_removal_is_told_of_boxes_that_it_cannot_read() {
    let file = boxed(&[old_xmp(), framed(b"brob", b"Exif?"), record(0xE0, 50, 50)]);
    let kinds = Vec::from_iter(parsed(&file).other_parts().iter().map(|part| part.kind));
    assert_eq!(kinds, [PartKind::Unreadable, PartKind::Unknown, PartKind::Fixed]);
}

#[test]
fn a_turn_needs_a_sidecar() {
    assert!(needs_sidecar(&from_camera(), set(Orientation, "6")).contains("orientation"));
}

#[test]
fn a_sidecars_orientation_shows() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("photo.jxl");
    std::fs::write(&path, from_camera()).unwrap();
    std::fs::write(path.with_extension("jxl.xmp"), packet("tiff:Orientation='6'", "")).unwrap();
    assert_eq!(Photo::open(&path).unwrap().frames[0].upright_size(), (16, 32));
}

#[test]
fn a_cut_is_found_in_every_layout() {
    for file in layouts() {
        assert_eq!(parsed(&file).ending(), Ending::Whole);
    }
    for file in [plain(), boxed(&[]), container(&[open_sized(framed(b"jxlc", &plain()))])] {
        assert_eq!(parsed(&file[..file.len() - 3]).ending(), Ending::CutShort);
    }
    assert_eq!(parsed(&container(&[piece(0, &plain()[..60])])).ending(), Ending::CutShort);
}

#[test]
fn only_a_store_of_manifests_counts_as_content_credentials() {
    let with = |kind: &[u8]| open(&boxed(&[framed(b"jumb", &framed(b"jumd", kind))]));
    assert!(credentials::are_present(&with(b"c2pa")) && !credentials::are_present(&with(b"json")));
}

/// The start of a `jbrd` box for a JPEG with an unknown segment of this marker, Exif and XMP.
fn record(first_marker: u32, exif_box_len: usize, xmp_box_len: usize) -> Vec<u8> {
    let markers = [first_marker, 0xE1, 0xE1, 0xDA, 0xD9].map(|marker| (marker - 0xC0, 6));
    let unknown = [(0, 2), (16, 16)];
    let exif = [(2, 2), (0, 1), (exif_box_len as u32 - 12 + 8, 16)];
    let xmp = [(2, 2), (1, 1), (xmp_box_len as u32 - 8 + 31, 16)];
    framed(b"jbrd", &bit_fields(&[&[(0, 1)], &markers[..], &unknown, &exif, &xmp, &[(u32::MAX, 32)]].concat()))
}

fn recompressed_jpeg(first_marker: u32) -> Vec<u8> {
    boxed(&[record(first_marker, old_exif().len(), old_xmp().len()), packed(&old_exif()), old_xmp()])
}

#[test]
fn the_record_of_the_jpeg_follows_the_new_sizes() {
    let saved = edited(&recompressed_jpeg(0xE0), &[set(Caption, &"New words. ".repeat(50))]);
    let len = |kind: &[u8; 4]| parsed(&saved).top.find(kind).unwrap().len as usize;
    assert!(contains(&saved, record(0xE0, len(b"Exif"), len(b"xml "))));
}

#[test]
fn text_that_the_jpeg_could_not_hold_needs_a_sidecar() {
    assert!(needs_sidecar(&recompressed_jpeg(0xE0), set(Title, &"x".repeat(70_000))).contains("64 KB"));
}

#[test]
fn metadata_behind_a_multi_picture_index_needs_a_sidecar() {
    assert!(needs_sidecar(&recompressed_jpeg(0xE2), set(Caption, "New")).contains("offsets"));
}

#[test]
fn a_record_that_is_untrue_already_is_told_and_left_alone() {
    let untrue = record(0xE0, 50, 50);
    let saved = edited(&boxed(&[untrue.clone(), old_exif(), old_xmp()]), &[set(Caption, "New")]);
    assert!(contains(&saved, untrue) && parsed(&saved).warnings().concat().contains("original JPEG"));
}
