//! Fax pages with the faults that lines and programs leave in them.

use crate::container::{Value, id};
use crate::decode::tests::{greys, packed};
use crate::testing::fixtures::raster;

const EOL: &str = "000000000001";
/// Two white pixels, three black and three white.
const ROW: &str = "0111 10 1000";
/// The same row, ending after its black run.
const SHORT_ROW: &str = "0111 10";
const PICTURED: &str = "..###...";

/// The rows of a page that is eight pixels wide.
fn page(compression: u16, options: u32, rows: u32, data: &[u8]) -> Vec<String> {
    let ifd = raster((8, rows), 0, &[1], &[data])
        .with_short(id::COMPRESSION, compression)
        .with(id::T4_OPTIONS, Value::long(options));
    let letter = |grey: &u8| match grey {
        0 => '#',
        255 => '.',
        _ => '?',
    };
    greys(ifd).chunks(8).map(|row| row.iter().map(letter).collect()).collect()
}

fn group3(rows: u32, bits: &str) -> Vec<String> {
    page(3, 0, rows, &packed(bits))
}

#[test]
fn a_short_row_does_not_end_a_page_that_lacks_its_first_end_of_line() {
    assert_eq!(group3(3, &format!("{ROW} {EOL} {SHORT_ROW} {EOL} {ROW} {EOL}")), [PICTURED; 3]);
}

#[test]
fn the_excess_of_a_long_row_is_passed_over() {
    assert_eq!(group3(3, &format!("{ROW} {EOL} {ROW} 11 0111 {EOL} {ROW}")), [PICTURED; 3]);
}

#[test]
fn noise_before_the_first_end_of_line_is_no_row() {
    assert_eq!(group3(2, &format!("1111 1111 1 {EOL} {ROW} {EOL} {ROW}")), [PICTURED; 2]);
}

#[test]
fn stray_end_of_lines_and_fill_are_no_rows() {
    assert_eq!(group3(3, &format!("{EOL} {EOL} {ROW} 00000 {EOL} {EOL} {SHORT_ROW} 000 {EOL} {ROW}")), [PICTURED; 3]);
}

#[test]
fn rows_with_no_end_of_line_between_them_are_read() {
    assert_eq!(group3(3, &format!("{ROW} {ROW} {ROW} {EOL} {EOL}")), [PICTURED; 3]);
}

#[test]
fn a_two_dimensional_page_goes_on_after_noise_and_a_bad_row() {
    let bits = format!("1101 1 {EOL} 1 {ROW} {EOL} 0 0000001111 {EOL} 1 {ROW} {EOL} 0 111");
    assert_eq!(page(3, 1, 4, &packed(&bits)), [PICTURED, "........", PICTURED, PICTURED]);
}

#[test]
fn a_huffman_page_goes_on_after_a_bad_row() {
    let data = [packed(ROW), vec![0, 0x80], packed(ROW)].concat();
    assert_eq!(page(2, 0, 3, &data), [PICTURED, "........", PICTURED]);
}
