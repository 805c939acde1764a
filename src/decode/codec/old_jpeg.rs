//! Makes a whole JPEG stream of a segment of old-style JPEG (TIFF 6.0, section 22), whose header is elsewhere in the
//! file or scattered over tags. Each segment starts a restart interval, so each can be given a header of its own.

use crate::container::claims::old_jpeg_table_len;
use crate::container::jpeg::{self, Component, Jpeg};
use crate::container::{Source, id};
use crate::decode::layout::{Layout, Place, photometric};
use crate::error::{Fault, Result};

const MOST_COMPONENTS: usize = 4;
/// The JPEGProc of lossless coding.
const LOSSLESS: u64 = 14;
const PRECISION: u8 = 8;
/// Selectors of Huffman tables: DC in the high half, AC in the low.
const LUMA_TABLES: u8 = 0x00;
const CHROMA_TABLES: u8 = 0x11;
/// The end of a sequential scan's header: coefficients 0 to 63, in full (T.81, B.2.3).
const ALL_COEFFICIENTS: [u8; 3] = [0, 63, 0];

/// A segment's coded blocks, and the Huffman tables that each component uses.
struct Scan {
    selectors: Vec<u8>,
    data: Source,
}

pub(super) fn stream(layout: &Layout, place: Place, data: Source) -> Result<Source> {
    let header = shared_header(layout);
    if let Some(header) = &header
        && holds_the_picture(header, layout)
    {
        return Ok(header.source.clone());
    }

    let mut components = match header.as_ref().and_then(|header| header.frame.as_ref()) {
        Some(frame) => frame.components.clone(),
        None => tagged_components(layout),
    };
    let mut scan = scan_of(data, header.as_ref());
    if layout.planar {
        let component = components.get(place.plane).ok_or_else(|| Fault::malformed("the JPEG data lacks a plane"))?;
        components = vec![Component { across: 1, down: 1, ..*component }];
        scan.selectors = vec![if place.plane == 0 { LUMA_TABLES } else { CHROMA_TABLES }];
    }

    let mut head = vec![0xFF, jpeg::SOI];
    match &header {
        Some(header) => head.extend(tables_in(header)),
        None => head.extend(tagged_tables(layout)?),
    }
    head.extend(frame_header(place, &components));
    head.extend(scan_header(&components, &scan.selectors));
    Ok(Source::join([head.into(), scan.data]))
}

/// The stream that JPEGInterchangeFormat points to, if it has a frame header.
fn shared_header(layout: &Layout) -> Option<Jpeg> {
    let at = layout.tiff.uint(layout.ifd, id::JPEG_OFFSET).filter(|&at| at > 0)?;
    Jpeg::parse(layout.tiff.source.tail(at)).ok().filter(|header| header.frame.is_some())
}

/// Whether the only strip is a part of that stream.
fn holds_the_picture(header: &Jpeg, layout: &Layout) -> bool {
    let Some(scan) = header.scan() else { return false };
    if layout.segment_count() != 1 || layout.tiled {
        return false;
    }
    let number = |tag: u16| layout.tiff.uint(layout.ifd, tag).unwrap_or(0);
    let start = number(id::JPEG_OFFSET);
    let len = number(id::JPEG_LENGTH).max(scan.end());
    (start..=start + len).contains(&number(id::STRIP_OFFSETS))
}

/// A segment may start with a scan header of its own, or with a restart marker.
fn scan_of(data: Source, header: Option<&Jpeg>) -> Scan {
    let start = data.peek(0, 2).into_owned();
    match start[..] {
        [0xFF, jpeg::SOS] => {
            // Two bytes of length and a count, then each component's id and selector (T.81, B.2.3).
            let own = data.peek(2, 16);
            let len = own.get(1).copied().unwrap_or(0);
            Scan { selectors: own.iter().skip(4).step_by(2).copied().collect(), data: data.tail(2 + u64::from(len)) }
        }
        [0xFF, 0xD0..=0xD7] => Scan { selectors: shared_selectors(header), data: data.tail(2) },
        _ => Scan { selectors: shared_selectors(header), data },
    }
}

fn shared_selectors(header: Option<&Jpeg>) -> Vec<u8> {
    if let Some(header) = header
        && let Some(scan) = header.scan()
    {
        return header.payload(scan).peek(2, 8).iter().step_by(2).copied().collect();
    }
    vec![LUMA_TABLES, CHROMA_TABLES, CHROMA_TABLES, CHROMA_TABLES]
}

fn tagged_components(layout: &Layout) -> Vec<Component> {
    let count = layout.bits.len().min(MOST_COMPONENTS) as u8;
    let mut components =
        Vec::from_iter((0..count).map(|index| Component { id: index + 1, across: 1, down: 1, table: index }));

    // By now the layout's own photometric may say what the decoder gives, which is RGB.
    let is_ycbcr = layout.tiff.uint(layout.ifd, id::PHOTOMETRIC).is_none_or(|stored| stored == photometric::YCBCR);
    if is_ycbcr && let [luma, _, _] = &mut components[..] {
        let factors = layout.tiff.uints(layout.ifd, id::YCBCR_SUBSAMPLING);
        luma.across = factors.first().map_or(2, |&factor| factor as u8);
        luma.down = factors.get(1).map_or(2, |&factor| factor as u8);
    }
    components
}

fn tables_in(header: &Jpeg) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &segment in &header.segments {
        if matches!(segment.marker, jpeg::DQT | jpeg::DHT | jpeg::DRI) {
            bytes.extend_from_slice(&header.whole(segment).peek(0, u64::MAX));
        }
    }
    bytes
}

fn tagged_tables(layout: &Layout) -> Result<Vec<u8>> {
    const AC_CLASS: u8 = 0x10;

    if layout.tiff.uint(layout.ifd, id::JPEG_PROC) == Some(LOSSLESS) {
        return Err(Fault::unsupported("old-style lossless JPEG without a stream header"));
    }

    let mut bytes = Vec::new();
    for index in 0..layout.bits.len().min(MOST_COMPONENTS) as u8 {
        bytes.extend(jpeg::segment(jpeg::DQT, &[&[index], &tagged_table(layout, id::JPEG_Q_TABLES, index)?]));
    }
    for (tag, class) in [(id::JPEG_DC_TABLES, 0), (id::JPEG_AC_TABLES, AC_CLASS)] {
        for index in 0..2 {
            bytes.extend(jpeg::segment(jpeg::DHT, &[&[class | index], &tagged_table(layout, tag, index)?]));
        }
    }
    if let Some(interval @ 1..) = layout.tiff.uint(layout.ifd, id::JPEG_RESTART_INTERVAL) {
        bytes.extend(jpeg::segment(jpeg::DRI, &[&(interval as u16).to_be_bytes()]));
    }
    Ok(bytes)
}

/// The last table that the tag lists stands in for those that it lacks.
fn tagged_table(layout: &Layout, tag: u16, index: u8) -> Result<Vec<u8>> {
    let offsets = layout.tiff.uints(layout.ifd, tag);
    let Some(&at) = offsets.get(usize::from(index)).or(offsets.last()) else {
        return Err(Fault::malformed("the old-style JPEG tables are missing"));
    };
    Ok(layout.tiff.source.peek(at, old_jpeg_table_len(layout.tiff, tag, at)).into_owned())
}

/// T.81, B.2.2.
fn frame_header(place: Place, components: &[Component]) -> Vec<u8> {
    let mut body = vec![PRECISION];
    for side in [place.rows, place.width] {
        body.extend(u16::try_from(side).unwrap_or(u16::MAX).to_be_bytes());
    }
    body.push(components.len() as u8);
    for component in components {
        body.extend([component.id, component.across << 4 | component.down, component.table]);
    }
    jpeg::segment(jpeg::SOF0, &[&body])
}

/// T.81, B.2.3.
fn scan_header(components: &[Component], selectors: &[u8]) -> Vec<u8> {
    let mut body = vec![components.len() as u8];
    for (component, &tables) in components.iter().zip(selectors) {
        body.extend([component.id, tables]);
    }
    body.extend(ALL_COEFFICIENTS);
    jpeg::segment(jpeg::SOS, &[&body])
}
