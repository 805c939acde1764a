//! What a PNG's chunks say of its picture: its size, samples, colours and resolution.

use crate::container::{ByteOrder, Source, Value, id};
use crate::error::{Fault, Result};
use crate::format::png::chunks::{Chunk, Chunks, SIGNATURE};
use crate::format::{ColourModel, MandatoryTags, Samples};

/// The picture in the IDAT chunks. Of an animation that is the first frame, or the still that stands for it.
pub(crate) struct Picture {
    pub width: u32,
    pub height: u32,
    pub is_interlaced: bool,
    pub samples: Samples,
    pub colours: Colours,
    file: Source,
    /// The header, the palette and the transparency, in the order that a decoder needs.
    leading: Vec<Chunk>,
    data: Vec<Chunk>,
}

/// What its colour chunks say, each of which overrules those below it (PNG 3, 4.3).
#[derive(Default)]
pub(crate) struct Colours {
    /// Primaries, transfer function, matrix and range, as ITU-T H.273 numbers them.
    pub code_points: Option<[u8; 4]>,
    pub profile: Option<Source>,
    pub is_srgb: bool,
    /// The power that light was raised to.
    pub gamma: Option<f32>,
    /// The x and y of white, red, green and blue.
    pub chromaticities: Option<[f32; 8]>,
}

impl Picture {
    pub(crate) fn data(&self) -> Source {
        Source::join(self.data.iter().map(|chunk| chunk.data(&self.file)))
    }

    pub(super) fn parse(file: &Source, chunks: &Chunks, profile: Option<Source>) -> Result<Self> {
        let header = match chunks.0.first() {
            Some(chunk) if chunk.kind == *b"IHDR" => chunk.data(file),
            Some(chunk) if chunk.kind == *b"CgBI" => return Err(Fault::unsupported("Apple's CgBI variant of PNG")),
            _ => return Err(Fault::malformed("the PNG does not begin with its header")),
        };
        let header = header.peek(0, 13);
        let Some(&[bits, colour_type, _compression, _filter, interlacing]) = header.get(8..) else {
            return Err(Fault::malformed("the PNG's header is cut short"));
        };

        let model = match colour_type {
            0 | 4 => ColourModel::Grey,
            2 | 6 => ColourModel::Rgb,
            3 => ColourModel::Palette,
            _ => return Err(Fault::malformed(format!("the PNG has the unknown colour type {colour_type}"))),
        };
        Ok(Self {
            width: ByteOrder::Big.uint(&header[..4]) as u32,
            height: ByteOrder::Big.uint(&header[4..8]) as u32,
            is_interlaced: interlacing != 0,
            samples: Samples { compression: "Deflate", model, bits, has_alpha: matches!(colour_type, 4 | 6) },
            colours: Colours::parse(file, chunks, profile),
            file: file.clone(),
            leading: [b"IHDR", b"PLTE", b"tRNS"].iter().filter_map(|kind| chunks.find(kind)).copied().collect(),
            data: chunks.all(b"IDAT").copied().collect(),
        })
    }

    /// A PNG of the picture alone, so that no fault in another chunk can keep it from showing.
    pub(crate) fn bare_file(&self) -> Source {
        const END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";

        let mut parts = vec![Source::from(SIGNATURE.to_vec())];
        parts.extend(self.chunks().map(|chunk| chunk.whole(&self.file)));
        if self.chunks().all(|chunk| chunk.end() <= self.file.len()) {
            parts.push(END.to_vec().into());
        }
        Source::join(parts)
    }

    /// Reads all of the picture's data.
    pub(crate) fn matches_checksums(&self) -> bool {
        self.chunks().all(|chunk| chunk.check(&self.file).is_ok())
    }

    fn chunks(&self) -> impl Iterator<Item = &Chunk> {
        self.leading.iter().chain(&self.data)
    }

    /// `density` is the data of the pHYs chunk.
    pub(super) fn mandatory_tags(&self, density: Option<&[u8]>) -> MandatoryTags {
        const SRGB: u16 = 1;

        let mut tags = MandatoryTags::of_picture(self.width, self.height);
        if let Some(resolution) = density.and_then(Resolution::parse) {
            tags.first_ifd.insert(id::X_RESOLUTION, Value::rationals(&[resolution.across]));
            tags.first_ifd.insert(id::Y_RESOLUTION, Value::rationals(&[resolution.down]));
            tags.first_ifd.insert(id::RESOLUTION_UNIT, Value::shorts(&[resolution.unit]));
        }
        if self.colours.is_srgb && self.colours.code_points.is_none() && self.colours.profile.is_none() {
            tags.exif_ifd.insert(id::COLOR_SPACE, Value::shorts(&[SRGB]));
        }
        tags
    }
}

impl Colours {
    fn parse(file: &Source, chunks: &Chunks, profile: Option<Source>) -> Self {
        let data = |kind| chunks.small_data(kind, file);
        Self {
            code_points: data(b"cICP").and_then(|data| data.try_into().ok()),
            profile,
            is_srgb: data(b"sRGB").is_some(),
            gamma: data(b"gAMA").and_then(|data| fractions(&data).first().copied()),
            chromaticities: data(b"cHRM").and_then(|data| fractions(&data).try_into().ok()),
        }
    }
}

/// They are stored as hundred-thousandths.
fn fractions(data: &[u8]) -> Vec<f32> {
    data.as_chunks().0.iter().map(|&number| u32::from_be_bytes(number) as f32 / 100_000.0).collect()
}

/// Pixels to a unit, as Exif has them.
struct Resolution {
    across: (u32, u32),
    down: (u32, u32),
    unit: u16,
}

impl Resolution {
    /// PNG 3, 11.3.4.3: pixels to a metre, or with no unit only the shape of a pixel.
    fn parse(density: &[u8]) -> Option<Self> {
        const METRE: u8 = 1;
        const INCH: u16 = 2;
        const CENTIMETRE: u16 = 3;

        let across = ByteOrder::Big.uint_at(density, 0, 4)? as u32;
        let down = ByteOrder::Big.uint_at(density, 4, 4)? as u32;
        if across == 0 || down == 0 {
            return None;
        }
        if *density.get(8)? != METRE {
            let down = if across == down { (72, 1) } else { (down.checked_mul(72)?, across) };
            return Some(Self { across: (72, 1), down, unit: INCH });
        }
        match (whole_to_an_inch(across), whole_to_an_inch(down)) {
            (Some(across), Some(down)) => Some(Self { across: (across, 1), down: (down, 1), unit: INCH }),
            _ => Some(Self { across: (across, 100), down: (down, 100), unit: CENTIMETRE }),
        }
    }
}

/// The whole number that a density was rounded from: 11,811 to a metre means 300 to an inch.
fn whole_to_an_inch(to_a_metre: u32) -> Option<u32> {
    const METRES_AN_INCH: f64 = 0.0254;

    let whole = (f64::from(to_a_metre) * METRES_AN_INCH).round();
    if (whole / METRES_AN_INCH - f64::from(to_a_metre)).abs() < 1.0 { Some(whole as u32) } else { None }
}
