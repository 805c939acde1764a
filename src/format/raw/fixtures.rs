//! Small raw files of each maker. They all tell of the same shot, which was taken with the camera on its side.

use crate::container::boxes::{framed, framed_with_version};
use crate::container::build::{NewIfd, build_version};
use crate::container::tiff::PANASONIC_VERSION;
use crate::container::{ByteOrder, Kind, Value, id};
use crate::format::raw::{cr3, orf, raf, rw2};
use crate::testing::fixtures::{alt, bytes, exif_ifd, exif_segment, gps_ifd, opaque, packet, raster, scene};
use crate::testing::fixtures::{thumbnail_ifd, tiff, xmp_segment};

/// As stored.
pub(crate) const SIZE: [u16; 2] = [600, 400];
pub(crate) const PREVIEW_SIZE: [u16; 2] = [336, 224];
pub(crate) const THUMBNAIL_SIZE: [u16; 2] = [24, 16];
pub(crate) const BITS: u16 = 14;
pub(crate) const CAPTION: &str = "From the camera";
pub(crate) const LENS: &str = "Example 50mm F2";
pub(crate) const SERIAL: &str = "123456789";

const ORDER: ByteOrder = ByteOrder::Little;
const BORDER: u16 = 8;

/// One file of each kind.
pub(crate) fn variety() -> Vec<Vec<u8>> {
    vec![cr3(), raf(), rw2(), orf()]
}

fn jpeg([width, height]: [u16; 2]) -> Vec<u8> {
    scene(width.into(), height.into(), 90).to_jpeg(50).unwrap()
}

fn preview_with(segments: &[Vec<u8>]) -> Vec<u8> {
    let plain = jpeg(PREVIEW_SIZE);
    [&plain[..2], &segments.concat(), &plain[2..]].concat()
}

/// A bit for each pixel.
fn sensor_data() -> Vec<u8> {
    vec![0x5A; usize::from(SIZE[0]) * usize::from(SIZE[1]) / 8]
}

fn first_ifd(make: &str) -> NewIfd {
    NewIfd::default().with_text(id::MAKE, make).with_text(id::MODEL, "Model 1").with_short(id::ORIENTATION, 6)
}

fn xmp() -> String {
    packet("", &alt("dc:description", CAPTION))
}

fn big_endian(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

fn uuid(kind: u128, body: &[u8]) -> Vec<u8> {
    framed(b"uuid", &[&kind.to_be_bytes(), body].concat())
}

/// Its largest preview is a track, and `PRVW` holds one of half that size.
pub(crate) fn cr3() -> Vec<u8> {
    let preview = [vec![0; 16], jpeg(PREVIEW_SIZE.map(|side| side / 2))].concat();
    cr3_with(&preview, &jpeg(PREVIEW_SIZE))
}

/// With an HEVC preview, whose coded data is `nal_units`.
pub(crate) fn hdr_cr3(config: &[u8], nal_units: &[u8]) -> Vec<u8> {
    let preview = [
        big_endian(&[0x0100, 0, 2, PREVIEW_SIZE[0], PREVIEW_SIZE[1], 0, 0, 0]),
        framed(b"hvcC", config),
        framed(b"colr", b"nclx\0\x09\0\x10\0\x09\x80"),
        framed(b"IMGD", &[&(nal_units.len() as u32).to_be_bytes(), nal_units].concat()),
    ];
    cr3_with(&preview.concat(), nal_units)
}

fn cr3_with(preview_box: &[u8], first_track: &[u8]) -> Vec<u8> {
    let settings = framed(b"CMP1", &[&[0; 24][..], &[BITS as u8]].concat());
    let before_data = |data_at: usize| {
        let tracks = [
            cr3_track(&[], data_at, first_track.len()),
            cr3_track(&settings, data_at + first_track.len(), sensor_data().len()),
        ];
        let boxes = [
            framed(b"ftyp", b"crx \0\0\0\x01crx isom"),
            framed(b"moov", &[cr3_header(), tracks.concat()].concat()),
            uuid(cr3::XMP_UUID, xmp().as_bytes()),
            uuid(cr3::PREVIEW_UUID, &[vec![0; 8], framed(b"PRVW", preview_box)].concat()),
        ];
        boxes.concat()
    };
    let data_at = before_data(0).len() + 8;
    [before_data(data_at), framed(b"mdat", &[first_track, &sensor_data()].concat())].concat()
}

fn cr3_header() -> Vec<u8> {
    const LENS_MODEL: u16 = 0x0095;

    let top = first_ifd("Canon").with_short(id::IMAGE_WIDTH, SIZE[0]).with_short(id::IMAGE_LENGTH, SIZE[1]);
    let boxes = [
        framed(b"CMT1", &tiff(ORDER, &[top])),
        framed(b"CMT2", &tiff(ORDER, &[exif_ifd().with_text(id::BODY_SERIAL_NUMBER, SERIAL)])),
        framed(b"CMT3", &tiff(ORDER, &[NewIfd::default().with_text(LENS_MODEL, LENS)])),
        framed(b"CMT4", &tiff(ORDER, &[gps_ifd()])),
        framed(b"THMB", &[vec![0; 16], jpeg(THUMBNAIL_SIZE)].concat()),
    ];
    uuid(cr3::CANON_UUID, &boxes.concat())
}

fn cr3_track(codec_boxes: &[u8], at: usize, len: usize) -> Vec<u8> {
    let one = 1_u32.to_be_bytes();
    let entry = framed(b"CRAW", &[&[0; cr3::CRAW_FIELDS as usize], codec_boxes].concat());
    let table = [
        framed_with_version(b"stsd", 0, &[&one[..], &entry].concat()),
        framed_with_version(b"stsz", 0, &[[0; 4], one, (len as u32).to_be_bytes()].concat()),
        framed_with_version(b"co64", 0, &[&one[..], &(at as u64).to_be_bytes()].concat()),
    ];
    framed(b"trak", &framed(b"mdia", &framed(b"minf", &framed(b"stbl", &table.concat()))))
}

pub(crate) fn raf() -> Vec<u8> {
    let exif = exif_ifd().with_text(id::LENS_MODEL, LENS).with_text(id::BODY_SERIAL_NUMBER, SERIAL);
    let top = first_ifd("FUJIFILM").with_child(id::EXIF_IFD, exif).with_child(id::GPS_IFD, gps_ifd());
    let preview = preview_with(&[exif_segment(&[top, thumbnail_ifd(jpeg(THUMBNAIL_SIZE))]), xmp_segment(&xmp())]);
    let records = big_endian(&[0, 2, 0x0130, 2, 0, raf::CROPPED_SIZE as u16, 4, SIZE[1], SIZE[0]]);
    let layout = NewIfd::default().with_child(raf::SENSOR_IFD, NewIfd::default().with_short(raf::SENSOR_BITS, BITS));
    let parts = [preview, records, [tiff(ORDER, &[layout]), sensor_data()].concat()];

    let mut file = raf::SIGNATURE.to_vec();
    file.resize(raf::PARTS_AT as usize, 0);
    let mut at = file.len() + 8 * parts.len();
    for part in &parts {
        file.extend((at as u32).to_be_bytes());
        file.extend((part.len() as u32).to_be_bytes());
        at += part.len();
    }
    [file, parts.concat()].concat()
}

/// The lens is only in the preview's maker note, and the serial number only in its Exif IFD.
pub(crate) fn rw2() -> Vec<u8> {
    let mut top = first_ifd("Panasonic")
        .with_short(rw2::LEFT_BORDER, BORDER)
        .with_short(rw2::TOP_BORDER, BORDER)
        .with_short(rw2::RIGHT_BORDER, BORDER + SIZE[0])
        .with_short(rw2::BOTTOM_BORDER, BORDER + SIZE[1])
        .with_short(rw2::BITS, BITS)
        .with(rw2::PREVIEW, opaque(&preview_with(&[panasonic_exif()])))
        .with(id::STRIP_OFFSETS, Value::long(u32::MAX))
        .with(id::STRIP_BYTE_COUNTS, Value::long(480_000))
        .with(id::XMP, Value::of_bytes(Kind::BYTE, xmp()))
        .with_child(id::EXIF_IFD, exif_ifd())
        .with_child(id::GPS_IFD, gps_ifd());

    let mut tags = |data_at: usize| {
        top.set(rw2::DATA_OFFSET, Value::long(data_at as u32));
        bytes(&build_version(ORDER, PANASONIC_VERSION, std::slice::from_ref(&top)).unwrap())
    };
    let data_at = tags(0).len();
    [tags(data_at), sensor_data()].concat()
}

fn panasonic_exif() -> Vec<u8> {
    const HEADER: &[u8] = b"Panasonic\0\0\0";
    const LENS_MODEL: u16 = 0x0051;
    /// A count, one entry and a next-IFD pointer.
    const TABLE_BYTES: usize = 18;
    /// What an Exif segment has before its TIFF header, which the note's offsets count from.
    const SEGMENT_HEADER: usize = 10;

    let segment = |note_at: usize| {
        let text_at = (note_at + HEADER.len() + TABLE_BYTES) as u16;
        let table = big_endian(&[1, LENS_MODEL, Kind::ASCII.0, 0, LENS.len() as u16, 0, text_at, 0, 0]);
        let note = opaque(&[HEADER, &table, LENS.as_bytes()].concat());
        let exif = exif_ifd().with(id::MAKER_NOTE, note).with_text(id::BODY_SERIAL_NUMBER, SERIAL);
        exif_segment(&[first_ifd("Panasonic").with_child(id::EXIF_IFD, exif), thumbnail_ifd(jpeg(THUMBNAIL_SIZE))])
    };
    segment(memchr::memmem::find(&segment(0), HEADER).unwrap() - SEGMENT_HEADER)
}

pub(crate) fn orf() -> Vec<u8> {
    let [width, height] = SIZE.map(|side| u32::from(side + BORDER));
    let mut top = raster((width, height), 1, &[16], &[])
        .with(id::STRIP_BYTE_COUNTS, Value::long(sensor_data().len() as u32))
        .with(id::XMP, Value::of_bytes(Kind::BYTE, xmp()))
        .with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(&olympus_note())))
        .with_child(id::GPS_IFD, gps_ifd());
    top.0.extend(first_ifd("OLYMPUS CORPORATION").0);

    // Cameras put the sensor data last.
    let mut tags = |data_at: usize| {
        top.set(id::STRIP_OFFSETS, Value::long(data_at as u32));
        bytes(&build_version(ORDER, orf::VERSIONS[0], std::slice::from_ref(&top)).unwrap())
    };
    let data_at = tags(0).len();
    [tags(data_at), sensor_data()].concat()
}

fn olympus_note() -> Vec<u8> {
    const HEADER: &[u8] = b"OLYMPUS\0II\x03\0";
    const EQUIPMENT: u16 = 0x2010;
    const SERIAL_NUMBER: u16 = 0x0101;
    const LENS_MODEL: u16 = 0x0203;
    const CAMERA_SETTINGS: u16 = 0x2020;
    const PREVIEW_START: u16 = 0x0101;
    const PREVIEW_LENGTH: u16 = 0x0102;

    let equipment = NewIfd::default().with_text(SERIAL_NUMBER, SERIAL).with_text(LENS_MODEL, LENS);
    let settings = NewIfd::default().with_data(PREVIEW_START, PREVIEW_LENGTH, vec![jpeg(PREVIEW_SIZE).into()]);
    let processing = NewIfd::default()
        .with(orf::VALID_BITS, Value::shorts(&[BITS, 0]))
        .with(orf::CROP_WIDTH, Value::long(SIZE[0].into()))
        .with(orf::CROP_HEIGHT, Value::long(SIZE[1].into()));
    let table = NewIfd::default()
        .with(orf::THUMBNAIL, opaque(&jpeg(THUMBNAIL_SIZE)))
        .with_child(EQUIPMENT, equipment)
        .with_child(CAMERA_SETTINGS, settings)
        .with_child(orf::IMAGE_PROCESSING, processing);

    // Offsets count from the note's start. An empty IFD in front leaves room for its header, and the table moves up.
    let mut note = tiff(ORDER, &[NewIfd::default(), table.clone()]);
    let table_at = 14;
    note.copy_within(table_at..table_at + 2 + 12 * table.0.len() + 4, HEADER.len());
    note[..HEADER.len()].copy_from_slice(HEADER);
    note
}
