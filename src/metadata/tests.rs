use super::position::Position;
use super::*;
use crate::container::{ByteOrder, Kind, Value, id};
use crate::fixtures::*;

#[test]
fn undeclared_text_is_read_in_its_likeliest_encoding() {
    for (charset, words) in [
        (encoding_rs::UTF_8, "Zoë 東京"),
        (encoding_rs::WINDOWS_1252, "© 2001 Café"),
        (encoding_rs::WINDOWS_1251, "Набережная в Москве зимой"),
        (encoding_rs::SHIFT_JIS, "東京の朝の風景です"),
    ] {
        assert_eq!(text::string(&Value::of_bytes(Kind::ASCII, charset.encode(words).0), None), words);
    }
    assert_eq!(text::string(&Value::of_bytes(Kind::ASCII, *b"\xC4\xE0"), Some(encoding_rs::WINDOWS_1251)), "Да");
}

#[test]
fn a_user_comment_is_read_whatever_its_code_and_byte_order() {
    let wide = |words: &str, order: ByteOrder| {
        Vec::from_iter(words.encode_utf16().flat_map(|unit| order.encode(unit.into(), 2)))
    };
    for words in ["Evening light", "Вечер на реке", "こんにちは"] {
        for body in [wide(words, ByteOrder::Big), wide(words, ByteOrder::Little), words.into()] {
            assert_eq!(text::comment(&opaque(&[b"UNICODE\0", &body[..]].concat()), None), words);
        }
    }
    assert_eq!(text::comment(&opaque(b"JIS\0\0\0\0\0El5~"), None), "東京");
    assert_eq!(text::comment(&opaque(b"ASCII\0\0\0Plain   \0\0"), None), "Plain");
}

#[test]
fn jis_goes_out_shifted_and_comes_back() {
    assert_eq!(jis::encode("A東京").unwrap(), b"A\x0EEl5~\x0F");
    assert_eq!(jis::decode(b"A\x0EEl5~\x0FB"), "A東京B");
    assert_eq!(jis::decode(b"\x1B$BEl5~\x1B(B!"), "東京!");
    assert!(jis::encode("한").unwrap_err().to_string().contains("U+D55C"));
}

#[test]
fn positions_are_read_as_people_write_them() {
    for typed in ["51.5, -0.25", "51.5 -0.25", "51°30'N 0°15'0\"W", "N 51 30, W 0 15", "0.25W 51.5N", "(51.5; −0.25)"]
    {
        assert_eq!(Position::parse(typed).unwrap().to_string(), "51.5, -0.25", "{typed}");
    }
    for typed in ["", "51.5", "91, 0", "51°75'N 0°W", "-51.5N 0.25W", "north"] {
        assert_eq!(Position::parse(typed), None, "{typed}");
    }
}

#[test]
fn copies_that_disagree_are_all_offered() {
    let exif = exif_segment(&[camera().with_text(id::IMAGE_DESCRIPTION, "From Exif")]);
    let copies = |caption: &str| {
        let photo = open(&jpeg_with(&[exif.clone(), xmp_segment(&packet("", &alt("dc:description", caption)))]));
        Vec::from_iter(
            photo.frames[0].fields.readings[&Field::Caption].conflict.iter().map(|copy| copy.values.concat()),
        )
    };
    assert_eq!(copies("From XMP"), ["From Exif", "From XMP"]);
    assert!(copies("From Exif").is_empty());
}

#[test]
fn xml_expands_no_entities_and_has_a_depth_limit() {
    let bomb = format!("<!DOCTYPE x [<!ENTITY a 'boom'>]>{}", packet("", &alt("dc:description", "&a;")));
    assert!(!field(&jpeg_with(&[xmp_segment(&bomb)]), 0, Field::Caption).contains("boom"));
    assert!(xml::parse(&("<a>".repeat(100_000) + &"</a>".repeat(100_000))).is_err());
}

#[test]
fn terminal_escapes_are_spelled_out() {
    assert_eq!(text::printable("a\u{1B}[2J\u{202E}é"), "a\\u{1b}[2J\\u{202e}é");
}

fn position(text: &str) -> String {
    Field::Gps.parse(text).unwrap().concat()
}

#[test]
fn a_position_takes_decimal_commas() {
    for text in ["48,8582 2,2945", "48,8582; 2,2945", "48,8582, 2,2945", "48,8582,2,2945", "48,8582°N 2,2945°E"] {
        assert_eq!(position(text), "48.8582, 2.2945", "{text}");
    }
    assert_eq!(position("-33,5 18,25 12,5"), "-33.5, 18.25, 12.5");
    assert_eq!(position("48°30′36,0″N 2°15′0″E"), "48.51, 2.25");
}

#[test]
fn a_comma_between_whole_numbers_still_parts_them() {
    assert_eq!(position("48,2"), "48, 2");
    assert_eq!(position("48,2,35"), "48, 2, 35");
    assert_eq!(position("48, 2, 35"), "48, 2, 35");
    assert_eq!(position("48 30,2 15"), "48.5, 2.25");
}
