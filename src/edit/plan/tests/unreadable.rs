//! What cannot be read is not absent, and is never replaced.

use super::*;
use crate::archive::convert;
use crate::container::failing_reads::with_failing_read;
use crate::container::limits;
use crate::error::Fault;
use std::sync::Arc;

fn keyword_packet() -> Vec<u8> {
    packet("", "<dc:subject><rdf:Bag><rdf:li>precious</rdf:li></rdf:Bag></dc:subject>").into_bytes()
}

/// Files whose metadata lies beyond the first read.
fn files_of_many_reads() -> [Vec<u8>; 2] {
    let tagged = rgb()
        .with(id::XMP, Value::of_bytes(Kind::BYTE, keyword_packet()))
        .with_text(id::IMAGE_HISTORY, "earlier history")
        .with(400, opaque(&[1; 100_000]));
    let filler = jpeg::segment(0xE5, &[&[1; 60_000]]);
    let exif = exif_segment(&[camera().with_text(id::IMAGE_HISTORY, "earlier history")]);
    let xmp = jpeg::segment(jpeg::APP1, &[jpeg::XMP.1, &keyword_packet()]);
    [tiff(ByteOrder::Big, &[tagged, rgb()]), jpeg_with(&[filler.clone(), filler, exif, xmp])]
}

/// Fails each read of `work` in turn, and returns how many there were.
fn assert_each_failed_read_fails<T>(file: &[u8], work: impl Fn(&Photo) -> Result<T>) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("photo");
    std::fs::write(&path, file).unwrap();
    for index in 0.. {
        let trial = with_failing_read(index, || work(&Photo::open(&path)?));
        if !trial.a_read_failed {
            assert!(trial.outcome.is_ok());
            return index;
        }
        assert!(matches!(trial.outcome, Err(Fault::Io(_))), "read {index} failed unnoticed");
    }
    unreachable!()
}

#[test]
fn a_failure_at_any_read_fails_the_plan() {
    let removal = FrameEdit::everywhere(Edit::RemoveSerials);
    for file in files_of_many_reads() {
        let reads =
            assert_each_failed_read_fails(&file, |photo| Plan::new(photo, &[set(Caption, "New"), removal.clone()]));
        assert!(reads > 10);
    }
}

#[test]
fn a_failure_at_any_read_of_another_container_fails_the_plan() {
    let edits = [set(Caption, "New"), FrameEdit::everywhere(Edit::RemoveSerials)];
    for file in crate::testing::fixtures::in_each_container(camera(), &packet("", ""), 100_000) {
        assert!(assert_each_failed_read_fails(&file, |photo| Plan::new(photo, &edits)) > 3);
    }
}

#[test]
fn a_failure_at_any_read_fails_a_conversion() {
    for file in files_of_many_reads() {
        assert_each_failed_read_fails(&file, |photo| convert::extract(photo, &photo.frames[0]));
    }
}

fn with_oversized_xmp() -> Photo {
    let mut packet = keyword_packet();
    packet.resize(limits::VALUE_BYTES as usize + 2, b' ');
    let page = rgb().with(id::XMP, Value::of_bytes(Kind::BYTE, packet));
    Photo::from_source(build_version(ByteOrder::Big, 42, &[page]).unwrap()).unwrap()
}

#[test]
fn a_field_that_needs_xmp_over_the_limit_is_sent_to_a_sidecar() {
    let fault = Plan::new(&with_oversized_xmp(), &[set(Rating, "3")]).unwrap_err();
    assert!(matches!(fault, Fault::NeedsSidecar(why) if why.contains("cannot be read")));
}

#[test]
fn xmp_over_the_limit_stays_when_a_tag_takes_the_field() {
    let photo = with_oversized_xmp();
    let plan = Plan::new(&photo, &[set(Caption, "New")]).unwrap();
    let saved = Photo::from_source(plan.photo_bytes(&photo)).unwrap();

    assert_eq!(saved.tiff().unwrap().entry(0, id::XMP), photo.tiff().unwrap().entry(0, id::XMP));
    assert_eq!(saved.frames[0].fields.get(Caption), ["New"]);
    assert!(plan.notices[0].contains("XMP cannot be read"));
}

#[test]
fn a_history_that_cannot_be_read_is_left_alone() {
    let file = tiff(ByteOrder::Big, &[rgb().with(id::IMAGE_HISTORY, Value::of_bytes(Kind(99), *b"what"))]);
    let history = |file: &[u8]| open(file).tiff().unwrap().entry(0, id::IMAGE_HISTORY).cloned();

    assert_eq!(history(&edited(&file, &[set(Caption, "New")])), history(&file));
    assert!(plan(&file, &[set(Caption, "New")]).notices[0].contains("ImageHistory cannot be read"));
}

/// Pages whose XMP entries all point to the first page's packet. Each counts `step` bytes fewer than the one before.
fn pages_sharing_a_packet(pages: usize, step: u32) -> Vec<u8> {
    let mut packet = keyword_packet();
    packet.resize(20_000, b' ');
    let with_packet = |bytes: Vec<u8>| rgb().with(id::XMP, Value::of_bytes(Kind::BYTE, bytes));
    let mut chain = vec![with_packet(packet)];
    chain.resize(pages, with_packet(vec![0; 8]));

    let mut file = tiff(ByteOrder::Big, &chain);
    let row_start = [&id::XMP.to_be_bytes()[..], &[0, 1, 0, 0]].concat();
    let rows: Vec<usize> = memchr::memmem::find_iter(&file, &row_start).collect();
    for (page, &row) in rows.iter().enumerate() {
        file.copy_within(rows[0] + 8..rows[0] + 12, row + 8);
        file[row + 4..row + 8].copy_from_slice(&(20_000 - step * page as u32).to_be_bytes());
    }
    file
}

#[test]
fn pages_that_share_a_packet_share_its_memory() {
    let photo = open(&pages_sharing_a_packet(20, 0));
    let first = &photo.frames[0].blocks.xmp[0].content;
    assert!(photo.frames.iter().all(|frame| Arc::ptr_eq(&frame.blocks.xmp[0].content, first)));
}

#[test]
fn an_edit_of_one_page_leaves_a_shared_packet_to_the_others() {
    let saved = edited(&pages_sharing_a_packet(3, 0), &[FrameEdit { frame: Some(1), ..set(Keywords, "other") }]);
    assert_eq!([0, 1, 2].map(|page| field(&saved, page, Keywords)), ["precious", "other", "precious"]);
}

#[test]
fn packets_that_overlap_many_times_are_not_all_parsed() {
    let photo = open(&pages_sharing_a_packet(20, 1));
    let parsed = photo.frames.iter().filter(|frame| !frame.blocks.xmp.is_empty()).count();
    assert!((1..=3).contains(&parsed));
    assert_eq!(photo.frames[19].blocks.unreadable.len(), 1);
}
