//! Strong and weak homes, what a review shows of them, and the facts that hang on a field.

use super::*;
use crate::metadata::copies::USER_COMMENT;
use crate::tags::parse::wide;

fn with_xmp(top: NewIfd, attributes: &str, children: &str) -> Vec<u8> {
    jpeg_with(&[exif_segment(&[top]), xmp_segment(&packet(attributes, children))])
}

fn described(caption: &str) -> NewIfd {
    camera().with_text(id::IMAGE_DESCRIPTION, caption)
}

fn disputed() -> Vec<u8> {
    with_xmp(described("Frame 12"), "", &alt("dc:description", "Harbour"))
}

fn review(file: &[u8], edit: FrameEdit) -> Vec<String> {
    let changes = plan(file, &[edit]).changes;
    changes.iter().map(|change| format!("{}: {} > {}", change.what, change.old, change.new)).collect()
}

fn commented(user_comment: &str, jpeg_comment: &str) -> Vec<u8> {
    let top = described("Old").with(USER_COMMENT, opaque(format!("ASCII\0\0\0{user_comment}").as_bytes()));
    let segment = [&[0xFF, 0xFE, 0, jpeg_comment.len() as u8 + 2], jpeg_comment.as_bytes()].concat();
    jpeg_with(&[exif_segment(&[top]), segment])
}

#[test]
fn comments_that_repeat_the_caption_follow_it() {
    let saved = edited(&commented("Old", "Old"), &[set(Caption, "Zoë")]);
    assert_eq!(shown(&saved, "UserComment"), ["Zoë"]);
    assert_eq!(*open(&saved).frames[0].blocks.comments[0].content, "Zoë");
}

#[test]
fn comments_that_repeat_the_caption_are_cleared_with_it() {
    assert!(!contains(&edited(&commented("Old", "Old"), &[set(Caption, "")]), "Old"));
}

#[test]
fn comments_of_their_own_stay() {
    let saved = edited(&commented("Roll 4", "Scanned"), &[set(Caption, "New")]);
    assert!(contains(&saved, "Roll 4") && contains(&saved, "Scanned"));
}

#[test]
fn a_windows_title_of_its_own_survives_a_new_caption() {
    let file = exif_jpeg(described("Boats").with(id::XP_TITLE, wide("Regatta")));
    assert_eq!(shown(&edited(&file, &[set(Caption, "New")]), "XPTitle"), ["Regatta"]);
}

#[test]
fn a_windows_title_of_its_own_does_not_become_the_cleared_caption() {
    let saved = edited(&exif_jpeg(described("Boats").with(id::XP_TITLE, wide("Regatta"))), &[set(Caption, "")]);
    assert_eq!(shown(&saved, "XPTitle"), ["Regatta"]);
    assert_eq!(field(&saved, 0, Caption), "");
}

#[test]
fn a_windows_title_that_repeats_the_title_follows_it() {
    let file = with_xmp(described("Boats").with(id::XP_TITLE, wide("Regatta")), "", &alt("dc:title", "Regatta"));
    assert_eq!(shown(&edited(&file, &[set(Title, "Race")]), "XPTitle"), ["Race"]);
}

#[test]
fn a_new_title_leaves_a_caption_that_only_windows_holds() {
    let file = with_xmp(camera().with(id::XP_TITLE, wide("Regatta")), "", &alt("dc:title", "Regatta"));
    assert_eq!(field(&edited(&file, &[set(Title, "Race")]), 0, Caption), "Regatta");
}

#[test]
fn the_defaults_twin_follows_and_a_translation_stays() {
    let items = [("x-default", "Wrong"), ("en", "Wrong"), ("de", "Hafen")]
        .map(|(language, text)| format!("<rdf:li xml:lang='{language}'>{text}</rdf:li>"));
    let file =
        with_xmp(camera(), "", &format!("<dc:description><rdf:Alt>{}</rdf:Alt></dc:description>", items.concat()));
    for caption in ["Right", ""] {
        let saved = edited(&file, &[set(Caption, caption)]);
        assert!(!contains(&saved, "Wrong") && contains(&saved, "Hafen"), "{caption}");
    }
}

#[test]
fn a_rating_held_only_in_exif_is_read() {
    assert_eq!(field(&exif_jpeg(camera().with(0x4746, Value::shorts(&[4]))), 0, Rating), "4");
}

#[test]
fn windows_percentage_in_xmp_follows_the_rating() {
    let file = with_xmp(camera(), "xmlns:ms='http://ns.microsoft.com/photo/1.0/' ms:Rating='25'", "");
    assert_eq!(shown(&edited(&file, &[set(Rating, "4")]), "ms:Rating"), ["75"]);
}

#[test]
fn mode_words_and_masked_copies_yield_to_a_real_caption() {
    for junk in ["smart", "_cuva", "hdr", "oplus_32", "MEDION DIGITAL CAMERA", "???? 7", "???????? 7"] {
        let photo = open(&with_xmp(described(junk), "", &alt("dc:description", "Порт 7")));
        assert_eq!(photo.frames[0].fields.first(Caption), Some("Порт 7"), "{junk}");
        assert_eq!(photo.frames[0].fields.conflicts().count(), 0, "{junk}");
    }
}

#[test]
fn a_mode_word_can_be_entered_as_a_caption() {
    assert_eq!(field(&edited(&burst(1), &[set(Caption, "hdr")]), 0, Caption), "hdr");
}

#[test]
fn a_review_shows_each_text_that_is_replaced() {
    assert_eq!(review(&disputed(), set(Caption, "New")), ["caption: Frame 12 > New", "caption (XMP): Harbour > New"]);
}

#[test]
fn a_review_of_a_settled_conflict_shows_only_the_loser() {
    assert_eq!(review(&disputed(), set(Caption, "Frame 12")), ["caption (XMP): Harbour > Frame 12"]);
}

#[test]
fn an_offer_of_the_shown_value_settles_nothing() {
    let offer = FrameEdit::everywhere(set(Caption, "Frame 12").edit.into_offer());
    assert!(plan(&disputed(), &[offer]).transactions.is_empty());
}

#[test]
fn a_new_country_names_the_code_that_stays() {
    let file = edited(&plain_jpeg(), &[set(Country, "Germany"), set(CountryCode, "DEU")]);
    assert!(plan(&file, &[set(Country, "France")]).notices.concat().contains("DEU"));
    assert!(plan(&file, &[set(Country, "France"), set(CountryCode, "FRA")]).notices.is_empty());
}

#[test]
fn a_position_that_is_set_is_not_left_void() {
    let placed = edited(&exif_jpeg(camera()), &[set(Gps, "1, 2")]);
    let void = edited(&placed, &[tag("GPS", "GPSStatus", "V")]);
    let photo = open(&edited(&void, &[set(Gps, "3, 4")]));
    let ifd = photo.ifd(&photo.frames[0], crate::container::Role::Gps).unwrap();
    assert_eq!(photo.tiff().unwrap().get(ifd, 9).unwrap().bytes[0], b'A');
}

#[test]
fn a_new_position_names_the_bearing_that_stays() {
    let placed = edited(&exif_jpeg(camera()), &[set(Gps, "1, 2")]);
    let file = edited(&placed, &[tag("GPS", "GPSImgDirection", "90")]);
    assert!(plan(&file, &[set(Gps, "3, 4")]).notices.concat().contains("camera bearing"));
}

#[test]
fn a_new_position_names_a_datum_that_it_is_unlikely_to_be_in() {
    let placed = edited(&exif_jpeg(camera()), &[set(Gps, "1, 2")]);
    let notices = |datum| plan(&edited(&placed, &[tag("GPS", "GPSMapDatum", datum)]), &[set(Gps, "3, 4")]).notices;
    assert!(notices("TOKYO").concat().contains("GPSMapDatum is still TOKYO"));
    assert!(!notices("WGS-84").concat().contains("GPSMapDatum"));
}

#[test]
fn a_new_caption_names_the_raster_caption_that_stays() {
    let file = jpeg_with(&[photoshop_segment(&[(0x0404, &iim(&[(2, 120, b"Old"), (4, 10, &[1; 8])]))])]);
    assert!(plan(&file, &[set(Caption, "New")]).notices.concat().contains("raster caption"));
}
