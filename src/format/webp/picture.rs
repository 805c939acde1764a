//! The picture of a WebP, or the first frame of an animation, as far as its headers tell (RFC 9649, 2.5 to 2.7).

use crate::container::{ByteOrder, Source};
use crate::error::{Fault, Result};
use crate::format::webp::chunks::{self, Chunk};
use crate::format::{ColourModel, Samples};

/// Flags of the `VP8X` chunk.
pub(super) const HAS_ALPHA: u8 = 0x10;
pub(super) const HAS_EXIF: u8 = 0x08;
pub(super) const HAS_XMP: u8 = 0x04;
/// What an `ANMF` chunk holds before its own chunks.
const FRAME_HEADER_LEN: u64 = 16;
const FOURTEEN_BITS: u32 = 0x3FFF;

pub(crate) struct WebpPicture {
    pub canvas: [u32; 2],
    /// Where the bitstream's pixels lie on the canvas. An animation's frame may cover only part of it.
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub profile: Option<Source>,
    bitstream: Source,
    /// How many bytes of the bitstream the file lacks.
    missing_bytes: u64,
    is_lossless: bool,
    /// Whether the bitstream, or a chunk beside it, holds alpha.
    is_translucent: bool,
    alpha: Option<Source>,
}

/// What the first bytes of a bitstream say.
struct BitstreamHeader {
    size: [u32; 2],
    has_alpha: bool,
}

impl WebpPicture {
    pub(crate) fn data(&self) -> Source {
        self.bitstream.clone()
    }

    pub(super) fn find(file: &Source, top: &[Chunk]) -> Result<Self> {
        let mut corner = [0, 0];
        let mut own_chunks = top;
        let chunks_of_frame;
        let first_frame = find(top, b"ANMF");
        if let Some(frame) = first_frame {
            corner = two_numbers(&frame.body(file), 0).map(|half| half * 2);
            chunks_of_frame = chunks::read(file, frame.body_at() + FRAME_HEADER_LEN..frame.body_end())?;
            own_chunks = &chunks_of_frame;
        }

        let Some(chunk) = own_chunks.iter().find(|chunk| matches!(&chunk.kind, b"VP8 " | b"VP8L")) else {
            return Err(Fault::malformed("the WebP ends before its picture data"));
        };
        let bitstream = chunk.body(file);
        let is_lossless = chunk.kind == *b"VP8L";
        let head = bitstream.peek(0, 10);
        let header = if is_lossless { lossless_header(&head) } else { lossy_header(&head) };
        let header = header.ok_or_else(|| Fault::malformed("the header of the WebP's picture is damaged"))?;

        let extended = find(top, b"VP8X").map(|chunk| chunk.body(file));
        let canvas = match &extended {
            Some(extended) if first_frame.is_some() => two_numbers(extended, 4).map(|side| side + 1),
            _ => header.size,
        };
        let alpha = find(own_chunks, b"ALPH").filter(|_| !is_lossless).map(|chunk| chunk.body(file));
        Ok(Self {
            canvas,
            corner,
            size: header.size,
            profile: find(top, b"ICCP").map(|chunk| chunk.body(file)),
            missing_bytes: chunk.len - bitstream.len(),
            is_lossless,
            is_translucent: header.has_alpha || alpha.is_some(),
            alpha,
            bitstream,
        })
    }

    pub(crate) fn samples(&self) -> Samples {
        let has_alpha = self.is_translucent || self.size != self.canvas;
        if self.is_lossless {
            Samples { compression: "WebP lossless", model: ColourModel::Rgb, bits: 8, has_alpha }
        } else {
            Samples { compression: "VP8", model: ColourModel::YCbCr { across: 2, down: 2 }, bits: 8, has_alpha }
        }
    }

    pub(crate) fn stored_bytes(&self) -> u64 {
        self.bitstream.len()
    }

    pub(crate) fn is_cut_short(&self) -> bool {
        self.missing_bytes > 0
    }

    /// A file with nothing but these pixels, so that no fault in other chunks stops a decoder. Zeros stand for what is
    /// cut off, which lets the rows before it decode.
    pub(crate) fn as_still(&self) -> Result<Vec<u8>> {
        let most_needed = 4 * u64::from(self.size[0]) * u64::from(self.size[1]);
        let mut bitstream = self.bitstream.all()?.into_owned();
        bitstream.resize(bitstream.len() + self.missing_bytes.min(most_needed) as usize, 0);

        let mut parts = Vec::new();
        if let Some(alpha) = &self.alpha {
            parts.push(extended_header(HAS_ALPHA, self.size));
            parts.push(chunks::framed(b"ALPH", &alpha.all()?));
        }
        parts.push(chunks::framed(if self.is_lossless { b"VP8L" } else { b"VP8 " }, &bitstream));
        Ok(chunks::file_of(&parts))
    }
}

/// A new `VP8X` chunk.
pub(super) fn extended_header(flags: u8, canvas: [u32; 2]) -> Vec<u8> {
    let mut body = vec![flags, 0, 0, 0];
    for side in canvas {
        body.extend(&side.saturating_sub(1).to_le_bytes()[..3]);
    }
    chunks::framed(b"VP8X", &body)
}

fn find<'a>(chunks: &'a [Chunk], kind: &[u8; 4]) -> Option<&'a Chunk> {
    chunks.iter().find(|chunk| chunk.kind == *kind)
}

/// Of 24 bits each.
fn two_numbers(body: &Source, at: u64) -> [u32; 2] {
    [at, at + 3].map(|at| ByteOrder::Little.uint(&body.peek(at, 3)) as u32)
}

/// RFC 6386, 9.1.
fn lossy_header(head: &[u8]) -> Option<BitstreamHeader> {
    const START_CODE: [u8; 3] = [0x9D, 0x01, 0x2A];

    if head.get(3..6)? != START_CODE {
        return None;
    }
    let side = |at: usize| Some(ByteOrder::Little.uint_at(head, at, 2)? as u32 & FOURTEEN_BITS);
    Some(BitstreamHeader { size: [side(6)?, side(8)?], has_alpha: false })
}

/// RFC 9649, 3.4.
fn lossless_header(head: &[u8]) -> Option<BitstreamHeader> {
    const SIGNATURE: u8 = 0x2F;
    const ALPHA_IS_USED: u32 = 1 << 28;

    if *head.first()? != SIGNATURE {
        return None;
    }
    let bits = ByteOrder::Little.uint_at(head, 1, 4)? as u32;
    let size = [bits, bits >> 14].map(|side| (side & FOURTEEN_BITS) + 1);
    Some(BitstreamHeader { size, has_alpha: bits & ALPHA_IS_USED != 0 })
}
