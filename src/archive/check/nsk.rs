//! NSK TIFF 1.2's kinds of picture (chapter 2) and their JPEG streams (chapter 4).

use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::jpeg_segments::{Tables, ends_with_eoi, whole_stream};
use crate::archive::check::notes::Notes;
use crate::archive::check::nsk_datasets;
use crate::archive::check::picture::{Picture, compression, photometric};
use crate::container::jpeg::{self, FrameHeader};
use crate::container::{Source, id};
use crate::tags::display::hex_bytes;
use crate::tags::rules::alternatives;

const KINDS: &str = "2.1.2.3";
const FRAME_HEADER: &str = "4.2.11";

/// Component ids, from table 4.1.
const YCBCR: &[u8] = &[1, 2, 3];
const YCBCR_AND_BLACK: &[u8] = &[1, 2, 3, 0x34];

#[derive(Clone, Copy, PartialEq, Eq)]
enum PictureKind {
    Bilevel,
    Grey,
    Rgb,
    Cmy,
    Cmyk,
}

impl PictureKind {
    fn of(picture: &Picture) -> Option<Self> {
        let depth = picture.depth(0);
        if picture.bits.iter().any(|&bits| bits != depth) {
            return None;
        }
        match (picture.photometric?, picture.samples, depth) {
            (photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO, 1, 1) => Some(Self::Bilevel),
            (photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO, 1, 8) => Some(Self::Grey),
            (photometric::RGB, 3, 8) => Some(Self::Rgb),
            (photometric::SEPARATED, 3, 8) => Some(Self::Cmy),
            (photometric::SEPARATED, 4, 8) => Some(Self::Cmyk),
            _ => None,
        }
    }

    fn compressions(self) -> &'static [u64] {
        match self {
            Self::Bilevel => &[compression::NONE, compression::GROUP_4, compression::LZW],
            _ => &[compression::NONE, compression::OLD_JPEG],
        }
    }

    /// The ids that its JPEG stream may give its components.
    fn component_ids(self) -> &'static [&'static [u8]] {
        match self {
            Self::Bilevel => &[],
            Self::Grey => &[&[0x30], &[1]],
            Self::Rgb => &[YCBCR, &[8, 9, 10]],
            Self::Cmy => &[YCBCR, b"cmy"],
            Self::Cmyk => &[YCBCR_AND_BLACK, b"cmyk"],
        }
    }
}

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    for picture in frame.rasters() {
        check_picture(&picture, notes);
    }
    nsk_datasets::check(frame, notes);
}

fn check_picture(picture: &Picture, notes: &mut Notes) {
    let deciding = [id::PHOTOMETRIC, id::SAMPLES_PER_PIXEL, id::BITS_PER_SAMPLE, id::COMPRESSION];
    if deciding.iter().any(|&tag| notes.has_error_at(picture.at(tag))) {
        return;
    }
    let Some(kind) = PictureKind::of(picture) else {
        let message = "The samples make none of NSK TIFF's pictures: bilevel, or 8-bit grey, RGB, CMY or CMYK.";
        return notes.error(picture.at(id::PHOTOMETRIC), KINDS, message);
    };
    if !kind.compressions().contains(&picture.compression) {
        let allowed = alternatives(kind.compressions());
        let message = format!("Compression is {}, and this kind of picture takes {allowed}.", picture.compression);
        return notes.error(picture.at(id::COMPRESSION), KINDS, message);
    }

    if picture.compression == compression::OLD_JPEG {
        check_jpeg(picture, kind, notes);
    } else if kind != PictureKind::Bilevel && picture.segments_in_a_plane() > 1 {
        notes.warning(picture.at(id::ROWS_PER_STRIP), KINDS, "Only a bilevel picture has several strips in a plane.");
    }
}

fn check_jpeg(picture: &Picture, kind: PictureKind, notes: &mut Notes) {
    let spot = picture.at(id::STRIP_OFFSETS);
    let offsets = picture.tiff.uints(picture.ifd, id::STRIP_OFFSETS);
    let lens = picture.tiff.uints(picture.ifd, id::STRIP_BYTE_COUNTS);
    let is_one_a_plane = offsets.len() as u64 == picture.planes();
    if offsets.len() > 1 && !is_one_a_plane {
        return notes.error(spot, KINDS, format!("The JPEG data is in {} strips, not one.", offsets.len()));
    }

    let mut components = Vec::new();
    for (&offset, &len) in offsets.iter().zip(&lens) {
        if !picture.tiff.source.holds(offset, len) {
            return;
        }
        match stream_header(picture, &picture.tiff.source.slice(offset, len)) {
            Ok(header) => components.extend(header.components),
            Err((clause, phrase)) => return notes.error(spot, clause, format!("The JPEG stream {phrase}.")),
        }
    }
    if components.is_empty() {
        return;
    }

    let ids: Vec<u8> = components.iter().map(|each| each.id).collect();
    let sampling: Vec<(u8, u8)> = components.iter().map(|each| (each.across, each.down)).collect();
    if !kind.component_ids().contains(&&ids[..]) {
        let allowed = alternatives(kind.component_ids().iter().map(|ids| hex_bytes(ids)));
        notes.error(spot, FRAME_HEADER, format!("The JPEG's components are {}, not {allowed}.", hex_bytes(&ids)));
    } else if !is_listed_sampling(&ids, &sampling) {
        let factors: Vec<String> = sampling.iter().map(|(across, down)| format!("{across} × {down}")).collect();
        notes.error(spot, FRAME_HEADER, format!("The JPEG's sampling, {}, is not a listed one.", factors.join(", ")));
    }
}

/// The header of a stream that suits the picture, or else a clause and what the stream does against it.
fn stream_header(picture: &Picture, stream: &Source) -> Result<FrameHeader, (&'static str, String)> {
    let (_, header) = whole_stream(stream, &Tables::default()).map_err(|flaw| ("4.2.8", flaw.phrase))?;
    if !ends_with_eoi(stream) {
        return Err(("4.2.10", "does not end with EOI".into()));
    }
    if header.segment.marker != jpeg::SOF0 || header.precision != 8 {
        return Err((FRAME_HEADER, "is not baseline".into()));
    }
    let width = picture.size.across;
    let height = picture.size.down;
    if u64::from(header.width) != width || u64::from(header.height) != height {
        return Err((
            FRAME_HEADER,
            format!("is {} × {}, and the tags say {width} × {height}", header.width, header.height),
        ));
    }
    Ok(header)
}

/// Only YCbCr may be subsampled (4.2.5). The factors of a lone component mean nothing.
fn is_listed_sampling(ids: &[u8], sampling: &[(u8, u8)]) -> bool {
    let is_subsampled_as_listed = matches!(sampling, [(2, 2), (1, 2), (1, 2), ..] | [(2, 1 | 2), (1, 1), (1, 1), ..]);
    ids.len() == 1
        || sampling.iter().all(|&factors| factors == (1, 1))
        || (ids.starts_with(YCBCR) && is_subsampled_as_listed)
}
