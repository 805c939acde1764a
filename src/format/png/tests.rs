//! Reading and rewriting the metadata of PNG files.

use crate::container::{ByteOrder, Source, Splice, id, limits};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::error::Fault;
use crate::format::png::chunks::Chunks;
use crate::format::png::fixtures::*;
use crate::format::{BlockKind, Ending};
use crate::metadata::Field::{Caption, Copyright, Creator, Gps, Taken, Title};
use crate::photo::{Photo, credentials};
use crate::testing::fixtures::*;

fn chunk_names(file: &[u8]) -> Vec<String> {
    Chunks::of(&file.to_vec().into()).unwrap().0.iter().map(|chunk| chunk.name()).collect()
}

fn with_wrong_checksum(mut chunk: Vec<u8>) -> Vec<u8> {
    *chunk.last_mut().unwrap() ^= 1;
    chunk
}

fn refusal(file: &[u8], edit: FrameEdit) -> Fault {
    Plan::new(&open(file), &[edit]).err().unwrap()
}

fn captioned(file: &[u8]) -> Vec<u8> {
    edited(file, &[set(Caption, "New 東京")])
}

#[test]
fn a_caption_is_read_from_every_home_before_or_after_the_picture() {
    for home in caption_homes("Old words") {
        let home = [home];
        for file in [png_with(&home), png_around(&[], &home)] {
            assert_eq!((field(&file, 0, Caption), open(&file).warnings), ("Old words".into(), vec![]));
        }
    }
}

#[test]
fn an_edit_reaches_every_home() {
    let saved = open(&captioned(&png_with(&caption_homes("Old words"))));
    let copies = crate::photo::copies::all(&saved, &saved.frames[0], Caption);
    let texts = Vec::from_iter(copies.iter().map(|found| found.copy.values.concat()));
    assert_eq!(texts, vec!["New 東京"; caption_homes("").len()]);
}

#[test]
fn new_chunks_go_before_an_animations_first_frame() {
    let names = chunk_names(&captioned(&animation()));
    assert_eq!(names, ["IHDR", "acTL", "eXIf", "iTXt", "fcTL", "IDAT", "fcTL", "fdAT", "IEND"]);
}

#[test]
fn other_chunks_and_a_trailer_stay_byte_for_byte() {
    let file = [png_around(&[chunk(b"prVt", b"own")], &[text("Software", "Pen")]), b"trailer".to_vec()].concat();
    let saved = captioned(&file);
    let added = Splice::trimmed(0, &file, &saved).unwrap();
    assert!(added.old.is_empty() && saved.ends_with(b"trailer"));
}

#[test]
fn a_new_exif_block_restates_the_density() {
    let resolution = |to_a_metre: u32| {
        let density = [&to_a_metre.to_be_bytes()[..], &to_a_metre.to_be_bytes(), &[1]].concat();
        let saved = open(&captioned(&png_with(&[chunk(b"pHYs", &density)])));
        let tiff = saved.tiff().unwrap();
        (tiff.reals(0, id::X_RESOLUTION)[0], tiff.uint(0, id::RESOLUTION_UNIT).unwrap())
    };
    assert_eq!([resolution(11_811), resolution(10_050)], [(300.0, 2), (100.5, 3)]);
}

#[test]
fn text_gives_a_field_its_value_only_where_nothing_else_does() {
    let file =
        png_with(&[text("Title", "Plain"), text("Author", b"Zo\xEB"), xmp(&packet("", &alt("dc:title", "Own")))]);
    assert_eq!([field(&file, 0, Title), field(&file, 0, Creator)], ["Own", "Zoë"]);
}

#[test]
fn text_is_listed_by_its_keyword() {
    assert_eq!(shown(&png_with(&[compressed_text("Warning", "Wet paint")]), "Warning"), ["Wet paint"]);
}

#[test]
fn text_stays_latin_1_until_it_cannot() {
    let file = png_with(&[text("Copyright", "Old")]);
    assert!(contains(&edited(&file, &[set(Copyright, "© é")]), text("Copyright", b"\xA9 \xE9")));
    assert!(contains(&edited(&file, &[set(Copyright, "© Ł")]), international_text("Copyright", "", "© Ł")));
}

#[test]
fn clearing_a_field_removes_its_text() {
    let saved = edited(&png_with(&[text("Title", "Old")]), &[set(Title, "")]);
    assert!(!contains(&saved, "Title\0"));
}

#[test]
fn a_comment_follows_the_caption_only_where_it_repeats_it() {
    let file = png_with(&[text("Description", "Old"), text("Comment", "Old"), text("Comment", "Mine")]);
    assert_eq!(shown(&captioned(&file), "Comment"), ["New 東京", "Mine"]);
}

#[test]
fn a_translation_and_machine_data_stay() {
    let others = [international_text("Description", "de", "Alt"), text("Description", r#"{"seed": 7}"#)].concat();
    assert!(contains(&captioned(&png_with(&[text("Description", "Old"), others.clone()])), others));
}

#[test]
fn clearing_a_field_does_not_bare_its_translation() {
    let file = png_with(&[text("Title", "Old"), international_text("Title", "de", "Alt")]);
    assert_eq!(field(&edited(&file, &[set(Title, "")]), 0, Title), "");
}

#[test]
fn a_creation_time_follows_the_capture_time_in_its_own_spelling() {
    for (old, new) in [
        ("2018:12:14 00:42:19", "2001:02:03 04:05:06"),
        ("2018-12-14T00:42:19+05:00", "2001-02-03T04:05:06+05:00"),
        ("Fri, 14 Dec 2018 00:42:19 +0100", "Sat, 3 Feb 2001 04:05:06 +0100"),
    ] {
        let file = png_with(&[text("Creation Time", old)]);
        assert_eq!(field(&file, 0, Taken), "2018-12-14 00:42:19");
        assert_eq!(shown(&edited(&file, &[set(Taken, "2001-02-03T04:05:06")]), "Creation Time"), [new]);
    }
}

#[test]
fn a_position_spelled_out_as_text_goes_with_the_position() {
    let file = png_with(&[text("exif:GPSLatitude", "36/1, 35/1, 0/1")]);
    for edit in [FrameEdit::everywhere(Edit::RemoveLocation), set(Gps, "1, 2")] {
        assert!(!contains(&edited(&file, &[edit]), "36/1"));
    }
}

#[test]
fn a_serial_number_spelled_out_as_text_is_removed() {
    let file = png_with(&[text("exif:BodySerialNumber", "X7731")]);
    assert!(!contains(&edited(&file, &[FrameEdit::everywhere(Edit::RemoveSerials)]), "X7731"));
}

#[test]
fn a_position_is_removed_from_compressed_exif() {
    let exif = tiff(ByteOrder::Big, &[camera().with_child(id::GPS_IFD, gps_ifd())]);
    let file = png_with(&[raw_profile("exif", &exif)]);
    let saved = edited(&file, &[FrameEdit::everywhere(Edit::RemoveLocation)]);
    assert_ne!(field(&file, 0, Gps), "");
    assert_eq!((field(&saved, 0, Gps), open(&saved).warnings), (String::new(), vec![]));
}

#[test]
fn a_removal_says_that_an_unknown_chunk_is_left() {
    let notices = |chunks: &[Vec<u8>]| {
        Plan::new(&open(&png_with(chunks)), &[FrameEdit::everywhere(Edit::RemoveLocation)]).unwrap().notices.len()
    };
    let position = text("exif:GPSLatitude", "36/1");
    assert!(notices(&[position.clone(), chunk(b"prVt", b"own")]) > notices(&[position]));
}

#[test]
fn a_save_names_the_listing_of_a_tag_that_it_leaves() {
    let plan = Plan::new(&open(&png_with(&[text("exif:Artist", "Old")])), &[set(Creator, "New")]).unwrap();
    assert!(plan.notices.iter().any(|notice| notice.contains("exif:Artist")));
}

#[test]
fn a_packet_that_decompresses_to_many_times_the_file_is_read() {
    let padded = packet("", &(alt("dc:title", "Own") + &" ".repeat(100_000)));
    assert_eq!(field(&png_with(&[compressed_text("XML:com.adobe.xmp", padded)]), 0, Title), "Own");
}

#[test]
fn xmp_with_a_wrong_checksum_is_never_replaced() {
    let damaged = with_wrong_checksum(xmp(&packet("", "")));
    let file = png_with(std::slice::from_ref(&damaged));
    assert!(open(&file).warnings[0].contains("wrong checksum"));
    assert!(matches!(refusal(&file, set(Title, "New")), Fault::NeedsSidecar(_)));

    let saved = captioned(&file);
    assert!(contains(&saved, damaged));
    assert_eq!(chunk_names(&saved), ["IHDR", "iTXt", "eXIf", "IDAT", "IEND"]);
}

#[test]
fn unreadable_exif_gains_no_rival() {
    let file = png_with(&[with_wrong_checksum(chunk(b"eXIf", &tiff(ByteOrder::Big, &[camera()])))]);
    assert!(matches!(refusal(&file, set(Caption, "New")), Fault::NeedsSidecar(_)));
}

#[test]
fn text_over_the_limit_is_unreadable_and_spares_the_rest() {
    let huge = compressed_text("XML:com.adobe.xmp", vec![b' '; limits::PNG_CHUNK_BYTES as usize + 1]);
    let photo = open(&png_with(&[huge, compressed_text("Title", "Own")]));
    assert!(photo.frames[0].blocks.has_unreadable(BlockKind::Xmp) && photo.warnings[0].contains("limit"));
    assert_eq!(photo.frames[0].fields.get(Title), ["Own"]);
}

#[test]
fn too_many_chunks_of_metadata_are_refused() {
    let file = png_with(&vec![text("Key", ""); limits::PNG_METADATA_CHUNKS + 1]);
    assert!(matches!(Photo::from_source(file.into()), Err(Fault::OverLimit(_))));
}

#[test]
fn a_wrong_checksum_and_a_misplaced_chunk_are_warned_of() {
    let file = png_around(&[with_wrong_checksum(chunk(b"sRGB", &[0]))], &[chunk(b"gAMA", &[0, 0, 177, 143])]);
    let wanted = ["the sRGB chunk has a wrong checksum", "the gAMA chunk comes after the picture data"];
    assert_eq!(open(&file).warnings, wanted);
}

#[test]
fn a_file_is_cut_short_wherever_it_ends_early() {
    let file = png_with(&caption_homes("Old words")[1..4]);
    for len in 0..file.len() {
        if let Ok(photo) = Photo::from_source(Source::from(file[..len].to_vec())) {
            assert_eq!(photo.container.ending(), Ending::CutShort);
        }
    }
    assert!(matches!(refusal(&file[..file.len() - 20], set(Caption, "New")), Fault::Incomplete));
}

#[test]
fn apples_index_keeps_its_distance_from_the_picture_data() {
    let index = chunk(b"iDOT", &[0; 28]);
    let saved = captioned(&png_with(std::slice::from_ref(&index)));
    assert_eq!(chunk_names(&saved), ["IHDR", "eXIf", "iTXt", "iDOT", "IDAT", "IEND"]);

    let parted = png_with(&[index, text("Title", "Old")]);
    assert!(matches!(refusal(&parted, set(Title, "Longer")), Fault::NeedsSidecar(_)));
}

#[test]
fn content_credentials_are_noticed() {
    assert!(credentials::are_present(&open(&png_with(&[chunk(b"caBX", b"manifest")]))));
}
