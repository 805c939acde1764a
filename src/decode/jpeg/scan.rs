//! The headers of a sequential JPEG whose one scan holds every component: how its blocks lie, and their tables.
//!
//! A unit is what T.81 calls a minimum coded unit: the blocks of all components that cover one patch of the picture.

use crate::container::jpeg::{self, FrameHeader, Jpeg, Segment};
use crate::decode::jpeg::huffman::Huffman;

/// Pixels along a block.
pub(super) const BLOCK_SIDE: usize = 8;
pub(super) const COEFFICIENTS: usize = BLOCK_SIDE * BLOCK_SIDE;
pub(super) const MOST_COMPONENTS: usize = 4;
const EXTENDED_SEQUENTIAL: u8 = 0xC1;
/// The headers of a stream without metadata end within this many bytes.
const HEAD_BYTES: usize = 1 << 16;
/// A table's class, as the high half of the byte that names it (B.2.4.2).
const DC_CLASS: u8 = 0x00;
const AC_CLASS: u8 = 0x10;

pub(super) struct Component {
    /// Blocks across and down a unit.
    pub across: usize,
    pub down: usize,
    /// The names of its Huffman tables.
    pub dc_table: u8,
    pub ac_table: u8,
    pub quantisation_table: u8,
}

pub(super) struct Scan<'a> {
    /// Everything before the coded data.
    pub head: &'a [u8],
    /// The coded data, and whatever follows it.
    pub data: &'a [u8],
    pub frame: FrameHeader,
    pub components: Vec<Component>,
    /// In pixels.
    pub unit_width: usize,
    pub unit_height: usize,
    segments: Vec<Segment>,
}

impl<'a> Scan<'a> {
    /// None for any other kind of stream.
    pub(super) fn parse(stream: &'a [u8]) -> Option<Self> {
        let jpeg = Jpeg::parse(stream[..stream.len().min(HEAD_BYTES)].to_vec().into()).ok()?;
        let scan_header = jpeg.scan()?;
        let frame = jpeg.frame?;
        let is_sequential = matches!(frame.segment.marker, jpeg::SOF0 | EXTENDED_SEQUENTIAL);
        if !is_sequential || frame.precision != 8 {
            return None;
        }

        let (head, data) = stream.split_at_checked(scan_header.end() as usize)?;
        let components = components(&frame, payload(head, scan_header)?)?;
        let unit_width = BLOCK_SIDE * components.iter().map(|component| component.across).max()?;
        let unit_height = BLOCK_SIDE * components.iter().map(|component| component.down).max()?;
        Some(Self { head, data, frame, components, unit_width, unit_height, segments: jpeg.segments })
    }

    pub(super) fn units_across(&self) -> usize {
        (self.frame.width as usize).div_ceil(self.unit_width)
    }

    pub(super) fn units_down(&self) -> usize {
        (self.frame.height as usize).div_ceil(self.unit_height)
    }

    /// Units from one restart marker to the next, if there are any.
    pub(super) fn restart_interval(&self) -> Option<usize> {
        let interval = u16::from_be_bytes(*self.payloads(jpeg::DRI).last()?.first_chunk()?);
        if interval == 0 { None } else { Some(interval.into()) }
    }

    /// The last table of this name (B.2.4.2).
    pub(super) fn huffman_table(&self, name: u8) -> Option<Huffman> {
        let mut found = None;
        for mut rest in self.payloads(jpeg::DHT) {
            while let Some(&own_name) = rest.split_off_first() {
                let counts = rest.split_off(..16)?;
                let symbols = rest.split_off(..counts.iter().map(|&count| usize::from(count)).sum())?;
                if own_name == name {
                    found = Huffman::new(counts, symbols);
                }
            }
        }
        found
    }

    /// The steps of the last table of this number, in zigzag order (B.2.4.1).
    pub(super) fn quantisation_table(&self, number: u8) -> Option<[u16; COEFFICIENTS]> {
        let mut found = None;
        for mut rest in self.payloads(jpeg::DQT) {
            while let Some(&name) = rest.split_off_first() {
                let step_len = if name >> 4 == 0 { 1 } else { 2 };
                let bytes = rest.split_off(..COEFFICIENTS * step_len)?;
                if name & 0x0F == number {
                    let steps: Vec<u16> = bytes.chunks(step_len).map(big_endian).collect();
                    found = steps.try_into().ok();
                }
            }
        }
        found
    }

    fn payloads(&self, marker: u8) -> impl Iterator<Item = &'a [u8]> {
        let chosen = self.segments.iter().filter(move |segment| segment.marker == marker);
        chosen.filter_map(|&segment| payload(self.head, segment))
    }
}

fn big_endian(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |high, &low| high << 8 | u16::from(low))
}

fn payload(head: &[u8], segment: Segment) -> Option<&[u8]> {
    head.get(segment.payload_at() as usize..segment.end() as usize)
}

/// None unless the scan's header lists the frame's components, in their order (B.2.3).
fn components(frame: &FrameHeader, scan_header: &[u8]) -> Option<Vec<Component>> {
    let (&count, selectors) = scan_header.split_first()?;
    let count = usize::from(count);
    if count != frame.components.len() || count > MOST_COMPONENTS {
        return None;
    }

    let mut components = Vec::new();
    for (described, &[id, tables]) in frame.components.iter().zip(selectors.as_chunks().0.get(..count)?) {
        // A lone component is not interleaved, whatever its factors say (A.2.2).
        let across = if count == 1 { 1 } else { usize::from(described.across) };
        let down = if count == 1 { 1 } else { usize::from(described.down) };
        if id != described.id || !(1..=4).contains(&across) || !(1..=4).contains(&down) {
            return None;
        }
        components.push(Component {
            across,
            down,
            dc_table: DC_CLASS | (tables >> 4),
            ac_table: AC_CLASS | (tables & 0x0F),
            quantisation_table: described.table,
        });
    }
    Some(components)
}

/// `frame_header` starts at its marker (B.2.2).
pub(super) fn set_height(frame_header: &mut [u8], height: usize) {
    if let Some(field) = frame_header.get_mut(5..7) {
        field.copy_from_slice(&(height as u16).to_be_bytes());
    }
}
