//! Where the camera focused.

use crate::container::{Kind, Value};
use crate::photo::subject::{Extent, SubjectMark};
use crate::tags::maker::tests::{canon, marks, nikon, sony};
use crate::testing::fixtures::{opaque, open};

/// Ten times the size of the fixtures' picture.
fn sensor() -> (u16, u16) {
    let (width, height) = open(&canon("", &[])).frames[0].upright_size();
    (10 * width as u16, 10 * height as u16)
}

/// An EOS with two points of 20 by 40: one in the centre, and one 100 to the right and 50 up.
fn eos_with_points((width, height): (u16, u16), in_focus: u16) -> Vec<u8> {
    let words = [36, 4, 2, 2, width, height, width, height, 20, 20, 40, 40, 0, 100, 0, 50, in_focus, 0b11];
    canon("Canon EOS 600D", &[(0x0026, Value::shorts(&words))])
}

#[test]
fn every_point_in_focus_is_marked_and_an_eos_counts_upwards() {
    let (width, height) = sensor();
    let (x, y) = (f32::from(width) / 20.0, f32::from(height) / 20.0);
    let extent = Extent::Rectangle { width: 2.0, height: 4.0 };
    let wanted = [SubjectMark { x, y, extent }, SubjectMark { x: x + 10.0, y: y - 5.0, extent }];
    assert_eq!(marks(&eos_with_points(sensor(), 0b11)), wanted);
}

#[test]
fn no_point_is_marked_when_none_found_focus() {
    assert!(marks(&eos_with_points(sensor(), 0)).is_empty());
}

#[test]
fn no_point_is_marked_on_a_cropped_picture() {
    let (width, height) = sensor();
    assert!(marks(&eos_with_points((2 * width, height), 0b11)).is_empty());
}

#[test]
fn sonys_point_is_marked_unless_focus_was_manual() {
    let (width, height) = sensor();
    let location = Value::shorts(&[width, height, 100, 50]);
    let shot = |mode| sony(&[(0x201B, Value::of_bytes(Kind::BYTE, [mode])), (0x2027, location.clone())]);
    assert_eq!(marks(&shot(3)), [SubjectMark { x: 10.0, y: 5.0, extent: Extent::Point }]);
    assert!(marks(&shot(0)).is_empty());
}

#[test]
fn nikons_area_is_marked() {
    let (width, height) = sensor();
    let info = [b"0400".as_slice(), &[0; 0x3A], &Value::shorts(&[width, height, 100, 50, 20, 40]).bytes].concat();
    let extent = Extent::Rectangle { width: 2.0, height: 4.0 };
    assert_eq!(marks(&nikon(&[(0x00B7, opaque(&info))])), [SubjectMark { x: 10.0, y: 5.0, extent }]);
}
