//! Conversions, by subject.

mod losses;
mod nsk;
mod pictures;
mod tags;
mod verification;

use crate::archive::check::{Profile, check};
use crate::archive::convert::{Conversion, NskData, Packer, extract, to_nsk};
use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;

fn shot(orientation: u8, caption: &str) -> Vec<u8> {
    let file = bytes(&crate::samples::exif_jpeg(&scene(64, 48, 30), orientation, TAKEN, "").unwrap());
    edited(&file, &[set(Field::Caption, caption), set(Field::Keywords, "sea; gull"), set(Field::Gps, "51.5, -0.25")])
}

fn file_of(ifd: NewIfd) -> Vec<u8> {
    tiff(ByteOrder::Little, &[ifd])
}

fn packed(files: &[&[u8]]) -> Conversion {
    let mut packer = Packer::default();
    for file in files {
        packer.add(&open(file)).unwrap();
    }
    packer.finish().unwrap()
}

fn wired(file: &[u8], data: NskData) -> Conversion {
    let photo = open(file);
    to_nsk(&photo, &photo.frames[0], "G/TEST", data).unwrap()
}

fn extracted(file: &[u8], frame: usize) -> Conversion {
    let photo = open(file);
    extract(&photo, &photo.frames[frame]).unwrap()
}

/// A tag of a frame's main image.
fn main_tag(conversion: &Conversion, frame: usize, tag: u16) -> Option<Value> {
    let photo = open(&bytes(&conversion.bytes));
    photo.tiff()?.get(photo.frames[frame].main()?.ifd()?, tag)
}

fn frame_tag(conversion: &Conversion, tag: u16) -> Option<Value> {
    let photo = open(&bytes(&conversion.bytes));
    photo.value(&photo.frames[0], tag)
}

fn says(conversion: &Conversion, words: &str) -> bool {
    conversion.losses.iter().any(|loss| loss.contains(words))
}

#[track_caller]
fn assert_says(conversion: &Conversion, words: &str) {
    assert!(says(conversion, words), "{:?}", conversion.losses);
}

#[track_caller]
fn assert_conforms(file: &[u8], profile: Profile) {
    let verdict = check(&open(file), None);
    assert_eq!((verdict.errors(), verdict.profiles.first()), (0, Some(&profile)), "{:?}", verdict.findings);
}

#[test]
fn photos_pack_into_a_conforming_burst_and_come_out_again() {
    let sources = [shot(1, "First"), shot(6, "Второй"), shot(2, "Mirrored")];
    let burst = bytes(&packed(&sources.each_ref().map(Vec::as_slice)).bytes);
    assert_conforms(&burst, Profile::TiffEp);
    for (index, source) in sources.iter().enumerate() {
        let frame = bytes(&extracted(&burst, index).bytes);
        for name in [Field::Caption, Field::Keywords, Field::Gps, Field::Taken] {
            assert_eq!(field(&burst, index, name), field(source, 0, name));
            assert_eq!(field(&frame, 0, name), field(source, 0, name));
        }
        assert_alike(&picture(&burst, index), &picture(source, 0), 0.5);
        assert_alike(&picture(&frame, 0), &picture(source, 0), 0.5);
    }
}

#[test]
fn every_kind_of_file_converts_to_every_target() {
    for file in variety() {
        assert_conforms(&bytes(&packed(&[&file]).bytes), Profile::TiffEp);
        assert_conforms(&bytes(&wired(&file, NskData::Keep).bytes), Profile::Nsk);
        assert_alike(&picture(&bytes(&extracted(&file, 0).bytes), 0), &picture(&file, 0), 0.5);
    }
}

#[test]
fn a_conversion_replaces_neither_a_source_nor_anything_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.tif");
    let other = folder.path().join("other.tif");
    for path in [&source, &other] {
        std::fs::write(path, "kept").unwrap();
    }
    let conversion = packed(&[&file_of(rgb())]);

    assert!(conversion.write(&source, &[&source], true).is_err());
    assert!(conversion.write(&other, &[&source], false).is_err());
    assert_eq!([&source, &other].map(|path| std::fs::read_to_string(path).unwrap()), ["kept"; 2]);

    conversion.write(&other, &[&source], true).unwrap();
    assert_conforms(&std::fs::read(other).unwrap(), Profile::TiffEp);
}
