//! The pixels of HEIF and AVIF: walks a picture's tree of items, and decodes those that are on show.

pub(crate) mod av1;
mod blend;
mod codes;
pub(super) mod colour;
mod compose;
mod deep;
#[cfg(feature = "hevc")]
mod hevc;
mod item;
mod painter;
mod planes;
#[cfg(test)]
mod tests;
pub(super) mod tone;
mod view;

use crate::container::limits;
use crate::decode::heif::item::Decoders;
use crate::decode::heif::painter::{Painter, Role, Space, area};
use crate::decode::heif::view::View;
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::error::{Fault, Result};
use crate::format::heif::image::{Content, Image};

/// Colours that shrink apart from their alpha take in those of hidden pixels, so only a larger region does that.
const WHOLE_WITH_ALPHA: u64 = 16 << 20;
/// How many times over the parts of a picture may cover it, beyond `FREE_PIXELS`.
const MOST_COVERINGS: u64 = 16;

pub(super) fn picture(image: &Image, target: &Target) -> Result<Decoded> {
    check_parts(image)?;
    let region = target.region;
    let stays_whole = image.alpha.is_some() && area([region.width, region.height]) <= WHOLE_WITH_ALPHA;
    let view = View::new(region, if stays_whole { 1 } else { target.shrink() });

    let painter = Painter::new(target);
    target.progress.begin(1);
    let bitmap = painter.image(image, &view, Role::Colours(None), &mut Decoders::new(rayon::current_num_threads()))?;

    let profile = profile_of(image, painter.space.into_inner());
    Ok(Decoded { bitmap, profile, damaged: painter.is_damaged.into_inner() })
}

pub(super) fn deep_picture(image: &Image, target: &Target) -> Result<DecodedDeep> {
    check_parts(image)?;
    let painter = Painter::new(target);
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
