//! What kind of file this is, judged by its content alone.

use crate::container::{Tiff, id};
use crate::error::Fault;
use crate::metadata::iim::{CHARSET, Iim};
use crate::metadata::jis;
use crate::tags::iim;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Jpeg,
    Tiff,
    BigTiff,
    TiffEp,
    NskTiff,
    Dng,
    /// A camera maker's own format. Cutline never writes these.
    Raw,
}

impl Format {
    pub(crate) fn name(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn label(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Jpeg => ("jpeg", "JPEG"),
            Self::Tiff => ("tiff", "TIFF"),
            Self::BigTiff => ("bigtiff", "BigTIFF"),
            Self::TiffEp => ("tiff-ep", "TIFF/EP"),
            Self::NskTiff => ("nsk-tiff", "NSK TIFF"),
            Self::Dng => ("dng", "DNG"),
            Self::Raw => ("raw", "Camera raw"),
        }
    }

    pub(super) fn of(tiff: &Tiff) -> Self {
        match () {
            () if tiff.has(0, id::DNG_VERSION) => Self::Dng,
            () if is_maker_raw(tiff) => Self::Raw,
            () if tiff.has(0, id::TIFF_EP_STANDARD_ID) => Self::TiffEp,
            () if is_nsk(tiff) => Self::NskTiff,
            () if tiff.is_big() => Self::BigTiff,
            () => Self::Tiff,
        }
    }
}

fn is_nsk(tiff: &Tiff) -> bool {
    let Some(block) = tiff.get(0, id::IPTC).filter(|value| value.bytes.starts_with(&[0x1C, 1])) else { return false };
    let block = Iim::parse(&block.bytes, None);
    block.raw(CHARSET) == Some(jis::DECLARATION) && block.raw(iim::id(1, 20)).is_none_or(|format| format == [0, 3])
}

fn is_maker_raw(tiff: &Tiff) -> bool {
    #[rustfmt::skip]
    const MAKERS: &[&str] = &[
        "NIKON", "CANON", "SONY", "PENTAX", "RICOH", "SAMSUNG", "KODAK", "EASTMAN", "HASSELBLAD", "LEAF", "MAMIYA",
        "PHASE ONE", "SEIKO EPSON", "OLYMPUS", "OM DIGITAL", "PANASONIC", "LEICA", "FUJI", "MINOLTA", "KONICA", "SINAR",
    ];
    // Sony, Epson and Samsung, Kodak, Nikon, Kodak again, Pentax.
    const CODECS: &[u64] = &[32767, 32769, 32770, 32772, 32867, 34713, 65000, 65535];
    // Olympus and Panasonic put their own numbers in the header; Canon and Phase One follow it with a mark.
    let marked = matches!(tiff.version, 0x4F52 | 0x5352 | 0x55)
        || matches!(*tiff.source.peek(8, 4), [b'C', b'R', 2, _] | [b'I', b'I', b'I', b'I'] | [b'M', b'M', b'M', b'M'])
            && tiff.ifds[0].table.start != 8
            && tiff.has(0, id::MAKE);
    let pictures = || (0..tiff.ifds.len().min(16)).filter(|&ifd| tiff.ifds[ifd].role.is_image());
    let coded = pictures().any(|ifd| tiff.uint(ifd, id::COMPRESSION).is_some_and(|codec| CODECS.contains(&codec)));
    let sensor = pictures().any(|ifd| matches!(tiff.uint(ifd, id::PHOTOMETRIC), Some(32803 | 34892)));
    let make = tiff.get(0, id::MAKE).map(|make| make.bytes.to_ascii_uppercase()).unwrap_or_default();
    let from_maker = MAKERS.iter().any(|maker| make.starts_with(maker.as_bytes()));
    // Sony's early files point to their sensor data only from a private tag.
    let hidden = tiff.has(0, id::DNG_PRIVATE_DATA) && make.starts_with(b"SONY");
    marked || coded || hidden || (sensor && from_maker)
}

/// Says what a file is, where it is something that people often mistake for a JPEG or TIFF.
pub(super) fn unrecognised(head: &[u8]) -> Fault {
    let kind = match head {
        [] => return Fault::malformed("the file is empty"),
        [0x89, b'P', b'N', b'G', ..] => "a PNG",
        [b'G', b'I', b'F', ..] => "a GIF",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "a WebP",
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => "a HEIF, CR3 or video file",
        [b'%', b'P', b'D', b'F', ..] => "a PDF",
        _ => return Fault::malformed("this is not a JPEG or TIFF file"),
    };
    Fault::malformed(format!("this is {kind}, and Cutline opens JPEG and TIFF files"))
}
