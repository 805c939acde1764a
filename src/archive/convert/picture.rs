//! A picture for a new file, and the ways of storing one anew from its decoded pixels.

pub(crate) use crate::archive::convert::baseline::Baseline;

use crate::archive::convert::metadata::conforming;
use crate::archive::convert::original::Original;
use crate::container::build::{Item, NewIfd};
use crate::container::{ByteOrder, Source, Value, id};
use crate::decode::{self, Bitmap, Output};
use crate::error::Result;
use crate::tags::Space;

/// TIFF/EP recommends strips of at most this many bytes.
pub(crate) const STRIP_BYTES: usize = 64 << 10;

pub(super) const UNCOMPRESSED: u16 = 1;
pub(super) const OLD_JPEG: u16 = 6;
pub(super) const NEW_JPEG: u16 = 7;

const WHITE_IS_ZERO: u16 = 0;
pub(super) const BLACK_IS_ZERO: u16 = 1;
pub(super) const RGB: u16 = 2;
pub(super) const SEPARATED: u16 = 5;
pub(super) const YCBCR: u16 = 6;

pub(super) const COSITED: u16 = 2;
const INCH: u16 = 2;
/// What TIFF's and Exif's writers state where the resolution is unknown.
const USUAL_RESOLUTION: (u32, u32) = (72, 1);

#[derive(Default)]
pub(super) struct Picture {
    /// The data, and the tags that lay it out.
    pub ifd: NewIfd,
    /// Set instead, where the new file is to be this JPEG.
    pub stream: Option<Baseline>,
    pub profile: Option<Vec<u8>>,
    /// How it is stored anew, such as `uncompressed 8-bit sRGB`. None if its data is copied.
    pub new_form: Option<String>,
    /// Whether the source's orientation has been applied to the pixels.
    pub is_turned: bool,
    pub is_compressed_anew: bool,
    /// What the source's data had beside it and this lacks, which may be why it shows differently.
    pub left_out: Vec<String>,
    pub notes: Vec<String>,
}

/// How a target wants a picture that is stored anew.
#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub order: ByteOrder,
    pub strip_bytes: usize,
    pub must_turn: bool,
    /// The deepest sample that it holds: 8 or 16.
    pub most_bits: u8,
}

impl Picture {
    pub(super) fn copied(ifd: NewIfd, original: &Original) -> Self {
        Self { ifd, profile: original.profile(), ..Self::default() }
    }

    /// Deep samples and inks, which decoding to 8-bit RGB would not keep. None for any other picture.
    pub(super) fn unpacked(original: &Original, storage: Storage) -> Result<Option<Self>> {
        let unpacked = decode::unpack(original.photo, &original.rendition.pixels, storage.order, storage.most_bits)?;
        let Some(mut samples) = unpacked else { return Ok(None) };
        if !original.is_opaque() {
            return Ok(None);
        }
        if storage.must_turn {
            samples = samples.turned(original.orientation());
        }

        let (photometric, colours) = match samples.channels {
            _ if samples.are_inks => (SEPARATED, "inks"),
            1 => (BLACK_IS_ZERO, "grey"),
            _ => (RGB, "RGB"),
        };
        let tags = described(samples.width, samples.height, &vec![samples.bits; samples.channels], photometric);
        Ok(Some(Self {
            ifd: with_strips(tags, samples.bytes, samples.height, storage.strip_bytes),
            profile: original.profile(),
            new_form: Some(format!("uncompressed {}-bit {colours}", samples.bits)),
            is_turned: storage.must_turn,
            ..Self::default()
        }))
    }

    /// One bit a pixel. None if a pixel is neither black nor white.
    pub(super) fn bilevel(original: &Original, storage: Storage) -> Result<Option<Self>> {
        let bitmap = bitmap(original, Output::Srgb, storage)?;
        let mut bytes = Vec::new();
        for row in bitmap.pixels.chunks(bitmap.width as usize) {
            for eight in row.chunks(8) {
                let mut byte = 0;
                for (place, pixel) in eight.iter().enumerate() {
                    match pixel {
                        [0, 0, 0, 255] => byte |= 0x80 >> place,
                        [255, 255, 255, 255] => {}
                        _ => return Ok(None),
                    }
                }
                bytes.push(byte);
            }
        }
        let tags = described(bitmap.width, bitmap.height, &[1], WHITE_IS_ZERO);
        let ifd = with_strips(tags, bytes, bitmap.height, storage.strip_bytes);
        Ok(Some(Self { ifd, ..Self::rendered(original, storage, "uncompressed 1-bit black and white") }))
    }

    /// 8-bit RGB in the source's own profile, so that no colour is clipped. None if it has no such profile.
    pub(super) fn in_own_profile(original: &Original, storage: Storage) -> Result<Option<Self>> {
        let Some(profile) = original.profile().filter(|profile| describes_rgb(profile)) else { return Ok(None) };
        let bitmap = bitmap(original, Output::Plain, storage)?;
        Ok(Some(Self {
            ifd: uncompressed_rgb(&bitmap, storage.strip_bytes),
            profile: Some(profile),
            ..Self::rendered(original, storage, "uncompressed 8-bit RGB")
        }))
    }

    /// Any picture that decodes can be stored so.
    pub(super) fn in_srgb(original: &Original, storage: Storage) -> Result<Self> {
        let ifd = uncompressed(&bitmap(original, Output::Srgb, storage)?, storage.strip_bytes);
        let is_grey = first_number(&ifd, id::PHOTOMETRIC) == Some(BLACK_IS_ZERO.into());
        let form = if is_grey { "uncompressed 8-bit grey" } else { "uncompressed 8-bit sRGB" };
        Ok(Self { ifd, ..Self::rendered(original, storage, form) })
    }

    /// All but the data, of a picture that is made from decoded pixels.
    pub(super) fn rendered(original: &Original, storage: Storage, form: &str) -> Self {
        let mut picture = Self { new_form: Some(form.into()), is_turned: storage.must_turn, ..Self::default() };
        if !original.is_opaque() {
            picture.notes.push("Transparency is laid over white.".into());
        }
        picture
    }

    /// Gives it the source's resolution.
    pub(super) fn take_resolution(&mut self, original: &Original) {
        let implied = original.photo.container.mandatory_tags().first_ifd;
        let is_stated = original.picture_tag(id::X_RESOLUTION).is_some();
        let stated = |tag: u16| if is_stated { original.picture_tag(tag) } else { implied.get(&tag).cloned() };
        let usable = |tag: u16| {
            let value = conforming(Space::Image.find(tag)?, stated(tag)?, None)?;
            if value.real(0)? > 0.0 { Some(value) } else { None }
        };

        let (Some(mut across), Some(mut down)) = (usable(id::X_RESOLUTION), usable(id::Y_RESOLUTION)) else {
            if is_stated {
                self.notes.push("XResolution and YResolution are unusable, and become 72 to the inch.".into());
            }
            set_usual_resolution(&mut self.ifd);
            return;
        };
        if self.is_turned && original.orientation() >= 5 {
            std::mem::swap(&mut across, &mut down);
        }
        let unit = match stated(id::RESOLUTION_UNIT).and_then(|unit| unit.uint(0)) {
            Some(known @ 1..=3) => known as u16,
            None => INCH,
            Some(_) => {
                self.notes.push("ResolutionUnit is no known unit, and becomes the inch.".into());
                INCH
            }
        };
        self.ifd.set(id::X_RESOLUTION, across);
        self.ifd.set(id::Y_RESOLUTION, down);
        self.ifd.set(id::RESOLUTION_UNIT, Value::shorts(&[unit]));
    }
}

pub(super) fn bitmap(original: &Original, output: Output, storage: Storage) -> Result<Bitmap> {
    let bitmap = original.bitmap(output, None)?;
    Ok(if storage.must_turn { bitmap.turned(original.orientation()) } else { bitmap })
}

pub(super) fn first_number(ifd: &NewIfd, tag: u16) -> Option<u64> {
    match ifd.0.get(&tag)? {
        Item::Value(value) => value.uint(0),
        _ => None,
    }
}

/// ICC.1, 7.2.6: the header names the data's colour space.
pub(super) fn describes_rgb(profile: &[u8]) -> bool {
    profile.get(16..20) == Some(b"RGB ")
}

pub(crate) fn set_usual_resolution(ifd: &mut NewIfd) {
    ifd.set(id::X_RESOLUTION, Value::rationals(&[USUAL_RESOLUTION]));
    ifd.set(id::Y_RESOLUTION, Value::rationals(&[USUAL_RESOLUTION]));
    ifd.set(id::RESOLUTION_UNIT, Value::shorts(&[INCH]));
}

/// The tags of a chunky, uncompressed picture in one strip.
pub(crate) fn described(width: u32, height: u32, bits: &[u16], photometric: u16) -> NewIfd {
    let mut ifd = NewIfd::default()
        .with(id::NEW_SUBFILE_TYPE, Value::long(0))
        .with(id::IMAGE_WIDTH, Value::long(width))
        .with(id::IMAGE_LENGTH, Value::long(height))
        .with(id::BITS_PER_SAMPLE, Value::shorts(bits))
        .with_short(id::COMPRESSION, UNCOMPRESSED)
        .with_short(id::PHOTOMETRIC, photometric)
        .with_short(id::SAMPLES_PER_PIXEL, bits.len() as u16)
        .with(id::ROWS_PER_STRIP, Value::long(height))
        .with_short(id::PLANAR_CONFIGURATION, 1);
    set_usual_resolution(&mut ifd);
    ifd
}

/// TIFF/EP has no defaults for YCbCr, and allows only cosited chroma (ISO 12234-2, 5.2.31 to 5.2.34).
pub(super) fn with_ycbcr_tags(ifd: NewIfd) -> NewIfd {
    let mut all = NewIfd::default()
        .with(id::YCBCR_COEFFICIENTS, Value::rationals(&[(299, 1000), (587, 1000), (114, 1000)]))
        .with(id::YCBCR_SUBSAMPLING, Value::shorts(&[2, 2]))
        .with(id::REFERENCE_BLACK_WHITE, Value::rationals(&[0, 255, 128, 255, 128, 255].map(|level| (level, 1))));
    all.0.extend(ifd.0);
    all.with_short(id::YCBCR_POSITIONING, COSITED)
}

/// Uncompressed RGB, or grey if every pixel is, in strips of about `strip_bytes`.
pub(crate) fn uncompressed(bitmap: &Bitmap, strip_bytes: usize) -> NewIfd {
    if !bitmap.pixels.iter().all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2]) {
        return uncompressed_rgb(bitmap, strip_bytes);
    }
    let greys = bitmap.pixels.iter().map(|pixel| decode::over_white(pixel[0], pixel[3])).collect();
    with_strips(described(bitmap.width, bitmap.height, &[8], BLACK_IS_ZERO), greys, bitmap.height, strip_bytes)
}

pub(super) fn uncompressed_rgb(bitmap: &Bitmap, strip_bytes: usize) -> NewIfd {
    with_strips(described(bitmap.width, bitmap.height, &[8; 3], RGB), bitmap.to_rgb(), bitmap.height, strip_bytes)
}

pub(crate) fn with_strips(tags: NewIfd, bytes: Vec<u8>, height: u32, strip_bytes: usize) -> NewIfd {
    let row_bytes = bytes.len() / height as usize;
    let rows = (strip_bytes / row_bytes).clamp(1, height as usize);
    let strip_len = rows * row_bytes;

    let all = Source::from(bytes);
    let strips = (0..all.len()).step_by(strip_len).map(|at| all.slice(at, strip_len as u64)).collect();
    tags.with(id::ROWS_PER_STRIP, Value::long(rows as u32)).with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, strips)
}
