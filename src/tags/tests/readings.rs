//! How values read.

use crate::container::{ByteOrder, Kind, Value, id};
use crate::tags::{Space, display};
use crate::testing::fixtures::{ep_frame, shown, tiff};

#[test]
fn values_read_as_photographers_say_them() {
    for (space, tag, value, words) in [
        (Space::Exif, id::EXPOSURE_TIME, Value::rationals(&[(10, 2500)]), "1/250 s"),
        (Space::Exif, id::SHUTTER_SPEED, Value::of_words(Kind::SRATIONAL, [3, 1]), "1/8 s"),
        (Space::Exif, id::APERTURE, Value::rationals(&[(6, 1)]), "f/8"),
        (Space::TiffEp, id::F_NUMBER, Value::rationals(&[(28, 10), (4, 1)]), "f/4"),
        (Space::TiffEp, id::LIGHT_SOURCE, Value::shorts(&[0x8000 + 5500]), "5500 K"),
        (Space::Exif, id::FLASH, Value::shorts(&[0x19]), "auto"),
        (Space::TiffEp, id::EP_SENSING_METHOD, Value::shorts(&[1]), "Monochrome"),
    ] {
        let shown = display::describe(space.find(tag), &value);
        assert!(shown.contains(words), "{tag:04X}: {shown}");
    }
}

#[test]
fn a_security_level_is_spelled_out() {
    let classified = tiff(ByteOrder::Big, &[ep_frame(0).with_text(id::SECURITY_CLASSIFICATION, "S")]);
    assert_eq!(shown(&classified, "SecurityClassification"), ["Secret"]);
}
