//! A HEIF or AVIF picture as its decoder needs it: a tree of coded items, grids and overlays (ISO 23008-12, 6.6).

use crate::container::Source;
use crate::format::{ColourModel, Samples, Turn};

/// Its content is cropped, then turned.
#[derive(Clone)]
pub(crate) struct Image {
    pub content: Content,
    /// Of the content. A coded picture may be larger, and then its right and bottom edges are padding.
    pub stored_size: [u32; 2],
    /// It lies within `stored_size`, and is not empty.
    pub crop: Crop,
    /// For a rendition, only what its frame's orientation does not do already.
    pub turn: Turn,
    /// Where these are missing, those of a grid's tiles count, and then what the coded data says.
    pub nclx: Option<Nclx>,
    pub icc_profile: Option<Source>,
    /// Once cropped and turned, it covers this image as cropped and turned, though it may have another size.
    pub alpha: Option<Box<Image>>,
    /// Whether the colours have been multiplied by the alpha.
    pub is_premultiplied: bool,
}

#[derive(Clone)]
pub(crate) enum Content {
    /// `config` is the body of the `hvcC` property, and `data` is NAL units behind their lengths.
    Hevc {
        config: Source,
        data: Source,
    },
    /// `config` is the body of the `av1C` property.
    Av1 {
        config: Source,
        data: Source,
    },
    Jpeg(Source),
    /// Row by row, each row whole. Those at the right and the bottom may overhang.
    Grid {
        columns: u32,
        tiles: Vec<Image>,
    },
    /// The lowest layer first, over a fill of 16-bit sRGB and alpha. An identity is an overlay of one layer.
    Overlay {
        fill: [u16; 4],
        layers: Vec<Layer>,
    },
    /// Why it cannot be shown. The file's metadata is no worse for that.
    Undecodable(String),
}

#[derive(Clone)]
pub(crate) struct Layer {
    pub x: i32,
    pub y: i32,
    pub image: Image,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crop {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

/// Colours by the codes of ITU-T H.273.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Nclx {
    pub primaries: u16,
    pub transfer: u16,
    pub matrix: u16,
    pub is_full_range: bool,
}

impl Image {
    /// Once cropped and turned.
    pub(crate) fn size(&self) -> [u32; 2] {
        self.turn.sides([self.crop.width, self.crop.height])
    }

    /// The first of the images that it is made of, if it is made of others.
    pub(crate) fn first_part(&self) -> Option<&Self> {
        match &self.content {
            Content::Grid { tiles, .. } => tiles.first(),
            Content::Overlay { layers, .. } => layers.first().map(|layer| &layer.image),
            _ => None,
        }
    }

    /// Its coded data, or that of all its parts.
    pub(crate) fn data(&self) -> Source {
        match &self.content {
            Content::Hevc { data, .. } | Content::Av1 { data, .. } | Content::Jpeg(data) => data.clone(),
            Content::Grid { tiles, .. } => Source::join(tiles.iter().map(Self::data)),
            Content::Overlay { layers, .. } => Source::join(layers.iter().map(|layer| layer.image.data())),
            Content::Undecodable(_) => Source::join([]),
        }
    }

    /// Its own profile, or else that of its parts.
    pub(crate) fn profile(&self) -> Option<&Source> {
        self.icc_profile.as_ref().or_else(|| self.first_part()?.profile())
    }

    pub(crate) fn samples(&self) -> Samples {
        let usual = Samples { compression: "Unknown", model: chroma(2, 2), bits: 8, has_alpha: false };
        let coded = match (&self.content, self.first_part()) {
            (_, Some(part)) => part.samples(),
            (Content::Hevc { config, .. }, _) => hevc_samples(&config.peek(0, 18)).unwrap_or(usual),
            (Content::Av1 { config, .. }, _) => av1_samples(&config.peek(0, 3)).unwrap_or(usual),
            (Content::Jpeg(_), _) => Samples { compression: "JPEG", ..usual },
            _ => usual,
        };
        let is_rgb = coded.model != ColourModel::Grey && self.nclx.is_some_and(|nclx| nclx.matrix == 0);
        let model = if is_rgb { ColourModel::Rgb } else { coded.model };
        Samples { model, has_alpha: self.alpha.is_some(), ..coded }
    }
}

fn chroma(across: u8, down: u8) -> ColourModel {
    ColourModel::YCbCr { across, down }
}

/// ISO 14496-15, 8.3.3.1.
fn hevc_samples(config: &[u8]) -> Option<Samples> {
    let model = [ColourModel::Grey, chroma(2, 2), chroma(2, 1), chroma(1, 1)][usize::from(config.get(16)? & 3)];
    Some(Samples { compression: "HEVC", model, bits: 8 + (config.get(17)? & 7), has_alpha: false })
}

/// AV1 in ISOBMFF, 2.3.3.
fn av1_samples(config: &[u8]) -> Option<Samples> {
    let flags = *config.get(2)?;
    let [is_deep, is_twelve, is_grey, across, down] = [6, 5, 4, 3, 2].map(|bit| flags >> bit & 1);
    let model = if is_grey == 1 { ColourModel::Grey } else { chroma(1 + across, 1 + down) };
    Some(Samples { compression: "AV1", model, bits: 8 + 2 * is_deep + 2 * is_twelve, has_alpha: false })
}
