//! What the tests of HEIF files share. Their pictures are JPEG items, or stand-ins that are never decoded.

mod archiving;
mod reading;
mod saving;
mod turning;

use crate::container::boxes::{framed, framed_with_version};
use crate::container::{ByteOrder, id};
use crate::format::heif::HeifFile;
use crate::format::heif::fixtures::{NewHeif, NewItem};
use crate::testing::fixtures::{alt, camera, packet, plain_jpeg, tiff};

const SIZE: [u32; 2] = [32, 16];

fn jpeg_item() -> NewItem {
    NewItem::picture(b"jpeg", &plain_jpeg(), SIZE)
}

fn captioned_exif() -> NewItem {
    NewItem::exif(&tiff(ByteOrder::Big, &[camera().with_text(id::IMAGE_DESCRIPTION, "Old words")]), 1)
}

fn captioned_xmp(of: u16) -> NewItem {
    NewItem::xmp(&packet("", &alt("dc:description", "Old words")), of)
}

/// A grid, its two tiles, a thumbnail, and a depth map with XMP of its own.
fn phone_items() -> Vec<NewItem> {
    vec![
        NewItem::grid(2, &[2, 3], [60, 16]),
        jpeg_item().hidden(),
        NewItem::picture(b"jpeg", b"second tile", SIZE),
        NewItem::picture(b"jpeg", b"thumbnail", [15, 4]).refers(b"thmb", &[1]),
        NewItem::picture(b"jpeg", b"depth", [30, 8]).with(b"auxC", b"\0\0\0\0depth\0").refers(b"auxl", &[1]),
        NewItem::xmp(&packet("own:depth='7'", ""), 5),
    ]
}

fn phone_with(more: &[NewItem]) -> NewHeif {
    NewHeif::of([phone_items(), more.to_vec()].concat())
}

fn parsed(file: &[u8]) -> HeifFile {
    HeifFile::parse(file.to_vec().into()).unwrap()
}

fn layouts() -> Vec<Vec<u8>> {
    let usual = phone_with(&[captioned_exif(), captioned_xmp(1)]);
    let all_in_idat = NewHeif::of(phone_items().into_iter().map(NewItem::in_idat).collect());
    vec![
        usual.bytes(),
        NewHeif { has_data_first: true, ..usual }.bytes(),
        phone_with(&[captioned_exif().in_idat(), captioned_xmp(1).in_idat()]).bytes(),
        phone_with(&[]).bytes(),
        all_in_idat.bytes(),
    ]
}

/// A still, then a track whose one chunk is the words "first sample".
fn sequence(coding: &[u8; 4]) -> Vec<u8> {
    let still = phone_with(&[]).bytes();
    let moov = |chunk_at: u32| {
        let entries = framed_with_version(b"stsd", 0, &[&[0, 0, 0, 1], &framed(coding, &[])[..]].concat());
        let chunks = framed_with_version(b"stco", 0, [1, chunk_at].map(u32::to_be_bytes).as_flattened());
        let media = framed(b"mdia", &framed(b"minf", &framed(b"stbl", &[entries, chunks].concat())));
        let tail = [1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 30, 32 << 16, 16 << 16].map(u32::to_be_bytes);
        let header = framed(b"tkhd", &[&[0; 40], tail.as_flattened()].concat());
        framed(b"moov", &framed(b"trak", &[header, media].concat()))
    };
    [&still[..], &moov((still.len() + moov(0).len() + 8) as u32), &framed(b"mdat", b"first sample")].concat()
}
