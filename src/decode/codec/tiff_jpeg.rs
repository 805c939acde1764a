//! Makes a whole JPEG stream of a TIFF segment, from shared tables or from the scattered tags of old-style JPEG.

use crate::container::claims::old_jpeg_table_len;
use crate::container::jpeg::{self, Jpeg};
use crate::container::{Source, id};
use crate::decode::channels::Channels;
use crate::decode::colour::YCbCr;
use crate::decode::compression::Codec;
use crate::decode::jpeg as decoder;
use crate::decode::layout::{Layout, Place, photometric};
use crate::error::{Fault, Result};

pub(crate) fn stream(layout: &Layout, place: Place) -> Result<Source> {
    let data = layout.data(place.index);
    if layout.codec == Codec::OldJpeg && !Jpeg::starts(&data.peek(0, 2)) {
        return old_style(layout, place, data);
    }
    let tables = layout.tiff.get(layout.ifd, id::JPEG_TABLES).and_then(|tables| Jpeg::parse(tables.bytes.into()).ok());
    let shared = tables.iter().flat_map(|tables| tables.segments.iter().map(|&segment| tables.whole(segment)));
    Ok(Source::join([data.slice(0, 2)].into_iter().chain(shared).chain([data.tail(2)])))
}

/// What the channels of this picture's streams are.
pub(crate) fn channels(layout: &Layout) -> Channels {
    let first = Place { index: 0, plane: 0, width: layout.segment.0, rows: layout.rows_in(0) };
    let Some((jpeg, frame)) =
        stream(layout, first).and_then(Jpeg::parse).ok().and_then(|jpeg| Some((jpeg.clone(), jpeg.frame?)))
    else {
        return Channels::AsStored;
    };
    let ids: Vec<u8> = frame.components.iter().map(|component| component.id).collect();
    let subsampled = frame.components.iter().any(|component| (component.across, component.down) != (1, 1));
    let has_jfif = jpeg.find(jpeg::JFIF).next().is_some();
    let is_old = layout.codec == Codec::OldJpeg;
    // Other readers take JPEG's own levels for granted in a plain TIFF, so writers are careless with these tags.
    let tags_count = is_old || layout.tiff.has(0, id::TIFF_EP_STANDARD_ID);
    match (layout.photometric, &ids[..]) {
        // NSK TIFF 1.2, 4.2: the ids name the stream's colours, and the tag names the original's.
        (_, [8, 9, 10]) if is_old => Channels::Rgb,
        (_, b"cmy" | b"cmyk") if is_old => Channels::Inks,
        (photometric::SEPARATED, [1, 2, 3, 0x34]) if is_old => Channels::YCbCrAndWhite,
        (photometric::YCBCR, [_, _, _]) if tags_count && !YCbCr::of(layout).is_jpegs() => Channels::AsStored,
        (photometric::YCBCR, [_, _, _]) => Channels::YCbCr,
        (photometric::RGB | photometric::SEPARATED, [1, 2, 3]) if is_old => Channels::YCbCr,
        (photometric::RGB | photometric::LINEAR_RAW, [_, _, _])
            if subsampled || has_jfif || jpeg.adobe_transform() == Some(1) =>
        {
            Channels::YCbCr
        }
        _ => Channels::AsStored,
    }
}

/// The segment's rows, with deep samples as 16 bits in the file's byte order, and whether they are damaged.
pub(super) fn rows(layout: &Layout, place: Place) -> Result<(Vec<u8>, bool)> {
    let samples = decoder::samples(&stream(layout, place)?, layout.channels)?;
    let wanted = layout.plane_bits(place.plane);
    let depth = usize::from(wanted[0] / 8);
    // DNG folds a row of sensor data into several channels, or two rows into one.
    let folded = samples.channels != wanted.len() || samples.width > place.width && samples.height < place.rows;
    if samples.depth != depth || (folded && samples.data.len() < place.width * place.rows * wanted.len() * depth) {
        return Err(Fault::malformed("the JPEG data does not match the tags that describe it"));
    }
    let mut bytes = samples.data;
    if depth == 2 && layout.tiff.order == crate::container::ByteOrder::Little {
        bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
    }
    if !folded && samples.width != place.width {
        let fitted = |row: &[u8]| {
            Vec::from_iter(row.iter().copied().chain(std::iter::repeat(0)).take(place.width * wanted.len() * depth))
        };
        bytes =
            bytes.chunks_exact(samples.width * samples.channels * depth).take(place.rows).flat_map(fitted).collect();
    }
    Ok((bytes, samples.damaged))
}

/// TIFF 6.0, section 22. Each segment starts a restart interval, so each can be given a header of its own.
fn old_style(layout: &Layout, place: Place, mut data: Source) -> Result<Source> {
    let (tiff, ifd) = (layout.tiff, layout.ifd);
    let header =
        tiff.uint(ifd, id::JPEG_OFFSET).filter(|&at| at > 0).and_then(|at| Jpeg::parse(tiff.source.tail(at)).ok());
    let header = header.filter(|header| header.frame.is_some());
    if let Some(whole) =
        header.as_ref().filter(|header| layout.segment_count() == 1 && header.scan().is_some() && !layout.tiled)
    {
        let (at, len) = (tiff.uint(ifd, id::JPEG_OFFSET).unwrap_or(0), tiff.uint(ifd, id::JPEG_LENGTH).unwrap_or(0));
        let strip = tiff.uint(ifd, id::STRIP_OFFSETS).unwrap_or(0);
        let scan_end = whole.scan().map_or(0, |scan| scan.end());
        if strip <= at + scan_end.max(len) && strip >= at {
            return Ok(whole.source.clone());
        }
    }
    let samples = layout.bits.len().min(4);
    let mut components: Vec<jpeg::Component> = match header.as_ref().and_then(|header| header.frame.clone()) {
        Some(frame) => frame.components,
        None => {
            let sampling = tiff.uints(ifd, id::YCBCR_SUBSAMPLING);
            // By now the layout's own photometric may say what the decoder gives, which is RGB.
            let is_ycbcr = tiff.uint(ifd, id::PHOTOMETRIC).is_none_or(|stored| stored == 6);
            let factor = |index: u8, way: usize| {
                if index == 0 && is_ycbcr && samples == 3 { sampling.get(way).map_or(2, |&n| n as u8) } else { 1 }
            };
            (0..samples as u8)
                .map(|index| jpeg::Component {
                    id: index + 1,
                    across: factor(index, 0),
                    down: factor(index, 1),
                    table: index,
                })
                .collect()
        }
    };
    let mut selectors: Vec<u8> = match header.as_ref().and_then(|header| Some(header.payload(header.scan()?))) {
        Some(scan) => scan.peek(2, 8).iter().step_by(2).copied().collect(),
        None => vec![0x00, 0x11, 0x11, 0x11],
    };
    if data.peek(0, 2).as_ref() == [0xFF, jpeg::SOS] {
        let scan = data.peek(2, 16).into_owned();
        selectors = scan.iter().skip(4).step_by(2).copied().collect();
        data = data.tail(2 + u64::from(scan.get(1).copied().unwrap_or(0)));
    } else if let [0xFF, 0xD0..=0xD7] = *data.peek(0, 2) {
        data = data.tail(2);
    }
    if layout.planar {
        let component = components.get(place.plane).ok_or_else(|| Fault::malformed("the JPEG data lacks a plane"))?;
        components = vec![jpeg::Component { across: 1, down: 1, ..*component }];
        selectors = vec![if place.plane == 0 { 0 } else { 0x11 }];
    }
    let mut head = vec![0xFF, jpeg::SOI];
    match &header {
        Some(header) => {
            let tables =
                header.segments.iter().filter(|segment| matches!(segment.marker, jpeg::DQT | jpeg::DHT | jpeg::DRI));
            tables.for_each(|&segment| head.extend(&*header.whole(segment).peek(0, u64::MAX)));
        }
        None => head.extend(tagged_tables(layout, samples)?),
    }
    let size = [place.rows, place.width].map(|side| (side.min(0xFFFF) as u16).to_be_bytes()).concat();
    let described: Vec<u8> =
        components.iter().flat_map(|each| [each.id, each.across << 4 | each.down, each.table]).collect();
    let selected: Vec<u8> = components.iter().zip(selectors).flat_map(|(each, tables)| [each.id, tables]).collect();
    head.extend(jpeg::segment(jpeg::SOF0, &[&[8], &size, &[components.len() as u8], &described]));
    head.extend(jpeg::segment(jpeg::SOS, &[&[components.len() as u8], &selected, &[0, 63, 0]]));
    Ok(Source::join([head.into(), data]))
}

fn tagged_tables(layout: &Layout, samples: usize) -> Result<Vec<u8>> {
    let (tiff, ifd) = (layout.tiff, layout.ifd);
    if tiff.uint(ifd, id::JPEG_PROC) == Some(14) {
        return Err(Fault::unsupported("old-style lossless JPEG without a stream header"));
    }
    let mut segments = Vec::new();
    for (tag, marker, class, count) in [
        (id::JPEG_Q_TABLES, jpeg::DQT, 0, samples),
        (id::JPEG_DC_TABLES, jpeg::DHT, 0, 2),
        (id::JPEG_AC_TABLES, jpeg::DHT, 0x10, 2),
    ] {
        let offsets = tiff.uints(ifd, tag);
        for index in 0..count {
            let at = offsets
                .get(index)
                .or(offsets.last())
                .ok_or_else(|| Fault::malformed("the old-style JPEG tables are missing"))?;
            segments.extend(jpeg::segment(
                marker,
                &[&[class | index as u8], &tiff.source.peek(*at, old_jpeg_table_len(tiff, tag, *at))],
            ));
        }
    }
    let interval = tiff.uint(ifd, id::JPEG_RESTART_INTERVAL).filter(|&interval| interval > 0);
    segments.extend(
        interval.into_iter().flat_map(|interval| jpeg::segment(jpeg::DRI, &[&(interval as u16).to_be_bytes()])),
    );
    Ok(segments)
}
