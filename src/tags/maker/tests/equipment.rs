//! The body and the lens.

use crate::container::{Kind, Value, id};
use crate::tags::maker::tests::{array, canon, capture, file_with, lens, nikon, olympus, sony, table};
use crate::testing::fixtures::{exif_ifd, shown};

#[test]
fn only_a_d30_has_its_form_of_serial_number() {
    let serial = |model| capture(&canon(model, &[(0x000C, Value::long(0x0931_1B93))])).serial;
    assert_eq!([serial("Canon EOS D30"), serial("Canon EOS 20D")], ["093107059", "0154213267"]);
}

#[test]
fn a_nested_ifd_gives_the_lens_and_the_serial_number() {
    let file = olympus(0x2010, &[(0x0101, Value::ascii("B9U505495  ")), (0x0203, Value::ascii("M.17mm F1.8"))]);
    assert_eq!(shown(&file, "Equipment.LensModel"), ["M.17mm F1.8"]);
    assert_eq!(lens(&file).as_deref(), Some("M.17mm F1.8"));
    assert_eq!(capture(&file).serial, "B9U505495");
}

#[test]
fn a_lens_without_a_name_is_described() {
    let short = |number| Value::shorts(&[number]);
    for (file, words) in [
        (canon("", &[(1, array(&[(23, 518), (24, 173), (25, 32)]))]), "5.4–16.2 mm"),
        (nikon(&[(0x0084, Value::rationals(&[(18, 1), (55, 1), (35, 10), (56, 10)]))]), "18–55 mm f/3.5–5.6"),
        (sony(&[(0xB02A, Value::of_bytes(Kind::BYTE, [2, 0, 0x24, 0, 0x70, 0x28, 0, 0]))]), "24–70 mm f/2.8"),
        (olympus(0x2010, &[(0x0205, short(512)), (0x0207, short(50)), (0x0208, short(50))]), "50 mm f/2"),
    ] {
        assert_eq!(lens(&file).as_deref(), Some(words));
    }
}

#[test]
fn exif_counts_for_more_than_the_note() {
    let exif = exif_ifd().with_text(id::BODY_SERIAL_NUMBER, "111").with_text(id::LENS_MODEL, "From Exif");
    let file = file_with("Canon", "EOS", exif, &table(0, &[(0x000C, Value::long(2)), (0x0095, Value::ascii("EF50"))]));
    assert_eq!((capture(&file).serial.as_str(), lens(&file).as_deref()), ("111", Some("From Exif")));
}

#[test]
fn a_blanked_serial_number_is_none() {
    assert_eq!(capture(&nikon(&[(0x001D, Value::ascii("0000000"))])).serial, "");
}
