//! What the tests of decoding share.

mod codecs;
mod colours;
mod fax;
mod geometry;
mod jpeg_streams;
mod profiles;
mod renditions;
mod samples;
mod sensor_data;

use crate::container::ByteOrder;
use crate::container::build::NewIfd;
use crate::decode::{Bitmap, Picture, Progress, Request, decode};
use crate::error::Result;
use crate::testing::fixtures::{open, picture, tiff};

fn pixels(ifd: NewIfd) -> Vec<[u8; 4]> {
    picture(&tiff(ByteOrder::Big, &[ifd]), 0).pixels
}

fn greys(ifd: NewIfd) -> Vec<u8> {
    reds(&picture(&tiff(ByteOrder::Big, &[ifd]), 0))
}

fn reds(bitmap: &Bitmap) -> Vec<u8> {
    bitmap.pixels.iter().map(|pixel| pixel[0]).collect()
}

fn run(file: &[u8], request: Request) -> Result<Picture> {
    let photo = open(file);
    decode(&photo, &photo.frames[0], &request, &Progress::default())
}

/// Bits as written, padded with zeros.
fn packed(bits: &str) -> Vec<u8> {
    let bits: Vec<u8> = bits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    bits.chunks(8).map(|byte| byte.iter().enumerate().map(|(at, bit)| bit << (7 - at)).sum()).collect()
}
