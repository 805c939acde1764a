//! The pixels of HEIF and AVIF: walks a picture's tree of items, and decodes those that are on show.

pub(crate) mod av1;
pub(super) mod colour;
mod compose;
mod deep;
#[cfg(feature = "hevc")]
mod hevc;
mod item;
mod planes;
#[cfg(test)]
mod tests;
pub(super) mod tone;
mod view;

use crate::container::limits;
use crate::decode::bitmap::Bitmap;
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::error::{Fault, Result};
use crate::format::heif::image::{Content, Image, Nclx};
use item::Decoders;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use view::View;

/// Colours that shrink apart from their alpha take in those of hidden pixels, so only a larger region does that.
const WHOLE_WITH_ALPHA: u64 = 16 << 20;
/// How many times over the parts of a picture may cover it, beyond `FREE_PIXELS`.
const MOST_COVERINGS: u64 = 16;

pub(super) fn picture(image: &Image, target: &Target) -> Result<Decoded> {
    check_parts(image)?;
    let region = target.region;
    let stays_whole = image.alpha.is_some() && area([region.width, region.height]) <= WHOLE_WITH_ALPHA;
    let view = View::new(region, if stays_whole { 1 } else { target.shrink() });

    let painter = Painter { target, is_damaged: AtomicBool::new(false), space: OnceLock::new() };
    target.progress.begin(1);
    let bitmap = painter.image(image, &view, Role::Colours(None), &mut Decoders::new(rayon::current_num_threads()))?;

    let profile = profile_of(image, painter.space.into_inner());
    Ok(Decoded { bitmap, profile, damaged: painter.is_damaged.into_inner() })
}

pub(super) fn deep_picture(image: &Image, target: &Target) -> Result<DecodedDeep> {
    check_parts(image)?;
    let painter = Painter { target, is_damaged: AtomicBool::new(false), space: OnceLock::new() };
    let bitmap = painter.deep_image(image, Role::Colours(None), &mut Decoders::new(rayon::current_num_threads()))?;
    Ok(DecodedDeep { bitmap, profile: profile_of(image, painter.space.into_inner()), damaged: false })
}

fn check_parts(image: &Image) -> Result<()> {
    if pixels_in_parts(image)? > limits::FREE_PIXELS + MOST_COVERINGS * area(image.stored_size) {
        return Err(Fault::OverLimit("a picture whose parts are far larger than itself".into()));
    }
    Ok(())
}

fn profile_of(image: &Image, space: Option<Space>) -> Option<Vec<u8>> {
    match (space, image.profile()) {
        (Some(Space::ToneMapped(nclx)), _) | (Some(Space::Coded(nclx)), None) => colour::profile(nclx),
        (_, Some(profile)) => Some(profile.peek(0, limits::VALUE_BYTES).into_owned()),
        (Some(Space::Embedded(profile)), None) => Some(profile),
        (None, None) => None,
    }
}

fn area([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}

/// Of the image and all that it is made of. An item counts each time that it is used.
fn pixels_in_parts(image: &Image) -> Result<u64> {
    let [width, height] = image.stored_size;
    if width.max(height) > limits::SIDE || area(image.stored_size) > limits::PIXELS {
        return Err(Fault::OverLimit(format!("a picture of {width} × {height} pixels")));
    }
    let mut parts: Vec<&Image> = match &image.content {
        Content::Grid { tiles, .. } => tiles.iter().collect(),
        Content::Overlay { layers, .. } => layers.iter().map(|layer| &layer.image).collect(),
        _ => Vec::new(),
    };
    parts.extend(image.alpha.as_deref());

    let mut pixels = area(image.stored_size);
    for part in parts {
        pixels += pixels_in_parts(part)?;
    }
    Ok(pixels)
}

/// What an image is drawn for.
#[derive(Clone, Copy)]
enum Role {
    /// With what the images that it is part of state about them.
    Colours(Option<Nclx>),
    /// It is drawn in grey.
    Alpha,
}

/// What decoding has shown the colours to be in.
enum Space {
    Coded(Nclx),
    /// The file's profile no longer describes them.
    ToneMapped(Nclx),
    /// The profile inside a JPEG item.
    Embedded(Vec<u8>),
}

/// What all the threads of one decode share.
struct Painter<'a> {
    target: &'a Target<'a>,
    is_damaged: AtomicBool,
    space: OnceLock<Space>,
}

impl Painter<'_> {
    /// `view` lies within the image as cropped and turned.
    fn image(&self, image: &Image, view: &View, role: Role, decoders: &mut Decoders) -> Result<Bitmap> {
        let role = match role {
            Role::Colours(outer) => Role::Colours(outer.or(image.nclx)),
            Role::Alpha => Role::Alpha,
        };
        let mut bitmap = self.content(image, &view.in_content_of(image), role, decoders)?.turned(image.turn.code());

        if let Some(plane) = &image.alpha
            && let Some(alpha) = self.unless_damaged(self.alpha(plane, image.size(), view, decoders))?
        {
            compose::add_alpha(&mut bitmap, &alpha);
            if image.is_premultiplied {
                compose::divide_by_alpha(&mut bitmap);
            }
        }
        Ok(bitmap)
    }

    fn content(&self, image: &Image, view: &View, role: Role, decoders: &mut Decoders) -> Result<Bitmap> {
        match &image.content {
            Content::Hevc { config, data } => {
                let mut planes = self.planes(image, data, |most| decoders.hevc(config, data, most))?;
                // Writers fill an alpha plane's whole range, whatever their encoder says of it.
                planes.nclx.is_full_range |= matches!(role, Role::Alpha);
                self.pixels(planes, view, role, decoders.threads)
            }
            Content::Av1 { config, data } => {
                let planes = self.planes(image, data, |most| decoders.av1(config, data, most, self.target.progress))?;
                self.pixels(planes, view, role, decoders.threads)
            }
            Content::Jpeg(stream) => self.jpeg(stream, view, role),
            Content::Grid { columns, tiles } => self.grid(*columns as usize, tiles, view, role, decoders),
            Content::Overlay { fill, layers } => self.overlay(*fill, layers, view, role, decoders),
            Content::Undecodable(why) => Err(match why.strip_suffix(" is not supported") {
                // Such a picture may well be sound.
                Some(feature) => Fault::unsupported(feature),
                None => Fault::malformed(why),
            }),
        }
    }

    /// The plane's levels for a view of the picture that it covers, which has the size `covered`.
    fn alpha(&self, plane: &Image, covered: [u32; 2], view: &View, decoders: &mut Decoders) -> Result<Bitmap> {
        if plane.size() == covered {
            return self.image(plane, view, Role::Alpha, decoders);
        }
        if plane.size().contains(&0) {
            return Err(Fault::malformed("the picture's alpha has no size"));
        }
        let (width, height) = view.size();
        self.image(plane, &view.stretched(covered, plane.size()), Role::Alpha, decoders)?.resized(width, height)
    }

    /// A damaged part is noted and left out. Any other fault fails the picture.
    fn unless_damaged(&self, part: Result<Bitmap>) -> Result<Option<Bitmap>> {
        match part {
            Ok(bitmap) => Ok(Some(bitmap)),
            Err(Fault::Malformed(_)) => {
                self.is_damaged.store(true, Relaxed);
                Ok(None)
            }
            Err(fault) => Err(fault),
        }
    }
}
