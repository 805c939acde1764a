//! Text in the encodings that files use.

use crate::container::{ByteOrder, Kind, Value};
use crate::metadata::{jis, text};
use crate::testing::fixtures::*;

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
fn terminal_escapes_are_spelled_out() {
    assert_eq!(text::printable("a\u{1B}[2J\u{202E}é"), "a\\u{1b}[2J\\u{202e}é");
}
