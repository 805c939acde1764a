//! What the tests of HEIF and AVIF pictures share.

pub(super) mod av1_sample;
#[cfg(feature = "hevc")]
mod colours;
#[cfg(feature = "hevc")]
mod damage;
#[cfg(feature = "hevc")]
mod layout;
#[cfg(feature = "hevc")]
pub(super) mod pcm;

use crate::decode::{Picture, Progress, Request, decode};
use crate::error::Result;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::testing::fixtures::{assert_alike, open, scene};

pub(super) fn decoded(items: Vec<NewItem>, request: &Request) -> Result<Picture> {
    let photo = open(&NewHeif::of(items).bytes());
    decode(&photo, &photo.frames[0], request, &Progress::default())
}

pub(super) fn failure(items: Vec<NewItem>) -> String {
    decoded(items, &Request::default()).err().unwrap().to_string()
}

#[track_caller]
pub(super) fn assert_near(pixel: [u8; 4], wanted: [u8; 3], tolerance: u8) {
    assert!(
        pixel.iter().zip(wanted).all(|(got, wanted)| got.abs_diff(wanted) <= tolerance),
        "{pixel:?} for {wanted:?}"
    );
}

#[test]
fn a_jpeg_item_is_decoded() {
    let original = scene(48, 32, 90);
    let item = NewItem::picture(b"jpeg", &original.to_jpeg(95).unwrap(), [48, 32]);
    assert_alike(&decoded(vec![item], &Request::default()).unwrap().bitmap, &original, 3.0);
}

#[test]
fn an_unknown_coding_is_unsupported_rather_than_damaged() {
    let outcome = decoded(vec![NewItem::picture(b"vvc1", &[0; 8], [8, 8])], &Request::default());
    assert!(matches!(outcome, Err(crate::error::Fault::Unsupported(_))));
}

#[cfg(not(feature = "hevc"))]
#[test]
fn a_build_without_hevc_says_so() {
    let item = NewItem::picture(b"hvc1", &[0; 8], [8, 8]).with(b"hvcC", &[0; 23]);
    assert!(failure(vec![item]).contains("built without HEVC"));
}
