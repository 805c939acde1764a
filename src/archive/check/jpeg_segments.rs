//! The headers of JPEG strips and tiles: each is a whole stream, has its tables, and agrees with the tags
//! (ISO 12234-2, 4.6, which restates TIFF Technical Note 2).

use crate::archive::check::notes::Notes;
use crate::archive::check::picture::{Picture, Segment, compression, photometric};
use crate::archive::check::{Depth, Profile};
use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{Source, id};

const TECHNICAL_NOTE: &str = "TIFF 6.0, Technical Note 2";
/// How many of a picture's segments are read, unless the check is deep. A plain TIFF may be a map of a million tiles.
const MOST_IN_TIFF_EP: usize = 4096;
const MOST_IN_TIFF: usize = 16;

/// What is wrong with a stream, as a phrase, and TIFF/EP's clause on it.
pub(super) struct Flaw {
    pub phrase: String,
    clause: &'static str,
}

fn flaw<T>(clause: &'static str, phrase: impl Into<String>) -> Result<T, Flaw> {
    Err(Flaw { phrase: phrase.into(), clause })
}

pub(super) fn check(picture: &Picture, depth: Depth, notes: &mut Notes) {
    if picture.compression != compression::JPEG || notes.profile == Profile::Nsk {
        return;
    }
    let is_tiff_ep = notes.profile == Profile::TiffEp;
    let shared = shared_tables(picture, notes);

    let mut segments = picture.segments();
    segments.retain(|segment| segment.len > 0 && picture.tiff.source.holds(segment.offset, segment.len));
    let step = match depth {
        Depth::EverySegment => 1,
        Depth::Headers => segments.len().div_ceil(if is_tiff_ep { MOST_IN_TIFF_EP } else { MOST_IN_TIFF }).max(1),
    };
    for segment in segments.iter().step_by(step) {
        if let Err(Flaw { phrase, clause }) = check_segment(picture, segment, &shared, is_tiff_ep) {
            let message = format!("JPEG {} {} {phrase}.", picture.segment_noun(), segment.index + 1);
            return notes.error(picture.at(picture.offsets_tag()), notes.clause(clause, TECHNICAL_NOTE), message);
        }
    }
}

fn shared_tables(picture: &Picture, notes: &mut Notes) -> Tables {
    let mut tables = Tables::default();
    let Some(value) = picture.tiff.get(picture.ifd, id::JPEG_TABLES) else { return tables };
    let stream = Source::from(value.bytes);
    let spot = picture.at(id::JPEG_TABLES);
    let clause = notes.clause("5.2.30", TECHNICAL_NOTE);
    let Ok(parsed) = Jpeg::parse(stream.clone()) else {
        notes.error(spot, clause, "JPEGTables must start with SOI.");
        return tables;
    };
    if notes.profile == Profile::TiffEp && !ends_with_eoi(&stream) {
        notes.error(spot, clause, "JPEGTables must end with EOI.");
    } else if parsed.frame.is_some() {
        notes.error(spot, clause, "JPEGTables holds a picture, and not only tables.");
    }
    tables.add_those_of(&parsed);
    tables
}

fn check_segment(picture: &Picture, segment: &Segment, shared: &Tables, is_tiff_ep: bool) -> Result<(), Flaw> {
    let stream = picture.tiff.source.slice(segment.offset, segment.len);
    let (jpeg, frame) = whole_stream(&stream, shared)?;
    if *jpeg.payload(frame.segment).peek(1, 2) == [0, 0] {
        return flaw("4.6.1", "uses a DNL marker");
    }
    if is_tiff_ep && !ends_with_eoi(&stream) {
        return flaw("4.6.1", "does not end with EOI");
    }
    let is_defined = |marker: u8| matches!(marker, 0xC0..=0xCF | jpeg::SOS | jpeg::DQT | jpeg::DRI);
    if is_tiff_ep && jpeg.segments.iter().any(|part| !part.is_metadata() && !is_defined(part.marker)) {
        return flaw("4.6.1", "has a reserved marker");
    }

    // Sensor data is folded into a stream of another shape.
    if picture.photometric.is_none_or(|code| code >= photometric::CFA) {
        return Ok(());
    }
    compare_shape(picture, segment, &frame)?;
    compare_sampling(picture, &frame)
}

pub(super) fn ends_with_eoi(stream: &Source) -> bool {
    *stream.peek(stream.len().saturating_sub(2), 2) == [0xFF, jpeg::EOI]
}

/// The stream and its frame header, if it has all that its first scan needs.
pub(super) fn whole_stream(stream: &Source, shared: &Tables) -> Result<(Jpeg, FrameHeader), Flaw> {
    let Ok(jpeg) = Jpeg::parse(stream.clone()) else { return flaw("4.6.1", "does not start with SOI") };
    let Some(frame) = jpeg.frame.clone() else { return flaw("4.6.1", "has no frame header") };
    let Some(scan) = jpeg.scan() else { return flaw("4.6.1", "has no scan") };

    let mut tables = shared.clone();
    tables.add_those_of(&jpeg);
    match tables.missing_for(&frame, &jpeg.payload(scan).peek(0, scan.len)) {
        Some(kind) => flaw("4.6.2", format!("uses a {kind} table that is not defined")),
        None => Ok((jpeg, frame)),
    }
}

fn compare_shape(picture: &Picture, segment: &Segment, frame: &FrameHeader) -> Result<(), Flaw> {
    let mut size = segment.size;
    let mut padded = picture.full_segment();
    if segment.plane > 0 {
        size = picture.chroma_size(size);
        padded = picture.chroma_size(padded);
    }
    // The last strip may be padded (4.2).
    if u64::from(frame.width) != size.across || !(size.down..=padded.down).contains(&frame.height.into()) {
        let phrase = format!("is {} × {}, and the tags say {} × {}", frame.width, frame.height, size.across, size.down);
        return flaw("4.6.1", phrase);
    }

    let components = if picture.is_planar { 1 } else { picture.samples };
    if frame.components.len() as u64 != components {
        return flaw("5.2.19", format!("has {} components, and the tags say {components}", frame.components.len()));
    }
    let depth = picture.depth(segment.plane);
    if u64::from(frame.precision) != depth {
        return flaw("5.2.20", format!("has samples of {} bits, and the tags say {depth}", frame.precision));
    }
    Ok(())
}

fn compare_sampling(picture: &Picture, frame: &FrameHeader) -> Result<(), Flaw> {
    let [first, second, third, ..] = frame.components[..] else { return Ok(()) };
    let wanted = picture.subsampling;
    for other in [second, third] {
        if u64::from(first.across) != wanted.across * u64::from(other.across)
            || u64::from(first.down) != wanted.down * u64::from(other.down)
        {
            let found = format!("{} by {}", first.across / other.across.max(1), first.down / other.down.max(1));
            return flaw(
                "5.2.31",
                format!("is subsampled {found}, and the tags say {} by {}", wanted.across, wanted.down),
            );
        }
    }
    Ok(())
}

/// The tables that are defined, by the numbers that a stream knows them by.
#[derive(Clone, Default)]
pub(super) struct Tables {
    quantization: Vec<u8>,
    /// An AC table's number has [`Self::AC`] added.
    huffman: Vec<u8>,
}

impl Tables {
    const AC: u8 = 0x10;

    /// T.81, B.2.4.1 and B.2.4.2.
    fn add_those_of(&mut self, jpeg: &Jpeg) {
        for &part in jpeg.segments.iter().filter(|part| matches!(part.marker, jpeg::DQT | jpeg::DHT)) {
            let payload = jpeg.payload(part);
            let bytes = payload.peek(0, part.len);
            let mut rest = &bytes[..];
            while let Some((&head, table)) = rest.split_first() {
                let is_huffman = part.marker == jpeg::DHT;
                let len = if is_huffman {
                    16 + table.iter().take(16).map(|&codes| usize::from(codes)).sum::<usize>()
                } else {
                    64 * (1 + usize::from(head >> 4))
                };
                let Some(after) = table.get(len..) else { break };
                if is_huffman {
                    self.huffman.push(head);
                } else {
                    self.quantization.push(head & 15);
                }
                rest = after;
            }
        }
    }

    /// The kind of table that a scan with this header lacks (T.81, B.2.3 and table B.1).
    fn missing_for(&self, frame: &FrameHeader, scan: &[u8]) -> Option<&'static str> {
        let is_lossless = frame.segment.marker & 3 == 3;
        let is_huffman_coded = frame.segment.marker < 0xC8;
        let [_, selectors @ .., _, last_coefficient, _] = scan else { return None };

        for &[component, tables] in selectors.as_chunks().0 {
            let described = frame.components.iter().find(|each| each.id == component);
            if !is_lossless && described.is_some_and(|each| !self.quantization.contains(&each.table)) {
                return Some("quantization");
            }
            let lacks_dc = !self.huffman.contains(&(tables >> 4));
            let lacks_ac = *last_coefficient > 0 && !self.huffman.contains(&(Self::AC | tables & 15));
            if is_huffman_coded && (lacks_dc || lacks_ac) {
                return Some("Huffman");
            }
        }
        None
    }
}
