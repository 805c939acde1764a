//! A baseline JPEG stream, taken out of its file without being compressed anew.

use crate::archive::convert::original::Original;
use crate::archive::convert::picture::{self, BLACK_IS_ZERO, NEW_JPEG, YCBCR};
use crate::container::build::NewIfd;
use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{ByteOrder, Source, Value, id};
use crate::decode;
use crate::error::{Fault, Result};
use crate::photo::Pixels;
use std::ops::Range;

const PROGRESSIVE: u8 = 0xC2;
const DNL: u8 = 0xDC;
/// Where the number of lines lies in a frame header, counted from its marker.
const HEIGHT_AT: usize = 5;

/// Grey or YCbCr, with its height in its header, no metadata, and nothing after its end.
pub(crate) struct Baseline {
    pub bytes: Source,
    pub header: FrameHeader,
}

/// What follows a stream's first scan header.
pub(super) struct Scans {
    /// Everything but DNL markers and metadata. The last part ends with EOI.
    kept: Vec<Range<usize>>,
    pub end: usize,
}

impl Baseline {
    pub(crate) fn of(source: &Source) -> Option<Self> {
        Self::read(source).ok()
    }

    /// None if the picture is not one JPEG stream, and the reason if it is one of another kind.
    pub(super) fn of_original(original: &Original) -> Result<Option<Self>> {
        stream_of(original).map(|stream| Self::read(&stream)).transpose()
    }

    pub(super) fn read(source: &Source) -> Result<Self> {
        let jpeg = Jpeg::parse(source.clone())?;
        let (Some(header), Some(_)) = (jpeg.frame.clone(), jpeg.scan()) else { return Err(cut_short()) };
        if header.segment.marker != jpeg::SOF0 {
            return Err(Fault::refused("Its JPEG data is not baseline, the only kind that every reader must know."));
        }
        check_kind(&jpeg, &header)?;
        Ok(Self { bytes: without_metadata(&jpeg, &header)?, header })
    }

    pub(super) fn is_grey(&self) -> bool {
        self.header.components.len() == 1
    }

    /// As one strip, with the compression and colour tags that the caller's standard gives it.
    pub(super) fn strip(&self, compression: u16, colour_photometric: u16) -> NewIfd {
        let FrameHeader { width, height, .. } = self.header;
        let photometric = if self.is_grey() { BLACK_IS_ZERO } else { colour_photometric };
        picture::described(width, height, &vec![8; self.header.components.len()], photometric)
            .with_short(id::COMPRESSION, compression)
            .with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, vec![self.bytes.clone()])
    }

    /// None where TIFF/EP's rules on subsampling shut it out (ISO 12234-2, 5.2.31).
    pub(crate) fn for_tiff_ep(&self) -> Option<NewIfd> {
        let strip = self.strip(NEW_JPEG, YCBCR);
        let [luma, blue, red] = self.header.components[..] else { return Some(strip) };

        let divides = |side: u32, factor: u8| factor.is_power_of_two() && side.is_multiple_of(factor.into());
        let is_chroma_plain = [blue, red].iter().all(|chroma| chroma.across == 1 && chroma.down == 1);
        let fits = divides(self.header.width, luma.across) && divides(self.header.height, luma.down);
        if !is_chroma_plain || !fits || luma.down > luma.across {
            return None;
        }
        let factors = Value::shorts(&[luma.across.into(), luma.down.into()]);
        Some(picture::with_ycbcr_tags(strip.with(id::YCBCR_SUBSAMPLING, factors)))
    }
}

/// The picture as one JPEG stream, if that is how it is stored.
pub(super) fn stream_of(original: &Original) -> Option<Source> {
    if let Pixels::Jpeg(source) = &original.rendition.pixels {
        return Some(source.clone());
    }
    let (_, ifd) = original.raster()?;
    decode::as_jpeg_stream(original.photo, ifd)
}

/// A stream without its metadata, if it is of a kind that every browser shows: 8-bit YCbCr, sequential or progressive.
pub(crate) fn bare_colour_jpeg(source: &Source) -> Option<Source> {
    let jpeg = Jpeg::parse(source.clone()).ok()?;
    let header = jpeg.frame.as_ref()?;
    let is_common = (jpeg::SOF0..=PROGRESSIVE).contains(&header.segment.marker) && header.precision == 8;
    if !is_common || header.components.len() != 3 || check_kind(&jpeg, header).is_err() {
        return None;
    }
    without_metadata(&jpeg, header).ok()
}

fn without_metadata(jpeg: &Jpeg, header: &FrameHeader) -> Result<Source> {
    let mut bytes = vec![0xFF, jpeg::SOI];
    for &segment in jpeg.segments.iter().filter(|segment| !segment.is_metadata() && segment.marker != DNL) {
        let mut whole = jpeg.whole(segment).all()?.into_owned();
        if segment == header.segment {
            whole[HEIGHT_AT..HEIGHT_AT + 2].copy_from_slice(&(header.height as u16).to_be_bytes());
        }
        bytes.extend(whole);
    }

    let rest = jpeg.source.tail(jpeg.scan().ok_or_else(cut_short)?.end());
    let rest = rest.all()?;
    for part in Scans::find(&rest).ok_or_else(cut_short)?.kept {
        bytes.extend_from_slice(&rest[part]);
    }
    Ok(bytes.into())
}

fn cut_short() -> Fault {
    Fault::refused("Its JPEG data has no end marker.")
}

fn check_kind(jpeg: &Jpeg, header: &FrameHeader) -> Result<()> {
    let ids = Vec::from_iter(header.components.iter().map(|component| component.id));
    let is_rgb = ids.len() == 3 && (ids == b"RGB" || jpeg.adobe_transform() == Some(0));
    let fault = if is_rgb || !matches!(ids.len(), 1 | 3) {
        "Its JPEG data is neither grey nor YCbCr, the kinds that Cutline copies."
    } else if !jpeg.segments.iter().any(|segment| segment.marker == jpeg::DHT) {
        "Its JPEG data has no Huffman tables."
    } else {
        return Ok(());
    };
    Err(Fault::refused(fault))
}

impl Scans {
    /// None if the data has no end marker (T.81, B.1.1).
    pub(super) fn find(data: &[u8]) -> Option<Self> {
        let mut kept = Vec::new();
        let mut start = 0;
        let mut at = 0;
        loop {
            at += memchr::memchr(0xFF, data.get(at..)?)?;
            match *data.get(at + 1)? {
                jpeg::EOI => {
                    kept.push(start..at + 2);
                    return Some(Self { kept, end: at + 2 });
                }
                marker @ (jpeg::DHT | jpeg::SOS | jpeg::DQT | DNL | jpeg::DRI | jpeg::APP0..=0xEF | jpeg::COM) => {
                    let end = at + 2 + ByteOrder::Big.uint_at(data, at + 2, 2)? as usize;
                    if marker == DNL || marker >= jpeg::APP0 {
                        kept.push(start..at);
                        start = end;
                    }
                    at = end;
                }
                // A stuffed zero, a restart marker or a fill byte.
                _ => at += 1,
            }
        }
    }
}
