//! Positions as people type them.

use crate::metadata::Field;
use crate::metadata::position::Position;

fn position(text: &str) -> String {
    Field::Gps.parse(text).unwrap().concat()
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
