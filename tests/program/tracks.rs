//! `set --track`.

use super::*;

/// A desk whose photo was taken at 12:05 by its own clock, halfway along `walk.gpx` if that clock was at +02:00.
fn desk() -> Desk {
    let desk = Desk::new();
    let track = r#"<gpx><trk><trkseg>
        <trkpt lat="47" lon="8"><ele>400</ele><time>2024-05-06T10:00:00Z</time></trkpt>
        <trkpt lat="48" lon="8"><ele>500</ele><time>2024-05-06T10:10:00Z</time></trkpt></trkseg></trk></gpx>"#;
    std::fs::write(desk.path("walk.gpx"), track).unwrap();
    for name in [PHOTO, BURST] {
        let time = ["--taken", "2024-05-06 12:05:00", "--zone", "", "--allow-capture-time"];
        desk.ok(&[&["cutline", "set", name, "--gps", ""], &time[..]].concat());
    }
    desk
}

fn tracking<'a>(name: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    [&["cutline", "set", name, "--track", "walk.gpx"], more].concat()
}

/// To a hundredth of a degree, since the samples' times have fractions of a second.
fn latitude(desk: &Desk, name: &str, frame: usize) -> Option<String> {
    let latitude = desk.info(name, frame)["fields"].get("gps")?["latitude"].as_f64().unwrap();
    Some(format!("{latitude:.2}"))
}

#[test]
fn a_photo_is_placed_by_zone_and_clock_error() {
    let desk = desk();
    desk.ok(&tracking(PHOTO, &["--camera-zone", "+02:00", "--clock-error", "-1m"]));
    assert_eq!(latitude(&desk, PHOTO, 1).unwrap(), "47.60");
}

#[test]
fn a_photo_without_a_zone_is_named_with_the_zone_that_would_fit() {
    let desk = desk();
    let before = desk.file(PHOTO);
    let said = desk.fails(1, &tracking(PHOTO, &[]));
    assert!(said.contains(PHOTO) && said.contains("--camera-zone") && said.contains("the zone +02:00"), "{said}");
    assert!(desk.file(PHOTO) == before);
}

#[test]
fn a_photo_outside_the_track_still_gets_the_other_edits() {
    let desk = desk();
    let said = desk.fails(1, &tracking(PHOTO, &["--camera-zone", "-01:00", "--title", "Dusk"]));
    assert!(said.contains("2 h 55 min after the track ends"), "{said}");
    assert_eq!(latitude(&desk, PHOTO, 1), None);
    assert_eq!(desk.info(PHOTO, 1)["fields"]["title"], "Dusk");
}

#[test]
fn a_position_is_replaced_only_with_consent() {
    let desk = desk();
    desk.ok(&["cutline", "set", PHOTO, "--gps", "1,2"]);
    desk.fails(3, &tracking(PHOTO, &["--camera-zone", "+02:00"]));
    assert_eq!(latitude(&desk, PHOTO, 1).unwrap(), "1.00");
    desk.ok(&tracking(PHOTO, &["--camera-zone", "+02:00", "--replace-position"]));
    assert_eq!(latitude(&desk, PHOTO, 1).unwrap(), "47.50");
}

#[test]
fn the_same_track_again_changes_nothing_and_asks_nothing() {
    let desk = desk();
    let command = tracking(PHOTO, &["--camera-zone", "+02:00"]);
    desk.ok(&command);
    assert!(desk.ok(&command).contains("nothing to change"));
}

#[test]
fn each_frame_of_a_burst_is_placed_by_its_own_time() {
    let desk = desk();
    desk.ok(&["cutline", "set", BURST, "--frame", "2", "--shift-taken", "+2m", "--allow-capture-time"]);
    desk.ok(&tracking(BURST, &["--camera-zone", "+02:00"]));
    assert_eq!([1, 2].map(|frame| latitude(&desk, BURST, frame).unwrap()), ["47.50", "47.70"]);
}

#[test]
fn a_track_that_cannot_be_read_stops_the_whole_command() {
    let desk = desk();
    let before = desk.file(PHOTO);
    let said = desk.fails(1, &tracking(PHOTO, &["--track", BURST, "--camera-zone", "+02:00", "--title", "Dusk"]));
    assert!(said.contains("not a GPX file") && desk.file(PHOTO) == before, "{said}");
}

#[test]
fn a_copy_never_replaces_the_track() {
    let desk = desk();
    desk.fails(1, &tracking(PHOTO, &["--camera-zone", "+02:00", "-o", "walk.gpx", "--force"]));
    assert!(desk.file("walk.gpx").starts_with(b"<gpx>"));
}

#[test]
fn wrong_flags_are_usage_errors() {
    let desk = desk();
    desk.fails(2, &tracking(PHOTO, &["--camera-zone", "Zurich"]));
    desk.fails(2, &tracking(PHOTO, &["--gps", "1,2"]));
    desk.fails(2, &["cutline", "set", PHOTO, "--title", "Dusk", "--camera-zone", "+02:00"]);
}
