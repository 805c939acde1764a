//! PNG and TIFF files of eight or sixteen bits, with a profile and what is handed over.

use crate::archive::convert::picture::{self, STRIP_BYTES};
use crate::archive::convert::{Handover, NewPicture};
use crate::container::build::build;
use crate::container::{ByteOrder, Kind, Source, Value, id};
use crate::decode::{Bitmap, DeepBitmap, photometric};
use crate::error::{Fault, Result};
use crate::library::export::Encoding;

const XMP_KEYWORD: &str = "XML:com.adobe.xmp";
const UNASSOCIATED_ALPHA: u16 = 2;

/// Interleaved, as the file stores them.
pub(super) struct Samples {
    pub width: u32,
    pub height: u32,
    is_grey: bool,
    has_alpha: bool,
    bits: u16,
    bytes: Vec<u8>,
}

impl Samples {
    pub(super) fn of(bitmap: &Bitmap) -> Self {
        let has_alpha = !bitmap.is_opaque();
        let bytes = if has_alpha { bitmap.pixels.as_flattened().to_vec() } else { bitmap.to_rgb() };
        Self { width: bitmap.width, height: bitmap.height, is_grey: false, has_alpha, bits: 8, bytes }
    }

    pub(super) fn of_deep(bitmap: &DeepBitmap, is_grey: bool, encoding: Encoding) -> Self {
        let has_alpha = !bitmap.is_opaque();
        let colours = if is_grey { 1 } else { 3 };
        let stored = if encoding == Encoding::Png { u16::to_be_bytes } else { u16::to_le_bytes };

        let mut bytes = Vec::with_capacity(bitmap.pixels.len() * 2 * (colours + usize::from(has_alpha)));
        for pixel in &bitmap.pixels {
            for &level in &pixel[..colours] {
                bytes.extend_from_slice(&stored(level));
            }
            if has_alpha {
                bytes.extend_from_slice(&stored(pixel[3]));
            }
        }
        Self { width: bitmap.width, height: bitmap.height, is_grey, has_alpha, bits: 16, bytes }
    }

    fn colour_type(&self) -> png::ColorType {
        match (self.is_grey, self.has_alpha) {
            (true, false) => png::ColorType::Grayscale,
            (true, true) => png::ColorType::GrayscaleAlpha,
            (false, false) => png::ColorType::Rgb,
            (false, true) => png::ColorType::Rgba,
        }
    }
}

pub(super) fn png(
    samples: &Samples,
    profile: Option<Vec<u8>>,
    handover: Option<&Handover>,
    picture: NewPicture,
) -> Result<Source> {
    let mut info = png::Info::with_size(samples.width, samples.height);
    info.color_type = samples.colour_type();
    info.bit_depth = if samples.bits == 16 { png::BitDepth::Sixteen } else { png::BitDepth::Eight };
    info.icc_profile = profile.map(Into::into);
    if let Some(handover) = handover {
        info.exif_metadata = Some(handover.exif_block(picture)?.all()?.into_owned().into());
        let packet = String::from_utf8_lossy(handover.packet(picture)?.as_bytes()).into_owned();
        info.utf8_text.push(png::text_metadata::ITXtChunk::new(XMP_KEYWORD, packet));
    }

    let file = encode_png(info, &samples.bytes)
        .map_err(|error| Fault::refused(format!("the picture cannot be a PNG: {error}")))?;
    match handover {
        Some(handover) => handover.with_fields(file.into()),
        None => Ok(file.into()),
    }
}

fn encode_png(info: png::Info, samples: &[u8]) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::with_info(&mut file, info)?;
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(samples)?;
    writer.finish()?;
    Ok(file)
}

/// Uncompressed, which every reader of TIFF knows.
pub(super) fn tiff(
    samples: Samples,
    profile: Option<Vec<u8>>,
    handover: Option<&Handover>,
    new_picture: NewPicture,
) -> Result<Source> {
    let bits = vec![samples.bits; samples.colour_type().samples()];
    let colours = if samples.is_grey { photometric::BLACK_IS_ZERO } else { photometric::RGB };
    let mut layout = picture::described(samples.width, samples.height, &bits, colours as u16);
    picture::set_usual_resolution(&mut layout);
    if samples.has_alpha {
        layout.set(id::EXTRA_SAMPLES, Value::shorts(&[UNASSOCIATED_ALPHA]));
    }
    if let Some(profile) = profile {
        layout.set(id::ICC_PROFILE, Value::of_bytes(Kind::UNDEFINED, profile));
    }

    let layout = picture::with_strips(layout, samples.bytes, samples.height, STRIP_BYTES);
    match handover {
        Some(handover) => handover.tiff(layout, new_picture),
        None => build(ByteOrder::Little, &[layout]),
    }
}
