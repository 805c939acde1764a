use crate::archive::check::{Severity, check};
use crate::decode::{self, Progress, Request};
use crate::edit::Plan;
use crate::format::heif::image::Content;
use crate::format::raw::fixtures::*;
use crate::format::{CodedStream, Format, Pixels, Purpose};
use crate::metadata::Field;
use crate::photo::capture::{self, Capture};
use crate::photo::{Photo, listing};
use crate::testing::fixtures::{TAKEN, assert_alike, bytes, check_property, field, open, picture, scene, set, shown};
use proptest::prelude::*;

fn errors(file: &[u8]) -> Vec<String> {
    let findings = check(&open(file), None).findings.into_iter();
    findings.filter(|finding| finding.severity == Severity::Error).map(|finding| finding.message).collect()
}

/// Without its sensor data, but for a few bytes.
fn cut_short(file: &[u8]) -> &[u8] {
    &file[..file.len() - 29_990]
}

#[test]
fn the_size_is_the_pictures_and_not_the_previews() {
    for file in variety() {
        let photo = open(&file);
        assert_eq!((photo.format, photo.frames[0].upright_size()), (Format::Raw, (400, 600)));
    }
}

#[test]
fn the_largest_preview_is_shown_upright() {
    for file in variety() {
        assert_alike(&picture(&file, 0), &scene(336, 224, 90).turned(6), 4.0);
    }
}

#[test]
fn the_thumbnail_is_found() {
    for file in variety() {
        let photo = open(&file);
        let frame = &photo.frames[0];
        let request = Request { rendition: frame.thumbnail(), ..Request::default() };
        let thumbnail = decode::decode(&photo, frame, &request, &Progress::default()).unwrap().bitmap;
        assert_eq!((thumbnail.width, thumbnail.height), (16, 24));
    }
}

#[test]
fn fields_come_from_exif_gps_and_xmp() {
    for file in variety() {
        assert_eq!(field(&file, 0, Field::Caption), CAPTION);
        assert!(field(&file, 0, Field::Gps).starts_with("51.47"));
        assert!(field(&file, 0, Field::Taken).ends_with(&TAKEN[11..]));
    }
}

#[test]
fn the_lens_and_the_serial_number_are_read() {
    for file in variety() {
        let photo = open(&file);
        assert_eq!(capture::lens(&photo, &photo.frames[0]).as_deref(), Some(LENS));
        assert_eq!(Capture::of(&photo, &photo.frames[0]).serial, SERIAL);
    }
}

#[test]
fn a_cr3s_four_streams_are_one_frames_groups() {
    let photo = open(&cr3());
    let mut groups = Vec::from_iter(listing::rows(&photo, &photo.frames[0]).into_iter().map(|row| row.group));
    groups.dedup();
    assert_eq!(groups, ["IFD0", "Exif", "GPS", "MakerNote", "XMP"]);
}

#[test]
fn a_cr3s_maker_note_is_not_taken_for_a_moved_one() {
    assert_eq!(shown(&cr3(), "LensModel"), [LENS]);
}

#[test]
fn a_cr3s_hevc_preview_is_described_to_the_decoder() {
    let photo = open(&hdr_cr3(b"config", b"\0\0\0\x02ab"));
    let preview = &photo.frames[0].renditions[0];
    let Pixels::Coded(coded) = &preview.pixels else { panic!("the preview is not coded") };
    let CodedStream::Item(image) = &coded.stream else { panic!("the preview is no item") };
    let Content::Hevc { config, data } = &image.content else { panic!("the preview is not HEVC") };

    assert_eq!((preview.purpose, preview.width, preview.height), (Purpose::Preview, 336, 224));
    assert_eq!((bytes(config), bytes(data)), (b"config".to_vec(), b"\0\0\0\x02ab".to_vec()));
    assert_eq!(image.nclx.map(|nclx| nclx.transfer), Some(16));
}

#[test]
fn an_rw2s_own_tags_are_not_named_as_tiffs() {
    assert_eq!(shown(&rw2(), "RawDataOffset").len(), 1);
    assert!(shown(&rw2(), "MinSampleValue").is_empty());
}

#[test]
fn a_whole_file_has_no_errors_or_warnings() {
    for file in variety() {
        assert_eq!(errors(&file), [""; 0]);
        assert_eq!(open(&file).warnings, [""; 0]);
    }
}

#[test]
fn check_says_that_a_file_is_cut_short() {
    for file in variety() {
        assert!(errors(cut_short(&file)).contains(&"The file ends before its picture does.".to_owned()));
    }
}

#[test]
fn an_edit_goes_to_a_sidecar_wherever_the_file_is_cut() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shot.raw");
    for file in variety() {
        let lengths = (200..file.len() - 30_000).step_by(149).chain([file.len()]);
        let mut opened = 0;
        for len in lengths {
            std::fs::write(&path, &file[..len]).unwrap();
            let Ok(photo) = Photo::open(&path) else { continue };
            let plan = Plan::new(&photo, &[set(Field::Caption, "New")]).unwrap();
            assert_eq!(bytes(&plan.photo_bytes(&photo)), &file[..len]);
            assert!(plan.sidecar.is_some());
            opened += 1;
        }
        assert!(opened > 10);
    }
}

#[test]
fn a_file_that_is_cut_short_gives_its_tags_and_size() {
    for file in variety() {
        assert_eq!(field(cut_short(&file), 0, Field::Caption), CAPTION);
        assert_eq!(open(cut_short(&file)).frames[0].upright_size(), (400, 600));
    }
}

#[test]
fn damage_to_the_headers_causes_no_panic() {
    let files = variety();
    let damage = prop::collection::vec((0..1500_usize, any::<u8>()), 1..12);
    check_property(300, (0..files.len(), damage), |(index, damage)| {
        let mut file = files[index].clone();
        for (at, byte) in damage {
            file[at] = byte;
        }
        if let Ok(photo) = Photo::from_source(file.into()) {
            assert!(!photo.frames.is_empty());
            listing::rows(&photo, &photo.frames[0]);
            check(&photo, None);
        }
    });
}
