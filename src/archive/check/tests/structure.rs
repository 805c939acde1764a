use super::*;
use crate::archive::report::{self, CheckedFile};
use crate::container::build::build_version;

/// Where entry `index` of the first IFD of a classic TIFF starts.
fn entry_at(index: usize) -> usize {
    10 + 12 * index
}

fn patched(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..at], bytes, &file[at + bytes.len()..]].concat()
}

fn swapped_entries(file: &[u8]) -> Vec<u8> {
    patched(file, entry_at(1), &[&file[entry_at(2)..entry_at(3)], &file[entry_at(1)..entry_at(2)]].concat())
}

#[test]
fn faults_of_structure_are_each_found_alone() {
    let top = colour().with_text(id::ARTIST, "An artist").with_text(id::COPYRIGHT, "A copyright");
    let last = top.0.len() - 1;
    let clean = single(top);
    let artist = u32::from_le_bytes(clean[entry_at(last - 1) + 8..][..4].try_into().unwrap());
    let moved = |count: u32, to: u32| patched(&clean, entry_at(last) + 4, &[count, to].map(u32::to_le_bytes).concat());
    for (broken, severity, words) in [
        (swapped_entries(&clean), Error, "must ascend"),
        (patched(&clean, entry_at(last), &id::ARTIST.to_le_bytes()), Error, "more than once"),
        (patched(&clean, entry_at(last) + 2, &[99, 0]), Warning, "unknown"),
        (patched(&clean, entry_at(last) + 8, &[0, 0, 1, 0]), Error, "past the end"),
        (moved(8, artist + 2), Error, "overlaps"),
        (moved(11, artist + 11), Warning, "odd offset"),
        (patched(&clean, entry_at(last + 1), &[8, 0, 0, 0]), Error, "The IFD at byte 8"),
        (clean[..clean.len() - 20].to_vec(), Error, "runs past"),
    ] {
        assert_only(&clean, &broken, Profile::Tiff, severity, words);
    }
}

#[test]
fn a_bigtiff_is_no_tiff_ep() {
    let big = bytes(&build_version(ByteOrder::Little, 43, &[ep_frame(0)]).unwrap());
    assert_only(&burst(1), &big, Profile::TiffEp, Error, "BigTIFF");
}

#[test]
fn repairs_mend_what_has_one_answer_and_invent_nothing() {
    let mut top = ep_frame(0)
        .with_text(id::DATE_TIME_ORIGINAL, "2000-03-12 15:01:05")
        .with(id::MODEL, Value::of_bytes(Kind::ASCII, *b"Model"));
    top.0.retain(|tag, _| ![id::MAKE, id::PLANAR_CONFIGURATION, id::X_RESOLUTION].contains(tag));
    let broken = swapped_entries(&tiff(ByteOrder::Little, &[top]));
    let verdict = check(&open(&broken), None);
    assert_eq!((verdict.errors(), verdict.repairs().len()), (6, 5));
    let mended = edited(&broken, &verdict.repairs());
    let left = Vec::from_iter(check(&open(&mended), None).findings.into_iter().map(|finding| finding.message));
    assert_eq!(left, ["XResolution is mandatory, and missing."]);
    assert_eq!((shown(&mended, "Make"), shown(&mended, "Model")), (vec!["".into()], vec!["Model".into()]));
    assert_eq!(picture(&mended, 0).pixels, picture(&broken, 0).pixels);
}

#[test]
fn a_date_with_two_readings_is_not_repaired() {
    let ambiguous = tiff(ByteOrder::Little, &[ep_frame(0).with_text(id::DATE_TIME, "03/04/2000 15:01:05")]);
    assert!(check(&open(&ambiguous), None).repairs().is_empty());
}

#[test]
fn a_report_keeps_file_names_and_tag_text_as_text() {
    let file = tiff(ByteOrder::Little, &[ep_frame(0).with_text(id::DATE_TIME, "<script>")]);
    let page = report::html(&[CheckedFile::new("<b>.tif".as_ref(), Ok(check(&open(&file), None)))]);
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script>") && !page.contains("<b>.tif"));
}
