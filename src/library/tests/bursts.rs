//! Which separate files are one burst.

use crate::library::bursts::{self, Shot};
use crate::photo::Format;
use crate::photo::capture::Capture;
use crate::testing::fixtures::*;

fn shot(camera: &str, milliseconds: i64, index: Option<u64>) -> Capture {
    let time = crate::tags::parse::date_time(TAKEN).map(|time| time + chrono::TimeDelta::milliseconds(milliseconds));
    let mut capture = Capture { camera: camera.into(), time, has_subseconds: true, ..Capture::default() };
    capture.sequence.index = index;
    capture
}

fn groups(captures: &[Capture], gap: f64) -> Vec<Vec<usize>> {
    let shots = Vec::from_iter(captures.iter().map(|capture| Some(Shot { capture, format: Format::Jpeg })));
    bursts::find(&shots, gap).into_iter().map(|burst| burst.members).collect()
}

#[test]
fn bursts_follow_camera_and_time_and_not_file_order() {
    let captures = [("A", 200), ("B", 50), ("A", 0), ("A", 5000), ("B", 150), ("A", 100)]
        .map(|(camera, time)| shot(camera, time, None));
    assert_eq!(groups(&captures, 1.0), [vec![2, 5, 0], vec![1, 4]]);
    assert_eq!(groups(&captures, 10.0)[0], [2, 5, 0, 3]);
    assert!(groups(&[shot("A", 0, None), shot("A", 0, None)], 1.0).is_empty(), "a copy is no burst");
}

#[test]
fn sequence_numbers_part_close_bursts_and_join_slow_ones() {
    let captures = [(0, 1), (100, 2), (200, 1), (4000, 2)].map(|(time, index)| shot("A", time, Some(index)));
    assert_eq!(groups(&captures, 1.0), [[0, 1], [2, 3]]);
}

#[test]
fn a_phones_heifs_group_by_their_burst_id() {
    use crate::container::{ByteOrder, id};
    use crate::format::heif::fixtures::{NewHeif, NewItem};

    let capture = |(second, burst): (u8, &str)| {
        let exif = exif_ifd().with_text(id::DATE_TIME_ORIGINAL, &format!("2026:01:02 03:04:{second:02}"));
        let google = format!("xmlns:g='http://ns.google.com/photos/1.0/camera/' g:BurstID='{burst}'");
        let items = vec![
            NewItem::picture(b"jpeg", &plain_jpeg(), [32, 16]),
            NewItem::exif(&tiff(ByteOrder::Big, &[camera().with_child(id::EXIF_IFD, exif)]), 1),
            NewItem::xmp(&packet(&google, ""), 1),
        ];
        let photo = open(&NewHeif::of(items).bytes());
        Capture::of(&photo, &photo.frames[0])
    };
    assert_eq!(groups(&[(0, "a"), (5, "a"), (6, "b"), (7, "b")].map(capture), 1.0), [[0, 1], [2, 3]]);
}

#[test]
fn one_shot_in_several_formats_is_no_burst() {
    let capture = Capture { has_subseconds: false, ..shot("A", 0, None) };
    let shots = [Format::Jpeg, Format::Avif, Format::Png].map(|format| Some(Shot { capture: &capture, format }));
    assert!(bursts::find(&shots, 1.0).is_empty());
}
