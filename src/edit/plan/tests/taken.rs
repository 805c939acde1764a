//! Partial dates, zones and shifts of the capture time.

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value, id};
use crate::edit::plan::tests::{plan, refusal};
use crate::edit::shift::Shift;
use crate::edit::{Consent, Destination, Edit, FrameEdit};
use crate::library::job::Job;
use crate::metadata::Field::Taken;
use crate::metadata::xmp::Xmp;
use crate::photo::capture::Capture;
use crate::photo::taken::XMP_ORIGINAL;
use crate::testing::fixtures::*;

const DIGITISED: u16 = 0x9004;

fn with_exif(tags: &[(u16, &str)]) -> Vec<u8> {
    let mut exif = NewIfd::default();
    for (tag, text) in tags {
        exif.set(*tag, Value::ascii(text));
    }
    exif_jpeg(NewIfd::default().with_child(id::EXIF_IFD, exif))
}

fn taken_at(text: &str) -> Vec<u8> {
    with_exif(&[(id::DATE_TIME_ORIGINAL, text)])
}

fn shift(text: &str) -> Vec<FrameEdit> {
    Shift::parse(text).unwrap().edits().into_iter().map(FrameEdit::everywhere).collect()
}

fn zone(text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::of_zone(text).unwrap())
}

fn zone_of(file: &[u8]) -> Option<String> {
    let photo = open(file);
    Capture::of(&photo, &photo.frames[0]).zone.map(|zone| zone.to_string())
}

fn tag_text(file: &[u8], tag: u16) -> Option<String> {
    let photo = open(file);
    photo.text(&photo.frames[0], tag)
}

#[test]
fn a_partial_date_reads_back_from_every_kind_of_file() {
    for file in
        [jpeg_with(&[]), exif_jpeg(camera()), tiff(ByteOrder::Big, &[rgb()]), tiff(ByteOrder::Big, &[ep_frame(0)])]
    {
        for date in ["1952", "1952-06", "1952-06-14"] {
            assert_eq!(field(&edited(&file, &[set(Taken, date)]), 0, Taken), date);
        }
    }
}

#[test]
fn a_partial_date_leaves_no_full_one_in_the_tag() {
    let saved = edited(&exif_jpeg(camera()), &[set(Taken, "1952-06")]);
    assert_eq!(tag_text(&saved, id::DATE_TIME_ORIGINAL), None);
}

#[test]
fn iim_has_zeros_for_what_is_unknown() {
    let file = jpeg_with(&[photoshop_segment(&[(0x0404, &iim(&[(2, 55, b"19780900")]))])]);
    assert_eq!(field(&file, 0, Taken), "1978-09");
    assert!(edited(&file, &[set(Taken, "1952")]).windows(8).any(|bytes| bytes == b"19520000"));
}

#[test]
fn a_time_with_a_suffix_or_hour_24_is_read_and_guarded() {
    for text in ["2024:05:06 00:08:09+01:00", "2024-05-06T00:08:09Z", "2024-05-06 00:08:09:794", "2024:05:06 24:08:09"]
    {
        let file = taken_at(text);
        assert_eq!(field(&file, 0, Taken), "2024-05-06 00:08:09");
        assert!(matches!(plan(&file, &[set(Taken, "2001")]).consents[..], [Consent::CaptureTime { .. }]));
    }
}

#[test]
fn a_shift_keeps_the_zone_and_fraction_that_the_tag_ended_in() {
    let saved = edited(&taken_at("2024:05:06 07:08:09.25-03:30"), &shift("+1:00"));
    assert_eq!(tag_text(&saved, id::OFFSET_TIME_ORIGINAL).unwrap(), "-03:30");
    assert_eq!(tag_text(&saved, id::SUB_SEC_TIME_ORIGINAL).unwrap(), "25");
}

#[test]
fn a_shift_takes_years_and_days() {
    assert_eq!(field(&edited(&exif_jpeg(camera()), &shift("-1y 2d 4:00")), 0, Taken), "1999-03-10 11:01:05");
}

#[test]
fn a_shift_invents_nothing_for_a_partial_date() {
    let file = edited(&jpeg_with(&[]), &[set(Taken, "1952-06")]);
    assert_eq!(field(&edited(&file, &shift("+2 years")), 0, Taken), "1954-06");
    assert!(refusal(&file, shift("+1d").remove(0)).contains("not known so exactly"));
}

#[test]
fn the_real_time_of_one_photo_gives_the_shift() {
    let measured = |real: &str| Shift::to_real_time(Some("2024-05-06 07:08:09"), real).map(|shift| shift.to_string());
    assert_eq!(measured("2024-05-08 08:08:09").unwrap(), "+2d 1:00:00");
    assert_eq!(measured("7:00").unwrap(), "-0:08:09");
    assert!(measured("2024-05-08").is_err());
}

#[test]
fn a_shift_moves_only_a_digitising_time_that_was_the_same_reading() {
    for (before, after) in
        [("2024:05:06 07:08:09", "2024:05:06 08:08:09"), ("2025:01:01 12:00:00", "2025:01:01 12:00:00")]
    {
        let file = with_exif(&[(id::DATE_TIME_ORIGINAL, "2024:05:06 07:08:09"), (DIGITISED, before)]);
        assert_eq!(tag_text(&edited(&file, &shift("+1:00")), DIGITISED).unwrap(), after);
    }
}

#[test]
fn dating_a_scan_leaves_its_digitising_time() {
    let file = with_exif(&[(id::DATE_TIME_ORIGINAL, "2024:05:06 07:08:09"), (DIGITISED, "2024:05:06 07:08:09")]);
    let edits = [vec![set(Taken, "1952-06-14 10:00")], shift("+1:00")].concat();
    assert_eq!(tag_text(&edited(&file, &edits), DIGITISED).unwrap(), "2024:05:06 07:08:09");
}

#[test]
fn a_zone_is_set_and_removed_in_every_kind_of_file() {
    for file in [exif_jpeg(camera()), taken_at("2024:05:06 07:08:09Z"), tiff(ByteOrder::Big, &[ep_frame(0)])] {
        for text in ["-05:00", "+05:30"] {
            let saved = edited(&file, &[zone(text)]);
            assert_eq!((zone_of(&saved).unwrap().as_str(), field(&saved, 0, Taken)), (text, field(&file, 0, Taken)));
            assert_eq!(zone_of(&edited(&saved, &[zone("")])), None);
        }
        assert_eq!(zone_of(&edited(&file, &[zone("")])), None);
    }
}

#[test]
fn replacing_a_recorded_zone_asks() {
    let consents = plan(&taken_at("2024:05:06 07:08:09Z"), &[zone("+2")]).consents;
    assert!(matches!(consents[..], [Consent::CaptureTime { .. }]));
}

#[test]
fn a_sidecars_time_is_where_darktable_reads_it_with_the_cameras_zone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.jpg");
    let file = with_exif(&[(id::DATE_TIME_ORIGINAL, "2024:05:06 07:08:09"), (id::OFFSET_TIME_ORIGINAL, "+08:00")]);
    std::fs::write(&path, file).unwrap();

    let job = Job { path, edits: shift("+1:00"), destination: Destination::Sidecar, ..Default::default() };
    let (_, plan) = job.open_and_plan().unwrap();
    let packet = Xmp::parse(&plan.transactions[0].splices[0].new).unwrap();
    assert_eq!(packet.get(XMP_ORIGINAL).unwrap(), ["2024-05-06T08:08:09+08:00"]);
}

#[test]
fn a_shift_gives_the_digitising_time_no_zone_that_it_did_not_have() {
    let times = "xmlns:xmp='http://ns.adobe.com/xap/1.0/' xmp:CreateDate='2000-03-12T15:01:05'";
    let file = jpeg_with(&[exif_segment(&[camera()]), xmp_segment(&packet(times, ""))]);
    let saved = edited(&edited(&file, &[zone("+02:00")]), &shift("+1:00"));
    assert_eq!(shown(&saved, "xmp:CreateDate"), ["2000-03-12T16:01:05"]);
}
