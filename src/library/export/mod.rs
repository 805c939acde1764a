//! Writes one decoded picture as a file for other programs: bare, or with its source's fields.

mod lossless;
#[cfg(test)]
mod tests;

use crate::archive::convert::{Handover, NewPicture, bare_colour_jpeg};
use crate::container::Source;
use crate::decode::{self, Bitmap, Output, Progress, Request, deep, icc};
use crate::error::{Fault, Result};
use crate::photo::{Frame, Photo, Purpose};
use crate::privacy::Secret;
use crate::store;
use lossless::Samples;
use std::io::Write;
use std::path::Path;

const JPEG_QUALITY: u8 = 90;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Jpeg,
    Png,
    Tiff,
}

impl Encoding {
    /// By the ending of the name that the user chose.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            "tif" | "tiff" => Some(Self::Tiff),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub encoding: Encoding,
    /// Which rendition, at what size, in which colours.
    pub request: Request,
    /// Exif's code for how to turn it, where that is not the frame's own.
    pub orientation: Option<u8>,
    /// Sixteen bits, in the source's own colours.
    pub is_deep: bool,
    pub carries_fields: bool,
    pub left_out: Vec<Secret>,
}

/// A picture that is ready to be written.
pub(crate) struct Rendered {
    content: Content,
    /// What the user should know of it.
    pub notices: Vec<String>,
}

enum Content {
    /// It is encoded as it is written.
    BarePng(Bitmap),
    File(Source),
}

pub(crate) fn render(photo: &Photo, frame: &Frame, options: &Options, progress: &Progress) -> Result<Rendered> {
    let handover = if options.carries_fields { Some(Handover::of(photo, frame, &options.left_out)?) } else { None };
    let orientation = options.orientation.unwrap_or(frame.orientation());
    let exporter = Exporter { photo, frame, options, orientation, handover: handover.as_ref() };
    let mut rendered = if options.is_deep { exporter.deep(progress)? } else { exporter.shallow(progress)? };
    rendered.notices.extend(handover.into_iter().flat_map(|handover| handover.remarks));
    Ok(rendered)
}

impl Rendered {
    pub(crate) fn write(&self, original: &Path, to: &Path, overwrite: bool) -> Result<()> {
        if store::same_file(original, to) {
            return Err(Fault::refused("that is the original, which an export never replaces"));
        }
        store::write_output(to, overwrite, |out| self.write_to(out))
    }

    fn write_to(&self, out: &mut dyn Write) -> Result<()> {
        match &self.content {
            Content::BarePng(bitmap) => bitmap.write_png(out),
            Content::File(file) => Ok(file.stream(|_, piece| out.write_all(piece))?),
        }
    }
}

struct Exporter<'a> {
    photo: &'a Photo,
    frame: &'a Frame,
    options: &'a Options,
    orientation: u8,
    handover: Option<&'a Handover<'a>>,
}

impl Exporter<'_> {
    fn request(&self) -> Request {
        Request { unturned: true, ..self.options.request.clone() }
    }

    fn shallow(&self, progress: &Progress) -> Result<Rendered> {
        let picture = decode::decode(self.photo, self.frame, &self.request(), progress)?;
        let mut notices = picture.notices;
        let is_first_choice = self.options.request.rendition.is_none() && picture.rendition == 0;
        if is_first_choice && self.frame.renditions[0].purpose != Purpose::Main {
            notices.push("This is the camera's embedded preview, not the sensor data".into());
        }

        let bitmap = picture.bitmap.turned(self.orientation);
        let content = match (self.options.encoding, self.handover) {
            (Encoding::Png, None) => Content::BarePng(bitmap),
            (Encoding::Jpeg, None) => Content::File(bitmap.to_jpeg(JPEG_QUALITY)?.into()),
            (Encoding::Jpeg, Some(handover)) => {
                let picture = self.new_picture(bitmap.width, bitmap.height, true);
                Content::File(handover.jpeg(&bare_jpeg(&bitmap, JPEG_QUALITY)?, picture)?)
            }
            _ => Content::File(self.lossless(Samples::of(&bitmap), None)?),
        };
        Ok(Rendered { content, notices })
    }

    fn deep(&self, progress: &Progress) -> Result<Rendered> {
        if self.options.encoding == Encoding::Jpeg {
            return Err(Fault::refused("a JPEG holds 8 bits; 16 need a PNG or a TIFF"));
        }
        let picture = deep::decode(self.photo, self.frame, &self.request(), progress)?;
        let mut notices = Vec::new();
        if picture.is_damaged {
            notices.push("Part of the picture data is missing or damaged".into());
        }

        let bitmap = picture.bitmap.turned(self.orientation);
        let is_grey = bitmap.pixels.iter().all(|[red, green, blue, _]| red == green && green == blue);
        // ICC.1, 7.2.6. A profile of another kind belongs to another rendition.
        let (is_grey, profile) = match picture.profile.as_deref().and_then(|profile| profile.get(16..20)) {
            Some(b"GRAY") if is_grey => (true, picture.profile),
            Some(b"RGB ") => (false, picture.profile),
            _ => (false, None),
        };
        let samples = Samples::of_deep(&bitmap, is_grey, self.options.encoding);
        drop(bitmap);
        Ok(Rendered { content: Content::File(self.lossless(samples, profile)?), notices })
    }

    /// Without a profile of their own, the samples are sRGB.
    fn lossless(&self, samples: Samples, own_profile: Option<Vec<u8>>) -> Result<Source> {
        let is_plain = self.options.request.output == Output::Plain;
        let picture = self.new_picture(samples.width, samples.height, !is_plain && own_profile.is_none());
        let profile = if picture.is_srgb { icc::srgb_profile() } else { own_profile };
        if self.options.encoding == Encoding::Png {
            lossless::png(&samples, profile, self.handover, picture)
        } else {
            lossless::tiff(samples, profile, self.handover, picture)
        }
    }

    fn new_picture(&self, width: u32, height: u32, is_srgb: bool) -> NewPicture {
        NewPicture { width, height, is_turned: is_turn(self.orientation), is_srgb }
    }
}

/// Whether Exif's code asks for any turn or mirroring. 9 is unknown, and shows as upright.
pub(crate) fn is_turn(orientation: u8) -> bool {
    (2..=8).contains(&orientation)
}

/// A JPEG stream with no metadata at all, and anything transparent laid over white.
pub(crate) fn bare_jpeg(bitmap: &Bitmap, quality: u8) -> Result<Source> {
    let encoded = bitmap.to_compact_jpeg(quality)?.into();
    bare_colour_jpeg(&encoded).ok_or_else(|| Fault::refused("the picture cannot be a JPEG"))
}
