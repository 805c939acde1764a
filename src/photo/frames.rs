//! Sorts a file's pictures into frames, and each frame's into main image, previews and thumbnail.

use super::blocks::Blocks;
use super::reading::{self, Fields};
use super::{Format, Photo};
use crate::container::jpeg::Jpeg;
use crate::container::{IfdId, Source, Tiff, id, trailer};
use crate::error::{Fault, Result};
use crate::metadata::Field;
use std::cmp::Reverse;

/// The longest side that still makes a rendition a thumbnail.
const THUMBNAIL_SIDE: u32 = 320;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Main,
    Preview,
    Thumbnail,
    Mask,
}

impl Purpose {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Main => "main image",
            Self::Preview => "preview",
            Self::Thumbnail => "thumbnail",
            Self::Mask => "mask",
        }
    }
}

#[derive(Clone)]
pub(crate) enum Pixels {
    /// Strips or tiles that this IFD describes.
    Raster(IfdId),
    /// A whole JPEG stream.
    Jpeg(Source),
    /// Interlace fields, each with its first column and row (ISO 12234-2, 5.2.15).
    Fields(Vec<(IfdId, u32, u32)>),
}

#[derive(Clone)]
pub(crate) struct Rendition {
    pub purpose: Purpose,
    /// As stored, before orientation.
    pub width: u32,
    pub height: u32,
    pub pixels: Pixels,
}

impl Rendition {
    fn area(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub(crate) fn ifd(&self) -> Option<IfdId> {
        match &self.pixels {
            Pixels::Raster(ifd) => Some(*ifd),
            Pixels::Fields(fields) => fields.first().map(|(ifd, ..)| *ifd),
            Pixels::Jpeg(_) => None,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Frame {
    /// Its IFD in the main chain first, then those under it, then any that only hold its thumbnail or other fields.
    pub ifds: Vec<IfdId>,
    /// How many of `ifds` are the first and those under it.
    own: usize,
    /// The best to show first, then by falling size.
    pub renditions: Vec<Rendition>,
    pub blocks: Blocks,
    pub fields: Fields,
    /// A further picture of an MPO, which shares the first one's fields.
    pub is_companion: bool,
}

impl Frame {
    pub(crate) fn top(&self) -> Option<IfdId> {
        self.ifds.first().copied()
    }

    pub(crate) fn own_ifds(&self) -> &[IfdId] {
        &self.ifds[..self.own]
    }

    /// The main image, or else the best there is.
    pub(crate) fn main(&self) -> Option<&Rendition> {
        self.renditions.iter().find(|rendition| rendition.purpose == Purpose::Main).or(self.renditions.first())
    }

    /// The index of the smallest rendition, unless that is the main image.
    pub(crate) fn thumbnail(&self) -> Option<usize> {
        self.renditions.iter().rposition(|rendition| matches!(rendition.purpose, Purpose::Thumbnail | Purpose::Preview))
    }

    /// From 1 to 8, or 9 for unknown.
    pub(crate) fn orientation(&self) -> u8 {
        self.fields.first(Field::Orientation).and_then(|code| code.parse().ok()).unwrap_or(1)
    }

    /// The main image's size once upright.
    pub(crate) fn upright_size(&self) -> (u32, u32) {
        let (width, height) = self.main().map_or((0, 0), |main| (main.width, main.height));
        if (5..=8).contains(&self.orientation()) { (height, width) } else { (width, height) }
    }
}

/// The frames, and what is wrong with their metadata.
pub(super) fn find(photo: &Photo) -> Result<(Vec<Frame>, Vec<String>)> {
    let mut warnings = Vec::new();
    let mut frames = match (&photo.jpeg, photo.tiff()) {
        (Some(jpeg), tiff) => vec![jpeg_frame(jpeg, tiff, &mut warnings)?],
        (None, Some(tiff)) => tiff_frames(tiff, matches!(photo.format, Format::Raw | Format::Dng)),
        (None, None) => Vec::new(),
    };
    for frame in &mut frames {
        if photo.format == Format::Raw {
            prefer_camera_preview(photo, frame);
        }
        frame.blocks = Blocks::find(photo, &frame.ifds, &mut warnings);
        frame.fields = reading::read(photo, frame);
    }
    if let (Some(jpeg), Some(first)) = (&photo.jpeg, frames.first()) {
        let images = trailer::mp_images(jpeg).into_iter().filter(|image| image.at > 0 && image.is_frame());
        let mains = images.filter_map(|image| jpeg_rendition(jpeg.source.tail(image.at), Purpose::Main));
        let companion = |main: Rendition| Frame { renditions: vec![main], is_companion: true, ..first.clone() };
        let companions: Vec<Frame> = mains.take(256).map(companion).collect();
        frames.extend(companions);
    }
    warnings.dedup();
    Ok((frames, warnings))
}

fn jpeg_rendition(source: Source, purpose: Purpose) -> Option<Rendition> {
    let header = Jpeg::parse(source.clone()).ok()?.frame?;
    Some(Rendition { purpose, width: header.width, height: header.height, pixels: Pixels::Jpeg(source) })
}

fn jpeg_frame(jpeg: &Jpeg, tiff: Option<&Tiff>, warnings: &mut Vec<String>) -> Result<Frame> {
    let mut frame = Frame::default();
    if let Some(header) = &jpeg.frame {
        let pixels = Pixels::Jpeg(jpeg.source.clone());
        frame.renditions.push(Rendition { purpose: Purpose::Main, width: header.width, height: header.height, pixels });
    } else if tiff.is_none() {
        return Err(Fault::malformed("the JPEG is cut short or damaged before its picture begins"));
    }
    if jpeg.scan().is_none() {
        warnings.push("the JPEG ends before its picture data".into());
    }
    let previews = trailer::mp_images(jpeg).into_iter().filter(|image| image.at > 0 && image.is_preview()).take(8);
    frame
        .renditions
        .extend(previews.filter_map(|image| jpeg_rendition(jpeg.source.slice(image.at, image.len), Purpose::Preview)));
    if let Some(tiff) = tiff {
        frame.own = tiff.family(0).len();
        frame.ifds = tiff.chain.iter().flat_map(|&top| tiff.family(top)).collect();
        let thumbnail = tiff.chain.get(1).and_then(|&ifd| rendition(tiff, ifd));
        frame.renditions.extend(thumbnail.map(|thumbnail| Rendition { purpose: Purpose::Thumbnail, ..thumbnail }));
    }
    Ok(frame)
}

/// Cameras' own converters follow Exif in making the second IFD a thumbnail, without saying so.
fn is_unmarked_thumbnail(tiff: &Tiff, ifd: IfdId) -> bool {
    const PAGE_NUMBER: u16 = 297;
    let is_small = |tag: u16| tiff.uint(ifd, tag).is_none_or(|side| side <= 256);
    let is_bare =
        [id::NEW_SUBFILE_TYPE, id::SUBFILE_TYPE, PAGE_NUMBER, id::EXIF_IFD].iter().all(|&tag| !tiff.has(ifd, tag));
    tiff.chain[1..] == [ifd]
        && tiff.has(0, id::EXIF_IFD)
        && is_bare
        && is_small(id::IMAGE_WIDTH)
        && is_small(id::IMAGE_LENGTH)
}

/// The picture that an IFD describes, with the purpose that it claims.
fn rendition(tiff: &Tiff, ifd: IfdId) -> Option<Rendition> {
    let number = |tag: u16| tiff.uint(ifd, tag);
    let flags = number(id::NEW_SUBFILE_TYPE).unwrap_or(u64::from(number(id::SUBFILE_TYPE) == Some(2)));
    let purpose = match flags {
        _ if is_unmarked_thumbnail(tiff, ifd) => Purpose::Preview,
        _ if flags & 4 != 0 || matches!(number(id::PHOTOMETRIC), Some(51177 | 52527)) => Purpose::Mask,
        _ if flags & 1 != 0 => Purpose::Preview,
        _ => Purpose::Main,
    };
    let has_segments = tiff.has(ifd, id::STRIP_OFFSETS) || tiff.has(ifd, id::TILE_OFFSETS);
    if let (false, Some(at)) = (has_segments, number(id::JPEG_OFFSET)) {
        let source = tiff.source.slice(at, number(id::JPEG_LENGTH).filter(|&len| len > 0).unwrap_or(u64::MAX));
        return jpeg_rendition(source, purpose);
    }
    let side = |tag: u16| number(tag).map(|side| side.min(u32::MAX.into()) as u32);
    let (width, height) = (side(id::IMAGE_WIDTH)?, side(id::IMAGE_LENGTH)?);
    tiff.ifds[ifd].role.is_image().then_some(Rendition { purpose, width, height, pixels: Pixels::Raster(ifd) })
}

fn tiff_frames(tiff: &Tiff, is_one_shot: bool) -> Vec<Frame> {
    let mut frames: Vec<Frame> = Vec::new();
    for &top in &tiff.chain {
        let ifds = tiff.family(top);
        let mut renditions: Vec<Rendition> = ifds.iter().filter_map(|&ifd| rendition(tiff, ifd)).collect();
        let is_main = |rendition: &Rendition| rendition.purpose == Purpose::Main;
        if let Some(code) = tiff.uint(top, id::INTERLACE).filter(|&code| code > 0 && code < 1 << 14)
            && let Some(main) = renditions.iter_mut().find(|rendition| is_main(rendition))
            && let Pixels::Raster(ifd) = main.pixels
        {
            main.pixels = Pixels::Fields(vec![(ifd, code as u32 >> 7, (code as u32 & 127).saturating_sub(1))]);
            if let Some(frame) = frames.last_mut()
                && frame.renditions.iter_mut().any(|earlier| weave(earlier, main))
            {
                frame.ifds.extend(ifds);
                continue;
            }
        }
        // A reduced picture in the chain belongs to the full one before it, or at the start to the one after it.
        let starts_frame = |last: &Frame| match (last.renditions.iter().any(is_main), renditions.iter().any(is_main)) {
            (earlier, true) => earlier,
            (earlier, false) => !earlier && !renditions.is_empty(),
        };
        match frames.last_mut() {
            Some(last) if is_one_shot || !starts_frame(last) => {
                last.ifds.extend(ifds);
                last.renditions.extend(renditions);
            }
            _ => frames.push(Frame { own: ifds.len(), ifds, renditions, ..Frame::default() }),
        }
    }
    frames
        .iter_mut()
        .for_each(|frame| rank(&mut frame.renditions, is_one_shot || tiff.has(0, id::TIFF_EP_STANDARD_ID)));
    frames
}

/// Adds the one field of `next` to `frame`, unless the frame has that field already.
fn weave(frame: &mut Rendition, next: &Rendition) -> bool {
    let (Pixels::Fields(fields), Pixels::Fields(new)) = (&mut frame.pixels, &next.pixels) else { return false };
    let (_, column, row) = new[0];
    if fields.iter().any(|&(_, other_column, other_row)| (other_column, other_row) == (column, row)) {
        return false;
    }
    if !fields.iter().any(|&(_, other, _)| other == column) {
        frame.width = frame.width.saturating_add(next.width);
    }
    if !fields.iter().any(|&(_, _, other)| other == row) {
        frame.height = frame.height.saturating_add(next.height);
    }
    fields.push(new[0]);
    true
}

/// Leaves one main image, first, and the rest by falling size.
fn rank(renditions: &mut [Rendition], main_is_largest: bool) {
    let claims = |rendition: &Rendition| (rendition.purpose == Purpose::Main, rendition.purpose != Purpose::Mask);
    let size = |rendition: &Rendition| {
        if main_is_largest || rendition.purpose != Purpose::Main { rendition.area() } else { 0 }
    };
    let best =
        (0..renditions.len()).min_by_key(|&index| Reverse((claims(&renditions[index]), size(&renditions[index]))));
    for (index, rendition) in renditions.iter_mut().enumerate() {
        rendition.purpose = match rendition.purpose {
            _ if Some(index) == best => Purpose::Main,
            Purpose::Mask => Purpose::Mask,
            _ if rendition.width.max(rendition.height) <= THUMBNAIL_SIDE => Purpose::Thumbnail,
            _ => Purpose::Preview,
        };
    }
    renditions.sort_by_key(|rendition| {
        (rendition.purpose != Purpose::Main, rendition.purpose == Purpose::Mask, Reverse(rendition.area()))
    });
}

/// A maker's raw file gives no colour matrix, so the camera's own rendering is the better picture where it is large.
fn prefer_camera_preview(photo: &Photo, frame: &mut Frame) {
    let preview = photo.maker_note(frame).and_then(|note| note.preview());
    let source = preview.map(|(range, _)| photo.source.slice(range.start, range.end - range.start));
    frame.renditions.extend(source.and_then(|source| jpeg_rendition(source, Purpose::Preview)));
    rank(&mut frame.renditions, true);
    let is_sensor = |rendition: &Rendition| {
        let tiff = photo.tiff().zip(rendition.ifd());
        tiff.is_some_and(|(tiff, ifd)| matches!(tiff.uint(ifd, id::PHOTOMETRIC), Some(32803 | 34892)))
    };
    match &mut frame.renditions[..] {
        [main, ..] if !is_sensor(main) => main.purpose = Purpose::Preview,
        [main, preview, ..] if preview.purpose == Purpose::Preview && preview.width.max(preview.height) >= 1024 => {
            std::mem::swap(main, preview);
        }
        _ => {}
    }
}
