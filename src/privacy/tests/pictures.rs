use crate::container::{ByteOrder, Kind, Value, id};
use crate::privacy::tests::{assert_blanks_only, blanked, camera_with_note, remaining};
use crate::privacy::{Place, Secret};
use crate::testing::fixtures::{
    camera, contains, exif_jpeg, exif_segment, gps_ifd, iim, jpeg_with, multi_picture, packet, photoshop_segment,
    plain_jpeg, rgb, thumbnail_ifd, tiff, xmp_segment,
};

/// The seconds of the latitude and longitude in the fixtures' GPS IFD.
const SECONDS: [u8; 4] = 403_917u32.to_be_bytes();
const VIDEO_POSITION: &[u8] = b"+51.4778-000.0015/";

fn located_picture() -> Vec<u8> {
    jpeg_with(&[
        exif_segment(&[camera().with_child(id::GPS_IFD, gps_ifd())]),
        xmp_segment(&packet("exif:GPSLatitude='51,28.67N'", "")),
        photoshop_segment(&[(0x0404, &iim(&[(2, 90, b"Greenwich")]))]),
    ])
}

#[track_caller]
fn assert_loses_its_pictures_location(file: &[u8]) {
    let result = blanked(file, Secret::Location);
    assert!(contains(file, SECONDS) && !contains(&result, SECONDS));
    assert!(!contains(&result, "51,28") && !contains(&result, "Greenwich"));
    assert!(contains(&result, "Model 1") && contains(&result, &plain_jpeg()[2..]));
}

fn atom(kind: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes(), kind, &body].concat()
}

fn motion_photo(movie: &[u8]) -> Vec<u8> {
    [plain_jpeg(), atom(b"ftyp", &[b"mp42"]), atom(b"mdat", &[b"the samples"]), atom(b"moov", &[movie])].concat()
}

#[test]
fn a_thumbnail_loses_its_own_location() {
    assert_loses_its_pictures_location(&jpeg_with(&[exif_segment(&[camera(), thumbnail_ifd(located_picture())])]));
}

#[test]
fn a_preview_in_a_maker_note_loses_its_own_location() {
    assert_loses_its_pictures_location(&exif_jpeg(camera_with_note("Example", "1", &located_picture())));
}

#[test]
fn a_preview_in_a_sub_ifd_loses_its_own_location() {
    let ifd = rgb().with_child(id::SUB_IFDS, thumbnail_ifd(located_picture()));
    assert_loses_its_pictures_location(&tiff(ByteOrder::Little, &[ifd]));
}

#[test]
fn an_indexed_image_loses_its_own_location_without_a_warning() {
    let file = multi_picture(&[], &located_picture(), 0x01_0001);
    assert_loses_its_pictures_location(&file);
    assert_eq!(remaining(&file, Secret::Location), []);
}

#[test]
fn a_picture_in_an_unknown_trailer_loses_its_location_and_the_trailer_is_named() {
    let file = [plain_jpeg(), b"a maker's own header".to_vec(), located_picture()].concat();
    assert_loses_its_pictures_location(&file);
    assert_eq!(remaining(&file, Secret::Location), [Place::UnknownTrailer]);
}

#[test]
fn the_position_of_a_motion_photos_video_becomes_free_space() {
    let position = [b"\xA9xyz\0\x12\x15\xC7", VIDEO_POSITION].concat();
    let file = motion_photo(&atom(b"udta", &[&atom(&position[..4], &[&position[4..]])]));
    assert_blanks_only(&file, Secret::Location, &position);
    assert!(contains(&blanked(&file, Secret::Location), "free"));
}

#[test]
fn a_videos_position_under_a_key_is_blanked() {
    let keys = atom(b"keys", &[&[0, 0, 0, 0, 0, 0, 0, 1], &atom(b"mdta", &[b"com.apple.quicktime.location.ISO6709"])]);
    let item = atom(&[0, 0, 0, 1], &[&atom(b"data", &[&[0, 0, 0, 1, 0, 0, 0, 0], VIDEO_POSITION])]);
    let file = motion_photo(&atom(b"meta", &[&keys, &atom(b"ilst", &[&item])]));
    assert_blanks_only(&file, Secret::Location, VIDEO_POSITION);
}

#[test]
fn a_video_with_a_telemetry_track_is_named() {
    let file = motion_photo(&atom(b"stsd", &[&[0; 8], &atom(b"camm", &[])]));
    assert_eq!(remaining(&file, Secret::Location), [Place::Video]);
}

#[test]
fn samsungs_trailer_loses_the_networks_country() {
    let block = b"\0\0\xA1\x0A\x08\0\0\0MCC_Data234";
    let directory = b"SEFH\x6B\0\0\0\x01\0\0\0\0\0\xA1\x0A\x13\0\0\0\x13\0\0\0\x18\0\0\0SEFT";
    let file = [plain_jpeg().as_slice(), block, directory].concat();
    assert_blanks_only(&file, Secret::Location, "Data234");
}

#[test]
fn geotiff_coordinates_stay_and_are_named() {
    let file = tiff(ByteOrder::Little, &[rgb().with(33922, Value::of_bytes(Kind::DOUBLE, [1; 48]))]);
    assert_eq!(blanked(&file, Secret::Location), file);
    assert_eq!(remaining(&file, Secret::Location), [Place::GeoTiff]);
}
