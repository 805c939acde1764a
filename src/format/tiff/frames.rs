//! Sorts a TIFF's pictures into frames, and each frame's into main image, previews and thumbnail.

use crate::container::{IfdId, Tiff, id};
use crate::format::stream::maker_notes;
use crate::format::tiff::identify::holds_sensor_data;
use crate::format::{Format, FrameLayout, InterlaceField, Pixels, Purpose, Rendition};
use std::cmp::Reverse;

/// The longest side that still makes a rendition a thumbnail.
const THUMBNAIL_SIDE: u32 = 320;
/// From this side up, a camera's preview is shown before its sensor data.
const LARGE_PREVIEW_SIDE: u32 = 1024;

/// Which of several pictures that claim to be the main one is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MainImage {
    First,
    Largest,
}

/// In an Interlace code, seven bits number the field's row and the next seven its column. ISO 12234-2, 5.2.15 gives
/// two accounts of where the rows of later columns start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldNumbering {
    /// The second column is 128, 129 and so on.
    AsInTable,
    /// It is 129, 130 and so on, as the first is 1, 2.
    AsInProse,
}

impl FieldNumbering {
    const ROWS: u32 = 128;

    fn of(tiff: &Tiff) -> Self {
        let starts_table_column = |&ifd: &IfdId| tiff.uint(ifd, id::INTERLACE) == Some(Self::ROWS.into());
        if tiff.chain.iter().any(starts_table_column) { Self::AsInTable } else { Self::AsInProse }
    }

    fn field(self, ifd: IfdId, code: u32) -> InterlaceField {
        let column = code / Self::ROWS;
        let first_row = if column > 0 && self == Self::AsInTable { 0 } else { 1 };
        InterlaceField { ifd, column, row: (code % Self::ROWS).saturating_sub(first_row) }
    }
}

pub(super) fn find(tiff: &Tiff, format: Format) -> Vec<FrameLayout> {
    let is_one_shot = matches!(format, Format::Raw | Format::Dng);
    let mut frames: Vec<FrameLayout> = Vec::new();
    let numbering = FieldNumbering::of(tiff);
    for &top in &tiff.chain {
        let page = page_at(tiff, top, numbering);
        let Some(last) = frames.last_mut() else {
            frames.push(page);
            continue;
        };
        if weave_into(last, &page) {
            last.ifds.extend(page.ifds);
        } else if is_one_shot || !starts_a_frame(&page, last) {
            last.ifds.extend(page.ifds);
            last.renditions.extend(page.renditions);
        } else {
            frames.push(page);
        }
    }

    let is_from_camera = is_one_shot || tiff.has(0, id::TIFF_EP_STANDARD_ID);
    for frame in &mut frames {
        rank(&mut frame.renditions, if is_from_camera { MainImage::Largest } else { MainImage::First });
        if format == Format::Raw {
            prefer_camera_preview(tiff, &mut frame.renditions);
        }
    }
    frames
}

/// One IFD of the main chain, with all that is under it.
fn page_at(tiff: &Tiff, top: IfdId, numbering: FieldNumbering) -> FrameLayout {
    let ifds = tiff.family(top);
    let mut renditions: Vec<Rendition> = ifds.iter().filter_map(|&ifd| Rendition::of_ifd(tiff, ifd)).collect();

    if let Some(code @ 1..0x4000) = tiff.uint(top, id::INTERLACE)
        && let Some(main) = renditions.iter_mut().find(|rendition| rendition.is_main())
        && let Pixels::Raster(ifd) = main.pixels
    {
        main.pixels = Pixels::Fields(vec![numbering.field(ifd, code as u32)]);
    }
    FrameLayout { own_ifd_count: ifds.len(), ifds, renditions, ..FrameLayout::default() }
}

/// A reduced picture in the chain belongs to the full one before it, or at the start to the one after it.
fn starts_a_frame(page: &FrameLayout, last: &FrameLayout) -> bool {
    let last_has_main = last.renditions.iter().any(Rendition::is_main);
    if page.renditions.iter().any(Rendition::is_main) {
        last_has_main
    } else {
        !last_has_main && !page.renditions.is_empty()
    }
}

/// If `page` is an interlace field that `frame` lacks, adds it there and returns true.
fn weave_into(frame: &mut FrameLayout, page: &FrameLayout) -> bool {
    let Some(next) = page.renditions.iter().find(|rendition| rendition.is_main()) else { return false };
    let Pixels::Fields(new_fields) = &next.pixels else { return false };
    let new = new_fields[0];

    for rendition in &mut frame.renditions {
        let Pixels::Fields(fields) = &mut rendition.pixels else { continue };
        if fields.iter().any(|field| field.column == new.column && field.row == new.row) {
            continue;
        }
        if !fields.iter().any(|field| field.column == new.column) {
            rendition.width = rendition.width.saturating_add(next.width);
        }
        if !fields.iter().any(|field| field.row == new.row) {
            rendition.height = rendition.height.saturating_add(next.height);
        }
        fields.push(new);
        return true;
    }
    false
}

/// Leaves one main image, first, and the rest by falling size.
fn rank(renditions: &mut [Rendition], main_image: MainImage) {
    let best = (0..renditions.len()).min_by_key(|&index| Reverse(merit(&renditions[index], main_image)));
    for (index, rendition) in renditions.iter_mut().enumerate() {
        rendition.purpose = if Some(index) == best {
            Purpose::Main
        } else if rendition.purpose == Purpose::Mask {
            Purpose::Mask
        } else if rendition.longer_side() <= THUMBNAIL_SIDE {
            Purpose::Thumbnail
        } else {
            Purpose::Preview
        };
    }
    renditions
        .sort_by_key(|rendition| (!rendition.is_main(), rendition.purpose == Purpose::Mask, Reverse(rendition.area())));
}

/// A picture's claim to be the main image. The fields count in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    claims_to_be_main: bool,
    is_a_picture: bool,
    area: u64,
}

fn merit(rendition: &Rendition, main_image: MainImage) -> Merit {
    let size_counts = main_image == MainImage::Largest || !rendition.is_main();
    Merit {
        claims_to_be_main: rendition.is_main(),
        is_a_picture: rendition.purpose != Purpose::Mask,
        area: if size_counts { rendition.area() } else { 0 },
    }
}

/// A maker's raw file gives no colour matrix, so the camera's own rendering is the better picture where it is large.
fn prefer_camera_preview(tiff: &Tiff, renditions: &mut Vec<Rendition>) {
    if let Some(range) = maker_notes(tiff).first().and_then(|note| note.preview()) {
        let source = tiff.source.slice(range.start, range.end - range.start);
        renditions.extend(Rendition::of_jpeg(source, Purpose::Preview));
    }
    rank(renditions, MainImage::Largest);

    let Some(main) = renditions.first_mut() else { return };
    if !main.ifd().is_some_and(|ifd| holds_sensor_data(tiff, ifd)) {
        main.purpose = Purpose::Preview;
    } else if let Some(next) = renditions.get(1)
        && next.purpose == Purpose::Preview
        && next.longer_side() >= LARGE_PREVIEW_SIDE
    {
        renditions.swap(0, 1);
    }
}
