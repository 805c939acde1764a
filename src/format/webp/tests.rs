//! Reading, showing and rewriting WebP files.

use crate::container::{ByteOrder, Source, Splice, id};
use crate::decode::{self, Progress, Rect, Request, icc};
use crate::edit::Plan;
use crate::error::Fault;
use crate::format::webp::fixtures::*;
use crate::format::webp::picture::{HAS_ALPHA, HAS_EXIF, HAS_XMP, extended_header};
use crate::format::webp::{WebpFile, chunks};
use crate::format::{BlockChange, BlockKind, Changes, Container, Ending, PartKind, Placement, Slot};
use crate::metadata::Field::{Caption, Orientation};
use crate::photo::credentials;
use crate::testing::fixtures::*;

const FLAGS_AT: usize = 20;

fn parsed(file: &[u8]) -> WebpFile {
    WebpFile::parse(file.to_vec().into()).unwrap()
}

fn kinds(file: &[u8]) -> String {
    Vec::from_iter(parsed(file).chunks.iter().map(|chunk| chunk.kind.escape_ascii().to_string())).join(",")
}

fn captioned(file: &[u8]) -> Vec<u8> {
    edited(file, &[set(Caption, "New words")])
}

fn old_exif() -> Vec<u8> {
    tiff(ByteOrder::Big, &[camera().with_text(id::IMAGE_DESCRIPTION, "Old words")])
}

fn old_xmp() -> String {
    packet("", &alt("dc:description", "Old words"))
}

fn with_riff_size(mut file: Vec<u8>, size: usize) -> Vec<u8> {
    file[4..8].copy_from_slice(&(size as u32).to_le_bytes());
    file
}

fn layouts() -> Vec<Vec<u8>> {
    let odd = extended(0, &[chunk(b"odds", b"abc")]);
    let unpadded = odd[..odd.len() - 1].to_vec();
    vec![
        plain(),
        with_metadata(&old_exif(), &old_xmp()),
        with_metadata(&[b"Exif\0\0", &old_exif()[..]].concat(), &old_xmp()),
        extended(HAS_XMP, &[chunk(b"XMP ", old_xmp().as_bytes())]),
        animation([0, 0], &[scene(32, 16, 0), scene(32, 16, 200)]),
        with_riff_size(unpadded.clone(), unpadded.len() - 8),
        unpadded,
    ]
}

#[test]
fn a_caption_is_saved_in_every_layout_and_leaves_a_sound_file() {
    for file in layouts() {
        let saved = captioned(&file);
        assert_eq!(field(&saved, 0, Caption), "New words");
        assert!(!contains(&saved, "Old words"));
        assert_eq!(picture(&saved, 0), picture(&file, 0));
        assert_eq!((parsed(&saved).riff_end, parsed(&saved).warnings()), (saved.len() as u64, vec![]));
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
fn a_simple_file_gains_a_header_that_tells_of_its_alpha_and_metadata() {
    let mut bitmap = scene(32, 16, 0);
    bitmap.pixels[5][3] = 7;
    let saved = captioned(&simple(&bitmap));
    assert_eq!(saved[12..30], extended_header(HAS_ALPHA | HAS_EXIF | HAS_XMP, SIZE));
    assert_eq!(picture(&saved, 0), bitmap);
}

#[test]
fn new_chunks_come_between_the_picture_and_unknown_ones() {
    assert_eq!(kinds(&captioned(&extended(0, &[chunk(b"mine", b"x")]))), "VP8X,VP8L,EXIF,XMP ,mine");
}

#[test]
fn removing_the_xmp_clears_its_flag() {
    let file = with_metadata(&old_exif(), &old_xmp());
    let blocks = [BlockChange { kind: BlockKind::Xmp, replaces: Some(Slot(0)), bytes: Vec::new() }];
    let placement = parsed(&file).place(&Changes { streams: &[], blocks: &blocks, orientation: None });
    let Ok(Placement::Splices(splices)) = placement else { panic!("it was not placed") };
    let saved = bytes(&Source::from(file).spliced(&splices));
    assert_eq!((saved[FLAGS_AT], kinds(&saved).as_str()), (HAS_EXIF, "VP8X,VP8L,EXIF"));
}

#[test]
fn a_trailer_stays_outside_the_riff_size() {
    let saved = captioned(&[plain(), b"a trailer".to_vec()].concat());
    assert_eq!(&saved[parsed(&saved).riff_end as usize..], b"a trailer");
}

#[test]
fn exif_turns_the_picture() {
    let saved = edited(&from_camera(), &[set(Orientation, "6")]);
    assert_eq!(picture(&saved, 0), picture(&plain(), 0).turned(6));
}

#[test]
fn an_animation_shows_its_first_frame_in_its_place() {
    let first = scene(8, 6, 10);
    let shown = picture(&animation([4, 2], &[first.clone(), scene(8, 6, 200)]), 0);
    assert_eq!(shown.cropped(Rect { x: 4, y: 2, width: 8, height: 6 }), first);
    assert_eq!((shown.width, shown.pixels[0][3]), (32, 0));
}

#[test]
fn a_region_is_decoded() {
    let photo = open(&plain());
    let region = Rect { x: 3, y: 5, width: 9, height: 4 };
    let request = Request { region: Some(region), ..Request::default() };
    let shown = decode::decode(&photo, &photo.frames[0], &request, &Progress::default()).unwrap();
    assert_eq!(shown.bitmap, picture(&plain(), 0).cropped(region));
}

#[test]
fn the_profile_is_applied() {
    let file = extended(0, &[chunk(b"ICCP", &icc::adobe_rgb_profile().unwrap())]);
    let index = 31;
    assert!(picture(&file, 0).pixels[index][0] > picture(&plain(), 0).pixels[index][0]);
}

#[test]
fn a_flag_without_its_chunk_does_not_stop_the_picture() {
    assert_eq!(picture(&extended(HAS_EXIF, &[]), 0), picture(&plain(), 0));
}

#[test]
fn a_small_file_cannot_claim_a_huge_canvas() {
    let mut file = animation([0, 0], &[scene(8, 6, 10)]);
    file[12..30].copy_from_slice(&extended_header(0x02, [20_000, 20_000]));
    let photo = open(&file);
    let fault = decode::decode(&photo, &photo.frames[0], &Request::default(), &Progress::default()).err().unwrap();
    assert!(fault.to_string().contains("cannot hold"));
}

#[test]
fn a_file_cut_anywhere_after_its_headers_is_known_to_be() {
    let file = from_camera();
    for len in 50..file.len() - 1 {
        assert_eq!(parsed(&file[..len]).ending(), Ending::CutShort, "{len}");
    }
}

#[test]
fn a_file_whose_sizes_disagree_needs_a_sidecar() {
    let file = with_riff_size(plain(), plain().len() - 20);
    assert!(matches!(Plan::new(&open(&file), &[set(Caption, "New")]), Err(Fault::NeedsSidecar(_))));
}

#[test]
fn exif_that_cannot_be_read_is_never_replaced() {
    let file = extended(HAS_EXIF, &[chunk(b"EXIF", b"no stream at all")]);
    assert!(matches!(Plan::new(&open(&file), &[set(Caption, "New")]), Err(Fault::NeedsSidecar(_))));
}

#[test]
fn content_credentials_are_seen() {
    assert!(credentials::are_present(&open(&extended(0, &[chunk(b"C2PA", b"manifest")]))));
}

#[test]
fn too_many_blocks_are_refused() {
    let file = chunks::file_of(&[plain()[12..].to_vec(), chunk(b"XMP ", b"").repeat(2000)]);
    assert!(matches!(WebpFile::parse(file.into()), Err(Fault::OverLimit(_))));
}

#[test]
fn a_removal_is_told_of_unknown_chunks_and_the_trailer() {
    let file = [extended(0, &[chunk(b"XMP ", b""), chunk(b"mine", b"x")]), b"a trailer".to_vec()].concat();
    let kinds = Vec::from_iter(parsed(&file).other_parts().iter().map(|part| part.kind));
    assert_eq!(kinds, [PartKind::Fixed, PartKind::Fixed, PartKind::Unknown, PartKind::Trailer]);
}
