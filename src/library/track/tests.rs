//! Reading GPX as devices save it, and finding photos' places on it.

use crate::edit::{Edit, FrameEdit};
use crate::library::track::gpx::parse;
use crate::library::track::placing::{Matching, Sighting, Unplaced};
use crate::library::track::{Miss, Track};
use crate::metadata::Field;
use crate::metadata::time::Zone;
use crate::photo::capture::Capture;
use crate::testing::fixtures::{camera, check_property, edited, exif_jpeg, open, set};
use chrono::{NaiveDateTime, TimeDelta};

fn point(latitude: f64, longitude: f64, clock: &str) -> String {
    format!(r#"<trkpt lat="{latitude}" lon="{longitude}"><time>2024-05-06T{clock}</time></trkpt>"#)
}

fn gpx(segments: &[&[String]]) -> String {
    let segments: String = segments.iter().map(|points| format!("<trkseg>{}</trkseg>\n", points.join("\n"))).collect();
    format!(r#"<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk>{segments}</trk></gpx>"#)
}

/// Northward along 8° east on 6 May 2024, from 47° at 10:00 UTC to 48° at 10:10.
pub(crate) fn walk() -> String {
    gpx(&[&[point(47.0, 8.0, "10:00:00Z"), point(48.0, 8.0, "10:10:00Z")]])
}

/// A JPEG taken on the day of the [`walk`].
pub(crate) fn taken_at(clock: &str) -> Vec<u8> {
    edited(&exif_jpeg(camera()), &[set(Field::Taken, &format!("2024-05-06 {clock}"))])
}

fn track(text: &str) -> Track {
    parse(text.as_bytes()).unwrap().track
}

fn time(clock: &str) -> NaiveDateTime {
    format!("2024-05-06T{clock}").parse().unwrap()
}

fn at(track: &Track, clock: &str) -> String {
    match track.position_at(time(clock), TimeDelta::minutes(10)) {
        Ok(position) => position.to_string(),
        Err(miss) => miss.to_string(),
    }
}

fn refusal(text: &str) -> String {
    parse(text.as_bytes()).err().unwrap().to_string()
}

fn sighting(clock: &str, zone: &str) -> Sighting {
    Sighting { time: Some(time(clock)), zone: Zone::parse(zone), position: None }
}

fn placed(zone: &str, clock_error: &str, sighting: Sighting) -> Result<String, Unplaced> {
    let matching = Matching::parse(zone, clock_error, "10m").unwrap();
    matching.place(&track(&walk()), &sighting).map(|position| position.to_string())
}

#[test]
fn a_position_lies_between_its_points_in_proportion_to_time() {
    let track = track(&walk());
    assert_eq!(["10:00:00", "10:02:30", "10:10:00"].map(|clock| at(&track, clock)), ["47, 8", "47.25, 8", "48, 8"]);
}

#[test]
fn a_moment_outside_the_track_is_told_with_its_distance() {
    assert_eq!(at(&track(&walk()), "07:55:00"), "taken 2 h 5 min before the track starts");
    assert_eq!(at(&track(&walk()), "10:10:01"), "taken 1 s after the track ends");
}

#[test]
fn the_short_way_is_taken_across_the_180th_meridian() {
    let track = track(&gpx(&[&[point(-17.0, 179.0, "10:00:00Z"), point(-17.0, -179.0, "10:04:00Z")]]));
    assert_eq!([at(&track, "10:01:00"), at(&track, "10:03:00")], ["-17, 179.5", "-17, -179.5"]);
}

#[test]
fn a_long_gap_is_not_bridged_but_its_ends_count() {
    let track = track(&gpx(&[&[point(47.0, 8.0, "10:00:00Z"), point(48.0, 8.0, "10:10:01Z")]]));
    assert_eq!(at(&track, "10:05:00"), "taken in a gap of 10 min 1 s in the track");
    assert_eq!(at(&track, "10:10:01"), "48, 8");
}

#[test]
fn no_line_is_drawn_between_segments() {
    let track = track(&gpx(&[&[point(48.0, 8.0, "10:00:10Z")], &[point(47.0, 8.0, "10:00:00Z")]]));
    let miss = track.position_at(time("10:00:07"), TimeDelta::hours(1));
    assert_eq!(miss, Err(Miss::BetweenSegments { nearest: TimeDelta::seconds(3) }));
}

#[test]
fn points_out_of_order_are_sorted() {
    let points = [point(48.0, 8.0, "10:10:00Z"), point(47.0, 8.0, "10:00:00Z"), point(47.0, 8.0, "10:00:00Z")];
    assert_eq!(at(&track(&gpx(&[&points])), "10:05:00"), "47.5, 8");
}

#[test]
fn of_overlapping_tracks_the_finer_counts_and_the_other_goes_on_after_it() {
    let fine = track(&gpx(&[&[point(1.0, 1.0, "10:01:00Z"), point(2.0, 1.0, "10:01:10Z")]]));
    let both = Track::joined([&fine, &track(&walk())]);
    assert_eq!([at(&both, "10:01:05"), at(&both, "10:05:00")], ["1.5, 1", "47.5, 8"]);
}

#[test]
fn an_altitude_needs_one_at_both_ends() {
    let with_first = walk().replacen("<time>", "<ele>-10</ele><time>", 1);
    assert_eq!(at(&track(&with_first), "10:05:00"), "47.5, 8");
    let with_both = with_first.replace("10:10:00Z</time>", "10:10:00Z</time><ele> 5 </ele>");
    assert_eq!(at(&track(&with_both), "10:05:00"), "47.5, 8, -2.5");
}

#[test]
fn times_may_have_fractions_offsets_or_no_zone() {
    for clock in ["10:00:00.5Z", "12:00:00.500+02:00", "04:30:00,5-0530", "10:00:00.5", "11:00:00.50+01"] {
        let span = track(&gpx(&[&[point(47.0, 8.0, clock)]])).span().unwrap();
        assert_eq!(span.start, time("10:00:00.5"), "{clock}");
    }
}

#[test]
fn marks_and_encodings_make_no_difference() {
    let text = walk().replace("<trk>", "<trk><name>Zürich & back</name>");
    let marked = format!("\u{FEFF}{text}");
    let files: [Vec<u8>; 5] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    ];
    for bytes in files {
        let file = parse(&bytes).unwrap();
        assert_eq!((at(&file.track, "10:05:00"), file.notices), ("47.5, 8".to_owned(), Vec::new()));
    }
}

#[test]
fn only_a_points_own_members_count_whatever_their_prefix() {
    let text = "<g:gpx version='1.0'><g:time>2020-01-01T00:00:00Z</g:time>
        <g:wpt lat='1' lon='1'><g:time>2024-05-06T09:00:00Z</g:time></g:wpt>
        <g:trk><g:trkseg><g:trkpt lon=' 8,5' lat='47'>
          <g:time> <![CDATA[2024-05-06T10:00:00Z]]> </g:time><x:time>1</x:time>
          <g:extensions><g:ele>9</g:ele></g:extensions>
        </g:trkpt></g:trkseg></g:trk></g:gpx>";
    assert_eq!(track(text).span().unwrap().start, time("10:00:00"));
    assert_eq!(at(&track(text), "10:00:00"), "47, 8.5");
}

#[test]
fn points_without_a_time_or_a_fix_are_counted_and_left_out() {
    let unfixed = point(5.0, 5.0, "10:05:00Z").replace("</time>", "</time><fix>none</fix>");
    let bad = [
        r#"<trkpt lat="1" lon="1"/>"#.into(),
        point(0.0, 0.0, "10:05:00Z"),
        point(f64::NAN, 1.0, "10:05:00Z"),
        unfixed,
    ];
    let file = parse(walk().replace("</trkseg>", &(bad.concat() + "</trkseg>")).as_bytes()).unwrap();
    assert_eq!(at(&file.track, "10:05:00"), "47.5, 8");
    assert_eq!(
        file.notices,
        ["left out 1 point without a time that can be read", "left out 3 points without a position"]
    );
}

#[test]
fn a_file_cut_anywhere_keeps_its_whole_points_and_says_so() {
    let text = walk();
    for length in text.find("</trkpt>").unwrap() + "</trkpt>".len()..text.len() {
        let file = parse(&[&text.as_bytes()[..length], &[0; 9]].concat()).unwrap();
        let last = if text[..length].matches("</trkpt>").count() == 2 { "10:10:00" } else { "10:00:00" };
        assert_eq!(file.track.span().unwrap().end, time(last));
        assert_eq!(file.notices, ["the file is cut short; the points up to there are used"], "{length}");
    }
}

#[test]
fn damage_is_told_with_its_line() {
    let file = parse(walk().replace("10:10:00Z</time>", "10:10:00Z</tim>").as_bytes()).unwrap();
    assert_eq!(file.notices, ["the XML is damaged in line 2; the points up to there are used"]);
}

#[test]
fn a_file_without_a_track_is_refused_with_the_cause() {
    assert!(refusal("<kml/>").contains("not a GPX file"));
    assert!(refusal(&walk().replace("trkpt", "rtept")).contains("routes do not count"));
    assert!(refusal(&walk().replace("2024-05-06T", "")).contains("2 points without a time"));
}

#[test]
fn a_changed_byte_never_gives_a_position_off_the_earth() {
    check_property(500, (0..walk().len(), 0..=255u8), |(offset, byte)| {
        let mut bytes = walk().into_bytes();
        bytes[offset] = byte;
        let found = parse(&bytes).ok().and_then(|file| file.track.position_at(time("10:05:00"), TimeDelta::MAX).ok());
        assert!(found.is_none_or(|position| position.latitude.abs() <= 90.0 && position.longitude.abs() <= 180.0));
    });
}

#[test]
fn the_photos_own_zone_counts_unless_one_is_given() {
    assert_eq!(placed("", "", sighting("12:05:00", "+02:00")).unwrap(), "47.5, 8");
    assert_eq!(placed("-05:00", "", sighting("05:05:00", "+02:00")).unwrap(), "47.5, 8");
}

#[test]
fn a_zone_is_never_guessed() {
    assert_eq!(placed("", "", sighting("10:05:00", "")), Err(Unplaced::NoZone));
}

#[test]
fn a_clock_that_was_ahead_is_put_back() {
    assert_eq!(placed("Z", "+2m 30s", sighting("10:05:00", "")).unwrap(), "47.25, 8");
    assert_eq!(placed("Z", "-4000000000d", sighting("10:05:00", "")), Err(Unplaced::NoTime));
}

#[test]
fn values_without_a_sign_or_a_unit_are_refused() {
    for [zone, error, gap] in [["2", "", "1m"], ["", "90", "1m"], ["", "1y", "1m"], ["", "", "-1m"], ["", "", "10"]] {
        assert!(Matching::parse(zone, error, gap).is_err(), "{zone} {error} {gap}");
    }
}

#[test]
fn a_zone_is_suggested_only_if_it_places_more_photos() {
    let sightings = [sighting("15:31:00", ""), sighting("15:39:00", "")];
    let better = |zone| Matching::parse(zone, "", "10m").unwrap().better_zones(&track(&walk()), &sightings);
    assert_eq!(better("+01:00"), [Zone::parse("+05:30").unwrap()]);
    assert_eq!(better("+05:30"), []);
}

#[test]
fn unsaved_corrections_of_the_time_count() {
    let photo = open(&taken_at("11:05:00"));
    let frame = &photo.frames[0];
    let edits = [Edit::ShiftTaken { seconds: 3600 }, Edit::of_zone("+02:00").unwrap()].map(FrameEdit::everywhere);
    let sighting = Sighting::after(&edits, 0, &Capture::of(&photo, frame), &frame.fields);
    assert_eq!(placed("", "", sighting).unwrap(), "47.5, 8");
}

#[test]
fn a_distance_in_time_is_told_in_two_units() {
    let told = |seconds| Miss::After(TimeDelta::seconds(seconds)).to_string();
    assert_eq!(told(925 * 86_400 + 3 * 3600 + 39), "taken 925 d 3 h after the track ends");
    assert_eq!(told(3600 + 39), "taken 1 h after the track ends");
    assert_eq!(told(39), "taken 39 s after the track ends");
}
