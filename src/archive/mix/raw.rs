//! Finds what a raw file tells of its sensor data. Z39.87, 7.1.1 asks for the highest resolution, so no preview will do.

use crate::archive::mix::picture::{CFA, PictureFacts, first_jpeg_header};
use crate::container::{IfdId, Tiff, id};
use crate::photo::{Frame, Photo, Pixels};

/// The photometric codes of a colour filter array and of linear raw data.
const SENSOR_MODELS: [u64; 2] = [32803, 34892];

/// In a CR2's IFD of sensor data: a count of slices, their width, and the width of one more.
const CANON_SLICES: u16 = 0xC640;
/// In Canon's maker note: a length, then the sensor's width and height.
const CANON_SENSOR_INFO: u16 = 0xE0;
/// The frame marker of lossless JPEG (T.81, table B.1).
const SOF3: u8 = 0xC3;

pub(super) fn sensor_data(photo: &Photo, frame: &Frame) -> Option<PictureFacts> {
    if let Some(picture) = described_by_container(frame) {
        return Some(picture);
    }
    let tiff = photo.tiff()?;
    let mut images = frame.ifds.clone();
    images.retain(|&ifd| tiff.ifds[ifd].role.is_image());

    declared(tiff, &images).or_else(|| images.iter().find_map(|&ifd| canon_mosaic(photo, frame, ifd)))
}

/// CR3, RAF, RW2 and ORF tell of their sensor data in their own ways, which their readers know.
fn described_by_container(frame: &Frame) -> Option<PictureFacts> {
    let main = frame.main()?;
    let Pixels::Sensor(sensor) = main.pixels else { return None };
    Some(PictureFacts {
        width: main.width.into(),
        height: main.height.into(),
        colour_space: Some(CFA),
        samples: 1,
        bits: Vec::from_iter(sensor.bits),
        compression: sensor.compression.map(str::to_owned),
        ..PictureFacts::default()
    })
}

/// The largest picture that says it is sensor data, and is not a reduced copy.
fn declared(tiff: &Tiff, images: &[IfdId]) -> Option<PictureFacts> {
    let mut pictures = Vec::new();
    for &ifd in images {
        let is_sensor_data = tiff.uint(ifd, id::PHOTOMETRIC).is_some_and(|code| SENSOR_MODELS.contains(&code));
        let is_reduced = tiff.uint(ifd, id::NEW_SUBFILE_TYPE).is_some_and(|flags| flags & 1 != 0);
        if !is_sensor_data || is_reduced {
            continue;
        }
        let mut picture = PictureFacts::of_ifd(tiff, ifd);
        // TIFF's default of one bit is no sensor's depth.
        if !tiff.has(ifd, id::BITS_PER_SAMPLE) {
            picture.bits.clear();
        }
        pictures.push(picture);
    }
    pictures.into_iter().max_by_key(|picture| picture.width.saturating_mul(picture.height))
}

/// A CR2's sensor data has no size tags. It is a lossless JPEG stream, whose components are folded rows.
fn canon_mosaic(photo: &Photo, frame: &Frame, ifd: IfdId) -> Option<PictureFacts> {
    let tiff = photo.tiff()?;
    let sliced_width = sliced_width(tiff, ifd);
    let mosaic = PictureFacts { ifd: Some(ifd), colour_space: Some(CFA), samples: 1, ..PictureFacts::default() };

    let Some(header) = first_jpeg_header(tiff, ifd) else {
        // The stream is damaged, but the maker note has the size if it agrees with the slices.
        let width = sliced_width?;
        let info = photo.maker_note(frame)?.get(CANON_SENSOR_INFO)?;
        return if info.uint(1)? == width {
            Some(PictureFacts { width, height: info.uint(2)?, ..mosaic })
        } else {
            None
        };
    };

    // Canon's small raw files hold subsampled YCbCr, in a layout that this header does not tell.
    let is_subsampled = header.components.iter().any(|component| component.across != 1 || component.down != 1);
    if header.segment.marker != SOF3 || is_subsampled {
        return None;
    }
    let row = u64::from(header.width) * header.components.len() as u64;
    let width = sliced_width.unwrap_or(row);
    Some(PictureFacts {
        width,
        height: (row * u64::from(header.height)).checked_div(width)?,
        bits: vec![header.precision.into()],
        compression: Some("Lossless JPEG".into()),
        compressed_bytes: tiff.uint(ifd, id::STRIP_BYTE_COUNTS).unwrap_or(0),
        ..mosaic
    })
}

fn sliced_width(tiff: &Tiff, ifd: IfdId) -> Option<u64> {
    let [count, width, last] = tiff.get(ifd, CANON_SLICES)?.uints()[..] else { return None };
    let total = count.checked_mul(width)?.checked_add(last)?;
    if total > 0 { Some(total) } else { None }
}
